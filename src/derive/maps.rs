//! The fields of a struct or a variant as a map.

use core::marker::PhantomData;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, Visitor};

use super::keys::{Find, Unknown};
use super::share::Share;
use crate::bridge::expected::Expected;
use crate::bridge::hints;
use crate::bridge::key::{Index, Key};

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

    #[cfg_attr(for_speed, inline(always))]
    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<V, A::Error> {
        T::read(entries)
    }
}

/// What [`next_field`] returns after the last entry. No field has this index.
pub const END: usize = usize::MAX;

/// What generated code has in place of an index while no key has been read.
pub const NO_KEY: usize = usize::MAX - 1;

pub(super) type Finder = fn(Key<'_>) -> Option<usize>;

const NO_KEYS: Finder = |_| None;

/// Tells the decoder that each key will be asked for by [`is_next`], in their order.
#[cfg_attr(for_speed, inline(always))]
pub fn start_keys<'de, A: MapAccess<'de>>(
    entries: &mut A,
    unknown: &Unknown,
) -> Result<(), A::Error> {
    expect(entries, Expected::Start { may_pass: matches!(unknown, Unknown::Ignored) }).map(drop)
}

/// Moves past `key` if the decoder finds it in its turn, and tells whether it has. This is a fast path for `search`.
#[cfg_attr(for_speed, inline(always))]
pub fn is_next<'de, A: MapAccess<'de>>(
    entries: &mut A,
    key: Key<'static>,
) -> Result<bool, A::Error> {
    expect(entries, Expected::Key(key))
}

/// Works like `search`, after [`is_next`] has been called for each key. If the decoder has looked for those, the compiler
/// sees that the result is [`END`], and so removes the loop around this call.
#[cfg_attr(for_speed, inline(always))]
pub fn next_field<'de, A: MapAccess<'de>>(
    entries: &mut A,
    unknown: &Unknown,
    find: Finder,
) -> Result<usize, A::Error> {
    match expect(entries, Expected::End)? {
        // If a key is left, the decoder may not pass over it, and this makes the error for it.
        true => search(entries, unknown, NO_KEYS).map(|_| END),
        false => search(entries, unknown, find),
    }
}

#[cfg_attr(for_speed, inline(always))]
fn expect<'de, A: MapAccess<'de>>(entries: &mut A, expected: Expected) -> Result<bool, A::Error> {
    Ok(hints::takes_expected_keys::<A>() && entries.next_key_seed(expected)?.is_some())
}

/// Reads up to the next key that `find` knows, and returns its index or [`END`].
///
/// In a small build, all callers that give this a function pointer share one copy of it. In a fast build
/// a call would keep `entries` out of registers.
#[cfg_attr(for_speed, inline(always))]
#[cfg_attr(not(for_speed), inline(never))]
pub(super) fn search<'de, A: MapAccess<'de>>(
    entries: &mut A,
    unknown: &Unknown,
    find: impl Fn(Key<'_>) -> Option<usize> + Copy,
) -> Result<usize, A::Error> {
    let share = Share::of(entries);
    loop {
        match entries.next_key_seed(Find { find, unknown: share.at_once(unknown) })? {
            Some(Index(Some(index))) => return Ok(index),
            Some(Index(None)) => share.pass_over(entries, unknown)?,
            None => return Ok(END),
        }
    }
}

/// A value that is passed over, although its entry counts as taken.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct Dropped(IgnoredAny);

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
        search(&mut entries, &self.0, NO_KEYS).map(drop)
    }
}
