//! Unicode Normalization Form C (draft section 2.7), in constant memory.
//!
//! `tests/encoding/exhaustive.rs` compares all of this with `unicode-normalization`, for every character.

#[cfg(not(for_size))]
mod class;
mod data;
#[cfg(not(for_size))]
mod fast;
mod layout;
mod segments;

pub(crate) use self::data::UNICODE_VERSION;
use self::layout::RANK_COUNT;
use self::segments::Segments;

pub(crate) fn is_nfc(text: &str) -> bool {
    #[cfg(not(for_size))]
    return fast::doubtful_parts(text).all(is_normal);
    #[cfg(for_size)]
    is_normal(text)
}

/// Whether `text` is its own normal form.
///
/// Its marks must be in canonical order, and it must have no character that NFC replaces. Normalizing such text
/// can only move marks into or out of starters. So nothing changes if the starters stay the same.
fn is_normal(text: &str) -> bool {
    let (mut latest_rank, mut starters) =
        (0, Segments::of(text).filter_map(|segment| segment.starter));
    text.chars().all(|character| {
        let rank = data::rank(character);
        let is_in_place =
            if rank == 0 { starters.next() == Some(character) } else { rank >= latest_rank };
        latest_rank = rank;
        is_in_place && data::decompose(character).is_none_or(|parts| parts.composes)
    })
}

/// Returns how many bytes `text` has in NFC.
pub(crate) fn normalized_len(text: &str) -> usize {
    let mut len = 0;
    for segment in Segments::of(text) {
        len += segment.starter.map_or(0, char::len_utf8);
        segment.marks().for_each(|(_, mark)| len += mark.len_utf8());
    }
    len
}

/// Returns the last place in `text` at which it can be cut, so that the two parts are normalized each by itself whatever
/// follows. That is in front of a starter which does not compose with the text before it.
pub(crate) fn last_boundary(text: &str) -> Option<usize> {
    let is_boundary = |&(at, character): &(usize, char)| {
        let (before, next) = text[..at + character.len_utf8()].split_at(at);
        Segments::of(next).next().is_some_and(|segment| segment.starter.is_some())
            && normalized_len(before) + normalized_len(next)
                == normalized_len(&text[..at + next.len()])
    };
    text.char_indices().rev().find(is_boundary).map(|(at, _)| at).filter(|&at| at > 0)
}

/// Writes `text` in NFC to `out`, which has the size that `normalized_len` gives.
pub(crate) fn normalize(text: &str, out: &mut [u8]) {
    let mut put = |at: &mut usize, character: char| {
        let bytes = character.len_utf8();
        if let Some(place) = out.get_mut(*at..*at + bytes) {
            character.encode_utf8(place);
        }
        *at += bytes;
    };
    let mut end = 0;
    for segment in Segments::of(text) {
        segment.starter.into_iter().for_each(|starter| put(&mut end, starter));
        if segment.marks().next().is_none() {
            continue;
        }
        // A counting sort by combining class puts the marks in canonical order.
        let (mut places, rank) =
            ([0; RANK_COUNT], |mark: char| usize::from(data::rank(mark)) % RANK_COUNT);
        segment.marks().for_each(|(_, mark)| places[rank(mark)] += mark.len_utf8());
        end = places.iter_mut().fold(end, |start, place| start + core::mem::replace(place, start));
        segment.marks().for_each(|(_, mark)| put(&mut places[rank(mark)], mark));
    }
}

/// Returns `text` in NFC.
#[cfg(feature = "alloc")]
pub(crate) fn normalized(text: &str) -> alloc::string::String {
    let mut bytes = alloc::vec![0; normalized_len(text)];
    normalize(text, &mut bytes);
    alloc::string::String::from_utf8(bytes).unwrap_or_default()
}
