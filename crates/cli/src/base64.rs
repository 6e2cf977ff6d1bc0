//! Reading base64 in either alphabet, with or without padding, over any number of lines.

use std::io::{self, Cursor, Read};

use data_encoding::BASE64_NOPAD;

use crate::input::Input;
use crate::text::{self, Source};
use crate::walk;

/// Decodes all of `input`. Padding ends one text, and another may follow. In a sequence, a text also ends at white space
/// that falls inside a group of four digits, and an item must end there.
pub(crate) fn open(input: Input, is_sequence: bool) -> io::Result<Input> {
    let mut all = Vec::new();
    text::open(input)?.read_to_end(&mut all)?;
    let all = String::from_utf8_lossy(&all);
    let place = |at: usize| Source::of(&all).place(at);
    let (mut bytes, mut digits, mut framed) = (Vec::new(), String::new(), 0);
    let (mut padding, mut last) = (0, 0);
    for (at, character) in all.char_indices().chain([(all.len(), ' ')]) {
        match character {
            'A'..='Z' | 'a'..='z' | '0'..='9' | '+' | '/' | '-' | '_' => {
                digits.push(if character == '-' {
                    '+'
                } else if character == '_' {
                    '/'
                } else {
                    character
                });
                (padding, last) = (digits.len().wrapping_neg() % 4, at);
                continue;
            }
            '=' if padding == 0 => {
                return Err(text::invalid(format!(
                    "the base64 has too much padding at {}",
                    place(at)
                )));
            }
            '=' => padding -= 1,
            ' ' | '\t' | '\n' if is_sequence || at == all.len() => {}
            ' ' | '\t' | '\n' => continue,
            _ => return Err(text::not_a_digit(character, "base64", place(at))),
        }
        let fault = |cause: &str| text::invalid(format!("the base64 {cause} at {}", place(last)));
        bytes.extend(
            BASE64_NOPAD.decode(digits.as_bytes()).map_err(|_| fault("ends inside a byte"))?,
        );
        if std::mem::take(&mut digits).len() % 4 != 0
            && character != '='
            && !all[at..].trim_start().is_empty()
        {
            while let Some(item) = walk::first_item(&bytes[framed..], usize::MAX) {
                framed += item.len();
            }
            if framed < bytes.len() {
                return Err(fault(
                    "of a sequence can be wrapped only after four digits; join the lines",
                ));
            }
        }
    }
    Ok(Box::new(Cursor::new(bytes)))
}
