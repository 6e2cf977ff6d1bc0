//! The methods of [`Options`] that make encoders and decoders.

use crate::de::Deserializer;
use crate::options::Options;
#[cfg(feature = "tokio")]
use crate::stream::codec::Codec;
#[cfg(feature = "alloc")]
use crate::{ser::Serializer, stream::encoder::Encoder, stream::framer::Framer};
#[cfg(feature = "std")]
use {crate::error::Result, crate::stream::writer::StreamWriter, std::io::Write};

impl Options {
    /// Creates a [`Serializer`] with these options.
    #[inline]
    #[cfg(feature = "alloc")]
    pub fn serializer(self) -> Serializer {
        Serializer::with_options(self)
    }

    /// Creates a [`Deserializer`] with these options.
    #[inline]
    pub fn deserializer(self, bytes: &[u8]) -> Deserializer<'_> {
        Deserializer::for_user(bytes, self)
    }

    /// Creates an [`Encoder`] with these options.
    #[cfg(feature = "alloc")]
    pub fn encoder(self) -> Encoder {
        Encoder::with_options(self)
    }

    /// Creates a [`Framer`] with these limits.
    #[cfg(feature = "alloc")]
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
}
