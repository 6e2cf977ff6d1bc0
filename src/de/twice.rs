//! Showing an item twice: as the key that decides how it is read and then as itself, or as itself and then as
//! its bytes.
//!
//! Derived types choose a field or a variant in this way, with no buffer. The first look leaves the position
//! where it was, so the item is still checked as a whole, by its type or else by the checker.

use serde::de::value::{BoolDeserializer, BytesDeserializer, I64Deserializer, UnitDeserializer};
use serde::de::{DeserializeSeed, Error as _, SeqAccess, Visitor};

use super::mismatch::Wanted;
use super::{Deserializer, Mode};
use crate::bridge::key::Key;
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, TEXT};

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Shows the value that the next item, a map, has under `label`, and then the map.
    pub(super) fn variant_and_map<V: Visitor<'de>>(
        &mut self,
        label: i64,
        digits: &'static str,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        self.expect(Wanted::Map, &visitor)?;
        let (start, entries) = (self.cursor.pos, self.entries_ahead());
        match entries.and_then(|(first, len)| self.find_key(Key::Label(label), first, len)) {
            Some(key) => self
                .twice(key.end, visitor)
                .map_err(|error| self.rewind(start, error.into()).into()),
            None => {
                // A fault in the map may have hidden the key.
                M::skip(self)?;
                self.cursor.pos = start;
                Err(M::Error::missing_field(digits))
            }
        }
    }

    /// Answers `Marker::Original`.
    pub(super) fn item_and_bytes<V: Visitor<'de>>(
        &mut self,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        self.wrapped(|de| visitor.visit_seq(ItemAndBytes { start: de.cursor.pos, de, shown: 0 }))
    }

    /// Shows the key at `key`, and then the next item.
    #[inline]
    pub(super) fn twice<V: Visitor<'de>>(
        &mut self,
        key: usize,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        self.wrapped(|de| visitor.visit_seq(Twice { de, key: Some(key), is_item_due: true }))
    }
}

struct Twice<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    /// Where the key is, until it has been shown.
    key: Option<usize>,
    is_item_due: bool,
}

impl<'de, M: Mode> SeqAccess<'de> for Twice<'_, 'de, M> {
    type Error = M::Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        let Some(key) = self.key.take() else {
            return core::mem::take(&mut self.is_item_due).then(|| self.de.item(seed)).transpose();
        };
        let turn = core::mem::replace(&mut self.de.cursor.pos, key);
        let shown = match M::label(&self.de.cursor) {
            Some(label) => seed.deserialize(I64Deserializer::new(label)),
            None if self.de.cursor.peek().is_ok_and(|it| head::major(it) == TEXT) => {
                self.de.item(seed)
            }
            None => seed.deserialize(UnitDeserializer::new()),
        };
        self.de.cursor.pos = turn;
        shown.map(Some).map_err(|error: M::Error| error.into().or_at(key).into())
    }
}

struct ItemAndBytes<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    start: usize,
    shown: u8,
}

impl<'de, M: Mode> SeqAccess<'de> for ItemAndBytes<'_, 'de, M> {
    type Error = M::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        let Cursor { input, pos, .. } = self.de.cursor;
        self.shown = self.shown.saturating_add(1);
        match self.shown {
            1 => self.de.item(seed).map(Some),
            2 => seed.deserialize(BytesDeserializer::new(&input[self.start..pos])).map(Some),
            3 => seed
                .deserialize(BoolDeserializer::new(self.de.reduced_at >= Some(self.start)))
                .map(Some),
            _ => Ok(None),
        }
    }
}
