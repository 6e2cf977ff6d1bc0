//! Text strings: UTF-8 under both profiles, and NFC under dCBOR.

#[cfg(feature = "alloc")]
mod append;

#[cfg(feature = "alloc")]
pub(crate) use self::append::{write_constant, write_short};
use super::profile::Profile;
use super::{nfc, unchecked};
use crate::error::{Error, ErrorKind, Result};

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
