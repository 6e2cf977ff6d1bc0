//! Maps with any group: each entry in turn picks its members out of those that are left.
//!
//! A map matches if its members can be put in an order that does (RFC 8610 appendix C), and an order
//! can get past a choice that matches too little. So if the first choices that match leave members
//! over, those are tried that take the most.

use std::collections::BTreeMap;

use super::item::Item;
use super::miss::{Cause, Miss};
use super::work::Memo;
use super::{Matcher, Mode, Outcome};
use crate::cddl::program::{Entry, Member, Part};

/// A member in the data.
struct Pair {
    key: usize,
    value: usize,
    end: usize,
    is_taken: bool,
    /// The entries that have passed over it since it was taken.
    passed_by: Vec<*const Member>,
    /// Why it was not taken, or was given back.
    miss: Miss,
}

/// The pairs whose key an entry matches, and that it may yet take.
#[derive(Default)]
struct Candidates {
    /// From the last to the next.
    pairs: Vec<usize>,
    /// Why it refused a value.
    miss: Miss,
}

/// Which pairs are taken: those of `parent` and one more.
#[derive(Clone, Copy, Default)]
struct State {
    parent: usize,
    pair: usize,
    count: usize,
    /// The size of those that were picked by name.
    matched: usize,
    /// The first state that it has led to, which is mostly the only one.
    successor: Option<usize>,
}

#[derive(Clone, Default)]
struct Failure {
    miss: Miss,
    /// Whether a cut was hit, which no `?` or `*` makes good.
    is_cut: bool,
}

/// One attempt at a map.
struct Attempt {
    start: usize,
    mode: Mode,
    prefers_most: bool,
    pairs: Vec<Pair>,
    candidates: BTreeMap<*const Member, Candidates>,
    state: usize,
    states: Vec<State>,
    /// The other states by their parent and pair, so that the same picks lead to the same state.
    successors: BTreeMap<(usize, usize), usize>,
    memo: Memo<(usize, usize), Result<usize, Failure>>,
}

impl Attempt {
    fn count(&self, state: usize) -> usize {
        self.states[state].count
    }

    /// Gives back the pairs that were taken since `state`.
    fn rewind(&mut self, state: usize, reason: &Miss) {
        while self.state != state {
            let State { parent, pair: index, .. } = self.states[self.state];
            let pair = &mut self.pairs[index];
            pair.is_taken = false;
            pair.miss.or(reason.clone());
            for member in pair.passed_by.drain(..) {
                self.candidates.entry(member).or_default().pairs.push(index);
            }
            self.state = parent;
        }
    }

    /// Takes the pairs again that led from here to `state`.
    fn replay(&mut self, state: usize) {
        let mut step = state;
        while step != self.state {
            self.pairs[self.states[step].pair].is_taken = true;
            step = self.states[step].parent;
        }
        self.state = state;
    }

    fn fail(&self, miss: Miss, is_cut: bool) -> Failure {
        Failure { miss: miss.after(2 * self.states[self.state].matched), is_cut }
    }
}

impl Matcher<'_> {
    #[inline(never)]
    pub(super) fn members(&mut self, group: usize, item: &Item, mode: Mode) -> Outcome {
        let (mut attempt, end) = self.attempt(item, mode)?;
        let mut furthest = Miss::default();
        for prefers_most in [false, true] {
            attempt.prefers_most = prefers_most;
            let outcome = self.pick_group(group, &mut attempt).map_err(|failure| failure.miss);
            match outcome.and_then(|()| self.require_all_taken(group, &attempt)) {
                Ok(()) => return Ok(end),
                Err(miss) => furthest.or(miss),
            }
            attempt.rewind(0, &Miss::default());
            attempt.memo = Memo::default();
        }
        Err(furthest.after(1))
    }

    /// An attempt with nothing taken, and where the map ends.
    fn attempt(&mut self, item: &Item, mode: Mode) -> Result<(Box<Attempt>, usize), Miss> {
        let (mut pairs, mut place) = (Vec::new(), item.first());
        let end = loop {
            if let Some(end) = place.end(self.data) {
                break end;
            }
            self.work.spend(1, place.pos)?;
            let (key, value) = (place.pos, self.end(place.pos, mode));
            place = place.next(self.end(value, mode));
            let (passed_by, miss) = Default::default();
            pairs.push(Pair { key, value, end: place.pos, is_taken: false, passed_by, miss });
        };
        let (candidates, successors, memo) = Default::default();
        let (start, states) = (item.start, vec![State::default()]);
        let attempt = Attempt {
            start,
            mode,
            prefers_most: false,
            pairs,
            candidates,
            state: 0,
            states,
            successors,
            memo,
        };
        Ok((Box::new(attempt), end))
    }

    fn require_all_taken(&self, group: usize, attempt: &Attempt) -> Result<(), Miss> {
        let Some(pair) = attempt.pairs.iter().find(|pair| !pair.is_taken) else { return Ok(()) };
        let miss =
            pair.miss.clone().or_extra_key(self.program.groups[group].span, pair.key, attempt.mode);
        Err(attempt.fail(miss, false).miss)
    }

    /// Lets a group take its members. If it fails, it has taken none.
    fn pick_group(&mut self, group: usize, attempt: &mut Attempt) -> Result<(), Failure> {
        let start = attempt.state;
        let outcome = match attempt.memo.get(&(group, start)) {
            Some(outcome) => outcome.clone(),
            None => {
                self.work.descend(attempt.start).map_err(|_| Failure::default())?;
                let outcome = self.choose(group, attempt);
                self.work.ascend();
                attempt.memo.insert(self.work, (group, start), &outcome);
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
        let (mut best, mut failures) = (None, Failure::default());
        for choice in choices {
            match self.pick_each(&choice.entries, attempt) {
                Ok(()) if !attempt.prefers_most || choices.len() == 1 => return Ok(attempt.state),
                Ok(()) => {
                    if best.is_none_or(|best| attempt.count(attempt.state) > attempt.count(best)) {
                        best = Some(attempt.state);
                    }
                    attempt.rewind(start, &Miss::default());
                }
                Err(failure) => {
                    attempt.rewind(start, &failure.miss);
                    failures.miss.or(failure.miss);
                    failures.is_cut |= failure.is_cut;
                }
            }
        }
        best.ok_or(failures)
    }

    fn pick_each(&mut self, entries: &[Entry], attempt: &mut Attempt) -> Result<(), Failure> {
        let mut entries = entries.iter();
        let outcome = entries.try_for_each(|entry| self.pick_all(entry, attempt));
        outcome.map_err(|Failure { miss, is_cut }| {
            // To tell the choice that got furthest, the entries after a fault count too.
            let before = attempt.states[attempt.state].matched;
            if attempt.mode.explains {
                entries.for_each(|entry| drop(self.pick_all(entry, attempt)));
            }
            Failure {
                miss: miss.after(2 * (attempt.states[attempt.state].matched - before)),
                is_cut,
            }
        })
    }

    fn pick_all(&mut self, entry: &Entry, attempt: &mut Attempt) -> Result<(), Failure> {
        for count in 0..entry.occurs.max {
            self.work.spend(1, attempt.start).map_err(|_| Failure::default())?;
            let before = attempt.state;
            let outcome = match &entry.part {
                Part::Member(member) => self.pick(member, attempt),
                Part::Group(group) => self.pick_group(*group, attempt),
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
    fn pick(&mut self, member: &Member, attempt: &mut Attempt) -> Result<(), Failure> {
        let Attempt { start, mode, ref mut pairs, .. } = *attempt;
        let candidates = attempt
            .candidates
            .entry(member)
            .or_insert_with(|| self.candidates(member, pairs, mode));
        while let Some(&index) = candidates.pairs.last() {
            self.work.spend(1, start).map_err(|_| Failure::default())?;
            let pair = &mut pairs[index];
            if pair.is_taken {
                pair.passed_by.push(member);
            } else if let Err(miss) = self.at(&member.value, pair.value, mode) {
                let miss = miss.after(2);
                if member.has_cut {
                    return Err(attempt.fail(miss, true));
                }
                pair.miss.or(miss.clone());
                candidates.miss.or(miss);
            } else {
                return self.take(member, index, attempt).map_err(|_| Failure::default());
            }
            candidates.pairs.pop();
        }
        let mut miss = candidates.miss.clone();
        miss.or(Miss::lacking(&member.key, start, mode, Cause::MissingKey));
        Err(attempt.fail(miss, false))
    }

    fn candidates(&mut self, member: &Member, pairs: &[Pair], mode: Mode) -> Candidates {
        let mut candidates = Candidates::default();
        for (index, pair) in pairs.iter().enumerate().rev() {
            if self.work.spend(1, pair.key).is_err() {
                break;
            }
            if self.at(&member.key, pair.key, mode.quiet()).is_ok()
                && self.work.hold(pair.key).is_ok()
            {
                candidates.pairs.push(index);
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
