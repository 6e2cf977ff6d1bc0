//! The enums that are one map, in which an entry names the variant. The decoder finds that entry first.

use core::marker::PhantomData;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::fields::Missing;
use super::keys::Unknown;
use super::maps::{self, Dropped, END};
use super::variants::{Content, Identify, Variants};
use crate::adapters::request::request;
use crate::bridge::key::Key;
use crate::bridge::other_tag::read_content;

/// Reads an enum with the fields of its variant beside the entry that the request `lookup` names.
#[cfg_attr(for_speed, inline(always))]
pub fn read_internal<'de, T: Variants<'de>, D: Deserializer<'de>>(
    deserializer: D,
    lookup: &'static str,
) -> Result<T, D::Error> {
    request(lookup, 0, Lookup(Content::<T>::of, PhantomData::<T>), deserializer)
}

/// An enum with the content of its variant in an entry of its own.
pub trait Adjacent<'de>: Variants<'de> {
    const LOOKUP: &'static str;
    /// The keys of the variant and of the content.
    const PAIR: [&'static str; 2];
    const UNKNOWN: Unknown;
}

#[inline]
pub fn read_adjacent<'de, T: Adjacent<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    request(
        T::LOOKUP,
        T::PAIR.len(),
        Lookup(|index, _| Pair(index, PhantomData), PhantomData::<T>),
        deserializer,
    )
}

/// Reads the variant, and then the map with the seed that `F` makes of the index of the variant and that of its entry.
struct Lookup<F, T>(F, PhantomData<T>);

impl<'de, T: Variants<'de>, S: DeserializeSeed<'de, Value = T>, F: FnOnce(usize, usize) -> S>
    Visitor<'de> for Lookup<F, T>
{
    type Value = T;

    expecting!(T::EXPECTING);

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut answer: A) -> Result<T, A::Error> {
        let tag = answer.size_hint().unwrap_or(0);
        let index = read_content(&mut answer, Identify::<T>(PhantomData))?;
        read_content(&mut answer, self.0(index.known(), tag))
    }
}

/// Reads the two entries of the variant with this index.
struct Pair<T>(usize, PhantomData<T>);

impl<'de, T: Adjacent<'de>> DeserializeSeed<'de> for Pair<T> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_struct("", &[], self)
    }
}

impl<'de, T: Adjacent<'de>> Visitor<'de> for Pair<T> {
    type Value = T;

    expecting!(T::EXPECTING);

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        let find: maps::Finder =
            |key| T::PAIR.iter().position(|&it| matches!(key, Key::Name(name) if name == it));
        let (mut variant, content) = (None, T::PAIR[1]);
        loop {
            match maps::search(&mut map, &T::UNKNOWN, find)? {
                END => break,
                0 => _ = map.next_value::<Dropped>()?,
                _ => variant = Some(map.next_value_seed(Content::of(self.0, 0))?),
            }
        }
        let absent = || T::content(self.0, 0, Missing::new(content));
        variant.or_else(|| T::unit(self.0)).map_or_else(absent, Ok)
    }
}
