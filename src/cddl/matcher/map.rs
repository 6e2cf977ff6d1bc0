//! Maps whose group is a table: each member goes to the first row that takes it.

use std::collections::BTreeSet;

use super::item::Item;
use super::miss::{Cause, Miss};
use super::{Matcher, Mode, Outcome};
use crate::canonicalize::canonicalize;
use crate::cddl::program::{Row, Table};
use crate::cddl::source::Span;
use crate::wire::profile::Profile;

impl<'a> Matcher<'a> {
    pub(super) fn map(&mut self, group: usize, item: &Item, mode: Mode) -> Outcome {
        let span = self.program.groups[group].span;
        if !mode.is_deterministic {
            self.require_distinct_keys(span, item, mode)?;
        }
        match &self.program.groups[group].table {
            Some(table) => self.table(table, span, item, mode),
            None => self.members(group, item, mode),
        }
    }

    /// Only a valid map matches a map type (RFC 8610 appendix C).
    #[cold]
    fn require_distinct_keys(&mut self, span: Span, item: &Item, mode: Mode) -> Result<(), Miss> {
        let options = self.options.profile(Profile::Cde).opaque_bignums(true);
        let (mut place, mut keys) = (item.first(), BTreeSet::new());
        while place.end(self.data).is_none() {
            let value = self.end(place.pos, mode);
            self.work.spend(value - place.pos, place.pos)?;
            let key = &self.data[place.pos..value];
            if !keys.insert(canonicalize(key, options).unwrap_or_else(|_| key.into())) {
                return Err(Miss::new(span, place.pos, mode, || Cause::DuplicateKey).after(1));
            }
            place = place.next(self.end(value, mode));
        }
        Ok(())
    }

    fn table(&mut self, table: &'a Table, span: Span, item: &Item, mode: Mode) -> Outcome {
        let (mut place, mut seen) = (item.first(), 0);
        // To tell the choice that got furthest, the members after a fault count too.
        let (mut fault, mut matched) = (None, 0);
        let end = loop {
            if let Some(end) = place.end(self.data) {
                break end;
            }
            self.work.spend(1 + table.rows.len() / 16, place.pos)?;
            let member_mode = if fault.is_some() { mode.quiet() } else { mode };
            let end = match self.row(table, seen, place.pos, member_mode) {
                Ok((row, end)) => {
                    seen |= row.entry;
                    if mode.explains && self.program.is_specific(row.member.key) {
                        matched += end - place.pos;
                    }
                    end
                }
                Err(miss) if !mode.explains => return Err(miss),
                Err(miss) => {
                    fault.get_or_insert_with(|| miss.or_extra_key(span, place.pos, mode));
                    let value = self.end(place.pos, mode);
                    self.end(value, mode)
                }
            };
            place = place.next(end);
        };
        let missing = table.required & !seen;
        if fault.is_none() && missing == 0 {
            return Ok(end);
        }
        let fault = fault.unwrap_or_else(|| {
            let first = missing & missing.wrapping_neg();
            let mut miss = Miss::default();
            for row in table.rows.iter().filter(|row| row.entry == first) {
                miss.or(Miss::lacking(&row.member.key, item.start, mode, Cause::MissingKey));
            }
            miss
        });
        Err(fault.after_bytes(1 + matched))
    }

    /// The row that takes the member at `key`, and the member's end.
    #[inline]
    fn row(
        &mut self,
        table: &'a Table,
        seen: u128,
        key: usize,
        mode: Mode,
    ) -> Result<(&'a Row, usize), Miss> {
        let (initial, mut furthest, mut cut) = (self.data[key], Miss::default(), None);
        for row in &table.rows {
            if self.by_initial(&row.member.key, initial, mode) == Some(false) {
                continue;
            }
            // A cut leaves only the other alternatives of its entry.
            if cut.is_some_and(|entry| entry != row.entry) {
                break;
            }
            if seen & row.entry != 0 && !row.is_repeated {
                continue;
            }
            let Ok(value) = self.at(&row.member.key, key, mode.quiet()) else { continue };
            match self.at(&row.member.value, value, mode) {
                Ok(end) => return Ok((row, end)),
                Err(miss) => furthest.or(miss.after(2)),
            }
            cut = cut.or(row.member.has_cut.then_some(row.entry));
        }
        Err(furthest)
    }
}
