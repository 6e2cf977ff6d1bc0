//! Numbers in any spelling. A type takes each number that it holds exactly.

#![cfg_attr(
    not(feature = "alloc"),
    expect(clippy::needless_borrow, reason = "with `alloc`, digits may be owned")
)]

use serde::de::{Expected, Visitor};

use super::{Converted, Lenient, LenientDecoder};
use crate::bridge::foreign;
use crate::bridge::signal::Signal;
use crate::de::mode::Mode;
use crate::de::numbers::{show_negative, show_unsigned};
use crate::error::{LenientError, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, BYTES, NEGATIVE, TAG, UNSIGNED};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;
use crate::wire::walk::Joined;
use crate::wire::{float, walk};

/// Returns the tag, the digits as they were sent, and the end of the item at `at`, if it is a bignum.
pub(super) fn bignum_at(input: &[u8], at: usize) -> Option<(u64, Joined<'_, [u8]>, usize)> {
    let (tag, content) = walk::head(input, at).ok()?;
    if tag.major() != TAG
        || !integer::is_bignum(tag.argument)
        || head::major(*input.get(content)?) != BYTES
    {
        return None;
    }
    walk::string(input, content).ok().map(|(digits, end)| (tag.argument, digits, end))
}

pub(super) fn without_leading_zeros(digits: Joined<'_, [u8]>) -> Joined<'_, [u8]> {
    #[cfg(feature = "alloc")]
    return match digits {
        Joined::Borrowed(digits) => integer::without_leading_zeros(digits).into(),
        Joined::Owned(digits) => integer::without_leading_zeros(&digits).to_vec().into(),
    };
    #[cfg(not(feature = "alloc"))]
    integer::without_leading_zeros(digits)
}

/// Returns the label that the float or the bignum at the cursor is a spelling of.
pub(super) fn respelled_label(cursor: &Cursor<'_>) -> Option<i64> {
    let (head, _) = walk::head(cursor.input, cursor.pos).ok()?;
    if head.is_float() {
        let reduced = float::encode(float::decode(head), cursor.profile);
        return (!reduced.is_float()).then(|| Integer::of_head(reduced).to_i64())?;
    }
    let (tag, digits, _) =
        bignum_at(cursor.input, cursor.pos).filter(|_| !cursor.opaque_bignums)?;
    Integer::of_bignum(tag, integer::without_leading_zeros(&digits))?.to_i64()
}

impl<'de> LenientDecoder<'de> {
    /// Reads the next item if it is a bignum that stands for a number, and drops its leading zeros. With
    /// `opaque_bignums`, only the digits that the strict decoder accepts stand for a number.
    pub(super) fn take_bignum(&mut self) -> Option<(u64, Joined<'de, [u8]>)> {
        let Cursor { input, pos, profile, opaque_bignums, .. } = self.cursor;
        let (tag, digits, end) = bignum_at(input, pos)?;
        if opaque_bignums && !integer::is_preferred_bignum(tag, &digits, profile) {
            return None;
        }
        self.cursor.pos = end;
        Some((tag, without_leading_zeros(digits)))
    }

    /// Reads the next item, which must be a number with an integer value.
    pub(super) fn any_integer(&mut self, expected: &dyn Expected) -> Result<Integer> {
        let Cursor { input, pos: start, profile, .. } = self.cursor;
        let (value, end) = match walk::head(input, start)? {
            (head, end) if matches!(head.major(), UNSIGNED | NEGATIVE) => {
                self.cursor.pos = end;
                return Ok(Integer::of_head(head));
            }
            (head, end) if head.is_float() => {
                // A float that the profile keeps as a key of its own does not name an integer key.
                let value = float::decode(head);
                let is_own_key =
                    (self.is_at_key() || self.is_exact) && float::encode(value, profile).is_float();
                (float::integer_value(value).filter(|_| !is_own_key), end)
            }
            _ => {
                // An opaque bignum is not reduced to an integer, so reading it as one is a conversion.
                let is_opaque = self.is_exact && self.cursor.opaque_bignums;
                let bignum = bignum_at(input, start).filter(|_| !is_opaque);
                let (tag, digits, end) = bignum.ok_or_else(|| self.mismatch(expected))?;
                (Integer::of_bignum(tag, integer::without_leading_zeros(&digits)), end)
            }
        };
        let value = value.ok_or_else(|| self.inexact(start, expected))?;
        self.cursor.pos = end;
        self.mode.conversions.note(&self.cursor, start, Converted::Integer(value));
        Ok(value)
    }

    /// Reads the next item, which must be a number that a double holds exactly.
    #[inline]
    pub(super) fn any_double(&mut self, expected: &dyn Expected) -> Result<f64> {
        let start = self.cursor.pos;
        let (head, end) = walk::head(self.cursor.input, start)?;
        if head.is_float() {
            self.cursor.pos = end;
            return Ok(float::decode(head));
        }
        let integer = self.any_integer(expected)?;
        let is_reduced =
            self.cursor.profile == Profile::Dcbor && integer.plain(Profile::Dcbor).is_some();
        let value = float::of_integer(integer).filter(|_| is_reduced || !self.is_exact);
        let value = value.ok_or_else(|| self.inexact(start, expected))?;
        self.note_float(start, value);
        Ok(value)
    }

    /// Narrows `value`. A NaN whose payload does not fit becomes the usual NaN.
    pub(super) fn any_single(&mut self, start: usize, value: f64) -> Option<f32> {
        float::narrow(value).or_else(|| {
            value.is_nan().then(|| self.note_float(start, float::widen(f32::NAN)))?;
            Some(f32::NAN)
        })
    }

    fn note_float(&mut self, start: usize, value: f64) {
        self.mode.conversions.note(
            &self.cursor,
            start,
            Converted::Head(float::encode(value, self.cursor.profile)),
        );
    }

    /// Shows a number or a simple value as the strict mode shows its deterministic form.
    pub(super) fn show_scalar<V: Visitor<'de>>(
        &mut self,
        for_buffer: bool,
        visitor: V,
    ) -> Result<V::Value, LenientError> {
        let (is_key, profile) = (self.is_at_key(), self.cursor.profile);
        let takes_signals = foreign::takes_signals::<V::Value>();
        // Under CDE, a `Value` keeps `undefined`.
        if (profile == Profile::Dcbor || !takes_signals) && Lenient::take_none(self) {
            return visitor.visit_unit();
        }
        let (mut head, end) = walk::head(self.cursor.input, self.cursor.pos)?;
        if head.is_float() && foreign::is_reduced::<V::Value>() {
            head = float::encode(float::decode(head), Profile::Dcbor);
            self.mode.conversions.note(
                &Cursor { pos: end, ..self.cursor },
                self.cursor.pos,
                Converted::Head(head),
            );
        } else if head.is_float() {
            head = float::encode(float::decode(head), profile);
        } else if head.major() > NEGATIVE && !(for_buffer || takes_signals) {
            return Err(self.mismatch(&visitor).into());
        }
        self.cursor.pos = end;
        match head.major() {
            UNSIGNED => show_unsigned(head.argument, for_buffer && is_key, visitor),
            #[cfg(feature = "alloc")]
            NEGATIVE if !integer::allows_negative(head.argument, profile) => {
                let (tag, digits) = Integer::of_head(head).bignum();
                self.show_bignum(tag, digits.into(), false, visitor)
            }
            NEGATIVE => show_negative(head.argument, for_buffer, visitor),
            _ if head.is_float() => visitor.visit_f64(float::decode(head)),
            _ => Ok(Signal::Simple(head.argument as u8).visit(visitor)?),
        }
    }
}
