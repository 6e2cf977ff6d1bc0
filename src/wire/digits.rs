//! A number in decimal, or other short text, kept on the stack.

use core::fmt::{self, Write};

use super::unchecked;

/// Enough for a sign, the digits of a 64-bit integer, a point and nine more digits.
const CAPACITY: usize = 32;

#[derive(Default)]
pub(crate) struct Digits {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Digits {
    /// Formats `number` without allocating. Returns `None` if the text is too long.
    pub(crate) fn of(number: fmt::Arguments<'_>) -> Option<Self> {
        let mut digits = Self::default();
        digits.write_fmt(number).ok().map(|()| digits)
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        let bytes = &self.bytes[..self.len];
        unchecked::ascii(bytes).or_else(|| unchecked::utf8(bytes)).unwrap_or_default()
    }
}

impl Write for Digits {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.len + text.len();
        self.bytes.get_mut(self.len..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.len = end;
        Ok(())
    }
}
