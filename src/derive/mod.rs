//! What the code of the derive macros shares. It is public only as `dcbor::__derive`, and may change in any release.
//!
//! The generated code implements the traits of this module for the user's type. A type can have several parts
//! that implement one trait, and the parameter `PART` tells them apart. Nothing here has a rule of the
//! encoding: it all goes through the same serializer and deserializer as any other type.
//!
//! The forced inlining in this folder keeps the state of a map in registers. It saves a struct that is read in several
//! passes more than a third of its instructions.

#![allow(
    missing_debug_implementations,
    missing_docs,
    clippy::missing_errors_doc,
    reason = "this is no public API"
)]

mod arrays;
mod audience;
mod bytes;
pub mod exports;
mod fields;
mod flat;
mod flatten;
mod guard;
mod keys;
mod maps;
mod merge;
mod readable;
mod share;
mod tagged;
mod taken;
mod variants;
mod view;
