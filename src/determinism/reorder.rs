//! Finding an array whose order is an accident, by decoding it in other orders.
//!
//! Decoding the whole value once for each array would take quadratic time. So an array is first tried
//! in an excerpt, which leaves out most of each long list around it. Arrays in the same position of a
//! type form a group. The first array of every group is tried, however large the value is. After that, the
//! groups take turns until a budget is spent.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::any::type_name;
use core::cell::Cell;

use serde::Serialize;

use crate::adapters::snapshot::{Compound, Shape, Snapshot};
use crate::bridge::marker::{Marker, Order};
use crate::error::Result;
use crate::options::Options;
use crate::ser;
use crate::value::{Map, Value};

/// A list or a map with more parts than this is shortened in an excerpt.
const SHORT: usize = 32;

/// A hash set of two elements keeps its order in half of all tries, so it passes once in 2^48 runs.
const TRIES: usize = 48;

/// How many bytes the later rounds may decode, beyond the size of the value.
const EXTRA_BUDGET: usize = 256 << 10;

/// Which part is taken at each compound on the way to an array.
type Path = Vec<usize>;

/// Hashes of the last steps of a path, as far as the type determines them.
type Position = [u64; 4];

/// Two equal values with different encodings, which differ from `snapshot` in order only.
pub(super) fn find_equal_value<T: Serialize + PartialEq>(
    snapshot: &Snapshot,
    size: usize,
    options: Options,
    decode: impl Fn(&[u8]) -> Result<T>,
) -> Option<[T; 2]> {
    let mut groups = BTreeMap::new();
    collect(snapshot, &mut Vec::new(), Position::default(), &mut groups);
    let spent = Cell::new(0);
    let read = |snapshot: &Snapshot| {
        let bytes = ser::encode(snapshot, options).ok()?;
        spent.set(spent.get() + bytes.len());
        decode(&bytes).ok()
    };
    // The outer `None` means that the value cannot be read in this form.
    let try_orders = |path: &[usize], len: usize, is_excerpt: bool| {
        let original = read(&copy(snapshot, Some(path), is_excerpt, 0))?;
        let mut bytes = None;
        for turn in 1..=if len > 8 { TRIES / 8 } else { TRIES } {
            match read(&copy(snapshot, Some(path), is_excerpt, turn)).filter(|it| *it == original) {
                Some(equal) => {
                    let bytes = bytes.get_or_insert_with(|| ser::encode(&original, options).ok());
                    if ser::encode(&equal, options).ok() != *bytes {
                        return Some(Some([original, equal]));
                    }
                }
                None if turn == 1 => break,
                None => {}
            }
        }
        Some(None)
    };
    let mut budget = usize::MAX;
    for round in 0..groups.values().map(Vec::len).max()? {
        if round == 1 {
            budget = spent.get() + EXTRA_BUDGET + size;
        }
        groups.retain(|_, arrays| round < arrays.len());
        for arrays in groups.values() {
            if spent.get() > budget {
                return None;
            }
            // The rounds alternate between the two ends of a list.
            let (path, len) =
                &arrays[if round % 2 == 0 { round / 2 } else { arrays.len() - 1 - round / 2 }];
            if !matches!(try_orders(path, *len, true), Some(None)) {
                if let Some(Some(pair)) = try_orders(path, *len, false) {
                    return Some(pair);
                }
            }
        }
    }
    None
}

/// Adds the path and the length of each array that another order would change.
fn collect(
    snapshot: &Snapshot,
    path: &mut Path,
    position: Position,
    groups: &mut BTreeMap<Position, Vec<(Path, usize)>>,
) {
    let (mut snapshot, mut position, mut is_sorted) = (snapshot, position, false);
    while let Some((name, inner)) = snapshot.inner() {
        is_sorted |= matches!(Marker::named(name), Some(Marker::Order(Order::Set | Order::Bag)));
        (snapshot, position[0]) = (inner, hash(position[0], name));
    }
    let Snapshot::Compound(Compound { shape, parts, source, .. }) = snapshot else { return };
    position[0] = hash(position[0], source);
    let is_array = matches!(shape, Shape::Array | Shape::Tuple | Shape::TupleVariant(_));
    if is_array && !is_sorted && parts.iter().any(|part| *part != parts[0]) {
        // Untagged variants may differ only in what their elements are.
        let [a, b, c, d] = position;
        let element = u64::from(matches!(parts[0].1, Snapshot::Text(_)));
        groups.entry([a ^ element, b, c, d]).or_default().push((path.clone(), parts.len()));
    }
    let is_map = shape.is_map();
    let of_compound = match shape {
        Shape::Struct(name)
        | Shape::TupleVariant((.., name))
        | Shape::StructVariant((.., name)) => hash(0, name),
        _ => 0,
    };
    // The first value may be the tag of an enum.
    let of_variant = match parts.get(usize::from(is_map)) {
        Some((_, Snapshot::Name(name))) => hash(of_compound, name),
        Some((_, Snapshot::UnitVariant((.., name)))) => hash(of_compound, name),
        _ => of_compound,
    };
    // The integer keys of a `Value` are data. Those of any other map that comes entry by entry are fields.
    let is_value = [type_name::<Value>(), type_name::<Map>()].iter().any(|it| source.ends_with(it));
    for (index, (field, part)) in parts.iter().enumerate() {
        let step = match (shape, &parts[index & !1].1) {
            (Shape::Map(_), Snapshot::Name(key)) => hash(of_variant, key),
            (Shape::Map(_), &Snapshot::Signed(label)) if !is_value => of_variant ^ label as u64,
            (Shape::Map(_) | Shape::Collection, _) => of_variant ^ index as u64 & 1,
            (Shape::Tuple | Shape::TupleVariant(_), _) => of_variant ^ index as u64,
            _ => hash(of_variant, field),
        };
        path.push(index);
        collect(part, path, [step, position[0], position[1], position[2]], groups);
        path.pop();
    }
}

/// FNV-1a. A collision only makes two groups share their turns.
fn hash(seed: u64, name: &str) -> u64 {
    name.bytes().fold(seed, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// A copy of `snapshot` in which the array at `path` has the order for `turn`. Turn 0 changes nothing.
fn copy(snapshot: &Snapshot, path: Option<&[usize]>, is_excerpt: bool, turn: usize) -> Snapshot {
    let Snapshot::Compound(compound @ Compound { shape, parts, .. }) = snapshot else {
        return snapshot.map_inner(|inner| copy(inner, path, is_excerpt, turn));
    };
    let (next, is_target) = (path.and_then(<[usize]>::split_first), path == Some(&[]));
    let width = if shape.is_map() { 2 } else { 1 };
    let is_long = (*shape == Shape::Array || shape.is_map()) && parts.len() > width * SHORT;
    let range = if is_excerpt && is_long && !is_target {
        let first = next.map_or(0, |(index, _)| index / width * width);
        first..first + width
    } else {
        0..parts.len()
    };
    let part = |index: usize| {
        let path = next.filter(|(next, _)| **next == index).map(|(_, rest)| rest);
        (parts[index].0, copy(&parts[index].1, path, is_excerpt, turn))
    };
    let mut parts: Vec<_> = range.map(part).collect();
    if is_target && turn > 0 {
        let len = parts.len();
        parts.rotate_left(1 + (turn - 1) / 2 % (len - 1));
        if turn % 2 == 0 && len > 2 {
            parts.reverse();
        }
        // A set with a fixed hasher has one order for each capacity, which repeated elements change.
        if turn % 3 == 0 && turn <= 12 && len <= SHORT {
            parts = parts.iter().cycle().take(len << (turn / 3)).cloned().collect();
        }
    }
    Snapshot::Compound(Compound { parts, ..*compound })
}
