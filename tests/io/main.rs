//! Readers, writers and streams.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "tokio")]
mod codec;
mod faults;
mod sequences;
mod streams;
