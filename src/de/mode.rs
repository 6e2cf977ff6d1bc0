//! The two ways to read, as types, so that the strict decoder is compiled with no trace of the other.

use core::fmt::Debug;

use crate::error::{Error, LenientError};
use crate::wire::loose::Lengths;

/// How a deserializer reads. Users cannot name this trait.
pub trait Mode: Debug + Default {
    type Error: serde::de::Error + From<Error> + Into<Error>;

    const IS_LENIENT: bool;

    fn lengths(&self) -> &Lengths;

    fn with_lengths(lengths: Lengths) -> Self;
}

/// Checks every rule of the profile as it reads.
#[derive(Debug, Default)]
pub struct Strict;

/// Reads an item that `wire::loose` has checked beforehand, in any spelling.
#[derive(Debug, Default)]
pub struct Lenient(Lengths);

impl Mode for Strict {
    type Error = Error;

    const IS_LENIENT: bool = false;

    fn lengths(&self) -> &Lengths {
        Lengths::NONE
    }

    fn with_lengths(_: Lengths) -> Self {
        Self
    }
}

impl Mode for Lenient {
    type Error = LenientError;

    const IS_LENIENT: bool = true;

    fn lengths(&self) -> &Lengths {
        &self.0
    }

    fn with_lengths(lengths: Lengths) -> Self {
        Self(lengths)
    }
}
