//! The rule that an error is about.

/// What went wrong, with one variant for each rule. `Display` states the rule.
///
/// ```
/// use dcbor::ErrorKind;
///
/// assert_eq!(dcbor::validate(&[0x18, 0x01]).unwrap_err().kind(), ErrorKind::NotShortest);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends inside an item, and breaks no rule up to there.
    #[error("input ends inside an item")]
    UnexpectedEnd,
    /// Bytes follow the item.
    #[error("trailing bytes follow the item")]
    TrailingBytes,
    /// The input is not CBOR, as with a reserved initial byte or a stray break.
    #[error("input is not well-formed CBOR")]
    Malformed,
    /// A string, array or map has an indefinite length (draft section 2.1).
    #[error("indefinite length is not allowed")]
    IndefiniteLength,
    /// An integer, length, tag number or float has a shorter encoding (section 2.2).
    #[error("number or length is not in its shortest form")]
    NotShortest,
    /// Tag 2 or 3 holds no byte string, a leading zero, or the value of a plain integer.
    #[error(
        "a bignum must be a byte string without leading zeros, and too large for a plain integer"
    )]
    InvalidBignum,
    /// A map key sorts before the one that precedes it (section 2.3).
    #[error("map key is out of order")]
    UnsortedKey,
    /// A map has the same key twice (section 2.4), possibly only after reduction and normalization.
    #[error("duplicate map key")]
    DuplicateKey,
    /// A float has a value that dCBOR writes as an integer (section 2.5).
    #[error("float with an integer value is not reduced to that integer")]
    UnreducedFloat,
    /// A NaN is not `f97e00` (section 2.5).
    #[error("NaN is not the canonical f97e00")]
    NonCanonicalNan,
    /// An integer of major type 1 is below -2^63 (table 4).
    #[error("negative integer is below -2^63")]
    NegativeOutOfRange,
    /// A simple value is not `false`, `true` or `null` (section 2.6).
    #[error("simple value is not false, true or null")]
    SimpleValue,
    /// Text is not UTF-8.
    #[error("text is not valid UTF-8")]
    InvalidUtf8,
    /// Text is not in Unicode Normalization Form C (section 2.7).
    #[error("text is not in Unicode Normalization Form C (NFC)")]
    NotNfc,
    /// An element of a [`set`](crate::set) sorts before the one that precedes it.
    #[error("set element is out of order")]
    UnsortedElement,
    /// A set has two elements with the same encoding.
    #[error("duplicate set element")]
    DuplicateElement,
    /// Nesting goes beyond [`Options::max_depth`](crate::Options::max_depth), or takes more stack than
    /// [`Options::max_stack`](crate::Options::max_stack).
    #[error("nesting exceeds the depth limit")]
    DepthLimit,
    /// An item in a stream is larger than
    /// [`Options::max_item_size`](crate::Options::max_item_size).
    #[error("item exceeds the size limit")]
    SizeLimit,
    /// The input is valid but does not fit the Rust type: a wrong type, value or length, or a
    /// missing or unknown field or variant.
    #[error("item does not fit the type")]
    TypeMismatch,
    /// A decoded value encodes to other bytes than it was read from
    /// ([`from_slice_exact`](crate::from_slice_exact), [`to_vec_exact`](crate::to_vec_exact)).
    #[error("input differs from the encoding of the value read from it")]
    NotExact,
    /// A `Serialize` or `Deserialize` implementation raised an error of its own, or misused serde.
    #[error("a Serialize or Deserialize implementation failed")]
    Custom,
    /// A reader or writer failed. The error's `source` is the `std::io::Error`.
    #[error("I/O failed")]
    Io,
    /// A CDDL schema is faulty, or uses a feature that this crate does not support.
    #[error("schema is faulty")]
    InvalidSchema,
    /// The input is valid but does not match a CDDL schema.
    #[error("item does not match the schema")]
    SchemaMismatch,
    /// Trying the variants of untagged enums, or the choices of a CDDL schema, takes more work than is allowed for the
    /// size of the input.
    #[error("the input takes more steps than the limit allows")]
    WorkLimit,
    /// [`check_deterministic`](crate::check_deterministic) found a value that does not read back as
    /// itself, or an equal value that has other bytes. The encoder also gives this for a list that could be in hash order.
    #[error("the value does not have one stable encoding")]
    NotDeterministic,
    /// [`canonicalize`](crate::canonicalize()) would change what a tag refers to, as it can for a string
    /// reference (tag 25) or a shared value (tag 29).
    #[error("converting the item would change what a tag refers to")]
    OrderDependentTag,
    /// The buffer of [`to_slice`](crate::to_slice) is too small for the item.
    #[error("the buffer is too small for the item")]
    BufferFull,
    /// A lenient read has met an item that takes memory to read, and the feature `alloc` is off. The module
    /// [`lenient`](crate::lenient) lists those items.
    #[error("reading this item needs an allocator, and the feature `alloc` of serde_dcbor")]
    NeedsAlloc,
}
