//! Reading CBOR from other encoders, which need not be deterministic.
//!
//! ```
//! #[derive(Debug, PartialEq, serde::Deserialize)]
//! struct Point {
//!     y: f64,
//!     x: u64,
//!     note: Option<String>,
//! }
//!
//! // 55799({_ "y": 2_0, "note": undefined, "x": 1700000000000.0})
//! let bytes = b"\xd9\xd9\xf7\xbf\x61y\x18\x02\x64note\xf7\x61x\xfb\x42\x78\xbc\xfe\x56\x80\0\0\xff";
//! let point: Point = dcbor::lenient::from_slice(bytes)?;
//! assert_eq!(point, Point { y: 2.0, x: 1_700_000_000_000, note: None });
//! assert!(dcbor::from_slice::<Point>(bytes).is_err());
//! # Ok::<(), dcbor::Error>(())
//! ```
//!
//! Many different inputs give the same value here. So verify a signature on the bytes that you received,
//! and never on a new encoding of the value.
//!
//! # What is accepted
//!
//! - Any well-formed CBOR: indefinite lengths, strings in chunks, long heads, keys in any order, small
//!   bignums, integers down to -2^64, and any NaN.
//! - The self-describe tag 55799 in front of an item, which is skipped.
//! - A float with an integer value for an integer type, and an integer for a float type.
//! - `undefined` for `None`, and an empty array for `()`, as cbor4ii and minicbor-serde write it.
//! - The elements of a [`set`](crate::set) in any order.
//!
//! Text is not normalized, and byte strings are never changed. `&str` and `&[u8]` borrow from the input,
//! unless the string came in chunks.
//!
//! # What is rejected
//!
//! - A repeated key, also if it is spelled in two ways, and also inside a field that your type ignores.
//!   The keys `1` and `1.0` count as the same, and so do `null` and `undefined`.
//! - A repeated element of a [`set`](crate::set).
//! - Text that is not UTF-8.
//! - A value that does not fit its type exactly, such as the double `0.1` for an `f32`.
//! - An [`embedded`](crate::embedded) item that does not follow its profile, because writing it again
//!   would change the byte string. Read such a field as bytes, and decode the bytes with this module.
//!
//! Errors have the offset and the path in your input.
//!
//! # Types without a schema
//!
//! A [`Value`](crate::Value) and an untagged enum see numbers as dCBOR writes them, so `2.0` is the
//! integer 2, and they see `undefined` as null. With [`Profile::Cde`](crate::Profile::Cde) in the
//! [options](Options::lenient), floats stay floats, and a `Value` keeps `undefined`.
//!
//! A [`RawValue`](crate::RawValue) always holds deterministic bytes. An owned one gets the converted item,
//! and a borrowed one is an error unless the item was deterministic as it was sent.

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

/// The iterator that [`sequence_from_slice`] returns.
pub type SliceSequence<'de, T> = sequence::SliceSequence<'de, T, Lenient>;

/// The iterator that [`sequence_from_reader`] returns.
#[cfg(feature = "std")]
pub type ReaderSequence<R, T> = sequence::ReaderSequence<R, T, Lenient>;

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

/// Defines each function, and its method of `Decoder`.
macro_rules! functions {
    ($(
        $(#[doc = $doc:literal])*
        $(#[cfg($condition:meta)])?
        fn $name:ident[$($generics:tt)*]($input:ident: $type:ty) -> $result:ty = $call:expr;
    )*) => {$(
        $(#[doc = $doc])*
        #[doc = concat!(
            "\n# Errors\n\nReturns the errors of [`dcbor::", stringify!($name), "`](crate::", stringify!($name),
            "), except for input that [this module](self) accepts."
        )]
        $(#[cfg($condition)])?
        pub fn $name<$($generics)*>($input: $type) -> $result {
            Options::new().lenient().$name($input)
        }

        $(#[cfg($condition)])?
        impl Decoder {
            #[doc = concat!("Works like [`", stringify!($name), "`], with these limits.")]
            #[doc = concat!("\n# Errors\n\nReturns the errors of [`", stringify!($name), "`].")]
            pub fn $name<$($generics)*>(self, $input: $type) -> $result {
                $call($input, self.0)
            }
        }
    )*};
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
