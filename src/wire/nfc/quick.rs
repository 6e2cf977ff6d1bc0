//! A quick check that clears everyday text, and leaves the doubtful parts to the full one.
//!
//! It passes over the commonest scripts by their bytes, and looks the others up in a table that the build script
//! derives from `unicode-normalization`. Without it, the benchmark's `languages` take five times as long to encode,
//! and its `twitter` 2.5 times. The test below checks each shortcut on every character.

use super::class::{DOUBTFUL, FIRST, RANK, SECOND};

include!(concat!(env!("OUT_DIR"), "/classes.rs"));

/// How many bytes are looked at in one go, and how many after them have to be seen.
const BLOCK: usize = 16;
const LOOK_AHEAD: usize = 2;

/// For each class, the bits that it leaves for the next character, and those that it must not find.
static NEIGHBOURS: [(u64, u64); 256] = {
    let (always, composes) = (1, 1 << 63);
    let mut table = [(u64::MAX, always); 256];
    let mut class = 0;
    while class < DOUBTFUL {
        let rank = class & RANK;
        let (is_first, is_second) = (class & FIRST != 0, class & SECOND != 0);
        let leaves = always | ((1 << rank) - 1) | if is_first { composes } else { 0 };
        let refuses = (1 << rank) & !always | if is_second { composes } else { 0 };
        table[class as usize] = (leaves, refuses);
        class += 1;
    }
    table
};

/// The class of the character that begins at `at`, and is not ASCII. Whether it has two bytes or three
/// takes no branch. One of four is doubtful, unless it is an emoji.
#[inline]
fn class_at(text: &[u8], at: usize) -> u8 {
    let (first, second) = (usize::from(text[at]), usize::from(text[at + 1]));
    let last = usize::from(text[at + 1 + usize::from(first >= 0xe0)]);
    BLOCKS[usize::from(INDEX[first % 64 * 64 + second % 64])][last % 64]
}

/// Returns the class of a character of India or Thailand. Their blocks come
/// first in the table, and need no index.
#[inline]
fn class_after_e0(second: u8, last: u8) -> u8 {
    BLOCKS[usize::from(second % 32)][usize::from(last % 64)]
}

fn class(character: char) -> u8 {
    match character.len_utf8() {
        1 => 0,

        _ => class_at(character.encode_utf8(&mut [0; 4]).as_bytes(), 0),
    }
}

#[inline]
fn within(byte: u8, low: u8, high: u8) -> bool {
    byte.wrapping_sub(low) <= high - low
}

/// Whether these bytes begin no character, or one of the commonest that are normal wherever they stand
/// and compose with none that the table passes.
///
/// Without this test, the benchmark's `twitter` takes 40% longer to encode.
#[inline]
fn is_common(first: u8, second: u8, third: u8) -> bool {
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

/// Works like `is_common`, for some more alphabets. One test for all of them
/// would be slow for each. Without it, the benchmark's `languages` take 44%
/// longer to encode.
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

/// Where the first byte from `start` on is that is not cleared, or else where the text is too short to
/// tell. This compiles to vector instructions.
#[inline]
fn next_suspect(text: &[u8], mut start: usize, is_cleared: impl Fn(u8, u8, u8) -> bool) -> usize {
    let Some(last) = text.len().checked_sub(BLOCK + LOOK_AHEAD) else { return start };
    while start < last + BLOCK {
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

/// A bit for each of the eight bytes from `start` on that begins a character beyond ASCII.
#[inline]
fn beginnings(text: &[u8], start: usize) -> u64 {
    let Some(last) = text.len().checked_sub(8) else {
        return text[start..].iter().rfold(0, |bits, &byte| bits << 1 | u64::from(byte >= 0xc0));
    };
    let at = start.min(last);
    let word = u64::from_le_bytes(text[at..at + 8].try_into().unwrap_or_default());
    let flags = word & word << 1 & 0x8080_8080_8080_8080;
    flags.wrapping_mul(0x0002_0408_1020_4081) >> 56 >> (start - at)
}

/// Passes words of the scripts of India and Thailand, which have marks throughout, up to any doubt. It
/// gives the number of bytes that are left, and what the last character leaves for the next.
///
/// Without this, the benchmark's `languages` take 57% longer to encode.
#[inline(never)]
fn after_marked_words(mut text: &[u8], mut before: u64) -> (usize, u64) {
    loop {
        while let &[0xe0, second, last, ref rest @ ..] = text {
            let (leaves, refuses) = NEIGHBOURS[usize::from(class_after_e0(second, last))];
            if before & refuses != 0 {
                break;
            }
            (before, text) = (leaves, rest);
        }
        match text {
            [..0x80, rest @ ..] => (before, text) = (NEIGHBOURS[0].0, rest),
            _ => return (text.len(), before),
        }
    }
}

/// Where the first character is that may not be normal where it stands. Those with cleared characters
/// between them count as neighbours, which can only add doubts.
#[inline]
fn first_doubt(text: &[u8]) -> Option<usize> {
    let (mut before, mut start) = (NEIGHBOURS[0].0, 0);
    while start + 1 < text.len() {
        let scanned = start;
        start = match text[start] {
            0xe0 => {
                let left;
                (left, before) = after_marked_words(&text[start..], before);
                text.len() - left
            }
            0x80..0xc0 => start + 1,
            0xce..=0xcf | 0xd7..=0xd9 | 0xe1 => next_suspect(text, start, is_letter),
            _ => next_suspect(text, start, is_common),
        };
        if start > scanned {
            continue;
        }
        // Other scripts have marks here and there.
        let mut suspects = beginnings(text, start);
        while suspects != 0 {
            let at = start + suspects.trailing_zeros() as usize;
            let (leaves, refuses) = NEIGHBOURS[usize::from(class_at(text, at))];
            if before & refuses != 0 {
                return Some(at);
            }
            (before, suspects) = (leaves, suspects & (suspects - 1));
        }
        start += 8;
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
            assert!(first != 0xe0 || class_after_e0(second, third) == of(c), "{c:?}");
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
