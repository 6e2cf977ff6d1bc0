//! Text, which is normalized, and names, which must be normal already.

use alloc::vec::Vec;

use serde::Serialize;

use super::Serializer;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{Head, TEXT};
use crate::wire::notation::preview;
use crate::wire::{nfc, text, unchecked};

impl Serializer {
    /// Short text has its own copy of the quick path, which has no loop and saves no registers.
    pub(crate) fn write_text(&mut self, text: &str) -> Result<()> {
        if text.len() <= 16 {
            self.write_any_text(text, false)
        } else {
            self.write_longer_text(text)
        }
    }

    #[inline(never)]
    fn write_longer_text(&mut self, text: &str) -> Result<()> {
        if text.len() > 16 {
            self.write_any_text(text, false)
        } else {
            self.write_other_text(text, self.out.len(), false)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_any_text(&mut self, text: &str, is_name: bool) -> Result<()> {
        let start = self.out.len();
        match text::write_short(&mut self.out, text) {
            Some(true) => Ok(()),
            _ => self.write_other_text(text, start, is_name),
        }
    }

    /// Finishes text that is not plain, and has been written from `start` on or not at all.
    #[inline(never)]
    fn write_other_text(&mut self, text: &str, start: usize, is_name: bool) -> Result<()> {
        if text::is_allowed(text, self.profile) {
            if self.out.len() == start {
                text::write(&mut self.out, text);
            }
            return Ok(());
        }
        self.out.truncate(start);
        if is_name || self.name_at == Some(start) {
            return Err(refusal("field or variant name", text, "is not in NFC"));
        }
        if !self.options.normalize_text {
            return Err(refusal("text", text, "is not in NFC"));
        }
        nfc::write_nfc(&mut self.out, text);
        self.replace_head(start, 0, Head::new(TEXT, (self.out.len() - start) as u64));
        Ok(())
    }

    pub(super) fn write_char(&mut self, character: char) -> Result<()> {
        let mut buffer = [0; 4];
        let text = &*character.encode_utf8(&mut buffer);
        if !text::is_allowed(text, self.profile) && nfc::normalized(text).count() > 1 {
            return Err(refusal("char", text, "is several characters in NFC"));
        }
        self.write_text(text)
    }

    /// Writes the name of a field or variant. It is never normalized, as the decoder would then
    /// not recognize it. Once this is inlined, all that is left is a move of constants.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_name(&mut self, name: &'static str) -> Result<()> {
        if unchecked::ascii(name.as_bytes()).is_none() || !text::write_constant(&mut self.out, name)
        {
            return self.write_unusual_name(name);
}
Ok(())
}

/// Writes a name that is not ASCII, or for which the output has to grow.
#[cold]
fn write_unusual_name(&mut self, name: &str) -> Result<()> {
self.write_other_text(name, self.out.len(), true)
}

    /// Writes the name of a variant, which is known only at run time and is
    /// never normalized.
    pub(super) fn write_variant_name(&mut self, name: &'static str) -> Result<()> {
        if name.len() <= 16 {
            self.write_any_text(name, true)
        } else {
            self.write_other_text(name, self.out.len(), true)
        }
    }

    /// Writes a name that comes as any value, and refuses to normalize it.
    #[inline]
    pub(super) fn as_name<T: Serialize + ?Sized>(&mut self, name: &T) -> Result<()> {
        self.name_at = Some(self.out.len());
        let written = name.serialize(&mut *self);
        self.name_at = None;
        written
    }
}

#[cold]
fn refusal(what: &str, text: &str, fault: &str) -> Error {
    let mut encoded = Vec::new();
    text::write(&mut encoded, text);
    Error::new(ErrorKind::NotNfc, format_args!("{what} {} {fault}", preview(&encoded)))
}
