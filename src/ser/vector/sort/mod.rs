//! Putting the entries of a map or struct, or the elements of a set, in order where they lie.
//!
//! The modules `handful`, `few` and `many` find the order, each for a range of sizes, and `gather` moves the entries.
//! All of them are fast paths for a plain sort by encoded key. `tests/encoding/sorting.rs` compares them with such a
//! sort in an independent model, and `tests/encoding/slices.rs` compares them with the merge sort of `to_slice`. Each
//! says what it gains in the benchmark `peers`.
//!
//! Each of the three leaves entries alone if they are in order already. That is why an item that needs no sorting fits
//! a vector of its own size.
//!
//! The index of `many` costs a word for each entry, which is more than a tiny entry itself. To keep it below the size
//! of the output, a long run of tiny entries is sorted batch by batch, and each batch is merged into the ones before
//! it.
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

use self::few::KnownOrders;
pub(super) use self::few::{Entry, Shape};
pub(super) use self::handful::{HANDFUL, sort_handful};
use self::many::Boundaries;
pub(super) use self::radix::sort_numbers;
use crate::error::Result;
use crate::ser::output::Collection;
use crate::wire::head::{ARRAY, BYTES, Head, MAP, TAG, TEXT};
use crate::wire::{order, walk, word};

/// A batch may always have this many entries.
const MIN_BATCH: usize = 4096;

/// A larger batch may have one entry for this many bytes of output, so that its index is smaller than the output.
const OUTPUT_PER_ENTRY: usize = 10;

/// When the stack grows for a batch, it gets this much extra room. A map in a value would otherwise double it.
const SPARE_ENTRIES: usize = 256;

/// The state of one open map or set. The bytes `settled` hold entries that are in order, and the starts of all later
/// entries are on the sorter's stack.
///
/// Functions that are not inlined get a copy and not a reference, so that this can stay in registers.
#[derive(Clone, Debug)]
pub struct Batch {
    collection: Collection,
    settled: Range<usize>,
    /// Where the last settled entry starts, as long as no entry has had to move.
    last: Option<usize>,
    /// Where the batch begins on the stack.
    base: usize,
    /// The height of the stack at which the batch is full.
    limit: usize,
}

/// The memory for sorting, which all maps, sets and structs of an item share.
#[derive(Debug)]
pub(super) struct Sorter {
    /// Where the unsettled entries of all open maps start.
    starts: Vec<u64>,
    /// The fields of all open structs, whose words are known in advance.
    fields: SmallVec<[[Entry; HANDFUL]; 8]>,
    /// How many arrays of `fields` are in use.
    height: usize,
    /// The entries of the small map that is being sorted.
    bounds: Vec<Entry>,
    orders: KnownOrders,
    boundaries: Boundaries,
}

impl Sorter {
    /// This is inlined so that the inline buffers are not copied into place, which `Default` would do. That saves a
    /// sixth of the instructions for the benchmark's `message`.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn new() -> Self {
        let (starts, height, bounds, boundaries) = Default::default();
        Self {
            starts,
            fields: SmallVec::new(),
            height,
            bounds,
            orders: KnownOrders::new(),
            boundaries,
        }
    }

    /// Forgets what is open, and keeps the buffers and the remembered orders.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.starts.clear();
        self.height = 0;
    }

    /// Returns room for the next fields of a struct.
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
        if len > few::MOST || !self.orders.sort(Collection::Map, out, bounds, shape)? {
            // The fields that were written are sorted as the entries of a map.
            let (base, written) =
                (self.starts.len(), bounds.windows(2).filter(|it| it[0].start < it[1].start));
            self.starts.extend(written.map(|field| field[0].start as u64));
            self.sort_map(base, out)?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn open(&self, collection: Collection, start: usize) -> Batch {
        let base = self.starts.len();
        Batch { collection, settled: start..start, last: None, base, limit: base + MIN_BATCH }
    }

    #[inline]
    pub(super) fn starts(&mut self) -> &mut Vec<u64> {
        &mut self.starts
    }

    /// Sorts one map whose entries have all been put on the stack from `base` on.
    #[inline(never)]
    pub(super) fn sort_map(&mut self, base: usize, out: &mut Vec<u8>) -> Result<()> {
        let start = self.starts.get(base).map_or(out.len(), |&start| start as usize);
        self.close(Batch { base, ..self.open(Collection::Map, start) }, out)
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

    /// Makes room in a full batch. It gets a higher limit if the output has grown enough, and is sorted otherwise.
    #[cold]
    fn make_room(&mut self, mut batch: Batch, out: &mut Vec<u8>, end: usize) -> Result<Batch> {
        let len = batch.limit - batch.base;
        let allowed = (end - batch.settled.start) / OUTPUT_PER_ENTRY;
        // Raising the limit by less than an eighth would reallocate the stack too often.
        if allowed < len + len / 8 {
            return self.settle_many(batch, out, end);
        }
        batch.limit = batch.base + allowed;
        self.starts.reserve_exact(allowed - len + SPARE_ENTRIES);
        Ok(batch)
    }

    /// Puts all entries in order. They reach to the end of `out`.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn close(&mut self, batch: Batch, out: &mut Vec<u8>) -> Result<()> {
        if batch.settled.is_empty() && self.starts.len() - batch.base <= few::MOST {
            self.settle_few(batch.collection, batch.base, out)
        } else {
            self.settle_many(batch.clone(), out, out.len()).map(drop)
        }
    }

    fn settle_few(&mut self, collection: Collection, base: usize, out: &mut Vec<u8>) -> Result<()> {
        if !handful::sort_entries(out, &self.starts[base..]) {
            self.sort_few(collection, base, out)?;
        }
        self.starts.truncate(base);
        Ok(())
    }

    #[inline(never)]
    fn sort_few(&mut self, collection: Collection, base: usize, out: &mut Vec<u8>) -> Result<()> {
        let (starts, end) = (&self.starts[base..], out.len());
        // The bounds of the last map are written over, so that room for them is made only once.
        if self.bounds.len() <= starts.len() {
            self.bounds.resize(few::MOST + 1, Entry::default());
        }
        let (bounds, mut shape) = (&mut self.bounds[..starts.len() + 1], Shape::default());
        for (entry, &start) in bounds.iter_mut().zip(starts) {
            *entry = Entry { word: first_word(out, start as usize), start: start as usize };
            shape.add(entry.word);
        }
        bounds[starts.len()].start = end;
        self.orders.sort(collection, out, bounds, shape).map(drop)
    }

    /// Sorts the entries of `batch`, which reach to `end`, in among its settled entries.
    fn settle_many(&mut self, mut batch: Batch, out: &mut Vec<u8>, end: usize) -> Result<Batch> {
        let words = &mut self.starts[batch.base..];
        let starts = batch.last.into_iter().chain(words.iter().map(|&start| start as usize));
        // The new entries can only be compared with the settled ones if it is known where the last of those starts.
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

/// Builds an array as `array::from_fn` does. The compiler does not always inline that function.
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
/// This is a fast path for `first_word_of_any`. The initial byte of a number or a string tells how many of the eight
/// bytes belong to it, so a mask gives the same word. For maps with text keys it saves about a tenth of the time
/// to encode them, and 6% of the instructions if they are small.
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
