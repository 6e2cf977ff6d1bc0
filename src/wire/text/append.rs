//! Appending text to a vector.
//!
//! These are fast paths for `head::write_string`. Each writes the same bytes into the spare capacity, or declines if
//! there is too little. `tests/encoding/exhaustive.rs` has text of each length up to 100, and
//! `tests/encoding/spare_room.rs` has names with much and with little room.

use alloc::vec::Vec;

use crate::wire::head::{Head, TEXT};
use crate::wire::unchecked::{self, SHORT};
use crate::wire::word;

/// Appends `text` if it has fewer than 256 bytes and `out` has room. If it has done so, it returns whether the text is
/// ASCII, which every profile allows.
///
/// One pass both copies and tests the bytes. Without this, the benchmark's `logs` take twice as long to encode.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn write_short(out: &mut Vec<u8>, text: &str) -> Option<bool> {
    let len = u8::try_from(text.len()).ok()?;
    let head = Head::new(TEXT, len.into());
    if !unchecked::has_room(out, 2 + text.len()) {
        return None;
    }
    Some(unchecked::append(
        out,
        2 + text.len(),
        #[cfg_attr(for_speed, inline(always))]
        |_, tail| {
            // Any longer text gets the length byte stored, and the size of its head decides whether that counts.
            match text.len() {
                ..=SHORT => tail.push(&[head.initial], 1),
                _ => tail.push(&[head.initial, len], head.size()),
            }
            tail.push_noting_ascii(text.as_bytes())
        },
    ))
}

/// Appends `text` if it has fewer than 256 bytes and `out` has room, and returns whether it has.
///
/// This is meant for the name of a field. The compiler knows that text, and so turns each word below into one store of
/// a constant.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn write_constant(out: &mut Vec<u8>, text: &str) -> bool {
    let Ok(len) = u8::try_from(text.len()) else { return false };
    let (head, text) = (Head::new(TEXT, len.into()), text.as_bytes());
    let size = head.size() + text.len();
    let room = size.next_multiple_of(8);
    if !unchecked::has_room(out, room) {
        return false;
    }
    // The first word has the head, which takes one or two bytes, and as much of the text as fits after it.
    let first = u64::from_be_bytes([head.initial, len, 0, 0, 0, 0, 0, 0])
        & word::first_bytes(head.size())
        | word::word(text, 0) >> (8 * head.size());
    unchecked::append(
        out,
        room,
        #[cfg_attr(for_speed, inline(always))]
        |_, tail| {
            tail.push(&first.to_be_bytes(), size);
            match text.get(8 - head.size()..).unwrap_or_default() {
                [] => {}
                rest if rest.len() <= 8 => {
                    tail.push(&word::word(rest, 0).to_be_bytes(), rest.len())
                }
                rest => tail.push(rest, rest.len()),
            }
        },
    );
    true
}
