//! The order of a few entries, which is remembered from the last map or struct with these keys.
//!
//! This is a fast path for `sort_indices`, the plain sort at the end of this file. A remembered order is only a guess.
//! It is used once the entries have been seen to ascend in it, and is found again with the plain sort if they do not.
//! Without remembering, the benchmark's `twitter` takes twice as long to encode.

use alloc::vec::Vec;

use smallvec::SmallVec;

use super::{Collection, gather};
use crate::error::Result;
use crate::wire::{order, word};

/// The most entries that count as few.
pub(super) const MOST: usize = 64;

/// How many orders are remembered.
const REMEMBERED: usize = 8;

/// One entry of a map or a struct in the output. A skipped field is an entry without any bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    /// A number made from the beginning of the key. If two words differ, their keys sort as they do.
    pub(crate) word: u64,
    pub(crate) start: usize,
}

/// What is known of a list of entries from their words. For a struct, the compiler works it out.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    hash: u64,
    /// A bit for each entry whose word is above the word before it. The last entry has the lowest bit.
    ascents: u64,
    latest: u64,
}

impl Shape {
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn add(&mut self, word: u64) {
        self.hash = word::mix(self.hash, word);
        self.ascents = self.ascents << 1 | u64::from(word > self.latest);
        self.latest = word;
    }
}

/// The order of `len` entries, as runs of entries that ascend where they are.
#[derive(Clone, Debug)]
struct KnownOrder {
    hash: u64,
    ascents: u64,
    len: u8,
    run_count: u8,
    /// The first index of each run, and the index after its last.
    runs: [[u8; 2]; MOST],
}

const UNUSED: KnownOrder =
    KnownOrder { hash: 0, ascents: 0, len: 0, run_count: 0, runs: [[0; 2]; MOST] };

#[derive(Debug)]
pub(super) struct KnownOrders {
    slots: SmallVec<[KnownOrder; REMEMBERED]>,
}

impl KnownOrders {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn new() -> Self {
        Self { slots: SmallVec::new() }
    }

    /// Sorts the entries, and returns whether it has. The last of `bounds` is not an entry, and says where they end.
    ///
    /// It returns `false` if the word of a skipped field ties with another word, because a skipped field has no key
    /// that could break the tie.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn sort(
        &mut self,
        collection: Collection,
        out: &mut Vec<u8>,
        bounds: &[Entry],
        shape: Shape,
    ) -> Result<bool> {
        let order = self.slot(shape.hash);
        if usize::from(order.len) == bounds.len() - 1
            && order.ascents == shape.ascents
            && order.apply(out, bounds)
        {
            return Ok(true);
        }
        order.find_and_apply(collection, out, bounds, shape)
    }

    /// Returns the order with this hash. If there is none, it returns an unused slot or one that is to be overwritten.
    #[cfg_attr(for_speed, inline(always))]
    fn slot(&mut self, hash: u64) -> &mut KnownOrder {
        let found = self.slots.iter().position(|order| order.hash == hash);
        let index = found.unwrap_or_else(|| self.free_slot(hash));
        &mut self.slots[index]
    }

    #[inline(never)]
    fn free_slot(&mut self, hash: u64) -> usize {
        if self.slots.len() == REMEMBERED {
            // The multiplication in the hash mixes the top bits best, so they choose the slot.
            return (hash >> (u64::BITS - REMEMBERED.ilog2())) as usize;
        }
        self.slots.push(UNUSED);
        self.slots.len() - 1
    }
}

impl KnownOrder {
    /// Moves the entries into this order, and returns whether that has sorted them. If it would not, nothing is moved.
    ///
    /// The entries have the ascents that this order was made for, so each run ascends in itself. That leaves only the
    /// places where two runs meet to be checked.
    #[cfg_attr(for_speed, inline(always))]
    fn apply(&self, out: &mut Vec<u8>, bounds: &[Entry]) -> bool {
        let runs = &self.runs[..usize::from(self.run_count).min(MOST)];
        if !runs_ascend(runs, bounds, out) {
            return false;
        }
        // If the runs are listed in the order in which they lie, the entries are sorted already.
        if !runs.is_sorted() {
            let start = |index: u8| bounds.get(usize::from(index)).map_or(0, |bound| bound.start);
            gather::permute(out, bounds[0].start..out.len(), runs, move |&[first, end]| {
                start(first)..start(end)
            });
        }
        true
    }

    /// Finds the order with a plain sort, remembers it in place of this one, and moves the entries.
    #[inline(never)]
    fn find_and_apply(
        &mut self,
        collection: Collection,
        out: &mut Vec<u8>,
        bounds: &[Entry],
        shape: Shape,
    ) -> Result<bool> {
        let (len, mut indices) = (bounds.len() - 1, [0; MOST]);
        let (entries, indices) = (&bounds[..len], &mut indices[..len]);
        let is_tied = |word: u64| entries.iter().filter(|it| it.word == word).count() > 1;
        if bounds.windows(2).any(|two| two[0].start == two[1].start && is_tied(two[0].word)) {
            return Ok(false);
        }
        let has_repeats = sort_indices(collection, entries, indices, out)?;
        // A run is a stretch of entries that are neighbours before and after the sort, and whose words do not tie.
        let word = |index: u8| entries[usize::from(index)].word;
        let runs = indices.chunk_by(|&a, &b| a + 1 == b && word(a) < word(b));
        (self.hash, self.ascents, self.len, self.run_count) =
            (shape.hash, shape.ascents, len as u8, 0);
        for (slot, run) in self.runs.iter_mut().zip(runs) {
            (*slot, self.run_count) = ([run[0], run[run.len() - 1] + 1], self.run_count + 1);
        }
        // The equal elements of a bag never ascend, so `apply` would refuse them.
        if has_repeats {
            let span = |&index: &u8| {
                bounds[usize::from(index)].start..bounds[usize::from(index) + 1].start
            };
            gather::permute(out, bounds[0].start..out.len(), indices, span);
        }
        Ok(has_repeats || self.apply(out, bounds))
    }
}

/// Whether each run comes after the run before it.
#[cfg_attr(for_speed, inline(always))]
fn runs_ascend(runs: &[[u8; 2]], bounds: &[Entry], out: &[u8]) -> bool {
    let Some((&[_, mut latest_end], rest)) = runs.split_first() else { return false };
    for &[first, end] in rest {
        let (before, after) = (usize::from(latest_end).wrapping_sub(1), usize::from(first));
        let (Some(a), Some(b)) = (bounds.get(before), bounds.get(after)) else { return false };
        if a.word >= b.word && !breaks_tie(bounds, before, after, out) {
            return false;
        }
        latest_end = end;
    }
    true
}

/// Whether the key of entry `a` is below that of entry `b`, although its word is not.
#[inline(never)]
fn breaks_tie(bounds: &[Entry], a: usize, b: usize, out: &[u8]) -> bool {
    let is_written = |index: usize| bounds[index].start < bounds[index + 1].start;
    is_written(a)
        && is_written(b)
        && order::compare_items(out, bounds[a].start, bounds[b].start).is_lt()
}

/// Fills `indices` with the order of `entries`, and returns whether an entry is repeated, which only a bag allows.
fn sort_indices(
    collection: Collection,
    entries: &[Entry],
    indices: &mut [u8],
    out: &[u8],
) -> Result<bool> {
    let compare = |&a: &u8, &b: &u8| {
        let (a, b) = (entries[usize::from(a)], entries[usize::from(b)]);
        a.word.cmp(&b.word).then_with(|| order::compare_items(out, a.start, b.start))
    };
    indices.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
    indices.sort_unstable_by(compare);
    match indices.windows(2).find(|pair| compare(&pair[0], &pair[1]).is_eq()) {
        Some(pair) => {
            collection.repeated(&out[entries[usize::from(pair[0])].start..]).map(|()| true)
        }
        None => Ok(false),
    }
}
