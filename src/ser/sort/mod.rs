//! Putting the entries of a map or struct, or the elements of a set, in order where they lie.
//!
//! `few` finds the order of a handful of entries, `many` that of any number, and `gather` moves them.
//!
//! The index of `many` costs a word for each entry, which is more than a tiny entry itself. To keep it
//! below the size of the output, a long run of tiny entries is sorted batch by batch, and each batch is
//! merged into the ones before it.

mod few;
mod gather;
mod many;
mod radix;

use alloc::vec::Vec;
use core::ops::Range;

use self::few::Orders;
pub(super) use self::few::{Entry, HANDFUL, extend_shape};
use self::many::Boundaries;
pub(super) use self::radix::sort_numbers;
use crate::error::Result;
use crate::wire::head::{self, ARRAY, BYTES, FOLLOWING, MAP, TAG, TEXT};
use crate::wire::{order, walk};

/// How many entries any batch may have.
const MIN_BATCH: usize = 4096;

/// Beyond that, a batch may have one entry for so many bytes of output.
const OUTPUT_PER_ENTRY: usize = 10;

/// What is being sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entries {
    Map,
    Set,
    /// A set that may hold an element more than once.
    Bag,
}

impl Entries {
    /// Deals with a second use of the key with which `entry` begins.
    #[cold]
    fn repeated(self, entry: &[u8]) -> Result<()> {
        match self {
            Self::Map => Err(order::duplicate_key(entry)),
            Self::Set => Err(order::duplicate_element(entry)),
            Self::Bag => Ok(()),
        }
    }
}

/// The state of one map or set: `settled` is in order, and the entries after it are on the stack.
#[derive(Debug)]
pub(super) struct Batch {
    entries: Entries,
    settled: Range<usize>,
    /// Where the last of `settled` starts, while no entry has had to move.
    last: Option<usize>,
    /// Where the batch begins on the stack.
    base: usize,
    /// The height of the stack at which the batch is full.
    limit: usize,
}

#[derive(Debug, Default)]
pub(super) struct Sorter {
    /// Where the unsettled entries of all open maps start.
    starts: Vec<u64>,
    /// The fields of all open structs, whose words are known in advance.
    fields: Vec<Entry>,
    /// The entries of the small map that is being sorted.
    marks: Vec<Entry>,
    orders: Orders,
    boundaries: Boundaries,
}

impl Sorter {
    /// Forgets what is open, and keeps the buffers and the remembered orders.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.starts.clear();
        self.fields.clear();
        self.orders.is_kept = true;
    }

    /// Notes that a field begins. The words of a struct's fields sort as their keys, or tie.
    #[inline]
    pub(super) fn add_field(&mut self, field: Entry) {
        if self.fields.len() == self.fields.capacity() {
            self.grow();
        }
        self.fields.push(field);
    }

    #[cold]
    pub(super) fn add_fields(&mut self, fields: [Entry; HANDFUL]) {
        self.fields.extend(fields);
    }

    #[cold]
    fn grow(&mut self) {
        self.fields.reserve(32);
    }

    #[inline]
    pub(super) fn drop_fields(&mut self, len: usize) {
        self.fields.truncate(self.fields.len() - len);
    }

    /// Sorts the last `len` of `fields`, which reach to the end of `out`.
    #[inline(always)]
    pub(super) fn sort_handful(
        &mut self,
        out: &mut Vec<u8>,
        fields: [Entry; HANDFUL],
        len: usize,
        shape: u64,
    ) -> Result<()> {
        let [a, b, c, d, e, f, g, h] = fields;
        let marks = [a, b, c, d, e, f, g, h, Entry { word: u64::MAX, start: out.len() }];
        self.orders.sort(Entries::Map, out, &marks[HANDFUL - len..], shape)
    }

    /// Sorts and drops the last `len` fields, which reach to the end of `out`.
    pub(super) fn sort_fields(&mut self, out: &mut Vec<u8>, len: usize, shape: u64) -> Result<()> {
        let (first, end) = (self.fields.len() - len, out.len());
        if len <= few::MOST {
            // One more marks the end of the last, so that finding a span takes no branch.
            self.add_field(Entry { word: u64::MAX, start: end });
            let result = self.orders.sort(Entries::Map, out, &self.fields[first..], shape);
            self.fields.truncate(first);
            return result;
        }
        let mut batch = self.open(Entries::Map, self.fields[first].start);
        self.starts.extend(self.fields.drain(first..).map(|field| field.start as u64));
        self.settle(&mut batch, out, end)
    }

    #[inline]
    pub(super) fn open(&self, entries: Entries, start: usize) -> Batch {
        let base = self.starts.len();
        Batch { entries, settled: start..start, last: None, base, limit: base + MIN_BATCH }
    }

    /// Notes that an entry begins at `start`. This may move the entries before it.
    #[inline]
    pub(super) fn add(&mut self, batch: &mut Batch, out: &mut Vec<u8>, start: usize) -> Result<()> {
        if self.starts.len() == batch.limit {
            self.make_room(batch, out, start)?;
        }
        self.starts.push(start as u64);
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
        match self.starts.len() - batch.base {
            0 => {}
            1 if batch.settled.is_empty() => {}
            2..=few::MOST if batch.settled.is_empty() => {
                self.settle_few(batch.entries, batch.base, out, end)?
            }
            _ => self.settle_many(batch, out, end)?,
        }
        self.starts.truncate(batch.base);
        Ok(())
    }

    fn settle_few(
        &mut self,
        entries: Entries,
        base: usize,
        out: &mut Vec<u8>,
        end: usize,
    ) -> Result<()> {
        let starts = &self.starts[base..];
        let (mut shape, mut latest, mut is_sorted) = (0, 0, true);
        let mut mark = |start: u64| {
            let (start, word) = (start as usize, first_word(out, start as usize));
            is_sorted &= word > latest;
            (shape, latest) = (extend_shape(shape, word), word);
            Entry { word, start }
        };
        // The marks of the last map are written over, so that room for them is made only once.
        if self.marks.len() <= starts.len() {
            self.marks.resize(few::MOST + 1, Entry::default());
        }
        let marks = &mut self.marks[..starts.len() + 1];
        for (entry, &start) in marks.iter_mut().zip(starts) {
            *entry = mark(start);
        }
        marks[starts.len()].start = end;
        if is_sorted { Ok(()) } else { self.orders.sort(entries, out, marks, shape) }
    }

    fn settle_many(&mut self, batch: &mut Batch, out: &mut Vec<u8>, end: usize) -> Result<()> {
        let words = &mut self.starts[batch.base..];
        let starts = batch.last.into_iter().chain(words.iter().map(|&start| start as usize));
        let is_sorted = (batch.settled.is_empty() || batch.last.is_some())
            && starts.is_sorted_by(|&a, &b| order::compare_items(out, a, b).is_lt());
        batch.last = words.last().filter(|_| is_sorted).map(|&start| start as usize);
        if !is_sorted {
            many::sort(batch, words, &mut self.boundaries, out, end)?;
        }
        batch.settled.end = end;
        Ok(())
    }
}

/// The first bytes of the key at `start`. An element of a set is its own key.
#[inline(always)]
fn first_word(bytes: &[u8], start: usize) -> u64 {
    let word = order::word(bytes, start);
    match KEY_BITS[(word >> 56) as usize] {
        0 => word & order::first_bytes(walk::item_end(bytes, start) - start),
        bits => word & bits,
    }
}

/// By the initial byte of an item, which bits of its first word are its own, if that byte tells.
static KEY_BITS: [u64; 256] = {
    let (mut table, mut initial) = ([0; 256], 0);
    while initial < table.len() {
        let info = initial % 32;
        let size = match head::major(initial as u8) {
            ARRAY | MAP | TAG => 0,
            BYTES | TEXT => 1 + info,
            _ => 1 + FOLLOWING[info] as usize,
        };
        table[initial] = if size == 0 { 0 } else { order::first_bytes(size) };
        initial += 1;
    }
    table
};
