//! The order of many entries, by an index of one word for each.
//!
//! This is a fast path for `Index::sort_by_whole_keys`. A word holds the start of an entry and as many bytes of its key
//! as fit. Words sort bytewise, so entries whose words differ are in their final order. Entries whose words tie get the
//! next bytes in which they differ, and are sorted again. Comparing whole keys instead makes the benchmark's `hash_map`
//! five times as slow to encode.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::gather::{self, Gather};
use super::{Batch, Collection, first_word, radix};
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
    // Every start is below `end`, so it fits the low bits that this mask has.
    let mask = (end as u64).next_power_of_two() - 1;
    // The radix sort needs a copy of the words, and one more word to align it. It is not worth more room than the
    // entries themselves take, and declines if it gets too little.
    let room = (size_of_val(words) + size_of::<u64>()).min(end - batch.settled.start);
    gather::with_scratch(out, room, |bytes, scratch| {
        let scratch = bytemuck::pod_align_to_mut(scratch).1;
        Index { collection: batch.collection, mask, bytes, scratch }.sort(words)
    })?;

    // The sorted entries are merged with the settled ones as they are moved.
    let mut merged = Ok(());
    gather::rearrange(out, batch.settled.start..end, |gather| {
        let mut settled = batch.settled.clone();
        let mut starts = words.iter().map(|&word| (word & mask) as usize);
        while !settled.is_empty() && merged.is_ok() {
            let Some(start) = starts.next() else { break };
            merged = batch.collection.merge(gather, &mut settled, start);
            gather.push(start..boundaries.end_of(start));
        }
        gather.push(settled);
        starts.for_each(|start| gather.push(start..boundaries.end_of(start)));
    });
    merged
}

impl Collection {
    /// Passes on those of the `settled` entries that come before the entry at `next`, and reports a repeated key.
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
struct Index<'a> {
    collection: Collection,
    /// The bits that hold the start.
    mask: u64,
    bytes: &'a [u8],
    scratch: &'a mut [u64],
}

impl Index<'_> {
    #[cfg_attr(for_speed, inline(always))]
    fn start(&self, word: u64) -> usize {
        (word & self.mask) as usize
    }

    /// Returns the eight bytes at `offset` in the entry of `word`.
    #[cfg_attr(for_speed, inline(always))]
    fn at(&self, word: u64, offset: usize) -> u64 {
        word::word(self.bytes, self.start(word) + offset)
    }

    fn sort(&mut self, words: &mut [u64]) -> Result<()> {
        let (bytes, mask) = (self.bytes, self.mask);
        words.iter_mut().for_each(|word| *word |= first_word(bytes, *word as usize) & !mask);
        self.sort_words(words, 0, WORD_ROUNDS)
    }

    /// Sorts `words`, which hold the bytes of their keys from `offset` on, and then each run of entries that tie.
    fn sort_words(&mut self, words: &mut [u64], offset: usize, rounds: u32) -> Result<()> {
        let mask = self.mask;
        if !radix::sort(words, self.scratch, move |&word| word & !mask) {
            words.sort_unstable_by_key(|&word| word | mask);
        }
        // The keys of a tie agree in this many bytes.
        let shared = offset + mask.leading_zeros() as usize / 8;
        radix::ties(words, |a, b| a ^ b <= mask).try_for_each(|tie| {
            // If the shared bytes have the whole head of a number or a string, then all these keys have one length.
            match walk::size_by_head(self.bytes, self.start(tie[0]), shared) {
                Some(len) if rounds > 0 => self.break_tie(tie, shared..len, rounds - 1),
                _ => self.sort_by_whole_keys(tie),
            }
        })
    }

    /// Sorts entries whose keys have one length, and can differ only in the bytes `open`.
    fn break_tie(&mut self, words: &mut [u64], mut open: Range<usize>, rounds: u32) -> Result<()> {
        open.start = self.first_difference(words, open.clone());
        if open.is_empty() {
            return self.collection.repeated(&self.bytes[self.start(words[0])..]);
        }
        // Bytes beyond the key belong to the value, and must not take part in the comparison.
        let (key_bits, mask) = (word::first_bytes(open.len()) & !self.mask, self.mask);
        words
            .iter_mut()
            .for_each(|word| *word = self.at(*word, open.start) & key_bits | *word & mask);
        self.sort_words(words, open.start, rounds)
    }

    /// Returns the first of the bytes `open` in which any two keys differ. If the keys are equal, it returns a later
    /// place.
    ///
    /// Skipping the bytes before it saves rounds. Without that, the benchmark's `hash_map` takes 20% longer to encode,
    /// and keys with a long shared prefix take six times as long.
    fn first_difference(&self, words: &[u64], open: Range<usize>) -> usize {
        let difference =
            |word: u64, offset: usize| self.at(word, offset) ^ self.at(words[0], offset);
        // Most keys differ within the next word, which one pass without branches finds.
        let bits = words.iter().fold(0, |bits, &word| bits | difference(word, open.start));
        if bits != 0 {
            return open.start + bits.leading_zeros() as usize / 8;
        }
        // Each key is compared with the first one, up to the earliest difference that has been found so far.
        words.iter().fold(open.end, |end, &word| {
            let mut offset = open.start;
            while offset < end {
                match difference(word, offset) {
                    0 => offset += size_of::<u64>(),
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
            Some(equal) => self.collection.repeated(&self.bytes[self.start(equal[0])..]),
            None => Ok(()),
        }
    }
}

/// Where the entries of a batch end, as one bit for each byte of the output. A sorted index no longer has the next
/// start beside each one.
///
/// This is a fast path for `Collection::end`, which walks over the whole entry. An entry ends where the next one
/// starts, so the next bit that is set gives the same place. Without it, a hash map of the benchmark's `logs` takes 33%
/// longer to encode.
#[derive(Debug, Default)]
pub(super) struct Boundaries {
    /// The place in the output that the lowest bit of the first byte stands for.
    first: usize,
    /// The bits are padded, so that a whole word can be read at any of them.
    bits: Vec<u8>,
}

impl Boundaries {
    /// The least capacity of `bits`, which spares small maps a reallocation each.
    const LEAST_CAPACITY: usize = 128;
    /// A word that is shifted by up to seven bits still has this many.
    const BITS_PER_READ: usize = 56;

    fn note(&mut self, region: Range<usize>, starts: &[u64]) {
        self.first = region.start;
        self.bits.clear();
        let len = region.len() / 8 + size_of::<u64>();
        self.bits.reserve_exact(len.max(Self::LEAST_CAPACITY));
        self.bits.resize(len, 0);
        let bits = &mut self.bits[..];
        let mut note = |index: usize| bits[index / 8] |= 1 << (index % 8);
        starts.iter().for_each(|&start| note(start as usize - region.start));
        note(region.len());
    }

    /// Returns the end of the entry at `start`.
    #[cfg_attr(for_speed, inline(always))]
    fn end_of(&self, start: usize) -> usize {
        let mut index = start + 1 - self.first;
        loop {
            let bytes = self.bits[index / 8..index / 8 + 8].try_into().unwrap_or_default();
            match u64::from_le_bytes(bytes) >> (index % 8) {
                0 => index += Self::BITS_PER_READ,
                bits => return self.first + index + bits.trailing_zeros() as usize,
            }
        }
    }
}
