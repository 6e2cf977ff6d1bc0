//! Collections without an order of their own, which are sorted by encoded element.

use super::Serializer;
use super::sort::Entries;
use crate::error::Result;
use crate::wire::head::ARRAY;
use crate::wire::walk;

impl Serializer {
    /// Sorts the elements of the array that reaches from `start` to the end of the output.
    pub(super) fn sort_array(&mut self, start: usize, entries: Entries) -> Result<()> {
        let head = self.marked_head(start, ARRAY)?;
        // The array counts as open until it is in order.
        self.descend()?;
        let mut next = start + head.size();
        let mut batch = self.sorter.open(entries, next);
        while next < self.out.len() {
            self.sorter.add(&mut batch, &mut self.out, next)?;
            next = walk::item_end(&self.out, next);
        }
        self.sorter.settle(&mut batch, &mut self.out, next)?;
        self.depth_left += 1;
        Ok(())
    }
}
