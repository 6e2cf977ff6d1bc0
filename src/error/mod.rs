//! The one error type: a rule, a byte and a path.

mod advice;
#[cfg(feature = "alloc")]
mod detailed;
mod kind;
mod lenient;
mod mismatch;
#[cfg(not(feature = "alloc"))]
mod plain;

use core::fmt::{self, Debug, Display};

pub(crate) use self::advice::Advice;
#[cfg(feature = "alloc")]
use self::detailed::Content;
#[cfg(feature = "alloc")]
pub(crate) use self::detailed::escape;
pub use self::kind::ErrorKind;
pub(crate) use self::lenient::LenientError;
pub use self::mismatch::Mismatch;
#[cfg(not(feature = "alloc"))]
use self::plain::Content;

/// The result of this crate's functions.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// A failure to encode or decode, which names the rule, the byte and the path.
///
/// If input both breaks a rule of the encoding and does not fit the Rust type, the error is about
/// the rule. Without the feature `alloc`, the message is that of the [`ErrorKind`], with the offset.
///
/// ```
/// // {"user": {"b": 1, "a": 2}}
/// let error = dcbor::validate(b"\xa1\x64user\xa2\x61b\x01\x61a\x02").unwrap_err();
/// assert_eq!(error.kind(), dcbor::ErrorKind::UnsortedKey);
/// assert_eq!((error.offset(), error.path()), (Some(10), ".user"));
/// assert_eq!(
///     error.to_string(),
///     r#"map key "a" is out of order at byte 10 (in .user); `dcbor::canonicalize` can convert this input, and `dcbor::lenient` can read it"#
/// );
/// ```
pub struct Error(Content);

impl Error {
    /// The rule that was broken.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Returns why the item does not fit its type, if the kind is [`TypeMismatch`](ErrorKind::TypeMismatch). It works with or
    /// without `alloc`.
    pub fn mismatch(&self) -> Option<Mismatch> {
        (self.kind() == ErrorKind::TypeMismatch).then_some(self.0.mismatch)
    }

    /// Returns the offset of the offending item, counted from the start of the input or stream. An
    /// error from encoding has no offset.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset().map(|offset| offset.try_into().unwrap_or(usize::MAX))
    }

    /// Returns the offset as a `u64`. On a 32-bit target, a stream can be too long for
    /// [`offset`](Self::offset).
    ///
    /// ```
    /// let mut items = dcbor::sequence_from_slice::<u8>(&[0x01, 0xf5]);
    /// assert_eq!(items.nth(1).unwrap().unwrap_err().stream_offset(), Some(1));
    /// ```
    pub fn stream_offset(&self) -> Option<u64> {
        self.0.offset()
    }

    /// Returns the path to the offending item, such as `.orders[3].price`. It is empty at the top
    /// level, and always without the feature `alloc`. For an error in a key, this is the path of the map.
    pub fn path(&self) -> &str {
        self.0.path()
    }

    /// The name of the field that the input lacks, if that is the error. For a field with an integer key,
    /// this is its Rust name.
    ///
    /// ```
    /// #[derive(Debug, serde::Deserialize)]
    /// struct Request {
    ///     id: u8,
    /// }
    ///
    /// let error = dcbor::from_slice::<Request>(&[0xa0]).unwrap_err();
    /// assert_eq!(error.missing_field(), Some("id"));
    /// ```
    pub fn missing_field(&self) -> Option<&str> {
        self.0.missing_field()
    }

    /// Returns the error without the advice with which its message ends.
    ///
    /// The advice names functions and types of this crate. That helps a programmer, but not the clients of a
    /// service.
    ///
    /// ```
    /// let error = dcbor::validate(&[0x18, 0x01]).unwrap_err();
    /// assert!(error.to_string().contains("dcbor::canonicalize"));
    /// assert_eq!(error.without_advice().to_string(), "number or length is not in its shortest form at byte 0");
    /// ```
    #[must_use]
    pub fn without_advice(self) -> Self {
        self.without_quoted_advice().advising(None)
    }

    #[cold]
    pub(crate) fn at(kind: ErrorKind, offset: usize) -> Self {
        Self::of(kind).or_at(offset).advising(Advice::for_input(kind))
    }

    #[cold]
    pub(crate) fn mismatched(mismatch: Mismatch) -> Self {
        let mut error = Self::of(ErrorKind::TypeMismatch);
        error.0.mismatch = mismatch;
        error
    }

    /// The error for a level that cannot be opened. If there is `depth_left`, the stack is what has run out.
    #[cold]
    pub(crate) fn too_deep(depth_left: usize) -> Self {
        match depth_left {
            0 => Self::of(ErrorKind::DepthLimit),
            _ => Self::new(ErrorKind::DepthLimit, "nesting exceeds the limit on the stack")
                .advising(Some(Advice::MaxStack)),
        }
    }

    /// The error for an implementation of serde's traits that has ignored an earlier error or a panic.
    #[cold]
    pub(crate) fn ignored() -> Self {
        let message = "a Serialize or Deserialize implementation continued after an error";
        Self::new(ErrorKind::Custom, message)
    }

    #[cold]
    pub(crate) fn malformed(cause: impl Display, offset: usize) -> Self {
        Self::new(ErrorKind::Malformed, format_args!("malformed CBOR: {cause}")).or_at(offset)
    }

    /// Makes an error of the checker one of the encoder, which has no input to repair or to accept.
    #[cold]
    pub(crate) fn in_output(self) -> Self {
        let is_bignum = self.kind() == ErrorKind::InvalidBignum;
        self.without_offset().advising(is_bignum.then_some(Advice::WriteInteger))
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind())
    }
}
