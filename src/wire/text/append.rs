//! Appending text to a vector. The quick paths give the bytes of `head::write_string`, or decline.

use alloc::vec::Vec;

use crate::wire::head::{Head, TEXT};
use crate::wire::{unchecked, word};

/// Appends `text` if it is not long and `out` has room, and tells whether it is ASCII, which every
/// profile allows.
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
            match len {
                ..=16 => tail.push(&[head.initial], 1),
                _ => tail.push(&[head.initial, len], head.size()),
            }
            tail.push_noting_ascii(text.as_bytes())
        },
    ))
}

/// Appends `text` if it is not long and `out` has room, and tells whether it has. It takes few stores
/// if the compiler knows the text, as the head and the first bytes are written as one word.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn write_constant(out: &mut Vec<u8>, text: &str) -> bool {
    let Ok(len) = u8::try_from(text.len()) else { return false };
    let (head, text) = (Head::new(TEXT, len.into()), text.as_bytes());
    let size = head.size() + text.len();
    let room = size.next_multiple_of(8);
    if !unchecked::has_room(out, room) {
        return false;
    }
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
