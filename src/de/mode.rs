//! The steps in which strict and lenient reading differ.
//!
//! All other files of the decoder are shared by both modes. `strict.rs` has the strict form of each step, and
//! `lenient/` has the other form. The mode is a type, so the strict decoder has no trace of the lenient one.

#![allow(
    private_interfaces,
    reason = "these traits are public only as bounds, and have no public name"
)]

use core::fmt::Debug;
use core::ops::{Deref, Range};

use serde::de::{Deserialize, DeserializeSeed, Expected, Visitor};

use super::Deserializer;
use crate::bridge::marker::Embedding;
use crate::bridge::signal::Signal;
use crate::error::{Error, Result};
use crate::wire::cursor::Cursor;
use crate::wire::integer::Integer;

/// The content of a string. It is borrowed from the input, unless the string came in chunks.
pub trait Content<'de, T: ?Sized + 'de>: From<&'de T> + Deref<Target = T> {
    fn borrowed(&self) -> Option<&'de T>;
}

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
    /// What is remembered from one key of a map to the next.
    type Order: Copy + Default;

    /// Whether a stream may have items of indefinite length.
    const ALLOWS_INDEFINITE: bool;

    // Whole items.

    /// Reads the outermost item.
    fn root<'de, T: Deserialize<'de>>(de: &mut Deserializer<'de, Self>) -> Result<T>;

    /// Settles what is reported for `error`, which arose in the outermost item at `root`.
    fn explain(root: Cursor<'_>, error: Error) -> Error;

    /// Moves past an item that no type reads.
    fn skip(de: &mut Deserializer<'_, Self>) -> Result<()>;

    /// Shows an item as deterministic bytes, for a `RawValue`.
    fn raw<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de, Self>,
        visitor: V,
    ) -> Result<V::Value, Self::Error>;

    /// Prepares for a visitor that copies an item with all its tags, into a buffer or else into a `Value`.
    fn before_copy(de: &mut Deserializer<'_, Self>, is_buffer: bool) -> Result<()>;

    /// Returns the signal for the tag that has just been opened.
    fn signal(de: &Deserializer<'_, Self>, number: u64) -> Signal;

    // Arrays, maps and tags.

    /// Goes into an array, a map or a tag, and returns its length or its number.
    fn open(de: &mut Deserializer<'_, Self>, initial: u8) -> Result<u64>;

    /// Ends the array or map that was opened at `start`.
    fn close(de: &mut Deserializer<'_, Self>, initial: u8, start: usize) -> Result<()>;

    /// Checks an array that stands for a set, and lets `read` read it.
    fn set<'de, T>(
        de: &mut Deserializer<'de, Self>,
        read: impl FnOnce(&mut Deserializer<'de, Self>) -> Result<T, Self::Error>,
    ) -> Result<T, Self::Error>;

    // Keys.

    /// Accepts a key that a quick path has read. `prefix` is its first word.
    fn plain_key(
        order: &mut Self::Order,
        input: &[u8],
        key: Range<usize>,
        prefix: u64,
    ) -> Result<()>;

    /// Gives any other key of a map to `seed`.
    fn other_key<'de, S: DeserializeSeed<'de>>(
        de: &mut Deserializer<'de, Self>,
        order: &mut Self::Order,
        seed: S,
    ) -> Result<S::Value, Self::Error>;

    /// Reads any other key of a struct, and returns it unless the mode has passed over it. The order comes and goes
    /// by value, so that it can stay in registers.
    fn other_field<'de>(
        de: &mut Deserializer<'de, Self>,
        order: Self::Order,
    ) -> Result<(Option<Self::Text<'de>>, Self::Order)>;

    /// Shows a key of a struct with flattened fields that is neither text nor a scalar.
    fn flattened_key<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de, Self>,
        visitor: V,
    ) -> Result<V::Value, Self::Error>;

    // Looking ahead, which checks nothing.

    /// Whether the item at the cursor `key`, which ends at `end`, is the text `name`.
    fn is_name(key: &Cursor<'_>, end: usize, name: &str) -> bool;

    /// Returns the value of the item at the cursor, if it is an integer that fits a label.
    fn label(cursor: &Cursor<'_>) -> Option<i64>;

    /// Returns the extent of the item at `at`, if it has an indefinite length and the mode allows that.
    fn indefinite(&self, input: &[u8], at: usize) -> Option<Indefinite>;

    // Strings.

    /// Reads a text string.
    fn text<'de>(de: &mut Deserializer<'de, Self>, initial: u8) -> Result<Self::Text<'de>>;

    /// Reads a byte string.
    fn bytes<'de>(de: &mut Deserializer<'de, Self>, initial: u8) -> Result<Self::Bytes<'de>>;

    /// Shows the items that are embedded in a byte string.
    fn embedded<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de, Self>,
        initial: u8,
        form: Embedding,
        visitor: V,
    ) -> Result<V::Value>;

    // Scalars.

    /// Whether the item stands for `None`.
    fn is_none(de: &Deserializer<'_, Self>) -> bool;

    /// Moves past the item if it stands for `None`, and tells whether it has.
    fn take_none(de: &mut Deserializer<'_, Self>) -> bool;

    /// Moves past the item if it stands for `()`, and tells whether it has.
    fn take_unit(de: &mut Deserializer<'_, Self>) -> bool;

    /// Reads a number for an integer type.
    fn integer(de: &mut Deserializer<'_, Self>, expected: &dyn Expected) -> Result<Integer>;

    /// Reads a tag if it is a bignum that stands for a number, and returns its number and its digits.
    fn bignum<'de>(
        de: &mut Deserializer<'de, Self>,
        initial: u8,
    ) -> Result<Option<(u64, Self::Bytes<'de>)>>;

    /// Reads a number for a float type.
    fn double(de: &mut Deserializer<'_, Self>, expected: &dyn Expected) -> Result<f64>;

    /// Narrows `value`, which has just been read from `start` on.
    fn single(de: &mut Deserializer<'_, Self>, start: usize, value: f64) -> Option<f32>;

    /// Shows an integer, a float or an unusual simple value to a visitor that takes any item.
    fn scalar<'de, V: Visitor<'de>>(
        de: &mut Deserializer<'de, Self>,
        initial: u8,
        for_buffer: bool,
        visitor: V,
    ) -> Result<V::Value, Self::Error>;
}
