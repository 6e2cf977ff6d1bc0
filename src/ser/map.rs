//! Maps, whose entries are written as they come and sorted only if they must be.

use core::mem;

use serde::ser::{Serialize, SerializeMap};

use super::Serializer;
use super::output::{Collection, Output};
use crate::bridge::key::{self, Key};
use crate::bridge::{foreign, hints};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{MAP, UNSIGNED};
use crate::wire::order::ZeroKeys;
use crate::wire::profile::Profile;
use crate::wire::{integer, walk};

/// What a map takes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Due {
    Key,
    Value,
    /// A part has failed or panicked, and the `Serialize` implementation may have carried on.
    Nothing,
}

/// A map that is being written.
#[derive(Debug)]
pub struct Map<'a, O: Output> {
    ser: &'a mut Serializer<O>,
    start: usize,
    announced: usize,
    len: usize,
    due: Due,
    batch: O::Batch,
    latest_key: usize,
    zeros: ZeroKeys,
    is_json_number: bool,
    /// While every key has been a `Label` above the one before it, the least rank that the next one may have.
    /// Until then the sorter is told nothing. A build that is optimized for size does without this.
    next_rank: Option<u64>,
}

impl<'a, O: Output> Map<'a, O> {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn open(ser: &'a mut Serializer<O>, len: Option<usize>) -> Result<Self> {
        let announced = len.unwrap_or(0);
        let start = ser.open(MAP, announced)?;
        Ok(Self {
            batch: ser.out.open_entries(Collection::Map, ser.out.len()),
            ser,
            start,
            announced,
            len: 0,
            due: Due::Key,
            latest_key: start,
            zeros: ZeroKeys::default(),
            is_json_number: false,
            next_rank: cfg!(not(for_size)).then_some(0),
        })
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn key(
        &mut self,
        write: impl FnOnce(&mut Serializer<O>) -> Result<()>,
    ) -> Result<()> {
        self.begin(Due::Key)?;
        let start = self.ser.out.len();
        // This key may be out of order, so the sorter now has to learn of any labels before it.
        if cfg!(not(for_size)) && self.next_rank.is_some() {
            self.next_rank = None;
            if self.len > 0 {
                self.batch = self.ser.index_entries(Collection::Map, self.start)?;
            }
        }
        self.ser.out.add_entry(&mut self.batch, start)?;
        // No path leads into a key.
        write(self.ser).map_err(Error::without_path)?;
        if self.ser.profile == Profile::Cde {
            self.zeros.check(&self.ser.out.bytes()[start..])?;
        }
        self.latest_key = start;
        self.due = Due::Value;
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn typed_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        let is_label = cfg!(not(for_size)) && hints::is_label::<K>();
        if let Some(label) = is_label.then(|| label_of(key)).flatten() {
            if self.next_rank.is_some_and(|least| rank(label) >= least) && rank(label) < u64::MAX {
                return self.ascending_label(label);
            }
        }
        self.is_json_number |= foreign::is_json_number_key::<K>();
        self.key(
            #[cfg_attr(for_speed, inline(always))]
            |ser| ser.write(key),
        )
    }

    /// Writes a label that is known to sort after all keys before it.
    ///
    /// This is a fast path for `key`, and leaves out only the notes for the sorter. The labels of a derived type are
    /// constants, so the compiler makes the comparisons. `checks/ecosystem/tests/derive` gives it labels in any order.
    #[cfg_attr(for_speed, inline(always))]
    fn ascending_label(&mut self, label: i64) -> Result<()> {
        self.begin(Due::Key)?;
        (self.latest_key, self.next_rank) = (self.ser.out.len(), Some(rank(label) + 1));
        let (major, argument) = integer::split(label);
        self.ser.out.head(major, argument)?;
        self.due = Due::Value;
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn value(
        &mut self,
        write: impl FnOnce(&mut Serializer<O>) -> Result<()>,
    ) -> Result<()> {
        self.begin(Due::Value)?;
        write(self.ser).map_err(|error| error.in_entry(self.ser.out.bytes(), self.latest_key))?;
        (self.due, self.len) = (Due::Key, self.len + 1);
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn close(mut self) -> Result<()> {
        self.begin(Due::Key)?;
        if self.next_rank.is_none() {
            self.ser.out.close_entries(self.batch)?;
        }
        if self.is_json_number {
            self.ser
                .json_number(self.start, walk::item_end(self.ser.out.bytes(), self.latest_key))?;
            return self.ser.close(self.start, 0, 0);
        }
        self.ser.close(self.start, self.announced, self.len)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn begin(&mut self, part: Due) -> Result<()> {
        match mem::replace(&mut self.due, Due::Nothing) {
            due if due == part => Ok(()),
            due => Err(out_of_turn(due)),
        }
    }
}

#[cfg_attr(for_speed, inline(always))]
fn label_of<K: Serialize + ?Sized>(key: &K) -> Option<i64> {
    key::probe(key, |key| if let Key::Label(label) = key { Some(label) } else { None }).ok()??
}

/// Returns a number that sorts as the encoding of `label` does. The negative labels come last, from -1 down.
#[cfg_attr(for_speed, inline(always))]
fn rank(label: i64) -> u64 {
    let (major, argument) = integer::split(label);
    // The argument of an `i64` never has the top bit, so the major type can take it.
    u64::from(major != UNSIGNED) << (u64::BITS - 1) | argument
}

#[cold]
fn out_of_turn(due: Due) -> Error {
    match due {
        Due::Nothing => Error::ignored(),
        _ => Error::new(ErrorKind::Custom, "map keys and values do not alternate"),
    }
}

impl<O: Output> SerializeMap for Map<'_, O> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.typed_key(key)?;
        self.ser.places.lone_key_end = Some(self.ser.out.len());
        Ok(())
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.ser.places.lone_value_at = self.ser.places.lone_key_end.take();
        self.value(|ser| ser.write(value))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn serialize_entry<K, V>(&mut self, key: &K, value: &V) -> Result<()>
    where
        K: Serialize + ?Sized,
        V: Serialize + ?Sized,
    {
        self.typed_key(key)?;
        self.value(
            #[cfg_attr(for_speed, inline(always))]
            |ser| ser.write(value),
        )
    }

    #[cfg_attr(for_speed, inline(always))]
    fn end(self) -> Result<()> {
        self.close()
    }
}
