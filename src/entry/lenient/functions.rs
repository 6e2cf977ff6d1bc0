//! The one list of lenient entry points.

use serde::Deserialize;
#[cfg(feature = "std")]
use {crate::stream::reader, serde::de::DeserializeOwned, std::io::BufRead, std::io::Read};

use crate::de::{self, Lenient};
use crate::error::Result;
use crate::options::Options;
use crate::stream::sequence;

/// The iterator that [`sequence_from_slice`](crate::lenient::sequence_from_slice) returns.
pub type SliceSequence<'de, T> = sequence::SliceSequence<'de, T, Lenient>;

/// The iterator that [`sequence_from_reader`](crate::lenient::sequence_from_reader) returns.
#[cfg(feature = "std")]
pub type ReaderSequence<R, T> = reader::ReaderSequence<R, T, Lenient>;

/// The functions of this module, with the limits of an [`Options`]. [`Options::lenient`] makes one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Decoder(Options);

impl Options {
    /// The functions of [`lenient`](crate::lenient) with these limits.
    ///
    /// ```
    /// let shallow = dcbor::Options::new().max_depth(1).lenient();
    /// assert_eq!(shallow.from_slice::<Vec<u8>>(&[0x9f, 0x07, 0xff])?, [7]);
    /// assert!(shallow.from_slice::<dcbor::Value>(&[0x81, 0x81, 0x07]).is_err());
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub const fn lenient(self) -> Decoder {
        Decoder(self)
    }
}

functions! {
    impl Decoder = Options::lenient, in "crate::lenient::";

    /// The functions of [`lenient`](crate::lenient) for the CDE profile.
    ///
    /// Use them for an existing protocol. A [`Value`](crate::Value) or a [`RawValue`](crate::RawValue)
    /// keeps `2.0` as a float here, so it is written back as a float.
    ///
    /// ```
    /// // {_ "x": 2.0}
    /// let value: dcbor::Value = dcbor::cde::lenient::from_slice(b"\xbf\x61x\xf9\x40\x00\xff")?;
    /// assert_eq!(dcbor::cde::to_vec(&value)?, b"\xa1\x61x\xf9\x40\x00");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub mod cde {}

    /// Decodes the one item in `bytes`.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`dcbor::from_slice`](crate::from_slice), except for input that
    /// [this module](crate::lenient) accepts.
    pub fn from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> Result<T>
        = |decoder| de::decode_as::<Lenient, T>(bytes, decoder.0);

    /// Decodes the first item in `bytes`, and returns it with the bytes after it.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`dcbor::take_from_slice`](crate::take_from_slice), except for input that
    /// [this module](crate::lenient) accepts.
    pub fn take_from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> Result<(T, &'de [u8])>
        = |decoder| de::decode_first::<Lenient, T>(bytes, decoder.0);

    /// Decodes one item, after which `reader` must end.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`dcbor::from_reader`](crate::from_reader), except for input that
    /// [this module](crate::lenient) accepts.
    #[cfg(feature = "std")]
    pub fn from_reader[R: Read, T: DeserializeOwned](reader: R) -> Result<T>
        = |decoder| reader::read::<Lenient, T>(reader, decoder.0);

    /// Decodes one item, and leaves the bytes after it in `reader`.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`dcbor::take_from_reader`](crate::take_from_reader), except for input that
    /// [this module](crate::lenient) accepts.
    #[cfg(feature = "std")]
    pub fn take_from_reader[T: DeserializeOwned](reader: &mut (impl BufRead + ?Sized)) -> Result<T>
        = |decoder| reader::take::<Lenient, T>(reader, decoder.0);

    /// Iterates over the items of a CBOR sequence (RFC 8742) in `bytes`.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`dcbor::sequence_from_slice`](crate::sequence_from_slice), except for input that
    /// [this module](crate::lenient) accepts.
    pub fn sequence_from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> SliceSequence<'de, T>
        = |decoder| SliceSequence::new(bytes, decoder.0);

    /// Iterates over the items of a CBOR sequence (RFC 8742) in `reader`.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`dcbor::sequence_from_reader`](crate::sequence_from_reader), except for input that
    /// [this module](crate::lenient) accepts.
    #[cfg(feature = "std")]
    pub fn sequence_from_reader[R: Read, T: DeserializeOwned](reader: R) -> ReaderSequence<R, T>
        = |decoder| ReaderSequence::new(reader, decoder.0);
}
