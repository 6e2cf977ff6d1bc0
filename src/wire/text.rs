//! Text strings: UTF-8 under both profiles, and NFC under dCBOR.

use alloc::vec::Vec;

use super::head::{Head, TEXT};
use super::profile::Profile;
use super::{nfc, unchecked};
use crate::error::{Error, ErrorKind, Result};

/// Appends `text` as it is, and tells whether it is ASCII, which every profile allows.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write(out: &mut Vec<u8>, text: &str) -> bool {
    let head = Head::new(TEXT, text.len() as u64);
    match head.size() {
        1 => unchecked::append_noting_ascii(out, &[head.initial], 1, text.as_bytes()),
        size => unchecked::append_noting_ascii(out, &head.padded(), size, text.as_bytes()),
    }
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
