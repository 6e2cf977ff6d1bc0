//! Text strings: UTF-8 under both profiles, and NFC under dCBOR.

use alloc::vec::Vec;

use super::head::{self, Head, TEXT};
use super::profile::Profile;
use super::{nfc, unchecked, word};
use crate::error::{Error, ErrorKind, Result};

/// Appends `text` if it is not long and `out` has room, and tells whether it is ASCII, which every
/// profile allows.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_short(out: &mut Vec<u8>, text: &str) -> Option<bool> {
    let len = u8::try_from(text.len()).ok()?;
    let head = Head::new(TEXT, len.into());
    if !unchecked::has_room(out, 2 + text.len()) {
        return None;
    }
    Some(unchecked::append(
        out,
        2 + text.len(),
        #[inline(always)]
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
#[cfg_attr(not(debug_assertions), inline(always))]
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
        #[inline(always)]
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

/// Appends `text` as it is.
pub(crate) fn write(out: &mut Vec<u8>, text: &str) {
    head::write(out, TEXT, text.len() as u64);
    out.extend_from_slice(text.as_bytes());
}

/// Whether valid UTF-8 may stand as it is.
pub(crate) fn is_allowed(text: &str, profile: Profile) -> bool {
    profile == Profile::Cde || nfc::is_nfc(text)
}

/// The content of the text string at `at`, if it is UTF-8.
pub(crate) fn utf8(bytes: &[u8], at: usize) -> Result<&str> {
    unchecked::utf8(bytes).ok_or_else(|| Error::at(ErrorKind::InvalidUtf8, at))
}

/// The content of the text string at `at`, if it follows the profile.
pub(crate) fn check(bytes: &[u8], profile: Profile, at: usize) -> Result<&str> {
    let text = utf8(bytes, at)?;
    if is_allowed(text, profile) { Ok(text) } else { Err(Error::at(ErrorKind::NotNfc, at)) }
}
