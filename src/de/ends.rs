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

impl Ends {
    /// Returns where the item at `at` ends.
    pub(super) fn find(
        &mut self,
        input: &[u8],
        mode: &impl Mode,
        at: usize,
        depth: usize,
    ) -> Option<usize> {
        if let Some((end, 0)) = walk::token(input, at) {
            return Some(end);
        } else if at < self.passed {
            return match self.values.binary_search_by_key(&at, |value| value.start) {
                Ok(index) => Some(self.values[index].end),
                Err(_) => walk::end(input, at, |at| Some(mode.indefinite(input, at)?.end)),
            };
        }
        self.values.clear();
        let end = Pass { input, mode, values: &mut self.values }.item(at, depth);
        self.passed = end.unwrap_or(0);
        end
    }
}

/// One pass over an item. Each method returns where something ends, and may open `depth` more levels.
struct Pass<'a, M> {
    input: &'a [u8],
    mode: &'a M,
    values: &'a mut Vec<Range<usize>>,
}

impl<M: Mode> Pass<'_, M> {
    #[cfg_attr(for_speed, inline(always))]
    fn item(&mut self, at: usize, depth: usize) -> Option<usize> {
        match walk::token(self.input, at) {
            Some((end, 0)) => Some(end),
            Some((first, len)) => self.parts(self.input[at], first, len, depth),
            None => {
                let Indefinite { len, end } = self.mode.indefinite(self.input, at)?;
                let len = if head::major(self.input[at]) == MAP { 2 * len } else { len };
                self.parts(self.input[at], at + 1, len, depth).and(Some(end))
            }
        }
    }

    /// Passes the `len` items from `at` on, which are inside the item with this `initial` byte.
    fn parts(&mut self, initial: u8, mut at: usize, len: u64, depth: usize) -> Option<usize> {
        // Only in a map of two or more entries can a value stand before the name of a variant.
        let has_content = head::major(initial) == MAP && len >= 4;
        for index in 0..len {
            let (start, depth) = (at, depth.checked_sub(1)?);
            if !has_content || index % 2 == 0 || !walk::is_level(*self.input.get(at)?) {
                at = self.item(start, depth)?;
                continue;
            }
            let slot = self.values.len();
            self.values.push(start..start);
            at = self.item(start, depth)?;
            self.values[slot].end = at;
            if at - start < REMEMBER_FROM {
                self.values.pop();
            }
        }
        Some(at)
    }
}
