//! A slice as the output, in which entries are sorted with no memory but a little stack.
//!
//! Each entry shows where it ends, so a merge sort can do without an index: it finds the middle of a run by
//! walking, and merges by rotating. That takes a time in proportion to n log² n, and a stack in proportion to log n.

use core::cmp::Ordering;

use super::output::{Collection, Output};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::order;

#[derive(Debug)]
pub struct Slice<'a> {
    buffer: &'a mut [u8],
    len: usize,
}

/// The entries of one map or set.
#[derive(Clone, Debug)]
pub struct Batch {
    collection: Collection,
    start: usize,
    count: usize,
    /// Where the last two entries start.
    latest: [usize; 2],
    /// Whether each key before the last one has come after the key before it.
    is_ascending: bool,
}

impl<'a> Slice<'a> {
    pub(super) fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, len: 0 }
    }

    pub(super) fn into_written(self) -> &'a mut [u8] {
        self.buffer.get_mut(..self.len).unwrap_or_default()
    }

    /// Compares the last two keys, which are both complete by now.
    fn check_latest(&self, batch: &mut Batch) {
        let [before, last] = batch.latest;
        if batch.is_ascending && batch.count > 1 {
            batch.is_ascending = order::compare_items(self.bytes(), before, last).is_lt();
        }
    }
}

impl Output for Slice<'_> {
    type Batch = Batch;
    type Fields = Batch;

    fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.len).unwrap_or_default()
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        self.buffer.get_mut(..self.len).unwrap_or_default()
    }

    fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    fn grow(&mut self, len: usize) -> Result<&mut [u8]> {
        let place = self.buffer.get_mut(self.len..).and_then(|room| room.get_mut(..len));
        let place = place.ok_or_else(|| Error::of(ErrorKind::BufferFull))?;
        self.len += len;
        Ok(place)
    }

    fn open_entries(&self, collection: Collection, start: usize) -> Batch {
        Batch { collection, start, count: 0, latest: [start; 2], is_ascending: true }
    }

    fn add_entry(&mut self, batch: &mut Batch, start: usize) -> Result<()> {
        self.check_latest(batch);
        (batch.latest, batch.count) = ([batch.latest[1], start], batch.count + 1);
        Ok(())
    }

    fn close_entries(&mut self, mut batch: Batch) -> Result<()> {
        self.check_latest(&mut batch);
        if batch.is_ascending {
            return Ok(());
        }
        let (Batch { collection, start, count, .. }, mut entry) = (batch, 0);
        let bytes = &mut self.bytes_mut()[start..];
        sort(collection, bytes, count);
        for _ in 1..count {
            let next = skip(collection, bytes, entry, 1);
            if order::compare_items(bytes, entry, next).is_eq() {
                collection.repeated(&bytes[entry..])?;
            }
            entry = next;
        }
        Ok(())
    }

    fn open_fields(&self) -> Batch {
        self.open_entries(Collection::Map, self.len)
    }

    fn add_field(&mut self, fields: &mut Batch, _: &'static str) -> Result<()> {
        self.add_entry(fields, self.len)
    }

    fn close_fields(&mut self, fields: Batch) -> Result<()> {
        self.close_entries(fields)
    }
}

/// Returns where the `count` entries from `start` on end.
fn skip(collection: Collection, bytes: &[u8], start: usize, count: usize) -> usize {
    (0..count).fold(start, |at, _| collection.end(bytes, at))
}

/// Sorts the `count` entries of which `bytes` consist.
fn sort(collection: Collection, bytes: &mut [u8], count: usize) {
    if count > 1 {
        let middle = skip(collection, bytes, 0, count / 2);
        let (left, right) = bytes.split_at_mut(middle);
        sort(collection, left, count / 2);
        sort(collection, right, count - count / 2);
        merge(collection, bytes, middle, count / 2);
    }
}

/// Merges the `count` sorted entries before `middle` with the sorted entries after it.
///
/// The entry in the middle of the left run is the pivot. The entries of the right run that are below it move in
/// front of it, which puts the pivot in its final place and leaves a smaller merge on either side.
fn merge(collection: Collection, mut bytes: &mut [u8], mut middle: usize, mut count: usize) {
    while count > 0 && middle < bytes.len() {
        let (pivot, mut cut) = (skip(collection, bytes, 0, count / 2), middle);
        while cut < bytes.len() && order::compare_items(bytes, cut, pivot) == Ordering::Less {
            cut = skip(collection, bytes, cut, 1);
        }
        // Three reversals make a rotation, in far less code than `rotate_left`.
        for part in [pivot..middle, middle..cut, pivot..cut] {
            bytes[part].reverse();
        }
        let moved_pivot = pivot + (cut - middle);
        merge(collection, &mut bytes[..moved_pivot], pivot, count / 2);
        let after = skip(collection, bytes, moved_pivot, 1);
        (bytes, middle, count) = (&mut bytes[after..], cut - after, count - count / 2 - 1);
    }
}
