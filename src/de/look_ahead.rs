//! Looking ahead for the entry that names the variant of an adjacently tagged enum. Serde buffers content that comes
//! before that entry, and many types cannot be read from its buffer.

use core::ops::Range;

use super::{Deserializer, Mode};
use crate::bridge::key::Key;
use crate::wire::cursor::Cursor;
use crate::wire::head::MAP;
use crate::wire::walk;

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
    /// Returns where the first entry of the next item is and how many it has, if that item is a map.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn entries_ahead(&self) -> Option<(usize, u64)> {
        let Cursor { input, pos, .. } = self.cursor;
        let (head, first) = walk::head(input, pos).ok().filter(|it| it.0.major() == MAP)?;
        if head.is_indefinite() {
            return Some((first, self.mode.indefinite(input, pos)?.len));
        }
        Some((first, head.argument))
    }

    /// Finds the key `wanted` among the `len` entries from `key` on, and returns its index and where it is. Nothing is
    /// checked yet, and any fault is left to be found in its turn.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn find_key(
        &mut self,
        wanted: Key<'_>,
        mut key: usize,
        len: u64,
    ) -> Option<(usize, Range<usize>)> {
        for index in 0..len {
            let value = self.look_past(key)?;
            if M::is_key(&Cursor { pos: key, ..self.cursor }, wanted) {
                return Some((index as usize, key..value));
            }
            key = self.look_past(value)?;
        }
        None
    }

    /// Returns where the item at `at` ends, which may be beyond the input.
    #[cfg_attr(for_speed, inline(always))]
    fn look_past(&mut self, at: usize) -> Option<usize> {
        let Cursor { input, depth_left, .. } = self.cursor;
        match walk::short_size(*input.get(at)?) {
            Some(size) => Some(at + size),
            None => self.ends.find(input, &self.mode, at, depth_left),
        }
    }
}
