//! `#[serde(with = "dcbor::int_keys")]` writes a struct with integer keys, as COSE and CWT do.
//!
//! A field whose name is an integer in plain decimal, such as `"1"` or `"-3"`, gets that integer as its
//! key. Any other field keeps its name as a text key. The attribute applies to one struct, which may be
//! inside an `Option` or a newtype. It does not apply to the structs in its fields.
//! [`IntKeys`](crate::IntKeys) is a wrapper type with this format, for the top level and for the
//! elements of a collection.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Claims {
//!     #[serde(rename = "1")]
//!     issuer: String,
//!     #[serde(rename = "-70000")]
//!     is_admin: bool,
//! }
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Token {
//!     #[serde(with = "dcbor::int_keys")]
//!     claims: Claims,
//! }
//!
//! let token = Token { claims: Claims { issuer: "me".into(), is_admin: true } };
//! assert_eq!(dcbor::to_value(&token)?.to_string(), r#"{"claims": {1: "me", -70000: true}}"#);
//! # Ok::<(), dcbor::Error>(())
//! ```

#[cfg(feature = "alloc")]
mod budget;
mod de;
#[cfg(feature = "alloc")]
mod fallback;
pub mod rest;
mod ser;
pub(crate) mod wrapper;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Serializes `value` with integer keys.
///
/// # Errors
///
/// Fails if `value` is not a struct, or cannot be serialized.
pub fn serialize<T: Serialize + ?Sized, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.serialize(ser::Labeler(serializer, ser::Role::Struct))
}

/// Deserializes a value with integer keys. In CBOR the text `"1"` is never taken for the key `1`.
///
/// # Errors
///
/// Fails if the item is not a map that fits `T`, or has a key that is neither text nor a signed 64-bit
/// integer.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    T::deserialize(de::Unlabeler { inner: deserializer, of_enum: None })
}

/// Whether `T` is the serializer or the deserializer of an `IntKeys` or an `IntEnum`. Like each test of a name in
/// `bridge`, it is inlined so that the compiler works it out.
#[cfg(feature = "derive")]
#[inline(always)]
pub(crate) fn is_labelling<T>() -> bool {
    use crate::bridge::name::{has_prefix, opening};
    let name = core::any::type_name::<T>();
    has_prefix(name, opening::<ser::Labeler<()>>())
        || has_prefix(name, opening::<de::Unlabeler<'_, '_, ()>>())
}

/// The integer that `name` spells, if it does so in the one way that `Display` would.
#[inline]
fn label(name: &str) -> Option<i64> {
    let digits = name.strip_prefix('-').unwrap_or(name);
    let is_plain = name == "0" || digits.starts_with(|first| matches!(first, '1'..='9'));
    name.parse().ok().filter(|_| is_plain)
}
