//! Finding where items end, without checking them.

#[cfg(feature = "alloc")]
mod steps;

#[cfg(feature = "alloc")]
pub(crate) use self::steps::*;
use super::head::{ARRAY, BYTES, Head, MAP, SIMPLE, TAG, TEXT, WIDE};
use super::word::word;
use crate::error::{Error, Result};

const LONG_TEXT: u8 = TEXT | WIDE;

/// The `len` bytes from `start` on, if the input has them.
#[inline]
pub(crate) fn content(input: &[u8], start: usize, len: u64) -> Option<&[u8]> {
    input.get(start..)?.get(..usize::try_from(len).ok()?)
}

#[cold]
pub(crate) fn stray_break(at: usize) -> Error {
    Error::malformed("expected an item, but found a break code (0xff)", at)
}

/// Reads the head at `at` as `Head::read` does, and also returns where it ends.
/// Only a head that is faulty or indefinite takes a call.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn head(input: &[u8], at: usize) -> Result<(Head, usize)> {
    match input.get(at) {
        Some(&initial) if initial & 0x1f < WIDE => {
            return Ok((Head { initial, argument: (initial & 0x1f).into() }, at + 1));
        }
        Some(&initial) if initial != SIMPLE | WIDE => {
            if let Some((argument, end)) = wide_argument(input, at) {
                return Ok((Head { initial, argument }, end));
            }
        }
        _ => {}
    }
    Head::read(input, at).map(|head| (head, at + head.size()))
}

/// Where the head at `at` ends with the content of its string, and how many items follow as its own,
/// if it is whole and definite.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn token(bytes: &[u8], at: usize) -> Option<(usize, u64)> {
    let initial = *bytes.get(at)?;
    let (argument, end) = match initial & 0x1f {
        info @ ..WIDE => (info.into(), at + 1),
        _ => wide_argument(bytes, at)?,
    };
    if let BYTES..ARRAY = initial {
        return Some((end + content(bytes, end, argument)?.len(), 0));
    }
    match initial {
        ..ARRAY | SIMPLE.. => Some((end, 0)),
        ARRAY..MAP => Some((end, argument)),
        MAP..TAG => Some((end, argument.saturating_mul(2))),
        TAG..SIMPLE => Some((end, 1)),
    }
}

/// The argument and the end of a head with additional information from 24 on, if it has them.
#[cfg_attr(for_speed, inline(always))]
fn wide_argument(bytes: &[u8], at: usize) -> Option<(u64, usize)> {
    let class = (bytes[at] & 0x1f) - WIDE;
    let end = at + 1 + (1 << class);
    (class < 4 && end <= bytes.len()).then(|| (word(bytes, at + 1) >> (64 - (8 << class)), end))
}

/// Returns where the item at `at` ends, if it is whole. For each item of indefinite length on the way,
/// `indefinite_end` is asked where that one ends.
#[inline]
pub(crate) fn end(
    bytes: &[u8],
    mut at: usize,
    indefinite_end: impl Fn(usize) -> Option<usize>,
) -> Option<usize> {
    let mut due: u64 = 1;
    while due > 0 {
        let children;
        (at, children) = token(bytes, at).or_else(|| Some((indefinite_end(at)?, 0)))?;
        due = (due - 1).checked_add(children)?;
    }
    Some(at)
}

/// Returns where the item at `at` ends, if it is whole and of definite length throughout.
pub(crate) fn definite_end(bytes: &[u8], at: usize) -> Option<usize> {
    end(bytes, at, |_| None)
}

/// Where the item at `at` ends, in the encoder's output or in checked input.
#[inline]
pub(crate) fn item_end(bytes: &[u8], at: usize) -> usize {
    match bytes[at] {
        initial @ TEXT..LONG_TEXT => at + 1 + usize::from(initial - TEXT),
        initial @ (..BYTES | SIMPLE..) => at + Head { initial, argument: 0 }.size(),
        _ => definite_end(bytes, at).unwrap_or(bytes.len()),
    }
}
