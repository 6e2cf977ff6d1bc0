//! Shorthands for [`Options`] with [`Profile::Cde`], the Common Deterministic Encoding.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::options::Options;
use crate::wire::profile::Profile;

const CDE: Options = Options::new().profile(Profile::Cde);

/// Encodes `value` as CDE.
///
/// # Errors
///
/// Those of [`dcbor::to_vec`](crate::to_vec()), by the rules of CDE.
///
/// ```
/// assert_eq!(dcbor::cde::to_vec(&-0.0)?, [0xf9, 0x80, 0x00]);
/// # Ok::<(), dcbor::Error>(())
/// ```
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    CDE.to_vec(value)
}

/// Decodes the one item of CDE in `bytes`. A float type takes no integer.
///
/// # Errors
///
/// Those of [`dcbor::from_slice`](crate::from_slice()), by the rules of CDE.
///
/// ```
/// assert_eq!(dcbor::cde::from_slice::<f64>(&[0xf9, 0x40, 0x00])?, 2.0);
/// assert!(dcbor::cde::from_slice::<f64>(&[0x02]).is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    CDE.from_slice(bytes)
}

/// Checks that `bytes` are exactly one item of CDE.
///
/// # Errors
///
/// Those of [`dcbor::validate`](crate::validate()), by the rules of CDE.
///
/// ```
/// let undefined = [0xf7];
/// assert!(dcbor::cde::validate(&undefined).is_ok());
/// ```
pub fn validate(bytes: &[u8]) -> Result<()> {
    CDE.validate(bytes)
}

/// Turns one item of any well-formed CBOR into CDE.
///
/// # Errors
///
/// Those of [`dcbor::canonicalize`](crate::canonicalize()), by the rules of CDE.
///
/// ```
/// assert_eq!(dcbor::cde::canonicalize(&[0xfa, 0x40, 0, 0, 0])?, [0xf9, 0x40, 0x00]);
/// # Ok::<(), dcbor::Error>(())
/// ```
pub fn canonicalize(bytes: &[u8]) -> Result<Vec<u8>> {
    CDE.canonicalize(bytes)
}
