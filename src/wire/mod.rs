//! The rules of the encoding, each written once, with no knowledge of serde.
//!
//! Without the forced inlining in this folder, the benchmark's `mesh` takes 7.4 times the instructions to encode, and
//! 1.6 times to decode.

pub(crate) mod check;
pub(crate) mod cursor;
#[cfg(feature = "alloc")]
pub(crate) mod decimal;
pub(crate) mod digits;
pub(crate) mod float;
pub(crate) mod head;
pub(crate) mod integer;
pub(crate) mod known;
#[cfg(feature = "alloc")]
pub(crate) mod nesting;
pub(crate) mod nfc;
#[cfg(feature = "alloc")]
pub(crate) mod notation;
pub(crate) mod order;
#[cfg(feature = "alloc")]
pub(crate) mod path;
pub(crate) mod preview;
pub(crate) mod profile;
pub(crate) mod simple;
pub(crate) mod stack;
pub(crate) mod text;
pub(crate) mod unchecked;
pub(crate) mod walk;
pub(crate) mod word;
