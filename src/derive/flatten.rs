//! Reading a map in several passes, one for each flattened field, or reading it beside the tag of an enum.
//!
//! Each field gets a [`View`] of the entries that no field before it has taken. A map takes all that it sees, and so it
//! waits until the other fields have had their turn.

use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, SeqAccess};

use super::arrays::{ReadSeq, SeqVisitor};
use super::keys::Unknown;
use super::maps::NoFields;
use super::merge::Merging;
use super::share::Share;
use super::taken::Taken;
use super::view::{InView, Progress};
use crate::adapters::request::request;
use crate::bridge::null::Null;
use crate::bridge::other_tag::read_content;
use crate::bridge::request::AGAIN;

/// Reads a struct or a variant with flattened fields.
#[inline]
pub fn read_passes<'de, T: ReadSeq<'de, PART>, const PART: usize, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    request(AGAIN, 0, SeqVisitor::<T, PART>(PhantomData), deserializer)
}

pub struct Passes<A> {
    again: A,
    taken: Taken,
    /// Whether a map has been met, and whether one has had its turn.
    has_map: bool,
    is_all_taken: bool,
    /// Whether a field has passed over a key that it would have refused by itself.
    has_unwanted: bool,
}

impl<'de, A: SeqAccess<'de>> Passes<A> {
    #[inline]
    pub fn new(again: A) -> Self {
        let (taken, has_map, is_all_taken, has_unwanted) = Default::default();
        Self { again, taken, has_map, is_all_taken, has_unwanted }
    }

    /// Reads a field in front of another. If it is a map, this returns `None`, and `last` must read it after all others.
    #[inline]
    pub fn early<T: Deserialize<'de>>(&mut self, merging: Merging) -> Result<Option<T>, A::Error> {
        self.field(merging, true)
    }

    /// Reads a field that need not wait for any other.
    #[inline]
    pub fn last<T: Deserialize<'de>>(&mut self, merging: Merging) -> Result<T, A::Error> {
        self.field(merging, false)?.ok_or_else(|| Error::invalid_length(0, &"a flattened field"))
    }

    #[inline]
    fn field<T: Deserialize<'de>>(
        &mut self,
        merging: Merging,
        may_wait: bool,
    ) -> Result<Option<T>, A::Error> {
        self.taken.require_complete()?;
        let mut progress = Progress::new(&self.taken, merging);
        progress.may_wait = may_wait;
        progress.share = if may_wait || self.has_map { Share::Early } else { Share::Last };
        let read = read_content(&mut self.again, InView(PhantomData::<T>, &mut progress));
        let is_absent = if read.is_ok() { !progress.has_entry } else { !progress.has_field };
        self.has_map |= progress.is_waiting || progress.is_map;
        if progress.is_waiting {
            return Ok(None);
        } else if progress.is_option && is_absent {
            return T::deserialize(Null::new()).map(Some);
        }
        self.is_all_taken |= progress.is_map;
        self.has_unwanted |= progress.has_unwanted;
        self.taken = progress.taken;
        read.map(Some)
    }

    /// Requires that every entry has been taken, if the struct `denies` unknown keys or one of its fields does.
    pub fn finish(&mut self, denies: bool, keys: &'static [&'static str]) -> Result<(), A::Error> {
        if self.is_all_taken || !(denies || self.has_unwanted) {
            return Ok(());
        }
        self.taken.require_complete()?;
        let mut progress = Progress::new(&self.taken, Merging::VariantKey);
        read_content(&mut self.again, InView(NoFields(Unknown::Field(keys)), &mut progress))
    }
}

/// Reads the content of a variant from the map that holds it, without the entry at the index `tag`.
#[inline]
pub fn read_beside<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
    tag: usize,
    merging: Merging,
) -> Result<T, D::Error> {
    let mut hidden = Taken::default();
    hidden.insert(tag);
    hidden.require_complete()?;
    InView(PhantomData, &mut Progress::new(&hidden, merging)).deserialize(deserializer)
}
