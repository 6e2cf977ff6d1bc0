//! The strict form of each step of [`Mode`]. It checks every rule of the profile as it reads.

#![allow(private_interfaces, reason = "`Mode` has no public name")]

use core::marker::PhantomData;
use core::ops::Range;

use serde::de::{Deserialize, DeserializeSeed, Expected, Visitor};

use super::mismatch::Wanted;
use super::mode::{Content, Indefinite, Mode};
use super::{Deserializer, any};
use crate::bridge::foreign;
use crate::bridge::marker::Embedding;
use crate::bridge::signal::Signal;
use crate::error::{Error, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, DOUBLE, HALF, Head, NEGATIVE, NULL, TAG, TEXT, UNSIGNED};
use crate::wire::integer::Integer;
use crate::wire::order::{self, KeyOrder, ZeroKeys};
use crate::wire::profile::Profile;
use crate::wire::{float, walk};

/// Checks every rule of the profile as it reads.
#[derive(Debug, Default)]
pub struct Strict;

#[derive(Clone, Copy, Debug, Default)]
pub struct Order {
    keys: KeyOrder,
    zeros: ZeroKeys,
}

impl<'de, T: ?Sized> Content<'de, T> for &'de T {
    #[inline]
    fn borrowed(&self) -> Option<&'de T> {
        Some(self)
    }
}

impl Mode for Strict {
    type Error = Error;
    type Text<'de> = &'de str;
    type Bytes<'de> = &'de [u8];
    type Order = Order;

    const ALLOWS_INDEFINITE: bool = false;

    #[inline]
    fn root<'de, T: Deserialize<'de>>(de: &mut Deserializer<'de>) -> Result<T> {
        let root = de.cursor.clone();
        de.item(PhantomData).map_err(|error| {
            let error = Self::explain(root, error);
            if foreign::takes_signals::<T>() { error } else { error.without_opaque_bignums() }
        })
    }

    /// A broken rule anywhere in the item goes before all else, so that every entry point gives the same
    /// error for the same bytes.
    #[cold]
    fn explain(mut root: Cursor<'_>, error: Error) -> Error {
        let start = root.pos;
        let error = root.skip().err().unwrap_or(error).with_path_in(root.input, start);
        if start == 0 && !root.at_end() { error.or_json(root.input) } else { error }
    }

    #[inline]
    fn skip(de: &mut Deserializer<'_>) -> Result<()> {
        de.cursor.skip()
    }

    fn raw<'de, V: Visitor<'de>>(de: &mut Deserializer<'de>, visitor: V) -> Result<V::Value> {
        let start = de.cursor.pos;
        de.cursor.skip()?;
        visitor.visit_borrowed_bytes(&de.cursor.input[start..de.cursor.pos])
    }

    #[inline]
    fn before_copy(_: &mut Deserializer<'_>, _: bool) -> Result<()> {
        Ok(())
    }

    fn signal(_: &Deserializer<'_>, number: u64) -> Signal {
        Signal::Tag(number)
    }

    #[inline]
    fn open(de: &mut Deserializer<'_>, initial: u8) -> Result<u64> {
        de.cursor.open(initial)
    }

    #[inline]
    fn close(_: &mut Deserializer<'_>, _: u8, _: usize) -> Result<()> {
        Ok(())
    }

    fn set<'de, T>(
        de: &mut Deserializer<'de>,
        read: impl FnOnce(&mut Deserializer<'de>) -> Result<T>,
    ) -> Result<T> {
        check_ascending(de.cursor.clone())?;
        read(de)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn plain_key(order: &mut Order, input: &[u8], key: Range<usize>, prefix: u64) -> Result<()> {
        order.keys.check_prefixed(input, key, prefix)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn other_key<'de, S: DeserializeSeed<'de>>(
        de: &mut Deserializer<'de>,
        order: &mut Order,
        seed: S,
    ) -> Result<S::Value> {
        let (input, start) = (de.cursor.input, de.cursor.pos);
        let key = de.item(seed)?;
        order.keys.check(input, start..de.cursor.pos)?;
        order.zeros.check(&input[start..de.cursor.pos])?;
        Ok(key)
    }

    fn other_field<'de>(
        de: &mut Deserializer<'de>,
        mut order: Order,
    ) -> Result<(Option<&'de str>, Order)> {
        let start = de.cursor.pos;
        let name = de.other_text(Wanted::FieldName, &"a field name")?;
        order.keys.check(de.cursor.input, start..de.cursor.pos)?;
        Ok((Some(name), order))
    }

    fn flattened_key<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de>,
        visitor: V,
    ) -> Result<V::Value> {
        Err(de.mismatch(&visitor))
    }

    #[inline]
    fn is_name(key: &Cursor<'_>, end: usize, name: &str) -> bool {
        let initial = key.input[key.pos];
        let content = &key.input[key.pos + Head { initial, argument: 0 }.size()..end];
        // Names are short, and `==` would be a call.
        head::major(initial) == TEXT && content.iter().eq(name.as_bytes())
    }

    #[inline]
    fn label(cursor: &Cursor<'_>) -> Option<i64> {
        let (head, _) = walk::head(cursor.input, cursor.pos).ok()?;
        (head.major() <= NEGATIVE).then(|| Integer::of_head(head).to_i64())?
    }

    #[inline]
    fn indefinite(&self, _: &[u8], _: usize) -> Option<Indefinite> {
        None
    }

    #[inline]
    fn text<'de>(de: &mut Deserializer<'de>, initial: u8) -> Result<&'de str> {
        de.cursor.text(initial)
    }

    #[inline]
    fn bytes<'de>(de: &mut Deserializer<'de>, initial: u8) -> Result<&'de [u8]> {
        de.cursor.bytes(initial)
    }

    fn embedded<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de>,
        initial: u8,
        form: Embedding,
        visitor: V,
    ) -> Result<V::Value> {
        let start = de.cursor.pos;
        let len = de.cursor.bytes(initial)?.len();
        de.embedded_in_place(start, len, form, visitor)
    }

    #[inline]
    fn is_none(de: &Deserializer<'_>) -> bool {
        de.cursor.input.get(de.cursor.pos) == Some(&NULL)
    }

    #[inline]
    fn take_none(de: &mut Deserializer<'_>) -> bool {
        let is_null = Self::is_none(de);
        if is_null {
            de.cursor.pos += 1;
        }
        is_null
    }

    #[inline]
    fn take_unit(de: &mut Deserializer<'_>) -> bool {
        Self::take_none(de)
    }

    #[inline]
    fn integer(de: &mut Deserializer<'_>, expected: &dyn Expected) -> Result<Integer> {
        let initial = de.cursor.peek()?;
        let (negative, argument) = match head::major(initial) {
            UNSIGNED => (false, de.cursor.unsigned(initial)?),
            NEGATIVE => (true, de.cursor.negative(initial)?),
            _ => return Err(de.mismatch(expected)),
        };
        Ok(Integer { negative, argument: argument.into() })
    }

    fn bignum<'de>(de: &mut Deserializer<'de>, initial: u8) -> Result<Option<(u64, &'de [u8])>> {
        let bignum =
            if head::major(initial) == TAG { de.cursor.peek_bignum(initial)? } else { None };
        Ok(bignum.map(|(tag, digits, after)| {
            de.cursor = after;
            (tag, digits)
        }))
    }

    /// Under dCBOR, a float may have been reduced to an integer. A bignum is never a float, because it would
    /// be a second encoding of a large one.
    #[inline(never)]
    fn double(de: &mut Deserializer<'_>, expected: &dyn Expected) -> Result<f64> {
        let start = de.cursor.pos;
        if let HALF..=DOUBLE = de.cursor.peek()? {
            return de.cursor.float();
        }
        if de.cursor.profile == Profile::Cde {
            return Err(de.mismatch(expected));
        }
        float::of_integer(Self::integer(de, expected)?).ok_or_else(|| de.inexact(start, expected))
    }

    #[inline]
    fn single(_: &mut Deserializer<'_>, _: usize, value: f64) -> Option<f32> {
        float::narrow(value)
    }

    #[inline]
    fn scalar<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de>,
        initial: u8,
        for_buffer: bool,
        visitor: V,
    ) -> Result<V::Value> {
        match (head::major(initial), initial) {
            (UNSIGNED, _) => {
                let is_buffered_key = for_buffer && de.is_at_key();
                any::show_unsigned(de.cursor.unsigned(initial)?, is_buffered_key, visitor)
            }
            (NEGATIVE, _) => any::show_negative(de.cursor.negative(initial)?, for_buffer, visitor),
            (_, HALF..=DOUBLE) => visitor.visit_f64(de.cursor.float()?),
            _ if for_buffer || foreign::takes_signals::<V::Value>() => {
                Signal::Simple(de.cursor.simple()?).visit(visitor)
            }
            // Another crate's visitor would unwrap the signal, and take the number for an integer.
            _ => Err(de.mismatch(&visitor)),
        }
    }
}

/// Requires the elements of the array at the cursor to be strictly ascending.
fn check_ascending(mut cursor: Cursor<'_>) -> Result<()> {
    let mut latest: &[u8] = &[];
    for _ in 0..cursor.open(cursor.peek()?)? {
        let start = cursor.pos;
        cursor.skip()?;
        let element = &cursor.input[start..cursor.pos];
        order::check_element(element, latest).map_err(|error| error.or_at(start))?;
        latest = element;
    }
    Ok(())
}
