//! Showing one map several times, or the value under one of its keys and then the map.

use serde::de::{DeserializeSeed, Error as _, SeqAccess, Visitor};

use super::mismatch::Wanted;
use super::{Deserializer, Mode};
use crate::bridge::key::Key;
use crate::error::Result;

/// The place in front of an item, to which the decoder can go back.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) start: usize,
    parts_left: usize,
}

impl<'de, M: Mode> Deserializer<'de, M> {
    #[inline]
    pub(super) fn mark(&self) -> Mark {
        Mark { start: self.cursor.pos, parts_left: self.parts_left }
    }

    #[inline]
    pub(super) fn go_back(&mut self, mark: Mark) {
        (self.cursor.pos, self.parts_left) = (mark.start, mark.parts_left);
    }

    /// Answers `Request::Again`.
    #[inline]
    pub(super) fn again<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, M::Error> {
        self.expect(Wanted::Struct, &visitor)?;
        let mark = self.mark();
        let read = self.wrapped(|de| visitor.visit_seq(Again { de, mark }));
        let value = read.map_err(|error| self.rewind(mark.start, error.into()))?;
        // The last pass may have failed, if the type has a use for that.
        if self.cursor.pos == mark.start {
            self.skip_unread()?;
        }
        Ok(value)
    }

    /// Answers `Request::Lookup`.
    #[inline]
    pub(super) fn look_up<V: Visitor<'de>>(
        &mut self,
        key: Key<'_>,
        shown: &'static str,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        self.expect(Wanted::Struct, &visitor)?;
        let (start, entries) = (self.cursor.pos, self.entries_ahead());
        let Some((index, key)) = entries.and_then(|(first, len)| self.find_key(key, first, len))
        else {
            // A fault in the map may have hidden the key.
            M::skip(self)?;
            self.cursor.pos = start;
            return Err(M::Error::missing_field(shown));
        };
        self.wrapped(|de| {
            visitor.visit_seq(Lookup { de, index, value: Some(key.end), is_map_due: true })
        })
        .map_err(|error| self.rewind(start, error.into()).into())
    }
}

struct Again<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    mark: Mark,
}

impl<'de, M: Mode> SeqAccess<'de> for Again<'_, 'de, M> {
    type Error = M::Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        self.de.go_back(self.mark);
        self.de.item_then(seed, Some).inspect_err(|_| self.de.go_back(self.mark))
    }
}

struct Lookup<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    /// How many entries are in front of the key.
    index: usize,
    /// Where the value is, until it has been shown.
    value: Option<usize>,
    is_map_due: bool,
}

impl<'de, M: Mode> SeqAccess<'de> for Lookup<'_, 'de, M> {
    type Error = M::Error;

    #[cfg_attr(for_speed, inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        let Some(value) = self.value.take() else {
            return core::mem::take(&mut self.is_map_due).then(|| self.de.item(seed)).transpose();
        };
        // The value is checked in its turn, when the map is read.
        let mark = self.de.mark();
        self.de.cursor.pos = value;
        let shown = self.de.item_then(seed, Some);
        self.de.go_back(mark);
        shown
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.index)
    }
}
