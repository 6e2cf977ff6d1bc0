//! `#[serde(with = "dcbor::int_keys")]`: a struct with integer keys, as COSE and CWT use them.
//!
//! A field whose name is an integer in plain decimal, such as `"1"` or `"-3"`, gets that integer as
//! its key. Any other field keeps its text. This holds for one struct, also in an `Option` or a
//! newtype, and not for the structs inside it. [`IntKeys`](crate::IntKeys) does the same as a
//! type, for the top level and for the elements of a collection.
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

mod de;
mod fallback;
pub mod rest;
mod ser;
pub(crate) mod wrapper;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Serializes `value` with integer keys.
///
/// # Errors
///
/// If `value` is no struct, or cannot be serialized.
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
/// If the item is no map that fits `T`, or has a key that is neither text nor a signed 64-bit integer.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    T::deserialize(de::Unlabeler { inner: deserializer, of_enum: None })
}

/// The integer that `name` spells, if it does so in the one way that `Display` would.
fn label(name: &str) -> Option<i64> {
    let digits = name.strip_prefix('-').unwrap_or(name);
    let is_plain = name == "0" || digits.starts_with(|first| matches!(first, '1'..='9'));
    name.parse().ok().filter(|_| is_plain)
}
