//! What the tests and the benchmarks with other CBOR crates share.

// The corpus types get these derives. The program in `build_cost` can choose others.
use serde::{Deserialize, Serialize};

#[allow(missing_docs, reason = "the fields are those of the corpus files")]
pub mod corpus;

// The examples on this page use other CBOR crates, so they run here.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/migration.md")]
mod migration {}
