//! The parts of a message, in a form that is cheap to make. Most errors that serde raises are never shown, because an
//! untagged enum drops one for each variant that does not fit.

use core::fmt::{self, Display, Write};
use core::ops::Deref;

use serde::de::Unexpected;
use smallvec::SmallVec;

use super::escape;

/// Messages can quote the input, which can be of any size.
const MAX_CHARS: usize = 2000;

/// Text that needs no allocation of its own if it is short.
#[derive(Default)]
pub(super) struct Text(SmallVec<[u8; 48]>);

impl Text {
    pub(super) fn of(value: impl Display) -> Self {
        let mut text = Self::default();
        // This fails when the text has become too long, and what there is of it is kept.
        _ = write!(text, "{value}");
        text
    }
}

impl Write for Text {
    #[inline]
    fn write_str(&mut self, mut part: &str) -> fmt::Result {
        let room = (MAX_CHARS + 1) * char::MAX.len_utf8() - self.0.len();
        let is_cut = part.len() > room;
        if is_cut {
            part = (0..=room).rev().find_map(|len| part.get(..len)).unwrap_or_default();
        }
        self.0.extend_from_slice(part.as_bytes());
        if is_cut { Err(fmt::Error) } else { Ok(()) }
    }
}

impl Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = alloc::string::String::from_utf8_lossy(&self.0);
        f.write_str(&escape::inert(&escape::shorten(text.into(), MAX_CHARS)))
    }
}

/// What a visitor was shown in place of what it expected.
pub(super) enum Found {
    Plain(Unexpected<'static>),
    Str(Text),
    Other(Text),
}

impl Found {
    #[inline]
    pub(super) fn of(found: Unexpected<'_>) -> Self {
        let copy = |part: &str| {
            let mut text = Text::default();
            _ = text.write_str(part);
            text
        };
        Self::Plain(match found {
            Unexpected::Bool(value) => Unexpected::Bool(value),
            Unexpected::Unsigned(value) => Unexpected::Unsigned(value),
            Unexpected::Signed(value) => Unexpected::Signed(value),
            Unexpected::Float(value) => Unexpected::Float(value),
            Unexpected::Bytes(_) => Unexpected::Bytes(&[]),
            Unexpected::Seq => Unexpected::Seq,
            Unexpected::Map => Unexpected::Map,
            Unexpected::Str(text) => return Self::Str(copy(text)),
            Unexpected::Other(text) => return Self::Other(copy(text)),
            _ => return Self::Other(Text::of(found)),
        })
    }
}

impl Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(found) => found.fmt(f),
            Self::Str(text) => {
                Text::of(Unexpected::Str(&alloc::string::String::from_utf8_lossy(text))).fmt(f)
            }
            Self::Other(text) => text.fmt(f),
        }
    }
}
