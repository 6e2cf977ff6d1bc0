//! Finding a repeated key among keys that come in any order.

use alloc::vec::Vec;
use core::ops::Range;

use super::form::Former;
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::head::{BYTES, Head, NEGATIVE, TEXT, UNSIGNED};
use crate::wire::{unchecked, word};

/// A map with more keys than this is sorted at its end, and not searched for each key.
const SEARCHED: usize = 64;

#[derive(Clone, Copy)]
struct Key {
    hash: u64,
    start: usize,
    /// Where the bytes are by which it is compared. Places beyond the input count on in `forms`.
    form: (usize, usize),
}

/// The keys of all open maps.
pub(super) struct Keys<'a> {
    former: Former<'a>,
    stack: Vec<Key>,
    /// The common forms of the keys that were sent in another form.
    forms: Vec<u8>,
}

/// One open map.
pub(super) struct Open {
    first: usize,
    first_form: usize,
    /// One bit for each hash so far, so that most keys need no search.
    filter: [u64; 4],
    /// Whether two keys may be the same.
    is_suspect: bool,
}

impl<'a> Keys<'a> {
    pub(super) fn new(cursor: &Cursor<'a>) -> Self {
        Self { former: Former(cursor.clone()), stack: Vec::new(), forms: Vec::new() }
    }

    #[inline]
    pub(super) fn open(&self) -> Open {
        let (first, first_form) = (self.stack.len(), self.forms.len());
        Open { first, first_form, filter: [0; 4], is_suspect: false }
    }

    /// Adds the key at `at` and gives its end, if it is short text in ASCII.
    #[inline(always)]
    pub(super) fn add_plain_text(&mut self, map: &mut Open, at: usize) -> Option<usize> {
        let window = self.former.0.input.get(at..)?.first_chunk()?;
        let (text, _) = unchecked::ascii_after_head(window, window[0].wrapping_sub(TEXT).into())?;
        let len = 1 + text.len();
        self.push(map, Key { hash: hash(window, len), start: at, form: (at, at + len) });
        Some(at + len)
    }

    /// Adds a key that has been checked.
    pub(super) fn add(&mut self, map: &mut Open, key: Range<usize>) -> Result<()> {
        let input = self.former.0.input;
        let head = Head::read(input, key.start)?;
        let form = match head.major() {
            UNSIGNED | NEGATIVE | BYTES | TEXT if head.is_shortest() => (key.start, key.end),
            _ => {
                let start = self.forms.len();
                self.former.write(&mut self.forms, key.start)?;
                (input.len() + start, input.len() + self.forms.len())
            }
        };
        let hash = hash(self.bytes(form), form.1 - form.0);
        self.push(map, Key { hash, start: key.start, form });
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, map: &mut Open, key: Key) {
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

    /// Ends a map, and tells where the first key is that repeats an earlier one.
    #[inline]
    pub(super) fn close(&mut self, map: Open) -> Option<usize> {
        let repeated = if map.is_suspect { self.find_repeated(map.first) } else { None };
        self.stack.truncate(map.first);
        self.forms.truncate(map.first_form);
        repeated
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
        let input = self.former.0.input;
        input.get(start..end).unwrap_or_else(|| &self.forms[start - input.len()..end - input.len()])
    }
}

/// A hash of the first and the last eight of the first `len` bytes.
#[inline(always)]
fn hash(bytes: &[u8], len: usize) -> u64 {
    let last = word::prefix(bytes, len.saturating_sub(8), len);
    (word::prefix(bytes, 0, len) ^ last.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
