//! The order of a few entries, which is remembered from the last map or struct with these keys.
//!
//! A remembered order is only a guess. It is used once the entries have been seen to ascend in it, and is found
//! again with a plain sort if they do not. Without remembering, the benchmark's `twitter` takes twice as long to
//! encode.

use alloc::vec::Vec;
use core::cmp::Ordering;

use smallvec::SmallVec;

use super::{Entries, gather};
use crate::error::Result;
use crate::wire::order;

/// The most entries that count as few.
pub(super) const MOST: usize = 64;

/// How many orders are remembered.
const REMEMBERED: usize = 8;

/// An output shorter than this is not worth remembering an order for.
const REMEMBER_FROM: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    /// Sorts as the key does, or ties.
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
        self.hash = (self.hash.rotate_right(29) ^ word).wrapping_mul(crate::wire::word::MIXER);
        self.ascents = self.ascents << 1 | u64::from(word > self.latest);
        self.latest = word;
    }
}

/// The order of `len` entries, as runs of entries that ascend where they are.
#[derive(Clone, Debug)]
struct Order {
    hash: u64,
    ascents: u64,
    len: u8,
    run_count: u8,
    /// The first index of each run, and the index after its last.
    runs: [[u8; 2]; MOST],
}

const UNUSED: Order = Order { hash: 0, ascents: 0, len: 0, run_count: 0, runs: [[0; 2]; MOST] };

#[derive(Debug)]
pub(super) struct Orders {
    slots: SmallVec<[Order; REMEMBERED]>,
    /// Whether more items are to come, so that remembering pays however short each is.
    pub(super) is_kept: bool,
}

impl Orders {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn new() -> Self {
        Self { slots: SmallVec::new(), is_kept: false }
    }

    /// Sorts the entries and tells whether it has. The last of `bounds` is no
    /// entry, and says where they end. They are left as they are if the word of
    /// a skipped field ties with another.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn sort(
        &mut self,
        kind: Entries,
        out: &mut Vec<u8>,
        bounds: &[Entry],
        shape: Shape,
    ) -> Result<bool> {
        if out.len() < REMEMBER_FROM && !self.is_kept {
            return sort_once(kind, out, bounds, shape);
        }
        let order = self.slot(shape.hash);
        if usize::from(order.len) == bounds.len() - 1
            && order.ascents == shape.ascents
            && order.apply(out, bounds)
        {
            return Ok(true);
        }
        order.find_and_apply(kind, out, bounds, shape)
    }

    /// Returns the order with this hash, or else an unused one, or else one that has to make way.
    #[cfg_attr(for_speed, inline(always))]
    fn slot(&mut self, hash: u64) -> &mut Order {
        let found = self.slots.iter().position(|order| order.hash == hash);
        let index = found.unwrap_or_else(|| self.free_slot(hash));
        &mut self.slots[index]
    }

    #[inline(never)]
    fn free_slot(&mut self, hash: u64) -> usize {
        if self.slots.len() == REMEMBERED {
            // The top bits of the hash are its best.
            return (hash >> (u64::BITS - REMEMBERED.ilog2())) as usize;
        }
        self.slots.push(UNUSED);
        self.slots.len() - 1
    }
}

#[inline(never)]
fn sort_once(kind: Entries, out: &mut Vec<u8>, bounds: &[Entry], shape: Shape) -> Result<bool> {
    let mut order = UNUSED;
    order.find_and_apply(kind, out, bounds, shape)
}

impl Order {
    /// Moves the entries, unless their runs do not ascend in this order. Each run ascends in itself, as the
    /// entries have the ascents that this order was made for.
    #[cfg_attr(for_speed, inline(always))]
    fn apply(&self, out: &mut Vec<u8>, bounds: &[Entry]) -> bool {
        let runs = &self.runs[..usize::from(self.run_count).min(MOST)];
        if !runs_ascend(runs, bounds, out) {
            return false;
        }
        // A first run that is in its place stays there.
        let (fixed, runs) = match runs {
            [[0, end], rest @ ..] => (usize::from(*end), rest),
            _ => (0, runs),
        };
        let start = |index: u8| bounds.get(usize::from(index)).map_or(0, |bound| bound.start);
        gather::permute(out, bounds[fixed].start..out.len(), runs, move |&[first, end]| {
            start(first)..start(end)
        });
        true
    }

    #[inline(never)]
    fn find_and_apply(
        &mut self,
        kind: Entries,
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
        let is_bag = sort(kind, entries, indices, out)?;
        let word = |index: u8| entries[usize::from(index)].word;
        let runs = indices.chunk_by(|&a, &b| a + 1 == b && word(a) < word(b));
        (self.hash, self.ascents, self.len, self.run_count) =
            (shape.hash, shape.ascents, len as u8, 0);
        for (slot, run) in self.runs.iter_mut().zip(runs) {
            (*slot, self.run_count) = ([run[0], run[run.len() - 1] + 1], self.run_count + 1);
        }
        if is_bag {
            let span = |&index: &u8| {
                bounds[usize::from(index)].start..bounds[usize::from(index) + 1].start
            };
            gather::permute(out, bounds[0].start..out.len(), indices, span);
        }
        Ok(is_bag || self.apply(out, bounds))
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

#[cfg_attr(for_speed, inline(always))]
fn compare(a: Entry, b: Entry, out: &[u8]) -> Ordering {
    a.word.cmp(&b.word).then_with(|| order::compare_items(out, a.start, b.start))
}

/// Whether the `len` entries that `entry` gives are in order, with no key twice.
#[cfg_attr(for_speed, inline(always))]
pub(super) fn ascend(len: usize, entry: impl Fn(usize) -> Entry, out: &[u8]) -> bool {
    let mut latest = entry(0);
    for place in 1..len {
        let next = entry(place);
        if latest.word >= next.word && compare(latest, next, out).is_ge() {
            return false;
        }
        latest = next;
    }
    true
}

/// Sorts `indices`, and tells whether an entry is repeated, as it may be in a bag.
fn sort(kind: Entries, entries: &[Entry], indices: &mut [u8], out: &[u8]) -> Result<bool> {
    let entry = |index: u8| entries[usize::from(index)];
    indices.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
    indices.sort_unstable_by(|&a, &b| compare(entry(a), entry(b), out));
    match indices.windows(2).find(|pair| compare(entry(pair[0]), entry(pair[1]), out).is_eq()) {
        Some(pair) => kind.repeated(&out[entry(pair[0]).start..]).map(|()| true),
        None => Ok(false),
    }
}
