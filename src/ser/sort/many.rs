//! The order of many entries, by an index of one word for each.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::gather::{self, Gather};
use super::{Batch, Entries, first_word, radix};
use crate::error::Result;
use crate::wire::{order, walk};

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
    boundaries.mark(batch.settled.end..end, words);
    let mask = (end as u64).next_power_of_two() - 1;
    let room = (size_of_val(words) + size_of::<u64>()).min(end - batch.settled.start);
    gather::with_scratch(out, room, |bytes, scratch| {
        let scratch = bytemuck::pod_align_to_mut(scratch).1;
        Keys { entries: batch.entries, mask, bytes, scratch }.sort(words)
    })?;

    gather::rearrange(out, batch.settled.start..end, |gather| {
        let mut settled = batch.settled.clone();
        let mut starts = words.iter().map(|&word| (word & mask) as usize);
        while !settled.is_empty() {
            let Some(start) = starts.next() else { break };
            batch.entries.merge(gather, &mut settled, start)?;
            gather.push(start..boundaries.after(start));
        }
        gather.push(settled);
        starts.for_each(|start| gather.push(start..boundaries.after(start)));
        Ok(())
    })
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
    #[inline(always)]
    fn start(&self, word: u64) -> usize {
        (word & self.mask) as usize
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
        let at = |word: u64, offset: usize| order::word(bytes, (word & mask) as usize + offset);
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
        let kept = order::first_bytes(open.len()) & !mask;
        words.iter_mut().for_each(|word| *word = at(*word, open.start) & kept | *word & mask);
        self.sort_words(words, open, rounds)
    }

    fn sort_by_whole_keys(&self, words: &mut [u64]) -> Result<()> {
        let compare =
            |&a: &u64, &b: &u64| order::compare_items(self.bytes, self.start(a), self.start(b));
        words.sort_unstable_by(compare);
        match words.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
            Some(twins) => self.entries.repeated(&self.bytes[self.start(twins[0])..]),
            None => Ok(()),
        }
    }
}

/// Where the entries of a batch end, as one bit for each byte: sorting loses their neighbours.
#[derive(Debug, Default)]
pub(super) struct Boundaries {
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
