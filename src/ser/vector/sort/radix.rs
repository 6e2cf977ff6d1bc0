//! Sorting records by a number, a digit at a time. The records are the words of an index, or the numbers of a set
//! themselves.
//!
//! This is a fast path for `sort_unstable_by_key`. Two stable passes sort by the two highest digits that vary, and the
//! records that still tie are sorted among themselves. The test `large_maps_and_sets_of_random_numbers` has such ties
//! at each width. Without this file, the benchmark's `hash_set` takes 3.2 times as long to encode, and its
//! `integer_map` 1.5 times.

use alloc::vec::Vec;
use core::ops::Add;
use core::{iter, mem};

use super::{Collection, gather};
use crate::error::Result;
use crate::wire::head::{self, Head, NEGATIVE, SIMPLE, UNSIGNED};

/// With fewer records, filling the tables takes longer than comparing.
const LEAST: usize = 1024;

/// How many bits are sorted by in one pass. Two passes tell most of a million random keys apart.
const DIGIT: u32 = 11;

/// How many records `tells_apart` looks at.
const SAMPLE: usize = 256;

type Counts = [u32; 1 << DIGIT];

/// Sorts `records` by `key` if that is faster than comparing them, and returns whether it has. It needs room for them
/// all in `scratch`.
pub(super) fn sort<T: Copy>(
    records: &mut [T],
    scratch: &mut [T],
    key: impl Fn(&T) -> u64 + Copy,
) -> bool {
    if cfg!(for_size)
        || records.len() < LEAST
        || records.len() > scratch.len().min(u32::MAX as usize)
    {
        return false;
    }
    let scratch = &mut scratch[..records.len()];
    // A `BTreeMap` has its text keys in order but for their lengths, which the top byte holds. One stable pass by that
    // byte sorts them, and makes the benchmark's `btree_map` 15% faster.
    if records.is_sorted_by_key(|record| key(record) << u8::BITS) {
        deal(records, scratch, |record| key(record).to_be_bytes()[0].into());
        records.copy_from_slice(scratch);
        return true;
    }
    // Each digit begins at the highest bit that varies and that no digit has yet. The rest stay in `varying`.
    let first = key(&records[0]);
    let mut varying = records.iter().fold(0, |bits, record| bits | (key(record) ^ first));
    let [high, low] = [(); 2].map(|()| {
        let shift = (u64::BITS - varying.leading_zeros()).saturating_sub(DIGIT);
        varying &= (1 << shift) - 1;
        shift
    });
    let digit = |shift: u32| move |record: &T| (key(record) >> shift) as usize % (1 << DIGIT);
    if varying != 0 && !tells_apart(records, [digit(high), digit(low)]) {
        return false;
    }
    deal(records, scratch, digit(low));
    deal(scratch, records, digit(high));
    if varying != 0 {
        for tie in ties(records, |a, b| (key(a) ^ key(b)) >> low == 0) {
            tie.sort_unstable_by_key(key);
        }
    }
    true
}

/// Turns the size of each part into the place where it begins.
fn accumulate<N: Copy + Default + Add<Output = N>>(sizes: &mut [N]) {
    sizes.iter_mut().fold(N::default(), |place, size| place + mem::replace(size, place));
}

/// Copies records in the order of their digits. Records with equal digits keep their order.
#[inline(never)]
fn deal<T: Copy>(from: &[T], to: &mut [T], digit: impl Fn(&T) -> usize) {
    let mut places: Counts = [0; 1 << DIGIT];
    from.iter().for_each(|record| places[digit(record)] += 1);
    accumulate(&mut places);
    for record in from {
        let place = &mut places[digit(record)];
        to[*place as usize] = *record;
        *place += 1;
    }
}

/// Whether a sample has so many values of these digits that few records will tie.
///
/// Text has few, and the two passes would be wasted on it. Without this test, the benchmark's `hash_map` takes 24%
/// longer to encode.
fn tells_apart<T>(records: &[T], digits: [impl Fn(&T) -> usize; 2]) -> bool {
    let values = digits.map(|digit| {
        let mut is_seen = [false; 1 << DIGIT];
        let sample = records.iter().step_by(records.len() / SAMPLE);
        sample.filter(|record| !mem::replace(&mut is_seen[digit(record)], true)).count()
    });
    values[0] * values[1] >= 1 << DIGIT
}

/// Iterates over the runs of two or more records that tie.
#[cfg_attr(for_speed, inline(always))]
pub(super) fn ties<T>(
    mut rest: &mut [T],
    is_tie: impl Fn(&T, &T) -> bool,
) -> impl Iterator<Item = &mut [T]> {
    iter::from_fn(move || {
        let start = rest.windows(2).position(|pair| is_tie(&pair[0], &pair[1]))?;
        let len = rest[start..].iter().take_while(|it| is_tie(&rest[start], it)).count();
        let tie;
        (tie, rest) = mem::take(&mut rest)[start..].split_at_mut(len);
        Some(tie)
    })
}

/// Sorts the elements from `start` on if there are many and all are numbers, and returns whether it has.
///
/// This is a fast path for the sort by an index. Numbers sort first by their initial byte, and those with one initial
/// byte have one size. So each such class is an array of records that can be sorted where it lies. With an index, the
/// benchmark's `hash_set` takes five times as long to encode.
pub(crate) fn sort_numbers(
    collection: Collection,
    out: &mut Vec<u8>,
    start: usize,
) -> Result<bool> {
    let len = out.len() - start;
    // For each initial byte, this holds the size of its class, then where that starts, and at last where it ends.
    let mut places = [0; 1 << u8::BITS];
    let is_numbers =
        len >= LEAST && for_each_run(&out[start..], |run| places[usize::from(run[0])] += run.len());
    if !is_numbers {
        return Ok(false);
    }
    accumulate(&mut places);
    gather::with_scratch(out, len, |bytes, scratch| {
        let numbers = &mut bytes[start..];
        for_each_run(numbers, |run| {
            let place = &mut places[usize::from(run[0])];
            scratch[*place..][..run.len()].copy_from_slice(run);
            *place += run.len();
        });
        numbers.copy_from_slice(scratch);
        let mut from = 0;
        for (initial, to) in (0..=u8::MAX).zip(places) {
            let class = &mut numbers[mem::replace(&mut from, to)..to];
            match (Head { initial, argument: 0 }).size() {
                _ if class.is_empty() => {}
                1 => sort_class::<1>(collection, class, scratch)?,
                2 => sort_class::<2>(collection, class, scratch)?,
                3 => sort_class::<3>(collection, class, scratch)?,
                5 => sort_class::<5>(collection, class, scratch)?,
                _ => sort_class::<9>(collection, class, scratch)?,
            }
        }
        Ok(true)
    })
}

/// Calls `each` with every run of numbers that have one initial byte, and returns whether `items` has only numbers.
#[cfg_attr(for_speed, inline(always))]
fn for_each_run(mut items: &[u8], mut each: impl FnMut(&[u8])) -> bool {
    while let Some(&initial) = items.first() {
        if !matches!(head::major(initial), UNSIGNED | NEGATIVE | SIMPLE) {
            return false;
        }
        let size = Head { initial, argument: 0 }.size();
        let mut len = size;
        while items.get(len) == Some(&initial) {
            len += size;
        }
        let run;
        (run, items) = items.split_at(len);
        each(run);
    }
    true
}

/// Sorts numbers of `SIZE` bytes that have one initial byte, and reports a repeated one.
fn sort_class<const SIZE: usize>(
    collection: Collection,
    class: &mut [u8],
    scratch: &mut [u8],
) -> Result<()> {
    let scratch = bytemuck::cast_slice_mut(&mut scratch[..class.len()]);
    let records: &mut [[u8; SIZE]] = bytemuck::cast_slice_mut(class);
    let argument = |record: &[u8; SIZE]| {
        let mut bytes = [0; 8];
        bytes[9 - SIZE..].copy_from_slice(&record[1..]);
        u64::from_be_bytes(bytes)
    };
    if !sort(records, scratch, argument) {
        records.sort_unstable_by_key(argument);
    }
    ties(records, |a, b| argument(a) == argument(b))
        .try_for_each(|equal| collection.repeated(&equal[0]))
}
