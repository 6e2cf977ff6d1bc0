//! A fast path for `is_normal`, which clears everyday text and leaves only the doubtful parts to that function.
//!
//! It passes over the most common scripts by their bytes, and looks the others up in a table that the build script
//! derives from `unicode-normalization`. It may doubt text that is normal, but it never clears text that is not. The
//! test below checks each step on every character, and `doubts_at_every_place_in_every_script` checks them together.
//! Without this file, the benchmark's `languages` take five times as long to encode, and its `twitter` 2.5 times.

use super::class::{DOUBTFUL, FIRST, RANK, SECOND};

include!(concat!(env!("OUT_DIR"), "/classes.rs"));

/// How many bytes `next_suspect` looks at in one go, and how many after them it has to see.
const BLOCK: usize = 16;
const LOOK_AHEAD: usize = 2;

/// How many bytes are looked up in the table before a test by bytes is tried again.
const LOOKED_UP: usize = 8;

// In UTF-8, a character of two or more bytes begins with a byte from `LEAD` on, and one of three or more with a byte
// from `LEAD_OF_THREE` on. Each of its other bytes is below `LEAD`, and holds one of `TRAILS` values.
const LEAD: u8 = 0xc0;
const LEAD_OF_THREE: u8 = 0xe0;
const TRAILS: usize = 64;

/// For each class, the bits that a character leaves for the next one, and the bits that it refuses from the one before.
/// Two neighbours are in doubt if these overlap, so one `&` makes all the tests.
static NEIGHBOURS: [(u64, u64); 256] = {
    // Every character leaves `always`, and only a doubtful one refuses it.
    let (always, composes) = (1, 1 << (u64::BITS - 1));
    let mut table = [(u64::MAX, always); 256];
    let mut class = 0;
    while class < DOUBTFUL {
        // A mark leaves the bits of all lower ranks and refuses its own, so marks that descend are in doubt.
        let rank = class & RANK;
        let (is_first, is_second) = (class & FIRST != 0, class & SECOND != 0);
        let leaves = always | ((1 << rank) - 1) | if is_first { composes } else { 0 };
        let refuses = (1 << rank) & !always | if is_second { composes } else { 0 };
        table[class as usize] = (leaves, refuses);
        class += 1;
    }
    table
};

/// Returns the class of the character that begins at `at`, which is not ASCII. A character of four bytes is doubtful,
/// unless it is an emoji.
#[inline]
fn class_at(text: &[u8], at: usize) -> u8 {
    // The first two bytes choose a block of the table. The third byte, or else the second, chooses the class in it.
    let (first, second) = (usize::from(text[at]), usize::from(text[at + 1]));
    let last = usize::from(text[at + 1 + usize::from(text[at] >= LEAD_OF_THREE)]);
    BLOCKS[usize::from(INDEX[first % TRAILS * TRAILS + second % TRAILS])][last % TRAILS]
}

fn class(character: char) -> u8 {
    if character.is_ascii() {
        0
    } else {
        class_at(character.encode_utf8(&mut [0; 4]).as_bytes(), 0)
    }
}

/// Whether `byte` is in `low..=high`, without a branch.
#[inline]
fn within(byte: u8, low: u8, high: u8) -> bool {
    byte.wrapping_sub(low) <= high - low
}

/// Whether these three bytes begin no character, or begin a common one that needs no lookup. Such a character is normal
/// wherever it stands, and composes with no character that the table would clear.
///
/// Without this test, the benchmark's `twitter` takes 40% longer to encode.
#[inline]
fn is_common(first: u8, second: u8, third: u8) -> bool {
    // U+302A to U+302F, U+3099 and U+309A are the only combining marks among the kana and their punctuation.
    let tone_mark = (second == 0x80) & within(third, 0xaa, 0xaf);
    let voicing_mark = (second == 0x82) & within(third, 0x99, 0x9a);
    (first < 0xcc) // Latin, and continuation bytes
        | within(first, 0xd0, 0xd1) // Cyrillic
        | (first == 0xe3) & !tone_mark & !voicing_mark // kana
        | within(first, 0xe4, 0xe9) // Han
        | within(first, 0xeb, 0xed) // Hangul
        | (first == 0xef) & (second >= 0xb9) // fullwidth forms
        | (first == 0xf0) & (second == 0x9f) // emoji
}

/// Whether these bytes begin no character, or begin a letter that needs no lookup in one of the alphabets that
/// `is_common` lacks.
///
/// One test for all scripts would be slow for each. Without this test, the benchmark's `languages` take 44% longer to
/// encode.
#[inline]
fn is_letter(first: u8, second: u8, _: u8) -> bool {
    (first < 0xcc)
        | (first == 0xce) & (second >= 0x88) // Greek
        | (first == 0xcf)
        | (first == 0xd7) & (second >= 0x90) // Hebrew
        | (first == 0xd8) & (second >= 0x9b) // Arabic
        | (first == 0xd9) & (second <= 0x8a)
        | (first == 0xe1) & within(second, 0xb8, 0xbc) // Vietnamese
}

/// Returns where the first byte from `start` on is that is not cleared, or else where the text is too short to tell.
/// The inner loop compiles to vector instructions.
#[inline]
fn next_suspect(text: &[u8], mut start: usize, is_cleared: impl Fn(u8, u8, u8) -> bool) -> usize {
    let Some(last) = text.len().checked_sub(BLOCK + LOOK_AHEAD) else { return start };
    while start < last + BLOCK {
        // The last block overlaps the one before it, and the shift below drops the flags of the overlap.
        let block = start.min(last);
        let bytes = &text[block..][..BLOCK + LOOK_AHEAD];
        let mut flags = [0; BLOCK];
        for (index, flag) in flags.iter_mut().enumerate() {
            *flag = (!is_cleared(bytes[index], bytes[index + 1], bytes[index + 2])).into();
        }
        let flags = u128::from_le_bytes(flags);
        if flags != 0 && flags >> (8 * (start - block)) != 0 {
            return start + (flags >> (8 * (start - block))).trailing_zeros() as usize / 8;
        }
        start = block + BLOCK;
    }
    start
}

/// Passes words in the scripts of India and Thailand, up to any doubt. They have marks throughout, so each of their
/// characters is looked up. It returns the number of bytes that are left, and the bits that the last character leaves
/// for the next.
///
/// Without this loop, the benchmark's `languages` take 57% longer to encode.
#[inline(never)]
fn after_marked_words(mut text: &[u8], mut before: u64) -> (usize, u64) {
    loop {
        while let &[LEAD_OF_THREE, _, _, ref rest @ ..] = text {
            let (leaves, refuses) = NEIGHBOURS[usize::from(class_at(text, 0))];
            if before & refuses != 0 {
                break;
            }
            (before, text) = (leaves, rest);
        }
        // A space or other ASCII between two words does not end the loop.
        match text {
            [..0x80, rest @ ..] => (before, text) = (NEIGHBOURS[0].0, rest),
            _ => return (text.len(), before),
        }
    }
}

/// Returns where the first character is that may not be normal where it stands. Characters with only cleared ones
/// between them count as neighbours, which can only add doubts.
#[inline]
fn first_doubt(text: &[u8]) -> Option<usize> {
    let (mut before, mut start) = (NEIGHBOURS[0].0, 0);
    while start + 1 < text.len() {
        let scanned = start;
        // The byte at `start` chooses the test that is likely to get furthest. Any choice would be right.
        start = match text[start] {
            LEAD_OF_THREE => {
                let left;
                (left, before) = after_marked_words(&text[start..], before);
                text.len() - left
            }
            0x80..LEAD => start + 1,
            0xce..=0xcf | 0xd7..=0xd9 | 0xe1 => next_suspect(text, start, is_letter),
            _ => next_suspect(text, start, is_common),
        };
        if start > scanned {
            continue;
        }
        let end = text.len().min(start + LOOKED_UP);
        for at in (start..end).filter(|&at| text[at] >= LEAD) {
            let (leaves, refuses) = NEIGHBOURS[usize::from(class_at(text, at))];
            if before & refuses != 0 {
                return Some(at);
            }
            before = leaves;
        }
        start = end;
    }
    None
}

/// Iterates over the parts of `text` that may not be in NFC. Normalization never reaches across their ends.
pub(super) fn doubtful_parts(mut text: &str) -> impl Iterator<Item = &str> {
    let is_boundary = |character: char| class(character) & !FIRST == 0;
    core::iter::from_fn(move || {
        let doubt = first_doubt(text.as_bytes())?;
        let start = text[..doubt].rfind(is_boundary).unwrap_or(0);
        let mut after = text[doubt..].char_indices().skip(1);
        let end = after.find(|&(_, it)| is_boundary(it)).map_or(text.len(), |(len, _)| doubt + len);
        let part;
        (part, text) = text[start..].split_at(end - start);
        Some(part)
    })
}

#[cfg(test)]
mod tests {
    use unicode_normalization::char::{canonical_combining_class, compose};

    use super::*;

    /// Whether normalization never reaches back across `character`.
    fn is_plain(character: char) -> bool {
        use unicode_normalization::{IsNormalized, char, is_nfc_quick};
        char::canonical_combining_class(character) == 0
            && is_nfc_quick(core::iter::once(character)) == IsNormalized::Yes
    }

    #[test]
    fn the_table_agrees_with_the_library_on_every_scalar() {
        let of = class;
        let seconds: Vec<char> = ('\0'..=char::MAX).filter(|&c| of(c) & !FIRST == SECOND).collect();
        assert!(
            seconds.contains(&'\u{9be}') && of('\u{9c7}') == FIRST && of('\u{301}') == DOUBTFUL
        );
        let mut classes_by_rank = std::collections::BTreeMap::new();
        for c in '\0'..=char::MAX {
            let mut window = [0; 4];
            c.encode_utf8(&mut window);
            // Beyond the basic plane, the table clears only emoji.
            assert_eq!(
                of(c) & !FIRST == 0,
                is_plain(c) && (c <= '\u{ffff}' || window[..2] == [0xf0, 0x9f]),
                "{c:?}"
            );
            let composes = seconds.iter().any(|&second| compose(c, second).is_some());
            assert!(!composes || of(c) & FIRST != 0, "{c:?}");
            let [first, second, third, ..] = window;
            if is_common(first, second, third) || is_letter(first, second, third) {
                assert!(is_plain(c) && !composes, "{c:?}");
            }
            if !c.is_ascii() {
                assert!([of(c), DOUBTFUL].contains(&class_at(&window, 0)), "{c:?}");
                assert!(class_at(&window, 0) != 0 || is_plain(c), "{c:?}");
            }
            if of(c) != DOUBTFUL {
                let class = canonical_combining_class(c);
                assert_eq!(*classes_by_rank.entry(of(c) & RANK).or_insert(class), class, "{c:?}");
            }
        }
        assert!(classes_by_rank.values().is_sorted_by(|a, b| a < b));
    }
}
