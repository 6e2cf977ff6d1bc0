//! The rule that an error is about.

/// What went wrong, with one variant for each rule.
///
/// ```
/// use dcbor::ErrorKind;
///
/// assert_eq!(dcbor::validate(&[0x18, 0x01]).unwrap_err().kind(), ErrorKind::NotShortest);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends inside an item, and breaks no rule up to there.
    UnexpectedEnd,
    /// Bytes follow the item.
    TrailingBytes,
    /// The input is not CBOR, as with a reserved initial byte or a stray break.
    Malformed,
    /// A string, array or map has an indefinite length (draft section 2.1).
    IndefiniteLength,
    /// An integer, length, tag number or float has a shorter encoding (section 2.2).
    NotShortest,
    /// Tag 2 or 3 holds no byte string, a leading zero, or the value of a plain integer.
    InvalidBignum,
    /// A map key sorts before the one that precedes it (section 2.3).
    UnsortedKey,
    /// A map has the same key twice (section 2.4), perhaps only once reduced and normalized.
    DuplicateKey,
    /// A float has a value that dCBOR writes as an integer (section 2.5).
    UnreducedFloat,
    /// A NaN is not `f97e00` (section 2.5).
    NonCanonicalNan,
    /// An integer of major type 1 is below -2^63 (table 4).
    NegativeOutOfRange,
    /// A simple value is not `false`, `true` or `null` (section 2.6).
    SimpleValue,
    /// Text is not UTF-8.
    InvalidUtf8,
    /// Text is not in Unicode Normalization Form C (section 2.7).
    NotNfc,
    /// An element of a [`set`](crate::set) sorts before the one that precedes it.
    UnsortedElement,
    /// A set has two elements with the same encoding.
    DuplicateElement,
    /// Nesting goes beyond [`Options::max_depth`](crate::Options::max_depth).
    DepthLimit,
    /// An item in a stream is larger than
    /// [`Options::max_item_size`](crate::Options::max_item_size).
    SizeLimit,
    /// The input is valid but does not fit the Rust type: a wrong type, value or length, or a
    /// missing or unknown field or variant.
    TypeMismatch,
    /// The decoded value encodes to other bytes than the input
    /// ([`from_slice_exact`](crate::from_slice_exact)).
    NotExact,
    /// A `Serialize` or `Deserialize` implementation raised an error of its own, or misused serde.
    Custom,
    /// A reader or writer failed. The error's `source` is the `std::io::Error`.
    Io,
}

impl ErrorKind {
    /// The message of an error that has nothing more particular to say.
    pub(super) fn message(self) -> &'static str {
        match self {
            Self::UnexpectedEnd => "input ends inside an item",
            Self::TrailingBytes => "trailing bytes follow the item",
            Self::Malformed => "input is not well-formed CBOR",
            Self::IndefiniteLength => "indefinite length is not allowed",
            Self::NotShortest => "number or length is not in its shortest form",
            Self::InvalidBignum => {
                "bignum is not a byte string without leading zeros and beyond the plain integers"
            }
            Self::UnsortedKey => "map key is out of order",
            Self::DuplicateKey => "duplicate map key",
            Self::UnreducedFloat => "float with an integer value is not reduced to that integer",
            Self::NonCanonicalNan => "NaN is not the canonical f97e00",
            Self::NegativeOutOfRange => "negative integer is below -2^63",
            Self::SimpleValue => "simple value is not false, true or null",
            Self::InvalidUtf8 => "text is not valid UTF-8",
            Self::NotNfc => "text is not in Unicode Normalization Form C (NFC)",
            Self::UnsortedElement => "set element is out of order",
            Self::DuplicateElement => "duplicate set element",
            Self::DepthLimit => "nesting exceeds the depth limit",
            Self::SizeLimit => "item exceeds the size limit",
            Self::TypeMismatch => "item does not fit the type",
            Self::NotExact => "input differs from the encoding of the value read from it",
            Self::Custom => "a Serialize or Deserialize implementation went on after a failure",
            Self::Io => "I/O failed",
        }
    }
}
