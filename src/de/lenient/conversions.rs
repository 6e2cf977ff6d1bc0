//! Keeping keys and set elements distinct when their type converts them.
//!
//! The survey knows no types, so under CDE it lets the keys `[1]` and `[1.0]` pass. A `Vec<u8>` would make
//! them equal, and its map would drop one entry. So each conversion inside a key or a set element is
//! noted, and those parts are compared again as what they have become.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::ops::Range;

use super::Converted;
use crate::canonicalize::common_form;
use crate::canonicalize::distinct::{self, Form};
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, ARRAY};
use crate::wire::order::Collection;

#[derive(Debug, Default)]
pub(super) struct Conversions {
    /// How many keys and sets are being read.
    pub(super) open: usize,
    /// The keys that have been read in all open maps. Names and plain text are left out, as no conversion
    /// leads to text.
    keys: Vec<Range<usize>>,
    /// By the start of each converted item, its end and the item that it has become.
    results: BTreeMap<usize, (usize, Vec<u8>)>,
}

impl Conversions {
    /// Notes that the item from `start` to the cursor has been read as `converted`.
    pub(super) fn note(&mut self, cursor: &Cursor<'_>, start: usize, converted: Converted) {
        self.replace(start..cursor.pos, |out| match converted {
            Converted::Integer(value) => value.write(out, cursor.profile),
            Converted::Head(head) => head.write(out),
        });
    }

    fn replace(&mut self, item: Range<usize>, write: impl FnOnce(&mut Vec<u8>)) {
        if self.open > 0 {
            let mut result = Vec::new();
            write(&mut result);
            self.results.insert(item.start, (item.end, result));
        }
    }

    #[inline]
    pub(super) fn add_key(&mut self, key: Range<usize>) {
        self.keys.push(key);
    }

    /// Returns a value that changes if the map that is being read will need `close_map`.
    #[inline]
    pub(super) fn mark(&self) -> usize {
        self.keys.len()
    }

    /// Ends the map at `start`, and requires that its keys are still distinct.
    pub(super) fn close_map(&mut self, cursor: &Cursor<'_>, start: usize) -> Result<()> {
        let first = self.keys.partition_point(|key| key.start < start);
        let keys = self.keys[first..].iter().cloned();
        let verdict = self.has_any_from(start).then(|| self.sort(Collection::Map, cursor, keys));
        self.keys.truncate(first);
        if self.open == 0 {
            self.forget_from(start);
        }
        verdict.transpose().map(drop)
    }

    /// Ends the set that reaches from `start` to the cursor, and requires that its elements are still
    /// distinct. Inside a key or another set, it then counts as its sorted form.
    pub(super) fn close_set(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        elements: impl Iterator<Item = Range<usize>>,
    ) -> Result<()> {
        if self.open > 0 || self.has_any_from(start) {
            let forms = self.sort(Collection::Set, cursor, elements)?;
            self.forget_from(start);
            self.replace(start..cursor.pos, |out| {
                head::write(out, ARRAY, forms.len() as u64);
                out.extend(forms.iter().flatten());
            });
        }
        Ok(())
    }

    fn has_any_from(&self, start: usize) -> bool {
        self.results.last_key_value().is_some_and(|(&last, _)| last >= start)
    }

    pub(super) fn forget_from(&mut self, start: usize) {
        while self.has_any_from(start) {
            self.results.pop_last();
        }
    }

    /// Sorts what `items` have become, and requires that they differ.
    fn sort(
        &self,
        collection: Collection,
        cursor: &Cursor<'_>,
        items: impl Iterator<Item = Range<usize>>,
    ) -> Result<BTreeSet<Form>> {
        let forms = items.map(|item| {
            let (start, input) = (item.start, &self.converted(cursor.input, item));
            let form = common_form(&Cursor { input, pos: 0, ..*cursor });
            (start, form.map_err(|error| error.without_offset().or_at(start)))
        });
        distinct::sort_forms(collection, cursor.input, forms)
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
}
