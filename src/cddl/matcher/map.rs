//! Maps. If there is a table, each member goes to the first row that takes it, and that mostly
//! settles the verdict. What it leaves open, and the reason for a miss, is for `members`.

use super::item::Item;
use super::miss::{Cause, Miss};
use super::picks::Pair;
use super::{Matcher, Mode, Outcome};
use crate::canonicalize::{common_form, distinct};
use crate::cddl::program::{Clause, Repeats, Rows, Table};
use crate::cddl::source::Span;
use crate::wire::cursor::Cursor;
use crate::wire::order::Collection;
use crate::wire::profile::Profile;

/// Why a table did not take a map.
enum Refusal {
    Certain,
    /// The members might be dealt out in another way.
    InDoubt,
}

/// The outermost maps that have matched inside an item that must have two types. Those two mostly
/// share their parts, as `.within` is for one that refines the other.
///
/// Without this, checking the CoRIM instances of the benchmark `protocols` takes 35% more instructions.
#[derive(Default)]
pub(super) struct MatchedMaps {
    /// Where that item starts.
    within: Option<usize>,
    /// By ascending start.
    list: Vec<MatchedMap>,
}

struct MatchedMap {
    start: usize,
    group: usize,
    mode: Mode,
    end: usize,
}

impl MatchedMaps {
    /// Begins on the item at `start`, and returns what `end` needs.
    pub(super) fn begin(&mut self, start: usize) -> Option<usize> {
        self.within.replace(start)
    }

    pub(super) fn end(&mut self, outer: Option<usize>) {
        self.within = outer;
        if outer.is_none() {
            self.list.clear();
        }
    }

    fn find(&self, start: usize, group: usize, mode: Mode) -> Option<usize> {
        self.list.last().filter(|last| last.start >= start)?;
        let map = &self.list[self.list.binary_search_by_key(&start, |map| map.start).ok()?];
        ((map.group, map.mode) == (group, mode)).then_some(map.end)
    }

    fn add(&mut self, map: MatchedMap) {
        if self.within.is_some_and(|within| within < map.start) {
            while self.list.last().is_some_and(|last| last.start >= map.start) {
                self.list.pop();
            }
            self.list.push(map);
        }
    }
}

impl Matcher<'_> {
    #[inline(never)]
    pub(super) fn map(&mut self, index: usize, item: &Item, mode: Mode) -> Outcome {
        self.any_map(index, item, mode)
    }

    /// Matches the map at `start`, where only the verdict on deterministic CBOR is wanted.
    #[inline(never)]
    pub(super) fn map_at(&mut self, index: usize, start: usize, mode: Mode) -> Outcome {
        let (item, mode) = self.enter(start, mode)?;
        let outcome = self.any_map(index, &item, mode);
        self.work.ascend();
        outcome
    }

    #[cfg_attr(for_speed, inline(always))]
    fn any_map(&mut self, index: usize, item: &Item, mode: Mode) -> Outcome {
        if let Some(end) = self.maps.find(item.start, index, mode) {
            return Ok(end);
        }
        let group = &self.program.groups[index];
        if !mode.has_distinct_keys {
            self.require_distinct_keys(group.span, item, mode)?;
        }
        let Some(table) = group.table.as_ref().filter(|_| !mode.compares) else {
            return self.members(index, item, mode);
        };
        match self.table(table, item, mode.quiet()) {
            Ok(end) => {
                self.maps.add(MatchedMap { start: item.start, group: index, mode, end });
                Ok(end)
            }
            Err(Refusal::Certain) if !mode.explains => Err(Miss::default()),
            _ => self.members(index, item, mode),
        }
    }

    /// Only a valid map matches a map type (RFC 8610 appendix C).
    #[cold]
    fn require_distinct_keys(&mut self, span: Span, item: &Item, mode: Mode) -> Result<(), Miss> {
        let (pairs, _) = self.pairs(item)?;
        self.work.spend(pairs.iter().map(|pair| pair.value - pair.key).sum(), item.start)?;
        let cursor = self.options.profile(Profile::Cde).opaque_bignums(true).cursor(self.data);
        let form = |pair: &Pair| {
            // A key that has a fault of its own is compared as it is spelled.
            let form = common_form(&Cursor { pos: pair.key, ..cursor });
            (pair.key, Ok(form.unwrap_or_else(|_| self.data[pair.key..pair.value].into())))
        };
        let sorted = distinct::sort_forms(Collection::Map, self.data, pairs.iter().map(form));
        sorted.map(drop).map_err(|error| {
            let at = error.offset().unwrap_or(item.start);
            Miss::new(span, at, mode, || Cause::DuplicateKey).with_progress(1)
        })
    }

    #[cfg_attr(for_speed, inline(always))]
    fn table(&mut self, table: &Table, item: &Item, mode: Mode) -> Result<usize, Refusal> {
        let (mut place, mut seen, mut has_rivals) = (item.first(), 0, false);
        let end = loop {
            if let Some(end) = place.end(self.data) {
                break end;
            }
            place = place.next(self.deal(table, &mut seen, &mut has_rivals, place.pos, mode)?);
        };
        let holds = |clause: &Clause| match *clause {
            Clause::OneOf(rows) => seen & rows != 0,
            Clause::Implies(some, others) => seen & some == 0 || seen & others != 0,
            Clause::NotBoth(some, others) => seen & some == 0 || seen & others == 0,
        };
        match table.required & !seen {
            0 if table.clauses.iter().all(holds) => Ok(end),
            _ if table.clauses.is_empty() && !has_rivals => Err(Refusal::Certain),
            _ => Err(Refusal::InDoubt),
        }
    }

    /// Gives the member at `key` to a row, and returns its end. It has a rival if a row is full.
    #[cfg_attr(for_speed, inline(always))]
    fn deal(
        &mut self,
        table: &Table,
        seen: &mut Rows,
        has_rivals: &mut bool,
        key: usize,
        mode: Mode,
    ) -> Result<usize, Refusal> {
        let mut rows = match mode.is_deterministic || Item::at(self.data, key).has_shortest_head() {
            true => table.by_initial[usize::from(self.data[key])],
            false => Rows::MAX.checked_shr(Rows::BITS - table.rows.len() as u32).unwrap_or(0),
        };
        let (mut refusal, mut is_cut) = (Refusal::Certain, false);
        while rows != 0 {
            self.work.count(1);
            let (row, bit) =
                (&table.rows[rows.trailing_zeros() as usize], rows & rows.wrapping_neg());
            rows ^= bit;
            let Ok(value) = self.at(&row.member.key, key, mode) else { continue };
            if *seen & bit != 0 && row.repeats != Repeats::Freely {
                (refusal, *has_rivals) = (Refusal::InDoubt, true);
                if row.repeats == Repeats::Sometimes {
                    break;
                }
                continue;
            }
            match self.at(&row.member.value, value, mode) {
                Ok(_) if is_cut => return Err(Refusal::InDoubt),
                Ok(end) => {
                    *seen |= bit;
                    return Ok(end);
                }
                Err(_) => is_cut |= row.member.has_cut,
            }
        }
        Err(refusal)
    }
}
