//! Remembering where values end, so that looking ahead in nested enums takes linear time.

use alloc::vec::Vec;
use core::ops::Range;

use super::mode::{Indefinite, Mode};
use crate::wire::head::{self, MAP};
use crate::wire::walk;

/// A value shorter than this is cheaper to pass again than to remember.
const REMEMBER_FROM: usize = 64;

/// Where the long values of maps end, in the content that was last passed over. Without them, enums
/// inside one another would each pass over all the rest again.
#[derive(Debug, Default)]
pub(super) struct Ends {
    /// By ascending start.
    values: Vec<Range<usize>>,
    passed: usize,
}

/// The input, with the mode that knows its indefinite lengths.
struct Source<'a, M> {
    input: &'a [u8],
    mode: &'a M,
}

impl Ends {
    /// Returns where the item at `at` ends.
    pub(super) fn find(
        &mut self,
        input: &[u8],
        mode: &impl Mode,
        at: usize,
        depth_left: usize,
    ) -> Option<usize> {
        let source = &Source { input, mode };
        if at < self.passed {
            return match self.values.binary_search_by_key(&at, |value| value.start) {
                Ok(index) => Some(self.values[index].end),
                Err(_) => walk::end(source.input, at, |at| {
                    Some(source.mode.indefinite(source.input, at)?.end)
                }),
            };
        }
        self.values.clear();
        let end = self.pass(source, at, depth_left);
        self.passed = end.unwrap_or(0);
        end
    }

    #[cfg_attr(for_speed, inline(always))]
    fn pass(
        &mut self,
        source: &Source<'_, impl Mode>,
        at: usize,
        depth_left: usize,
    ) -> Option<usize> {
        let Some(token) = walk::token(source.input, at) else {
            return self.pass_indefinite(source, at, depth_left);
        };
        match token {
            (end, 0) => Some(end),
            // A map of one entry has no content before a tag.
            (first, len @ 4..) if head::major(source.input[at]) == MAP => {
                self.pass_entries(source, first, len / 2, depth_left.checked_sub(1)?)
            }
            (first, len) => self.pass_items(source, first, len, depth_left.checked_sub(1)?),
        }
    }

    #[cold]
    fn pass_indefinite(
        &mut self,
        source: &Source<'_, impl Mode>,
        at: usize,
        depth: usize,
    ) -> Option<usize> {
        let Indefinite { len, end } = source.mode.indefinite(source.input, at)?;
        match head::major(source.input[at]) {
            _ if len == 0 => Some(end),
            MAP => self.pass_entries(source, at + 1, len, depth.checked_sub(1)?),
            _ => self.pass_items(source, at + 1, len, depth.checked_sub(1)?),
        }
        .and(Some(end))
    }

    fn pass_items(
        &mut self,
        source: &Source<'_, impl Mode>,
        at: usize,
        len: u64,
        depth: usize,
    ) -> Option<usize> {
        (0..len).try_fold(at, |at, _| self.pass(source, at, depth))
    }

    fn pass_entries(
        &mut self,
        source: &Source<'_, impl Mode>,
        mut at: usize,
        len: u64,
        depth: usize,
    ) -> Option<usize> {
        for _ in 0..len {
            let start = self.pass(source, at, depth)?;
            if let Some((end, 0)) = walk::token(source.input, start) {
                at = end;
                continue;
            }
            let index = self.values.len();
            self.values.push(start..start);
            at = self.pass(source, start, depth)?;
            self.values[index].end = at;
            if at - start < REMEMBER_FROM {
                self.values.pop();
            }
        }
        Some(at)
    }
}
