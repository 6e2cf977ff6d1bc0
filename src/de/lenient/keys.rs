//! A fast path for `canonicalize::distinct`, which decides whether keys or set elements repeat.
//!
//! Each key gets a hash of its common form, so keys with different hashes are different. Only the keys that share
//! a hash are given to `distinct`, and in most maps there are none. The test `lenient_laws` has keys that repeat in
//! every spelling.

use alloc::vec::Vec;
use core::ops::Range;

use crate::canonicalize::{append_common_form, distinct};
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::head::{HALF, TEXT};
use crate::wire::order::Collection;
use crate::wire::{unchecked, word};

/// A map with more keys than this is sorted by hash at its end, and not searched for each key.
const SEARCHED: usize = 64;

/// The keys of all open maps.
#[derive(Default)]
pub(super) struct Keys {
    /// The hash and the start of each key.
    stack: Vec<(u64, usize)>,
    /// Room for the common form of one key.
    form: Vec<u8>,
}

/// One open map.
pub(super) struct Open {
    first: usize,
    /// One bit for each hash so far, so that most keys need no search.
    filter: [u64; 4],
    /// Whether two keys may have the same hash.
    is_suspect: bool,
}

impl Keys {
    #[inline]
    pub(super) fn open(&self, _start: usize) -> Open {
        Open { first: self.stack.len(), filter: [0; 4], is_suspect: false }
    }

    /// Adds the key at `at` and returns its end, if it is short text in ASCII. Such text is its own common form.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn add_plain_text(
        &mut self,
        map: &mut Open,
        input: &[u8],
        at: usize,
    ) -> Option<usize> {
        let window = input.get(at..)?.first_chunk()?;
        let (text, _) = unchecked::ascii_after_head(window, window[0].wrapping_sub(TEXT).into())?;
        self.push(map, hash(window, 1 + text.len()), at);
        Some(at + 1 + text.len())
    }

    /// Adds the well-formed key at the cursor.
    pub(super) fn add(&mut self, map: &mut Open, key: &Cursor<'_>) -> Result<()> {
        let mut after = key.clone();
        // An integer with the shortest head is its own common form.
        let form = if after.plain_label().is_some() {
            &key.input[key.pos..after.pos]
        } else {
            self.form.clear();
            append_common_form(&mut self.form, key)?;
            &self.form
        };
        // The keys `0.0` and `-0.0` count as one although their forms differ, so all halves share a hash.
        self.push(map, if form[0] == HALF { 0 } else { hash(form, form.len()) }, key.pos);
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn push(&mut self, map: &mut Open, hash: u64, start: usize) {
        // The top byte of the hash chooses one of the 256 bits of the filter.
        let index = u32::from(hash.to_be_bytes()[0]);
        let (word, bit) = (&mut map.filter[(index / u64::BITS) as usize], 1 << (index % u64::BITS));
        if *word & bit != 0 {
            let earlier = &self.stack[map.first..];
            map.is_suspect |= earlier.len() > SEARCHED || earlier.iter().any(|it| it.0 == hash);
        }
        *word |= bit;
        // Growing from four keys by doubling would take several allocations for one small item.
        if self.stack.len() == self.stack.capacity() {
            self.stack.reserve(SEARCHED / 2);
        }
        self.stack.push((hash, start));
    }

    /// Ends a map or a set, and reports the first of its parts that repeats an earlier one.
    #[inline]
    pub(super) fn close(
        &mut self,
        map: Open,
        collection: Collection,
        cursor: &Cursor<'_>,
    ) -> Result<()> {
        if map.is_suspect {
            distinct::check(collection, cursor, ties(&mut self.stack[map.first..]).into_iter())?;
        }
        self.stack.truncate(map.first);
        Ok(())
    }
}

/// Requires that the `elements` of a set differ, in the input and under the profile of `cursor`.
pub(super) fn check_set(
    cursor: &Cursor<'_>,
    elements: impl Iterator<Item = Range<usize>>,
) -> Result<()> {
    let mut keys = Keys::default();
    let mut set = keys.open(cursor.pos);
    for element in elements {
        keys.add(&mut set, &Cursor { pos: element.start, ..*cursor })?;
    }
    keys.close(set, Collection::Set, cursor)
}

/// Returns the starts of the keys that share their hash with another, in ascending order.
#[inline(never)]
fn ties(keys: &mut [(u64, usize)]) -> Vec<usize> {
    keys.sort_unstable_by_key(|key| key.0);
    let tied = keys.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1);
    let mut starts: Vec<usize> = tied.flatten().map(|key| key.1).collect();
    starts.sort_unstable();
    starts
}

/// Returns a hash of the first and the last eight of the first `len` bytes.
#[cfg_attr(for_speed, inline(always))]
fn hash(bytes: &[u8], len: usize) -> u64 {
    let last = word::prefix(bytes, len.saturating_sub(8), len);
    word::mix(last, word::prefix(bytes, 0, len))
}
