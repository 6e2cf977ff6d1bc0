//! Derives the compact tables of `src/wire/nfc/data.rs` from `unicode-normalization`. That file describes them.

use std::collections::{BTreeMap, BTreeSet};
use std::iter;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, compose};

use crate::source::table;

#[path = "../src/wire/nfc/layout.rs"]
mod layout;

/// One step of a canonical decomposition.
struct Step {
    whole: char,
    first: char,
    second: Option<char>,
    /// Whether NFC puts the two parts together again.
    composes: bool,
}

/// Returns the source code of the tables.
pub fn tables() -> String {
    let steps = steps();
    let tail = |step: &Step| {
        let flag = if step.composes { layout::COMPOSES } else { 0 };
        u32::from(step.second.unwrap_or('\0'))
            | u32::from(step.first) >> 16 << layout::PLANE_SHIFT
            | flag
    };
    let tails = Vec::from_iter(BTreeSet::from_iter(steps.iter().map(tail)));
    let tail_indices =
        Vec::from_iter(steps.iter().map(|step| tails.partition_point(|&it| it < tail(step))));
    let firsts = Vec::from_iter(steps.iter().map(|step| step.first as u16));

    let follows =
        |index: usize| index > 0 && steps[index - 1].whole as u32 + 1 == steps[index].whole as u32;
    let run = |start: u32, index: usize| start << layout::INDEX_BITS | index as u32;
    let starts = (0..steps.len()).filter(|&index| !follows(index));
    let mut runs = Vec::from_iter(starts.map(|index| run(steps[index].whole.into(), index)));
    runs.push(run(u32::MAX, steps.len()));
    assert!(steps.len() < 1 << layout::INDEX_BITS);
    assert!(steps.iter().all(|step| u32::from(step.whole) < u32::MAX >> layout::INDEX_BITS));

    let mut pairs = Vec::from_iter((0..steps.len()).filter(|&index| steps[index].composes));
    pairs.sort_by_key(|&index| (steps[index].first, steps[index].second));

    let (major, minor, update) = unicode_normalization::UNICODE_VERSION;
    [
        table("RANKS", "u32", &ranks()),
        table("RUNS", "u32", &runs),
        table("FIRSTS", "u16", &firsts),
        table("TAIL_INDICES", "u8", &tail_indices),
        table("TAILS", "u32", &tails),
        table("PAIRS", "u16", &pairs),
        format!("pub(crate) const UNICODE_VERSION: (u8, u8, u8) = ({major}, {minor}, {update});\n"),
    ]
    .concat()
}

/// Lists the runs of marks that have one combining class, with the rank of that class among those in use.
fn ranks() -> Vec<u32> {
    let classes = Vec::from_iter(('\0'..=char::MAX).map(|it| (it, canonical_combining_class(it))));
    let used = BTreeSet::from_iter(classes.iter().map(|&(_, class)| class));
    assert!(used.len() <= layout::RANK_COUNT);
    let runs = classes.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 != 0);
    let entry = |run: &[(char, u8)]| {
        let (start, rank) = (u32::from(run[0].0), used.range(..run[0].1).count());
        assert!(start <= u32::MAX >> (2 * layout::RANK_BITS));
        ((start << layout::RANK_BITS | (run.len() as u32 - 1)) << layout::RANK_BITS) | rank as u32
    };
    runs.flat_map(|run| run.chunks(layout::RANK_COUNT)).map(entry).collect()
}

/// Lists a step for each character that decomposes, except for Hangul. The library gives only whole
/// decompositions, so the first part is any character that stands for all of one but its last part.
fn steps() -> Vec<Step> {
    let decomposed = ('\0'..=char::MAX)
        .filter(|it| !layout::HANGUL_SYLLABLES.contains(&u32::from(*it)))
        .filter_map(|whole| {
            let mut parts = Vec::new();
            unicode_normalization::char::decompose_canonical(whole, |part| {
                parts.extend((part != whole).then_some(part))
            });
            (!parts.is_empty()).then_some((whole, parts))
        });
    let decomposed = Vec::from_iter(decomposed);
    let by_parts =
        BTreeMap::from_iter(decomposed.iter().map(|(whole, parts)| (&parts[..], *whole)));
    let step = |(whole, parts): &(char, Vec<char>)| {
        let Some((&last, before)) = parts.split_last().filter(|(_, before)| !before.is_empty())
        else {
            return Step { whole: *whole, first: parts[0], second: None, composes: false };
        };
        let first = match before.iter().copied().nfc().collect::<Vec<_>>()[..] {
            [first] => first,
            _ => by_parts[before],
        };
        let composes = compose(first, last) == Some(*whole);
        assert_eq!(composes, iter::once(*whole).nfc().eq([*whole]), "{whole}");
        Step { whole: *whole, first, second: Some(last), composes }
    };
    decomposed.iter().map(step).collect()
}
