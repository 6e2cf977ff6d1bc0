//! A tag that a protocol makes optional.

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use serde::de::{Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

use super::tag::{self, Tagged};
use crate::bridge::foreign;
use crate::bridge::marker::{Marked, Marker, serialize_tag};
use crate::bridge::object::{self, TAG_FIELDS};
use crate::bridge::other_tag::unexpected_tag;
use crate::bridge::recording::Recording;
use crate::wire::integer;

/// A `T` with or without tag `N`, for protocols such as COSE in which the tag is optional.
///
/// It remembers which form it has read, and writes that form again. Any other tag is an error, so
/// `Untagged` cannot hold a value that is written as a tag, except for a bignum. The content is checked as
/// strictly as a plain field. JSON and other self-describing formats see a [`Tagged`] or a plain `T`.
///
/// ```
/// use dcbor::MaybeTagged;
///
/// let message: MaybeTagged<18, u8> = dcbor::from_slice(&[0xd2, 0x05])?;
/// assert_eq!((*message, message.is_tagged()), (5, true));
/// assert_eq!(dcbor::to_vec(&message)?, [0xd2, 0x05]);
/// assert_eq!(dcbor::from_slice::<MaybeTagged<18, u8>>(&[0x05])?, MaybeTagged::Untagged(5));
/// assert!(dcbor::from_slice::<MaybeTagged<18, u8>>(&[0xd1, 0x05]).is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MaybeTagged<const N: u64, T> {
    /// The value inside tag `N`.
    Tagged(T),
    /// The value alone.
    Untagged(T),
}

impl<const N: u64, T> MaybeTagged<N, T> {
    /// Whether the value has the tag.
    pub fn is_tagged(&self) -> bool {
        matches!(self, Self::Tagged(_))
    }

    /// The value.
    pub fn into_inner(self) -> T {
        let (Self::Tagged(value) | Self::Untagged(value)) = self;
        value
    }
}

impl<const N: u64, T> Deref for MaybeTagged<N, T> {
    type Target = T;

    fn deref(&self) -> &T {
        let (Self::Tagged(value) | Self::Untagged(value)) = self;
        value
    }
}

impl<const N: u64, T> DerefMut for MaybeTagged<N, T> {
    fn deref_mut(&mut self) -> &mut T {
        let (Self::Tagged(value) | Self::Untagged(value)) = self;
        value
    }
}

impl<const N: u64, T: Serialize> Serialize for MaybeTagged<N, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Tagged(value) => serialize_tag(N, value, serializer),
            Self::Untagged(value) => Marked(Marker::MaybeTag, value).serialize(serializer),
        }
    }
}

impl<'de, const N: u64, T: Deserialize<'de>> Deserialize<'de> for MaybeTagged<N, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(Marker::MaybeTag.name(), EitherForm(PhantomData))
    }
}

/// Reads the content of the tag with this number.
struct Content<const N: u64, T>(u64, PhantomData<T>);

impl<'de, const N: u64, T: Deserialize<'de>> DeserializeSeed<'de> for Content<N, T> {
    type Value = MaybeTagged<N, T>;

    fn deserialize<D: Deserializer<'de>>(self, content: D) -> Result<Self::Value, D::Error> {
        if self.0 != N {
            return Err(unexpected_tag(self.0, &EitherForm::<N, T>(PhantomData)));
        }
        T::deserialize(content).map(MaybeTagged::Tagged)
    }
}

struct EitherForm<const N: u64, T>(PhantomData<T>);

impl<'de, const N: u64, T: Deserialize<'de>> Visitor<'de> for EitherForm<N, T> {
    type Value = MaybeTagged<N, T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "tag {N} or no tag")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, tag: A) -> Result<Self::Value, A::Error> {
        tag::read(tag, &self, |number| Ok(Content::<N, T>(number, PhantomData)))
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<Self::Value, D::Error> {
        T::deserialize(content).map(MaybeTagged::Untagged)
    }

    /// This is serde's buffer, or another format.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        let is_human_readable = inner.is_human_readable();
        let item = Recording::deserialize(inner)?;
        let is_tag_key = |key: &Recording<'_>| matches!(key, Recording::Text(key) if key == TAG_FIELDS[0] && !object::is_branded(key));
        let is_tag = match &item {
            Recording::Map(entries) if !foreign::is_ours::<D::Error>() => {
                entries.iter().any(|(key, _)| is_tag_key(key))
            }
            _ => item.as_tag().is_some_and(|(number, _)| !integer::is_bignum(number)),
        };
        let item = item.replay(is_human_readable);
        match is_tag {
            true => Tagged::<N, T>::deserialize(item).map(|tagged| MaybeTagged::Tagged(tagged.0)),
            false => self.visit_some(item),
        }
    }
}
