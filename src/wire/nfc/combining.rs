//! NFC of text with long runs of combining marks, in constant memory.
//!
//! `unicode-normalization` holds a whole run in order to sort it, at several times its size. But
//! only the first few marks of each combining class can compose, so it need not see the others.

use alloc::vec::Vec;
use core::ops::Range;
use core::{iter, mem};

use unicode_normalization::char::{canonical_combining_class, decompose_canonical};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Up to this many bytes, a run is left to the library.
const SHORT: usize = 256;

/// No character is composed of this many marks. So one of them stays, and blocks the rest of its class.
const LEADING: u8 = 4;

fn class(character: char) -> usize {
    canonical_combining_class(character).into()
}

/// Whether `character` decomposes to marks alone.
fn is_mark(character: char) -> bool {
    let mut is_mark = true;
    decompose_canonical(character, |part| is_mark &= class(part) != 0);
    is_mark
}

/// Tells of each character in turn whether it is among the first of its class in its run.
fn leading() -> impl FnMut(&char) -> bool + Clone {
    let mut seen = [0u8; 256];
    move |&character| {
        let class = class(character);
        if class == 0 {
            seen.fill(0);
        }
        seen[class] = seen[class].saturating_add(1);
        seen[class] <= LEADING
    }
}

pub(super) fn is_nfc(text: &str) -> bool {
    let thinned = || text.chars().filter(leading());
    match is_nfc_quick(text.chars()) {
        IsNormalized::Maybe if text.len() <= SHORT => text.chars().eq(text.nfc()),
        IsNormalized::Maybe => thinned().eq(thinned().nfc()),
        verdict => verdict == IsNormalized::Yes,
    }
}

/// Appends `text` in NFC.
pub(crate) fn write_nfc(out: &mut Vec<u8>, mut text: &str) {
    while let Some(run) = long_run(text) {
        let marks = text[run.clone()].chars().flat_map(|mark| iter::once(mark).nfd());
        let mut last_run = Vec::new();
        for character in text[..run.start].chars().chain(marks.clone().filter(leading())).nfc() {
            last_run.push(character);
            if class(character) == 0 {
                write(out, last_run.drain(..));
            }
        }
        let mut is_leading = leading();
        write_by_class(
            out,
            last_run.into_iter().chain(marks.filter(move |mark| !is_leading(mark))),
        );
        text = &text[run.end..];
    }
    write(out, text.nfc());
}

/// The first boundary of a character from `at` on.
pub(crate) fn next_boundary(text: &str, at: usize) -> usize {
    (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

fn long_run(text: &str) -> Option<Range<usize>> {
    let mut run = 0..0;
    while run.len() <= SHORT {
        // No long run fits between two probes, so the text between them is not looked at.
        let probe = next_boundary(text, run.end + SHORT);
        if probe == text.len() {
            return None;
        }
        run.start = run.end + text[run.end..probe].trim_end_matches(is_mark).len();
        run.end = text.len() - text[probe..].trim_start_matches(is_mark).len();
    }
    Some(run)
}

fn write(out: &mut Vec<u8>, characters: impl Iterator<Item = char>) {
    characters.for_each(|c| out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()));
}

/// Appends `marks` in canonical order, by a counting sort.
fn write_by_class(out: &mut Vec<u8>, marks: impl Iterator<Item = char> + Clone) {
    let mut places = [0; 256];
    marks.clone().for_each(|mark| places[class(mark)] += mark.len_utf8());
    let end = places.iter_mut().fold(out.len(), |start, place| start + mem::replace(place, start));
    out.resize(end, 0);
    for mark in marks {
        let place = &mut places[class(mark)];
        *place += mark.encode_utf8(&mut out[*place..]).len();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_character_has_as_many_marks_as_are_kept() {
        let marks = |c: char| iter::once(c).nfd().filter(|&part| class(part) != 0).count();
        assert_eq!(('\0'..=char::MAX).map(marks).max(), Some(usize::from(LEADING) - 1));
    }
}
