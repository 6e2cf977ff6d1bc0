//! Decoding, which checks every rule as it goes and borrows from the input.
//!
//! One invariant keeps unchecked bytes out whatever a `Deserialize` implementation does: an item is
//! either read and checked to its end, or the position is left at its start. Whoever asked for the
//! item then has the checker pass over it.
//!
//! The steps in which strict and lenient reading differ are the methods of [`Mode`]. To audit the strict
//! decoder, read each of them in `mode.rs`. The folder `lenient` plays no part in it.
//!
//! Without the forced inlining in this folder, the benchmark's `mesh` takes 1.8 times the instructions to decode.

mod again;
mod any;
mod array;
mod buffers;
mod data_model;
#[cfg_attr(not(feature = "alloc"), path = "ends_without_alloc.rs")]
mod ends;
mod foreign_tag;
mod in_order;
pub(crate) mod lenient;
mod look_ahead;
mod map;
mod marked;
mod mismatch;
mod mode;
mod numbers;
mod original;
mod tries;
mod variant;

use serde::de::{Deserialize, DeserializeSeed, Expected};

#[cfg(feature = "alloc")]
pub(crate) use self::buffers::pass_on;
use self::buffers::{Buffers, Holder};
use self::ends::Ends;
pub(crate) use self::lenient::Lenient;
use self::mismatch::Wanted;
pub(crate) use self::mode::{Mode, Strict};
use self::tries::Trials;
use crate::bridge::{foreign, hints};
use crate::error::{Error, ErrorKind, Mismatch, Result};
use crate::options::Options;
use crate::wire::cursor::Cursor;
use crate::wire::head;
use crate::wire::stack::StackLimit;

/// Decodes the one item in `bytes` strictly.
#[inline]
pub(crate) fn decode<'de, T: Deserialize<'de>>(bytes: &'de [u8], options: Options) -> Result<T> {
    decode_as::<Strict, T>(bytes, options)
}

/// Decodes the one item in `bytes`.
#[inline]
pub(crate) fn decode_as<'de, M: Mode, T: Deserialize<'de>>(
    bytes: &'de [u8],
    options: Options,
) -> Result<T> {
    Deserializer::<M>::with_options(bytes, options).whole()
}

/// Decodes the first item in `bytes`, and returns it with the bytes after it.
#[inline]
pub(crate) fn decode_first<'de, M: Mode, T: Deserialize<'de>>(
    bytes: &'de [u8],
    options: Options,
) -> Result<(T, &'de [u8])> {
    let mut deserializer = Deserializer::<M>::with_options(bytes, options);
    let value = M::root(&mut deserializer)?;
    Ok((value, deserializer.rest()?))
}

/// A serde deserializer over a slice, for a `DeserializeSeed` and for libraries that drive a
/// deserializer themselves. [`from_slice`](crate::from_slice) is simpler for all other uses.
///
/// The input is only known to be valid once [`end`](Self::end) has succeeded.
///
/// ```
/// let mut deserializer = dcbor::Deserializer::from_slice(b"\xa1\x61a\x01");
/// let mut json = Vec::new();
/// serde_transcode::transcode(&mut deserializer, &mut serde_json::Serializer::new(&mut json))?;
/// deserializer.end()?;
/// assert_eq!(json, br#"{"a":1}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Deserializer<'de, M = Strict> {
    cursor: Cursor<'de>,
    max_depth: usize,
    wrappers_left: usize,
    /// How many more elements and entries the input can hold, at a byte each. All declared lengths
    /// draw on this one count, so nested ones cannot each claim the same bytes.
    parts_left: usize,
    /// Where the latest key of a map (not of a struct) starts.
    key_at: Option<usize>,
    /// How many keys and sets the next item is inside.
    compared: usize,
    /// Where the latest integer starts that was read as a float.
    reduced_at: Option<usize>,
    buffers: Buffers,
    trials: Trials,
    /// Whether types are asked for their readable form, which the fields of a flattened variant have.
    is_readable: bool,
    /// Whether a lenient read takes only what the strict decoder would take in the deterministic form of the input.
    pub(crate) is_exact: bool,
    ends: Ends,
    /// Whether a CID is tag 42, as it is inside `Links`.
    pub(crate) has_links: bool,
    /// Whether the input has the spelling that was sent. It has not if it is rebuilt after a lenient read.
    is_input_original: bool,
    mode: M,
}

impl<'de> Deserializer<'de> {
    /// A deserializer with the default options. [`Options::deserializer`] makes a deserializer with
    /// other options.
    pub fn from_slice(input: &'de [u8]) -> Self {
        Self::for_user(input, Options::new())
    }

    /// Makes a deserializer that may be moved to another thread before it is used.
    pub(crate) fn for_user(input: &'de [u8], options: Options) -> Self {
        let mut deserializer = Self::with_options(input, options);
        deserializer.cursor.stack = StackLimit::from_first_use(options.max_stack);
        deserializer
    }

    /// Checks that the whole input has been read.
    ///
    /// # Errors
    ///
    /// Fails if bytes are left, or no item has been read to its end.
    #[inline]
    pub fn end(&self) -> Result<()> {
        self.rest()?;
        if self.cursor.pos == 0 {
            // Nothing has been read, perhaps because a visitor swallowed the reason.
            self.cursor.clone().skip()?;
        }
        self.cursor.expect_end()
    }
}

impl<'de, M: Mode> Deserializer<'de, M> {
    #[inline]
    pub(crate) fn with_options(input: &'de [u8], options: Options) -> Self {
        Self {
            cursor: options.cursor(input),
            max_depth: options.max_depth,
            wrappers_left: options.max_wrappers(),
            parts_left: input.len(),
            key_at: None,
            compared: 0,
            reduced_at: None,
            buffers: Buffers::default(),
            trials: Trials::for_input(input.len()),
            is_readable: false,
            is_exact: false,
            ends: Ends::default(),
            has_links: false,
            is_input_original: true,
            mode: M::default(),
        }
    }

    /// The input after the items that have been read.
    #[inline]
    fn rest(&self) -> Result<&'de [u8]> {
        // Only a panic that was caught leaves a level open.
        if self.cursor.depth_left != self.max_depth {
            return Err(Error::ignored().or_at(self.cursor.pos));
        }
        self.check_buffers()?;
        Ok(self.cursor.rest())
    }

    /// Reads the one item of which the input consists.
    #[inline]
    pub(crate) fn whole<T: Deserialize<'de>>(&mut self) -> Result<T> {
        let value = M::root(self)?;
        self.rest()?;
        self.cursor.expect_end()?;
        Ok(value)
    }

    /// Gives the one item in a copy from serde's buffer to `seed`. The decoder that filled the buffer has dealt with a
    /// tag in front of the input and with `undefined`, so this takes a single attempt.
    #[cfg(feature = "alloc")]
    pub(crate) fn copied_whole<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.is_input_original = !M::IS_LENIENT;
        M::prepare(self)?;
        let value = self.item(seed).map_err(|error| self.explain_root(error.into()))?;
        self.rest().map(|_| value)
    }

    /// Prefers a limit of serde's buffer to the `error` that it has led to, such as that no variant fits.
    #[cold]
    fn explain_root(&self, error: Error) -> Error {
        match self.check_buffers() {
            Err(cause)
                if error.is_about_untagged_enum()
                    || error.kind() == ErrorKind::Custom
                        && cause.kind() == ErrorKind::DepthLimit =>
            {
                cause.with_path_in(self.cursor.input, 0)
            }
            _ => error,
        }
    }

    /// Gives the next item to `seed`, and sees to it that the item is passed.
    #[inline]
    fn item<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, M::Error> {
        self.item_then(seed, |value| value)
    }

    /// Reads an item as `item` does, and applies `finish` to the value.
    /// Unwrapping the result in the caller would copy a large value once more.
    #[cfg_attr(for_speed, inline(always))]
    fn item_then<S: DeserializeSeed<'de>, T>(
        &mut self,
        seed: S,
        finish: impl FnOnce(S::Value) -> T,
    ) -> Result<T, M::Error> {
        let start = self.cursor.pos;
        if !hints::is_leaf::<S::Value>() && !foreign::is_buffer::<S::Value>() {
            self.buffers.holder = Holder::of::<S::Value>(false);
        }
        match seed.deserialize(&mut *self) {
            Ok(value) if self.cursor.pos != start => Ok(finish(value)),
            Ok(value) => Ok(self.skip_unread().map(|()| finish(value))?),
            Err(error) => Err(self.place(start, error.into()).into()),
        }
    }

    /// Blames the item at `start` for an error that a visitor has raised by itself.
    #[cold]
    fn place(&self, start: usize, error: Error) -> Error {
        let is_buffered = error.offset().is_none() && self.buffers.latest >= Some(start);
        if is_buffered { mismatch::in_buffer(error, self.cursor.input, start) } else { error }
            .or_at(start)
    }

    #[cold]
    fn skip_unread(&mut self) -> Result<()> {
        M::skip(self)
    }

    /// Opens an array or map and lets `read` go through its declared length.
    #[inline]
    fn nested<T>(
        &mut self,
        initial: u8,
        read: impl FnOnce(&mut Self, usize) -> Result<T, M::Error>,
    ) -> Result<T, M::Error> {
        let start = self.cursor.pos;
        let len = M::open(self, initial)?;
        let result = match self.claim(len) {
            Ok(len) => read(self, len),
            Err(error) => Err(error.into()),
        };
        M::close(self, initial);
        self.leave(start, result)
    }

    #[inline]
    fn claim(&mut self, len: u64) -> Result<usize> {
        if len > self.parts_left as u64 {
            return Err(Error::of(ErrorKind::UnexpectedEnd));
        }
        self.parts_left -= len as usize;
        Ok(len as usize)
    }

    /// Closes the level that was opened at `start`, and goes back there if it failed.
    #[inline]
    fn leave<T>(&mut self, start: usize, result: Result<T, M::Error>) -> Result<T, M::Error> {
        self.cursor.close();
        result.map_err(|error| self.rewind(start, error.into()).into())
    }

    #[cold]
    fn rewind(&mut self, start: usize, error: Error) -> Error {
        self.trials.furthest = self.trials.furthest.max(self.cursor.pos);
        self.cursor.pos = start;
        let error = self.place(start, error);
        if self.cursor.depth_left != self.max_depth || self.trials.open > 0 {
            return error;
        }
        self.parts_left = self.cursor.input.len() - start;
        M::explain(self.cursor.clone(), error)
    }

    /// Reads the content of a `Some` or a newtype, which nests without using up input.
    #[inline]
    fn wrapped<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, M::Error>,
    ) -> Result<T, M::Error> {
        let wrappers_left = self.wrappers_left.checked_sub(1);
        self.wrappers_left =
            wrappers_left.ok_or_else(|| self.cursor.error(ErrorKind::DepthLimit))?;
        let result = read(self);
        self.wrappers_left += 1;
        result
    }

    /// The initial byte of the next item, which must be of the major type that is `wanted`.
    #[inline]
    fn expect(&self, wanted: Wanted, expected: &dyn Expected) -> Result<u8> {
        match self.cursor.input.get(self.cursor.pos) {
            Some(&initial) if head::major(initial) == wanted.major() => Ok(initial),
            _ => Err(self.other_item(Some(wanted), expected)),
        }
    }

    /// The error for a next item that is not what the type expects.
    #[cold]
    fn mismatch(&self, expected: &dyn Expected) -> Error {
        self.other_item(None, expected)
    }

    #[cold]
    fn other_item(&self, wanted: Option<Wanted>, expected: &dyn Expected) -> Error {
        match self.trials.is_at(self.cursor.pos) {
            true => Error::mismatched(Mismatch::Type),
            false => mismatch::error(&self.cursor, wanted, expected),
        }
    }

    /// Reads the next item, which must be text.
    #[cfg_attr(for_speed, inline(always))]
    fn text(&mut self, wanted: Wanted, expected: &dyn Expected) -> Result<M::Text<'de>> {
        match self.cursor.plain_text() {
            Some((text, _)) => Ok(text.into()),
            None => self.other_text(wanted, expected),
        }
    }

    fn other_text(&mut self, wanted: Wanted, expected: &dyn Expected) -> Result<M::Text<'de>> {
        M::text(self, self.expect(wanted, expected)?)
    }

    /// Whether the next item is a key of a map that is not a struct.
    fn is_at_key(&self) -> bool {
        self.key_at == Some(self.cursor.pos)
    }
}

/// Counts down the parts of an array or map. After a part has failed there are no more, and the
/// whole fails even if the visitor carries on.
#[derive(Clone, Copy, Debug)]
struct Countdown {
    left: usize,
    in_part: bool,
}

impl Countdown {
    #[inline]
    fn new(len: usize) -> Self {
        Self { left: len, in_part: false }
    }

    #[inline]
    fn has_next(self) -> bool {
        self.left > 0 && !self.in_part
    }

    /// Begins the next part, if there is one.
    #[inline]
    fn begin(&mut self) -> bool {
        let has_next = self.has_next();
        self.in_part |= has_next;
        has_next
    }

    #[inline]
    fn finish(&mut self) {
        self.left -= 1;
        self.in_part = false;
    }

    /// Requires that all `len` parts, which are called `noun`, have been read.
    #[inline]
    fn expect_done(self, len: usize, noun: &str) -> Result<()> {
        if self.left == 0 { Ok(()) } else { Err(self.unfinished(len, noun)) }
    }

    #[cold]
    fn unfinished(self, len: usize, noun: &str) -> Error {
        if self.in_part {
            return Error::ignored();
        }
        let read = len - self.left;
        Error::mismatched(Mismatch::Length)
            .saying(format_args!("invalid length {len}, expected {read} {noun}"))
    }
}
