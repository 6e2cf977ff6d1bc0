//! The pass over an item that comes before a lenient read.
//!
//! The item must be well-formed, its text must be UTF-8, and no map may have a key twice, however the key
//! is spelled. The pass also counts the parts of each item of indefinite length.

use core::ops::Range;

use super::copies::is_reference;
use super::extents::Extents;
use super::keys::Keys;
use crate::de::mode::Indefinite;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{
    ARRAY, BREAK, BYTES, Head, INDEFINITE, MAP, SELF_DESCRIBED, TAG, TEXT, UNDEFINED,
};
use crate::wire::order::Collection;
use crate::wire::{integer, text, unchecked, walk};

/// Returns where the item in `input` starts, after any tags that only say that it is CBOR.
pub(crate) fn root(input: &[u8]) -> Result<usize> {
    let mut start = 0;
    loop {
        match walk::head(input, start)? {
            (tag, end) if tag.major() == TAG && tag.argument == SELF_DESCRIBED => start = end,
            _ => return Ok(start),
        }
    }
}

/// What the pass has found out about an item.
#[derive(Debug, Default)]
pub(crate) struct Survey {
    extents: Extents,
    pub(super) has_undefined: bool,
    pub(super) has_references: bool,
    pub(crate) end: usize,
}

impl Survey {
    /// Checks the item at the cursor.
    pub(crate) fn of(cursor: &Cursor<'_>) -> Result<Self> {
        let Cursor { input, pos, depth_left, .. } = *cursor;
        let (keys, survey) = Default::default();
        let mut surveyor =
            Surveyor { input, rules: cursor.clone(), keys, survey, is_in_key: false };
        match surveyor.item(pos, depth_left) {
            Ok(end) => Ok(Self { end, ..surveyor.survey }),
            Err(error) => Err(error.with_path_in(input, pos).or_json(input)),
        }
    }

    /// Returns the extent of the item at `at`, if its length is indefinite.
    pub(super) fn indefinite(&self, input: &[u8], at: usize) -> Option<Indefinite> {
        match walk::head(input, at).ok().filter(|it| it.0.is_indefinite())?.0.major() {
            BYTES | TEXT => {
                walk::chunks(input, at, |_| {}).ok().map(|end| Indefinite { len: 0, end })
            }
            ARRAY | MAP => self.extents.get(input, at),
            _ => None,
        }
    }

    /// Iterates over the elements of the array at `start`.
    pub(super) fn elements(
        &self,
        input: &[u8],
        start: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        walk::parts(input, start, |at| Some(self.indefinite(input, at)?.end))
    }

    /// Returns where the item at `at` ends.
    pub(super) fn end_of(&self, input: &[u8], at: usize) -> usize {
        walk::end(input, at, |at| Some(self.indefinite(input, at)?.end)).unwrap_or(input.len())
    }
}

/// Checks the item at the cursor, with which the input must end.
#[cfg(feature = "cddl")]
pub(crate) fn check_whole(mut cursor: Cursor<'_>) -> Result<()> {
    cursor.pos = Survey::of(&cursor)?.end;
    cursor.expect_end()
}

struct Surveyor<'a> {
    input: &'a [u8],
    /// This has the profile in force, which decides whether `1` and `1.0` are the same key.
    rules: Cursor<'a>,
    keys: Keys,
    survey: Survey,
    /// The maps inside a key are checked once, when the form of the outermost key is made.
    is_in_key: bool,
}

impl Surveyor<'_> {
    /// Checks the item at `at`, and gives its end.
    #[cfg_attr(for_speed, inline(always))]
    fn item(&mut self, at: usize, depth_left: usize) -> Result<usize> {
        let (head, next) = walk::head(self.input, at)?;
        match head.major() {
            BYTES | TEXT => self.string(head, at, next),
            ARRAY | MAP | TAG => {
                if depth_left == 0 || self.rules.stack.is_reached() {
                    return Err(Error::too_deep(depth_left).or_at(at));
                }
                self.parts(head, at, depth_left - 1)
            }
            _ if head.initial == BREAK => Err(walk::stray_break(at)),
            _ => {
                self.survey.has_undefined |= head.initial == UNDEFINED;
                Ok(next)
            }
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
            // Without an allocator, chunks can be passed over but not compared.
            None if head.is_indefinite() && !self.is_in_key => walk::chunks(self.input, at, |_| {}),
            None => walk::string(self.input, at).map(|(_, end)| end),
        }
    }

    #[inline(never)]
    fn inner(&mut self, at: usize, depth_left: usize) -> Result<usize> {
        self.item(at, depth_left)
    }

    fn parts(&mut self, head: Head, start: usize, depth_left: usize) -> Result<usize> {
        let (mut at, mut len) = (start + head.size(), 0);
        let index = head.is_indefinite().then(|| self.survey.extents.open(start));
        match head.major() {
            TAG => {
                self.survey.has_references |= is_reference(head);
                if cfg!(not(feature = "alloc"))
                    && integer::is_bignum(head.argument)
                    && self.input.get(at) == Some(&(BYTES | INDEFINITE))
                {
                    return Err(Error::at(ErrorKind::NeedsAlloc, at));
                }
                let outer = self.rules.profile;
                self.rules.profile = outer.inside_tag(head.argument);
                at = self.inner(at, depth_left)?;
                self.rules.profile = outer;
            }
            ARRAY => {
                while walk::has_more(self.input, at, head, len) {
                    (at, len) = (self.item(at, depth_left)?, len + 1);
                }
            }
            _ => (at, len) = self.entries(head, start, depth_left)?,
        }
        if let Some(index) = index {
            at += 1;
            self.survey.extents.close(index, Indefinite { len, end: at });
        }
        Ok(at)
    }

    #[inline(never)]
    fn entries(&mut self, head: Head, start: usize, depth_left: usize) -> Result<(usize, u64)> {
        let (mut map, mut at, mut len) = (self.keys.open(start), start + head.size(), 0);
        while walk::has_more(self.input, at, head, len) {
            let end = match self.keys.add_plain_text(&mut map, self.input, at) {
                Some(end) => end,
                None => {
                    let is_in_key = core::mem::replace(&mut self.is_in_key, true);
                    let end = self.inner(at, depth_left)?;
                    self.is_in_key = is_in_key;
                    if !is_in_key {
                        self.keys.add(&mut map, &Cursor { pos: at, ..self.rules })?;
                    }
                    end
                }
            };
            (at, len) = (self.item(end, depth_left)?, len + 1);
        }
        self.keys.close(map, Collection::Map, &self.rules).map(|()| (at, len))
    }
}
