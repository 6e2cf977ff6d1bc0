//! The fields of a struct or a variant as a map.

use core::marker::PhantomData;

use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};

use super::keys::{Find, Unknown};
use crate::bridge::key::{Index, Key};

pub trait ReadMap<'de, const PART: usize>: Sized {
    const EXPECTING: &'static str;
    const KEYS: &'static [&'static str];

    fn read<A: MapAccess<'de>>(entries: A) -> Result<Self, A::Error>;
}

/// Reads a map whose keys are all names.
#[inline]
pub fn read_struct<'de, T: ReadMap<'de, PART>, const PART: usize, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    deserializer.deserialize_struct("", T::KEYS, MapVisitor::<T, PART>(PhantomData))
}

/// Reads a map that can have any keys.
#[inline]
pub fn read_map<'de, T: ReadMap<'de, PART>, const PART: usize, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    deserializer.deserialize_map(MapVisitor::<T, PART>(PhantomData))
}

struct MapVisitor<T, const PART: usize>(PhantomData<T>);

impl<'de, T: ReadMap<'de, PART>, const PART: usize> Visitor<'de> for MapVisitor<T, PART> {
    type Value = T;

    expecting!(T::EXPECTING);

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<T, A::Error> {
        T::read(entries)
    }
}

/// Reads all entries. `find` gives the index of the field that a key belongs to, and `take` reads its value.
#[cfg_attr(for_speed, inline(always))]
pub fn read_entries<'de, A: MapAccess<'de>>(
    mut entries: A,
    unknown: Unknown,
    find: impl Fn(Key<'_>) -> Option<usize> + Copy,
    mut take: impl FnMut(usize, &mut A) -> Result<(), A::Error>,
) -> Result<(), A::Error> {
    while let Some(Index(index)) = entries.next_key_seed(Find { find, unknown })? {
        match index {
            Some(index) => take(index, &mut entries)?,
            None => skip_value(&mut entries)?,
        }
    }
    Ok(())
}

#[inline]
pub fn skip_value<'de, A: MapAccess<'de>>(entries: &mut A) -> Result<(), A::Error> {
    entries.next_value::<IgnoredAny>().map(drop)
}

/// Requires that a field has no value yet. No map has a key twice, but it may have a name and its alias.
#[inline]
pub fn require_unset<T, E: Error>(field: &Option<T>, name: &'static str) -> Result<(), E> {
    if field.is_some() { Err(E::duplicate_field(name)) } else { Ok(()) }
}
