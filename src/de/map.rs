//! The entries of a map or struct, whose keys must ascend.

use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, MapAccess, Visitor};

use super::variant::Name;
use super::{Countdown, Deserializer};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::order::{KeyOrder, ZeroKeys};

impl<'de> Deserializer<'de> {
    /// Shows the next `len` entries to `visitor`, which must read them all. The keys of a struct
    /// are text and nothing else.
    #[inline]
    pub(super) fn entries<const IS_STRUCT: bool, V: Visitor<'de>>(
        &mut self,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        let mut countdown = Countdown::new(len);
        let value = visitor.visit_map(Entries::<IS_STRUCT> {
            de: self,
            countdown: &mut countdown,
            has_key: false,
            order: KeyOrder::default(),
            zeros: ZeroKeys::default(),
        })?;
        countdown.expect_done(len, "entries")?;
        Ok(value)
    }

    /// Reads the name of a field that is not plain text.
    fn other_name(&mut self, mut order: KeyOrder) -> Result<(&'de str, KeyOrder)> {
        let start = self.cursor.pos;
        let name = self.other_text(&"a field name")?;
        order.check(self.cursor.input, start..self.cursor.pos)?;
        Ok((name, order))
    }
}

/// The visitor gets this by value and all its methods are inlined, so it can live in registers.
struct Entries<'a, 'de, const IS_STRUCT: bool> {
    de: &'a mut Deserializer<'de>,
    countdown: &'a mut Countdown,
    /// Whether a key has been read and its value is due.
    has_key: bool,
    order: KeyOrder,
    zeros: ZeroKeys,
}

impl<'de, const IS_STRUCT: bool> MapAccess<'de> for Entries<'_, 'de, IS_STRUCT> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.has_key {
            return Err(out_of_turn());
        }
        if !self.countdown.begin() {
            return Ok(None);
        }
        let de = &mut *self.de;
        let (input, start) = (de.cursor.input, de.cursor.pos);
        let key = if IS_STRUCT {
            let name;
            (name, self.order) = match de.cursor.plain_text() {
                Some((name, prefix)) => {
                    self.order.check_prefixed(input, start..de.cursor.pos, prefix)?;
                    (name, self.order)
                }
                None => de.other_name(self.order)?,
            };
            seed.deserialize(Name(name)).map_err(|error| error.or_at(start))?
        } else {
            de.key_at = Some(start);
            let key = de.item(seed)?;
            self.order.check(input, start..de.cursor.pos)?;
            self.zeros.check(&input[start..de.cursor.pos])?;
            key
        };
        self.has_key = true;
        Ok(Some(key))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        if !core::mem::take(&mut self.has_key) {
            return Err(out_of_turn());
        }
        let value = self.de.item(seed)?;
        self.countdown.finish();
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key<K: Deserialize<'de>>(&mut self) -> Result<Option<K>> {
        self.next_key_seed(PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value<V: Deserialize<'de>>(&mut self) -> Result<V> {
        self.next_value_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.countdown.left.min((self.de.cursor.input.len() - self.de.cursor.pos) / 2))
    }
}

#[cold]
fn out_of_turn() -> Error {
    Error::new(ErrorKind::Custom, "a visitor did not ask for map keys and values in turn")
}
