//! The rules for CBOR that need not be deterministic. It must be well-formed, its text must be UTF-8,
//! and no map may have a key twice, however the key is spelled.

mod form;
mod keys;

use alloc::borrow::Cow;
use alloc::vec::Vec;

use self::keys::Keys;
use super::cursor::Cursor;
use super::head::{self, ARRAY, BREAK, BYTES, Head, MAP, SIMPLE, TAG, TEXT, WIDE};
use super::{order, text, unchecked, walk};
use crate::error::{Error, ErrorKind, Result};

/// The tag that only says that CBOR follows (RFC 8949 section 3.4.6).
const SELF_DESCRIBED: u64 = 55799;

/// Where the item in `input` starts, after any tags that only say that it is CBOR.
pub(crate) fn root(input: &[u8]) -> Result<usize> {
    let mut start = 0;
    loop {
        match head(input, start)? {
            (tag, end) if tag.major() == TAG && tag.argument == SELF_DESCRIBED => start = end,
            _ => return Ok(start),
        }
    }
}

/// Reads the head at `at` like `Head::read`, and gives its end too. The common heads take no call.
#[inline(always)]
pub(crate) fn head(input: &[u8], at: usize) -> Result<(Head, usize)> {
    match input.get(at) {
        Some(&initial) if initial & 0x1f < WIDE => {
            return Ok((Head { initial, argument: (initial & 0x1f).into() }, at + 1));
        }
        Some(&initial) if initial != SIMPLE | WIDE => {
            if let Some((argument, end)) = walk::wide_argument(input, at) {
                return Ok((Head { initial, argument }, end));
            }
        }
        _ => {}
    }
    Head::read(input, at).map(|head| (head, at + head.size()))
}

/// The content of the string at `at` with its chunks joined, and its end.
#[inline]
pub(crate) fn string(input: &[u8], at: usize) -> Result<(Cow<'_, [u8]>, usize)> {
    let (head, start) = head(input, at)?;
    if head.is_indefinite() {
        return chunks(input, head, start).map(|(joined, end)| (joined.into(), end));
    }
    let content = walk::content(input, start, head.argument);
    let content = content.ok_or_else(|| Error::at(ErrorKind::UnexpectedEnd, at))?;
    Ok((content.into(), start + content.len()))
}

#[cold]
fn chunks(input: &[u8], outer: Head, mut at: usize) -> Result<(Vec<u8>, usize)> {
    let mut joined = Vec::new();
    loop {
        let head = Head::read(input, at)?;
        if head.initial == BREAK {
            return Ok((joined, at + 1));
        }
        walk::check_chunk(head, outer, at)?;
        let (chunk, end) = string(input, at)?;
        if outer.major() == TEXT {
            // No character may span two chunks (RFC 8949 section 3.2.3).
            text::utf8(&chunk, at)?;
        }
        joined.extend_from_slice(&chunk);
        at = end;
    }
}

/// Whether the array or map that began with `head` has a part at `at`, after `done` others.
#[inline(always)]
pub(crate) fn has_more(input: &[u8], at: usize, head: Head, done: u64) -> bool {
    done < head.argument || head.is_indefinite() && input.get(at) != Some(&BREAK)
}

/// An array or a map of indefinite length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Indefinite {
    start: usize,
    /// The number of its elements or entries.
    pub(crate) len: u64,
    pub(crate) end: usize,
}

/// The arrays and maps of indefinite length in a checked item, by ascending start.
#[derive(Debug, Default)]
pub struct Lengths(Vec<Indefinite>);

impl Lengths {
    pub(crate) const NONE: &Self = &Self(Vec::new());

    pub(crate) fn get(&self, start: usize) -> Option<Indefinite> {
        self.0.binary_search_by_key(&start, |it| it.start).ok().map(|index| self.0[index])
    }

    /// Where the item at `at` ends.
    pub(crate) fn end(&self, input: &[u8], mut at: usize) -> Option<usize> {
        let mut due: u64 = 1;
        while due > 0 {
            let children;
            (at, children) = walk::token(input, at).or_else(|| Some((self.leaf(input, at)?, 0)))?;
            due = (due - 1).checked_add(children)?;
        }
        Some(at)
    }

    /// Where the item of indefinite length at `at` ends.
    #[cold]
    fn leaf(&self, input: &[u8], at: usize) -> Option<usize> {
        match head::major(*input.get(at)?) {
            BYTES | TEXT => string(input, at).ok().map(|(_, end)| end),
            _ => self.get(at).map(|it| it.end),
        }
    }
}

/// Checks the item at the cursor, and gives its lengths and its end. Keys count as the same if the
/// profile gives them one encoding, but text is never normalized.
pub(crate) fn check(cursor: &Cursor<'_>) -> Result<(Lengths, usize)> {
    let mut checker = Checker {
        input: cursor.input,
        keys: Keys::new(cursor),
        lengths: Lengths::default(),
        is_in_key: false,
    };
    let end = checker.item(cursor.pos, cursor.depth_left);
    let end =
        end.map_err(|error| error.with_path_in(cursor.input, cursor.pos).or_json(cursor.input))?;
    Ok((checker.lengths, end))
}

/// Checks that the item at the cursor ends the input.
#[cfg(feature = "cddl")]
pub(crate) fn check_whole(mut cursor: Cursor<'_>) -> Result<()> {
    cursor.pos = check(&cursor)?.1;
    cursor.expect_end()
}

/// Requires that the elements of the checked array at the cursor differ, as the keys of a map must.
pub(crate) fn check_distinct(cursor: &Cursor<'_>, lengths: &Lengths) -> Result<()> {
    let (input, mut keys) = (cursor.input, Keys::new(cursor));
    let (head, mut at) = head(input, cursor.pos)?;
    let (mut set, mut done) = (keys.open(), 0);
    while has_more(input, at, head, done) {
        let end = lengths.end(input, at).unwrap_or(input.len());
        keys.add(&mut set, at..end)?;
        (at, done) = (end, done + 1);
    }
    keys.close(set).map_or(Ok(()), |at| Err(order::duplicate_element(&input[at..]).or_at(at)))
}

struct Checker<'a> {
    input: &'a [u8],
    keys: Keys<'a>,
    lengths: Lengths,
    /// The maps inside a key are checked once, when the form of the outermost key is made.
    is_in_key: bool,
}

impl Checker<'_> {
    /// Checks the item at `at`, and gives its end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item(&mut self, at: usize, depth_left: usize) -> Result<usize> {
        let (head, next) = head(self.input, at)?;
        match head.major() {
            BYTES | TEXT => self.string(head, at, next),
            ARRAY | MAP | TAG => {
                let depth_left = depth_left.checked_sub(1);
                self.parts(
                    head,
                    at,
                    depth_left.ok_or_else(|| Error::at(ErrorKind::DepthLimit, at))?,
                )
            }
            _ if head.initial == BREAK => Err(walk::stray_break(at)),
            _ => Ok(next),
        }
    }

    #[inline]
    fn string(&self, head: Head, at: usize, start: usize) -> Result<usize> {
        match walk::content(self.input, start, head.argument).filter(|_| !head.is_indefinite()) {
            Some(content) => {
                if head.major() == TEXT && unchecked::ascii(content).is_none() {
                    text::utf8(content, at)?;
                }
                Ok(start + content.len())
            }
            None => string(self.input, at).map(|(_, end)| end),
        }
    }

    #[inline(never)]
    fn inner(&mut self, at: usize, depth_left: usize) -> Result<usize> {
        self.item(at, depth_left)
    }

    fn parts(&mut self, head: Head, start: usize, depth_left: usize) -> Result<usize> {
        let (mut at, mut len, index) = (start + head.size(), 0, self.lengths.0.len());
        if head.is_indefinite() {
            self.lengths.0.push(Indefinite { start, len, end: at });
        }
        match head.major() {
            TAG => return self.inner(at, depth_left),
            ARRAY => {
                while has_more(self.input, at, head, len) {
                    (at, len) = (self.item(at, depth_left)?, len + 1);
                }
            }
            _ => (at, len) = self.entries(head, at, depth_left)?,
        }
        if head.is_indefinite() {
            at += 1;
            self.lengths.0[index] = Indefinite { start, len, end: at };
        }
        Ok(at)
    }

    #[inline(never)]
    fn entries(&mut self, head: Head, mut at: usize, depth_left: usize) -> Result<(usize, u64)> {
        let (mut map, mut len) = (self.keys.open(), 0);
        while has_more(self.input, at, head, len) {
            let end = match self.keys.add_plain_text(&mut map, at) {
                Some(end) => end,
                None => {
                    let is_in_key = core::mem::replace(&mut self.is_in_key, true);
                    let end = self.inner(at, depth_left)?;
                    self.is_in_key = is_in_key;
                    if !is_in_key {
                        self.keys.add(&mut map, at..end)?;
                    }
                    end
                }
            };
            (at, len) = (self.item(end, depth_left)?, len + 1);
        }
        match self.keys.close(map) {
            Some(key) => Err(order::duplicate_key(&self.input[key..]).or_at(key)),
            None => Ok((at, len)),
        }
    }
}
