//! The order of map keys (draft sections 2.3 and 2.4): bytewise, and strictly ascending.
//!
//! No encoded item is a prefix of another. Two different keys therefore differ within the shorter
//! one, and what follows a key never affects a comparison between them.

use core::cmp::Ordering;
use core::ops::Range;

use super::head::HALF;
use super::preview::Preview;
use super::walk;
use super::word::prefix;
use crate::error::{Advice, Error, ErrorKind, Result};

/// The encodings of `0.0` and `-0.0` under CDE.
const ZEROS: [&[u8]; 2] = [&[HALF, 0x00, 0x00], &[HALF, 0x80, 0x00]];

/// Compares `key` with the key at `other`, a word at a time.
///
/// This gives the result of comparing the two as slices. It needs only the length of `key`, because no key is a prefix
/// of another.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn compare(bytes: &[u8], key: Range<usize>, mut other: usize) -> Ordering {
    const STEP: usize = size_of::<u64>();
    let (mut at, mut left) = (key.start, key.len());
    loop {
        let (ours, theirs) = (prefix(bytes, at, left), prefix(bytes, other, left));
        if ours != theirs || left <= STEP {
            return ours.cmp(&theirs);
        }
        (at, other, left) = (at + STEP, other + STEP, left - STEP);
    }
}

/// Compares the keys at `a` and `b`, whose ends are not known. It stops where they differ, and so costs
/// no more than the shorter one.
#[inline]
pub(crate) fn compare_items(bytes: &[u8], mut a: usize, mut b: usize) -> Ordering {
    // While the keys agree they have the same structure, so walking through one of them also walks through the other.
    let mut due: u64 = 1;
    while due > 0 {
        let Some((end, children)) = walk::token(bytes, a) else { break };
        match compare(bytes, a..end, b) {
            Ordering::Equal => (a, b, due) = (end, b + (end - a), due - 1 + children),
            ordering => return ordering,
        }
    }
    Ordering::Equal
}

/// Follows the keys of one map as they go by.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct KeyOrder {
    /// The first word of the latest key.
    prefix: u64,
    /// Where the latest key starts, which is never 0: a map's head comes first.
    start: usize,
}

impl KeyOrder {
    /// Compares `key`, whose first word is `prefix`, with the key before it, and takes its place.
    ///
    /// This is a fast path for `compare`. A key with a greater first word is greater, and that settles nearly every key
    /// of a valid map.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn advance(&mut self, bytes: &[u8], key: Range<usize>, prefix: u64) -> Ordering {
        let last = core::mem::replace(self, Self { prefix, start: key.start });
        if prefix > last.prefix || last.start == 0 {
            Ordering::Greater
        } else {
            break_tie(bytes, key, last.start)
        }
    }

    /// Requires that `key` comes after the key before it.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn check(&mut self, bytes: &[u8], key: Range<usize>) -> Result<()> {
        self.check_prefixed(bytes, key.clone(), prefix(bytes, key.start, key.len()))
    }

    /// Requires that `key`, whose first word is `prefix`, comes after the key before it.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn check_prefixed(
        &mut self,
        bytes: &[u8],
        key: Range<usize>,
        prefix: u64,
    ) -> Result<()> {
        require_ascent(bytes, key.start, self.advance(bytes, key.clone(), prefix))
    }
}

/// Requires that the key at `at` is greater than the one before it, given the `ordering` of the two.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn require_ascent(bytes: &[u8], at: usize, ordering: Ordering) -> Result<()> {
    if ordering.is_gt() { Ok(()) } else { Err(misplaced(bytes, at, ordering)) }
}

#[inline(never)]
fn break_tie(bytes: &[u8], key: Range<usize>, last: usize) -> Ordering {
    compare(bytes, key, last)
}

/// Catches a map with both `0.0` and `-0.0` as keys, which CDE (section 3.3) counts as one key.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ZeroKeys {
    seen: bool,
}

impl ZeroKeys {
    #[inline]
    pub(crate) fn check(&mut self, key: &[u8]) -> Result<()> {
        if (key == ZEROS[0] || key == ZEROS[1]) && core::mem::replace(&mut self.seen, true) {
            return Err(duplicate_key(key));
        }
        Ok(())
    }
}

#[cold]
fn misplaced(bytes: &[u8], key: usize, ordering: Ordering) -> Error {
    if ordering.is_eq() {
        return duplicate_key(&bytes[key..]).or_at(key);
    }
    Error::new(
        ErrorKind::UnsortedKey,
        format_args!("map key {} is out of order", Preview(&bytes[key..])),
    )
    .or_at(key)
    .advising(Some(Advice::Repair))
}

/// The error for a second use of the key with which `entry` begins.
#[cold]
fn duplicate_key(entry: &[u8]) -> Error {
    Error::new(ErrorKind::DuplicateKey, format_args!("duplicate map key {}", Preview(entry)))
}

/// The kinds of collection whose parts have to be sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    Map,
    Set,
    /// A set that may hold an element more than once.
    Bag,
}

impl Collection {
    /// Returns where the entry or the element at `start` ends, in the output of the encoder.
    #[inline]
    pub(crate) fn end(self, bytes: &[u8], start: usize) -> usize {
        let end = walk::item_end(bytes, start);
        if self == Self::Map { walk::item_end(bytes, end) } else { end }
    }

    /// Deals with a second use of the key or the element with which `entry` begins.
    #[cold]
    pub(crate) fn repeated(self, entry: &[u8]) -> Result<()> {
        let (kind, element) = (ErrorKind::DuplicateElement, Preview(entry));
        match self {
            Self::Map => Err(duplicate_key(entry)),
            Self::Set => Err(Error::new(kind, format_args!("duplicate set element {element}"))),
            Self::Bag => Ok(()),
        }
    }
}

/// Requires an element of a set to come after the one before it.
pub(crate) fn check_element(element: &[u8], before: &[u8]) -> Result<()> {
    match element.cmp(before) {
        Ordering::Greater => Ok(()),
        Ordering::Equal => Collection::Set.repeated(element),
        Ordering::Less => Err(Error::new(
            ErrorKind::UnsortedElement,
            format_args!("set element {} is out of order", Preview(element)),
        )
        .advising(Some(Advice::Lenient))),
    }
}
