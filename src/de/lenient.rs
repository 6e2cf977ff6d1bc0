//! The steps in which the lenient mode differs. `wire::loose` has checked the whole item before them.

use alloc::borrow::Cow;
use alloc::string::String;
use core::marker::PhantomData;

use serde::de::value::StringDeserializer;
use serde::de::{Deserialize, DeserializeSeed, Expected, Visitor};

use super::mismatch::Wanted;
use super::variant::Name;
use super::{Deserializer, Mode};
use crate::bridge::object;
use crate::error::{Error, Result};
use crate::wire::head::{self, BYTES, NEGATIVE, TAG, UNSIGNED};
use crate::wire::integer::{self, Integer};
use crate::wire::{float, loose, text, unchecked};

/// A text string, which can be borrowed unless it came in chunks.
pub(super) enum Text<'de> {
    Whole(&'de str),
    Joined(String),
}

impl<'de> Text<'de> {
    #[inline(always)]
    pub(super) fn visit<V: Visitor<'de>, E: serde::de::Error>(
        self,
        visitor: V,
    ) -> Result<V::Value, E> {
        match self {
            Self::Whole(text) => visitor.visit_borrowed_str(text),
            Self::Joined(text) => visitor.visit_string(text),
        }
    }

    /// Gives the text to `seed` as the name of a field or variant.
    #[inline(always)]
    pub(super) fn name<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        match self {
            Self::Whole(name) => seed.deserialize(Name(name)),
            Self::Joined(name) => seed.deserialize(StringDeserializer::new(name)),
        }
    }
}

/// A bignum without leading zeros.
pub(super) struct Bignum<'de> {
    pub(super) tag: u64,
    pub(super) digits: Cow<'de, [u8]>,
}

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Checks and reads the item with which the input begins.
    pub(super) fn lenient_root<T: Deserialize<'de>>(&mut self) -> Result<T> {
        let input = self.cursor.input;
        let start = loose::root(input)?;
        self.cursor.pos = start;
        self.mode = M::with_lengths(loose::check(&self.cursor)?.0);
        let mut read = |start: usize| {
            (self.cursor.pos, self.parts_left, self.ends) = (start, input.len(), <_>::default());
            self.item(PhantomData).map_err(|error| error.into().with_path_in(input, start))
        };
        match read(start) {
            // The type may ask for the tag itself.
            Err(error) if start > 0 => read(0).map_err(|_| error),
            Err(error) => {
                Err(if self.end_of(0) < input.len() { error.or_json(input) } else { error })
            }
            value => value,
        }
    }

    fn end_of(&self, at: usize) -> usize {
        self.mode.lengths().end(self.cursor.input, at).unwrap_or(at)
    }

    pub(super) fn skip_checked(&mut self) -> Result<()> {
        self.cursor.pos = self.end_of(self.cursor.pos);
        Ok(())
    }

    #[inline]
    pub(super) fn open_checked(&mut self) -> Result<u64> {
        let (head, end) = loose::head(self.cursor.input, self.cursor.pos)?;
        let len = if head.is_indefinite() { self.indefinite_len()? } else { head.argument };
        self.cursor.descend()?;
        self.cursor.pos = end;
        Ok(len)
    }

    fn indefinite_len(&self) -> Result<u64> {
        let indefinite = self.mode.lengths().get(self.cursor.pos);
        indefinite.map(|it| it.len).ok_or_else(|| Error::ignored().or_at(self.cursor.pos))
    }

    /// Reads the next item, a byte string or a text string.
    #[inline]
    pub(super) fn checked_string(&mut self) -> Result<Cow<'de, [u8]>> {
        let content;
        (content, self.cursor.pos) = loose::string(self.cursor.input, self.cursor.pos)?;
        Ok(content)
    }

    pub(super) fn checked_text(
        &mut self,
        wanted: Wanted,
        expected: &dyn Expected,
    ) -> Result<Text<'de>> {
        self.expect(wanted, expected)?;
        let start = self.cursor.pos;
        Ok(match self.checked_string()? {
            Cow::Borrowed(text) => {
                Text::Whole(unchecked::ascii(text).map_or_else(|| text::utf8(text, start), Ok)?)
            }
            Cow::Owned(joined) => {
                let text = text::utf8(&joined, start)?;
                object::branded(text).map_or_else(|| Text::Joined(text.into()), Text::Whole)
            }
        })
    }

    /// Reads the next item if it is tag 2 or 3 around a byte string.
    pub(super) fn checked_bignum(&mut self) -> Result<Option<Bignum<'de>>> {
        let input = self.cursor.input;
        let (head, content) = loose::head(input, self.cursor.pos)?;
        if head.major() != TAG
            || !integer::is_bignum(head.argument)
            || input.get(content).is_none_or(|&initial| head::major(initial) != BYTES)
        {
            return Ok(None);
        }
        self.cursor.pos = content;
        let digits = match self.checked_string()? {
            Cow::Borrowed(digits) => integer::without_leading_zeros(digits).into(),
            Cow::Owned(digits) => integer::without_leading_zeros(&digits).to_vec().into(),
        };
        Ok(Some(Bignum { tag: head.argument, digits }))
    }

    /// Reads the next item, which must be a number with an integer value.
    pub(super) fn checked_integer(&mut self, expected: &dyn Expected) -> Result<Integer> {
        let start = self.cursor.pos;
        let (head, end) = loose::head(self.cursor.input, start)?;
        let value = match head.major() {
            UNSIGNED | NEGATIVE => Some(Integer::of_head(head)),
            // A key must not become equal to another one that the profile keeps apart from it.
            _ if head.is_float() => float::integer_value(float::decode(head)).filter(|_| {
                !self.is_at_key()
                    || !float::encode(float::decode(head), self.cursor.profile).is_float()
            }),
            _ => {
                let bignum = self.checked_bignum()?.ok_or_else(|| self.mismatch(expected))?;
                let value = Integer::of_bignum(bignum.tag, &bignum.digits);
                return value.ok_or_else(|| self.inexact(start, expected));
            }
        };
        self.cursor.pos = end;
        value.ok_or_else(|| self.inexact(start, expected))
    }

    /// Reads the next item, which must be a number that a double holds exactly.
    #[inline]
    pub(super) fn checked_double(&mut self, expected: &dyn Expected) -> Result<f64> {
        let start = self.cursor.pos;
        let (head, end) = loose::head(self.cursor.input, start)?;
        if head.is_float() {
            self.cursor.pos = end;
            return Ok(float::decode(head));
        }
        float::of_integer(self.checked_integer(expected)?)
            .ok_or_else(|| self.inexact(start, expected))
    }
}
