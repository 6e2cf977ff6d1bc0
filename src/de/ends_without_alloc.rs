//! Finding where a value ends, without an allocator. Nothing is remembered, so nested enums take a time that grows
//! with depth times size.

use super::mode::Mode;
use crate::wire::walk;

#[derive(Debug, Default)]
pub(super) struct Ends {}

impl Ends {
    pub(super) fn find(
        &self,
        input: &[u8],
        mode: &impl Mode,
        at: usize,
        _: usize,
    ) -> Option<usize> {
        walk::end(input, at, |at| Some(mode.indefinite(input, at)?.end))
    }
}
