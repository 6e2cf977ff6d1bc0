//! The order of a handful of entries, which is worked out in registers and with no branch.

use alloc::vec::Vec;

use super::few::Entry;
use super::{array, first_word, gather};

/// The most entries that count as a handful. The low bits of a word hold an index below this.
pub(crate) const HANDFUL: usize = 8;
const INDEX: u64 = HANDFUL as u64 - 1;

/// Sorts the entries of a map from their `starts` to the end of `out`, and tells whether it has.
#[inline]
pub(super) fn sort_entries(out: &mut Vec<u8>, starts: &[u64]) -> bool {
    match starts.len() {
        0 | 1 => true,
        2 => sort_exactly::<2>(out, starts),
        3 => sort_exactly::<3>(out, starts),
        4 => sort_exactly::<4>(out, starts),
        5 => sort_exactly::<5>(out, starts),
        6 => sort_exactly::<6>(out, starts),
        7 => sort_exactly::<7>(out, starts),
        HANDFUL => sort_exactly::<HANDFUL>(out, starts),
        _ => false,
    }
}

#[inline(never)]
fn sort_exactly<const N: usize>(out: &mut Vec<u8>, starts: &[u64]) -> bool {
    let starts = &starts[..N];
    let starts: [usize; N] = array(|index| starts[index] as usize);
    let words: [u64; N] = array(
        #[inline(always)]
        |index| first_word(out, starts[index]),
    );
    if (1..N).all(|index| words[index - 1] < words[index]) {
        return true;
    }
    let Some(order) = order(words) else { return false };
    gather::exchange(out, starts[0], &spans(order, starts, out.len()));
    true
}

/// The same for the fields of a struct, of which some may be empty. Their words are constants, so once
/// this is inlined all that is left of it is one call.
#[inline(always)]
pub(crate) fn sort_handful(out: &mut Vec<u8>, fields: [Entry; HANDFUL]) -> bool {
    let Some(order) = order::<HANDFUL>(array(|index| fields[index].word)) else { return false };
    let starts = array(|index| fields[index].start);
    // The fields that begin the struct in their places stay there.
    match (order, spans(order, starts, out.len())) {
        ([0, 1, 2, 3, 4, 5, ..], [_, _, _, _, _, _, rest @ ..]) => exchange(out, starts[6], &rest),
        ([0, 1, 2, 3, 4, ..], [_, _, _, _, _, rest @ ..]) => exchange(out, starts[5], &rest),
        ([0, 1, 2, 3, ..], [_, _, _, _, rest @ ..]) => exchange(out, starts[4], &rest),
        ([0, 1, 2, ..], [_, _, _, rest @ ..]) => exchange(out, starts[3], &rest),
        ([0, 1, ..], [_, _, rest @ ..]) => exchange(out, starts[2], &rest),
        ([0, ..], [_, rest @ ..]) => exchange(out, starts[1], &rest),
        (_, all) => exchange(out, starts[0], &all),
    }
    true
}

#[inline(never)]
fn exchange<const N: usize>(out: &mut Vec<u8>, start: usize, spans: &[(usize, usize); N]) {
    gather::exchange(out, start, spans);
}

/// The indices of `words` in ascending order, unless two are too alike. This is Batcher's network.
#[inline(always)]
fn order<const N: usize>(words: [u64; N]) -> Option<[usize; N]> {
    let mut keys: [u64; N] = array(|index| words[index] & !INDEX | index as u64);
    macro_rules! compare {
        ($($a:literal $b:literal),*) => {$(
            if $b < N {
                (keys[$a], keys[$b]) = (keys[$a].min(keys[$b]), keys[$a].max(keys[$b]));
            }
        )*};
    }
    compare!(0 1, 2 3, 4 5, 6 7);
    compare!(0 2, 1 3, 4 6, 5 7, 1 2, 5 6);
    compare!(0 4, 1 5, 2 6, 3 7, 2 4, 3 5, 1 2, 3 4, 5 6);
    for place in 1..N {
        if keys[place - 1] ^ keys[place] <= INDEX {
            return None;
        }
    }
    Some(array(|place| (keys[place] & INDEX) as usize))
}

/// The start and the length of each entry, in `order`.
#[inline(always)]
fn spans<const N: usize>(order: [usize; N], starts: [usize; N], end: usize) -> [(usize, usize); N] {
    let bounds: [usize; HANDFUL + 1] = array(|index| if index < N { starts[index] } else { end });
    array(
        #[inline(always)]
        |place| (bounds[order[place]], bounds[order[place] + 1] - bounds[order[place]]),
    )
}
