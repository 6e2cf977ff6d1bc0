//! Unicode Normalization Form C (draft section 2.7), with a shortcut for everyday text.
//!
//! A character is *inert* if it has combining class 0 and `NFC_Quick_Check=Yes`. Normalization
//! never reaches back across one, so only the stretches around other characters need the tables
//! of `unicode-normalization`.

use alloc::string::String;
use core::ops::RangeInclusive;

use unicode_normalization::UnicodeNormalization;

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

pub(crate) fn is_nfc(mut text: &str) -> bool {
    while let Some(doubt) = text.find(|character| !is_inert(character)) {
        // The doubtful character may combine with the one before it.
        let start = text.floor_char_boundary(doubt.saturating_sub(1));
        let end = text[doubt..].find(is_inert).map_or(text.len(), |length| doubt + length);
        if !unicode_normalization::is_nfc(&text[start..end]) {
            return false;
        }
        text = &text[end..];
    }
    true
}

pub(crate) fn normalize(text: &str) -> String {
    text.nfc().collect()
}

#[cfg(test)]
mod tests {
    use unicode_normalization::char::canonical_combining_class;
    use unicode_normalization::{IsNormalized, is_nfc_quick};

    #[test]
    fn every_character_taken_as_inert_is_inert() {
        let inert: Vec<char> = ('\0'..=char::MAX).filter(|&c| super::is_inert(c)).collect();
        for &c in &inert {
            assert_eq!(canonical_combining_class(c), 0, "{c:?}");
            assert_eq!(is_nfc_quick([c].into_iter()), IsNormalized::Yes, "{c:?}");
        }
        assert!("aéЖ水あ한😀".chars().all(|c| inert.contains(&c)));
    }
}
