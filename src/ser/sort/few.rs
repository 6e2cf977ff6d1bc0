//! The order of a few entries, which is remembered from the last map or struct with these keys. It is only
//! a guess until it has been seen to ascend.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use smallvec::SmallVec;

use super::{Entries, gather};
use crate::error::Result;
use crate::wire::order;

/// The most entries that count as few.
pub(super) const MOST: usize = 64;

/// Up to this many entries, counting is quicker than a sort.
const COUNTED: usize = 16;

/// How many orders are remembered without an allocation.
const LISTED: usize = 8;

/// How many orders are remembered with one, as a power of two.
const SLOT_BITS: u32 = 6;

/// How many slots a shape may take its pick of.
const PROBES: usize = 4;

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
    #[inline(always)]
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
    /// A list of the first few orders, which needs no allocation, and then a hash table.
    slots: SmallVec<[Order; LISTED]>,
    /// Whether more items are to come, so that remembering pays however short each is.
    pub(super) is_kept: bool,
}

impl Orders {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { slots: SmallVec::new(), is_kept: false }
    }

    /// Sorts all but the last of `marks`, which is where the entries end, and tells whether it has. It has
    /// not if the word of a skipped field ties with another.
    #[inline(always)]
    pub(super) fn sort(
        &mut self,
        kind: Entries,
        out: &mut Vec<u8>,
        marks: &[Entry],
        shape: Shape,
    ) -> Result<bool> {
        if out.len() < REMEMBER_FROM && !self.is_kept {
            return sort_once(kind, out, marks, shape);
        }
        let order = self.slot(shape.hash);
        if usize::from(order.len) == marks.len() - 1
            && order.ascents == shape.ascents
            && order.apply(out, marks)
        {
            return Ok(true);
        }
        order.find_and_apply(kind, out, marks, shape)
    }

    /// The order with this hash, or else an unused one, or else one that has to make way.
    #[inline(always)]
    fn slot(&mut self, hash: u64) -> &mut Order {
        let probes = probes(hash, self.slots.len());
        let found = self.slots[probes.clone()].iter().position(|order| order.hash == hash);
        let index = found.map_or_else(|| self.free_slot(hash), |found| probes.start + found);
        &mut self.slots[index]
    }

    #[inline(never)]
    fn free_slot(&mut self, hash: u64) -> usize {
        if self.slots.len() < LISTED {
            self.slots.push(UNUSED);
            return self.slots.len() - 1;
        } else if self.slots.len() == LISTED {
            self.slots = SmallVec::from_vec(alloc::vec![UNUSED; (1 << SLOT_BITS) + PROBES]);
        }
        let mut probes = probes(hash, self.slots.len());
        let first = probes.start;
        probes.find(|&index| self.slots[index].len == 0).unwrap_or(first)
    }
}

/// Which of `slots` slots the order with this hash may be in.
#[inline(always)]
fn probes(hash: u64, slots: usize) -> Range<usize> {
    let first = (hash >> (u64::BITS - SLOT_BITS)) as usize;
    if slots <= LISTED { 0..slots } else { first..first + PROBES }
}

#[inline(never)]
fn sort_once(kind: Entries, out: &mut Vec<u8>, marks: &[Entry], shape: Shape) -> Result<bool> {
    let mut order = UNUSED;
    order.find_and_apply(kind, out, marks, shape)
}

impl Order {
    /// Moves the entries, unless their runs do not ascend in this order. Each run ascends in itself, as the
    /// entries have the ascents that this order was made for.
    #[inline(always)]
    fn apply(&self, out: &mut Vec<u8>, marks: &[Entry]) -> bool {
        let runs = &self.runs[..usize::from(self.run_count).min(MOST)];
        if !runs_ascend(runs, marks, out) {
            return false;
        }
        // A first run that is in its place stays there.
        let (fixed, runs) = match runs {
            [[0, end], rest @ ..] => (usize::from(*end), rest),
            _ => (0, runs),
        };
        let start = |index: u8| marks.get(usize::from(index)).map_or(0, |mark| mark.start);
        gather::permute(out, marks[fixed].start..out.len(), runs, move |&[first, end]| {
            start(first)..start(end)
        });
        true
    }

    #[inline(never)]
    fn find_and_apply(
        &mut self,
        kind: Entries,
        out: &mut Vec<u8>,
        marks: &[Entry],
        shape: Shape,
    ) -> Result<bool> {
        let (len, mut indices) = (marks.len() - 1, [0; MOST]);
        let (entries, indices) = (&marks[..len], &mut indices[..len]);
        let mut is_bag = false;
        if len > COUNTED || !count(entries, indices) {
            let is_tied = |word: u64| entries.iter().filter(|it| it.word == word).count() > 1;
            if marks.windows(2).any(|two| two[0].start == two[1].start && is_tied(two[0].word)) {
                return Ok(false);
            }
            is_bag = sort(kind, entries, indices, out)?;
        }
        let word = |index: u8| entries[usize::from(index)].word;
        let runs = indices.chunk_by(|&a, &b| a + 1 == b && word(a) < word(b));
        (self.hash, self.ascents, self.len, self.run_count) =
            (shape.hash, shape.ascents, len as u8, 0);
        for (slot, run) in self.runs.iter_mut().zip(runs) {
            (*slot, self.run_count) = ([run[0], run[run.len() - 1] + 1], self.run_count + 1);
        }
        if is_bag {
            let span =
                |&index: &u8| marks[usize::from(index)].start..marks[usize::from(index) + 1].start;
            gather::permute(out, marks[0].start..out.len(), indices, span);
        }
        Ok(is_bag || self.apply(out, marks))
    }
}

/// Whether each run comes after the run before it.
#[inline(always)]
fn runs_ascend(runs: &[[u8; 2]], marks: &[Entry], out: &[u8]) -> bool {
    let Some((&[_, mut latest_end], rest)) = runs.split_first() else { return false };
    for &[first, end] in rest {
        let (before, after) = (usize::from(latest_end).wrapping_sub(1), usize::from(first));
        let (Some(a), Some(b)) = (marks.get(before), marks.get(after)) else { return false };
        if a.word >= b.word && !breaks_tie(marks, before, after, out) {
            return false;
        }
        latest_end = end;
    }
    true
}

/// Whether the key of entry `a` is below that of entry `b`, although its word is not.
#[inline(never)]
fn breaks_tie(marks: &[Entry], a: usize, b: usize, out: &[u8]) -> bool {
    let is_written = |index: usize| marks[index].start < marks[index + 1].start;
    is_written(a)
        && is_written(b)
        && order::compare_items(out, marks[a].start, marks[b].start).is_lt()
}

#[inline(always)]
fn compare(a: Entry, b: Entry, out: &[u8]) -> Ordering {
    a.word.cmp(&b.word).then_with(|| order::compare_items(out, a.start, b.start))
}

/// Whether the `len` entries that `entry` gives are in order, with no key twice.
#[inline(always)]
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

/// Places each entry by the number of smaller words, which takes no branch. It fails if two words tie.
#[inline(always)]
fn count(entries: &[Entry], indices: &mut [u8]) -> bool {
    let mut taken = 0u32;
    for (index, entry) in entries.iter().enumerate() {
        let place = entries.iter().filter(|other| other.word < entry.word).count();
        indices[place] = index as u8;
        taken |= 1 << place;
    }
    taken + 1 == 1 << entries.len()
}

/// Sorts `indices`, and tells whether an entry is repeated, as it may be in a bag.
#[cold]
fn sort(kind: Entries, entries: &[Entry], indices: &mut [u8], out: &[u8]) -> Result<bool> {
    let entry = |index: u8| entries[usize::from(index)];
    indices.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
    indices.sort_unstable_by(|&a, &b| compare(entry(a), entry(b), out));
    match indices.windows(2).find(|pair| compare(entry(pair[0]), entry(pair[1]), out).is_eq()) {
        Some(pair) => kind.repeated(&out[entry(pair[0]).start..]).map(|()| true),
        None => Ok(false),
    }
}
