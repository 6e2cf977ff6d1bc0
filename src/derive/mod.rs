//! What the code of the derive macros shares. It is public only as `dcbor::__derive`, and may change in any release.
//!
//! The generated code implements the traits of this module for the user's type. A type can have several parts
//! that implement one trait, and the parameter `PART` tells them apart. Nothing here has a rule of the
//! encoding: it all goes through the same serializer and deserializer as any other type.

#![allow(
    missing_debug_implementations,
    missing_docs,
    clippy::missing_errors_doc,
    reason = "this is no public API"
)]

mod arrays;
mod audience;
mod fields;
mod keys;
mod maps;
mod readable;
mod rest;
mod variants;

pub mod exports {
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Ok};

    pub use {serde, serde_bytes};

    pub use super::arrays::*;
    pub use super::audience::*;
    pub use super::fields::*;
    pub use super::keys::Unknown;
    pub use super::maps::*;
    pub use super::readable::Readable;
    pub use super::rest::*;
    pub use super::variants::*;
    pub use crate::adapters::tag::Tagged;
    pub use crate::bridge::key::{Key, Label};
}
