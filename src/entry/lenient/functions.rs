//! The one list of lenient entry points.

#[cfg(feature = "std")]
use std::io::{BufRead, Read};

use serde::Deserialize;
#[cfg(feature = "std")]
use serde::de::DeserializeOwned;

use crate::de::{self, Lenient};
use crate::error::Result;
use crate::options::Options;
#[cfg(feature = "std")]
use crate::stream::reader;
use crate::stream::sequence;
use crate::wire::profile::Profile;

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

/// Defines each entry point as a method of `Decoder`, and as a function for each profile.
macro_rules! functions {
    ($(
        $(#[doc = $doc:literal])*
        $(#[cfg($condition:meta)])?
        fn $name:ident[$($generics:tt)*]($input:ident: $type:ty) -> $result:ty = $call:expr;
    )*) => {
        impl Decoder {$(
            #[doc = concat!("Works like [`", stringify!($name), "`](crate::lenient::", stringify!($name), "), with these options.")]
            #[doc = concat!("\n# Errors\n\nReturns the errors of `lenient::", stringify!($name), "`.")]
            $(#[cfg($condition)])?
            pub fn $name<$($generics)*>(self, $input: $type) -> $result {
                $call($input, self.0)
            }
        )*}

        pub(super) mod dcbor {
            use super::*;
            $(
                $(#[doc = $doc])*
                #[doc = concat!(
                    "\n# Errors\n\nReturns the errors of [`dcbor::", stringify!($name), "`](crate::", stringify!($name),
                    "), except for input that [this module](crate::lenient) accepts."
                )]
                $(#[cfg($condition)])?
                pub fn $name<$($generics)*>($input: $type) -> $result {
                    Options::new().lenient().$name($input)
                }
            )*
        }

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
        pub mod cde {
            use super::*;
            $(
                $(#[doc = $doc])*
                #[doc = concat!(
                    "\n# Errors\n\nReturns the errors of [`lenient::", stringify!($name), "`](crate::lenient::",
                    stringify!($name), "), by the rules of CDE."
                )]
                $(#[cfg($condition)])?
                pub fn $name<$($generics)*>($input: $type) -> $result {
                    Options::new().profile(Profile::Cde).lenient().$name($input)
                }
            )*
        }
    };
}

functions! {
    /// Decodes the one item in `bytes`.
    fn from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> Result<T> = de::decode_as::<Lenient, T>;

    /// Decodes the first item in `bytes`, and returns it with the bytes after it.
    fn take_from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> Result<(T, &'de [u8])>
        = de::decode_first::<Lenient, T>;

    /// Decodes one item, after which `reader` must end.
    #[cfg(feature = "std")]
    fn from_reader[R: Read, T: DeserializeOwned](reader: R) -> Result<T> = reader::read::<Lenient, T>;

    /// Decodes one item, and leaves the bytes after it in `reader`.
    #[cfg(feature = "std")]
    fn take_from_reader[T: DeserializeOwned](reader: &mut (impl BufRead + ?Sized)) -> Result<T>
        = reader::take::<Lenient, T>;

    /// Iterates over the items of a CBOR sequence (RFC 8742) in `bytes`.
    fn sequence_from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> SliceSequence<'de, T>
        = SliceSequence::new;

    /// Iterates over the items of a CBOR sequence (RFC 8742) in `reader`.
    #[cfg(feature = "std")]
    fn sequence_from_reader[R: Read, T: DeserializeOwned](reader: R) -> ReaderSequence<R, T>
        = ReaderSequence::new;
}
