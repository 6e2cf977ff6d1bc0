//! What input that was rejected may really be.

use std::io::{Cursor, Read};
use std::path::Path;

use crate::arguments::{Format, Rules};
use crate::failure::{Failure, Result};
use crate::input::{self, Input};
use crate::{base64, hex, items};

const BASE64: &str = "the input looks like base64; if it is, use --in base64";
const SAVED_AS_TEXT: &str = "the input is full of U+FFFD (ef bf bd), so it looks like binary data \
    that was saved as text; the lost bytes cannot be restored, so copy the original in binary mode";

/// Lets `read` read the file. If that fails, the message gets a hint from the bytes that were read.
pub(crate) fn reading<T>(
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
    let (mut bytes, text) = (Vec::new(), String::from_utf8_lossy(start));
    let is_cut = start.len() == input::WATCHED;
    // Where the start is cut off, its last group of digits may be too.
    let digits = text.split_ascii_whitespace().collect::<String>().into_bytes();
    let whole = if is_cut { &digits[..digits.len() / 4 * 4] } else { start };
    let decoded = base64::open(Box::new(Cursor::new(whole.to_vec())), rules.seq)
        .and_then(|mut it| it.read_to_end(&mut bytes));
    decoded.is_ok_and(|len| len > 0)
        && !hex::has_only_digits(&text)
        && (is_cut || items::are_in(&bytes, Format::Cbor, rules))
}
