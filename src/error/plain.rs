//! What an error holds if there is no allocator: its kind, its offset and the name of a missing field.
//!
//! The forced inlining here serves size and not speed. It shows the compiler that a message is dropped, so that the
//! code which would format it is left out.

use core::fmt::{self, Display};
use core::marker::PhantomData;

use serde::de::{self, Expected, Unexpected};
use serde::ser;

use super::{Advice, Error, ErrorKind, Mismatch};

pub(super) struct Content {
    pub(super) kind: ErrorKind,
    pub(super) mismatch: Mismatch,
    offset: Option<usize>,
    missing_field: Option<&'static str>,
    /// The other form of an error can have a source. This one must not have more auto traits than that one.
    source: PhantomData<&'static (dyn core::error::Error + Send + Sync)>,
}

impl Content {
    pub(super) fn offset(&self) -> Option<u64> {
        self.offset.map(|offset| offset as u64)
    }

    pub(super) fn path(&self) -> &str {
        ""
    }

    pub(super) fn missing_field(&self) -> Option<&'static str> {
        self.missing_field
    }
}

/// Defines the methods that add to the message, the path or the advice, none of which is kept here.
macro_rules! unchanged {
    ($($method:ident($($type:ty),*);)*) => {$(
        #[inline(always)]
        pub(crate) fn $method(self, $(_: $type),*) -> Self {
            self
        }
    )*};
}

impl Error {
    pub(crate) fn of(kind: ErrorKind) -> Self {
        Self(Content {
            kind,
            mismatch: Mismatch::Value,
            offset: None,
            missing_field: None,
            source: PhantomData,
        })
    }

    #[inline(always)]
    pub(crate) fn new(kind: ErrorKind, _: impl Display) -> Self {
        Self::of(kind)
    }

    #[inline(always)]
    pub(crate) fn saying(self, _: impl Display) -> Self {
        self
    }

    pub(crate) fn or_at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    pub(crate) fn offset_by(mut self, base: u64) -> Self {
        self.0.offset = self.0.offset.map(|offset| offset.saturating_add(base as usize));
        self
    }

    pub(crate) fn without_offset(mut self) -> Self {
        self.0.offset = None;
        self
    }

    /// Passes on the error of an inner deserializer as one of the outer deserializer.
    pub(crate) fn passed_on<E: de::Error>(self) -> E {
        self.0.missing_field.map_or_else(|| E::custom(self), E::missing_field)
    }

    pub(crate) fn is_about_untagged_enum(&self) -> bool {
        false
    }

    unchanged! {
        advising(Option<Advice>);
        blaming(usize);
        in_buffer();
        in_element(usize);
        in_embedded_item();
        in_entry(&[u8], usize);
        in_variant(&str);
        or_json(&[u8]);
        with_path_in(&[u8], usize);
        without_opaque_bignums();
        without_path();
        without_quoted_advice();
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.kind(), f)?;
        self.0.offset.map_or(Ok(()), |offset| write!(f, " at byte {offset}"))
    }
}

impl core::error::Error for Error {}

impl ser::Error for Error {
    #[inline(always)]
    fn custom<T: Display>(_: T) -> Self {
        Self::of(ErrorKind::Custom)
    }
}

macro_rules! mismatches {
    ($($name:ident($($type:ty),*) => $mismatch:ident;)*) => {$(
        #[inline(always)]
        fn $name($(_: $type),*) -> Self {
            Self::mismatched(Mismatch::$mismatch)
        }
    )*};
}

impl de::Error for Error {
    #[inline(always)]
    fn custom<T: Display>(_: T) -> Self {
        Self::of(ErrorKind::Custom)
    }

    fn missing_field(field: &'static str) -> Self {
        Self(Content { missing_field: Some(field), ..Self::mismatched(Mismatch::MissingField).0 })
    }

    mismatches! {
        invalid_type(Unexpected<'_>, &dyn Expected) => Type;
        invalid_value(Unexpected<'_>, &dyn Expected) => Value;
        invalid_length(usize, &dyn Expected) => Length;
        unknown_variant(&str, &'static [&'static str]) => UnknownVariant;
        unknown_field(&str, &'static [&'static str]) => UnknownField;
        duplicate_field(&'static str) => Value;
    }
}
