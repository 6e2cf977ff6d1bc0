//! Sorting the entries of a map, or the elements of a set, where they lie in the output.
//!
//! No key is a prefix of another, so whole entries sort as their keys do, and entries with the same
//! key end up side by side.
//!
//! The index of entries costs two words for each, which is more than a small entry itself. To keep
//! it below the size of the output, a long run of small entries is sorted batch by batch, and each
//! batch is merged into the ones before it.

use alloc::vec::Vec;
use core::ops::Range;

use super::gather::{self, Gather};
use crate::error::Result;
use crate::wire::{order, walk};

/// How many entries any batch may have.
const MIN_BATCH: usize = 4096;

/// Beyond that, a batch may have one entry for so many bytes of output.
const OUTPUT_PER_ENTRY: usize = 20;

/// After this many rounds of sorting by one word, ties are broken by comparing whole entries.
const WORD_ROUNDS: u32 = 4;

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
    starts: Vec<usize>,
    /// For each entry being sorted, some of its bytes in the high bits and its index in the low.
    words: Vec<u64>,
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
        self.starts.push(start);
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
        let len = self.starts.len() - batch.base;
        self.starts.push(end);
        let index = Index {
            starts: &self.starts[batch.base..],
            mask: (len as u64).next_power_of_two() - 1,
        };
        self.words.clear();
        self.words.reserve_exact(len.max(32));
        self.words.extend(0..len as u64);
        index.sort(out, &mut self.words, 0, WORD_ROUNDS);

        gather::rearrange(out, batch.settled.start..end, |gather| {
            let bytes = gather.bytes;
            let mut merged = Merged { gather, entries: batch.entries, latest_key: None };
            let mut settled = batch.entries.spans(bytes, batch.settled.clone()).peekable();
            for entry in self.words.iter().map(|&word| index.span(word)) {
                while let Some(old) =
                    settled.next_if(|old| bytes[old.clone()] < bytes[entry.clone()])
                {
                    merged.push(old)?;
                }
                merged.push(entry)?;
            }
            settled.try_for_each(|old| merged.push(old))
        })
    }
}

impl Entries {
    /// The spans of the entries that fill `region`.
    fn spans(self, bytes: &[u8], mut region: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        core::iter::from_fn(move || {
            let start = region.start;
            (start < region.end).then(|| {
                let key_end = walk::item_end(bytes, start);
                region.start =
                    if self == Self::Map { walk::item_end(bytes, key_end) } else { key_end };
                start..region.start
            })
        })
    }
}

/// Passes on entries in their final order, and refuses a key that repeats.
struct Merged<'a, 'b, 'c> {
    gather: &'c mut Gather<'a, 'b>,
    entries: Entries,
    latest_key: Option<Range<usize>>,
}

impl Merged<'_, '_, '_> {
    #[inline(always)]
    fn push(&mut self, entry: Range<usize>) -> Result<()> {
        let bytes = self.gather.bytes;
        let key = match self.entries {
            Entries::Map => entry.start..walk::item_end(bytes, entry.start),
            Entries::Set | Entries::Bag => entry.clone(),
        };
        if let Some(latest) = self.latest_key.replace(key.clone())
            && bytes[latest] == bytes[key.clone()]
        {
            match self.entries {
                Entries::Map => return Err(order::duplicate_key(&bytes[key])),
                Entries::Set => return Err(order::duplicate_element(&bytes[key])),
                Entries::Bag => {}
            }
        }
        self.gather.push(entry);
        Ok(())
    }
}

/// Finds the entry that a word stands for.
#[derive(Clone, Copy)]
struct Index<'a> {
    /// The start of each entry, then the end of the last.
    starts: &'a [usize],
    /// The bits of a word that hold the index.
    mask: u64,
}

impl Index<'_> {
    #[inline]
    fn span(self, word: u64) -> Range<usize> {
        let index = (word & self.mask) as usize;
        self.starts[index]..self.starts[index + 1]
    }

    /// Sorts entries whose first `shared` bytes are the same.
    fn sort(self, bytes: &[u8], words: &mut [u64], shared: usize, rounds: u32) {
        if rounds == 0 || words.len() <= 2 {
            words.sort_unstable_by_key(|&word| &bytes[self.span(word)]);
            return;
        }
        let shared = self.shared_prefix(bytes, words, shared);
        for word in words.iter_mut() {
            let next = order::word(bytes, self.span(*word).start + shared);
            *word = next & !self.mask | *word & self.mask;
        }
        words.sort_unstable();
        for tie in words.chunk_by_mut(|a, b| a ^ b <= self.mask).filter(|tie| tie.len() > 1) {
            self.sort(bytes, tie, shared, rounds - 1);
        }
    }

    /// How many bytes all the entries begin with, given that it is at least `known`.
    fn shared_prefix(self, bytes: &[u8], words: &[u64], known: usize) -> usize {
        let mut rests = words.iter().map(|&word| &bytes[self.span(word)][known..]);
        let mut shared = rests.next().unwrap_or_default();
        while !shared.is_empty()
            && let Some(rest) = rests.next()
        {
            shared = &shared[..shared.iter().zip(rest).take_while(|(a, b)| a == b).count()];
        }
        known + shared.len()
    }
}
