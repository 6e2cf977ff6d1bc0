//! Tags (RFC 8949 section 3.4).

use core::fmt;
use core::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor,
};
use serde::ser::{Serialize, Serializer};

use crate::bridge::marker::{Marker, serialize_tag};
use crate::bridge::object::{Key, TAG_FIELDS};
use crate::bridge::other_tag::unexpected_tag;
use crate::bridge::recording::Recording;
use crate::bridge::signal::{Received, Signal};
use crate::bridge::{foreign, link};
use crate::wire::profile::ENCLOSED_DCBOR;

/// A `T` inside tag `N`. Decoding rejects any other tag, and a `T` without a tag.
///
/// This type does not check that `T` is what tag `N` requires. `Epoch` and the types in the module
/// `tags` do.
///
/// Other formats see the object `{"cbor_tag": N, "value": …}`.
///
/// ```
/// use dcbor::Tagged;
///
/// type Uri = Tagged<32, String>;
///
/// let bytes = dcbor::to_vec(&Uri::from("a:b".to_owned()))?;
/// assert_eq!(bytes, b"\xd8\x20\x63a:b");
/// assert_eq!(dcbor::from_slice::<Uri>(&bytes)?.0, "a:b");
/// assert!(dcbor::from_slice::<Uri>(b"\x63a:b").is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tagged<const N: u64, T>(pub T);

/// A tag number that is known only at run time, and a `T` inside that tag.
///
/// ```
/// use dcbor::AnyTagged;
///
/// let AnyTagged(number, seconds) = dcbor::from_slice::<AnyTagged<u32>>(&[0xc1, 0x0a])?;
/// assert_eq!((number, seconds), (1, 10));
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnyTagged<T>(pub u64, pub T);

/// A `T` inside tag 201, "enclosed dCBOR". The content follows the rules of dCBOR under both profiles.
///
/// ```
/// let bytes = dcbor::cde::to_vec(&(2.0, dcbor::Enclosed(2.0)))?;
/// assert_eq!(dcbor::diag::compact(&bytes)?, "[2.0, 201(2)]");
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Enclosed<T>(pub T);

wrapper!([const N: u64, T] Tagged<N, T>, T);
wrapper!([T] Enclosed<T>, T);

fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    required: Option<u64>,
    deserializer: D,
) -> Result<AnyTagged<T>, D::Error> {
    let visitor = TagVisitor { required, is_positional: false, content: PhantomData };
    let marker = if required.is_some() { Marker::Tag } else { Marker::AnyTag };
    deserializer.deserialize_newtype_struct(marker.name(), visitor)
}

impl<const N: u64, T: Serialize> Serialize for Tagged<N, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_tag(N, &self.0, serializer)
    }
}

impl<T: Serialize> Serialize for AnyTagged<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_tag(self.0, &self.1, serializer)
    }
}

impl<T: Serialize> Serialize for Enclosed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_tag(ENCLOSED_DCBOR, &self.0, serializer)
    }
}

impl<'de, const N: u64, T: Deserialize<'de>> Deserialize<'de> for Tagged<N, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize(Some(N), deserializer).map(|tagged| Self(tagged.1))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for AnyTagged<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize(None, deserializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Enclosed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize(Some(ENCLOSED_DCBOR), deserializer).map(|tagged| Self(tagged.1))
    }
}

/// Reads the number and the content that this crate's deserializer shows for tag `required`.
pub(super) fn visit<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(
    required: u64,
    tag: A,
) -> Result<T, A::Error> {
    let visitor =
        TagVisitor { required: Some(required), is_positional: false, content: PhantomData };
    visitor.visit_seq(tag).map(|tagged| tagged.1)
}

struct TagVisitor<T> {
    required: Option<u64>,
    /// Whether a sequence is the explicit object, as a format without field names gives it.
    is_positional: bool,
    content: PhantomData<T>,
}

impl<'de, T: Deserialize<'de>> TagVisitor<T> {
    fn accept<E: Error>(&self, number: u64) -> Result<u64, E> {
        if self.required.is_some_and(|required| required != number) {
            return Err(unexpected_tag(number, self));
        }
        Ok(number)
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for TagVisitor<T> {
    type Value = AnyTagged<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.required {
            Some(number) => write!(f, "tag {number}"),
            None => f.write_str("a tag"),
        }
    }

    /// This is serde's buffer, or another format.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        if inner.is_human_readable() || foreign::may_be_our_buffer::<D>() {
            inner.deserialize_any(self)
        } else {
            let visitor = Self { is_positional: true, ..self };
            inner.deserialize_struct(Marker::Tag.name(), TAG_FIELDS, visitor)
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let start = match self.is_positional {
            true => seq.next_element()?.map(Start::Tag),
            false => seq.next_element_seed(TagStart).ok().flatten(),
        };
        let number = match start.ok_or_else(|| Error::invalid_type(Unexpected::Seq, &self))? {
            Start::Tag(number) => self.accept(number)?,
            Start::Link(first) => {
                let number = self.accept(link::TAG)?;
                let content = link::content(&link::read_rest(alloc::vec![first], seq)?);
                let content = T::deserialize(Recording::Bytes(content.into()).replay(false))?;
                return Ok(AnyTagged(number, content));
            }
        };
        let content = seq.next_element()?.ok_or_else(|| Error::invalid_length(1, &self))?;
        Ok(AnyTagged(number, content))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        if foreign::is_ours::<A::Error>() {
            return Err(Error::invalid_type(Unexpected::Map, &self));
        }
        let (mut number, mut content) = (None, None);
        while let Some(Key(key)) = map.next_key()? {
            let key = key.ok_or_else(|| Error::invalid_type(Unexpected::Map, &self))?;
            match TAG_FIELDS.iter().position(|&field| field == key) {
                Some(0) if number.is_none() => number = Some(self.accept(map.next_value()?)?),
                Some(1) if content.is_none() => content = Some(map.next_value()?),
                Some(index) => return Err(Error::duplicate_field(TAG_FIELDS[index])),
                None => return Err(Error::unknown_field(&key, TAG_FIELDS)),
            }
        }
        Ok(AnyTagged(
            number.ok_or_else(|| Error::missing_field(TAG_FIELDS[0]))?,
            content.ok_or_else(|| Error::missing_field(TAG_FIELDS[1]))?,
        ))
    }
}

/// The first element of a sequence that stands for a tag.
enum Start {
    Tag(u64),
    /// The first byte of a CID, which `Links` has put in a buffer.
    Link(u8),
}

/// Reads the element with which a tag begins, and which no array has.
struct TagStart;

impl<'de> DeserializeSeed<'de> for TagStart {
    type Value = Start;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Start, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for TagStart {
    type Value = Start;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a tag number")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, signal: D) -> Result<Start, D::Error> {
        match Received::deserialize(signal)? {
            Received::Signal(Signal::Tag(number)) => Ok(Start::Tag(number)),
            _ => Err(Error::invalid_type(Unexpected::NewtypeStruct, &self)),
        }
    }

    fn visit_u8<E: Error>(self, first: u8) -> Result<Start, E> {
        let other = || E::invalid_type(Unexpected::Unsigned(first.into()), &self);
        foreign::is_ours::<E>().then_some(Start::Link(first)).ok_or_else(other)
    }
}
