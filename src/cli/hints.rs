//! What input that was rejected may really be.

use std::io::{Cursor, Read};
use std::path::Path;

use super::arguments::{Format, Rules};
use super::failure::{Failure, Result};
use super::input::{self, Input};
use super::{base64, hex, items};

const BASE64: &str = "the input looks like base64; if it is, use --in base64";
const SAVED_AS_TEXT: &str = "the input is full of U+FFFD (ef bf bd), so it looks like binary data \
    that was saved as text; the lost bytes cannot be restored, so copy the original in binary mode";

/// Lets `read` read the file. If that fails, the message gets a hint from the bytes that were read.
pub(super) fn reading<T>(
    path: &Path,
    format: Option<Format>,
    rules: Rules,
    read: impl FnOnce(Input) -> Result<T>,
) -> Result<T> {
    let (input, start) = input::open_watched(path)?;
    read(input).map_err(|mut failure| {
        if let Failure::Data(message) | Failure::Input(message) = &mut failure {
            let start = start.borrow();
            let is_base64 = || format != Some(Format::Base64) && is_base64(&start, rules);
            let hint = is_saved_as_text(&start)
                .then_some(SAVED_AS_TEXT)
                .or_else(|| is_base64().then_some(BASE64));
            message.extend(hint.map(|hint| format!("\n  {hint}")));
        }
        failure
    })
}

fn is_saved_as_text(start: &[u8]) -> bool {
    const REPLACEMENT: &[u8] = "\u{fffd}".as_bytes();
    let count = start.windows(REPLACEMENT.len()).filter(|&it| it == REPLACEMENT).count();
    // The first byte of an array, a map or a tag never survives.
    start.starts_with(REPLACEMENT) || count > 1 && 30 * count > start.len()
}

fn is_base64(start: &[u8], rules: Rules) -> bool {
    let mut bytes = Vec::new();
    let is_cut = start.len() == input::WATCHED;
    let reader = base64::open(Box::new(Cursor::new(start.to_vec())), rules.options());
    let decodes = reader.and_then(|mut it| it.read_to_end(&mut bytes)).is_ok();
    let text = String::from_utf8_lossy(start);
    // Words and numbers are base64 too, so it takes more than the alphabet.
    let is_typical = text.contains(char::is_uppercase)
        && text.contains(char::is_lowercase)
        && !text.trim().lines().any(|line| line.trim().contains(' '))
        && (bytes.len() >= 12 || text.contains('='));
    (decodes || is_cut && 2 * bytes.len() > start.len())
        && !bytes.is_empty()
        && !hex::has_only_digits(&text)
        && (is_typical || items::are_in(&bytes, Format::Cbor, rules))
}
