//! Showing an item, and then the bytes that it was read from.

use serde::de::value::{BoolDeserializer, BytesDeserializer};
use serde::de::{DeserializeSeed, SeqAccess, Visitor};

use super::{Deserializer, Mode};
use crate::error::Result;
use crate::wire::cursor::Cursor;

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Answers `Marker::Original`.
    pub(super) fn item_and_bytes<V: Visitor<'de>>(
        &mut self,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        self.wrapped(|de| visitor.visit_seq(ItemAndBytes { start: de.cursor.pos, de, shown: 0 }))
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
