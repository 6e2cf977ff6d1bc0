//! The entry points as methods of [`Options`].

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io::{BufRead, Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::exact;
use crate::de::{self, Deserializer, Strict};
use crate::error::Result;
use crate::options::Options;
use crate::ser::{self, Serializer};
#[cfg(feature = "tokio")]
use crate::stream::codec::Codec;
use crate::stream::encoder::Encoder;
use crate::stream::framer::Framer;
#[cfg(feature = "std")]
use crate::stream::reader;
#[cfg(feature = "std")]
use crate::stream::sequence::ReaderSequence;
use crate::stream::sequence::SliceSequence;
#[cfg(feature = "std")]
use crate::stream::writer::{self, StreamWriter};
use crate::value::{self, Value};

impl Options {
    /// Creates a [`Serializer`] with these options.
    #[inline]
    pub fn serializer(self) -> Serializer {
        Serializer::with_options(self)
    }

    /// Creates a [`Deserializer`] with these options.
    #[inline]
    pub fn deserializer(self, bytes: &[u8]) -> Deserializer<'_> {
        Deserializer::with_options(bytes, self)
    }

    /// Creates an [`Encoder`] with these options.
    pub fn encoder(self) -> Encoder {
        Encoder::with_options(self)
    }

    /// Creates a [`Framer`] with these limits.
    pub fn framer(self) -> Framer {
        Framer::with_options(self)
    }

    /// Creates a [`Codec`] with these options.
    #[cfg(feature = "tokio")]
    pub fn codec<T>(self) -> Codec<T> {
        Codec::with_options(self)
    }

    /// Works like [`StreamWriter::array`], with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`StreamWriter::array`].
    #[cfg(feature = "std")]
    pub fn array_writer<W: Write>(self, writer: W, len: u64) -> Result<StreamWriter<W>> {
        StreamWriter::array_with(writer, len, self)
    }

    /// Works like [`StreamWriter::sequence`], with these options.
    #[cfg(feature = "std")]
    pub fn sequence_writer<W: Write>(self, writer: W) -> StreamWriter<W> {
        StreamWriter::sequence_with(writer, self)
    }

    /// Works like [`to_vec`](crate::to_vec), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`](crate::to_vec).
    pub fn to_vec<T: Serialize + ?Sized>(self, value: &T) -> Result<Vec<u8>> {
        ser::encode(value, self)
    }

    /// Works like [`append_to_vec`](crate::append_to_vec), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`append_to_vec`](crate::append_to_vec).
    pub fn append_to_vec<T: Serialize + ?Sized>(self, out: &mut Vec<u8>, value: &T) -> Result<()> {
        ser::append(out, value, self)
    }

    /// Works like [`to_vec_exact`](crate::to_vec_exact), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec_exact`](crate::to_vec_exact).
    pub fn to_vec_exact<T: Serialize + DeserializeOwned>(self, value: &T) -> Result<Vec<u8>> {
        let bytes = self.to_vec(value)?;
        match self.from_slice_exact::<T>(&bytes) {
            Ok(_) => Ok(bytes),
            Err(error) => Err(error.without_offset().after("the value does not read back: ")),
        }
    }

    /// Works like [`check_deterministic`](crate::check_deterministic), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`check_deterministic`](crate::check_deterministic).
    pub fn check_deterministic<T>(self, value: &T) -> Result<()>
    where
        T: Serialize + DeserializeOwned + PartialEq,
    {
        crate::checker::check(value, self)
    }

    /// Works like [`to_writer`](crate::to_writer), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_writer`](crate::to_writer).
    #[cfg(feature = "std")]
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(self, writer: W, value: &T) -> Result<()> {
        writer::write(writer, value, self)
    }

    /// Works like [`from_slice`](crate::from_slice), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_slice`](crate::from_slice).
    pub fn from_slice<'de, T: Deserialize<'de>>(self, bytes: &'de [u8]) -> Result<T> {
        de::decode(bytes, self)
    }

    /// Works like [`take_from_slice`](crate::take_from_slice), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`take_from_slice`](crate::take_from_slice).
    pub fn take_from_slice<'de, T: Deserialize<'de>>(
        self,
        bytes: &'de [u8],
    ) -> Result<(T, &'de [u8])> {
        de::decode_first::<Strict, T>(bytes, self)
    }

    /// Works like [`from_slice_exact`](crate::from_slice_exact), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_slice_exact`](crate::from_slice_exact).
    pub fn from_slice_exact<'de, T: Deserialize<'de> + Serialize>(
        self,
        bytes: &'de [u8],
    ) -> Result<T> {
        let value = self.from_slice(bytes)?;
        exact::check(bytes, &self.to_vec(&value)?)?;
        Ok(value)
    }

    /// Works like [`from_reader`](crate::from_reader), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_reader`](crate::from_reader).
    #[cfg(feature = "std")]
    pub fn from_reader<R: Read, T: DeserializeOwned>(self, reader: R) -> Result<T> {
        reader::read::<Strict, T>(reader, self)
    }

    /// Works like [`take_from_reader`](crate::take_from_reader), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`take_from_reader`](crate::take_from_reader).
    #[cfg(feature = "std")]
    pub fn take_from_reader<T: DeserializeOwned>(
        self,
        reader: &mut (impl BufRead + ?Sized),
    ) -> Result<T> {
        reader::take::<Strict, T>(reader, self)
    }

    /// Works like [`sequence_from_slice`](crate::sequence_from_slice), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`sequence_from_slice`](crate::sequence_from_slice).
    pub fn sequence_from_slice<'de, T: Deserialize<'de>>(
        self,
        bytes: &'de [u8],
    ) -> SliceSequence<'de, T> {
        SliceSequence::new(bytes, self)
    }

    /// Works like [`sequence_from_reader`](crate::sequence_from_reader), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`sequence_from_reader`](crate::sequence_from_reader).
    #[cfg(feature = "std")]
    pub fn sequence_from_reader<R: Read, T: DeserializeOwned>(
        self,
        reader: R,
    ) -> ReaderSequence<R, T> {
        ReaderSequence::new(reader, self)
    }

    /// Works like [`validate`](crate::validate), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`validate`](crate::validate).
    pub fn validate(self, bytes: &[u8]) -> Result<()> {
        self.cursor(bytes).validate()
    }

    /// Works like [`canonicalize`](crate::canonicalize()), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`canonicalize`](crate::canonicalize()).
    pub fn canonicalize(self, bytes: &[u8]) -> Result<Vec<u8>> {
        crate::canonicalize::canonicalize(bytes, self)
    }

    /// Works like [`to_value`](crate::to_value), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_value`](crate::to_value).
    pub fn to_value<T: Serialize + ?Sized>(self, value: &T) -> Result<Value> {
        value::to_value(value, self)
    }

    /// Works like [`from_value`](crate::from_value), with these options.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_value`](crate::from_value).
    pub fn from_value<T: DeserializeOwned>(self, value: Value) -> Result<T> {
        self.from_slice(&self.to_vec(&value)?).map_err(|error| error.without_offset())
    }
}
