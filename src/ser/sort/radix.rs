//! Sorting records by a number, a byte at a time: the words of an index, or a set's numbers themselves.

use alloc::vec::Vec;
use core::{iter, mem};

use super::{Entries, gather};
use crate::error::Result;
use crate::wire::head::{self, Head, NEGATIVE, SIMPLE, UNSIGNED};

/// Fewer records are not worth the tables.
const LEAST: usize = 256;

/// So many bytes tell most of a million random keys apart.
const DIGITS: usize = 3;

/// Sorts `records` by `key`. Without room for them all in `scratch`, it does so by comparing.
pub(super) fn sort<T: Copy>(records: &mut [T], scratch: &mut [T], key: &impl Fn(&T) -> u64) {
    if records.len() < LEAST || records.len() > scratch.len() {
        return records.sort_unstable_by_key(key);
    }
    if records.is_sorted_by_key(key) {
        return;
    }
    let first = key(&records[0]);
    let mut varying = records.iter().fold(0, |bits, record| bits | (key(record) ^ first));
    let (mut shifts, mut len) = ([0; DIGITS], 0);
    while varying != 0 && len < DIGITS {
        shifts[len] = varying.ilog2() & !7;
        varying &= !(0xff << shifts[len]);
        // The keys of a sorted map need only be dealt out by their lengths.
        if len == 0 && records.is_sorted_by_key(|record| key(record) & varying) {
            varying = 0;
        }
        len += 1;
    }

    if varying != 0 && !tells_apart(records, shifts, key) {
        return records.sort_unstable_by_key(key);
    }

    let mut counts = [[0; 256]; DIGITS];
    for record in records.iter() {
        for (counts, shift) in counts.iter_mut().zip(shifts).take(len) {
            counts[usize::from((key(record) >> shift) as u8)] += 1;
        }
    }
    let total = records.len();
    let (mut from, mut to) = (&mut *records, &mut scratch[..total]);
    for (places, shift) in counts.iter_mut().zip(shifts).take(len).rev() {
        counts_to_places(places);
        for record in from.iter() {
            let place = &mut places[usize::from((key(record) >> shift) as u8)];
            to[*place] = *record;
            *place += 1;
        }
        mem::swap(&mut from, &mut to);
    }
    if len % 2 == 1 {
        to.copy_from_slice(from);
    }
    if varying != 0 {
        let is_tie = |a: &T, b: &T| (key(a) ^ key(b)) >> shifts[len - 1] == 0;
        ties(records, is_tie).for_each(|tie| sort(tie, scratch, key));
    }
}

/// Whether a sample has so many values in these bytes that few records will tie. Those of text do not.
fn tells_apart<T>(records: &[T], shifts: [u32; DIGITS], key: &impl Fn(&T) -> u64) -> bool {
    let values = |shift: u32| {
        let sample = records.iter().step_by(records.len() / LEAST);
        let mut is_seen = [false; 256];
        sample.for_each(|record| is_seen[usize::from((key(record) >> shift) as u8)] = true);
        is_seen.iter().filter(|&&is_seen| is_seen).count()
    };
    shifts.into_iter().map(values).product::<usize>() >= records.len().clamp(1 << 12, 1 << 18)
}

fn counts_to_places(counts: &mut [usize; 256]) {
    counts.iter_mut().fold(0, |place, count| place + mem::replace(count, place));
}

/// Each run of two or more records that tie.
#[inline(always)]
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
pub(crate) fn sort_numbers(entries: Entries, out: &mut Vec<u8>, start: usize) -> Result<bool> {
    let len = out.len() - start;
    let mut places = [0; 256];
    let is_numbers = len >= 4 * LEAST
        && for_each_run(&out[start..], |run| places[usize::from(run[0])] += run.len());
    if !is_numbers {
        return Ok(false);
    }
    counts_to_places(&mut places);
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
#[inline(always)]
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
    sort(records, scratch, &argument);
    ties(records, |a, b| argument(a) == argument(b))
        .try_for_each(|twins| entries.repeated(&twins[0]))
}
