//! The order of many entries, by an index of one word for each.
//!
//! A word holds the start of an entry and as many bytes of its key as fit. Entries whose words tie get the next
//! bytes in which they differ, and are sorted again. Comparing whole keys instead makes the benchmark's
//! `hash_map` five times as slow to encode.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::gather::{self, Gather};
use super::{Batch, Entries, first_word, radix};
use crate::error::Result;
use crate::wire::{order, walk, word};

/// After this many rounds of sorting by one word, ties are broken by comparing whole keys.
const WORD_ROUNDS: u32 = 8;

/// Sorts the entries that start at `words` and reach to `end`, and merges them with the settled ones.
pub(super) fn sort(
    batch: &Batch,
    words: &mut [u64],
    boundaries: &mut Boundaries,
    out: &mut Vec<u8>,
    end: usize,
) -> Result<()> {
    boundaries.note(batch.settled.end..end, words);
    let mask = (end as u64).next_power_of_two() - 1;
    let room = (size_of_val(words) + size_of::<u64>()).min(end - batch.settled.start);
    gather::with_scratch(out, room, |bytes, scratch| {
        let scratch = bytemuck::pod_align_to_mut(scratch).1;
        Keys { entries: batch.entries, mask, bytes, scratch }.sort(words)
    })?;

    let mut merged = Ok(());
    gather::rearrange(out, batch.settled.start..end, |gather| {
        let mut settled = batch.settled.clone();
        let mut starts = words.iter().map(|&word| (word & mask) as usize);
        while !settled.is_empty() && merged.is_ok() {
            let Some(start) = starts.next() else { break };
            merged = batch.entries.merge(gather, &mut settled, start);
            gather.push(start..boundaries.after(start));
        }
        gather.push(settled);
        starts.for_each(|start| gather.push(start..boundaries.after(start)));
    });
    merged
}

impl Entries {
    /// Passes on those of the `settled` entries that come before the entry at `next`.
    fn merge(
        self,
        gather: &mut Gather<'_, '_>,
        settled: &mut Range<usize>,
        next: usize,
    ) -> Result<()> {
        let (bytes, first) = (gather.bytes, settled.start);
        let mut ordering = Ordering::Less;
        while settled.start < settled.end {
            ordering = order::compare_items(bytes, settled.start, next);
            if ordering.is_ge() {
                break;
            }
            settled.start = self.end(bytes, settled.start);
        }
        gather.push(first..settled.start);
        if ordering.is_eq() { self.repeated(&bytes[next..]) } else { Ok(()) }
    }
}

/// Sorts words that each have an entry's start in their low bits and some of its key in the others.
struct Keys<'a> {
    entries: Entries,
    /// The bits that hold the start.
    mask: u64,
    bytes: &'a [u8],
    scratch: &'a mut [u64],
}

impl Keys<'_> {
    #[cfg_attr(for_speed, inline(always))]
    fn start(&self, word: u64) -> usize {
        (word & self.mask) as usize
    }

    /// The eight bytes at `offset` in the entry of `word`.
    #[cfg_attr(for_speed, inline(always))]
    fn at(&self, word: u64, offset: usize) -> u64 {
        word::word(self.bytes, self.start(word) + offset)
    }

    fn sort(&mut self, words: &mut [u64]) -> Result<()> {
        let (bytes, mask) = (self.bytes, self.mask);
        words.iter_mut().for_each(|word| *word |= first_word(bytes, *word as usize) & !mask);
        self.sort_words(words, 0..usize::MAX, WORD_ROUNDS)
    }

    /// Sorts `words`, which hold the first of the bytes `open`, and then each run of entries that tie.
    fn sort_words(&mut self, words: &mut [u64], open: Range<usize>, rounds: u32) -> Result<()> {
        let mask = self.mask;
        let shared = open.start + mask.leading_zeros() as usize / 8;
        if !radix::sort(words, self.scratch, move |&word| word & !mask) {
            // Plain numbers sort faster, unless many would tie but for their starts.
            if shared >= open.end {
                words.sort_unstable()
            } else {
                words.sort_unstable_by_key(|&word| word | mask)
            }
        }
        radix::ties(words, |a, b| a ^ b <= mask).try_for_each(|tie| {
            match walk::size_by_head(self.bytes, self.start(tie[0]), shared) {
                Some(len) if rounds > 0 => self.sort_alike(tie, shared..len, rounds - 1),
                _ => self.sort_by_whole_keys(tie),
            }
        })
    }

    /// Sorts entries whose keys have one length, and can differ only in the bytes `open`.
    fn sort_alike(&mut self, words: &mut [u64], mut open: Range<usize>, rounds: u32) -> Result<()> {
        let (bytes, mask) = (self.bytes, self.mask);
        // Those of a sorted map are in order already.
        let ascend = |two: &[u64]| {
            let (a, b) = (self.start(two[0]), self.start(two[1]));
            order::compare(bytes, a + open.start..a + open.end, b + open.start).is_lt()
        };
        if !open.is_empty() && words.windows(2).all(ascend) {
            return Ok(());
        }
        open.start = self.first_difference(words, open.clone());
        if open.is_empty() {
            return self.entries.repeated(&bytes[self.start(words[0])..]);
        }
        let kept = word::first_bytes(open.len()) & !mask;
        words.iter_mut().for_each(|word| *word = self.at(*word, open.start) & kept | *word & mask);
        self.sort_words(words, open, rounds)
    }

    /// The first of the bytes `open` in which any two keys differ, or else a later one.
    fn first_difference(&self, words: &[u64], open: Range<usize>) -> usize {
        let difference =
            |word: u64, offset: usize| self.at(word, offset) ^ self.at(words[0], offset);
        let bits = words.iter().fold(0, |bits, &word| bits | difference(word, open.start));
        if bits != 0 {
            return open.start + bits.leading_zeros() as usize / 8;
        }
        // Key by key, as a pass over all keys for each further word would keep missing the cache.
        words.iter().fold(open.end, |end, &word| {
            let mut offset = open.start;
            while offset < end {
                match difference(word, offset) {
                    0 => offset += 8,
                    bits => return end.min(offset + bits.leading_zeros() as usize / 8),
                }
            }
            end
        })
    }

    fn sort_by_whole_keys(&self, words: &mut [u64]) -> Result<()> {
        let compare =
            |&a: &u64, &b: &u64| order::compare_items(self.bytes, self.start(a), self.start(b));
        words.sort_unstable_by(compare);
        match words.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
            Some(equal) => self.entries.repeated(&self.bytes[self.start(equal[0])..]),
            None => Ok(()),
        }
    }
}

/// Where the entries of a batch end, as one bit for each byte: sorting loses their neighbours.
///
/// This stands for `Entries::end`, which passes over the whole value. With
/// that, a hash map of the benchmark's `logs` takes 33% longer to encode.
#[derive(Debug, Default)]
pub(super) struct Boundaries {
    first: usize,
    /// From the lowest bit of the first byte on, and padded so that a word can be read anywhere.
    bits: Vec<u8>,
}

impl Boundaries {
    fn note(&mut self, region: Range<usize>, starts: &[u64]) {
        self.first = region.start;
        self.bits.clear();
        let len = region.len() / 8 + 8;
        self.bits.reserve_exact(len.max(128));
        self.bits.resize(len, 0);
        let bits = &mut self.bits[..];
        let mut note = |index: usize| bits[index / 8] |= 1 << (index % 8);
        starts.iter().for_each(|&start| note(start as usize - region.start));
        note(region.len());
    }

    /// The end of the entry at `start`.
    #[cfg_attr(for_speed, inline(always))]
    fn after(&self, start: usize) -> usize {
        let mut index = start + 1 - self.first;
        loop {
            let bytes = self.bits[index / 8..index / 8 + 8].try_into().unwrap_or_default();
            match u64::from_le_bytes(bytes) >> (index % 8) {
                0 => index += 56,
                bits => return self.first + index + bits.trailing_zeros() as usize,
            }
        }
    }
}
