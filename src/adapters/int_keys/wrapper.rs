//! Integer keys as a type.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A struct whose fields named `"1"`, `"-3"` and so on have integer keys. The module
/// [`int_keys`](crate::int_keys) has the rules, and does the same for a field.
///
/// ```
/// use dcbor::IntKeys;
///
/// #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
/// struct Header {
///     #[serde(rename = "1")]
///     algorithm: i32,
/// }
///
/// let bytes = dcbor::to_vec(&IntKeys(Header { algorithm: -8 }))?;
/// assert_eq!(bytes, [0xa1, 0x01, 0x27]);
/// assert_eq!(dcbor::from_slice::<IntKeys<Header>>(&bytes)?.0, Header { algorithm: -8 });
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IntKeys<T>(pub T);

impl<T: Serialize> Serialize for IntKeys<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        super::serialize(&self.0, serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for IntKeys<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        super::deserialize(deserializer).map(Self)
    }
}
