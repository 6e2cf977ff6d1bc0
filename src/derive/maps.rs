//! The fields of a struct or a variant as a map.

use core::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, Visitor,
};

use super::keys::{Find, Unknown};
use crate::bridge::key::{Expected, Index, Key};
use crate::bridge::{foreign, hints};

/// The entries of a map, which generated code reads as a `V`.
pub trait ReadMap<'de, V, const PART: usize> {
    const EXPECTING: &'static str;
    /// The names of the fields, if every key must be text.
    const NAMES: Option<&'static [&'static str]>;

    fn read<A: MapAccess<'de>>(entries: A) -> Result<V, A::Error>;
}

#[inline]
pub fn read_map<'de, T: ReadMap<'de, V, PART>, V, const PART: usize, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<V, D::Error> {
    let visitor = MapVisitor::<T, V, PART>(PhantomData);
    match T::NAMES {
        Some(names) => deserializer.deserialize_struct("", names, visitor),
        None => deserializer.deserialize_map(visitor),
    }
}

struct MapVisitor<T, V, const PART: usize>(PhantomData<(T, V)>);

impl<'de, T: ReadMap<'de, V, PART>, V, const PART: usize> Visitor<'de> for MapVisitor<T, V, PART> {
    type Value = V;

    expecting!(T::EXPECTING);

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<V, A::Error> {
        T::read(entries)
    }
}

/// What [`next_field`] returns after the last entry. No field has this index.
pub const END: usize = usize::MAX;

/// What generated code has in place of an index while no key has been read.
pub const NO_KEY: usize = usize::MAX - 1;

/// Moves past the next key if it is `key`, and tells whether it has.
///
/// This is a fast path for [`next_field`]. Generated code asks for each field in the order of the keys, so in a strict
/// read the compiler compares the input with constants, and knows that they are text in NFC and in order. With it, the
/// structs of the benchmark `derived` take 15% less time to decode than with serde's derive.
#[cfg_attr(for_speed, inline(always))]
pub fn is_next<'de, A: MapAccess<'de>>(
    entries: &mut A,
    key: Key<'static>,
) -> Result<bool, A::Error> {
    Ok(cfg!(not(for_size))
        && hints::takes_expected_keys::<A>()
        && entries.next_key_seed(Expected(key))?.is_some())
}

/// Reads up to the next key that `find` knows, and returns its index or [`END`].
#[cfg_attr(for_speed, inline(always))]
pub fn next_field<'de, A: MapAccess<'de>>(
    entries: &mut A,
    unknown: &Unknown,
    find: fn(Key<'_>) -> Option<usize>,
) -> Result<usize, A::Error> {
    // The hint of the decoder is zero only at the end, or where the input is cut off and reading fails in any case.
    if cfg!(not(for_size)) && hints::takes_expected_keys::<A>() && entries.size_hint() == Some(0) {
        return Ok(END);
    }
    search(entries, unknown, find)
}

/// This is not generic over the type that is read, so in a small build all types share one copy of it. In a fast build
/// a call would keep `entries` out of registers.
#[cfg_attr(for_speed, inline(always))]
#[cfg_attr(not(for_speed), inline(never))]
fn search<'de, A: MapAccess<'de>>(
    entries: &mut A,
    unknown: &Unknown,
    find: fn(Key<'_>) -> Option<usize>,
) -> Result<usize, A::Error> {
    let unknown = if foreign::is_shared::<A>() { &Unknown::Any } else { unknown };
    loop {
        match entries.next_key_seed(Find { find, unknown })? {
            Some(Index(Some(index))) => return Ok(index),
            Some(Index(None)) => entries.next_value::<IgnoredAny>()?,
            None => return Ok(END),
        };
    }
}

/// A value that is passed over, although its entry counts as taken.
pub struct Dropped;

impl<'de> Deserialize<'de> for Dropped {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        IgnoredAny::deserialize(deserializer).map(|_| Self)
    }
}

/// Requires that a field has no value yet. No map has a key twice, but it may have a name and its alias.
#[inline]
pub fn require_unset<T, E: Error>(field: &Option<T>, name: &'static str) -> Result<(), E> {
    if field.is_some() { Err(E::duplicate_field(name)) } else { Ok(()) }
}

/// Reads a map in which every key is unknown.
pub(super) struct NoFields(pub(super) Unknown);

impl<'de> DeserializeSeed<'de> for NoFields {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for NoFields {
    type Value = ();

    expecting!("a map");

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        search(&mut entries, &self.0, |_| None).map(drop)
    }
}
