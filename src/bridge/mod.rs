//! What gets across serde although its data model has no place for it.
//!
//! A test of a name costs nothing only if it is inlined where the name is a constant. Without the forced inlining in
//! this folder, the benchmark's `logs` take six times the instructions to encode.

#[macro_use]
mod macros;

pub(crate) mod collections;
pub(crate) mod derived;
pub(crate) mod expected;
pub(crate) mod foreign;
pub(crate) mod hints;
#[cfg(feature = "alloc")]
pub(crate) mod json;
pub(crate) mod key;
pub(crate) mod link;
pub(crate) mod marker;
pub(crate) mod name;
pub(crate) mod null;
pub(crate) mod object;
pub(crate) mod other_tag;
pub(crate) mod outline;
#[cfg(feature = "alloc")]
pub(crate) mod recording;
pub(crate) mod request;
pub(crate) mod seeds;
pub(crate) mod signal;
#[cfg(feature = "alloc")]
pub(crate) mod transient;
