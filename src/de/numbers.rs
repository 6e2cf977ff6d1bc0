//! Numbers, which a type takes only if it holds them exactly.

use serde::de::{Error as _, Expected, Unexpected, Visitor};

use super::{Deserializer, Mode};
use crate::error::{Error, Result};
use crate::wire::float;
use crate::wire::head::{self, DOUBLE, HALF, NEGATIVE, TAG, UNSIGNED};
use crate::wire::integer::Integer;
use crate::wire::notation::preview;
use crate::wire::profile::Profile;

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Reads an integer for a type of up to 64 bits.
    #[inline]
    pub(super) fn integer<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, M::Error> {
        match self.cursor.plain_unsigned() {
            Some(value) => visitor.visit_u64(value),
            None => self.other_integer(visitor),
        }
    }

    #[inline(never)]
    pub(super) fn other_integer<V: Visitor<'de>>(
        &mut self,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        match self.cursor.input.get(self.cursor.pos) {
            _ if M::IS_LENIENT => {
                let start = self.cursor.pos;
                let value = self.checked_integer(&visitor)?.to_i128().unwrap_or(i128::MAX);
                match (u64::try_from(value), i64::try_from(value)) {
                    (Ok(value), _) => visitor.visit_u64(value),
                    (_, Ok(value)) => visitor.visit_i64(value),
                    _ => Err(self.inexact(start, &visitor).into()),
                }
            }
            Some(&initial) if head::major(initial) == UNSIGNED => {
                visitor.visit_u64(self.cursor.unsigned(initial)?)
            }
            _ => {
                let value = self.negative(&visitor)?;
                visitor.visit_i64(value)
            }
        }
    }

    fn negative(&mut self, expected: &dyn Expected) -> Result<i64> {
        let start = self.cursor.pos;
        let value = self.plain_integer(expected)?.to_i128().and_then(|it| it.try_into().ok());
        value.ok_or_else(|| self.inexact(start, expected))
    }

    /// Reads an integer or a bignum, and converts it to a type of 128 bits.
    pub(super) fn wide_integer<T>(
        &mut self,
        convert: fn(Integer) -> Option<T>,
        expected: &dyn Expected,
    ) -> Result<T> {
        let start = self.cursor.pos;
        if M::IS_LENIENT {
            return convert(self.checked_integer(expected)?)
                .ok_or_else(|| self.inexact(start, expected));
        }
        let initial = self.cursor.peek()?;
        let is_tag = head::major(initial) == TAG;
        let bignum = if is_tag { self.cursor.peek_bignum(initial)? } else { None };
        let value = if let Some((tag, digits, after)) = bignum {
            self.cursor = after;
            Integer::of_bignum(tag, digits)
        } else {
            Some(self.plain_integer(expected)?)
        };
        value.and_then(convert).ok_or_else(|| self.inexact(start, expected))
    }

    fn plain_integer(&mut self, expected: &dyn Expected) -> Result<Integer> {
        let initial = self.cursor.peek()?;
        let (negative, argument) = match head::major(initial) {
            UNSIGNED => (false, self.cursor.unsigned(initial)?),
            NEGATIVE => (true, self.cursor.negative(initial)?),
            _ => return Err(self.mismatch(expected)),
        };
        Ok(Integer { negative, argument: argument.into() })
    }

    /// Reads a float, or under dCBOR an integer that a float was reduced to. A bignum is never
    /// one: it would be a second encoding of a large float.
    #[inline(never)]
    pub(super) fn double(&mut self, expected: &dyn Expected) -> Result<f64> {
        match self.cursor.round_number() {
            Some(value) => Ok(value),
            None if M::IS_LENIENT => self.checked_double(expected),
            None => self.other_double(expected),
        }
    }

    #[inline(never)]
    fn other_double(&mut self, expected: &dyn Expected) -> Result<f64> {
        let start = self.cursor.pos;
        if let HALF..=DOUBLE = self.cursor.peek()? {
            return self.cursor.float();
        }
        if self.cursor.profile == Profile::Cde {
            return Err(self.mismatch(expected));
        }
        float::of_integer(self.plain_integer(expected)?)
            .ok_or_else(|| self.inexact(start, expected))
    }

    pub(super) fn single(&mut self, expected: &dyn Expected) -> Result<f32> {
        let start = self.cursor.pos;
        let value = self.double(expected)?;
        let nan = (M::IS_LENIENT && value.is_nan()).then_some(f32::NAN);
        float::narrow(value).or(nan).ok_or_else(|| self.inexact(start, expected))
    }

    /// The error for a number at `start` that the type would have to round or wrap.
    #[cold]
    pub(super) fn inexact(&self, start: usize, expected: &dyn Expected) -> Error {
        let number = preview(&self.cursor.input[start..]);
        let found = alloc::format!("number {number}, which the type cannot hold exactly");
        Error::invalid_value(Unexpected::Other(&found), expected).or_at(start)
    }
}
