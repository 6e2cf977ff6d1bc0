//! Items one after another. Every reader here finds their ends with the one `framer`.

#[cfg(feature = "tokio")]
pub(crate) mod codec;
#[cfg(feature = "alloc")]
pub(crate) mod encoder;
#[cfg(feature = "alloc")]
pub(crate) mod framer;
#[cfg(feature = "std")]
pub(crate) mod reader;
pub(crate) mod sequence;
#[cfg(feature = "std")]
pub(crate) mod writer;
