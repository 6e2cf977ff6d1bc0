//! Items that are kept with all their tags. Without an allocator nothing is sorted, so no reference can be redirected.

use serde::de::Visitor;

use super::LenientDecoder;
use crate::error::{ErrorKind, LenientError, Result};
use crate::wire::head::Head;

#[derive(Debug, Default)]
pub(super) struct ReferenceCheck;

pub(super) fn is_reference(_: Head) -> bool {
    false
}

impl<'de> LenientDecoder<'de> {
    /// Shows the bytes of the next item, which must be deterministic as they were sent.
    pub(super) fn show_raw_value<V: Visitor<'de>>(
        &mut self,
        visitor: V,
    ) -> Result<V::Value, LenientError> {
        let start = self.cursor.pos;
        self.cursor.skip().map_err(|_| self.cursor.error(ErrorKind::NeedsAlloc))?;
        visitor.visit_borrowed_bytes(&self.cursor.input[start..self.cursor.pos])
    }

    pub(super) fn check_references(&self, _is_buffer: bool) -> Result<()> {
        Ok(())
    }

    pub(super) fn is_in_faulty_tag(&self, _number: u64) -> bool {
        false
    }
}
