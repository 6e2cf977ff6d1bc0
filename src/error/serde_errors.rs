//! How the errors that serde raises become ours.

use alloc::string::ToString;
use core::fmt::Display;

use serde::de::value::Error as Wording;
use serde::de::{self, Expected, Unexpected};
use serde::ser;

use super::{Error, ErrorKind, Subject};

impl ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::Custom, message).in_buffer()
    }
}

/// Defines constructors that keep serde's wording and have the kind `TypeMismatch`.
macro_rules! mismatches {
    ($($name:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[cold]
        fn $name($($argument: $type),*) -> Self {
            Self::new(ErrorKind::TypeMismatch, Wording::$name($($argument),*))
        }
    )*};
}

impl de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::Custom, message)
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let (found, subject) = match found {
            Unexpected::Unit => (Unexpected::Other("null"), Subject::Other),
            Unexpected::Seq => (found, Subject::Sequence { expected: expected.to_string() }),
            // CBOR has no newtypes and no `Some`: these stand for an item that serde has no type for.
            Unexpected::NewtypeStruct | Unexpected::Option => {
                let subject = Subject::Signal { expected: expected.to_string() };
                (Unexpected::Other("tag or simple value"), subject)
            }
            _ => (found, Subject::Other),
        };
        let mut error = Self::new(ErrorKind::TypeMismatch, Wording::invalid_type(found, expected));
        error.0.subject = subject;
        error
    }

    mismatches! {
        invalid_value(found: Unexpected<'_>, expected: &dyn Expected);
        invalid_length(len: usize, expected: &dyn Expected);
        unknown_variant(variant: &str, expected: &'static [&'static str]);
        unknown_field(field: &str, expected: &'static [&'static str]);
        missing_field(field: &'static str);
        duplicate_field(field: &'static str);
    }
}
