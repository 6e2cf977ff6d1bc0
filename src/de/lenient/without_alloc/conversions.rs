//! Keys and set elements that their type converts. Comparing what they have become takes memory, so that is an error.

use core::ops::Range;

use super::Converted;
use super::keys::{self, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{Head, TAG};
use crate::wire::profile::Profile;

#[derive(Debug, Default)]
pub(super) struct Conversions {
    /// How many keys and sets are being read.
    pub(super) open: usize,
    /// Where the first item in one of those starts that has become another item.
    changed_at: Option<usize>,
}

impl Conversions {
    /// Notes that the item from `start` to the cursor has been read as `converted`.
    pub(super) fn note(&mut self, cursor: &Cursor<'_>, start: usize, converted: Converted) {
        let is_same = |Token { head, .. }: Token<'_>| match converted {
            Converted::Integer(value) => {
                head == value.plain(Profile::Cde).unwrap_or(Head::new(TAG, value.tag()))
            }
            Converted::Head(result) => head == result,
        };
        if self.open > 0 && !Token::at(&Cursor { pos: start, ..*cursor }).is_ok_and(is_same) {
            self.changed_at.get_or_insert(start);
        }
    }

    pub(super) fn add_key(&self, _: Range<usize>) {}

    pub(super) fn mark(&self) -> Option<usize> {
        self.changed_at
    }

    pub(super) fn close_map(&self, _: &Cursor<'_>, start: usize) -> Result<()> {
        self.changed_at
            .filter(|&at| at >= start)
            .map_or(Ok(()), |at| Err(Error::at(ErrorKind::NeedsAlloc, at)))
    }

    /// Inside a key or another set, a set counts as its sorted form.
    pub(super) fn close_set(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        elements: impl Iterator<Item = Range<usize>>,
    ) -> Result<()> {
        if self.open > 0 && !keys::are_deterministic(cursor, elements) {
            self.changed_at.get_or_insert(start);
        }
        self.close_map(cursor, start)
    }

    pub(super) fn forget_from(&mut self, start: usize) {
        self.changed_at.take_if(|at| *at >= start);
    }
}
