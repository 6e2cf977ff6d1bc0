//! Showing single values, paths and names in messages, as the library does.

use dcbor::diag;
use dcbor::tokens::{Head, Tokens};
use serde::Serialize;

use crate::to_diag;
use crate::walk::{self, Step, Walker};

/// Returns the diagnostic notation of `value` with nothing changed. For text and for a finite number, that is JSON.
pub(crate) fn of(value: impl Serialize) -> String {
    dcbor::cde::to_vec(&value).and_then(|bytes| diag::compact(&bytes)).unwrap_or_default()
}

/// Returns the item with which `bytes` begin, short enough for a message.
pub(crate) fn preview(bytes: &[u8]) -> String {
    const LIMIT: usize = 64;
    shorten(to_diag::leading(bytes, LIMIT), LIMIT)
}

/// Cuts `text` off with an ellipsis if it has more than `limit` characters.
pub(crate) fn shorten(mut text: String, limit: usize) -> String {
    if let Some((cut, _)) = text.char_indices().nth(limit) {
        text.replace_range(cut.., "...");
    }
    text
}

/// Escapes each character of `text` that could drive a terminal.
pub(crate) fn inert(text: &str) -> String {
    text.split_inclusive(['\\', '"', '\''])
        .map(|part| {
            let plain = part.trim_end_matches(['\\', '"', '\'']);
            format!("{}{}", plain.escape_debug(), &part[plain.len()..])
        })
        .collect()
}

/// Returns the part of a path for the key with which `entry` begins. The spelling of a key is no part of its name.
pub(crate) fn key_segment(entry: &[u8]) -> String {
    let key = match Tokens::new(entry).flatten().next().map(|token| token.head()) {
        Some(Head::Unsigned(number)) => of(number),
        Some(Head::Negative(number)) => of(-1 - i128::from(number)),
        Some(Head::Text(_)) => shorten(of(String::from_utf8_lossy(&walk::string(entry).0)), 64),
        _ => preview(entry),
    };
    let is_name = |name: &&str| {
        !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || "_-".contains(it))
    };
    let name = key.strip_prefix('"').and_then(|key| key.strip_suffix('"')).filter(is_name);
    name.map_or_else(|| format!("[{key}]"), |name| format!(".{name}"))
}

/// Returns the path that leads to the part of `item` at `offset`. For a key, that is the path of its map.
pub(crate) fn path_to(item: &[u8], offset: usize) -> String {
    let mut walker = Walker::new(usize::MAX);
    let depth = loop {
        match walker.step(item) {
            Ok(Some(Step::Item(part))) if part.token.offset() == offset => break part.depth,
            Ok(Some(_)) => {}
            _ => break 0,
        }
    };
    let segments = walker.open[..depth].iter().map_while(|open| match open.head {
        Head::Array(_) => Some(format!("[{}]", open.begun - 1)),
        Head::Map(_) => (open.begun % 2 == 0).then(|| key_segment(&item[open.key..])),
        _ => Some(String::new()),
    });
    segments.collect()
}
