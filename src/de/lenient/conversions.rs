//! Keeping keys and set elements distinct when their type converts them.
//!
//! The survey knows no types, so under CDE it lets the keys `[1]` and `[1.0]` pass. A `Vec<u8>` would make
//! them equal, and its map would drop one entry. So each conversion inside a key or a set element is
//! noted, and those parts are compared again as what they have become.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use super::keys::{Keys, Parts};
use crate::canonicalize::append_common_form;
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, ARRAY};

#[derive(Debug, Default)]
pub(super) struct Conversions {
    /// How many keys and sets are being read.
    pub(super) open: usize,
    /// The keys that have been read in all open maps. Names and plain text are left out, as no conversion
    /// leads to text.
    pub(super) keys: Vec<Range<usize>>,
    /// By the start of each converted item, its end and the item that it has become.
    results: BTreeMap<usize, (usize, Vec<u8>)>,
}

impl Conversions {
    /// Notes that `item` has been read as the item that `write` writes.
    pub(super) fn note(&mut self, item: Range<usize>, write: impl FnOnce(&mut Vec<u8>)) {
        if self.open > 0 {
            let mut result = Vec::new();
            write(&mut result);
            self.results.insert(item.start, (item.end, result));
        }
    }

    /// Ends the map at `start`, and requires that its keys are still distinct.
    #[inline]
    pub(super) fn close_map(&mut self, cursor: &Cursor<'_>, start: usize) -> Result<()> {
        let first = self.keys.partition_point(|key| key.start < start);
        let verdict = match self.results.is_empty() {
            true => Ok(()),
            false => self.compare(cursor, start, Parts::Keys, self.keys[first..].iter().cloned()),
        };
        self.keys.truncate(first);
        self.forget(start);
        verdict
    }

    /// Ends the set that reaches from `start` to the cursor, and requires that its elements are still
    /// distinct. Inside a key or another set, it then counts as its sorted form.
    pub(super) fn close_set(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        elements: impl Iterator<Item = Range<usize>> + Clone,
    ) -> Result<()> {
        self.compare(cursor, start, Parts::Elements, elements.clone())?;
        if self.open > 0 {
            let form = |element: Range<usize>| {
                let (input, mut form) = (&self.converted(cursor.input, element), Vec::new());
                append_common_form(&mut form, &Cursor { input, pos: 0, ..*cursor }).map(|()| form)
            };
            let mut forms = elements.map(form).collect::<Result<Vec<_>>>()?;
            forms.sort_unstable();
            while let Some((&inner, _)) = self.results.range(start..cursor.pos).next() {
                self.results.remove(&inner);
            }
            self.note(start..cursor.pos, |out| {
                head::write(out, ARRAY, forms.len() as u64);
                out.extend(forms.iter().flatten());
            });
        }
        self.forget(start);
        Ok(())
    }

    /// Requires that `items` differ after their conversions, if anything from `start` on has had one.
    #[cold]
    fn compare(
        &self,
        cursor: &Cursor<'_>,
        start: usize,
        parts: Parts,
        items: impl Iterator<Item = Range<usize>>,
    ) -> Result<()> {
        if self.results.range(start..).next().is_none() {
            return Ok(());
        }
        let mut keys = Keys::new(cursor);
        let mut all = keys.open(parts);
        for item in items {
            let (start, input) = (item.start, &self.converted(cursor.input, item));
            let added = keys.add_as(&mut all, start, &Cursor { input, pos: 0, ..*cursor });
            added.map_err(|error| error.without_offset().or_at(start))?;
        }
        keys.close(all)
    }

    /// Returns a copy of `item` in which each converted part is replaced by its result.
    fn converted(&self, input: &[u8], item: Range<usize>) -> Vec<u8> {
        let (mut copy, mut copied) = (Vec::new(), item.start);
        for (&start, (end, result)) in self.results.range(item.clone()) {
            if start >= copied {
                copy.extend(input[copied..start].iter().chain(result));
                copied = *end;
            }
        }
        copy.extend(&input[copied..item.end]);
        copy
    }

    /// Drops the conversions from `start` on, unless an open key or set still needs them.
    #[inline]
    fn forget(&mut self, start: usize) {
        if self.open == 0 && !self.results.is_empty() {
            self.results.split_off(&start);
        }
    }
}
