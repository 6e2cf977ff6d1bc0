//! Why a valid item does not fit a type.

/// Why an item does not fit a type, for a protocol that has a status code for each reason.
///
/// ```
/// use dcbor::Mismatch;
///
/// let reason = |bytes: &[u8]| dcbor::from_slice::<[u8; 1]>(bytes).unwrap_err().mismatch();
/// assert_eq!(reason(b"\x81\x61a"), Some(Mismatch::Type));
/// assert_eq!(reason(b"\x81\x20"), Some(Mismatch::Value));
/// assert_eq!(reason(b"\x82\x01\x02"), Some(Mismatch::Length));
/// assert_eq!(reason(b"\x81\x18\x01"), None); // This breaks a rule of the encoding.
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mismatch {
    /// The item is of another type, such as text for a `u8`.
    Type,
    /// The item is of the right type and has a value that the Rust type does not take, such as -1 for a `u8`. A wrong tag
    /// number counts as this, and so does a field that comes under both its name and an alias.
    Value,
    /// An array, a map or a string is too long or too short.
    Length,
    /// No variant of an enum has this name or key.
    UnknownVariant,
    /// No field has this name or key, and the struct has `deny_unknown_fields`.
    UnknownField,
    /// The input lacks a field. [`Error::missing_field`](crate::Error::missing_field) tells which.
    MissingField,
}
