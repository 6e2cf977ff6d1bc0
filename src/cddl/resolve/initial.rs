//! What the initial byte of an item in deterministic CBOR says of whether it has a type. Most items
//! are judged by that byte alone.

use super::sets::first_within;
use crate::cddl::intervals::Intervals;
use crate::cddl::program::{Kind, Leaf, Program, Use, Verdicts};
use crate::wire::head::{
    self, ARRAY, BYTES, DOUBLE, HALF, Head, MAP, NEGATIVE, SIMPLE, TAG, TEXT, UNSIGNED, WIDE,
};
use crate::wire::{integer, word};

pub(super) fn verdicts(program: &Program, kind: &Kind) -> Verdicts {
    core::array::from_fn(|initial| {
        let of = |part: &Use| program.verdicts(part)[initial];
        let initial = initial as u8;
        let only_if = |is_possible: bool| (!is_possible).then_some(false);
        match kind {
            Kind::Any => Some(true),
            Kind::Choice(choices) => combine(choices.iter().map(of), true),
            Kind::Both(both) => combine(both.iter().map(of), false),
            Kind::Not(inner) => of(inner).map(|matches| !matches),
            Kind::Array(_) => only_if(head::major(initial) == ARRAY),
            Kind::Map(_) => only_if(head::major(initial) == MAP),
            Kind::Tag(numbers, _) => only_if(by_argument(initial, TAG, numbers) != Some(false)),
            Kind::Embedded { .. } => only_if(head::major(initial) == BYTES),
            Kind::Encoded(..) => only_if(head::major(initial) == TEXT),
            Kind::Leaf(leaf) => of_leaf(leaf, initial),
        }
    })
}

pub(super) fn spellings(program: &Program, kind: &Kind) -> Option<Vec<(u64, Vec<u8>)>> {
    let (head, content) = match kind {
        Kind::Choice(choices) if choices.iter().all(|&it| program.is_specific(it)) => {
            let all = choices.iter().flat_map(|it| &program.types[it.id].spellings);
            return (all.clone().count() <= 8).then(|| all.cloned().collect());
        }
        Kind::Leaf(Leaf::String(major, content)) if content.len() <= 64 => {
            (Head::new(*major, content.len() as u64), &content[..])
        }
        Kind::Leaf(Leaf::Integers(set)) => {
            let only = set.greatest().filter(|&it| set.bounds().eq([(it, it)]))?;
            let (major, argument) = integer::split(only.try_into().ok()?);
            (Head::new(major, argument), &[][..])
        }
        _ => return None,
    };
    let bytes: Vec<u8> = head.bytes().chain(content.iter().copied()).collect();
    Some(vec![(word::word(&bytes, 0), bytes)])
}

/// The verdict of several, where one that is `decisive` settles it.
fn combine(verdicts: impl Iterator<Item = Option<bool>>, decisive: bool) -> Option<bool> {
    let mut combined = Some(!decisive);
    for verdict in verdicts {
        match verdict {
            Some(verdict) if verdict == decisive => return Some(decisive),
            Some(_) => {}
            None => combined = None,
        }
    }
    combined
}

fn of_leaf(leaf: &Leaf, initial: u8) -> Option<bool> {
    let major = head::major(initial);
    let (low, high) = arguments(initial);
    let (is_integer, is_float) = (major <= NEGATIVE, (HALF..=DOUBLE).contains(&initial));
    let is_bignum = major == TAG && integer::is_bignum(low as u64);
    let (least, greatest) = if major == NEGATIVE { (!high, !low) } else { (low, high) };
    let is_possible = match *leaf {
        Leaf::Integers(ref set) if is_integer => return set.covers(least, greatest),
        Leaf::Integers(_) => is_bignum,
        Leaf::Width(widest) if is_float => return Some(initial <= widest),
        // Under dCBOR an integer may be a float that was reduced.
        Leaf::Width(_) | Leaf::Float(_) | Leaf::Floats(_) => is_integer || is_float,
        Leaf::Numbers([from, to]) if is_integer => {
            return Intervals::new(first_within(from, 1)..=first_within(to, -1))
                .covers(least, greatest);
        }
        Leaf::Numbers(_) => is_float || is_bignum,
        Leaf::Simple(ref set) if !is_float => return by_argument(initial, SIMPLE, set),
        Leaf::Simple(_) => false,
        Leaf::String(major, ref content) => {
            Head::new(major, content.len() as u64).initial == initial
        }
        Leaf::Length(major, ref lengths) => return by_argument(initial, major, lengths),
        Leaf::Bits(_) => matches!(major, UNSIGNED | BYTES),
        Leaf::Pattern(_) => matches!(major, BYTES | TEXT),
    };
    (!is_possible).then_some(false)
}

fn by_argument(initial: u8, major: u8, set: &Intervals) -> Option<bool> {
    let (low, high) = arguments(initial);
    if head::major(initial) == major { set.covers(low, high) } else { Some(false) }
}

/// The least and the greatest argument of a shortest head.
fn arguments(initial: u8) -> (i128, i128) {
    let head = Head { initial, argument: 0 };
    match head.info() {
        info @ WIDE..28 => {
            (head::LEAST[usize::from(info - WIDE)].into(), (1 << (8 * (head.size() - 1))) - 1)
        }
        info => (info.into(), info.into()),
    }
}
