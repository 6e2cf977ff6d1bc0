//! Settings, and the entry points as methods that use them.

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io::{Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "std")]
use crate::framer::Framer;
#[cfg(feature = "std")]
use crate::sequence::ReaderSequence;
use crate::sequence::SliceSequence;
use crate::wire::cursor::Cursor;
use crate::{Deserializer, Profile, Serializer, Value};

/// A profile and limits, with the crate's functions as methods.
///
/// No setting makes the decoder accept a second encoding of a value.
///
/// ```
/// use dcbor::{ErrorKind, Options};
///
/// const SHALLOW: Options = Options::new().max_depth(1);
///
/// assert_eq!(SHALLOW.from_slice::<Vec<u8>>(&[0x81, 0x07])?, [7]);
/// assert_eq!(SHALLOW.to_vec(&[[7]]).unwrap_err().kind(), ErrorKind::DepthLimit);
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) profile: Profile,
    pub(crate) max_depth: usize,
    pub(crate) max_item_size: usize,
    pub(crate) normalize_text: bool,
}

impl Options {
    /// The defaults: dCBOR, a depth of 256, items of 256 MiB, and text normalized.
    pub const fn new() -> Self {
        Self {
            profile: Profile::Dcbor,
            max_depth: 256,
            max_item_size: 256 << 20,
            normalize_text: true,
        }
    }

    /// Sets which rules apply.
    pub const fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Sets how many arrays, maps, tags and embedded items may be inside one another, in encoding
    /// and decoding alike.
    ///
    /// The default is safe on a stack of 2 MiB in a debug build. A higher limit needs a stack in
    /// proportion.
    pub const fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Sets the size in bytes of the largest item that is taken from a reader or given to a writer.
    /// Slices and vectors are in memory already, and have no limit.
    pub const fn max_item_size(self, max_item_size: usize) -> Self {
        Self { max_item_size, ..self }
    }

    /// Sets whether the encoder normalizes text that is not NFC, or refuses it.
    pub const fn normalize_text(self, normalize_text: bool) -> Self {
        Self { normalize_text, ..self }
    }

    /// How many `Some`s and newtypes may be inside one another. They are no levels of the encoding,
    /// but they do use the stack.
    pub(crate) const fn max_wrappers(self) -> usize {
        self.max_depth.saturating_mul(4).saturating_add(16)
    }

    pub(crate) fn cursor(self, input: &[u8]) -> Cursor<'_> {
        Cursor::new(input, self.profile, self.max_depth)
    }

    /// A [`Serializer`] with these options.
    #[inline]
    pub fn serializer(self) -> Serializer {
        Serializer::with_options(self)
    }

    /// A [`Deserializer`] with these options.
    #[inline]
    pub fn deserializer(self, bytes: &[u8]) -> Deserializer<'_> {
        Deserializer::with_options(bytes, self)
    }

    /// [`to_vec`](crate::to_vec) with these options.
    pub fn to_vec<T: Serialize + ?Sized>(self, value: &T) -> Result<Vec<u8>> {
        self.serializer().run(|serializer| value.serialize(serializer))
    }

    /// [`to_writer`](crate::to_writer) with these options.
    #[cfg(feature = "std")]
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(
        self,
        mut writer: W,
        value: &T,
    ) -> Result<()> {
        let bytes = self.to_vec(value)?;
        self.check_size(bytes.len() as u64)?;
        writer.write_all(&bytes).map_err(Error::io)
    }

    #[cfg(feature = "std")]
    pub(crate) fn check_size(self, size: u64) -> Result<()> {
        let limit = self.max_item_size;
        if size > limit as u64 {
            let message = format_args!("item exceeds the size limit of {limit} bytes");
            return Err(Error::new(ErrorKind::SizeLimit, message));
        }
        Ok(())
    }

    /// [`from_slice`](crate::from_slice) with these options.
    pub fn from_slice<'de, T: Deserialize<'de>>(self, bytes: &'de [u8]) -> Result<T> {
        let mut deserializer = self.deserializer(bytes);
        let value = deserializer.root(self)?;
        deserializer.end()?;
        Ok(value)
    }

    /// [`take_from_slice`](crate::take_from_slice) with these options.
    pub fn take_from_slice<'de, T: Deserialize<'de>>(
        self,
        bytes: &'de [u8],
    ) -> Result<(T, &'de [u8])> {
        let mut deserializer = self.deserializer(bytes);
        let value = deserializer.root(self)?;
        Ok((value, deserializer.rest()?))
    }

    /// [`from_slice_exact`](crate::from_slice_exact) with these options.
    pub fn from_slice_exact<'de, T: Deserialize<'de> + Serialize>(
        self,
        bytes: &'de [u8],
    ) -> Result<T> {
        let value = self.from_slice(bytes)?;
        let again = self.to_vec(&value)?;
        if again == bytes {
            return Ok(value);
        }
        let offset = bytes.iter().zip(&again).take_while(|(a, b)| a == b).count();
        Err(Error::at(ErrorKind::NotExact, offset).with_path_in(bytes, 0))
    }

    /// [`from_reader`](crate::from_reader) with these options.
    #[cfg(feature = "std")]
    pub fn from_reader<R: Read, T: DeserializeOwned>(self, reader: R) -> Result<T> {
        let mut framer = Framer::new(reader, self);
        let value = self.from_slice(framer.next_item()?.unwrap_or_default())?;
        framer.expect_end()?;
        Ok(value)
    }

    /// [`sequence_from_slice`](crate::sequence_from_slice) with these options.
    pub fn sequence_from_slice<'de, T: Deserialize<'de>>(
        self,
        bytes: &'de [u8],
    ) -> SliceSequence<'de, T> {
        SliceSequence::new(bytes, self)
    }

    /// [`sequence_from_reader`](crate::sequence_from_reader) with these options.
    #[cfg(feature = "std")]
    pub fn sequence_from_reader<R: Read, T: DeserializeOwned>(
        self,
        reader: R,
    ) -> ReaderSequence<R, T> {
        ReaderSequence::new(reader, self)
    }

    /// [`validate`](crate::validate) with these options.
    pub fn validate(self, bytes: &[u8]) -> Result<()> {
        self.cursor(bytes).skip_last().map_err(|error| error.with_path_in(bytes, 0))
    }

    /// [`canonicalize`](crate::canonicalize()) with these options.
    pub fn canonicalize(self, bytes: &[u8]) -> Result<Vec<u8>> {
        crate::canonicalize::canonicalize(bytes, self)
    }

    /// [`to_value`](crate::to_value) with these options.
    pub fn to_value<T: Serialize + ?Sized>(self, value: &T) -> Result<Value> {
        self.from_slice(&self.to_vec(value)?)
    }

    /// [`from_value`](crate::from_value) with these options.
    pub fn from_value<T: DeserializeOwned>(self, value: Value) -> Result<T> {
        self.from_slice(&self.to_vec(&value)?).map_err(|error| error.without_offset())
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
