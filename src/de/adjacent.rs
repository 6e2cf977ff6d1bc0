//! Looking ahead for the tag of an adjacently tagged enum. Serde buffers content that comes before its
//! tag, and many types cannot be read from that buffer.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Deserializer, Mode};
use crate::wire::head::{self, Head, MAP, TEXT};
use crate::wire::loose::{self, Indefinite, Lengths};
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

impl<M: Mode> Deserializer<'_, M> {
    /// Finds the key `name` among the next `len` entries. Nothing is checked yet, and any fault is left
    /// to be found in its turn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find_tag(&mut self, name: &str, len: usize) -> Option<Tag> {
        let (input, mut key) = (self.cursor.input, self.cursor.pos);
        for index in 0..len {
            let (value, is_tag) = match walk::token(input, key) {
                Some((value, _)) if head::major(input[key]) == TEXT => {
                    let size = Head { initial: input[key], argument: 0 }.size();
                    // Names are short, and `==` would be a call.
                    (value, input[key + size..value].iter().eq(name.as_bytes()))
                }
                None if M::IS_LENIENT && head::major(*input.get(key)?) == TEXT => {
                    loose::string(input, key)
                        .ok()
                        .map(|(text, end)| (end, text == name.as_bytes()))?
                }
                _ => return None,
            };
            if is_tag {
                return (index > 0).then_some(Tag::Due { key, value });
            }
            key = match walk::token(input, value) {
                Some((end, 0)) => end,
                _ => {
                    let source = Source { input, lengths: self.mode.lengths() };
                    self.ends.find(source, value, self.cursor.depth_left)?
                }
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

/// The input, with the lengths that its heads leave open.
#[derive(Clone, Copy)]
struct Source<'a> {
    input: &'a [u8],
    lengths: &'a Lengths,
}

impl Ends {
    fn find(&mut self, source: Source<'_>, at: usize, depth_left: usize) -> Option<usize> {
        if at < self.passed {
            return match self.values.binary_search_by_key(&at, |value| value.start) {
                Ok(index) => Some(self.values[index].end),
                Err(_) => source.lengths.end(source.input, at),
            };
        }
        self.values.clear();
        let end = self.pass(source, at, depth_left);
        self.passed = end.unwrap_or(0);
        end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, source: Source<'_>, at: usize, depth_left: usize) -> Option<usize> {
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
    fn pass_indefinite(&mut self, source: Source<'_>, at: usize, depth: usize) -> Option<usize> {
        let Some(Indefinite { len, end, .. }) = source.lengths.get(at) else {
            return source.lengths.end(source.input, at);
        };
        match head::major(source.input[at]) {
            MAP => self.pass_entries(source, at + 1, len, depth.checked_sub(1)?),
            _ => self.pass_items(source, at + 1, len, depth.checked_sub(1)?),
        }
        .and(Some(end))
    }

    fn pass_items(
        &mut self,
        source: Source<'_>,
        at: usize,
        len: u64,
        depth: usize,
    ) -> Option<usize> {
        (0..len).try_fold(at, |at, _| self.pass(source, at, depth))
    }

    fn pass_entries(
        &mut self,
        source: Source<'_>,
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
