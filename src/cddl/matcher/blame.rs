//! Telling which alternative the data was meant to match.
//!
//! An item that matches a literal of one alternative is probably right. So it counts against any
//! other alternative that it does not match, and the alternative with the least against it is blamed.

use std::collections::VecDeque;

use super::item::Item;
use super::misfit::Misfit;
use super::miss::Miss;
use super::{Matcher, Mode, Outcome};
use crate::cddl::program::{Entry, Use};
use crate::cddl::syntax::Occurrence;

impl Matcher<'_> {
    /// Matches an element, a value or the content of a tag, and notes what that says of literals.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn part(&mut self, wanted: &Use, start: usize, mode: Mode) -> Outcome {
        let outcome = self.at(wanted, start, mode);
        if mode.compares { self.noted(outcome, wanted, start) } else { outcome }
    }

    /// Notes that the data lacks `wanted`, if that is a literal.
    pub(super) fn if_literal(&self, wanted: &Use, miss: Miss, mode: Mode) -> Miss {
        if mode.compares && self.program.is_literal(*wanted) {
            miss.with(&[Misfit::Absent])
        } else {
            miss
        }
    }

    /// Matches the entries after the last repetition against the end of an array, to note their
    /// literals. A fault inside the repetition would keep them from their place.
    #[cold]
    pub(super) fn note_final_literals(&mut self, group: usize, array: &Item, mode: Mode) {
        let is_fixed =
            |entry: &&Entry| entry.occurs == Occurrence::ONCE && entry.part.element().is_some();
        for choice in &self.program.groups[group].choices {
            let last: Vec<_> = choice.entries.iter().rev().take_while(is_fixed).collect();
            if last.is_empty() || last.len() == choice.entries.len() {
                continue;
            }
            let (mut place, mut starts) = (array.first(), VecDeque::new());
            while place.end(self.data).is_none() && self.work.spend(1, place.pos).is_ok() {
                starts.push_front(place.pos);
                starts.truncate(last.len());
                place = place.next(self.end(place.pos));
            }
            for (wanted, start) in last.iter().filter_map(|it| it.part.element()).zip(starts) {
                drop(self.part(wanted, start, mode));
            }
        }
    }

    #[cold]
    pub(super) fn noted(&mut self, outcome: Outcome, wanted: &Use, start: usize) -> Outcome {
        match (outcome, self.program.is_literal(*wanted)) {
            (Ok(end), true) => {
                self.literals.insert(start);
                Ok(end)
            }
            (Err(miss), true) => Err(miss.with(&[Misfit::Literal(start)])),
            (Err(miss), false) if miss.progress() == 0 => Err(miss.with(&[Misfit::Other(start)])),
            (outcome, false) => outcome,
        }
    }
}
