//! Unicode Normalization Form C (draft section 2.7), with a quick check for everyday text.
//!
//! The check passes over the commonest scripts by their first bytes, and looks the others up in a table
//! that the build script derives from `unicode-normalization`. What it doubts is left to that crate.

mod class;

use unicode_normalization::UnicodeNormalization;

use self::class::{DOUBTFUL, END, FIRST, RANK, SECOND};
use super::marks;

include!(concat!(env!("OUT_DIR"), "/classes.rs"));

/// How many bytes are looked at in one go.
const CHUNK: usize = 64;

/// A chunk, and the rest of a character that begins at its end.
type Window = [u8; CHUNK + 3];

#[inline(always)]
fn class(code: u32) -> u8 {
    if code >= END {
        return if char::from_u32(code).is_some_and(is_plain) { 0 } else { DOUBTFUL };
    }
    BLOCKS[usize::from(INDEX[code as usize / 64])][code as usize % 64]
}

/// Whether normalization never reaches back across `character`.
#[cold]
fn is_plain(character: char) -> bool {
    use unicode_normalization::{IsNormalized, char, is_nfc_quick};
    char::canonical_combining_class(character) == 0
        && is_nfc_quick(core::iter::once(character)) == IsNormalized::Yes
}

/// Whether this byte begins no character, or only ones that are normal wherever they stand and compose
/// with none that the table passes.
#[inline(always)]
fn is_cleared(first: u8) -> bool {
    let within = |low: u8, high: u8| first.wrapping_sub(low) <= high - low;
    (first < 0xcc) // Latin, and continuation bytes
        | within(0xd0, 0xd1) // Cyrillic
        | within(0xe4, 0xe9) // Han
        | within(0xeb, 0xed) // Hangul
}

/// A bit for each byte of the chunk that is not cleared. This compiles to vector instructions.
#[inline(always)]
fn suspects(window: &Window) -> u64 {
    let flags: [u8; CHUNK] = core::array::from_fn(|index| (!is_cleared(window[index])).into());
    flags.chunks_exact(8).rev().fold(0, |bits, eight| {
        let eight = u64::from_le_bytes(eight.try_into().unwrap_or_default());
        bits << 8 | eight.wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}

/// The character at `at`, which is not ASCII. Whether it has two bytes or three takes no branch.
#[inline(always)]
fn code_at(window: &Window, at: usize) -> u32 {
    let [first, second, third, fourth] =
        [0, 1, 2, 3].map(|index| u32::from(window[at % CHUNK + index]));
    let two = (first & 0x1f) << 6 | second & 0x3f;
    let three = two << 6 | third & 0x3f;
    match first {
        0xf0.. => (three & 0x7fff) << 6 | fourth & 0x3f,
        _ => {
            if first < 0xe0 {
                two
            } else {
                three
            }
        }
    }
}

/// Where the first character is that may not be normal where it stands. Suspects with cleared
/// characters between them count as neighbours, which can only add doubts.
#[inline(always)]
fn first_doubt(text: &[u8]) -> Option<usize> {
    let mut before = 0;
    for start in (0..text.len()).step_by(CHUNK) {
        let (rest, mut padded) = (&text[start..], [0; CHUNK + 3]);
        let window = rest.first_chunk().unwrap_or_else(|| {
            padded[..rest.len()].copy_from_slice(rest);
            &padded
        });
        let mut suspects = suspects(window);
        while suspects != 0 {
            let at = suspects.trailing_zeros() as usize;
            let class = class(code_at(window, at));
            let is_out_of_order =
                (class & RANK).wrapping_sub(1) < (before & RANK).saturating_sub(1);
            let may_compose = (before & FIRST != 0) & (class & SECOND != 0);
            if is_out_of_order | may_compose | (class == DOUBTFUL) {
                return Some(start + at);
            }
            (before, suspects) = (class, suspects & (suspects - 1));
        }
    }
    None
}

pub(crate) fn is_nfc(mut text: &str) -> bool {
    let is_boundary = |character: char| class(character.into()) & !FIRST == 0;
    while let Some(doubt) = first_doubt(text.as_bytes()) {
        let start = text[..doubt].rfind(is_boundary).unwrap_or(0);
        let end = text[doubt..].find(is_boundary).map_or(text.len(), |len| doubt + len);
        if !marks::is_nfc(&text[start..end]) {
            return false;
        }
        text = &text[end..];
    }
    true
}

pub(crate) fn normalized(text: &str) -> impl Iterator<Item = char> {
    text.nfc()
}

#[cfg(test)]
mod tests {
    use unicode_normalization::char::{canonical_combining_class, compose};

    use super::*;

    #[test]
    fn the_table_agrees_with_the_library_on_every_scalar() {
        let of = |character: char| class(character.into());
        let seconds: Vec<char> = ('\0'..=char::MAX).filter(|&c| of(c) & !FIRST == SECOND).collect();
        assert!(
            seconds.contains(&'\u{9be}') && of('\u{9c7}') == FIRST && of('\u{301}') == DOUBTFUL
        );
        let mut classes_by_rank = std::collections::BTreeMap::new();
        for c in '\0'..=char::MAX {
            let mut window = [0; CHUNK + 3];
            c.encode_utf8(&mut window);
            assert_eq!(of(c) & !FIRST == 0, is_plain(c), "{c:?}");
            let composes = seconds.iter().any(|&second| compose(c, second).is_some());
            assert!(!composes || of(c) & FIRST != 0, "{c:?}");
            if suspects(&window) == 0 {
                assert!(is_plain(c) && !composes, "{c:?}");
            } else {
                assert_eq!((suspects(&window), code_at(&window, 0)), (1, c.into()));
            }
            if of(c) != DOUBTFUL {
                let class = canonical_combining_class(c);
                assert_eq!(*classes_by_rank.entry(of(c) & RANK).or_insert(class), class, "{c:?}");
            }
        }
        assert!(classes_by_rank.values().is_sorted_by(|a, b| a < b));
    }
}
