//! The steps in which strict and lenient reading differ, each in its strict form.
//!
//! All other files of the decoder are shared by both modes. [`Strict`] takes every step as it is written here, and
//! the folder `lenient` replaces them all. The mode is a type, so the strict decoder has no trace of the lenient one.

#![allow(private_interfaces, reason = "these traits are public only as bounds")]

use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::{Deref, Range};

use serde::de::{Deserialize, DeserializeSeed, Expected, Visitor};

use super::mismatch::Wanted;
use super::{Deserializer, numbers};
use crate::bridge::foreign;
use crate::bridge::key::Key;
use crate::bridge::marker::Embedding;
use crate::bridge::signal::Signal;
use crate::error::{Error, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, DOUBLE, HALF, NEGATIVE, NULL, UNSIGNED};
use crate::wire::integer::Integer;
use crate::wire::order::{KeyOrder, ZeroKeys};
use crate::wire::profile::Profile;
use crate::wire::{float, walk};

/// Checks every rule of the profile as it reads.
#[derive(Debug, Default)]
pub struct Strict;

impl Mode for Strict {
    type Error = Error;
    type Text<'de> = &'de str;
    type Bytes<'de> = &'de [u8];
}

/// The content of a string. It is borrowed from the input, unless the string came in chunks.
pub trait Content<'de, T: ?Sized + 'de>: From<&'de T> + Deref<Target = T> {
    /// Returns the part of the input, or else gives the joined chunks back.
    fn into_borrowed(self) -> Result<&'de T, Self>;
}

impl<'de, T: ?Sized> Content<'de, T> for &'de T {
    #[inline]
    fn into_borrowed(self) -> Result<&'de T, Self> {
        Ok(self)
    }
}

/// What is remembered from one key of a map to the next.
pub(super) type EarlierKeys = (KeyOrder, ZeroKeys);

/// The extent of an item of indefinite length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Indefinite {
    /// The number of its elements or entries.
    pub(super) len: u64,
    pub(super) end: usize,
}

/// How a deserializer reads. Each step applies to the item at the cursor.
pub trait Mode: Debug + Default {
    type Error: serde::de::Error + From<Error> + Into<Error>;
    type Text<'de>: Content<'de, str>;
    type Bytes<'de>: Content<'de, [u8]>;

    const IS_LENIENT: bool = false;

    // Whole items.

    /// Reads the outermost item.
    #[inline]
    fn root<'de, T: Deserialize<'de>>(de: &mut Deserializer<'de, Self>) -> Result<T> {
        let root = de.cursor.clone();
        de.item(PhantomData).map_err(|error| {
            let error = Self::explain(root, de.explain_root(error.into()));
            if foreign::takes_signals::<T>() { error } else { error.without_opaque_bignums() }
        })
    }

    /// Prepares to read an item that is not the outermost one of the input that was sent.
    #[inline]
    fn prepare(_: &mut Deserializer<'_, Self>) -> Result<()> {
        Ok(())
    }

    /// Settles what is reported for `error`, which arose in the outermost item at `root`. A broken rule anywhere in
    /// the item goes before all else, so that every entry point gives the same error for the same bytes.
    #[cold]
    fn explain(mut root: Cursor<'_>, error: Error) -> Error {
        let start = root.pos;
        let error = root.skip().err().unwrap_or(error).with_path_in(root.input, start);
        if start == 0 && !root.at_end() { error.or_json(root.input) } else { error }
    }

    /// Moves past an item that no type reads.
    #[inline]
    fn skip(de: &mut Deserializer<'_, Self>) -> Result<()> {
        let is_plain = de.cursor.plain_unsigned().is_some() || de.cursor.plain_text().is_some();
        if is_plain { Ok(()) } else { de.cursor.skip() }
    }

    /// Shows an item as deterministic bytes, for a `RawValue`.
    fn raw<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de, Self>,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        let start = de.cursor.pos;
        de.cursor.skip()?;
        visitor.visit_borrowed_bytes(&de.cursor.input[start..de.cursor.pos])
    }

    /// Prepares for a visitor that copies an item with all its tags, into a buffer or else into a `Value`.
    #[inline]
    fn before_copy(_: &mut Deserializer<'_, Self>, _is_buffer: bool) -> Result<()> {
        Ok(())
    }

    /// Drops what has been noted about the item at `start`, which is about to be read again.
    #[inline]
    fn forget(_: &mut Deserializer<'_, Self>, _start: usize) {}

    // Arrays, maps and tags.

    /// Goes into an array, a map or a tag, and returns its length or its number.
    #[cfg_attr(for_speed, inline(always))]
    fn open(de: &mut Deserializer<'_, Self>, initial: u8) -> Result<u64> {
        de.cursor.open(initial)
    }

    /// Ends the array or map that began with `initial`.
    #[inline]
    fn close(_: &mut Deserializer<'_, Self>, _initial: u8) {}

    /// Lets `read` read a map whose keys may be of any type.
    #[inline]
    fn map<'de, T>(
        de: &mut Deserializer<'de, Self>,
        read: impl FnOnce(&mut Deserializer<'de, Self>) -> Result<T, Self::Error>,
    ) -> Result<T, Self::Error> {
        read(de)
    }

    /// Returns the signal for the tag that has just been opened.
    fn signal(_: &Deserializer<'_, Self>, number: u64) -> Signal {
        Signal::Tag(number)
    }

    /// Checks an array that stands for a set, and lets `read` read it.
    fn set<'de, T>(
        de: &mut Deserializer<'de, Self>,
        read: impl FnOnce(&mut Deserializer<'de, Self>) -> Result<T, Self::Error>,
    ) -> Result<T, Self::Error> {
        de.cursor.clone().check_set()?;
        read(de)
    }

    // Keys.

    /// Accepts a key that a fast path has read. `prefix` is its first word.
    #[cfg_attr(for_speed, inline(always))]
    fn plain_key(
        order: &mut EarlierKeys,
        input: &[u8],
        key: Range<usize>,
        prefix: u64,
    ) -> Result<()> {
        order.0.check_prefixed(input, key, prefix)
    }

    /// Gives any other key of a map to `seed`.
    #[cfg_attr(for_speed, inline(always))]
    fn other_key<'de, S: DeserializeSeed<'de>>(
        de: &mut Deserializer<'de, Self>,
        (keys, zeros): &mut EarlierKeys,
        seed: S,
    ) -> Result<S::Value, Self::Error> {
        let (input, start) = (de.cursor.input, de.cursor.pos);
        let key = de.item(seed)?;
        keys.check(input, start..de.cursor.pos)?;
        zeros.check(&input[start..de.cursor.pos])?;
        Ok(key)
    }

    /// Reads any other key of a struct, and returns it unless the mode has passed over it. The order comes and goes
    /// by value, so that it can stay in registers.
    fn other_field<'de>(
        de: &mut Deserializer<'de, Self>,
        mut order: EarlierKeys,
    ) -> Result<(Option<Self::Text<'de>>, EarlierKeys)> {
        let start = de.cursor.pos;
        let name = de.other_text(Wanted::FieldName, &"a field name")?;
        order.0.check(de.cursor.input, start..de.cursor.pos)?;
        Ok((Some(name), order))
    }

    /// Shows a key of a struct with flattened fields that is neither text nor a scalar.
    fn flattened_key<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de, Self>,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        Err(de.mismatch(&visitor).into())
    }

    // Looking ahead, which checks nothing.

    /// Whether the item at the cursor is `key`.
    #[cfg_attr(for_speed, inline(always))]
    fn is_key(cursor: &Cursor<'_>, key: Key<'_>) -> bool {
        key.known().is_at(cursor.input, cursor.pos)
    }

    /// Returns the value of the item at the cursor, if it is an integer that fits a label.
    #[inline]
    fn label(cursor: &Cursor<'_>) -> Option<i64> {
        let (head, _) = walk::head(cursor.input, cursor.pos).ok()?;
        (head.major() <= NEGATIVE).then(|| Integer::of_head(head).to_i64())?
    }

    /// Returns the extent of the item at `at`, if it has an indefinite length and the mode allows that.
    #[inline]
    fn indefinite(&self, _input: &[u8], _at: usize) -> Option<Indefinite> {
        None
    }

    // Strings.

    /// Reads a text string.
    #[inline]
    fn text<'de>(de: &mut Deserializer<'de, Self>, initial: u8) -> Result<Self::Text<'de>> {
        de.cursor.text(initial).map(Into::into)
    }

    /// Reads a byte string.
    #[inline]
    fn bytes<'de>(de: &mut Deserializer<'de, Self>, initial: u8) -> Result<Self::Bytes<'de>> {
        de.cursor.bytes(initial).map(Into::into)
    }

    /// Shows the items that are embedded in the byte string at `start`, whose `content` has just been read. The type
    /// `names_profile` unless it takes the one in force.
    fn embedded<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de, Self>,
        (start, content): (usize, Self::Bytes<'de>),
        (form, _names_profile): (Embedding, bool),
        visitor: V,
    ) -> Result<V::Value> {
        de.embedded_in_place(content.len(), form, |inner| {
            inner.embedded_content(form, start, visitor)
        })
    }

    // Scalars.

    /// Whether the item stands for `None`.
    #[inline]
    fn is_none(de: &Deserializer<'_, Self>) -> bool {
        de.cursor.input.get(de.cursor.pos) == Some(&NULL)
    }

    /// Moves past the item if it stands for `None`, and tells whether it has.
    #[inline]
    fn take_none(de: &mut Deserializer<'_, Self>) -> bool {
        Self::is_none(de).then(|| de.cursor.pos += 1).is_some()
    }

    /// Moves past the item if it stands for `()`, and tells whether it has.
    #[inline]
    fn take_unit(de: &mut Deserializer<'_, Self>) -> bool {
        Self::take_none(de)
    }

    /// Reads a number for an integer type.
    #[inline]
    fn integer(de: &mut Deserializer<'_, Self>, expected: &dyn Expected) -> Result<Integer> {
        let initial = de.cursor.peek()?;
        let (negative, argument) = match head::major(initial) {
            UNSIGNED => (false, de.cursor.unsigned(initial)?),
            NEGATIVE => (true, de.cursor.negative(initial)?),
            _ => return Err(de.mismatch(expected)),
        };
        Ok(Integer { negative, argument: argument.into() })
    }

    /// Reads a tag if it is a bignum that stands for a number, and returns its number and its digits.
    fn bignum<'de>(de: &mut Deserializer<'de, Self>) -> Result<Option<(u64, Self::Bytes<'de>)>> {
        Ok(de.cursor.bignum()?.map(|(tag, digits)| (tag, digits.into())))
    }

    /// Reads a number for a float type. Under dCBOR, a float may have been reduced to an integer. A bignum is never
    /// a float, because it would be a second encoding of a large one.
    #[inline(never)]
    fn double(de: &mut Deserializer<'_, Self>, expected: &dyn Expected) -> Result<f64> {
        let start = de.cursor.pos;
        if let HALF..=DOUBLE = de.cursor.peek()? {
            return de.cursor.float();
        }
        if de.cursor.profile == Profile::Cde {
            return Err(de.mismatch(expected));
        }
        float::of_integer(Self::integer(de, expected)?).ok_or_else(|| de.inexact(start, expected))
    }

    /// Narrows `value`, which has just been read from `start` on.
    #[inline]
    fn single(_: &mut Deserializer<'_, Self>, _start: usize, value: f64) -> Option<f32> {
        float::narrow(value)
    }

    /// Shows an integer, a float or an unusual simple value to a visitor that takes any item.
    #[inline]
    fn scalar<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de, Self>,
        initial: u8,
        for_buffer: bool,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        match (head::major(initial), initial) {
            (UNSIGNED, _) => {
                let is_buffered_key = for_buffer && de.is_at_key();
                numbers::show_unsigned(de.cursor.unsigned(initial)?, is_buffered_key, visitor)
            }
            (NEGATIVE, _) => {
                numbers::show_negative(de.cursor.negative(initial)?, for_buffer, visitor)
            }
            (_, HALF..=DOUBLE) => visitor.visit_f64(de.cursor.float()?),
            _ if for_buffer || foreign::takes_signals::<V::Value>() => {
                Ok(Signal::Simple(de.cursor.simple()?).visit(visitor)?)
            }
            // Another crate's visitor would unwrap the signal, and take the number for an integer.
            _ => Err(de.mismatch(&visitor).into()),
        }
    }
}
