//! Looking ahead for the tag of an adjacently tagged enum. Serde buffers content that comes before its
//! tag, and many types cannot be read from that buffer.

use alloc::vec::Vec;
use core::ops::Range;

use super::Deserializer;
use crate::wire::head::{self, Head, MAP, TEXT};
use crate::wire::walk;

/// A value shorter than this is cheaper to pass again than to remember.
const REMEMBER_FROM: usize = 64;

/// Where the entry with the tag is, whose value is read before the entries in front of it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Tag {
    /// The entry has this key, and has not been looked for.
    Named(&'static str),
    /// The visitor has been shown the key at `key`.
    Due {
        key: usize,
        value: usize,
    },
    Read {
        key: usize,
        end: usize,
    },
    /// The entries are read as they come.
    InTurn,
}

impl Deserializer<'_> {
    /// Finds the key `name` among the next `len` entries. Nothing is checked yet, and any fault is left
    /// to be found in its turn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find_tag(&mut self, name: &str, len: usize) -> Option<Tag> {
        let (input, mut key) = (self.cursor.input, self.cursor.pos);
        for index in 0..len {
            let (value, _) = walk::token(input, key).filter(|_| head::major(input[key]) == TEXT)?;
            let text = &input[key + Head { initial: input[key], argument: 0 }.size()..value];
            // Names are short, and `==` would be a call.
            if text.iter().eq(name.as_bytes()) {
                return (index > 0).then_some(Tag::Due { key, value });
            }
            key = match walk::token(input, value)? {
                (end, 0) => end,
                _ => self.ends.find(input, value, self.cursor.depth_left)?,
            };
        }
        None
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

impl Ends {
    fn find(&mut self, input: &[u8], at: usize, depth_left: usize) -> Option<usize> {
        if at < self.passed {
            return match self.values.binary_search_by_key(&at, |value| value.start) {
                Ok(index) => Some(self.values[index].end),
                Err(_) => walk::definite_end(input, at),
            };
        }
        self.values.clear();
        let end = self.pass(input, at, depth_left);
        self.passed = end.unwrap_or(0);
        end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, input: &[u8], at: usize, depth_left: usize) -> Option<usize> {
        match walk::token(input, at)? {
            (end, 0) => Some(end),
            // A map of one entry has no content before a tag.
            (first, len @ 4..) if head::major(input[at]) == MAP => {
                self.pass_entries(input, first, len / 2, depth_left.checked_sub(1)?)
            }
            (first, len) => self.pass_items(input, first, len, depth_left.checked_sub(1)?),
        }
    }

    fn pass_items(&mut self, input: &[u8], at: usize, len: u64, depth: usize) -> Option<usize> {
        (0..len).try_fold(at, |at, _| self.pass(input, at, depth))
    }

    fn pass_entries(
        &mut self,
        input: &[u8],
        mut at: usize,
        len: u64,
        depth: usize,
    ) -> Option<usize> {
        for _ in 0..len {
            let start = self.pass(input, at, depth)?;
            if let (end, 0) = walk::token(input, start)? {
                at = end;
                continue;
            }
            let index = self.values.len();
            self.values.push(start..start);
            at = self.pass(input, start, depth)?;
            self.values[index].end = at;
            if at - start < REMEMBER_FROM {
                self.values.pop();
            }
        }
        Some(at)
    }
}
