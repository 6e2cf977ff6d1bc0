//! The order of a few entries, which is remembered from the last map or struct with these keys. It is only
//! a guess until it has been seen to ascend.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Entries, gather};
use crate::error::Result;
use crate::wire::order;

/// The most entries that count as few.
pub(super) const MOST: usize = 64;

/// Up to this many entries, counting is quicker than a sort.
const COUNTED: usize = 16;

/// How many orders are remembered, as a power of two.
const SLOT_BITS: u32 = 6;

/// How many slots a shape may take its pick of.
const PROBES: usize = 4;

/// An output shorter than this is not worth the allocation of remembering.
const REMEMBER_FROM: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    /// Sorts as the key does, or ties.
    pub(crate) word: u64,
    pub(crate) start: usize,
}

/// Adds the `word` of a key to the hash of those before it.
#[inline(always)]
pub(crate) fn extend_shape(shape: u64, word: u64) -> u64 {
    (shape.rotate_right(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The indices of `len` entries in ascending order.
#[derive(Clone, Debug)]
struct Order {
    shape: u64,
    len: usize,
    indices: [u8; MOST],
    /// A bit for each place with which a run of entries ends that stay together.
    run_ends: u64,
}

const UNUSED: Order = Order { shape: 0, len: 0, indices: [0; MOST], run_ends: 0 };

#[derive(Debug, Default)]
pub(super) struct Orders {
    slots: Vec<Order>,
    /// Whether more items are to come, so that remembering pays however short each is.
    pub(super) is_kept: bool,
}

impl Orders {
    /// Sorts all but the last of `marks`, which is where the entries end.
    #[inline(never)]
    pub(super) fn sort(
        &mut self,
        kind: Entries,
        out: &mut Vec<u8>,
        marks: &[Entry],
        shape: u64,
    ) -> Result<()> {
        let len = marks.len() - 1;
        let (entries, mut fresh) = (&marks[..len], UNUSED);
        let is_remembered = out.len() >= REMEMBER_FROM || self.is_kept;
        let order = if is_remembered { self.slot(shape) } else { &mut fresh };
        let remembered = |place: usize| entries[usize::from(order.indices[place % MOST])];
        if order.len != len || order.shape != shape || !ascend(len, remembered, out) {
            (order.shape, order.len) = (shape, len);
            let indices = &mut order.indices[..len];
            let sorted = if len <= COUNTED && count(entries, indices) {
                Ok(())
            } else {
                sort(kind, entries, indices, out)
            };
            order.run_ends = indices
                .windows(2)
                .rfold(1, |ends, two| ends << 1 | u64::from(two[0] + 1 != two[1]));
            sorted?;
        }
        let (mut ends, mut place) = (order.run_ends, 0);
        let start = |place: usize, next: usize| {
            marks[usize::from(order.indices[place % MOST]) + next].start
        };
        if order.indices[0] == 0 {
            // The first run is in its place.
            (place, ends) = (ends.trailing_zeros() as usize + 1, ends & (ends - 1));
        }
        gather::rearrange(
            out,
            marks[place].start..marks[len].start,
            #[inline(always)]
            |gather| {
                while ends != 0 {
                    let last = ends.trailing_zeros() as usize;
                    gather.push(start(place, 0)..start(last, 1));
                    (place, ends) = (last + 1, ends & (ends - 1));
                }
            },
        );
        Ok(())
    }

    /// The order with this hash, or else an unused one, or else one that has to make way.
    #[inline]
    fn slot(&mut self, shape: u64) -> &mut Order {
        if self.slots.is_empty() {
            self.slots.resize((1 << SLOT_BITS) + PROBES, UNUSED);
        }
        let slots = &mut self.slots[(shape >> (u64::BITS - SLOT_BITS)) as usize..][..PROBES];
        let found = slots.iter().position(|order| order.shape == shape || order.len == 0);
        &mut slots[found.unwrap_or(0)]
    }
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

#[cold]
fn sort(kind: Entries, entries: &[Entry], indices: &mut [u8], out: &[u8]) -> Result<()> {
    let entry = |index: u8| entries[usize::from(index)];
    indices.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
    indices.sort_unstable_by(|&a, &b| compare(entry(a), entry(b), out));
    match indices.windows(2).find(|pair| compare(entry(pair[0]), entry(pair[1]), out).is_eq()) {
        Some(twins) => kind.repeated(&out[entry(twins[0]).start..]),
        None => Ok(()),
    }
}
