//! The three forms of an enum. None of them needs a buffer to choose the variant.

use core::fmt;
use core::marker::PhantomData;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{
    self, DeserializeSeed, Deserializer, IgnoredAny, IntoDeserializer, MapAccess, SeqAccess,
    Unexpected, Visitor,
};
use serde::ser::{self, Serialize, SerializeMap, Serializer};

use super::keys::{Find, Unknown};
use crate::adapters::tag;
use crate::bridge::key::{self, Index, Key};
use crate::bridge::link;
use crate::bridge::marker::Marker;
use crate::bridge::other_tag::{read_content, unexpected_tag};
#[cfg(feature = "alloc")]
use crate::bridge::recording::Recording;
use crate::wire::integer;

/// Writes `{key: content}`.
#[inline]
pub fn write_variant<S: Serializer>(
    serializer: S,
    key: &(impl Serialize + ?Sized),
    content: &(impl Serialize + ?Sized),
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(1))?;
    map.serialize_entry(key, content)?;
    map.end()
}

/// Writes the value of an `other` variant. `is_taken` tells whether a key belongs to a unit variant.
#[inline]
pub fn write_other<S: Serializer>(
    serializer: S,
    value: &(impl Serialize + ?Sized),
    is_taken: fn(Key<'_>) -> bool,
) -> Result<S::Ok, S::Error> {
    let message = match key::probe(value, is_taken) {
        Ok(Some(true)) => {
            "an `other` variant holds the key of a unit variant, and would be read back as that one"
        }
        Err(_) => "an `other` variant must hold an integer or text",
        Ok(_) => return value.serialize(serializer),
    };
    Err(ser::Error::custom(message))
}

/// Returns the error for a part that is written for another variant than its own, which cannot happen.
#[cold]
pub fn variant_has_changed<T, E: ser::Error>() -> Result<T, E> {
    Err(E::custom("the variant has changed while it was written"))
}

#[cold]
pub fn has_no_content<T, E: de::Error>() -> Result<T, E> {
    Err(E::invalid_type(Unexpected::Map, &"a unit variant as its key alone"))
}

/// The variants of an enum, each of which has an index.
pub trait Variants<'de>: Sized {
    const EXPECTING: &'static str;
    const KEYS: &'static [&'static str];
    /// The number of each tag, and the index of its variant.
    const TAGS: &'static [(u64, usize)];
    const OTHER: Option<usize>;

    fn find(key: Key<'_>) -> Option<usize>;

    /// Returns the variant if it is written as its key alone.
    fn unit(index: usize) -> Option<Self>;

    fn content<D: Deserializer<'de>>(index: usize, deserializer: D) -> Result<Self, D::Error>;

    /// Reads the fields that follow the key in an array.
    fn elements<A: SeqAccess<'de>>(index: usize, elements: A) -> Result<Self, A::Error>;
}

fn finder<'de, T: Variants<'de>>() -> Find<impl Fn(Key<'_>) -> Option<usize> + Copy> {
    Find { find: T::find, unknown: Unknown::Variant(T::KEYS) }
}

/// Reads the content of the variant with this index.
struct Content<T>(usize, PhantomData<T>);

impl<T> Content<T> {
    fn of(Index(index): Index) -> Self {
        // The finder has refused an unknown key.
        Self(index.unwrap_or(usize::MAX), PhantomData)
    }
}

impl<'de, T: Variants<'de>> DeserializeSeed<'de> for Content<T> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::content(self.0, deserializer)
    }
}

/// Reads an enum whose variants are a key alone, a map of one entry, or a tag.
#[inline]
pub fn read_enum<'de, T: Variants<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    if T::TAGS.is_empty() {
        return deserializer.deserialize_any(EnumVisitor(PhantomData));
    }
    // A bignum is otherwise a number, which an `other` variant can hold.
    let is_special = |&(tag, _): &(u64, usize)| integer::is_bignum(tag) || tag == link::TAG;
    let marker =
        if T::TAGS.iter().any(is_special) { Marker::MaybeBignumTag } else { Marker::MaybeTag };
    deserializer.deserialize_newtype_struct(marker.name(), TagOrOther(PhantomData))
}

struct TagOrOther<T>(PhantomData<T>);

impl<'de, T: Variants<'de>> Visitor<'de> for TagOrOther<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        EnumVisitor::<T>(PhantomData).expecting(f)
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, tag: A) -> Result<T, A::Error> {
        EnumVisitor(PhantomData).visit_seq(tag)
    }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, untagged: D) -> Result<T, D::Error> {
        untagged.deserialize_any(EnumVisitor(PhantomData))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, buffer: D) -> Result<T, D::Error> {
        self.visit_some(buffer)
    }
}

struct EnumVisitor<T>(PhantomData<T>);

impl<'de, T: Variants<'de>> EnumVisitor<T> {
    /// Reads a variant that is written as `key` alone. An `other` variant gets the same key from `item`.
    #[inline]
    fn bare<D: Deserializer<'de>>(self, key: Key<'_>, item: D) -> Result<T, D::Error> {
        let index = T::find(key);
        match (index.and_then(T::unit), T::OTHER) {
            (Some(unit), _) => Ok(unit),
            (None, Some(other)) => T::content(other, item),
            (None, None) => {
                Err(match Unknown::Variant(T::KEYS).refusal(key).filter(|_| index.is_none()) {
                    Some(unknown) => unknown,
                    None => {
                        de::Error::invalid_type(Unexpected::UnitVariant, &"a variant with content")
                    }
                })
            }
        }
    }

    /// Reads an integer that is too large for a key.
    fn wide<N, E: de::Error>(self, value: N) -> Result<T, E>
    where
        N: IntoDeserializer<'de, E> + fmt::Display,
    {
        match T::OTHER {
            Some(other) => T::content(other, value.into_deserializer()),
            None => {
                Err(E::custom(format_args!("unknown variant `{value}`, expected {}", T::EXPECTING)))
            }
        }
    }
}

impl<'de, T: Variants<'de>> Visitor<'de> for EnumVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(T::EXPECTING)?;
        T::TAGS.iter().enumerate().try_for_each(|(index, (tag, _))| {
            write!(f, "{} {tag}", if index == 0 { " with tag" } else { " or" })
        })
    }

    visit! {
        #[inline]
        fn visit_i64(self, label: i64) => self.bare(Key::Label(label), label.into_deserializer());
        fn visit_i128(self, value: i128) => self.wide(value);
        fn visit_u128(self, value: u128) => self.wide(value);
        fn visit_str(self, name: &str) => self.bare(Key::Name(name), name.into_deserializer());
        fn visit_borrowed_str(self, name: &'de str) => self.bare(Key::Name(name), BorrowedStrDeserializer::new(name));
    }

    #[inline]
    fn visit_u64<E: de::Error>(self, label: u64) -> Result<T, E> {
        match label.try_into() {
            Ok(label) => self.visit_i64(label),
            Err(_) => self.wide(label),
        }
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        let wrong_length =
            |len: usize| de::Error::invalid_length(len, &"a variant as a map of one entry");
        let index = map.next_key_seed(finder::<T>())?.ok_or_else(|| wrong_length(0))?;
        let variant = map.next_value_seed(Content::of(index))?;
        map.next_key::<IgnoredAny>()?.map_or(Ok(variant), |_| Err(wrong_length(2)))
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, tag: A) -> Result<T, A::Error> {
        tag::read(tag, &self, |number| match T::TAGS.iter().find(|(tag, _)| *tag == number) {
            Some(&(_, index)) => Ok(Content(index, PhantomData)),
            None => Err(unexpected_tag(number, &self)),
        })
    }
}

/// Reads an enum that is an array of the key and the fields.
#[inline]
pub fn read_array_enum<'de, T: Variants<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    deserializer.deserialize_seq(ArrayEnumVisitor(PhantomData))
}

struct ArrayEnumVisitor<T>(PhantomData<T>);

impl<'de, T: Variants<'de>> Visitor<'de> for ArrayEnumVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} as an array", T::EXPECTING)
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<T, A::Error> {
        let index = elements
            .next_element_seed(finder::<T>())?
            .ok_or_else(|| de::Error::invalid_length(0, &self))?;
        T::elements(Content::<T>::of(index).0, elements)
    }
}

/// Reads an enum that is one map, with the key of the variant under the label that `request` names.
#[inline]
pub fn read_map_enum<'de, T: Variants<'de>, D: Deserializer<'de>>(
    deserializer: D,
    request: &'static str,
) -> Result<T, D::Error> {
    deserializer.deserialize_newtype_struct(request, MapEnumVisitor(request, PhantomData))
}

#[cfg_attr(
    not(feature = "alloc"),
    expect(dead_code, reason = "only a buffer needs the request again")
)]
struct MapEnumVisitor<T>(&'static str, PhantomData<T>);

impl<'de, T: Variants<'de>> Visitor<'de> for MapEnumVisitor<T> {
    type Value = T;

    expecting!(T::EXPECTING);

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut twice: A) -> Result<T, A::Error> {
        let index = finder::<T>().first_of(&mut twice)?;
        read_content(&mut twice, Content::of(index))
    }

    /// The data is in a buffer already.
    #[cfg(feature = "alloc")]
    fn visit_newtype_struct<D: Deserializer<'de>>(self, buffer: D) -> Result<T, D::Error> {
        let item: Recording<'de> = de::Deserialize::deserialize(buffer)?;
        let (label, digits) = crate::bridge::marker::variant_key(self.0).unwrap_or_default();
        let Recording::Map(entries) = &item else {
            return Err(de::Error::invalid_type(Unexpected::Other("another item"), &self));
        };
        let is_label = |key: &Recording<'_>| match *key {
            Recording::I64(key) => key == label,
            Recording::U64(key) => i128::from(key) == i128::from(label),
            _ => false,
        };
        let entry = entries.iter().find(|(key, _)| is_label(key));
        let index =
            finder::<T>().recorded(&entry.ok_or_else(|| de::Error::missing_field(digits))?.1)?;
        Content::of(index).deserialize(item.replay(false))
    }
}
