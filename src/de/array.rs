//! The elements of an array.

use core::marker::PhantomData;

use serde::de::value::U8Deserializer;
use serde::de::{Deserialize, DeserializeSeed, SeqAccess, Visitor};

use super::{Countdown, Deserializer, Mode};
use crate::bridge::hints;
use crate::error::Result;
use crate::wire::head;

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Shows the next `len` items to `visitor`, which must read them all.
    #[inline]
    pub(super) fn elements<V: Visitor<'de>>(
        &mut self,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let mut countdown = Countdown::new(len);
        let value = if hints::visits_bytes::<V>() {
            let rest = self.cursor.rest();
            visitor.visit_seq(Bytes { de: self, countdown: &mut countdown, rest, left: len })?
        } else {
            visitor.visit_seq(Elements { de: self, countdown: &mut countdown })?
        };
        countdown.expect_done(len, "elements")?;
        Ok(value)
    }

    /// Reads the item with which `rest` begins, which is no `u8` in its shortest form.
    #[cold]
    fn other_byte(&mut self, rest: &[u8]) -> Result<(u8, &'de [u8]), M::Error> {
        self.cursor.move_to(rest);
        Ok((self.item(PhantomData::<u8>)?, self.cursor.rest()))
    }
}

struct Elements<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    countdown: &'a mut Countdown,
}

impl<'de, M: Mode> SeqAccess<'de> for Elements<'_, 'de, M> {
    type Error = M::Error;

    #[cfg_attr(for_speed, inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        if !self.countdown.begin() {
            return Ok(None);
        }
        self.de.item_then(seed, |value| {
            self.countdown.finish();
            Some(value)
        })
    }

    #[cfg_attr(for_speed, inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, M::Error> {
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.countdown.left.min(self.de.cursor.rest().len()))
    }
}

/// A fast path for `Elements`, for a visitor that takes nothing but `u8`.
///
/// For all the compiler knows, each byte that the visitor stores could change the deserializer. So this keeps its place
/// in registers, and writes it back when it is dropped. Any item that is not a plain byte goes the general way. The
/// test `a_list_of_bytes_is_read_as_any_other_list` compares the two, errors included.
struct Bytes<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    countdown: &'a mut Countdown,
    rest: &'de [u8],
    left: usize,
}

impl<M: Mode> Drop for Bytes<'_, '_, M> {
    #[cfg_attr(for_speed, inline(always))]
    fn drop(&mut self) {
        self.de.cursor.move_to(self.rest);
        self.countdown.left = self.left;
    }
}

impl<'de, M: Mode> SeqAccess<'de> for Bytes<'_, 'de, M> {
    type Error = M::Error;

    #[cfg_attr(for_speed, inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        if self.left == 0 {
            return Ok(None);
        }
        let (byte, rest) = match head::split_byte(self.rest) {
            Some(next) => next,
            None => self.de.other_byte(self.rest)?,
        };
        (self.rest, self.left) = (rest, self.left - 1);
        seed.deserialize(U8Deserializer::new(byte)).map(Some)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, M::Error> {
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.left.min(self.rest.len()))
    }
}
