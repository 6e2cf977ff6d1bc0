//! Comparing the input with a key that is known in advance, without encoding that key.
//!
//! The key is most often a constant. The compiler then works out all that depends on it alone.

use core::cmp::Ordering;

use super::head::{Head, LONGEST};
use super::word;

/// An item, as its head and the bytes after that. Two of them sort as their encodings do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Known<'a> {
    pub(crate) head: Head,
    pub(crate) content: &'a [u8],
}

impl<'a> Known<'a> {
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn integer(value: i64) -> Self {
        let (major, argument) = super::integer::split(value);
        Self { head: Head::new(major, argument), content: &[] }
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn string(major: u8, content: &'a [u8]) -> Self {
        Self { head: Head::new(major, content.len() as u64), content }
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn size(self) -> usize {
        self.head.size() + self.content.len()
    }

    /// Returns the first eight bytes of the encoding, padded with zeros.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn word(self) -> u64 {
        let (Head { initial, argument }, content) = (self.head, word::word(self.content, 0));
        word::of_byte(initial)
            | match self.head.size() {
                1 => content >> u8::BITS,
                LONGEST => argument >> u8::BITS,
                size => argument << (8 * (size_of::<u64>() - size)) | content >> (8 * size),
            }
    }

    /// Whether the item at `at` is this key.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn is_at(self, input: &[u8], at: usize) -> bool {
        // If the end wraps, the range is backwards and `get` returns `None`.
        let Some(found) = input.get(at..at.wrapping_add(self.size())) else { return false };
        let (head, content) = found.split_at(self.head.size());
        let is_head = match self.word().to_be_bytes().get(..head.len()) {
            Some(bytes) => head == bytes,
            None => head.iter().copied().eq(self.head.bytes()),
        };
        is_head && content == self.content
    }

    /// Compares the item at `at` with this key by their first words. The two may differ although those are equal.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn compare_word(self, input: &[u8], at: usize) -> Ordering {
        // No item is a prefix of another, so the bytes after either key do not change a result other than `Equal`.
        word::prefix(input, at, self.size()).cmp(&self.word())
    }

    /// Compares the item at `at` with this key.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn compare(self, input: &[u8], at: usize) -> Ordering {
        self.compare_word(input, at).then_with(|| {
            if self.size() <= size_of::<u64>() {
                return Ordering::Equal;
            }
            let found = input.iter().skip(at).take(self.size()).copied();
            found.cmp(self.head.bytes().chain(self.content.iter().copied()))
        })
    }
}
