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
//! | To | Use |
//! | --- | --- |
//! | Encode | [`to_vec`], `to_writer` |
//! | Decode | [`from_slice`], `from_reader`, [`take_from_slice`] |
//! | Be sure of signed or hashed data | [`from_slice_exact`], [`to_vec_exact`] |
//! | Read a stream of items | [`sequence_from_slice`], `sequence_from_reader` |
//! | Check, mend or show bytes | [`validate`], [`canonicalize()`], [`diag`] |
//! | Work without a type | [`Value`], [`dcbor!`], [`RawValue`] |
//! | Follow a protocol | [`Tagged`], [`IntKeys`], [`embedded`], [`bytes`], [`set`], `epoch` |
//! | Change the profile or the limits | [`Options`], [`cde`] |
//!
//! # Features
//!
//! No feature changes a byte of output.
//!
//! - `std` (default): readers, writers and `epoch`.
//! - `alloc`: everything else, for `no_std`.
//! - `cli`: the `dcbor` command.

#![cfg_attr(not(any(feature = "std", test)), no_std)]

#[cfg(not(feature = "alloc"))]
compile_error!("serde_dcbor needs an allocator: enable its feature `std`, or `alloc` for no_std");

extern crate alloc;

mod adapters;
mod bridge;
mod canonicalize;
#[cfg(feature = "cddl")]
pub mod cddl;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod de;
pub mod diag;
mod entry;
mod error;
mod options;
mod ser;
mod stream;
mod value;
mod wire;

pub use adapters::as_array::AsArray;
#[cfg(feature = "std")]
pub use adapters::epoch;
#[cfg(feature = "std")]
pub use adapters::epoch::wrapper::{Epoch, UntaggedEpoch};
pub use adapters::int_keys::wrapper::{IntEnum, IntKeys};
pub use adapters::raw::RawValue;
pub use adapters::set::wrapper::Set;
pub use adapters::tag::{AnyTagged, Enclosed, Tagged};
pub use adapters::{buffered, bytes, embedded, int_keys, set};
pub use de::Deserializer;
pub use entry::cde;
pub use entry::functions::*;
pub use error::{Error, ErrorKind, Result};
pub use options::Options;
pub use ser::Serializer;
#[cfg(feature = "tokio")]
pub use stream::codec::Codec;
pub use stream::encoder::Encoder;
pub use stream::framer::Framer;
#[cfg(feature = "std")]
pub use stream::sequence::ReaderSequence;
pub use stream::sequence::SliceSequence;
#[cfg(feature = "std")]
pub use stream::writer::StreamWriter;
#[doc(hidden)]
pub use value::literal as __literal;
pub use value::{Map, Value, ValueIndex};
pub use wire::profile::Profile;

/// The version of Unicode by which text is normalized, as major, minor and update number.
///
/// A later version treats every character assigned in this one the same. It may treat text with
/// other characters differently.
///
/// ```
/// assert!(dcbor::UNICODE_VERSION >= (17, 0, 0));
/// ```
pub const UNICODE_VERSION: (u8, u8, u8) = unicode_normalization::UNICODE_VERSION;

/// Runs the Rust code of the manual as doctests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/format.md")]
#[doc = include_str!("../docs/migration.md")]
#[doc = include_str!("../docs/pitfalls.md")]
mod manual {}
