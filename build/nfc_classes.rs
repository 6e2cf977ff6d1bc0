//! Derives the table of `src/wire/nfc/fast.rs` from `unicode-normalization`, so that the two cannot differ.

use std::collections::BTreeSet;
use std::iter;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::source;

#[path = "../src/wire/nfc/class.rs"]
mod class;

/// The source code of the table.
pub fn table() -> String {
    let characters = || (0..=0xffff).filter_map(char::from_u32);
    let ranks = BTreeSet::from_iter(characters().map(canonical_combining_class));
    assert!(ranks.len() < class::RANK.into());
    let firsts: BTreeSet<char> = characters().filter_map(before_a_final_starter).collect();

    let class = |character: char| {
        let combining = canonical_combining_class(character);
        let first = if firsts.contains(&character) { class::FIRST } else { 0 };
        match is_nfc_quick(iter::once(character)) {
            IsNormalized::Yes => ranks.range(..combining).count() as u8 | first,
            IsNormalized::Maybe if combining == 0 && is_plain_sign(character) => {
                class::SECOND | first
            }
            _ => class::DOUBTFUL,
        }
    };
    // There is a block for each first and second byte of UTF-8, with a class for each last byte.
    let block = |(first, second): (u32, u32)| -> [u8; 64] {
        let start = if first < 0xe0 { first % 32 * 64 } else { (first % 16 * 64 + second) * 64 };
        if (first, second) == (0xf0, 0x1f) {
            return [0; 64]; // emoji
        }
        let character = |last: usize| char::from_u32(start + last as u32).filter(|_| first < 0xf0);
        std::array::from_fn(|last| character(last).map_or(class::DOUBTFUL, class))
    };
    let (mut blocks, mut index) = (Vec::new(), Vec::new());
    for block in (0xc0..=0xff).flat_map(|first| iter::repeat(first).zip(0..64)).map(block) {
        let known = blocks.iter().position(|&known| known == block);
        index.push(known.unwrap_or(blocks.len()));
        blocks.extend(known.is_none().then_some(block));
    }
    let blocks = Vec::from_iter(blocks.iter().map(|block| source::array(block)));
    source::table("INDEX", "u8", &index) + &source::table("BLOCKS", "[u8; 64]", &blocks)
}

/// The character that `composite` is made of with a last one that is no combining mark.
fn before_a_final_starter(composite: char) -> Option<char> {
    let mut parts: Vec<char> = iter::once(composite).nfd().collect();
    parts.pop().filter(|&last| canonical_combining_class(last) == 0)?;
    parts.into_iter().nfc().next()
}

/// Whether this is a vowel sign that does not decompose. Hangul is left out, as its
/// syllables are never looked up.
fn is_plain_sign(character: char) -> bool {
    !('\u{1100}'..='\u{11ff}').contains(&character) && iter::once(character).nfd().eq([character])
}
