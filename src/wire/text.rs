//! Text strings: UTF-8 under both profiles, and NFC under dCBOR.

use alloc::vec::Vec;

use super::head::{self, Head, TEXT};
use super::profile::Profile;
use super::{nfc, unchecked};
use crate::error::{Error, ErrorKind, Result};

/// Appends `text` if it is ASCII, which every profile allows, and is not long, and `out` has room.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_plain(out: &mut Vec<u8>, text: &str) -> bool {
    let Ok(len) = u8::try_from(text.len()) else { return false };
    let (start, head) = (out.len(), Head::new(TEXT, len.into()));
    let is_ascii = unchecked::append(
        out,
        2 + text.len(),
        #[inline(always)]
        |_, tail| {
            tail.push(&[head.initial, len], head.size());
            tail.push_noting_ascii(text.as_bytes())
        },
    );
    if is_ascii == Some(false) {
        out.truncate(start);
    }
    is_ascii == Some(true)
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
    simdutf8::basic::from_utf8(bytes).map_err(|_| Error::at(ErrorKind::InvalidUtf8, at))
}

/// The content of the text string at `at`, if it follows the profile.
pub(crate) fn check(bytes: &[u8], profile: Profile, at: usize) -> Result<&str> {
    let text = utf8(bytes, at)?;
    if is_allowed(text, profile) { Ok(text) } else { Err(Error::at(ErrorKind::NotNfc, at)) }
}
