//! How the errors that serde raises become ours.

use alloc::string::ToString;
use core::fmt::Display;

use serde::de::value::Error as Wording;
use serde::de::{self, Expected, Unexpected};
use serde::ser;

use super::{Advice, Error, ErrorKind, Subject};
use crate::context;

/// Makes the error for a free-form message. Serde raises two errors of its own in this way, and they are
/// recognized here. The message never changes: advice is added only where a buffer is known to be the cause.
#[cold]
fn custom(message: impl Display) -> Error {
    let mut error = Error::new(ErrorKind::Custom, message);
    error.0.subject = match error.0.message.as_deref().unwrap_or_default() {
        "i128 is not supported" | "u128 is not supported" => Subject::BufferLimit(Advice::Buffered),
        text if text.starts_with("data did not match any variant of untagged enum ") => {
            Subject::NoVariant
        }
        _ => Subject::Other,
    };
    error
}

/// Whether `expected` is serde's visitor for the text of an IP or socket address. Serde's buffer claims to be
/// human-readable, so these types ask it for text although they have written an array or an enum.
fn is_address(expected: &str) -> bool {
    let address = expected.strip_prefix("IPv4 ").or(expected.strip_prefix("IPv6 "));
    matches!(address, Some("address" | "socket address"))
        || matches!(expected, "IP address" | "socket address")
}

impl ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        custom(message)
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
        let error = custom(message);
        if let Subject::BufferLimit(_) = error.0.subject {
            context::update(|context| context.failures.wide_integer = true);
        }
        error
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let wanted = expected.to_string();
        let (found, subject) = match found {
            Unexpected::Seq | Unexpected::Map if is_address(&wanted) => {
                context::update(|context| context.failures.address = true);
                (found, Subject::BufferLimit(Advice::Buffered))
            }
            Unexpected::Bytes(_) if wanted == "a sequence" || wanted.starts_with("an array of") => {
                (found, Subject::BufferLimit(Advice::Bytes))
            }
            Unexpected::Unit => (Unexpected::Other("null"), Subject::Other),
            Unexpected::Seq => (found, Subject::Sequence(wanted)),
            // CBOR has no newtypes and no `Some`: these stand for an item that serde has no type for.
            Unexpected::NewtypeStruct | Unexpected::Option => {
                (Unexpected::Other("tag or simple value"), Subject::Signal(wanted))
            }
            _ => (found, Subject::Other),
        };
        let mut error = Self::new(ErrorKind::TypeMismatch, Wording::invalid_type(found, expected));
        error.0.subject = subject;
        error
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        let mut error = Self::new(ErrorKind::TypeMismatch, Wording::missing_field(field));
        error.0.subject = Subject::MissingField(field);
        error
    }

    mismatches! {
        invalid_value(found: Unexpected<'_>, expected: &dyn Expected);
        invalid_length(len: usize, expected: &dyn Expected);
        unknown_variant(variant: &str, expected: &'static [&'static str]);
        unknown_field(field: &str, expected: &'static [&'static str]);
        duplicate_field(field: &'static str);
    }
}

impl Error {
    /// Passes on the error of an inner deserializer as one of the outer deserializer.
    #[cold]
    pub(crate) fn passed_on<E: de::Error>(self) -> E {
        match self.0.subject {
            Subject::MissingField(name) => E::missing_field(name),
            _ => E::custom(self),
        }
    }
}
