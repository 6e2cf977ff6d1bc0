//! Which simple values exist (RFC 8949 section 3.3) and which dCBOR allows (draft section 2.6).

use super::head::{FALSE, Head, NULL};
use super::profile::Profile;
use crate::error::{Error, ErrorKind, Result};

/// Checks the head of a simple value.
pub(crate) fn check(head: Head, profile: Profile) -> Result<()> {
    let number = head.argument;
    let reason = match profile {
        _ if matches!(head.initial, FALSE..=NULL) => return Ok(()),
        _ if !matches!(number, 0..24 | 32..=255) => "does not exist",
        Profile::Cde => return Ok(()),
        Profile::Dcbor => "is not false, true or null",
    };
    Err(Error::new(ErrorKind::SimpleValue, format_args!("simple value {number} {reason}")))
}
