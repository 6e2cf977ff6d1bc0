//! The error type by which lenient reading is recognized.

use core::fmt::Display;

use serde::de::{self, Expected, Unexpected};

use super::Error;

/// The error of the lenient deserializer. Serde's buffer keeps nothing of a format but its error type, so
/// this type is how an adapter inside the buffer learns that it should be lenient too.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct LenientError(#[from] Error);

impl From<LenientError> for Error {
    #[inline]
    fn from(error: LenientError) -> Self {
        error.0
    }
}

macro_rules! delegate {
    ($($name:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[cold]
        fn $name($($argument: $type),*) -> Self {
            Self(<Error as de::Error>::$name($($argument),*))
        }
    )*};
}

impl de::Error for LenientError {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self(de::Error::custom(message))
    }

    delegate! {
        invalid_type(found: Unexpected<'_>, expected: &dyn Expected);
        invalid_value(found: Unexpected<'_>, expected: &dyn Expected);
        invalid_length(len: usize, expected: &dyn Expected);
        unknown_variant(variant: &str, expected: &'static [&'static str]);
        unknown_field(field: &str, expected: &'static [&'static str]);
        missing_field(field: &'static str);
        duplicate_field(field: &'static str);
    }
}
