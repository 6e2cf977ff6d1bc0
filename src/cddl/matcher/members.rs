//! Maps with any group: each entry in turn picks its members out of those that are left.
//!
//! A map matches if its members can be put in an order that does (RFC 8610 appendix C), and an order
//! can get past a choice that matches too little. So if the first choices that match leave members
//! over, those are tried that take the most.

use super::item::Item;
use super::miss::{Cause, Miss};
use super::picks::{Attempt, Candidates, Failure, Pair, Round, State, Unmatched};
use super::work::Memo;
use super::{Matcher, Mode, Outcome};
use crate::cddl::program::{Entry, Member, Part};
use crate::cddl::syntax::Occurrence;

impl Matcher<'_> {
    #[inline(never)]
    pub(super) fn members(&mut self, group: usize, item: &Item, mode: Mode) -> Outcome {
        let (pairs, end) = self.pairs(item)?;
        match self.in_order(group, item.start, pairs, mode) {
            Ok(()) => Ok(end),
            Err((_, Some(pairs)))
                if self.matches_in_another_order(group, item.start, &pairs, mode.quiet()) =>
            {
                Ok(end)
            }
            Err((miss, _)) => Err(miss),
        }
    }

    /// The members of a map, and where it ends.
    pub(super) fn pairs(&mut self, item: &Item) -> Result<(Vec<Pair>, usize), Miss> {
        let (mut pairs, mut place) = (Vec::new(), item.first());
        loop {
            if let Some(end) = place.end(self.data) {
                return Ok((pairs, end));
            }
            self.work.spend(1, place.pos)?;
            let (key, value) = (place.pos, self.end(place.pos));
            place = place.next(self.end(value));
            pairs.push(Pair::new(key, value, place.pos));
        }
    }

    /// Matches the pairs in the order given.
    pub(super) fn in_order(
        &mut self,
        group: usize,
        start: usize,
        pairs: Vec<Pair>,
        mode: Mode,
    ) -> Result<(), Unmatched> {
        let (mut attempt, mut furthest) = (Attempt::new(start, mode, pairs), Miss::default());
        for prefers_most in [false, true] {
            attempt.prefers_most = prefers_most;
            let outcome = self.pick_group(group, &mut attempt).map_err(|failure| failure.miss);
            match outcome.and_then(|()| self.require_all_taken(group, &attempt)) {
                Ok(()) => return Ok(()),
                Err(miss) => furthest.or_alternative(miss, &self.literals),
            }
            attempt.rewind(0, |_| {});
            attempt.memo = Memo::default();
        }
        Err(attempt.end(furthest))
    }

    fn require_all_taken(&self, group: usize, attempt: &Attempt) -> Result<(), Miss> {
        let mut left = attempt.pairs.iter().filter(|pair| !pair.is_taken);
        let Some(pair) = left.next() else { return Ok(()) };
        let mut miss = pair.miss.clone();
        miss.or_alternative(pair.reason.clone(), &self.literals);
        let miss = miss.or_extra_key(self.program.groups[group].span, pair.key, attempt.mode);
        let miss = left.fold(miss, |miss, pair| miss.with(pair.miss.misfits()));
        Err(attempt.fail(miss, false).miss)
    }

    /// Lets a group take its members. If it fails, it has taken none.
    fn pick_group(&mut self, group: usize, attempt: &mut Attempt) -> Result<(), Failure> {
        let key = (group, attempt.state, attempt.round());
        let outcome = match attempt.memo.get(&key) {
            Some(outcome) => outcome.clone(),
            None => {
                self.work.descend(attempt.start).map_err(|_| Failure::default())?;
                let outcome = self.choose(group, attempt);
                self.work.ascend();
                attempt.memo.insert(self.work, key, &outcome);
                outcome
            }
        };
        let state = outcome?;
        self.work.count(attempt.count(state) - attempt.count(attempt.state));
        attempt.replay(state);
        Ok(())
    }

    /// The state after the best choice of a group, whose members may or may not be taken still.
    fn choose(&mut self, group: usize, attempt: &mut Attempt) -> Result<usize, Failure> {
        let (start, choices) = (attempt.state, &self.program.groups[group].choices);
        let round = attempt.round();
        let (mut best, mut failures, mut can_take) = (None, Failure::default(), false);
        for choice in choices {
            match self.pick_each(&choice.entries, attempt) {
                Ok(()) => {
                    let is_idle = attempt.state == start && round != Round::Required;
                    let is_passed_over = best.is_some() && round == Round::Optional;
                    if choices.len() == 1 || !(attempt.prefers_most || is_idle || is_passed_over) {
                        return Ok(attempt.state);
                    }
                    can_take |= !is_idle;
                    let is_more = |best| {
                        attempt.prefers_most && attempt.count(attempt.state) > attempt.count(best)
                    };
                    if best.is_none_or(is_more) {
                        best = Some(attempt.state);
                    }
                    attempt.rewind(start, |_| {});
                }
                Err(failure) => {
                    attempt.rewind(start, |it| {
                        it.or_alternative(failure.miss.clone(), &self.literals)
                    });
                    failures.miss.or_alternative(failure.miss, &self.literals);
                    failures.is_cut |= failure.is_cut;
                }
            }
        }
        // A choice that takes nothing must not hide the cut in another.
        best.filter(|_| can_take || !failures.is_cut).ok_or(failures)
    }

    fn pick_each(&mut self, entries: &[Entry], attempt: &mut Attempt) -> Result<(), Failure> {
        let mut entries = entries.iter();
        let outcome = entries.try_for_each(|entry| self.pick_all(entry, attempt));
        outcome.map_err(|Failure { mut miss, is_cut }| {
            // To tell the choice that got furthest, the entries after a fault count too.
            let before = attempt.states[attempt.state].matched;
            for entry in entries.take(if attempt.mode.explains { usize::MAX } else { 0 }) {
                if let Err(later) = self.pick_all(entry, attempt) {
                    miss = miss.with(later.miss.misfits());
                }
            }
            Failure {
                miss: miss.with_progress(2 * (attempt.states[attempt.state].matched - before)),
                is_cut,
            }
        })
    }

    fn pick_all(&mut self, entry: &Entry, attempt: &mut Attempt) -> Result<(), Failure> {
        for count in 0..entry.occurs.max {
            self.work.spend(1, attempt.start).map_err(|_| Failure::default())?;
            let before = attempt.state;
            let outcome = match &entry.part {
                Part::Member(member) => {
                    self.pick(member, entry.occurs.max == Occurrence::UNBOUNDED, attempt)
                }
                Part::Group(group) => {
                    let own = match entry.occurs {
                        Occurrence::ONCE => Round::Required,
                        Occurrence { max: 1, .. } => Round::Optional,
                        _ => Round::Repeated,
                    };
                    let (outer, round) = (attempt.round, attempt.round().max(own));
                    attempt.round = (before, round);
                    let outcome = self.pick_group(*group, attempt);
                    attempt.round = outer;
                    outcome
                }
                Part::Element(_) => Err(Failure::default()),
            };
            match outcome {
                Ok(()) if attempt.state != before => {}
                Err(failure) if failure.is_cut || count < entry.occurs.min => return Err(failure),
                _ => break,
            }
        }
        Ok(())
    }

    /// Takes the first pair that is left and matches.
    fn pick(
        &mut self,
        member: &Member,
        takes_all: bool,
        attempt: &mut Attempt,
    ) -> Result<(), Failure> {
        let Attempt { start, mode, ref mut pairs, .. } = *attempt;
        let candidates = attempt
            .candidates
            .entry(member)
            .or_insert_with(|| self.candidates(member, pairs, mode));
        attempt.has_rivals |= !takes_all && candidates.pairs.len() > 1;
        while let Some(&index) = candidates.pairs.last() {
            self.work.spend(1, start).map_err(|_| Failure::default())?;
            let pair = &mut pairs[index];
            if pair.is_taken {
                pair.passed_by.push(member);
            } else if let Err(miss) = self.part(&member.value, pair.value, mode) {
                let miss = miss.with_progress(2);
                if member.has_cut {
                    return Err(attempt.fail(miss, true));
                }
                pair.miss.or_alternative(miss.clone(), &self.literals);
                candidates.miss.or(miss);
            } else {
                return self.take(member, index, attempt).map_err(|_| Failure::default());
            }
            candidates.pairs.pop();
        }
        let mut miss = candidates.miss.clone();
        miss.or(self.if_literal(
            &member.value,
            Miss::lacking(&member.key, start, mode, Cause::MissingKey),
            mode,
        ));
        Err(attempt.fail(miss, false))
    }

    fn candidates(&mut self, member: &Member, pairs: &mut [Pair], mode: Mode) -> Candidates {
        let mut candidates = Candidates::default();
        for (index, pair) in pairs.iter_mut().enumerate().rev() {
            if self.work.spend(1, pair.key).is_err() {
                break;
            }
            if self.at(&member.key, pair.key, mode.quiet()).is_ok()
                && self.work.hold(pair.key).is_ok()
            {
                candidates.pairs.push(index);
                pair.is_known = true;
                if mode.compares {
                    drop(self.noted(Ok(pair.value), &member.key, pair.key));
                }
            }
        }
        candidates
    }

    fn take(&mut self, member: &Member, index: usize, attempt: &mut Attempt) -> Result<(), Miss> {
        let (parent, new) = (attempt.state, attempt.states.len());
        let (pair, State { count, matched, .. }) =
            (&mut attempt.pairs[index], attempt.states[parent]);
        pair.is_taken = true;
        let first = *attempt.states[parent].successor.get_or_insert(new);
        attempt.state = match attempt.states.get(first) {
            Some(state) if state.pair != index => {
                *attempt.successors.entry((parent, index)).or_insert(new)
            }
            _ => first,
        };
        if attempt.state == new {
            let size = if self.program.is_specific(member.key) { pair.end - pair.key } else { 0 };
            attempt.states.push(State {
                parent,
                pair: index,
                count: count + 1,
                matched: matched + size,
                successor: None,
            });
            self.work.hold(attempt.start)?;
        }
        Ok(())
    }
}
