//! Telling which alternative the data was meant to match.
//!
//! An item that matches a literal of one alternative is probably right. So it counts against any
//! other alternative that it does not match, and the alternative with the least against it is blamed.

use super::misfit::Misfit;
use super::miss::Miss;
use super::{Matcher, Mode, Outcome};
use crate::cddl::program::Use;

impl Matcher<'_> {
    /// Matches an element, a value or the content of a tag, and notes what that says of literals.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn part(&mut self, wanted: &Use, start: usize, mode: Mode) -> Outcome {
        let outcome = self.at(wanted, start, mode);
        if mode.compares { self.noted(outcome, wanted, start) } else { outcome }
    }

    /// Notes that the data lacks `wanted`, if that is a literal.
    #[inline]
    pub(super) fn if_literal(&self, wanted: &Use, miss: Miss, mode: Mode) -> Miss {
        if mode.compares && self.program.is_literal(*wanted) {
            miss.with(&[Misfit::Absent])
        } else {
            miss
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
