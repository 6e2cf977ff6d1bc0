//! Which members of a map have been picked, and how to give them back.

use std::collections::BTreeMap;

use super::Mode;
use super::misfit::Misfit;
use super::miss::Miss;
use super::work::Memo;
use crate::cddl::program::Member;

/// A member in the data.
#[derive(Default)]
pub(super) struct Pair {
    pub(super) key: usize,
    pub(super) value: usize,
    pub(super) end: usize,
    /// Whether some entry has its key.
    pub(super) is_known: bool,
    pub(super) is_taken: bool,
    /// The entries that have passed over it since it was taken.
    pub(super) passed_by: Vec<*const Member>,
    /// Why its value was not taken.
    pub(super) miss: Miss,
    /// Why it was given back.
    pub(super) reason: Miss,
}

impl Pair {
    pub(super) fn new(key: usize, value: usize, end: usize) -> Self {
        Self { key, value, end, ..Self::default() }
    }
}

/// Why a group is being tried. Unless it is required, it gains nothing by taking no member.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Round {
    #[default]
    Required,
    Optional,
    Repeated,
}

/// The pairs whose key an entry matches, and that it may yet take.
#[derive(Default)]
pub(super) struct Candidates {
    /// From the last to the next.
    pub(super) pairs: Vec<usize>,
    /// Why it refused a value.
    pub(super) miss: Miss,
}

/// Which pairs are taken: those of `parent` and one more.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    pub(super) parent: usize,
    pub(super) pair: usize,
    pub(super) count: usize,
    /// The size of those that were picked by name.
    pub(super) matched: usize,
    /// The first state that it has led to, which is mostly the only one.
    pub(super) successor: Option<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Failure {
    pub(super) miss: Miss,
    /// Whether a cut was hit, which no `?` or `*` makes good.
    pub(super) is_cut: bool,
}

/// Why the pairs do not match, and the pairs themselves if another order might do better.
pub(super) type Unmatched = (Miss, Option<Vec<Pair>>);

/// One attempt at a map.
#[derive(Default)]
pub(super) struct Attempt {
    pub(super) start: usize,
    pub(super) mode: Mode,
    pub(super) prefers_most: bool,
    /// Whether an entry has had to choose among pairs.
    pub(super) has_rivals: bool,
    /// The state in which the innermost round of a `?` or `*` began.
    pub(super) round: (usize, Round),
    pub(super) pairs: Vec<Pair>,
    pub(super) candidates: BTreeMap<*const Member, Candidates>,
    pub(super) state: usize,
    pub(super) states: Vec<State>,
    /// The other states by their parent and pair, so that the same picks lead to the same state.
    pub(super) successors: BTreeMap<(usize, usize), usize>,
    pub(super) memo: Memo<(usize, usize, Round), Result<usize, Failure>>,
}

impl Attempt {
    #[inline(never)]
    pub(super) fn new(start: usize, mode: Mode, pairs: Vec<Pair>) -> Box<Self> {
        Box::new(Self { start, mode, pairs, states: vec![State::default()], ..Self::default() })
    }

    /// The outcome of an attempt that has failed with `miss`.
    #[inline(never)]
    pub(super) fn end(&mut self, miss: Miss) -> Unmatched {
        let unknown = self.pairs.iter().filter(|pair| self.mode.compares && !pair.is_known);
        let unknown: Vec<_> = unknown.map(|pair| Misfit::Other(pair.key)).collect();
        (
            miss.with(&unknown).with_progress(1),
            self.has_rivals.then(|| core::mem::take(&mut self.pairs)),
        )
    }

    pub(super) fn count(&self, state: usize) -> usize {
        self.states[state].count
    }

    pub(super) fn round(&self) -> Round {
        if self.round.0 == self.state { self.round.1 } else { Round::Required }
    }

    /// Gives back the pairs that were taken since `state`, and lets `explain` say why.
    pub(super) fn rewind(&mut self, state: usize, explain: impl Fn(&mut Miss)) {
        while self.state != state {
            let State { parent, pair: index, .. } = self.states[self.state];
            let pair = &mut self.pairs[index];
            pair.is_taken = false;
            explain(&mut pair.reason);
            for member in pair.passed_by.drain(..) {
                self.candidates.entry(member).or_default().pairs.push(index);
            }
            self.state = parent;
        }
    }

    /// Takes the pairs again that led from here to `state`.
    pub(super) fn replay(&mut self, state: usize) {
        let mut step = state;
        while step != self.state {
            self.pairs[self.states[step].pair].is_taken = true;
            step = self.states[step].parent;
        }
        self.state = state;
    }

    pub(super) fn fail(&self, miss: Miss, is_cut: bool) -> Failure {
        Failure { miss: miss.with_progress(2 * self.states[self.state].matched), is_cut }
    }
}
