//! Text, which is normalized, and names, which must be normal already.

use alloc::vec::Vec;

use serde::Serialize;

use super::Serializer;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{Head, TEXT};
use crate::wire::notation::preview;
use crate::wire::{marks, nfc, text};

impl Serializer {
    /// Short text has its own copy of the quick path, which has no loop and saves no registers.
    pub(crate) fn write_text(&mut self, text: &str) -> Result<()> {
        let is_done = text.len() <= 16 && text::write_plain(&mut self.out, text);
        if is_done { Ok(()) } else { self.write_longer_text(text) }
    }

    #[inline(never)]
    fn write_longer_text(&mut self, text: &str) -> Result<()> {
        let is_done = text.len() > 16 && text::write_plain(&mut self.out, text);
        if is_done { Ok(()) } else { self.write_other_text(text) }
    }

    #[inline(never)]
    fn write_other_text(&mut self, text: &str) -> Result<()> {
        if text::is_allowed(text, self.profile) {
            text::write(&mut self.out, text);
            return Ok(());
        }
        if self.name_at == Some(self.out.len()) {
            return self.write_other_name(text);
        }
        if !self.options.normalize_text {
            return Err(refusal("text", text, "is not in NFC"));
        }
        let start = self.out.len();
        marks::write_nfc(&mut self.out, text);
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
        if text::write_plain(&mut self.out, name) { Ok(()) } else { self.write_other_name(name) }
    }

    /// The same for a name that comes as any value.
    #[inline]
    pub(super) fn as_name<T: Serialize + ?Sized>(&mut self, name: &T) -> Result<()> {
        self.name_at = Some(self.out.len());
        let written = name.serialize(&mut *self);
        self.name_at = None;
        written
    }

    fn write_other_name(&mut self, name: &str) -> Result<()> {
        if !text::is_allowed(name, self.profile) {
            return Err(refusal("field or variant name", name, "is not in NFC"));
        }
        text::write(&mut self.out, name);
        Ok(())
    }
}

#[cold]
fn refusal(what: &str, text: &str, fault: &str) -> Error {
    let mut encoded = Vec::new();
    text::write(&mut encoded, text);
    Error::new(ErrorKind::NotNfc, format_args!("{what} {} {fault}", preview(&encoded)))
}
