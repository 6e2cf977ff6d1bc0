//! The size of text that a `Display` implementation gives piece by piece.

use core::fmt::{self, Write};

use crate::error::{Error, ErrorKind, Result};
use crate::wire::profile::Profile;
use crate::wire::{nfc, unchecked};

/// A character may compose with the one before it, so the latest text is kept in a window of this size.
const WINDOW: usize = 256;

struct Counter {
    profile: Profile,
    /// The size of the text that has left the window.
    counted: usize,
    window: [u8; WINDOW],
    len: usize,
}

impl Counter {
    fn window(&self) -> &str {
        unchecked::utf8(&self.window[..self.len]).unwrap_or_default()
    }
}

impl Write for Counter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.profile == Profile::Cde {
            self.counted += text.len();
            return Ok(());
        }
        text.chars().try_for_each(|character| {
            while self.len + character.len_utf8() > WINDOW {
                let cut = nfc::last_boundary(self.window()).ok_or(fmt::Error)?;
                self.counted += super::text_len(&self.window()[..cut], self.profile);
                self.window.copy_within(cut..self.len, 0);
                self.len -= cut;
            }
            self.len += character.encode_utf8(&mut self.window[self.len..]).len();
            Ok(())
        })
    }
}

/// Returns how many bytes `text` has under `profile`.
pub(super) fn len(text: fmt::Arguments<'_>, profile: Profile) -> Result<usize> {
    let mut counter = Counter { profile, counted: 0, window: [0; WINDOW], len: 0 };
    let message = "a Display implementation failed, or gave a run of combining marks that is too long to measure";
    counter.write_fmt(text).map_err(|_| Error::new(ErrorKind::Custom, message))?;
    Ok(counter.counted + super::text_len(counter.window(), profile))
}
