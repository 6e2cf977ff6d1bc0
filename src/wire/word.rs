//! Reading eight bytes at once, as a number that sorts as they do.

/// The eight bytes from `at` on, padded with zeros, as a number that sorts as they do.
#[inline(always)]
pub(crate) fn word(bytes: &[u8], at: usize) -> u64 {
    match bytes.get(at..).and_then(<[u8]>::first_chunk) {
        Some(&word) => u64::from_be_bytes(word),
        None => short_word(bytes.get(at..).unwrap_or_default()),
    }
}

#[inline]
pub(super) fn short_word(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56)
}

/// The bits of a word's first `len` bytes, of which there is at least one.
#[inline(always)]
pub(crate) const fn first_bytes(len: usize) -> u64 {
    u64::MAX << (8 * 8usize.saturating_sub(len) % 64)
}

/// The word at `at`, with zeros after its first `len` bytes.
#[inline(always)]
pub(crate) fn prefix(bytes: &[u8], at: usize, len: usize) -> u64 {
    word(bytes, at) & first_bytes(len)
}
