//! Making data safe to show: it must neither drive a terminal nor flood it.

use alloc::format;
use alloc::string::String;

/// Appends `character`, as an escape if it is a control, breaks the line or reorders text.
pub(crate) fn push_inert(text: &mut String, character: char) {
    match character {
        '\n' => *text += "\\n",
        '\r' => *text += "\\r",
        '\t' => *text += "\\t",
        '\0'..='\x1f'
        | '\x7f'..='\u{9f}'
        | '\u{61c}'
        | '\u{200e}'..='\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{feff}' => push_escaped(text, character),
        _ => text.push(character),
    }
}

/// Appends `character` in the escaped form of JSON.
pub(crate) fn push_escaped(text: &mut String, character: char) {
    for unit in character.encode_utf16(&mut [0; 2]) {
        *text += &format!("\\u{unit:04x}");
    }
}

/// `text` with every character passed through [`push_inert`].
pub(crate) fn inert(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    text.chars().for_each(|character| push_inert(&mut escaped, character));
    escaped
}

/// `text`, cut off with an ellipsis if it has more than `limit` characters.
pub(crate) fn shorten(mut text: String, limit: usize) -> String {
    if let Some((cut, _)) = text.char_indices().nth(limit) {
        text.truncate(cut);
        text += "...";
    }
    text
}

/// Returns `value` as text that is short enough for a message.
pub(crate) fn brief(value: impl core::fmt::Display) -> String {
    shorten(format!("{value}"), 64)
}
