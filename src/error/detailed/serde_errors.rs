//! How the errors that serde raises become ours.

use core::fmt::Display;

use serde::de::{self, Expected, Unexpected};
use serde::ser;

use super::text::Found;
use super::{Advice, Error, ErrorKind, Mismatch, Subject};
use crate::context;

/// An error type that leaves the wording of each message to serde.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
struct Wording(Error);

impl de::Error for Wording {
    fn custom<T: Display>(message: T) -> Self {
        Self(Error::new(ErrorKind::TypeMismatch, message))
    }
}

/// Makes the error for a free-form message. Serde raises two errors of its own in this way, and they are
/// recognized here. The message never changes: advice is added only where a buffer is known to be the cause.
#[cold]
fn custom(message: impl Display) -> Error {
    let mut error = Error::new(ErrorKind::Custom, message);
    error.0.subject = match error.0.message.as_deref().unwrap_or_default() {
        b"i128 is not supported" | b"u128 is not supported" => {
            Subject::BufferLimit(Advice::Buffered)
        }
        text if text.starts_with(b"data did not match any variant of untagged enum ") => {
            Subject::NoVariant
        }
        _ => Subject::Other,
    };
    error
}

/// Whether `expected` is serde's visitor for the text of an IP or socket address. Serde's buffer claims to be
/// human-readable, so these types ask it for text although they have written an array or an enum.
fn is_address(expected: &[u8]) -> bool {
    let address = expected.strip_prefix(b"IPv4 ").or(expected.strip_prefix(b"IPv6 "));
    matches!(address, Some(b"address" | b"socket address"))
        || matches!(expected, b"IP address" | b"socket address")
}

impl ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        custom(message)
    }
}

/// Defines constructors that keep serde's wording and have the kind `TypeMismatch`.
macro_rules! mismatches {
    ($($name:ident($($argument:ident: $type:ty),*) => $mismatch:ident;)*) => {$(
        #[cold]
        fn $name($($argument: $type),*) -> Self {
            Wording::$name($($argument),*).0.about(Mismatch::$mismatch)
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
        // Serde raises this for each variant of an untagged enum that it tries, and then drops it. So only the text of
        // `expected` is made here, and the message is put together if it is ever shown.
        let mut error = Self::mismatched(Mismatch::Type).saying(expected);
        let wanted = error.0.message.as_deref().unwrap_or_default();
        let found = match found {
            Unexpected::Seq | Unexpected::Map if is_address(wanted) => {
                context::update(|context| context.failures.address = true);
                error.0.subject = Subject::BufferLimit(Advice::Buffered);
                found
            }
            Unexpected::Bytes(_)
                if wanted == b"a sequence" || wanted.starts_with(b"an array of") =>
            {
                error.0.subject = Subject::BufferLimit(Advice::Bytes);
                found
            }
            Unexpected::Unit => Unexpected::Other("null"),
            Unexpected::Seq => {
                error.0.subject = Subject::Sequence;
                found
            }
            // CBOR has no newtypes and no `Some`: these stand for an item that serde has no type for.
            Unexpected::NewtypeStruct | Unexpected::Option => {
                error.0.subject = Subject::Signal;
                Unexpected::Other("tag or simple value")
            }
            _ => found,
        };
        error.0.found = Some(Found::of(found));
        error
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        let mut error = Self::mismatched(Mismatch::MissingField);
        error.0.subject = Subject::MissingField(field);
        error
    }

    mismatches! {
        invalid_value(found: Unexpected<'_>, expected: &dyn Expected) => Value;
        invalid_length(len: usize, expected: &dyn Expected) => Length;
        unknown_variant(variant: &str, expected: &'static [&'static str]) => UnknownVariant;
        unknown_field(field: &str, expected: &'static [&'static str]) => UnknownField;
        duplicate_field(field: &'static str) => Value;
    }
}

impl Error {
    fn about(mut self, mismatch: Mismatch) -> Self {
        self.0.mismatch = mismatch;
        self
    }

    /// Passes on the error of an inner deserializer as one of the outer deserializer.
    #[cold]
    pub(crate) fn passed_on<E: de::Error>(self) -> E {
        match self.0.subject {
            Subject::MissingField(name) => E::missing_field(name),
            _ => E::custom(self),
        }
    }
}
