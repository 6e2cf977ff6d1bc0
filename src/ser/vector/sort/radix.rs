//! Sorting records by a number, a digit at a time: the words of an index, or a set's numbers themselves.
//!
//! This stands for `sort_unstable_by_key`. Two stable passes sort by the two highest digits that vary, and the
//! records that still tie are sorted among themselves. Without it, the benchmark's `hash_set` takes 3.2 times as
//! long to encode, and its `integer_map` 1.5 times.

use alloc::vec::Vec;
use core::ops::Add;
use core::{iter, mem};

use super::{Entries, gather};
use crate::error::Result;
use crate::wire::head::{self, Head, NEGATIVE, SIMPLE, UNSIGNED};

/// Fewer records are not worth the tables.
const LEAST: usize = 1024;

/// How many bits are sorted by in one pass. Two passes tell most of a million random keys apart.
const DIGIT: u32 = 11;

type Counts = [u32; 1 << DIGIT];

/// Sorts `records` by `key` if that is quicker than comparing them, and tells whether it has. It needs
/// room for them all in `scratch`.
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
    if records.is_sorted_by_key(key) {
        return true;
    }
    let first = key(&records[0]);
    let mut varying = records.iter().fold(0, |bits, record| bits | (key(record) ^ first));
    let scratch = &mut scratch[..records.len()];
    let digit = |shift: u32| move |record: &T| (key(record) >> shift) as usize % (1 << DIGIT);
    // The keys of a sorted map need only be dealt out by their lengths, which gains 15% on `btree_map`.
    if records.is_sorted_by_key(|record| key(record) << 8) {
        deal(records, scratch, |record| (key(record) >> 56) as usize);
        records.copy_from_slice(scratch);
        return true;
    }
    let [high, low] = [(); 2].map(|()| {
        let shift = (u64::BITS - varying.leading_zeros()).saturating_sub(DIGIT);
        varying &= (1 << shift) - 1;
        shift
    });
    if varying != 0 && !tells_apart(records, [digit(high), digit(low)]) {
        return false;
    }
    deal(records, scratch, digit(low));
    deal(scratch, records, digit(high));
    if varying != 0 {
        for tie in ties(records, |a, b| (key(a) ^ key(b)) >> low == 0) {
            if tie.len() < LEAST || !sort(tie, scratch, key) {
                tie.sort_unstable_by_key(key);
            }
        }
    }
    true
}

/// Turns the size of each part into the place where it begins.
fn accumulate<N: Copy + Default + Add<Output = N>>(sizes: &mut [N]) {
    sizes.iter_mut().fold(N::default(), |place, size| place + mem::replace(size, place));
}

/// Copies records in the order of their digits, and otherwise in the order that they have.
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

/// Whether a sample has so many values of these digits that few records will tie. Text does not.
fn tells_apart<T>(records: &[T], digits: [impl Fn(&T) -> usize; 2]) -> bool {
    let values = digits.map(|digit| {
        let mut is_seen = [false; 1 << DIGIT];
        let sample = records.iter().step_by(records.len() / 256);
        sample.filter(|record| !mem::replace(&mut is_seen[digit(record)], true)).count()
    });
    values[0] * values[1] >= 1 << 11
}

/// Each run of two or more records that tie.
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

/// Sorts the elements from `start` on if there are many and all are numbers, and tells whether it has.
/// Those with one initial byte have one size, so they are records that need no index.
///
/// With an index, the benchmark's `hash_set` takes five times as long to
/// encode.
pub(crate) fn sort_numbers(entries: Entries, out: &mut Vec<u8>, start: usize) -> Result<bool> {
    let len = out.len() - start;
    let mut places = [0; 256];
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
                1 => sort_class::<1>(entries, class, scratch)?,
                2 => sort_class::<2>(entries, class, scratch)?,
                3 => sort_class::<3>(entries, class, scratch)?,
                5 => sort_class::<5>(entries, class, scratch)?,
                _ => sort_class::<9>(entries, class, scratch)?,
            }
        }
        Ok(true)
    })
}

/// Shows `each` every run of numbers with one initial byte, and tells whether `items` has nothing else.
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

fn sort_class<const SIZE: usize>(
    entries: Entries,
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
        .try_for_each(|equal| entries.repeated(&equal[0]))
}
