//! Trying the variants of an untagged enum on one item.
//!
//! A variant can fail after it has read much, and the enums inside it are then read again for the next variant. By
//! itself that takes exponential time. So with an allocator, the outcome of each such inner enum is remembered, and in
//! any case the work that failures may waste is limited.

use core::any::type_name;

use serde::de::value::{self, BorrowedBytesDeserializer};
use serde::de::{DeserializeSeed, SeqAccess, Visitor};

use super::again::Mark;
use super::{Deserializer, Mode, mismatch};
use crate::bridge::hints;
use crate::error::{Error, ErrorKind, Result};

/// How often each byte may be read in vain. With the outcomes remembered, that happens about once for each enum around it.
const READS_PER_BYTE: usize = 256;

/// A short input may waste as much as one of this size.
const LEAST_SIZE: usize = 256;

/// What all untagged enums of one call share.
#[derive(Debug, Default)]
pub(super) struct Trials {
    /// How many enums are being tried.
    pub(super) open: usize,
    /// Where the item of the innermost one starts.
    at: Option<usize>,
    /// The furthest place at which the variant that is being tried has failed.
    pub(super) furthest: usize,
    /// How many more bytes may be read in vain.
    pub(super) budget: usize,
    outcomes: Outcomes,
}

impl Trials {
    #[inline]
    pub(super) fn for_input(len: usize) -> Self {
        Self { budget: len.max(LEAST_SIZE).saturating_mul(READS_PER_BYTE), ..Self::default() }
    }

    /// Whether a variant is being tried on the item at `start`. If that item is of another type, nobody needs a message.
    #[inline]
    pub(super) fn is_at(&self, start: usize) -> bool {
        self.at == Some(start)
    }
}

/// The start of an item, the name of the visitor, and all else that decides which variant fits.
type Trial = (usize, &'static str, [bool; 4]);

/// For each enum that has wasted work inside another, the attempt that has succeeded.
#[cfg(feature = "alloc")]
type Outcomes = alloc::collections::BTreeMap<Trial, Option<usize>>;

/// Without an allocator nothing is remembered.
#[cfg(not(feature = "alloc"))]
#[derive(Debug, Default)]
struct Outcomes;

#[cfg(not(feature = "alloc"))]
impl Outcomes {
    fn get(&self, _: &Trial) -> Option<&Option<usize>> {
        None
    }

    fn extend(&self, _: [(Trial, Option<usize>); 1]) {}

    fn clear(&self) {}

    fn is_empty(&self) -> bool {
        true
    }
}

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Answers `Request::Tries` for an enum with `len` variants.
    #[inline]
    pub(super) fn tries<V: Visitor<'de>>(
        &mut self,
        names: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let (mark, budget) = (self.mark(), self.trials.budget);
        // A visitor with a state, such as that of a flattened enum, may have another outcome the next time.
        let is_remembered = self.trials.open > 0 && size_of::<V>() == 0;
        let first = match is_remembered && !self.trials.outcomes.is_empty() {
            true => self.recall(type_name::<V>())?,
            false => 0,
        };
        if self.cursor.stack.is_reached() {
            return Err(Error::too_deep(1).or_at(mark.start).into());
        }
        let outer = self.trials.at.replace(mark.start);
        self.trials.open += 1;
        let mut progress = Progress { attempt: first, has_passed: false, closest: None };
        let read = self.wrapped(|de| {
            visitor.visit_seq(Tries { de, mark, names, len, progress: &mut progress })
        });
        (self.trials.at, self.trials.open) = (outer, self.trials.open - 1);
        if self.trials.budget != budget {
            self.remember(
                mark.start,
                is_remembered.then(type_name::<V>),
                read.is_ok().then_some(progress.attempt),
            );
        }
        read.map_err(|error| self.rewind(mark.start, error.into()).into())
    }

    fn trial(&self, start: usize, visitor: &'static str) -> Trial {
        (start, visitor, [self.has_links, self.is_readable, self.is_exact, self.compared > 0])
    }

    /// Returns the attempt to begin with.
    #[inline(never)]
    fn recall(&self, visitor: &'static str) -> Result<usize> {
        let outcome = self.trials.outcomes.get(&self.trial(self.cursor.pos, visitor));
        // The first failure has told the cause, and counts as closer than this one.
        outcome
            .map_or(Some(0), |&attempt| attempt)
            .ok_or_else(|| Error::of(ErrorKind::TypeMismatch))
    }

    #[inline(never)]
    fn remember(&mut self, start: usize, visitor: Option<&'static str>, outcome: Option<usize>) {
        match visitor {
            Some(visitor) => self.trials.outcomes.extend([(self.trial(start, visitor), outcome)]),
            None if self.trials.open == 0 => self.trials.outcomes.clear(),
            None => {}
        }
    }
}

/// The variants that have failed furthest into the item, each with its index.
#[derive(Default)]
struct Closest {
    place: usize,
    failures: mismatch::Failures,
}

impl Closest {
    fn add(&mut self, place: usize, index: usize, error: Error) {
        if place > self.place {
            *self = Self { place, failures: Default::default() };
        }
        let is_new = self.failures.iter().flatten().all(|failure| failure.0 != index);
        if let Some(free) = self
            .failures
            .iter_mut()
            .find(|it| it.is_none())
            .filter(|_| place == self.place && is_new)
        {
            *free = Some((index, error));
        }
    }
}

struct Progress {
    /// How many attempts have failed or have been passed over.
    attempt: usize,
    /// Whether a variant may have been passed over for its outline.
    has_passed: bool,
    closest: Option<Closest>,
}

struct Tries<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    mark: Mark,
    names: &'static str,
    len: usize,
    progress: &'a mut Progress,
}

impl<'de, M: Mode> Tries<'_, 'de, M> {
    /// Returns how many attempts there are, which go through the variants once or twice.
    ///
    /// A lenient read converts between types, and would so give `2.0` to an integer variant in front of a float. So it
    /// first looks for a variant that needs no conversion. A strict read first tries the variants that the outline of the
    /// item allows. It tries the others only to learn why they do not fit.
    #[inline]
    fn attempts(&self) -> usize {
        let is_twice = if M::IS_LENIENT { !self.de.is_exact } else { self.progress.has_passed };
        if is_twice { 2 * self.len } else { self.len }
    }

    /// Shows `glance` the input from the item on, and passes over the variant if that fails.
    #[cfg_attr(for_speed, inline(always))]
    fn glance<S: DeserializeSeed<'de>>(&mut self, glance: S) -> Result<Option<S::Value>> {
        let input = self.de.cursor.input.get(self.mark.start..).unwrap_or_default();
        let due = glance.deserialize(BorrowedBytesDeserializer::<value::Error>::new(input)).ok();
        if due.is_none() {
            self.progress.has_passed = true;
            self.advance()?;
        }
        Ok(due)
    }

    /// Notes that a variant does not fit, and fails if it was the last one or if a limit has been reached.
    #[inline(never)]
    fn fail(&mut self, error: Error, furthest_before: usize) -> Result<()> {
        let (start, de) = (self.mark.start, &mut *self.de);
        let place = de.trials.furthest.max(de.cursor.pos).max(error.offset().unwrap_or(0));
        de.trials.furthest = place.max(furthest_before);
        de.go_back(self.mark);
        M::forget(de, start);
        if matches!(
            error.kind(),
            ErrorKind::DepthLimit | ErrorKind::WorkLimit | ErrorKind::NeedsAlloc
        ) {
            return Err(error);
        }
        de.trials.budget =
            de.trials.budget.checked_sub(place.saturating_sub(start)).ok_or_else(too_much_work)?;
        if place > start {
            self.progress.closest.get_or_insert_default().add(
                place,
                self.progress.attempt % self.len,
                error,
            );
        }
        self.advance()
    }

    /// Goes on to the next attempt, and fails if there is none.
    #[inline]
    fn advance(&mut self) -> Result<()> {
        self.progress.attempt += 1;
        if self.progress.attempt < self.attempts() {
            return Ok(());
        }
        Err(mismatch::no_variant(
            &self.de.cursor,
            self.names,
            self.progress.closest.take().unwrap_or_default().failures,
        ))
    }
}

impl<'de, M: Mode> SeqAccess<'de> for Tries<'_, 'de, M> {
    type Error = M::Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        if hints::takes_outline::<S::Value>() {
            return Ok(self.glance(seed)?);
        }
        self.de.go_back(self.mark);
        let (furthest, is_exact) =
            (core::mem::take(&mut self.de.trials.furthest), self.de.is_exact);
        self.de.is_exact |= M::IS_LENIENT && self.progress.attempt < self.len;
        let read = self.de.item_then(seed, Some);
        self.de.is_exact = is_exact;
        read.or_else(|error| Ok(self.fail(error.into(), furthest).map(|()| None)?))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.progress.attempt).filter(|&attempt| attempt < self.attempts())
    }
}

#[cold]
fn too_much_work() -> Error {
    Error::new(
        ErrorKind::WorkLimit,
        "trying the variants of untagged enums takes too long for the size of the input; \
         put what tells two variants apart in front of what they share",
    )
}
