//! The properties of characters that NFC needs, in tables of about 11 KiB.
//!
//! The build script makes these tables from `unicode-normalization`:
//!
//! - `RANKS` has an entry for each run of marks that have one combining class.
//! - Each character that decomposes has an index. `RUNS` has the first character and the first index of each run
//!   of such characters, and ends with an entry for the end of the last run.
//! - By that index, `FIRSTS` has the low 16 bits of the first part, and `TAIL_INDICES` leads to all else in `TAILS`.
//! - `PAIRS` has the index of each character that NFC composes, in the order of their parts.

use super::layout::{COMPOSES, HANGUL_SYLLABLES, INDEX_BITS, PLANE_SHIFT, RANK_BITS};

include!(concat!(env!("OUT_DIR"), "/normalization.rs"));

// The jamo of which a Hangul syllable is made (Unicode, section 3.12). The first trailing one stands for none.
const LEADING: core::ops::Range<u32> = 0x1100..0x1113;
const VOWELS: core::ops::Range<u32> = 0x1161..0x1176;
const TRAILING: core::ops::Range<u32> = 0x11a7..0x11c3;
const VOWEL_COUNT: u32 = VOWELS.end - VOWELS.start;
const TRAILING_COUNT: u32 = TRAILING.end - TRAILING.start;

/// No character before this one is a combining mark, or composes with the character before it.
const FIRST_MARK: char = '\u{300}';

/// One step of a canonical decomposition. Only the first part can decompose further.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    pub(super) first: char,
    pub(super) second: Option<char>,
    /// Whether NFC puts the parts together again. If not, the character is never found in NFC.
    pub(super) composes: bool,
}

/// Returns a number that sorts as the canonical combining class of `character` does. It is zero for a starter.
pub(super) fn rank(character: char) -> u8 {
    if character < FIRST_MARK {
        return 0;
    }
    let (code, field) = (u32::from(character), (1 << RANK_BITS) - 1);
    // Only the last run that begins at or before the character can cover it.
    let after = RANKS.partition_point(|&run| run >> (2 * RANK_BITS) <= code);
    let covers = |run: &&u32| code - (**run >> (2 * RANK_BITS)) <= **run >> RANK_BITS & field;
    RANKS.get(after.wrapping_sub(1)).filter(covers).map_or(0, |run| (run & field) as u8)
}

pub(super) fn decompose(character: char) -> Option<Parts> {
    let code = u32::from(character);
    if character.is_ascii() {
        return None;
    } else if HANGUL_SYLLABLES.contains(&code) {
        let index = code - HANGUL_SYLLABLES.start;
        let (first, second) = match (index / TRAILING_COUNT, index % TRAILING_COUNT) {
            (pair, 0) => (LEADING.start + pair / VOWEL_COUNT, VOWELS.start + pair % VOWEL_COUNT),
            (_, trailing) => (code - trailing, TRAILING.start + trailing),
        };
        return Some(Parts {
            first: char::from_u32(first)?,
            second: char::from_u32(second),
            composes: true,
        });
    }
    // The indices of a run end where those of the next run begin.
    let next = RUNS.partition_point(|&run| unpack(run).0 <= code);
    let ((start, first_index), (_, end)) =
        (unpack(*RUNS.get(next.checked_sub(1)?)?), unpack(*RUNS.get(next)?));
    Some(first_index + (code - start)).filter(|&index| index < end).and_then(parts_at)
}

/// Returns the character that NFC makes of these two.
pub(super) fn compose(first: char, second: char) -> Option<char> {
    let (leading, other) = (u32::from(first), u32::from(second));
    if second < FIRST_MARK {
        return None;
    } else if LEADING.contains(&leading) && VOWELS.contains(&other) {
        let pair = (leading - LEADING.start) * VOWEL_COUNT + (other - VOWELS.start);
        return char::from_u32(HANGUL_SYLLABLES.start + pair * TRAILING_COUNT);
    } else if HANGUL_SYLLABLES.contains(&leading)
        && TRAILING.contains(&other)
        && other > TRAILING.start
    {
        let has_room = (leading - HANGUL_SYLLABLES.start) % TRAILING_COUNT == 0;
        return char::from_u32(leading + (other - TRAILING.start)).filter(|_| has_room);
    }
    let pair = |&index: &u16| parts_at(index.into()).map(|parts| (parts.first, parts.second));
    let index = u32::from(
        *PAIRS.get(PAIRS.binary_search_by_key(&Some((first, Some(second))), pair).ok()?)?,
    );
    // The run that has this index gives the character, as in `decompose` but backwards.
    let run = RUNS.partition_point(|&run| unpack(run).1 <= index).checked_sub(1)?;
    let (start, first_index) = unpack(*RUNS.get(run)?);
    char::from_u32(start + (index - first_index))
}

/// Returns the first character and the first index of a run.
fn unpack(run: u32) -> (u32, u32) {
    (run >> INDEX_BITS, run & ((1 << INDEX_BITS) - 1))
}

fn parts_at(index: u32) -> Option<Parts> {
    let tail = *TAILS.get(usize::from(*TAIL_INDICES.get(index as usize)?))?;
    let (plane, second) = ((tail & !COMPOSES) >> PLANE_SHIFT, tail & ((1 << PLANE_SHIFT) - 1));
    Some(Parts {
        first: char::from_u32(plane << u16::BITS | u32::from(*FIRSTS.get(index as usize)?))?,
        second: char::from_u32(second).filter(|_| second != 0),
        composes: tail & COMPOSES != 0,
    })
}
