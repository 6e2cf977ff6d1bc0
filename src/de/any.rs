//! `deserialize_any`: showing a visitor whatever comes next.

use serde::de::value::U64Deserializer;
use serde::de::{DeserializeSeed, Deserializer as _, SeqAccess, Visitor};

use super::mismatch::{self, Wanted};
use super::{Countdown, Deserializer};
use crate::bridge::signal::Signal;
use crate::bridge::{derived, foreign, object};
use crate::error::{Error, Result};
use crate::wire::head::{
    self, ARRAY, BYTES, DOUBLE, FALSE, HALF, MAP, NEGATIVE, NULL, TAG, TEXT, TRUE, UNSIGNED,
};
use crate::wire::integer::Integer;

impl<'de> Deserializer<'de> {
    #[inline]
    pub(super) fn any<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let initial = self.cursor.peek()?;
        // A visitor that is hidden may well fill a buffer.
        let for_buffer = foreign::is_buffer::<V::Value>() || foreign::is_erased::<V::Value>();
        if foreign::is_buffer::<V::Value>() || derived::is_tag_and_content::<V::Value>() {
            self.buffered_at = Some(self.cursor.pos);
        }
        match head::major(initial) {
            // Serde would take the elements for the tag and the fields.
            ARRAY | TAG if derived::is_tag_and_content::<V::Value>() => {
                Err(mismatch::error(&self.cursor, Some(Wanted::Struct), &visitor))
            }
            ARRAY => self.deserialize_seq(visitor),
            MAP => self.deserialize_map(visitor),
            TAG => self.any_tag(initial, visitor),
            _ => self.any_scalar(initial, for_buffer, visitor),
        }
    }

    /// Apart from `any`, so that its locals are not on the stack of a deep recursion.
    #[inline]
    pub(super) fn any_scalar<V: Visitor<'de>>(
        &mut self,
        initial: u8,
        for_buffer: bool,
        visitor: V,
    ) -> Result<V::Value> {
        match (head::major(initial), initial) {
            (TEXT, _) if for_buffer => self.buffered_text(visitor),
            (TEXT, _) => self.deserialize_str(visitor),
            // Serde would take the bytes for a name.
            (BYTES, _) if derived::is_tag_or_field::<V::Value>() => {
                Err(self.mismatch(&"a field name"))
            }
            (BYTES, _) => visitor.visit_borrowed_bytes(self.cursor.bytes(initial)?),
            (UNSIGNED, _) => {
                // The buffer would take an unsigned key for the index of a field.
                let is_buffered_key = for_buffer && self.is_at_key();
                let value = self.cursor.unsigned(initial)?;
                match i64::try_from(value) {
                    Ok(value) if is_buffered_key => visitor.visit_i64(value),
                    _ => visitor.visit_u64(value),
                }
            }
            (NEGATIVE, _) => {
                let argument = self.cursor.negative(initial)?;
                match i64::try_from(argument) {
                    Ok(argument) => visitor.visit_i64(!argument),
                    Err(_) if for_buffer && !foreign::is_erased::<V::Value>() => {
                        Signal::Negative(argument as i64).visit(visitor)
                    }
                    Err(_) => visitor.visit_i128(!i128::from(argument)),
                }
            }
            (_, FALSE | TRUE) => self.deserialize_bool(visitor),
            (_, NULL) => self.deserialize_unit(visitor),
            (_, HALF..=DOUBLE) => visitor.visit_f64(self.cursor.float()?),
            _ if for_buffer || foreign::takes_signals::<V::Value>() => {
                Signal::Simple(self.cursor.simple()?).visit(visitor)
            }
            // Another crate's visitor would unwrap the signal, and take the number for an integer.
            _ => Err(self.mismatch(&visitor)),
        }
    }

    #[inline]
    pub(super) fn buffered_text<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        let text = self.text(Wanted::Text, &visitor)?;
        visitor.visit_borrowed_str(object::brand(text))
    }

    /// A bignum is shown as a number if serde has a type for it, which its buffer has not.
    fn any_tag<V: Visitor<'de>>(&mut self, initial: u8, visitor: V) -> Result<V::Value> {
        let bignum =
            self.cursor.peek_bignum(initial)?.filter(|_| !foreign::is_buffer::<V::Value>());
        if let Some((tag, digits, after)) = bignum {
            let value = Integer::of_bignum(tag, digits);
            if let Some(value) = value.and_then(Integer::to_u128) {
                self.cursor = after;
                return visitor.visit_u128(value);
            }
            if let Some(value) = value.and_then(Integer::to_i128) {
                self.cursor = after;
                return visitor.visit_i128(value);
            }
        }
        if foreign::takes_tag_enum::<V::Value>() {
            self.tag_enum(visitor)
        } else if foreign::loses_tags::<V::Value>() {
            Err(self.mismatch(&"no tag, as serde_cbor's types would lose it: use `dcbor::Value`"))
        } else {
            self.tag::<true, V>(initial, visitor)
        }
    }

    /// Shows a tag as the sequence `[signal, content]`, which survives serde's buffer, or else with
    /// a plain number.
    pub(super) fn tag<const IS_SIGNAL: bool, V: Visitor<'de>>(
        &mut self,
        initial: u8,
        visitor: V,
    ) -> Result<V::Value> {
        self.cursor.peek_bignum(initial)?;
        let (start, outer) = (self.cursor.pos, self.cursor.profile);
        let number = self.cursor.open(initial)?;
        self.cursor.profile = outer.inside_tag(number);
        let mut parts =
            TagParts { de: self, number, is_signal: IS_SIGNAL, countdown: Countdown::new(2) };
        let mut result = visitor.visit_seq(&mut parts);
        if parts.countdown.left == 2 {
            result = result.map_err(|error| mismatch::of_tag(error, number));
        }
        let done = parts.countdown.expect_done(2, "parts of a tag");
        self.cursor.profile = outer;
        self.leave(start, result.and_then(|value| done.map(|()| value)))
    }
}

struct TagParts<'a, 'de> {
    de: &'a mut Deserializer<'de>,
    number: u64,
    is_signal: bool,
    countdown: Countdown,
}

impl<'de> SeqAccess<'de> for TagParts<'_, 'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.countdown.begin() {
            return Ok(None);
        }
        let value = match self.countdown.left {
            2 if self.is_signal => seed.deserialize(Signal::Tag(self.number)),
            2 => seed.deserialize(U64Deserializer::new(self.number)),
            _ => self.de.item(seed),
        }?;
        self.countdown.finish();
        Ok(Some(value))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.countdown.left)
    }
}
