//! The extents of the arrays and maps of indefinite length, which the survey has noted.

use alloc::vec::Vec;

use crate::de::mode::Indefinite;

/// Each extent has its start, and they are in the order of those.
#[derive(Debug, Default)]
pub(super) struct Extents(Vec<(usize, Indefinite)>);

impl Extents {
    /// Makes room for the item at `start`, and returns its index.
    pub(super) fn open(&mut self, start: usize) -> usize {
        self.0.push((start, Indefinite { len: 0, end: start }));
        self.0.len() - 1
    }

    pub(super) fn close(&mut self, index: usize, extent: Indefinite) {
        self.0[index].1 = extent;
    }

    pub(super) fn get(&self, _input: &[u8], at: usize) -> Option<Indefinite> {
        let index = self.0.binary_search_by_key(&at, |&(start, _)| start).ok()?;
        Some(self.0[index].1)
    }
}
