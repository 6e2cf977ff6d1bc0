//! The set of the entries of one map that fields have taken, by their position.

use serde::de::Error;

const WORD: usize = u64::BITS as usize;

/// Without an allocator, a field must be among the first 64 entries, unless no other field looks at the map afterwards.
#[derive(Clone, Default)]
pub(super) struct Taken {
    first: u64,
    #[cfg(feature = "alloc")]
    later: alloc::vec::Vec<u64>,
    /// Whether an entry has been taken for which there is no bit.
    #[cfg(not(feature = "alloc"))]
    is_incomplete: bool,
}

impl Taken {
    #[inline]
    pub(super) fn contains(&self, index: usize) -> bool {
        let word = if index < WORD { self.first } else { self.later_word(index) };
        word >> (index % WORD) & 1 == 1
    }

    #[inline]
    pub(super) fn insert(&mut self, index: usize) {
        if index < WORD { self.first |= 1 << index } else { self.insert_later(index) }
    }

    /// Returns how many entries in front of `index` are in the set.
    pub(super) fn count_before(&self, index: usize) -> usize {
        (0..index).filter(|&index| self.contains(index)).count()
    }
}

#[cfg(feature = "alloc")]
impl Taken {
    #[cold]
    fn later_word(&self, index: usize) -> u64 {
        self.later.get(index / WORD - 1).copied().unwrap_or(0)
    }

    #[cold]
    fn insert_later(&mut self, index: usize) {
        self.later.resize(self.later.len().max(index / WORD), 0);
        self.later[index / WORD - 1] |= 1 << (index % WORD);
    }

    #[inline]
    pub(super) fn require_complete<E: Error>(&self) -> Result<(), E> {
        Ok(())
    }
}

#[cfg(not(feature = "alloc"))]
impl Taken {
    fn later_word(&self, _: usize) -> u64 {
        0
    }

    fn insert_later(&mut self, _: usize) {
        self.is_incomplete = true;
    }

    pub(super) fn require_complete<E: Error>(&self) -> Result<(), E> {
        if self.is_incomplete {
            Err(E::invalid_length(WORD + 1, &"a map of at most 64 entries"))
        } else {
            Ok(())
        }
    }
}
