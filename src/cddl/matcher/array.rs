//! Arrays, as a parsing expression grammar reads them (RFC 8610 appendix A): the first choice that
//! matches is kept, and a repetition takes all that it can and gives nothing back.

use core::mem::take;

use super::item::{Item, Place};
use super::miss::{Cause, Miss};
use super::work::Memo;
use super::{Matcher, Mode, Outcome};
use crate::cddl::program::{Entry, Member, Part, Use};
use crate::cddl::syntax::Occurrence;

/// One attempt at an array.
struct Attempt {
    start: usize,
    mode: Mode,
    furthest: Miss,
    /// Where the latest look past a fault ended.
    resume: Option<Place>,
    memo: Memo<(usize, Place), Option<Place>>,
}

impl Attempt {
    fn note(&mut self, place: Place, miss: Miss) {
        if self.mode.explains {
            self.furthest.or(miss.with_matched_bytes(place.pos - self.start));
        }
    }
}

impl Matcher<'_> {
    #[inline(never)]
    pub(super) fn array(&mut self, group: usize, item: &Item, mode: Mode) -> Outcome {
        if mode.compares {
            self.note_final_literals(group, item, mode);
        }
        let mut attempt = Attempt {
            start: item.start,
            mode,
            furthest: Miss::default(),
            resume: None,
            memo: Memo::default(),
        };
        if let Some(place) = self.elements(group, item.first(), &mut attempt) {
            if let Some(end) = place.end(self.data) {
                return Ok(end);
            }
            let span = self.program.groups[group].span;
            attempt.note(place, Miss::new(span, place.pos, mode, || Cause::ExtraElement));
        }
        Err(attempt.furthest)
    }

    /// Matches the array at `start`, where only the verdict on deterministic
    /// CBOR is wanted.
    #[inline(never)]
    pub(super) fn array_at(&mut self, group: usize, start: usize, mode: Mode) -> Outcome {
        let (item, mode) = self.enter(start, mode)?;
        let outcome = match &self.program.groups[group].choices[..] {
            [only] if only.is_flat => {
                self.flat(&only.entries, &item, mode).ok_or_else(Miss::default)
            }
            _ => self.array(group, &item, mode),
        };
        self.work.ascend();
        outcome
    }

    /// Where the array ends, if it has just what `entries` take. None of those is a group.
    #[cfg_attr(for_speed, inline(always))]
    fn flat(&mut self, entries: &[Entry], item: &Item, mode: Mode) -> Option<usize> {
        let (mut pos, mut left) = (item.body, item.head.argument);
        for Entry { occurs, part } in entries {
            let (value, mut count) = (part.element()?, 0);
            while count < occurs.max.min(left) {
                let Ok(end) = self.at(value, pos, mode) else { break };
                (pos, count) = (end, count + 1);
            }
            self.work.count(1 + count as usize);
            left = (count >= occurs.min).then_some(left - count)?;
        }
        (left == 0).then_some(pos)
    }

    /// The place after the elements that `group` takes.
    #[cfg_attr(for_speed, inline(always))]
    fn elements(&mut self, group: usize, start: Place, attempt: &mut Attempt) -> Option<Place> {
        if attempt.mode.compares {
            return self.compare_choices(group, start, attempt);
        }
        // An explanation is to list the choices that cannot begin here.
        let is_fast = attempt.mode.is_fast();
        let initial = self.data.get(start.pos).copied().unwrap_or_default();
        let choices = &self.program.groups[group].choices;
        self.work.pass(choices.len());
        'choices: for choice in choices {
            if is_fast && choice.initials.as_ref().is_some_and(|it| !it.contains(initial)) {
                continue;
            }
            let mut place = start;
            for entry in &choice.entries {
                let Some(after) = self.repeat(entry, place, attempt) else { continue 'choices };
                place = after;
            }
            return Some(place);
        }
        None
    }

    /// Does what `elements` does, and notes the fault of the choice that fits best.
    #[cold]
    fn compare_choices(
        &mut self,
        group: usize,
        start: Place,
        attempt: &mut Attempt,
    ) -> Option<Place> {
        let (mut outer, mut best) = (take(&mut attempt.furthest), Miss::default());
        let choices = &self.program.groups[group].choices;
        let end = choices.iter().find_map(|choice| {
            let end = self.look_through(&choice.entries, start, attempt);
            if end.is_none() {
                best.or_alternative(take(&mut attempt.furthest), &self.literals);
            }
            end
        });
        if end.is_none() || self.literals.against(best.misfits()).0 == 0 {
            outer.or(best);
        }
        outer.or(take(&mut attempt.furthest));
        attempt.furthest = outer;
        end
    }

    /// Matches a sequence, and goes on after its first fault to find its other misfits.
    fn look_through(
        &mut self,
        entries: &[Entry],
        mut place: Place,
        attempt: &mut Attempt,
    ) -> Option<Place> {
        let mut first: Option<Miss> = None;
        for entry in entries {
            if let Some(after) = self.repeat(entry, place, attempt) {
                place = after;
                continue;
            }
            let miss = take(&mut attempt.furthest);
            first = Some(first.map_or_else(|| miss.clone(), |first| first.with(miss.misfits())));
            place = match entry.part {
                _ if place.end(self.data).is_some() => break,
                Part::Group(_) => attempt.resume.unwrap_or(place),
                _ => place.next(self.end(place.pos)),
            };
        }
        let Some(first) = first else { return Some(place) };
        (attempt.furthest, attempt.resume) = (first, Some(place));
        None
    }

    #[cfg_attr(for_speed, inline(always))]
    fn repeat(&mut self, entry: &Entry, mut place: Place, attempt: &mut Attempt) -> Option<Place> {
        let (Occurrence { min, max }, mut count) = (entry.occurs, 0);
        match &entry.part {
            // In an array a key only documents its element.
            Part::Element(value) | Part::Member(Member { value, .. }) => {
                while count < max {
                    let Some(after) = self.element(value, count < min, place, attempt) else {
                        break;
                    };
                    (place, count) = (after, count + 1);
                }
                self.work.spend(1 + count as usize, place.pos).ok()?;
            }
            Part::Group(group) => {
                while count < max {
                    let Some(after) = self.inner_group(*group, place, attempt) else { break };
                    // What has matched nothing would do so any number of times.
                    (count, place) = (if after == place { max } else { count + 1 }, after);
                }
            }
        }
        (count >= min).then_some(place)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn element(
        &mut self,
        wanted: &Use,
        is_due: bool,
        place: Place,
        attempt: &mut Attempt,
    ) -> Option<Place> {
        let miss = match place.end(self.data) {
            None => match self.part(wanted, place.pos, attempt.mode) {
                Ok(end) => return Some(place.next(end)),
                Err(miss) => miss,
            },
            Some(_) if is_due => {
                let miss =
                    Miss::lacking(wanted, attempt.start, attempt.mode, Cause::MissingElement);
                self.if_literal(wanted, miss, attempt.mode)
            }
            Some(_) => return None,
        };
        attempt.note(place, miss);
        None
    }

    #[inline(never)]
    fn inner_group(&mut self, group: usize, place: Place, attempt: &mut Attempt) -> Option<Place> {
        self.work.spend(1, place.pos).ok()?;
        if let Some(&after) = attempt.memo.get(&(group, place)) {
            return after;
        }
        self.work.descend(attempt.start).ok()?;
        let after = self.elements(group, place, attempt);
        self.work.ascend();
        attempt.memo.insert(self.work, (group, place), &after);
        after
    }
}
