//! The forms of an enum in which a key or a tag chooses the variant. None of them needs a buffer.

use core::fmt;
use core::marker::PhantomData;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, IntoDeserializer, MapAccess,
    SeqAccess, Unexpected, VariantAccess, Visitor,
};
use serde::ser::{self, Serialize, SerializeMap, Serializer};

use super::guard::{self, Verdict};
use super::keys::{Find, Unknown};
use super::maps::{self, END};
use super::share::Share;
use crate::adapters::tag;
use crate::bridge::key::{Index, Key};
use crate::bridge::marker::{Marked, Marker};
use crate::bridge::other_tag::unexpected_tag;
use crate::bridge::seeds::Readable;
use crate::bridge::{foreign, link};
use crate::wire::integer;
use crate::wire::profile::Profile;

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

/// Writes the value of an `other` variant or of an untagged one. `is_taken` tells whether a key belongs to a unit variant.
#[inline]
pub fn write_fallback<S: Serializer>(
    serializer: S,
    value: &(impl Serialize + ?Sized),
    must_be_key: bool,
    is_taken: fn(Key<'_>) -> bool,
) -> Result<S::Ok, S::Error> {
    let message = match guard::judge(value, is_taken) {
        Verdict::Taken => {
            "this variant holds the key of a unit variant, and would be read back as that one"
        }
        Verdict::NoKey if must_be_key => "an `other` variant must hold an integer or text",
        Verdict::TakenUnderDcbor => {
            return Marked(Marker::Only(Profile::Cde), value).serialize(serializer);
        }
        Verdict::Free | Verdict::NoKey => return super::fields::write_alone(value, serializer),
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

/// The variants of an enum that have a key or a tag. Each has an index.
pub trait Variants<'de>: Sized {
    const EXPECTING: &'static str;
    const KEYS: &'static [&'static str];
    /// The number of each tag, and the index of its variant.
    const TAGS: &'static [(u64, usize)];
    /// The variant with `#[dcbor(other)]`.
    const OTHER: Option<usize>;
    /// The tuple variants and the struct variants.
    const WITH_FIELDS: &'static [usize];

    fn find(key: Key<'_>) -> Option<usize>;

    /// Returns the variant if it has no content.
    fn unit(index: usize) -> Option<Self>;

    /// Reads the content of a variant. If its key is among its entries, `tag` is the index of that entry.
    fn content<D: Deserializer<'de>>(
        index: usize,
        tag: usize,
        deserializer: D,
    ) -> Result<Self, D::Error>;

    /// Reads the fields that follow the key in an array.
    fn elements<A: SeqAccess<'de>>(index: usize, elements: A) -> Result<Self, A::Error>;
}

/// Reads the key of a variant, and returns the index of the variant.
pub(super) struct Identify<T>(pub(super) PhantomData<T>);

impl<'de, T: Variants<'de>> DeserializeSeed<'de> for Identify<T> {
    type Value = Index;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Index, D::Error> {
        Find { find: T::find, unknown: &Unknown::Variant(T::KEYS) }.deserialize(deserializer)
    }
}

/// Reads the content of the variant with this index.
pub(super) struct Content<T> {
    index: usize,
    tag: usize,
    variant: PhantomData<T>,
}

impl<T> Content<T> {
    #[inline]
    pub(super) fn of(index: usize, tag: usize) -> Self {
        Self { index, tag, variant: PhantomData }
    }
}

impl<'de, T: Variants<'de>> DeserializeSeed<'de> for Content<T> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::content(self.index, self.tag, deserializer)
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
            (None, Some(other)) => T::content(other, 0, item),
            (None, None) if T::KEYS.is_empty() => {
                Err(de::Error::invalid_type(key.unexpected(), &self))
            }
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
            Some(other) => T::content(other, 0, value.into_deserializer()),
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
        // In a flattened enum, the entry is among those of other fields.
        let (share, unknown) = (Share::of(&map), &Unknown::Variant(T::KEYS));
        let index = maps::search(&mut map, unknown, T::find as maps::Finder)?;
        if index == END {
            return Err(wrong_length(0));
        }
        let variant = map.next_value_seed(Content::of(index, 0))?;
        while map.next_key::<IgnoredAny>()?.is_some() {
            if share.at_once(unknown).is_refused() {
                return Err(wrong_length(2));
            }
            share.pass_over(&mut map, unknown)?;
        }
        Ok(variant)
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, tag: A) -> Result<T, A::Error> {
        tag::read(tag, &self, |number| match T::TAGS.iter().find(|(tag, _)| *tag == number) {
            Some(&(_, index)) => Ok(Content::of(index, 0)),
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
            .next_element_seed(Identify::<T>(PhantomData))?
            .ok_or_else(|| de::Error::invalid_length(0, &self))?;
        T::elements(index.known(), elements)
    }
}

/// Reads an enum that has serde's usual form: a name, or a map of one entry.
#[inline]
pub fn read_named_enum<'de, T: Variants<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    deserializer.deserialize_enum("", T::KEYS, NamedEnumVisitor(PhantomData))
}

struct NamedEnumVisitor<T>(PhantomData<T>);

impl<'de, T: Variants<'de>> Visitor<'de> for NamedEnumVisitor<T> {
    type Value = T;

    expecting!(T::EXPECTING);

    #[inline]
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<T, A::Error> {
        let (index, variant) = access.variant_seed(Identify::<T>(PhantomData))?;
        let content = Content::of(index.known(), 0);
        match T::unit(content.index) {
            Some(unit) => variant.unit_variant().map(|()| unit),
            None if foreign::is_flattened_variant::<A>()
                && T::WITH_FIELDS.contains(&content.index) =>
            {
                variant.newtype_variant_seed(Readable(content))
            }
            None => variant.newtype_variant_seed(content),
        }
    }
}
