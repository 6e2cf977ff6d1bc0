//! The names that generated code uses.

pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use serde;

pub use super::arrays::*;
pub use super::audience::*;
pub use super::bytes::*;
pub use super::fields::*;
pub use super::flat::*;
pub use super::flatten::*;
pub use super::guard::Keys;
pub use super::keys::Unknown;
pub use super::maps::*;
pub use super::merge::{Merging, merge};
pub use super::readable::Readable;
pub use super::tagged::*;
pub use super::variants::*;
pub use crate::adapters::request::{Choice, read_choice};
pub use crate::adapters::tag::Tagged;
pub use crate::bridge::key::{Key, Label};
pub use crate::bridge::outline::Outline;

/// The traits whose methods generated code calls.
pub mod methods {
    pub use super::{
        ReadArrayOfBytes as _, ReadBytes as _, ReadKnown as _, ReadOther as _, Required as _,
        WriteArrayOfBytes as _, WriteBytes as _, WriteKnown as _, WriteOther as _,
    };
}
