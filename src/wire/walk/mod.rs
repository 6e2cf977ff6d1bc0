//! Finding where items end, without checking them.

#[cfg(feature = "alloc")]
mod steps;
mod strings;

use core::ops::Range;

#[cfg(feature = "alloc")]
pub(crate) use self::steps::*;
pub(crate) use self::strings::*;
use super::head::{
    ARRAY, BREAK, BYTES, Head, LEAST, MAP, SIMPLE, TAG, TEXT, WIDE, info, leading_argument,
};
use super::word::word;
use crate::error::{Error, Result};

/// The `len` bytes from `start` on, if the input has them.
#[inline]
pub(crate) fn content(input: &[u8], start: usize, len: u64) -> Option<&[u8]> {
    input.get(start..)?.get(..usize::try_from(len).ok()?)
}

/// Whether the item with this initial byte counts towards the depth.
#[inline]
pub(crate) fn is_level(initial: u8) -> bool {
    matches!(initial, ARRAY..SIMPLE)
}

#[cold]
pub(crate) fn stray_break(at: usize) -> Error {
    Error::malformed("expected an item, but found a break code (0xff)", at)
}

/// Reads the head at `at`, and also returns where it ends.
///
/// This is a fast path for `Head::read`, which it calls for every head that could be faulty or is indefinite. The tests
/// of `canonicalize` in `tests/encoding/exhaustive.rs` send every input of up to three bytes through it.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn head(input: &[u8], at: usize) -> Result<(Head, usize)> {
    match input.get(at) {
        Some(&initial) if info(initial) < WIDE => {
            return Ok((Head { initial, argument: info(initial).into() }, at + 1));
        }
        // A simple value of two bytes has a rule of its own.
        Some(&initial) if initial != SIMPLE | WIDE => {
            if let Some((argument, end)) = wide_argument(input, at) {
                return Ok((Head { initial, argument }, end));
            }
        }
        _ => {}
    }
    Head::read(input, at).map(|head| (head, at + head.size()))
}

/// Passes the head at `at`, and the content if it is that of a string. Returns the place after them, and how many items
/// follow as parts of this one. It returns `None` if the item is cut off or has an indefinite length.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn token(bytes: &[u8], at: usize) -> Option<(usize, u64)> {
    let initial = *bytes.get(at)?;
    let (argument, end) = match info(initial) {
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
    let class = usize::from(info(bytes[at]) - WIDE);
    let end = at + 1 + (1 << class);
    (class < LEAST.len() && end <= bytes.len())
        .then(|| (leading_argument(word(bytes, at + 1), class), end))
}

/// Returns where the item at `at` ends, if it is whole. For each item of indefinite length on the way,
/// `indefinite_end` is asked where that one ends.
#[inline]
pub(crate) fn end(
    bytes: &[u8],
    mut at: usize,
    indefinite_end: impl Fn(usize) -> Option<usize>,
) -> Option<usize> {
    // A count of the items that are still due takes the place of a stack.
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

/// Returns where the item at `at` ends, in the encoder's output or in checked input.
///
/// Most items are short strings or numbers, whose initial byte tells their size. All others go to `definite_end`.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn item_end(bytes: &[u8], at: usize) -> usize {
    match short_size(bytes[at]) {
        Some(size) => at + size,
        None => definite_end(bytes, at).unwrap_or(bytes.len()),
    }
}

/// Returns the size of an item if its `initial` byte tells that. A table does it without a branch on the type.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn short_size(initial: u8) -> Option<usize> {
    const fn size(initial: u8) -> u8 {
        match initial {
            BYTES..ARRAY if info(initial) < WIDE => 1 + info(initial),
            ..BYTES | SIMPLE.. => Head { initial, argument: 0 }.size() as u8,
            _ => 0,
        }
    }
    static SIZES: [u8; 256] = {
        let (mut sizes, mut initial) = ([0; 256], 0);
        while initial < sizes.len() {
            (sizes[initial], initial) = (size(initial as u8), initial + 1);
        }
        sizes
    };
    let size = if cfg!(for_size) { size(initial) } else { SIZES[usize::from(initial)] };
    (size > 0).then_some(size.into())
}

/// Whether the array or map that began with `head` has a part at `at`, after `done` others.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn has_more(input: &[u8], at: usize, head: Head, done: u64) -> bool {
    done < head.argument || head.is_indefinite() && input.get(at) != Some(&BREAK)
}

/// How many items follow `head` as its own. Nothing limits those of an indefinite length.
pub(crate) fn children(head: Head) -> u64 {
    match head.major() {
        _ if head.is_indefinite() => u64::MAX,
        ARRAY => head.argument,
        MAP => head.argument.saturating_mul(2),
        TAG => 1,
        _ => 0,
    }
}

#[inline]
pub(crate) fn is_string(head: Head) -> bool {
    matches!(head.major(), BYTES | TEXT)
}

/// Iterates over the items in the array, the map or the tag at `start`. Keys and values each count. `indefinite_end` is
/// asked as it is by [`end`].
pub(crate) fn parts(
    input: &[u8],
    start: usize,
    indefinite_end: impl Fn(usize) -> Option<usize> + Clone,
) -> impl Iterator<Item = Range<usize>> + Clone {
    let (len, mut at) = head(input, start).map_or((0, 0), |(head, first)| (children(head), first));
    (0..len).map_while(move |_| {
        let next = end(input, at, &indefinite_end)?;
        Some(core::mem::replace(&mut at, next)..next)
    })
}
