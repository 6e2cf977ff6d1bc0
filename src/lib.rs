//! Deterministic CBOR for serde: every value has one encoding, and the decoder accepts no other.
//!
//! ```
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Reading {
//!     sensor: String,
//!     value: f64,
//! }
//!
//! let reading = Reading { sensor: "t1".into(), value: 21.0 };
//! let bytes = dcbor::to_vec(&reading)?;
//! assert_eq!(dcbor::diag::compact(&bytes)?, r#"{"value": 21, "sensor": "t1"}"#);
//! assert_eq!(dcbor::from_slice::<Reading>(&bytes)?, reading);
//! # Ok::<(), dcbor::Error>(())
//! ```
//!
//! Keys are sorted, `21.0` is written as `21`, and text is normalized to Unicode NFC. The [`cde`]
//! functions sort keys too, but leave floats and text as they are.
//!
//! Start with the [guide](manual::guide), which has a recipe for each common task. The [`manual`] has
//! the other pages.
//!
//! | Task | Use |
//! | --- | --- |
//! | Encode | [`to_vec`], [`to_slice`], [`append_to_vec`], `to_writer`, [`Encoder`], [`encoded_len`] |
//! | Decode | [`from_slice`], `from_reader`, [`take_from_slice`], `take_from_reader` |
//! | Decode signed or hashed data | [`from_slice_exact`], [`Original`] |
//! | Read other encoders' CBOR | [`lenient`], [`canonicalize()`] |
//! | Test that a type is safe to hash | [`check_deterministic`] |
//! | Read or write a stream of items | [`sequence_from_slice`], `sequence_from_reader`, `StreamWriter`, `Codec`, [`Framer`] |
//! | Check or show bytes | [`validate`], `cddl`, [`diag`], [`tokens`] |
//! | Work without a type | [`Value`], [`dcbor!`], [`RawValue`] |
//! | Store bytes, paths, sets, times and big numbers | [`bytes`], [`verbatim`], [`Set`], [`Epoch`], [`Timestamp`], `tags` |
//! | Follow a protocol | [The derive](manual::derive), [`cde`], [`Tagged`], [`MaybeTagged`], [`AsArray`], [`embedded`] |
//! | Use any type inside `flatten` or an untagged enum | [The derive](manual::derive), [`buffered`] |
//! | Change the profile or the limits | [`Options`], [`cde`] |
//!
//! # Features
//!
//! No feature changes the encoding of any value.
//!
//! - `std` is on by default, and adds readers, writers and `SystemTime`.
//! - `alloc` adds all that needs an allocator, without `std`. With no feature at all, the library runs on
//!   [firmware](manual::firmware) that has none.
//! - `derive` adds `dcbor::Serialize` and `dcbor::Deserialize`, for integer keys, arrays and tags. They are faster than
//!   serde's derive, and never use its buffer.
//! - `tags` adds wrapper types for times, dates, big integers, decimals and links.
//! - `chrono`, `jiff` and `time` add conversions between [`Timestamp`] and the types of those crates.
//! - `cddl` adds checking data against schemas.
//! - `serde_with` lets the wrapper types serve as adapters in `#[serde_as]`.
//! - `tokio` adds `Codec`, for tokio-util.

#![warn(clippy::missing_errors_doc)]
#![cfg_attr(
    not(feature = "alloc"),
    allow(rustdoc::broken_intra_doc_links, reason = "the docs describe every feature")
)]
#![cfg_attr(not(any(feature = "std", test)), no_std)]

#[cfg(feature = "alloc")]
extern crate alloc;

#[macro_use]
mod bridge;

mod adapters;
#[cfg(feature = "alloc")]
mod canonicalize;
#[cfg(feature = "cddl")]
pub mod cddl;
mod context;
mod de;
#[cfg(feature = "derive")]
mod derive;
#[cfg(feature = "alloc")]
mod determinism;
#[cfg(feature = "alloc")]
pub mod diag;
mod entry;
mod error;
#[cfg(doc)]
pub mod manual;
mod options;
mod ser;
mod stream;
#[cfg(feature = "tags")]
pub mod tags;
mod timestamp;
pub mod tokens;
#[cfg(feature = "alloc")]
mod value;
mod wire;

pub use adapters::as_array::AsArray;
pub use adapters::epoch::wrapper::{Epoch, UntaggedEpoch};
pub use adapters::maybe_tagged::MaybeTagged;
pub use adapters::raw::RawValue;
pub use adapters::raw::get::RawIndex;
pub use adapters::set::wrapper::Set;
pub use adapters::tag::{AnyTagged, Enclosed, Tagged};
#[cfg(feature = "alloc")]
pub use adapters::{buffered, original::Original};
pub use adapters::{bytes, embedded, epoch, set, verbatim};
pub use de::Deserializer;
#[cfg(feature = "derive")]
#[doc(hidden)]
pub use derive::exports as __derive;
pub use entry::functions::*;
pub use entry::lenient;
pub use error::{Error, ErrorKind, Mismatch, Result};
pub use options::Options;
#[cfg(feature = "alloc")]
pub use ser::Serializer;
/// See [the manual](manual::derive) for the attributes.
#[cfg(feature = "derive")]
pub use serde_dcbor_derive::{Deserialize, Serialize};
#[cfg(feature = "tokio")]
pub use stream::codec::Codec;
pub use stream::sequence::SliceSequence;
#[cfg(feature = "alloc")]
pub use stream::{encoder::Encoder, framer::Framer};
#[cfg(feature = "std")]
pub use stream::{reader::ReaderSequence, writer::StreamWriter};
pub use timestamp::{FromTimestamp, Timestamp, ToTimestamp};
#[doc(hidden)]
#[cfg(feature = "alloc")]
pub use value::literal as __literal;
#[cfg(feature = "alloc")]
pub use value::{Map, Value, ValueIndex, map};
pub use wire::profile::Profile;

/// The version of Unicode by which text is normalized, as major, minor and update number.
///
/// A later version treats every character assigned in this one the same. It may treat text with
/// other characters differently.
///
/// ```
/// assert!(dcbor::UNICODE_VERSION >= (17, 0, 0));
/// ```
pub const UNICODE_VERSION: (u8, u8, u8) = wire::nfc::UNICODE_VERSION;
