//! The extents of the arrays and maps of indefinite length. Nothing is noted, so each is walked again when it is needed.

use crate::de::mode::Indefinite;
use crate::wire::head::{BREAK, MAP};
use crate::wire::walk;

#[derive(Debug, Default)]
pub(super) struct Extents;

impl Extents {
    pub(super) fn open(&self, _start: usize) -> usize {
        0
    }

    pub(super) fn close(&self, _index: usize, _: Indefinite) {}

    pub(super) fn get(&self, input: &[u8], at: usize) -> Option<Indefinite> {
        extent(input, at)
    }
}

/// Returns the extent of the item at `start`, if its length is indefinite. The survey has limited its depth.
pub(super) fn extent(input: &[u8], start: usize) -> Option<Indefinite> {
    let (head, mut at) =
        walk::head(input, start).ok().filter(|it| it.0.is_indefinite() && it.0.initial != BREAK)?;
    let mut count = 0;
    while *input.get(at)? != BREAK {
        (at, count) = (walk::end(input, at, |at| Some(extent(input, at)?.end))?, count + 1);
    }
    Some(Indefinite { len: if head.major() == MAP { count / 2 } else { count }, end: at + 1 })
}
