//! Putting the entries of a map or struct, or the elements of a set, in order where they lie.
//!
//! `handful`, `few` and `many` find the order, by how many entries there are, and `gather` moves them. All of
//! them stand for a plain sort by encoded key, with which `tests/encoding/sorting.rs` compares them. Each says
//! what it gains in the benchmark `peers`.
//!
//! The index of `many` costs a word for each entry, which is more than a tiny entry itself. To keep it
//! below the size of the output, a long run of tiny entries is sorted batch by batch, and each batch is
//! merged into the ones before it.
//!
//! Without the forced inlining in this folder, `logs` take 3.1 times the instructions to encode.

mod few;
mod gather;
mod handful;
mod many;
mod radix;

use alloc::vec::Vec;
use core::ops::Range;

use smallvec::SmallVec;

use self::few::Orders;
pub(super) use self::few::{Entry, Shape};
pub(super) use self::handful::{HANDFUL, sort_handful};
use self::many::Boundaries;
pub(super) use self::radix::sort_numbers;
use crate::error::Result;
use crate::ser::output::Entries;
use crate::wire::head::{ARRAY, BYTES, Head, MAP, TAG, TEXT};
use crate::wire::{order, walk, word};

/// How many entries any batch may have.
const MIN_BATCH: usize = 4096;

/// Beyond that, a batch may have one entry for so many bytes of output.
const OUTPUT_PER_ENTRY: usize = 10;

/// The state of one map or set: `settled` is in order, and the entries after it are on the stack.
/// Whatever is not inlined gets a copy, so that this can live in registers.
#[derive(Clone, Debug)]
pub struct Batch {
    entries: Entries,
    settled: Range<usize>,
    /// Where the last of `settled` starts, while no entry has had to move.
    last: Option<usize>,
    /// Where the batch begins on the stack.
    base: usize,
    /// The height of the stack at which the batch is full.
    limit: usize,
}

#[derive(Debug)]
pub(super) struct Sorter {
    /// Where the unsettled entries of all open maps start.
    starts: Vec<u64>,
    /// The fields of all open structs, whose words are known in advance.
    fields: SmallVec<[[Entry; HANDFUL]; 8]>,
    /// How many of those are in use.
    height: usize,
    /// The entries of the small map that is being sorted.
    bounds: Vec<Entry>,
    orders: Orders,
    boundaries: Boundaries,
}

impl Sorter {
    /// This is inlined so that the inline buffers are not copied into place, which `Default` would do. That saves a
    /// sixth of the instructions for the benchmark's `message`.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn new() -> Self {
        let (starts, height, bounds, boundaries) = Default::default();
        Self { starts, fields: SmallVec::new(), height, bounds, orders: Orders::new(), boundaries }
    }

    /// Forgets what is open, and keeps the buffers and the remembered orders.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.starts.clear();
        self.height = 0;
        self.orders.is_kept = true;
    }

    /// Room for the next fields of a struct. Their words must sort as their keys, or tie.
    #[inline(never)]
    pub(super) fn next_fields(&mut self) -> &mut [Entry; HANDFUL] {
        if self.height == self.fields.len() {
            self.grow();
        }
        self.height += 1;
        &mut self.fields[self.height - 1]
    }

    #[cold]
    fn grow(&mut self) {
        self.fields.push(Default::default());
    }

    /// Forgets the fields of a struct that has called `next_fields` so many times.
    #[inline]
    pub(super) fn drop_fields(&mut self, calls: usize) {
        self.height -= calls;
    }

    /// Sorts and forgets the `len` fields of a struct. One more entry after them says where they end.
    #[inline(never)]
    pub(super) fn sort_fields(
        &mut self,
        out: &mut Vec<u8>,
        len: usize,
        shape: Shape,
    ) -> Result<()> {
        self.height -= len / HANDFUL + 1;
        let bounds = &self.fields[self.height..].as_flattened()[..=len];
        if len > few::MOST || !self.orders.sort(Entries::Map, out, bounds, shape)? {
            let (base, written) =
                (self.starts.len(), bounds.windows(2).filter(|it| it[0].start < it[1].start));
            self.starts.extend(written.map(|field| field[0].start as u64));
            self.sort_map(base, out)?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn open(&self, entries: Entries, start: usize) -> Batch {
        let base = self.starts.len();
        Batch { entries, settled: start..start, last: None, base, limit: base + MIN_BATCH }
    }

    #[inline]
    pub(super) fn starts(&mut self) -> &mut Vec<u64> {
        &mut self.starts
    }

    /// Sorts one map whose entries have all been put on the stack from `base` on.
    #[inline(never)]
    pub(super) fn sort_map(&mut self, base: usize, out: &mut Vec<u8>) -> Result<()> {
        let start = self.starts.get(base).map_or(out.len(), |&start| start as usize);
        self.close(Batch { base, ..self.open(Entries::Map, start) }, out)
    }

    /// Notes that an entry begins at `start`. This may move the entries before it.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn add(&mut self, batch: &mut Batch, out: &mut Vec<u8>, start: usize) -> Result<()> {
        if self.starts.len() == batch.limit {
            *batch = self.make_room(batch.clone(), out, start)?;
        }
        self.starts.push(start as u64);
        Ok(())
    }

    #[cold]
    fn make_room(&mut self, mut batch: Batch, out: &mut Vec<u8>, end: usize) -> Result<Batch> {
        let len = batch.limit - batch.base;
        let allowed = (end - batch.settled.start) / OUTPUT_PER_ENTRY;
        if allowed < len + len / 8 {
            return self.settle_many(batch, out, end);
        }
        batch.limit = batch.base + allowed;
        // With some to spare for maps in the values, lest they double the stack.
        self.starts.reserve_exact(allowed - len + MIN_BATCH / 16);
        Ok(batch)
    }

    /// Puts all entries in order. They reach to the end of `out`.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn close(&mut self, batch: Batch, out: &mut Vec<u8>) -> Result<()> {
        if batch.settled.is_empty() && self.starts.len() - batch.base <= few::MOST {
            self.settle_few(batch.entries, batch.base, out)
        } else {
            self.settle_many(batch.clone(), out, out.len()).map(drop)
        }
    }

    fn settle_few(&mut self, entries: Entries, base: usize, out: &mut Vec<u8>) -> Result<()> {
        if !handful::sort_entries(out, &self.starts[base..]) {
            self.sort_few(entries, base, out)?;
        }
        self.starts.truncate(base);
        Ok(())
    }

    #[inline(never)]
    fn sort_few(&mut self, entries: Entries, base: usize, out: &mut Vec<u8>) -> Result<()> {
        let (starts, end) = (&self.starts[base..], out.len());
        let bound = |index: usize| {
            let start = starts[index] as usize;
            Entry { word: first_word(out, start), start }
        };
        if few::ascend(starts.len(), bound, out) {
            return Ok(());
        }
        // The bounds of the last map are written over, so that room for them is made only once.
        if self.bounds.len() <= starts.len() {
            self.bounds.resize(few::MOST + 1, Entry::default());
        }
        let (bounds, mut shape) = (&mut self.bounds[..starts.len() + 1], Shape::default());
        for (index, entry) in bounds[..starts.len()].iter_mut().enumerate() {
            *entry = bound(index);
            shape.add(entry.word);
        }
        bounds[starts.len()].start = end;
        self.orders.sort(entries, out, bounds, shape).map(drop)
    }

    fn settle_many(&mut self, mut batch: Batch, out: &mut Vec<u8>, end: usize) -> Result<Batch> {
        let words = &mut self.starts[batch.base..];
        let starts = batch.last.into_iter().chain(words.iter().map(|&start| start as usize));
        let is_sorted = (batch.settled.is_empty() || batch.last.is_some())
            && starts.is_sorted_by(|&a, &b| order::compare_items(out, a, b).is_lt());
        batch.last = words.last().filter(|_| is_sorted).map(|&start| start as usize);
        if !is_sorted {
            many::sort(&batch, words, &mut self.boundaries, out, end)?;
        }
        batch.settled.end = end;
        self.starts.truncate(batch.base);
        Ok(batch)
    }
}

/// `array::from_fn`, which the compiler does not always inline.
#[cfg_attr(for_speed, inline(always))]
pub(super) fn array<T: Copy + Default, const N: usize>(element: impl Fn(usize) -> T) -> [T; N] {
    let (mut array, mut index) = ([T::default(); N], 0);
    while index < N {
        array[index] = element(index);
        index += 1;
    }
    array
}

/// Returns the first eight bytes of the key at `start`, padded with zeros. An element of a set is its own key.
///
/// This is a fast path for `first_word_of_any`. The initial byte of a number or a string tells how many of the
/// eight bytes belong to it, so a mask gives the same word. It makes the benchmark's `small_maps` 11% faster,
/// without which the mean for encoding gets worse by more than 5%.
#[cfg_attr(for_speed, inline(always))]
fn first_word(bytes: &[u8], start: usize) -> u64 {
    match bytes[start..].first_chunk::<8>() {
        Some(&first @ [initial, ..]) if !cfg!(for_size) && KEY_BITS[usize::from(initial)] != 0 => {
            u64::from_be_bytes(first) & KEY_BITS[usize::from(initial)]
        }
        _ => first_word_of_any(bytes, start),
    }
}

#[inline(never)]
fn first_word_of_any(bytes: &[u8], start: usize) -> u64 {
    word::prefix(bytes, start, walk::item_end(bytes, start) - start)
}

/// For each initial byte, the bits of the first word that belong to the item. It is zero for an item with parts.
static KEY_BITS: [u64; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < table.len() {
        let head = Head { initial: index as u8, argument: 0 };
        table[index] = match head.major() {
            ARRAY | MAP | TAG => 0,
            // A string whose length follows the initial byte has 24 bytes or more, and so fills the word.
            BYTES | TEXT => word::first_bytes(1 + head.info() as usize),
            _ => word::first_bytes(head.size()),
        };
        index += 1;
    }
    table
};
