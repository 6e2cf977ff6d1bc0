//! The names that generated code uses.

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
