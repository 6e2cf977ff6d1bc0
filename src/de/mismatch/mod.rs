//! The error for an item that does not fit its type.

#[cfg(feature = "alloc")]
mod explain;

/// Without an allocator, an error has no message to explain anything in. The forced inlining lets the
/// compiler leave out the code that describes what was expected.
#[cfg(not(feature = "alloc"))]
mod explain {
    use super::{Cursor, Error, Expected, Failures, Head, Wanted};
    use crate::error::Mismatch;

    #[inline(always)]
    pub(super) fn describe(_: &Cursor<'_>, _: Head, _: Option<Wanted>, _: &dyn Expected) -> Error {
        Error::mismatched(Mismatch::Type)
    }

    pub(in crate::de) fn no_variant(cursor: &Cursor<'_>, _: &str, failures: Failures) -> Error {
        let [closest, ..] = failures;
        closest
            .map_or_else(|| Error::mismatched(Mismatch::Type).or_at(cursor.pos), |(_, error)| error)
    }

    pub(in crate::de) fn of_tag(error: Error, _: u64) -> Error {
        error
    }

    pub(in crate::de) fn in_buffer(error: Error, _: &[u8], _: usize) -> Error {
        error
    }
}

use serde::de::Expected;

pub(super) use self::explain::{in_buffer, no_variant, of_tag};
use crate::error::Error;
use crate::wire::cursor::Cursor;
use crate::wire::head::{ARRAY, BYTES, Head, MAP, TAG, TEXT};

/// The variants of an untagged enum that have come closest to fitting, as many as an error describes. Each has its index.
pub(super) type Failures = [Option<(usize, Error)>; 3];

/// What a type has asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Bytes,
    Text,
    FieldName,
    VariantName,
    Array,
    /// A `Vec<u8>` or a `[u8; N]`.
    ArrayOfBytes,
    Map,
    /// A struct or an internally tagged enum.
    Struct,
    Tag,
}

impl Wanted {
    #[inline]
    pub(super) const fn major(self) -> u8 {
        match self {
            Self::Bytes => BYTES,
            Self::Text | Self::FieldName | Self::VariantName => TEXT,
            Self::Array | Self::ArrayOfBytes => ARRAY,
            Self::Map | Self::Struct => MAP,
            Self::Tag => TAG,
        }
    }
}

/// Returns the error for the item at the cursor.
#[cold]
pub(super) fn error(cursor: &Cursor<'_>, wanted: Option<Wanted>, expected: &dyn Expected) -> Error {
    match Head::read(cursor.input, cursor.pos) {
        Ok(head) => explain::describe(cursor, head, wanted, expected).or_at(cursor.pos),
        Err(error) => error,
    }
}
