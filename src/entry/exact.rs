//! Why a value that was read encodes to other bytes than it was read from.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{self, ARRAY, BYTES, MAP};
use crate::wire::notation::preview;
use crate::wire::walk::{self, Step, Walker};

/// How many of the arrays around a difference are suspected of their order. Each costs a pass.
const SUSPECTS: usize = 4;

/// Requires that `again`, the encoding of what was read from `input`, is the same. Both are valid.
pub(super) fn check(input: &[u8], again: &[u8]) -> Result<()> {
    if input == again {
        return Ok(());
    }
    let offset = input.iter().zip(again).take_while(|(a, b)| a == b).count();
    let (place, cause) = cause(input, again, offset);
    let message = format!("{}: {cause}", ErrorKind::NotExact);
    Err(Error::new(ErrorKind::NotExact, message)
        .or_at(offset)
        .blaming(place)
        .with_path_in(input, 0))
}

/// The item in `input` that is to blame for the first difference, which is at `offset`, and why.
fn cause(input: &[u8], again: &[u8], offset: usize) -> (usize, String) {
    // Up to `offset` both have the same items in the same places.
    let mut trail = Vec::new();
    let mut walker = Walker::new(0, usize::MAX);
    while walker.pos <= offset {
        match walker.step(input) {
            Ok(Some(Step::Item(item))) => {
                trail.truncate(item.depth);
                let is_key =
                    item.parent.is_some_and(|it| it.head.major() == MAP && it.begun % 2 == 1);
                trail.push((item.start, is_key));
            }
            Ok(Some(Step::Close(_))) => {}
            _ => break,
        }
    }
    let depth = trail.iter().position(|&(_, is_key)| is_key).unwrap_or(trail.len());
    let starts: Vec<usize> = trail[..depth].iter().map(|&(start, _)| start).collect();
    let at = starts.last().copied().unwrap_or(0);
    let is = |major: u8, at: usize| [input, again].iter().all(|it| head::major(it[at]) == major);

    let arrays = starts.windows(2).rev().filter(|pair| is(ARRAY, pair[0])).take(SUSPECTS);
    let reordered = arrays.filter(|pair| sorted(input, pair[0]) == sorted(again, pair[0]));
    if let Some(&[_, element]) = reordered.last() {
        return (element, "the elements are in another order".into());
    }
    let (old, new) = (&input[at..], &again[at..]);
    let cause = if is(MAP, at) {
        let (old, new) = (parts(old).step_by(2), parts(new).step_by(2));
        let mut keys = old.map(Some).chain([None]).zip(new.map(Some).chain([None]));
        match keys.find(|(old, new)| old != new) {
            Some((Some(old), new)) if new.is_none_or(|new| old < new) => {
                format!("unknown key {}", preview(old))
            }
            other => format!("missing key {}", preview(other.and_then(|it| it.1).unwrap_or(&[]))),
        }
    } else if is(ARRAY, at) {
        format!("{} elements are read as {}", parts(old).count(), parts(new).count())
    } else if is(BYTES, at) {
        "the content of the byte string changes".into()
    } else {
        format!("{} is read as {}", preview(old), preview(new))
    };
    (at, cause)
}

/// The items in the array or map with which `bytes` begin.
fn parts(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    walk::parts(bytes, 0, |_| None).map(|part| &bytes[part])
}

fn sorted(bytes: &[u8], array: usize) -> Vec<&[u8]> {
    let mut elements: Vec<_> = parts(&bytes[array..]).collect();
    elements.sort_unstable();
    elements
}
