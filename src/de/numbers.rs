//! Numbers, which a type takes only if it holds them exactly.

use serde::de::{Expected, Visitor};

use super::{Deserializer, Mode};
use crate::bridge::foreign;
use crate::bridge::signal::Signal;
use crate::error::{Error, Mismatch, Result};
use crate::wire::head::SIMPLE;
use crate::wire::integer::Integer;
use crate::wire::preview::Preview;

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
    fn other_integer<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, M::Error> {
        let start = self.cursor.pos;
        let Integer { negative, argument } = M::integer(self, &visitor)?;
        match (negative, u64::try_from(argument), i64::try_from(argument)) {
            (false, Ok(value), _) => visitor.visit_u64(value),
            (true, _, Ok(argument)) => visitor.visit_i64(!argument),
            _ => Err(self.inexact(start, &visitor).into()),
        }
    }

    /// Reads an integer or a bignum, and converts it to a type of 128 bits.
    pub(super) fn wide_integer<T>(
        &mut self,
        convert: fn(Integer) -> Option<T>,
        expected: &dyn Expected,
    ) -> Result<T> {
        let start = self.cursor.pos;
        let value = match M::bignum(self)? {
            Some((tag, digits)) => Integer::of_bignum(tag, &digits),
            None => Some(M::integer(self, expected)?),
        };
        value.and_then(convert).ok_or_else(|| self.inexact(start, expected))
    }

    /// Reads a number that is not a plain double for an `f64`.
    #[inline(never)]
    pub(super) fn double(&mut self, expected: &dyn Expected) -> Result<f64> {
        if self.cursor.input.get(self.cursor.pos).is_some_and(|&initial| initial < SIMPLE) {
            self.reduced_at = Some(self.cursor.pos);
        }
        self.cursor.plain_round_number().map_or_else(|| M::double(self, expected), Ok)
    }

    /// Reads a number that is not a plain single for an `f32`.
    pub(super) fn single(&mut self, expected: &dyn Expected) -> Result<f32> {
        let start = self.cursor.pos;
        let value = self.double(expected)?;
        M::single(self, start, value).ok_or_else(|| self.inexact(start, expected))
    }

    /// The error for a number at `start` that the type would have to round or wrap.
    #[cold]
    pub(super) fn inexact(&self, start: usize, expected: &dyn Expected) -> Error {
        let number = Preview(&self.cursor.input[start..]);
        let cause = "which the type cannot hold exactly";
        Error::mismatched(Mismatch::Value)
            .saying(format_args!("invalid value: number {number}, {cause}, expected {expected}"))
            .or_at(start)
    }
}

/// Serde's buffer would take an unsigned key for the index of a field, so it gets a signed one.
#[inline]
pub(super) fn show_unsigned<'de, V: Visitor<'de>, E: serde::de::Error>(
    value: u64,
    is_buffered_key: bool,
    visitor: V,
) -> Result<V::Value, E> {
    match i64::try_from(value) {
        Ok(value) if is_buffered_key => visitor.visit_i64(value),
        _ => visitor.visit_u64(value),
    }
}

#[inline]
pub(super) fn show_negative<'de, V: Visitor<'de>, E: serde::de::Error + From<Error>>(
    argument: u64,
    for_buffer: bool,
    visitor: V,
) -> Result<V::Value, E> {
    match i64::try_from(argument) {
        Ok(argument) => visitor.visit_i64(!argument),
        Err(_) if for_buffer && !foreign::is_erased::<V::Value>() => {
            Ok(Signal::Negative(argument as i64).visit(visitor)?)
        }
        Err(_) => visitor.visit_i128(!i128::from(argument)),
    }
}
