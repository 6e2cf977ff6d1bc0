//! Looking ahead for the tag of an adjacently tagged enum. Serde buffers content that comes before its
//! tag, and many types cannot be read from that buffer.

use alloc::vec::Vec;
use core::ops::Range;

use super::mode::Indefinite;
use super::{Deserializer, Mode};
use crate::bridge::key::Key;
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, MAP};
use crate::wire::walk;

/// A value shorter than this is cheaper to pass again than to remember.
const REMEMBER_FROM: usize = 64;

/// The entry that names the variant, whose value is read before the entries in front of it.
#[derive(Clone, Copy, Debug)]
pub(super) enum EarlyEntry {
    /// The entry has this key, and has not been looked for.
    Named(&'static str),
    /// The visitor has been shown the key at `key`.
    Due { key: usize, value: usize },
    /// The entry has been read, and is passed over when its turn comes.
    Read { key: usize, end: usize },
    /// The entries are read as they come.
    None,
}

impl<M: Mode> Deserializer<'_, M> {
    /// Finds the key `wanted` among the `len` entries from `key` on, and returns where it is. Nothing is
    /// checked yet, and any fault is left to be found in its turn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find_key(
        &mut self,
        wanted: Key<'_>,
        mut key: usize,
        len: u64,
    ) -> Option<Range<usize>> {
        for _ in 0..len {
            let value = self.look_past(key)?;
            let cursor = Cursor { pos: key, ..self.cursor };
            let is_wanted = match wanted {
                Key::Name(name) => M::is_name(&cursor, value, name),
                Key::Label(label) => M::label(&cursor) == Some(label),
            };
            if is_wanted {
                return Some(key..value);
            }
            key = self.look_past(value)?;
        }
        None
    }

    /// Returns where the item at `at` ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_past(&mut self, at: usize) -> Option<usize> {
        let source = Source { input: self.cursor.input, mode: &self.mode };
        match walk::token(source.input, at) {
            Some((end, 0)) => Some(end),
            _ => self.ends.find(&source, at, self.cursor.depth_left),
        }
    }
}

/// Where the long values of maps end, in the content that was last passed over. Without them, enums
/// inside one another would each pass over all the rest again.
#[derive(Debug, Default)]
pub(super) struct Ends {
    /// By ascending start.
    values: Vec<Range<usize>>,
    passed: usize,
}

/// The input, with the mode that knows its indefinite lengths.
struct Source<'a, M> {
    input: &'a [u8],
    mode: &'a M,
}

impl Ends {
    fn find(
        &mut self,
        source: &Source<'_, impl Mode>,
        at: usize,
        depth_left: usize,
    ) -> Option<usize> {
        if at < self.passed {
            return match self.values.binary_search_by_key(&at, |value| value.start) {
                Ok(index) => Some(self.values[index].end),
                Err(_) => walk::end(source.input, at, |at| {
                    Some(source.mode.indefinite(source.input, at)?.end)
                }),
            };
        }
        self.values.clear();
        let end = self.pass(source, at, depth_left);
        self.passed = end.unwrap_or(0);
        end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(
        &mut self,
        source: &Source<'_, impl Mode>,
        at: usize,
        depth_left: usize,
    ) -> Option<usize> {
        let Some(token) = walk::token(source.input, at) else {
            return self.pass_indefinite(source, at, depth_left);
        };
        match token {
            (end, 0) => Some(end),
            // A map of one entry has no content before a tag.
            (first, len @ 4..) if head::major(source.input[at]) == MAP => {
                self.pass_entries(source, first, len / 2, depth_left.checked_sub(1)?)
            }
            (first, len) => self.pass_items(source, first, len, depth_left.checked_sub(1)?),
        }
    }

    #[cold]
    fn pass_indefinite(
        &mut self,
        source: &Source<'_, impl Mode>,
        at: usize,
        depth: usize,
    ) -> Option<usize> {
        let Indefinite { len, end } = source.mode.indefinite(source.input, at)?;
        match head::major(source.input[at]) {
            _ if len == 0 => Some(end),
            MAP => self.pass_entries(source, at + 1, len, depth.checked_sub(1)?),
            _ => self.pass_items(source, at + 1, len, depth.checked_sub(1)?),
        }
        .and(Some(end))
    }

    fn pass_items(
        &mut self,
        source: &Source<'_, impl Mode>,
        at: usize,
        len: u64,
        depth: usize,
    ) -> Option<usize> {
        (0..len).try_fold(at, |at, _| self.pass(source, at, depth))
    }

    fn pass_entries(
        &mut self,
        source: &Source<'_, impl Mode>,
        mut at: usize,
        len: u64,
        depth: usize,
    ) -> Option<usize> {
        for _ in 0..len {
            let start = self.pass(source, at, depth)?;
            if let Some((end, 0)) = walk::token(source.input, start) {
                at = end;
                continue;
            }
            let index = self.values.len();
            self.values.push(start..start);
            at = self.pass(source, start, depth)?;
            self.values[index].end = at;
            if at - start < REMEMBER_FROM {
                self.values.pop();
            }
        }
        Some(at)
    }
}
