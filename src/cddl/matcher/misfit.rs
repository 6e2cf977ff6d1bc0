//! What counts against an alternative.

use std::collections::BTreeSet;

/// A place where an alternative does not fit the data.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Misfit {
    /// The item there is not the literal that the alternative has.
    Literal(usize),
    /// The item there has another type, or is a key that the alternative does not know.
    Other(usize),
    /// The data lacks a literal that the alternative needs.
    Absent,
}

/// The places of the items that have matched a literal.
#[derive(Default)]
#[expect(clippy::box_collection, reason = "an empty set takes long to drop, and most are empty")]
pub(super) struct Literals(Option<Box<BTreeSet<usize>>>);

impl Literals {
    pub(super) fn insert(&mut self, at: usize) {
        self.0.get_or_insert_default().insert(at);
    }

    /// What counts against an alternative. A wrong literal outweighs all else.
    pub(super) fn against(&self, misfits: &[Misfit]) -> (usize, usize) {
        let has = |at: &usize| self.0.as_ref().is_some_and(|places| places.contains(at));
        misfits.iter().fold((0, 0), |(literals, others), misfit| match misfit {
            Misfit::Literal(at) => (literals + usize::from(has(at)), others),
            Misfit::Other(at) => (literals, others + usize::from(has(at))),
            Misfit::Absent => (literals, others + 1),
        })
    }
}
