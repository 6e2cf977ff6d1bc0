//! Collections without an order of their own, which are sorted by encoded element.

use core::any::type_name;

use super::Serializer;
use super::sort::Entries;
use crate::error::Result;
use crate::wire::head::ARRAY;
use crate::wire::walk;

/// How to sort the collection or iterator `I`, if its order is an accident.
///
/// Serde shows such a collection as a plain sequence, so the name of its type is all there is to
/// go by. `tests/sets.rs` guards the names, and the compiler folds the comparisons away.
#[inline]
pub(super) fn unordered<I>() -> Option<Entries> {
    let name = type_name::<I>();
    let name = name.strip_prefix('&').unwrap_or(name);
    if name.starts_with("std::collections::hash::set::") || name.starts_with("hashbrown::set::") {
        Some(Entries::Set)
    } else if name.starts_with("alloc::collections::binary_heap::") {
        Some(Entries::Bag)
    } else {
        None
    }
}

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
