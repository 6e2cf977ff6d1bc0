//! A tag that a protocol makes optional.

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use serde::de::{Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

use super::request::{Choice, read_choice};
use super::tag;
use crate::bridge::foreign;
use crate::bridge::marker::{Marker, Untagged, serialize_tag};
use crate::bridge::other_tag::Reopened;
#[cfg(feature = "alloc")]
use crate::bridge::{object, object::TAG_FIELDS, recording::Recording};
use crate::wire::integer;

/// A `T` with or without tag `N`, for protocols such as COSE in which the tag is optional.
///
/// It remembers which form it has read, and writes that form again. Another tag is an error, unless `T` asks for
/// that very tag. So `MaybeTagged<61, MaybeTagged<18, _>>` takes both tags, either one or neither, but an `Untagged`
/// [`Value`](crate::Value) cannot be a tag other than a bignum. The variants of an untagged enum are offered any
/// tag. The content is checked as strictly as a plain field. JSON and other self-describing formats see a
/// [`Tagged`](crate::Tagged) or a plain `T`.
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
            Self::Tagged(value) => serialize_tag(Marker::Tag, N, value, serializer),
            Self::Untagged(value) => {
                serializer.serialize_newtype_struct(Untagged::<N>::NAME, value)
            }
        }
    }
}

impl<'de, const N: u64, T: Deserialize<'de>> Deserialize<'de> for MaybeTagged<N, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if const { integer::is_bignum(N) } && foreign::reads_cbor(&deserializer) {
            return read_choice(deserializer).map(|AroundBignum(value)| value);
        }
        deserializer.deserialize_newtype_struct(Marker::MaybeTag.name(), EitherForm(PhantomData))
    }
}

/// Tags 2 and 3 also make a number, which `T` may be without the tag. Only trying both forms can tell.
struct AroundBignum<const N: u64, T>(MaybeTagged<N, T>);

impl<'de, const N: u64, T: Deserialize<'de>> Choice<'de> for AroundBignum<N, T> {
    const REQUEST: &'static str = "$dcbor::Tries:a `MaybeTagged`\nTagged\nUntagged";
    const LEN: usize = 2;

    fn variant<D: Deserializer<'de>>(index: usize, deserializer: D) -> Result<Self, D::Error> {
        let read = match index {
            0 => tag::Tagged::<N, T>::deserialize(deserializer)
                .map(|tagged| MaybeTagged::Tagged(tagged.0)),
            _ => deserializer
                .deserialize_newtype_struct(Marker::MaybeTag.name(), EitherForm(PhantomData)),
        };
        read.map(Self)
    }
}

/// Reads the content of the tag with this number.
struct Content<const N: u64, T>(u64, PhantomData<T>);

impl<'de, const N: u64, T: Deserialize<'de>> DeserializeSeed<'de> for Content<N, T> {
    type Value = MaybeTagged<N, T>;

    fn deserialize<D: Deserializer<'de>>(self, content: D) -> Result<Self::Value, D::Error> {
        if self.0 == N {
            return T::deserialize(content).map(MaybeTagged::Tagged);
        }
        let expected = &EitherForm::<N, T>(PhantomData);
        let other = Reopened { number: self.0, expected, value: PhantomData };
        other.deserialize(content).map(MaybeTagged::Untagged)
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
    #[cfg(feature = "alloc")]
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
        if !is_tag {
            return self.visit_some(item);
        }
        let tag::AnyTagged(number, content) = tag::AnyTagged::<Recording<'de>>::deserialize(item)?;
        Content(number, PhantomData)
            .deserialize(content.replay(is_human_readable && !foreign::is_ours::<D::Error>()))
    }
}
