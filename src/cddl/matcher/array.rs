//! Arrays, as a parsing expression grammar reads them (RFC 8610 appendix A): the first choice that
//! matches is kept, and a repetition takes all that it can and gives nothing back.

use std::collections::BTreeMap;

use super::item::{Item, Place};
use super::miss::{Cause, Miss};
use super::{Matcher, Mode, Outcome};
use crate::cddl::program::{Entry, Member, Part, Use};

/// One attempt at an array.
struct Attempt {
    start: usize,
    mode: Mode,
    furthest: Miss,
    memo: BTreeMap<(usize, Place), Option<Place>>,
}

impl Attempt {
    #[inline]
    fn note(&mut self, place: Place, miss: Miss) {
        if self.mode.explains {
            self.furthest.or(miss.after_bytes(place.pos - self.start));
        }
    }
}

impl Matcher<'_> {
    pub(super) fn array(&mut self, group: usize, item: &Item, mode: Mode) -> Outcome {
        let mut attempt =
            Attempt { start: item.start, mode, furthest: Miss::default(), memo: BTreeMap::new() };
        if let Some(place) = self.elements(group, item.first(), &mut attempt) {
            if let Some(end) = place.end(self.data) {
                return Ok(end);
            }
            let span = self.program.groups[group].span;
            attempt.note(place, Miss::new(span, place.pos, mode, || Cause::ExtraElement));
        }
        Err(attempt.furthest)
    }

    /// The place after the elements that `group` takes.
    #[inline]
    fn elements(&mut self, group: usize, start: Place, attempt: &mut Attempt) -> Option<Place> {
        'choices: for entries in &self.program.groups[group].choices {
            let mut place = start;
            for entry in entries {
                let Some(after) = self.repeat(entry, place, attempt) else { continue 'choices };
                place = after;
            }
            return Some(place);
        }
        None
    }

    #[inline]
    fn repeat(&mut self, entry: &Entry, mut place: Place, attempt: &mut Attempt) -> Option<Place> {
        for count in 0..entry.occurs.max {
            self.work.spend(1, place.pos).ok()?;
            let is_due = count < entry.occurs.min;
            let after = match &entry.part {
                // In an array a key only documents its element.
                Part::Element(value) | Part::Member(Member { value, .. }) => {
                    self.element(value, is_due, place, attempt)
                }
                Part::Group(group) => self.inner_group(*group, place, attempt),
            };
            match after {
                // What has matched nothing would do so any number of times.
                Some(after) if after.pos == place.pos => break,
                Some(after) => place = after,
                None if is_due => return None,
                None => break,
            }
        }
        Some(place)
    }

    #[inline]
    fn element(
        &mut self,
        wanted: &Use,
        is_due: bool,
        place: Place,
        attempt: &mut Attempt,
    ) -> Option<Place> {
        let miss = match place.end(self.data) {
            None => match self.at(wanted, place.pos, attempt.mode) {
                Ok(end) => return Some(place.next(end)),
                Err(miss) => miss,
            },
            Some(_) if is_due => {
                Miss::lacking(wanted, attempt.start, attempt.mode, Cause::MissingElement)
            }
            Some(_) => return None,
        };
        attempt.note(place, miss);
        None
    }

    fn inner_group(&mut self, group: usize, place: Place, attempt: &mut Attempt) -> Option<Place> {
        if let Some(&after) = attempt.memo.get(&(group, place)) {
            return after;
        }
        self.work.descend(attempt.start).ok()?;
        let after = self.elements(group, place, attempt);
        self.work.ascend();
        if self.work.remembers() && self.work.take_room() {
            attempt.memo.insert((group, place), after);
        }
        after
    }
}
