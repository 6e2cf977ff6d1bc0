//! Reading a map in one pass, if the type of each flattened field can take part in that.
//!
//! This is a fast path for the passes of `flatten.rs`. Each type keeps its fields in local variables, adds a reader of its
//! keys to those of the types before it, and calls the next type. After the last one, a single loop hands each entry to
//! the first reader that knows its key. `checks/ecosystem/tests/fast_paths.rs` compares the two ways. This one
//! decodes the flattened types of the benchmark `derived` about twice as fast.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::marker::PhantomData;

use serde::de::{Deserializer, Error, MapAccess, Visitor};

use super::fields::Field;
use super::keys::Unknown;
use super::maps::{self, Dropped, END};
use super::variants::{Identify, Variants};
use crate::bridge::expected::Expected;
use crate::bridge::hints;
use crate::bridge::key::Key;

/// A type that can be read in front of the types `L`. The derive implements this for structs and internally tagged enums.
/// A map has to be the last, because it would take the keys of the others.
pub trait Flat<'de, L>: Sized {
    const EXPECTING: &'static str;

    /// Reads this type and then the types `L`. A [`Leaf`] that `is_shared` with other fields has no say about `unknown` keys.
    /// It gives the value `absent`, if there is one, where the map has none of its keys.
    fn read<A: MapAccess<'de>, V: From<Self>>(
        entries: &mut A,
        earlier: impl Readers<'de, A>,
        unknown: Unknown,
        is_shared: bool,
        absent: Option<V>,
    ) -> Result<(V, L), A::Error>;
}

/// A struct without flattened fields.
pub trait Leaf<'de> {}

impl<'de, T: Flat<'de, L> + Leaf<'de>, L> Flat<'de, L> for Option<T> {
    const EXPECTING: &'static str = T::EXPECTING;

    #[cfg_attr(for_speed, inline(always))]
    fn read<A: MapAccess<'de>, V: From<Self>>(
        entries: &mut A,
        earlier: impl Readers<'de, A>,
        unknown: Unknown,
        is_shared: bool,
        _: Option<V>,
    ) -> Result<(V, L), A::Error> {
        let (value, later) =
            T::read::<A, Self>(entries, earlier, unknown, is_shared, is_shared.then_some(None))?;
        Ok((value.into(), later))
    }
}

/// Implements [`Flat`] for a map with text keys, which takes each entry that no reader knows.
#[cfg(feature = "alloc")]
macro_rules! flat_map {
    ($map:ty $(, $($hasher:tt)*)?) => {
        impl<'de, T: serde::Deserialize<'de>, $($($hasher)*)?> Flat<'de, ()> for $map {
            const EXPECTING: &'static str = "a map";

            #[cfg_attr(for_speed, inline(always))]
            fn read<A: MapAccess<'de>, V: From<Self>>(
                entries: &mut A,
                mut all: impl Readers<'de, A>,
                _: Unknown,
                _: bool,
                _: Option<V>,
            ) -> Result<(V, ()), A::Error> {
                let (mut map, name) = (Self::default(), core::cell::Cell::new(String::new()));
                loop {
                    let find = |key: Key<'_>| match (all.find(key), key) {
                        (None, Key::Name(text)) => {
                            name.set(text.into());
                            Some(maps::NO_KEY)
                        }
                        (index, _) => index,
                    };
                    match maps::search(entries, &Unknown::NotText, find)? {
                        END => return Ok((map.into(), ())),
                        maps::NO_KEY => _ = map.insert(name.take(), entries.next_value()?),
                        index => all.take(index, entries)?,
                    }
                }
            }
        }
    };
}

#[cfg(feature = "alloc")]
flat_map!(alloc::collections::BTreeMap<String, T>);
#[cfg(feature = "std")]
flat_map!(std::collections::HashMap<String, T, S>, S: core::hash::BuildHasher + Default);

/// The types that are still to come, as nested pairs.
pub trait Later<'de>: Sized {
    fn read<A: MapAccess<'de>>(
        entries: &mut A,
        earlier: impl Readers<'de, A>,
        unknown: Unknown,
    ) -> Result<Self, A::Error>;
}

impl<'de, T: Flat<'de, L>, L> Later<'de> for (T, L) {
    #[cfg_attr(for_speed, inline(always))]
    fn read<A: MapAccess<'de>>(
        entries: &mut A,
        earlier: impl Readers<'de, A>,
        unknown: Unknown,
    ) -> Result<Self, A::Error> {
        T::read(entries, earlier, unknown, true, None)
    }
}

impl<'de> Later<'de> for () {
    #[cfg_attr(for_speed, inline(always))]
    fn read<A: MapAccess<'de>>(
        entries: &mut A,
        mut all: impl Readers<'de, A>,
        unknown: Unknown,
    ) -> Result<(), A::Error> {
        loop {
            match maps::search(entries, &unknown, |key| all.find(key))? {
                END => return Ok(()),
                index => all.take(index, entries)?,
            }
        }
    }
}

/// The readers of the fields of some types.
pub trait Readers<'de, A: MapAccess<'de>> {
    /// Returns the index of the first field that has this key.
    fn find(&self, key: Key<'_>) -> Option<usize>;

    /// Reads the next value into the field with this index.
    fn take(&mut self, index: usize, entries: &mut A) -> Result<(), A::Error>;
}

/// The first reader drops the entry that names the variant, if the type stands beside one.
impl<'de, A: MapAccess<'de>> Readers<'de, A> for Option<Key<'static>> {
    #[cfg_attr(for_speed, inline(always))]
    fn find(&self, key: Key<'_>) -> Option<usize> {
        (*self == Some(key)).then_some(0)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn take(&mut self, _: usize, entries: &mut A) -> Result<(), A::Error> {
        entries.next_value().map(|_: Dropped| ())
    }
}

/// The `earlier` readers, and then those of one type, which has the indices below `LEN`.
pub struct Then<const LEN: usize, E, F, T> {
    pub earlier: E,
    pub find: F,
    pub take: T,
}

impl<'de, const LEN: usize, A: MapAccess<'de>, E, F, T> Readers<'de, A> for Then<LEN, E, F, T>
where
    E: Readers<'de, A>,
    F: Fn(Key<'_>) -> Option<usize>,
    T: FnMut(usize, &mut A) -> Result<(), A::Error>,
{
    #[cfg_attr(for_speed, inline(always))]
    fn find(&self, key: Key<'_>) -> Option<usize> {
        match self.earlier.find(key) {
            Some(index) => Some(LEN + index),
            None => (self.find)(key),
        }
    }

    #[cfg_attr(for_speed, inline(always))]
    fn take(&mut self, index: usize, entries: &mut A) -> Result<(), A::Error> {
        match index.checked_sub(LEN) {
            Some(index) => self.earlier.take(index, entries),
            None => (self.take)(index, entries),
        }
    }
}

/// Looks ahead for the entry with the key `tag`, and returns the index of the variant that it names.
#[cfg_attr(for_speed, inline(always))]
pub fn variant_ahead<'de, T: Variants<'de>, A: MapAccess<'de>>(
    entries: &mut A,
    earlier: &impl Readers<'de, A>,
    tag: &'static str,
) -> Result<usize, A::Error> {
    if earlier.find(Key::Name(tag)).is_some()
        || entries.next_key_seed(Expected::Ahead(tag))?.is_none()
    {
        return Err(Error::missing_field(tag));
    }
    Ok(entries.next_value_seed(Identify::<T>(PhantomData))?.known())
}

impl<'de, T: Flat<'de, ()>> Field<T> {
    /// Reads a map as a `T` without the entry `tag`, in one pass or else with `passes`. For any other type,
    /// `Required::read_flat` answers.
    #[cfg_attr(for_speed, inline(always))]
    pub fn read_flat<D: Deserializer<'de>>(
        self,
        deserializer: D,
        tag: Option<Key<'static>>,
        passes: impl FnOnce(D) -> Result<T, D::Error>,
    ) -> Result<T, D::Error> {
        match hints::is_bare_decoder::<D>() {
            true => deserializer.deserialize_map(OnePass(tag, PhantomData)),
            false => passes(deserializer),
        }
    }
}

struct OnePass<T>(Option<Key<'static>>, PhantomData<T>);

impl<'de, T: Flat<'de, ()>> Visitor<'de> for OnePass<T> {
    type Value = T;

    expecting!(T::EXPECTING);

    #[cfg_attr(for_speed, inline(always))]
    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<T, A::Error> {
        T::read(&mut entries, self.0, Unknown::Ignored, false, None).map(|(value, ())| value)
    }
}
