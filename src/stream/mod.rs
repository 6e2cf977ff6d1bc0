//! Items one after another.

#[cfg(feature = "std")]
pub(crate) mod framer;
pub(crate) mod sequence;
