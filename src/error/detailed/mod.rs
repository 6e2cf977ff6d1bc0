//! What an error holds if there is an allocator: a message, a path and advice.

pub(crate) mod escape;
#[cfg(feature = "std")]
mod io;
mod serde_errors;
mod text;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use self::text::{Found, Text};
use super::{Advice, Error, ErrorKind, Mismatch};

pub(super) type Content = Box<Details>;

pub(super) struct Details {
    pub(super) kind: ErrorKind,
    pub(super) mismatch: Mismatch,
    /// Stands in for the kind's own message. If something was `found`, it says only what was expected.
    message: Option<Text>,
    found: Option<Found>,
    offset: Option<u64>,
    /// The item that the path is to lead to, if that is not the one at the offset.
    blamed: Option<usize>,
    path: String,
    advice: Option<Advice>,
    subject: Subject,
    /// Whether the message says which variants of an untagged enum were tried.
    names_variants: bool,
    source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

/// What serde or a visitor has complained of, where more can be said once the input is at hand.
enum Subject {
    Other,
    MissingField(&'static str),
    /// A visitor was shown an array, or a tag in the form of one.
    Sequence,
    /// A visitor was shown the signal for a tag or a simple value.
    Signal,
    /// Serde has hit a limit of its buffer, if a buffer was in use. The advice lifts that limit.
    BufferLimit(Advice),
    /// No variant of an untagged enum fits, and serde does not say why.
    NoVariant,
}

impl Details {
    pub(super) fn offset(&self) -> Option<u64> {
        self.offset
    }

    pub(super) fn path(&self) -> &str {
        &self.path
    }

    pub(super) fn missing_field(&self) -> Option<&'static str> {
        if let Subject::MissingField(name) = self.subject { Some(name) } else { None }
    }
}

impl Error {
    #[cold]
    pub(crate) fn of(kind: ErrorKind) -> Self {
        let (message, found, offset, blamed, path, advice, names_variants, source) =
            Default::default();
        let (mismatch, subject) = (Mismatch::Value, Subject::Other);
        Self(Box::new(Details {
            kind,
            mismatch,
            message,
            found,
            offset,
            blamed,
            path,
            advice,
            subject,
            names_variants,
            source,
        }))
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::of(kind).saying(message)
    }

    /// Replaces the message.
    #[inline]
    pub(crate) fn saying(mut self, message: impl Display) -> Self {
        (self.0.message, self.0.found) = (Some(Text::of(message)), None);
        self
    }

    /// Returns the message without the place and the advice.
    fn message(&self) -> String {
        match (&self.0.message, &self.0.found, &self.0.subject) {
            (Some(expected), Some(found), _) => {
                alloc::format!("invalid type: {found}, expected {expected}")
            }
            (Some(message), ..) => message.to_string(),
            (.., Subject::MissingField(name)) => {
                Text::of(format_args!("missing field `{name}`")).to_string()
            }
            _ => self.kind().to_string(),
        }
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

    /// Drops the advice of an inner error. Serde can pass an error on only as text, which is then the message.
    pub(super) fn without_quoted_advice(self) -> Self {
        let mut message = self.message();
        while let Some((cause, _)) =
            message.rsplit_once("; ").filter(|(_, end)| Advice::is_one(end))
        {
            message.truncate(cause.len());
        }
        self.saying(message)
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

    /// Whether serde's buffer is the cause, and not the data.
    pub(crate) fn is_about_buffer(&self) -> bool {
        matches!(self.0.advice, Some(Advice::Buffered))
    }

    /// Whether this is serde's error for an untagged enum of which no variant fits.
    pub(crate) fn is_about_untagged_enum(&self) -> bool {
        matches!(self.0.subject, Subject::NoVariant)
    }

    /// Adds what was `found` to the message.
    #[cold]
    pub(crate) fn having_found(self, found: impl Display) -> Self {
        let message = self.message();
        self.saying(format_args!("{message}: found {found}"))
    }

    pub(crate) fn is_about_variants(&self) -> bool {
        self.0.names_variants
    }

    /// Puts `context` in front of the message, which says which variants of an untagged enum were tried.
    #[cold]
    pub(crate) fn about_variants(mut self, context: &str) -> Self {
        self.0.names_variants = true;
        self.prefixed(context)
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
            Subject::Sequence => Some(true),
            Subject::Signal => Some(false),
            _ => None,
        }
    }

    /// Says what was `found`, in an error that may be about a tag.
    #[cold]
    pub(crate) fn about_tag(mut self, found: &str, advice: Option<Advice>) -> Self {
        if self.may_be_about_tag().is_none() || self.0.found.is_none() {
            return self;
        }
        (self.0.found, self.0.subject, self.0.offset) =
            (Some(Found::Other(Text::of(found))), Subject::Other, None);
        self.without_path().advising(advice)
    }

    /// Notes that `input` looks like JSON, if it does.
    #[cold]
    pub(crate) fn or_json(self, input: &[u8]) -> Self {
        if looks_like_json(input) { self.advising(Some(Advice::Json)) } else { self }
    }

    /// Puts `context` in front of the message.
    #[cold]
    pub(crate) fn prefixed(self, context: &str) -> Self {
        let message = self.message();
        self.saying(format_args!("{context}{message}"))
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
        f.write_str(&self.message())?;
        if let Some(offset) = self.stream_offset() {
            write!(f, " at byte {offset}")?;
        }
        if !self.path().is_empty() {
            write!(f, " (in {})", self.path())?;
        }
        self.0.advice.map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}

/// Whether `input`, which has failed as CBOR, begins as an object, an array or a string of JSON does.
fn looks_like_json(input: &[u8]) -> bool {
    let text = input.strip_prefix("\u{feff}".as_bytes()).unwrap_or(input).trim_ascii();
    let is_text = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    matches!(text, [b'{' | b'[', _, ..] | [b'"', .., b'"']) && text.iter().take(64).all(is_text)
}
