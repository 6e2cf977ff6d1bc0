//! Text, which is normalized, and names, which must be normal already.

use core::fmt::{self, Write};

use serde::Serialize;

use super::Serializer;
use super::output::Output;
use crate::bridge::foreign;
use crate::error::{Advice, Error, ErrorKind, Result};
use crate::wire::head::TEXT;
use crate::wire::preview::Quoted;
use crate::wire::unchecked::{self, SHORT};
use crate::wire::{nfc, text};

impl<O: Output> Serializer<O> {
    /// Writes `text`, normalized if the profile asks for that.
    ///
    /// Short text has its own copy of `write_any_text`, in which the compiler leaves out the loop and saves no
    /// registers. Without that copy, the benchmark's `small_maps` take 20% more instructions to encode.
    pub(crate) fn write_text(&mut self, text: &str) -> Result<()> {
        if text.len() <= SHORT {
            self.write_any_text(text, false)
        } else {
            self.write_longer_text(text)
        }
    }

    #[inline(never)]
    fn write_longer_text(&mut self, text: &str) -> Result<()> {
        // This always holds. It tells the compiler to leave out the code for short text.
        if text.len() > SHORT {
            self.write_any_text(text, false)
        } else {
            self.write_other_text(text, self.out.len(), false)
        }
    }

    /// A fast path for `write_other_text`. ASCII is in NFC, so nothing is left to do if the output has copied the text
    /// and found only that. A slice never takes this path, and `encodes` in `tests/common/mod.rs` compares the two.
    #[cfg_attr(for_speed, inline(always))]
    fn write_any_text(&mut self, text: &str, is_name: bool) -> Result<()> {
        let start = self.out.len();
        match self.out.short_text(text) {
            Some(true) => Ok(()),
            _ => self.write_other_text(text, start, is_name),
        }
    }

    /// Checks, normalizes and writes any text. It may have been written from `start` on already, as it is.
    #[inline(never)]
    fn write_other_text(&mut self, text: &str, start: usize, is_name: bool) -> Result<()> {
        if text::is_allowed(text, self.profile) {
            if self.out.len() == start {
                self.out.head(TEXT, text.len() as u64)?;
                self.out.extend(text.as_bytes())?;
            }
            return Ok(());
        }
        self.out.truncate(start);
        self.require_normalizing(text, start, is_name)?;
        self.normalized += 1;
        let len = nfc::normalized_len(text);
        self.out.head(TEXT, len as u64)?;
        nfc::normalize(text, self.out.grow(len)?);
        Ok(())
    }

    /// Fails unless `text`, which is due at `start` and is not in NFC, may be normalized.
    fn require_normalizing(&self, text: &str, start: usize, is_name: bool) -> Result<()> {
        if is_name || self.places.name_at == Some(start) {
            Err(refusal("field or variant name", text, "is not in NFC"))
        } else if self.places.path_at == Some(start) || foreign::is_path(self.type_at(start)) {
            let fault = "is not in NFC, and would name another file after normalizing";
            Err(refusal("path", text, fault).advising(Some(Advice::Verbatim)))
        } else if self.options.normalize_text {
            Ok(())
        } else {
            Err(refusal("text", text, "is not in NFC"))
        }
    }

    /// Formats text straight into the output, behind one byte that is kept free for its head.
    pub(super) fn write_formatted(&mut self, text: fmt::Arguments<'_>) -> Result<()> {
        let start = self.out.len();
        self.out.push(TEXT)?;
        let mut formatter = Formatter { out: &mut self.out, outcome: Ok(()) };
        let formatted = formatter.write_fmt(text);
        formatter.outcome?;
        formatted.map_err(|_| Error::new(ErrorKind::Custom, "a Display implementation failed"))?;
        let (content, end) = (start + 1, self.out.len());
        let written = &self.out.bytes()[content..];
        let text = unchecked::ascii(written).map_or_else(|| text::utf8(written, 0), Ok)?;
        if !text.is_ascii() && !text::is_allowed(text, self.profile) {
            self.require_normalizing(text, start, false)?;
            let len = nfc::normalized_len(text);
            self.normalized += 1;
            // The normal form is written behind the text, and then moved into its place.
            self.out.grow(len)?;
            let (source, normal) = self.out.bytes_mut()[content..].split_at_mut(end - content);
            nfc::normalize(text::utf8(source, 0)?, normal);
            self.out.bytes_mut().copy_within(end.., content);
            self.out.truncate(content + len);
        }
        self.correct_length(start, 0, self.out.len() - content)
    }

    pub(super) fn write_char(&mut self, character: char) -> Result<()> {
        let mut buffer = [0; 4];
        let text = &*character.encode_utf8(&mut buffer);
        if !text::is_allowed(text, self.profile) && is_several_in_nfc(text) {
            return Err(refusal("char", text, "is several characters in NFC"));
        }
        self.write_text(text)
    }

    /// Writes the name of a field or variant. It is never normalized, as the decoder would then
    /// not recognize it. Once this is inlined, all that is left is a move of constants.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn write_name(&mut self, name: &'static str) -> Result<()> {
        if !self.out.constant_text(name) {
            return self.write_unusual_name(name);
        }
        Ok(())
    }

    /// Writes a name that is not ASCII, or for which the output has to grow.
    #[cold]
    fn write_unusual_name(&mut self, name: &str) -> Result<()> {
        self.write_other_text(name, self.out.len(), true)
    }

    /// Writes the name of a variant, which is known only at run time and is never normalized.
    pub(super) fn write_variant_name(&mut self, name: &'static str) -> Result<()> {
        if name.len() <= SHORT {
            self.write_any_text(name, true)
        } else {
            self.write_other_text(name, self.out.len(), true)
        }
    }

    /// Writes a field or variant name that arrives as a `Serialize` value. Like every name, it is rejected if it is not
    /// in NFC.
    pub(super) fn as_name<T: Serialize + ?Sized>(&mut self, name: &T) -> Result<()> {
        self.places.name_at = Some(self.out.len());
        let written = name.serialize(&mut *self);
        self.places.name_at = None;
        written
    }

    /// Writes the path of a file, whose type a copy has hidden. It is rejected if it is not in NFC.
    pub(super) fn as_path<T: Serialize + ?Sized>(&mut self, path: &T) -> Result<()> {
        self.places.path_at = Some(self.out.len());
        let written = path.serialize(&mut *self);
        self.places.path_at = None;
        written
    }
}

/// Whether the one character of `text` becomes several.
fn is_several_in_nfc(text: &str) -> bool {
    // No character becomes more than three, of up to four bytes each.
    let mut buffer = [0; 3 * 4];
    let normal = buffer.get_mut(..nfc::normalized_len(text)).unwrap_or_default();
    nfc::normalize(text, normal);
    unchecked::utf8(normal).is_none_or(|normal| normal.chars().count() != 1)
}

/// Appends what is formatted to an output, and keeps the reason why that has failed.
struct Formatter<'a, O> {
    out: &'a mut O,
    outcome: Result<()>,
}

impl<O: Output> Write for Formatter<'_, O> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.outcome.is_ok() {
            self.outcome = self.out.extend(text.as_bytes());
        }
        self.outcome.as_ref().map_err(|_| fmt::Error).copied()
    }
}

#[cold]
fn refusal(what: &str, text: &str, fault: &str) -> Error {
    Error::new(ErrorKind::NotNfc, format_args!("{what} {} {fault}", Quoted(text)))
}
