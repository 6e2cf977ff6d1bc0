//! The elements of an array.

use core::marker::PhantomData;

use serde::de::value::U8Deserializer;
use serde::de::{Deserialize, DeserializeSeed, SeqAccess, Visitor};

use super::{Countdown, Deserializer};
use crate::bridge::foreign;
use crate::error::{Error, Result};

impl<'de> Deserializer<'de> {
    /// Shows the next `len` items to `visitor`, which must read them all.
    #[inline]
    pub(super) fn elements<V: Visitor<'de>>(&mut self, len: usize, visitor: V) -> Result<V::Value> {
        let mut countdown = Countdown::new(len);
        let value = visitor.visit_seq(Elements { de: self, countdown: &mut countdown })?;
        countdown.expect_done(len, "elements")?;
        Ok(value)
    }
}

struct Elements<'a, 'de> {
    de: &'a mut Deserializer<'de>,
    countdown: &'a mut Countdown,
}

impl<'de> SeqAccess<'de> for Elements<'_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.countdown.begin() {
            return Ok(None);
        }
        self.de.item_then(seed, |value| {
            self.countdown.finish();
            Some(value)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        if foreign::is::<T, u8>() && self.countdown.has_next() {
            if let Some(byte) = self.de.cursor.plain_byte() {
                self.countdown.left -= 1;
                return T::deserialize(U8Deserializer::new(byte)).map(Some);
            }
        }
        self.next_element_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.countdown.left.min(self.de.cursor.input.len() - self.de.cursor.pos))
    }
}
