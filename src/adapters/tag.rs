//! Tags (RFC 8949 section 3.4).

use core::fmt;
use core::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, Expected, MapAccess, SeqAccess, Unexpected,
    Visitor,
};
use serde::ser::{Serialize, Serializer};

use crate::bridge::marker::{Marker, serialize_tag};
use crate::bridge::object::{Key, TAG_FIELDS};
use crate::bridge::other_tag::{Start, TagStart, read_content, unexpected_tag};
use crate::bridge::{foreign, seeds::Any};
#[cfg(feature = "alloc")]
use crate::bridge::{link, recording::Recording};
use crate::context;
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
        serialize_tag(Marker::Tag, N, &self.0, serializer)
    }
}

impl<T: Serialize> Serialize for AnyTagged<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_tag(Marker::AnyTag, self.0, &self.1, serializer)
    }
}

impl<T: Serialize> Serialize for Enclosed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_tag(Marker::Tag, ENCLOSED_DCBOR, &self.0, serializer)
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

/// Reads a tag that the decoder or a buffer shows as a sequence. `choose` gets the number, and returns the seed
/// for the content.
#[inline]
pub(crate) fn read<'de, A: SeqAccess<'de>, S: DeserializeSeed<'de>>(
    mut tag: A,
    expected: &dyn Expected,
    choose: impl FnOnce(u64) -> Result<S, A::Error>,
) -> Result<S::Value, A::Error> {
    match tag.next_element_seed(Any(TagStart)).ok().flatten() {
        Some(Start::Tag(ENCLOSED_DCBOR)) => {
            let seed = choose(ENCLOSED_DCBOR)?;
            context::with_flag(|it| &mut it.is_cde, false, || read_content(&mut tag, seed))
        }
        Some(Start::Tag(number)) => read_content(&mut tag, choose(number)?),
        #[cfg(feature = "alloc")]
        Some(Start::Link(first)) => {
            let seed = choose(link::TAG)?;
            let rest =
                alloc::vec::Vec::deserialize(serde::de::value::SeqAccessDeserializer::new(tag))?;
            let content = link::content(&[&[first], &rest[..]].concat());
            seed.deserialize(Recording::Bytes(content.into()).replay(false))
        }
        _ => Err(Error::invalid_type(Unexpected::Seq, expected)),
    }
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
        let mut number = 0;
        let content = if self.is_positional {
            number = self.accept(
                seq.next_element()?.ok_or_else(|| Error::invalid_type(Unexpected::Seq, &self))?,
            )?;
            read_content(&mut seq, PhantomData)?
        } else {
            read(seq, &self, |found| {
                number = self.accept(found)?;
                Ok(PhantomData)
            })?
        };
        Ok(AnyTagged(number, content))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        if foreign::is_ours::<A::Error>() {
            return Err(Error::invalid_type(Unexpected::Map, &self));
        }
        let (mut number, mut content) = (None, None);
        while let Some(Key(key)) = map.next_key()? {
            let key = key.ok_or_else(|| Error::invalid_type(Unexpected::Map, &self))?;
            match TAG_FIELDS.iter().position(|&field| field == key.as_str()) {
                Some(0) if number.is_none() => number = Some(self.accept(map.next_value()?)?),
                Some(1) if content.is_none() => content = Some(map.next_value()?),
                Some(index) => return Err(Error::duplicate_field(TAG_FIELDS[index])),
                None => return Err(Error::unknown_field(key.as_str(), TAG_FIELDS)),
            }
        }
        Ok(AnyTagged(
            number.ok_or_else(|| Error::missing_field(TAG_FIELDS[0]))?,
            content.ok_or_else(|| Error::missing_field(TAG_FIELDS[1]))?,
        ))
    }
}
