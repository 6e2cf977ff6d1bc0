//! Sorting the entries of a map, or the elements of a set, where they lie in the output.
//!
//! The index costs a word for each entry, which is more than a tiny entry itself. To keep it below
//! the size of the output, a long run of tiny entries is sorted batch by batch, and each batch is
//! merged into the ones before it.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::gather::{self, Gather};
use crate::error::Result;
use crate::wire::{order, walk};

/// How many entries any batch may have.
const MIN_BATCH: usize = 4096;

/// Beyond that, a batch may have one entry for so many bytes of output.
const OUTPUT_PER_ENTRY: usize = 10;

/// After this many rounds of sorting by one word, ties are broken by comparing whole keys.
const WORD_ROUNDS: u32 = 8;

/// What is being sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entries {
    Map,
    Set,
    /// A set that may hold an element more than once.
    Bag,
}

/// The state of one map or set: `settled` is in order, and the entries after it are on the stack.
#[derive(Debug)]
pub(super) struct Batch {
    entries: Entries,
    settled: Range<usize>,
    /// Where the batch begins on the stack.
    base: usize,
    /// The height of the stack at which the batch is full.
    limit: usize,
    /// Whether the caller knows all entries so far to be strictly ascending.
    pub(super) is_sorted: bool,
}

#[derive(Debug, Default)]
pub(super) struct Sorter {
    /// Where the unsettled entries of all open maps start.
    starts: Vec<u64>,
    boundaries: Boundaries,
}

impl Sorter {
    #[inline]
    pub(super) fn open(&self, entries: Entries, start: usize) -> Batch {
        let base = self.starts.len();
        let is_sorted = entries == Entries::Map;
        Batch { entries, settled: start..start, base, limit: base + MIN_BATCH, is_sorted }
    }

    /// Notes that an entry begins at `start`. This may move the entries before it.
    #[inline]
    pub(super) fn add(&mut self, batch: &mut Batch, out: &mut Vec<u8>, start: usize) -> Result<()> {
        if self.starts.len() == batch.limit {
            self.make_room(batch, out, start)?;
        }
        self.starts.push(start as u64);
        Ok(())
    }

    #[cold]
    fn make_room(&mut self, batch: &mut Batch, out: &mut Vec<u8>, end: usize) -> Result<()> {
        let len = batch.limit - batch.base;
        let allowed = (end - batch.settled.start) / OUTPUT_PER_ENTRY;
        if allowed < len + len / 8 {
            return self.settle(batch, out, end);
        }
        batch.limit = batch.base + allowed;
        // With some to spare for maps in the values, lest they double the stack.
        self.starts.reserve_exact(allowed - len + MIN_BATCH / 16);
        Ok(())
    }

    /// Puts all entries up to `end` in order.
    #[inline]
    pub(super) fn settle(
        &mut self,
        batch: &mut Batch,
        out: &mut Vec<u8>,
        end: usize,
    ) -> Result<()> {
        if !batch.is_sorted {
            self.sort(batch, out, end)?;
        }
        self.starts.truncate(batch.base);
        batch.settled.end = end;
        Ok(())
    }

    fn sort(&mut self, batch: &Batch, out: &mut Vec<u8>, end: usize) -> Result<()> {
        let words = &mut self.starts[batch.base..];
        self.boundaries.mark(batch.settled.end..end, words);
        let mask = (end as u64).next_power_of_two() - 1;
        let keys = Keys { entries: batch.entries, mask };
        keys.sort(out, words)?;

        gather::rearrange(out, batch.settled.start..end, |gather| {
            let mut settled = batch.settled.clone();
            let mut starts = words.iter().map(|&word| keys.start(word));
            while !settled.is_empty() {
                let Some(start) = starts.next() else { break };
                batch.entries.merge(gather, &mut settled, start)?;
                gather.push(start..self.boundaries.after(start));
            }
            gather.push(settled);
            starts.for_each(|start| gather.push(start..self.boundaries.after(start)));
            Ok(())
        })
    }
}

impl Entries {
    /// Passes on those of the `settled` entries that come before the entry at `next`.
    #[inline]
    fn merge(
        self,
        gather: &mut Gather<'_, '_>,
        settled: &mut Range<usize>,
        next: usize,
    ) -> Result<()> {
        let (bytes, first) = (gather.bytes, settled.start);
        while settled.start < settled.end {
            match order::compare_items(bytes, settled.start, next) {
                Ordering::Less => {}
                Ordering::Equal => self.repeated(&bytes[next..])?,
                Ordering::Greater => break,
            }
            let end = walk::item_end(bytes, settled.start);
            settled.start = if self == Self::Map { walk::item_end(bytes, end) } else { end };
        }
        gather.push(first..settled.start);
        Ok(())
    }

    #[cold]
    fn repeated(self, key: &[u8]) -> Result<()> {
        match self {
            Self::Map => Err(order::duplicate_key(key)),
            Self::Set => Err(order::duplicate_element(key)),
            Self::Bag => Ok(()),
        }
    }
}

/// An element of a set is its own key.
#[inline(always)]
fn key_at(bytes: &[u8], start: usize) -> Range<usize> {
    start..walk::item_end(bytes, start)
}

/// Sorts words that each have an entry's start in their low bits and some of its key in the others.
#[derive(Clone, Copy)]
struct Keys {
    entries: Entries,
    /// The bits that hold the start.
    mask: u64,
}

impl Keys {
    #[inline(always)]
    fn start(self, word: u64) -> usize {
        (word & self.mask) as usize
    }

    /// Sorts by the first bytes of the keys, and then each run of entries that tie.
    fn sort(self, bytes: &[u8], words: &mut [u64]) -> Result<()> {
        for word in words.iter_mut() {
            let key = key_at(bytes, self.start(*word));
            *word |= order::prefix(bytes, key.start, key.end - key.start) & !self.mask;
        }
        words.sort_unstable_by_key(|&word| word | self.mask);
        self.break_ties(bytes, words, 0, WORD_ROUNDS)
    }

    /// Goes on with `words` that have been sorted by the bytes from `offset` on.
    fn break_ties(self, bytes: &[u8], words: &mut [u64], offset: usize, rounds: u32) -> Result<()> {
        let shared = offset + self.mask.leading_zeros() as usize / 8;
        for tie in words.chunk_by_mut(|a, b| a ^ b <= self.mask).filter(|tie| tie.len() > 1) {
            let first = self.start(tie[0]);
            match walk::size_by_head(bytes, first, shared) {
                Some(len) if rounds > 0 => self.sort_alike(bytes, tie, shared..len, rounds - 1)?,
                _ => self.sort_by_whole_keys(bytes, tie)?,
            }
        }
        Ok(())
    }

    /// Sorts entries whose keys have one length, and can differ only in the bytes `open`.
    fn sort_alike(
        self,
        bytes: &[u8],
        words: &mut [u64],
        mut open: Range<usize>,
        rounds: u32,
    ) -> Result<()> {
        let at = |word: u64, offset: usize| order::word(bytes, self.start(word) + offset);
        // Key by key, as a pass over all keys for each word would keep missing the cache.
        let first_difference = |end: usize, &word: &u64| {
            let mut offset = open.start;
            while offset < end {
                match at(word, offset) ^ at(words[0], offset) {
                    0 => offset += 8,
                    bits => return end.min(offset + bits.leading_zeros() as usize / 8),
                }
            }
            end
        };
        open.start = words.iter().fold(open.end, first_difference);
        if open.is_empty() {
            return self.entries.repeated(&bytes[self.start(words[0])..]);
        }
        let kept = order::first_bytes(open.len()) & !self.mask;
        words.iter_mut().for_each(|word| *word = at(*word, open.start) & kept | *word & self.mask);
        if open.len() > self.mask.leading_zeros() as usize / 8 {
            words.sort_unstable_by_key(|&word| word | self.mask);
        } else {
            words.sort_unstable();
        }
        self.break_ties(bytes, words, open.start, rounds)
    }

    fn sort_by_whole_keys(self, bytes: &[u8], words: &mut [u64]) -> Result<()> {
        let compare =
            |&a: &u64, &b: &u64| order::compare_items(bytes, self.start(a), self.start(b));
        words.sort_unstable_by(compare);
        match words.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
            Some(twins) => self.entries.repeated(&bytes[self.start(twins[0])..]),
            None => Ok(()),
        }
    }
}

/// Where the entries of a batch end, as one bit for each byte: sorting loses their neighbours.
#[derive(Debug, Default)]
struct Boundaries {
    first: usize,
    /// From the highest bit of the first byte on, and padded so that a word can be read anywhere.
    bits: Vec<u8>,
}

impl Boundaries {
    fn mark(&mut self, region: Range<usize>, starts: &[u64]) {
        self.first = region.start;
        self.bits.clear();
        let len = region.len() / 8 + 8;
        self.bits.reserve_exact(len.max(128));
        self.bits.resize(len, 0);
        for boundary in starts.iter().map(|&start| start as usize).chain([region.end]) {
            let index = boundary - region.start;
            self.bits[index / 8] |= 0x80 >> (index % 8);
        }
    }

    /// The end of the entry at `start`.
    #[inline(always)]
    fn after(&self, start: usize) -> usize {
        let mut index = start + 1 - self.first;
        loop {
            match order::word(&self.bits, index / 8) << (index % 8) {
                0 => index += 56,
                bits => return self.first + index + bits.leading_zeros() as usize,
            }
        }
    }
}
