//! Keeping the meaning of an item that is copied with all its tags, into a `RawValue`, a `Value` or a buffer.

use serde::de::Visitor;

use super::LenientDecoder;
use crate::canonicalize;
pub(super) use crate::canonicalize::references::is_reference;
use crate::error::{LenientError, Result};
use crate::options::Options;
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, BYTES, Head, TAG};

/// The latest item whose references have been checked.
#[derive(Debug, Default)]
pub(super) struct ReferenceCheck {
    end: usize,
    /// Whether sorting the item would redirect one of them.
    is_redirected: bool,
}

impl<'de> LenientDecoder<'de> {
    /// Shows the next item as deterministic bytes, which are converted unless they were sent in that form.
    pub(super) fn show_raw_value<V: Visitor<'de>>(
        &mut self,
        visitor: V,
    ) -> Result<V::Value, LenientError> {
        let Cursor { input, pos: start, .. } = self.cursor;
        if self.cursor.skip().is_ok() {
            return visitor.visit_borrowed_bytes(&input[start..self.cursor.pos]);
        }
        let (converted, end) = self.convert(canonicalize::to_raw_value);
        visitor.visit_byte_buf(converted.inspect(|_| self.cursor.pos = end)?)
    }

    /// Requires that sorting the next item would not redirect a reference in it. A buffer keeps the order, so for a
    /// buffer the verdict is only noted, and a `Value` that is read from there learns of it by a signal.
    #[cold]
    pub(super) fn check_references(&mut self, is_buffer: bool) -> Result<()> {
        if self.cursor.pos < self.mode.references.end {
            return Ok(());
        }
        let (verdict, end) = self.convert(canonicalize::check_references);
        self.mode.references = ReferenceCheck { end, is_redirected: verdict.is_err() };
        if is_buffer { Ok(()) } else { verdict }
    }

    /// Whether the tag that has just been opened is a bignum without digits, or a reference in an item in which
    /// sorting would redirect one.
    pub(super) fn is_in_faulty_tag(&self, number: u64) -> bool {
        let (at, ReferenceCheck { end, is_redirected }) = (self.cursor.pos, &self.mode.references);
        let lacks_digits = self.cursor.peek().is_ok_and(|initial| head::major(initial) != BYTES);
        self.mode.digits_at == Some(at) && lacks_digits
            || *is_redirected && at < *end && is_reference(Head::new(TAG, number))
    }

    /// Applies `convert` to the next item, and also returns where that ends.
    fn convert<T>(&self, convert: fn(&[u8], Options) -> Result<T>) -> (Result<T>, usize) {
        let Cursor { input, pos: start, profile, opaque_bignums, .. } = self.cursor;
        let options = Options::new().profile(profile).opaque_bignums(opaque_bignums);
        let end = self.mode.survey.end_of(input, start);
        let result = convert(&input[start..end], options.at_any_depth());
        (result.map_err(|error| error.without_path().offset_by(start as u64)), end)
    }
}
