//! Integer keys as types.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::de::{FallbackSlot, Unlabeler};
#[cfg(feature = "alloc")]
use super::fallback;
use super::ser::{Labeler, Role};

/// A struct whose fields named `"1"`, `"-3"` and so on have integer keys. The module
/// [`int_keys`](crate::int_keys) describes the format, and provides it as an attribute for a field.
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

/// An enum whose variant is chosen by an integer, like the type of a COSE key.
///
/// For an internally tagged enum, this works like [`IntKeys`], and a variant named `"2"` is also
/// written as the integer 2. An enum without a `tag` must have only unit variants, and is written as
/// the integer alone. A variant with any other name stays text. In JSON the variant is an integer too,
/// but keys are text.
///
/// To accept unknown numbers, end the enum with a `#[serde(untagged)]` variant such as `Other(i64)`. If
/// that variant holds the number of a named variant, it reads back as the named variant. Such an enum is
/// read by trial, so its work is limited: if an untagged variant contains the enum itself, input with more
/// than about seven such levels is an error.
///
/// ```
/// use dcbor::IntEnum;
///
/// #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
/// #[serde(tag = "1")]
/// enum Key {
///     #[serde(rename = "2")]
///     Ec2 {
///         #[serde(rename = "-1")]
///         curve: IntEnum<Curve>,
///     },
/// }
///
/// #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
/// enum Curve {
///     #[serde(rename = "1")]
///     P256,
/// }
///
/// let key = IntEnum(Key::Ec2 { curve: Curve::P256.into() });
/// let bytes = dcbor::to_vec(&key)?;
/// assert_eq!(dcbor::diag::compact(&bytes)?, "{1: 2, -1: 1}");
/// assert_eq!(dcbor::from_slice::<IntEnum<Key>>(&bytes)?, key);
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IntEnum<T>(pub T);

wrapper!([T] IntKeys<T>, T);
wrapper!([T] IntEnum<T>, T);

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

impl<T: Serialize> Serialize for IntEnum<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Labeler(serializer, Role::Enum))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for IntEnum<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let slot = FallbackSlot::default();
        #[cfg(feature = "alloc")]
        let is_human_readable = deserializer.is_human_readable();
        let read = T::deserialize(Unlabeler { inner: deserializer, of_enum: Some(&slot) });
        #[cfg(feature = "alloc")]
        let read = slot.take().map_or(read, |item| fallback::read(item, is_human_readable));
        read.map(Self)
    }
}
