//! Text in NFC, as a series of starters that are each followed by combining marks.
//!
//! A run of marks can be of any length, and nothing here stores one. It is read again from the text instead, at
//! most four times, so memory is constant and time is linear.

use core::str::Chars;

use super::data;

/// No character is composed of more than this many marks.
const MOST_MARKS: usize = 3;

/// The characters of a text after canonical decomposition, but in the order in which they come.
#[derive(Clone)]
struct Decomposed<'a> {
    text: Chars<'a>,
    /// The later parts of the latest character, with the next one last.
    pending: [char; MOST_MARKS],
    pending_len: usize,
}

impl Iterator for Decomposed<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        if let Some(last) = self.pending_len.checked_sub(1) {
            self.pending_len = last;
            return self.pending.get(last).copied();
        }
        let mut character = self.text.next()?;
        while let Some(parts) = data::decompose(character) {
            if let (Some(second), Some(slot)) =
                (parts.second, self.pending.get_mut(self.pending_len))
            {
                (*slot, self.pending_len) = (second, self.pending_len + 1);
            }
            character = parts.first;
        }
        Some(character)
    }
}

/// A starter in its composed form, and the run of marks after it.
#[derive(Clone)]
pub(super) struct Segment<'a> {
    /// Only marks at the beginning of the text have no starter.
    pub(super) starter: Option<char>,
    /// The text from the first mark on.
    run: Decomposed<'a>,
    len: usize,
    /// The positions in the run of the marks that have gone into the starter, and how many there are.
    absorbed: [usize; MOST_MARKS],
    absorbed_len: usize,
}

impl Segment<'_> {
    /// Iterates over the marks that are left, with their positions in the run. They are not yet in canonical order.
    pub(super) fn marks(&self) -> impl Iterator<Item = (usize, char)> {
        self.run
            .clone()
            .take(self.len)
            .enumerate()
            .filter(|(position, _)| !self.absorbed.contains(position))
    }

    /// Composes the starter with each mark that it can take, in canonical order.
    ///
    /// A mark is blocked by an earlier mark of its own class that is left. So only the first of each class can
    /// compose, and among those the lowest class goes first. A class that has been passed is not tried again.
    fn absorb_marks(&mut self) -> Option<()> {
        let mut least_rank = 0;
        while self.absorbed_len < self.len {
            let (starter, mut seen, mut best) = (self.starter?, 0u64, None);
            for (position, mark) in self.marks() {
                let rank = data::rank(mark);
                let is_first = seen >> rank & 1 == 0;
                seen |= 1 << rank;
                if is_first && rank >= least_rank && best.is_none_or(|(lowest, _, _)| rank < lowest)
                {
                    best =
                        data::compose(starter, mark).map(|whole| (rank, position, whole)).or(best);
                }
            }
            let (rank, position, whole) = best?;
            *self.absorbed.get_mut(self.absorbed_len)? = position;
            (self.starter, self.absorbed_len, least_rank) =
                (Some(whole), self.absorbed_len + 1, rank);
        }
        Some(())
    }
}

/// Iterates over the segments of the normal form of a text.
pub(super) struct Segments<'a> {
    rest: Decomposed<'a>,
    /// The starter that has ended the latest run.
    next_starter: Option<char>,
}

impl<'a> Segments<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        Self {
            rest: Decomposed { text: text.chars(), pending: ['\0'; MOST_MARKS], pending_len: 0 },
            next_starter: None,
        }
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = Segment<'a>;

    fn next(&mut self) -> Option<Segment<'a>> {
        let mut starter = self.next_starter.take();
        loop {
            let absorbed = [usize::MAX; MOST_MARKS];
            let mut segment =
                Segment { starter, run: self.rest.clone(), len: 0, absorbed, absorbed_len: 0 };
            let following = self.rest.find(|&character| {
                let is_starter = data::rank(character) == 0;
                segment.len += usize::from(!is_starter);
                is_starter
            });
            segment.absorb_marks();
            // Two starters can compose if no mark is left between them.
            starter = match (segment.starter, segment.absorbed_len == segment.len) {
                (None, true) => Some(following?),
                (Some(first), true) => following.and_then(|second| data::compose(first, second)),
                (_, false) => None,
            };
            if starter.is_none() {
                self.next_starter = following;
                return Some(segment);
            }
        }
    }
}
