//! Unicode Normalization Form C (draft section 2.7), with a shortcut for everyday text.
//!
//! A character is *inert* if it has combining class 0 and `NFC_Quick_Check=Yes`. Normalization
//! never reaches back across one, so only the stretches around other characters need the tables
//! of `unicode-normalization`.

use core::ops::RangeInclusive;

use unicode_normalization::UnicodeNormalization;

use super::marks;

/// Ranges in which every character is inert. Leaving one out costs time and nothing else.
const INERT: &[RangeInclusive<u32>] = &[
    0x0000..=0x02ff, // Latin
    0x0388..=0x0482, // Greek, Cyrillic
    0x048a..=0x058f, // Cyrillic, Armenian
    0x05d0..=0x05f4, // Hebrew letters
    0x061b..=0x064a, // Arabic letters
    0x0671..=0x06d5, // Arabic letters
    0x0900..=0x093b, // Devanagari letters
    0x093d..=0x094c, // Devanagari vowel signs
    0x0e01..=0x0e37, // Thai letters
    0x10d0..=0x10ff, // Georgian
    0x1e00..=0x1f70, // Vietnamese, polytonic Greek
    0x2002..=0x20bf, // punctuation, currencies
    0x2100..=0x2125, // letterlike symbols
    0x212c..=0x2328, // arrows, mathematics
    0x232b..=0x2adb, // boxes, shapes, dingbats
    0x2b00..=0x2bff, // more symbols
    0x3000..=0x3029, // CJK punctuation
    0x3030..=0x3098, // hiragana
    0x309b..=0x9fff, // katakana, Han
    0xac00..=0xd7a3, // Hangul syllables
    0xfe00..=0xfe19, // variation selectors
    0xfe30..=0xffff, // fullwidth and halfwidth forms
];

/// The inert characters beyond the basic plane: emoji.
const INERT_SUPPLEMENTARY: RangeInclusive<u32> = 0x1f000..=0x1faff;

/// `INERT` with one bit per character, worked out by the compiler.
static INERT_BITS: [u64; 1024] = {
    let mut bits = [0; 1024];
    let mut index = 0;
    while index < INERT.len() {
        let mut code = *INERT[index].start();
        while code <= *INERT[index].end() {
            bits[code as usize / 64] |= 1 << (code % 64);
            code += 1;
        }
        index += 1;
    }
    bits
};

#[inline]
fn is_inert(character: char) -> bool {
    let code = u32::from(character);
    match INERT_BITS.get(code as usize / 64) {
        Some(bits) => bits >> (code % 64) & 1 == 1,
        None => INERT_SUPPLEMENTARY.contains(&code),
    }
}

/// How many bytes `suspects` looks at in one go, and how many after them it needs to see.
const BLOCK: usize = 16;
const LOOK_AHEAD: usize = 2;

/// Whether these bytes begin a character of the commonest inert ranges, or begin none. There is no
/// branch in this, so the compiler does a whole block of them with vector instructions.
#[inline(always)]
fn is_cleared(first: u8, second: u8, third: u8) -> bool {
    let within = |byte: u8, low: u8, high: u8| byte.wrapping_sub(low) <= high - low;
    let tone_mark = (second == 0x80) & within(third, 0xaa, 0xaf);
    let voicing_mark = (second == 0x82) & within(third, 0x99, 0x9a);
    (first < 0xcc) // Latin, and continuation bytes
        | within(first, 0xd0, 0xd1) // Cyrillic
        | (first == 0xe3) & !tone_mark & !voicing_mark // kana
        | within(first, 0xe4, 0xe9) // Han
        | within(first, 0xea, 0xed) & ((first != 0xea) | (second >= 0xb0)) // Hangul
        | (first == 0xef) & (second >= 0xb9) // fullwidth forms
        | (first == 0xf0) & (second == 0x9f) // emoji
}

/// A byte for each of the first `BLOCK` bytes, from the lowest on: 1 if it is not cleared, else 0.
#[inline(always)]
fn suspects(bytes: &[u8]) -> u128 {
    let bytes = &bytes[..BLOCK + LOOK_AHEAD];
    let mut flags = [0; BLOCK];
    for (index, flag) in flags.iter_mut().enumerate() {
        *flag = (!is_cleared(bytes[index], bytes[index + 1], bytes[index + 2])).into();
    }
    u128::from_le_bytes(flags)
}

/// Where the first character is that may not be inert.
fn first_doubt(text: &str) -> Option<usize> {
    let mut done = 0;
    let last = text.len().checked_sub(BLOCK + LOOK_AHEAD);
    while let Some(last) = last.filter(|last| done < last + BLOCK) {
        let start = done.min(last);
        let mut suspects = suspects(&text.as_bytes()[start..]);
        while suspects != 0 {
            let at = start + suspects.trailing_zeros() as usize / 8;
            if !text[at..].starts_with(is_inert) {
                return Some(at);
            }
            suspects &= suspects - 1;
        }
        done = start + BLOCK;
    }
    let done = marks::next_boundary(text, done);
    text[done..].find(|character| !is_inert(character)).map(|at| done + at)
}

pub(crate) fn is_nfc(mut text: &str) -> bool {
    while let Some(doubt) = first_doubt(text) {
        // The doubtful character may combine with the one before it.
        let start = text[..doubt].char_indices().next_back().map_or(0, |(at, _)| at);
        let end = text[doubt..].find(is_inert).map_or(text.len(), |length| doubt + length);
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
    use unicode_normalization::char::canonical_combining_class;
    use unicode_normalization::{IsNormalized, is_nfc_quick};

    fn is_cleared(character: char) -> bool {
        let mut bytes = [0; 4];
        character.encode_utf8(&mut bytes);
        super::is_cleared(bytes[0], bytes[1], bytes[2])
    }

    #[test]
    fn every_character_taken_as_inert_is_inert() {
        let inert: Vec<char> =
            ('\0'..=char::MAX).filter(|&c| super::is_inert(c) || is_cleared(c)).collect();
        for &c in &inert {
            assert_eq!(canonical_combining_class(c), 0, "{c:?}");
            assert_eq!(is_nfc_quick([c].into_iter()), IsNormalized::Yes, "{c:?}");
        }
        assert!("aéЖ水あ한😀".chars().all(|c| super::is_inert(c) && is_cleared(c)));
    }
}
