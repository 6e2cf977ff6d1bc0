//! The one error type: a rule, a byte and a path.

mod advice;
pub(crate) mod escape;
#[cfg(feature = "std")]
mod io;
mod kind;
mod serde_errors;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::{self, Debug, Display};

pub(crate) use advice::Advice;
pub use kind::ErrorKind;
pub(crate) use serde_errors::LenientError;

/// The result of this crate's functions.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Messages can quote the input, which can be of any size.
const MAX_MESSAGE_CHARS: usize = 2000;

/// A failure to encode or decode, which names the rule, the byte and the path.
///
/// If input both breaks a rule of the encoding and does not fit the Rust type, the error is about
/// the rule.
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
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    /// Stands in for the kind's own message.
    message: Option<String>,
    offset: Option<u64>,
    /// The item that the path is to lead to, if that is not the one at the offset.
    blamed: Option<usize>,
    path: String,
    advice: Option<Advice>,
    subject: Subject,
    source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

/// What serde or a visitor has complained of, where more can be said once the input is at hand.
enum Subject {
    Other,
    MissingField(&'static str),
    /// A visitor was shown an array, or a tag in the form of one.
    Sequence {
        expected: String,
    },
    /// A visitor was shown the signal for a tag or a simple value.
    Signal {
        expected: String,
    },
    /// Serde has hit a limit of its buffer, if a buffer was in use. The advice lifts that limit.
    BufferLimit(Advice),
    /// No variant of an untagged enum fits.
    NoVariant,
}

impl Error {
    /// The rule that was broken.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Returns the offset of the offending item, counted from the start of the input or stream. An
    /// error from encoding has no offset.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset.map(|offset| offset.try_into().unwrap_or(usize::MAX))
    }

    /// Returns the offset as a `u64`. On a 32-bit target, a stream can be too long for
    /// [`offset`](Self::offset).
    ///
    /// ```
    /// let mut items = dcbor::sequence_from_slice::<u8>(&[0x01, 0xf5]);
    /// assert_eq!(items.nth(1).unwrap().unwrap_err().stream_offset(), Some(1));
    /// ```
    pub fn stream_offset(&self) -> Option<u64> {
        self.0.offset
    }

    /// Returns the path to the offending item, such as `.orders[3].price`. It is empty at the top
    /// level. For an error in a key, this is the path of the map.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The name of the field that the input lacks, if that is the error. With
    /// [`IntKeys`](crate::IntKeys), the name is the label in decimal, such as `"1"`.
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
        if let Subject::MissingField(name) = self.0.subject { Some(name) } else { None }
    }

    #[cold]
    fn with_message(kind: ErrorKind, message: Option<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message,
            offset: None,
            blamed: None,
            path: String::new(),
            advice: None,
            subject: Subject::Other,
            source: None,
        }))
    }

    #[cold]
    pub(crate) fn of(kind: ErrorKind) -> Self {
        Self::with_message(kind, None)
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        let message = escape::shorten(message.to_string(), MAX_MESSAGE_CHARS);
        Self::with_message(kind, Some(escape::inert(&message)))
    }

    #[cold]
    pub(crate) fn at(kind: ErrorKind, offset: usize) -> Self {
        Self::of(kind).or_at(offset).advising(Advice::for_input(kind))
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

    /// Gives the error an offset, unless it has a more precise one already.
    #[cold]
    pub(crate) fn or_at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset as u64);
        self
    }

    #[cold]
    pub(crate) fn blaming(mut self, item: usize) -> Self {
        self.0.blamed = Some(item);
        self
    }

    /// Where the item is that the path is to lead to.
    pub(crate) fn blamed(&self) -> Option<usize> {
        self.offset().map(|offset| self.0.blamed.unwrap_or(offset))
    }

    /// Makes the offset count from `base` bytes earlier.
    #[cold]
    pub(crate) fn offset_by(mut self, base: u64) -> Self {
        self.0.offset = self.0.offset.map(|offset| offset.saturating_add(base));
        self
    }

    /// Drops an offset into bytes that the caller never sees.
    #[cold]
    pub(crate) fn without_offset(mut self) -> Self {
        self.0.offset = None;
        self.beyond_repair()
    }

    #[cold]
    pub(crate) fn advising(mut self, advice: Option<Advice>) -> Self {
        self.0.advice = advice;
        self
    }

    /// Takes back the advice to call `canonicalize`.
    #[cold]
    pub(crate) fn beyond_repair(self) -> Self {
        let advice = self.0.advice.and_then(Advice::without_repair);
        self.advising(advice)
    }

    /// Notes that the error arose in an embedded item, which is checked strictly by every reader.
    #[cold]
    pub(crate) fn in_embedded_item(self) -> Self {
        match self.0.advice {
            Some(Advice::Repair | Advice::Lenient) => self.advising(Some(Advice::AsBytes)),
            _ => self.beyond_repair(),
        }
    }

    /// Notes that the error arose while a buffer of serde's was read or filled.
    #[cold]
    pub(crate) fn in_buffer(self) -> Self {
        match self.0.subject {
            Subject::BufferLimit(advice) => self.advising(Some(advice)),
            _ => self,
        }
    }

    /// Whether this is serde's error for an untagged enum of which no variant fits.
    pub(crate) fn is_about_untagged_enum(&self) -> bool {
        matches!(self.0.subject, Subject::NoVariant)
    }

    /// Adds what was `found` to the message.
    #[cold]
    pub(crate) fn having_found(mut self, found: impl Display) -> Self {
        self.0.message = self.0.message.map(|message| alloc::format!("{message}: found {found}"));
        self
    }

    /// Takes back the advice to set `opaque_bignums`, which helps only a type that can hold any tag.
    #[cold]
    pub(crate) fn without_opaque_bignums(self) -> Self {
        match self.0.advice {
            Some(Advice::RepairOrOpaqueBignums) => self.advising(Some(Advice::Repair)),
            Some(Advice::OpaqueBignums) => self.advising(None),
            _ => self,
        }
    }

    /// Whether the error may be about a tag, which serde knows under other names. The answer tells
    /// whether it may be about an array as well.
    pub(crate) fn may_be_about_tag(&self) -> Option<bool> {
        match self.0.subject {
            Subject::Sequence { .. } => Some(true),
            Subject::Signal { .. } => Some(false),
            _ => None,
        }
    }

    /// Says what was `found`, in an error that may be about a tag.
    #[cold]
    pub(crate) fn about_tag(self, found: &str, advice: Option<Advice>) -> Self {
        match &self.0.subject {
            Subject::Sequence { expected } | Subject::Signal { expected } => {
                let message = alloc::format!("invalid type: {found}, expected {expected}");
                Self::new(ErrorKind::TypeMismatch, message).advising(advice)
            }
            _ => self,
        }
    }

    /// Notes that `input` looks like JSON, if it does.
    #[cold]
    pub(crate) fn or_json(self, input: &[u8]) -> Self {
        if advice::looks_like_json(input) { self.advising(Some(Advice::Json)) } else { self }
    }

    /// Makes an error of the checker one of the encoder, which has no input to repair or to accept.
    #[cold]
    pub(crate) fn in_output(self) -> Self {
        let is_bignum = self.kind() == ErrorKind::InvalidBignum;
        self.without_offset().advising(is_bignum.then_some(Advice::WriteInteger))
    }

    /// Puts `context` in front of the message.
    #[cold]
    pub(crate) fn prefixed(mut self, context: &str) -> Self {
        let message = self.0.message.take().unwrap_or_else(|| self.kind().to_string());
        self.0.message = Some([context, &message].concat());
        self
    }

    #[cold]
    pub(crate) fn without_path(mut self) -> Self {
        self.0.path.clear();
        self
    }

    /// Drops the offset and the path, which lead into a copy of an embedded item.
    #[cold]
    pub(crate) fn without_place(mut self) -> Self {
        (self.0.offset, self.0.blamed) = (None, None);
        self.without_path()
    }

    /// Puts `segments` in front of the path.
    #[cold]
    pub(crate) fn inside(mut self, segments: &str) -> Self {
        self.0.path.insert_str(0, segments);
        self
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.message {
            Some(message) => f.write_str(message)?,
            None => write!(f, "{}", self.kind())?,
        }
        if let Some(offset) = self.stream_offset() {
            write!(f, " at byte {offset}")?;
        }
        if !self.path().is_empty() {
            write!(f, " (in {})", self.path())?;
        }
        self.0.advice.map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind())
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}
