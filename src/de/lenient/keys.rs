//! Finding a repeated key or set element among ones that come in any order. They are compared by the common
//! form that `canonicalize` gives them.

use alloc::vec::Vec;
use core::ops::Range;

use crate::canonicalize::append_common_form;
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::head::{BYTES, Head, NEGATIVE, TEXT, UNSIGNED};
use crate::wire::order::{self, ZeroKeys};
use crate::wire::profile::Profile;
use crate::wire::{integer, unchecked, word};

/// A map with more keys than this is sorted at its end, and not searched for each key.
const SEARCHED: usize = 64;

/// What has to be distinct.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Parts {
    Keys,
    Elements,
}

#[derive(Clone, Copy)]
struct Key {
    hash: u64,
    start: usize,
    /// Where the bytes are by which it is compared. Places beyond the input count on in `forms`.
    form: (usize, usize),
}

/// The keys of all open maps.
pub(super) struct Keys<'a> {
    cursor: Cursor<'a>,
    stack: Vec<Key>,
    /// The common forms of the keys that were sent in another form.
    forms: Vec<u8>,
}

/// One open map.
pub(super) struct Open {
    parts: Parts,
    zeros: ZeroKeys,
    first: usize,
    first_form: usize,
    /// One bit for each hash so far, so that most keys need no search.
    filter: [u64; 4],
    /// Whether two keys may be the same.
    is_suspect: bool,
}

impl<'a> Keys<'a> {
    pub(super) fn new(cursor: &Cursor<'a>) -> Self {
        Self { cursor: cursor.clone(), stack: Vec::new(), forms: Vec::new() }
    }

    #[inline]
    pub(super) fn open(&self, parts: Parts) -> Open {
        let (first, first_form) = (self.stack.len(), self.forms.len());
        Open {
            parts,
            zeros: ZeroKeys::default(),
            first,
            first_form,
            filter: [0; 4],
            is_suspect: false,
        }
    }

    /// Adds the key at `at` and gives its end, if it is short text in ASCII.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn add_plain_text(&mut self, map: &mut Open, at: usize) -> Option<usize> {
        let window = self.cursor.input.get(at..)?.first_chunk()?;
        let (text, _) = unchecked::ascii_after_head(window, window[0].wrapping_sub(TEXT).into())?;
        let len = 1 + text.len();
        self.push(map, Key { hash: hash(window, len), start: at, form: (at, at + len) });
        Some(at + len)
    }

    /// Adds a well-formed key. An integer or a string with the shortest head is its own common form.
    pub(super) fn add(
        &mut self,
        map: &mut Open,
        key: Range<usize>,
        profile: Profile,
    ) -> Result<()> {
        let head = Head::read(self.cursor.input, key.start)?;
        let is_plain = match head.major() {
            NEGATIVE => integer::allows_negative(head.argument, profile),
            major => matches!(major, UNSIGNED | BYTES | TEXT),
        };
        if !(is_plain && head.is_shortest()) {
            return self.add_as(map, key.start, &Cursor { pos: key.start, profile, ..self.cursor });
        }
        let form = (key.start, key.end);
        self.push(map, Key { hash: hash(self.bytes(form), key.len()), start: key.start, form });
        Ok(())
    }

    /// Adds the key at `start`, which counts as the item at the cursor `item`.
    pub(super) fn add_as(&mut self, map: &mut Open, start: usize, item: &Cursor<'_>) -> Result<()> {
        let (base, first) = (self.cursor.input.len(), self.forms.len());
        append_common_form(&mut self.forms, item)?;
        let bytes = &self.forms[first..];
        if map.parts == Parts::Keys {
            map.zeros.check(bytes).map_err(|error| error.or_at(start))?;
        }
        let form = (base + first, base + self.forms.len());
        self.push(map, Key { hash: hash(bytes, bytes.len()), start, form });
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn push(&mut self, map: &mut Open, key: Key) {
        // The top eight bits of the hash choose one of the 256 bits of the filter.
        let (word, bit) = (&mut map.filter[(key.hash >> 62) as usize], 1 << (key.hash >> 56 & 63));
        if *word & bit != 0 {
            let earlier = &self.stack[map.first..];
            map.is_suspect |=
                earlier.len() > SEARCHED || earlier.iter().any(|it| it.hash == key.hash);
        }
        *word |= bit;
        if self.stack.len() == self.stack.capacity() {
            self.stack.reserve(SEARCHED / 2);
        }
        self.stack.push(key);
    }

    /// Ends a map or a set, and reports the first of its parts that repeats an earlier one.
    #[inline]
    pub(super) fn close(&mut self, map: Open) -> Result<()> {
        let repeated = if map.is_suspect { self.find_repeated(map.first) } else { None };
        self.stack.truncate(map.first);
        self.forms.truncate(map.first_form);
        let Some(start) = repeated else { return Ok(()) };
        let error =
            if map.parts == Parts::Keys { order::duplicate_key } else { order::duplicate_element };
        Err(error(&self.cursor.input[start..]).or_at(start))
    }

    /// Sorting takes no longer if an attacker has made all the hashes the same.
    #[inline(never)]
    fn find_repeated(&mut self, first: usize) -> Option<usize> {
        let mut stack = core::mem::take(&mut self.stack);
        let compare = |a: &Key, b: &Key| {
            a.hash.cmp(&b.hash).then_with(|| self.bytes(a.form).cmp(self.bytes(b.form)))
        };
        let keys = &mut stack[first..];
        keys.sort_unstable_by(|a, b| compare(a, b).then(a.start.cmp(&b.start)));
        let pairs = keys.windows(2).filter(|pair| compare(&pair[0], &pair[1]).is_eq());
        let repeated = pairs.map(|pair| pair[1].start).min();
        self.stack = stack;
        repeated
    }

    fn bytes(&self, (start, end): (usize, usize)) -> &[u8] {
        let input = self.cursor.input;
        input.get(start..end).unwrap_or_else(|| &self.forms[start - input.len()..end - input.len()])
    }
}

/// A hash of the first and the last eight of the first `len` bytes.
#[cfg_attr(for_speed, inline(always))]
fn hash(bytes: &[u8], len: usize) -> u64 {
    let last = word::prefix(bytes, len.saturating_sub(8), len);
    (word::prefix(bytes, 0, len) ^ last.rotate_left(29)).wrapping_mul(word::MIXER)
}
