//! The order of a handful of entries, which a sorting network works out in registers.
//!
//! This is a fast path for `few`. Entries are compared by their first word. If two words tie, nothing is moved and the
//! caller falls back to `few`, so a repeated key is always found there. The test `a_handful_of_entries_in_every_order`
//! tries every permutation. Without this file, the benchmark's `small_maps` take 61% longer to encode, and its
//! `message` 92% longer.

use alloc::vec::Vec;

use super::few::Entry;
use super::gather::{self, exchange, span};
use super::{array, first_word};

/// The most fields of a struct that count as a handful.
pub(crate) const HANDFUL: usize = 16;

/// The most entries of a map that count as a handful.
const ENTRIES: usize = 8;

/// The low bits of a word, which are given up to hold the index of its entry.
const INDEX: u64 = ENTRIES as u64 - 1;

/// Sorts the entries of a map from their `starts` to the end of `out`, and returns whether it has.
#[inline]
pub(super) fn sort_entries(out: &mut Vec<u8>, starts: &[u64]) -> bool {
    match starts.len() {
        0 | 1 => true,
        _ if cfg!(for_size) => false,
        2 => sort_exactly::<2>(out, starts),
        3 => sort_exactly::<3>(out, starts),
        4 => sort_exactly::<4>(out, starts),
        5 => sort_exactly::<5>(out, starts),
        6 => sort_exactly::<6>(out, starts),
        7 => sort_exactly::<7>(out, starts),
        ENTRIES => sort_exactly::<ENTRIES>(out, starts),
        _ => false,
    }
}

#[inline(never)]
fn sort_exactly<const N: usize>(out: &mut Vec<u8>, starts: &[u64]) -> bool {
    let starts = &starts[..N];
    let starts: [usize; N] = array(|index| starts[index] as usize);
    let words: [u64; N] = array(
        #[cfg_attr(for_speed, inline(always))]
        |index| first_word(out, starts[index]),
    );
    if (1..N).all(|index| words[index - 1] < words[index]) {
        return true;
    }
    // Each key carries its index in its lowest bits. Keys that differ only there count as a tie.
    let keys: [u64; N] = sorted(array(|index| words[index] & !INDEX | index as u64));
    if (1..N).any(|place| keys[place - 1] ^ keys[place] <= INDEX) {
        return false;
    }
    let bounds: [usize; ENTRIES + 1] =
        array(|index| if index < N { starts[index] } else { out.len() });
    let spans: [_; N] = array(
        #[cfg_attr(for_speed, inline(always))]
        |place| {
            let index = (keys[place] & INDEX) as usize;
            (bounds[index], bounds[index + 1] - bounds[index])
        },
    );
    exchange(out, bounds[0], &spans);
    true
}

/// Runs `$body` for each place in a handful. The compiler would not always unroll a loop.
macro_rules! each_place {
    (|$place:ident| $body:expr) => {
        each_place!(|$place| $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    (|$place:ident| $body:expr, $($value:literal)*) => {{$(
        let $place: usize = $value;
        $body;
    )*}};
}

/// Sorts the fields of a struct, of which some may be empty, and returns whether it has.
///
/// The words of the fields are constants. So once this is inlined, all that is left of it is one copy for each run of
/// fields that stay together.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn sort_handful(out: &mut Vec<u8>, fields: [Entry; HANDFUL]) -> bool {
    let mut keys = [0; HANDFUL];
    let mut bounds = [out.len(); HANDFUL + 1];
    // A key is the word of a field, followed by its index.
    each_place!(|index| {
        keys[index] = u128::from(fields[index].word) << u64::BITS | index as u128;
        bounds[index] = fields[index].start;
    });
    let keys = sorted(keys);
    // Here and below, `% HANDFUL` shows the compiler that an index is in bounds.
    let index = |place: usize| keys[place % HANDFUL] as usize % HANDFUL;

    // `misplaced` has a bit for each field that must move. The fields before the first and after the last stay.
    let (mut misplaced, mut is_tied) = (0u16, false);
    each_place!(|place| {
        misplaced |= u16::from(index(place) != place) << place;
        is_tied |= keys[place] >> u64::BITS == keys[(place + 1) % HANDFUL] >> u64::BITS;
    });
    if is_tied || misplaced == 0 {
        return !is_tied;
    }
    let moved = misplaced.trailing_zeros() as usize..HANDFUL - misplaced.leading_zeros() as usize;

    // Fields that are neighbours before and after the sort move as one run, which is a start and a length.
    let (mut runs, mut count) = ([(0, 0); HANDFUL], 0);
    each_place!(|place| {
        if moved.contains(&place) {
            let (start, end) = (bounds[index(place)], bounds[index(place) + 1]);
            if place == moved.start || index(place) != index(place.wrapping_sub(1)) + 1 {
                (runs[count % HANDFUL].0, count) = (start, count + 1);
            }
            let run = &mut runs[(count - 1) % HANDFUL];
            run.1 = end - run.0;
        }
    });
    let region = bounds[moved.start]..bounds[moved.end];
    match (count, runs) {
        (2, [a, b, ..]) => exchange(out, region.start, &[a, b]),
        (3, [a, b, c, ..]) => exchange(out, region.start, &[a, b, c]),
        (4, [a, b, c, d, ..]) => exchange(out, region.start, &[a, b, c, d]),
        _ => gather::rearrange(
            out,
            region,
            #[cfg_attr(for_speed, inline(always))]
            |gather| {
                each_place!(|place| if place < count {
                    gather.push(span(&runs[place]))
                })
            },
        ),
    }
    true
}

/// Sorts up to 16 `keys` with the odd-even merge network of Batcher. Each pair of numbers below is a compare and swap.
#[cfg_attr(for_speed, inline(always))]
fn sorted<K: Ord + Copy, const N: usize>(mut keys: [K; N]) -> [K; N] {
    macro_rules! compare {
        ($($a:literal $b:literal),*) => {$(
            if $b < N {
                (keys[$a], keys[$b]) = (keys[$a].min(keys[$b]), keys[$a].max(keys[$b]));
            }
        )*};
    }
    compare!(0 1, 2 3, 4 5, 6 7, 8 9, 10 11, 12 13, 14 15);
    compare!(0 2, 1 3, 4 6, 5 7, 8 10, 9 11, 12 14, 13 15, 1 2, 5 6, 9 10, 13 14);
    compare!(0 4, 1 5, 2 6, 3 7, 2 4, 3 5, 1 2, 3 4, 5 6);
    compare!(8 12, 9 13, 10 14, 11 15, 10 12, 11 13, 9 10, 11 12, 13 14);
    compare!(0 8, 1 9, 2 10, 3 11, 4 12, 5 13, 6 14, 7 15, 4 8, 5 9, 6 10, 7 11);
    compare!(2 4, 3 5, 6 8, 7 9, 10 12, 11 13, 1 2, 3 4, 5 6, 7 8, 9 10, 11 12, 13 14);
    keys
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A network that sorts every list of zeros and ones sorts every list.
    #[test]
    fn the_network_sorts() {
        for bits in 0..1u32 << HANDFUL {
            assert!(sorted::<_, HANDFUL>(array(|index| bits >> index & 1)).is_sorted());
        }
    }
}
