//! Reading eight bytes at once, as a *word*: a big-endian number, which sorts as the bytes do.

/// Mixes `word` into `hash`. The result is not proof against an attacker, so it may decide only how fast something is.
#[cfg(feature = "alloc")]
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    /// This is 2^64 divided by the golden ratio. Multiplying by it spreads each bit over the bits above it.
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    /// The rotation brings the well-mixed top bits down again. It is odd, so that no two bytes line up.
    const ROTATION: u32 = 29;
    (hash.rotate_left(ROTATION) ^ word).wrapping_mul(MULTIPLIER)
}

/// Returns the eight bytes from `at` on, padded with zeros.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn word(bytes: &[u8], at: usize) -> u64 {
    match bytes.get(at..).and_then(<[u8]>::first_chunk) {
        Some(&word) => u64::from_be_bytes(word),
        None => short_word(bytes.get(at..).unwrap_or_default()),
    }
}

/// Returns at most eight bytes as a word, padded with zeros.
#[inline]
fn short_word(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    // Two pieces of four bytes cover any length from four to eight. Where they overlap, they set the same bits.
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [first, last].map(|piece| u64::from(u32::from_be_bytes(piece)));
        return first << u32::BITS | last << (8 * (size_of::<u64>() - len));
    }
    // The first, the middle and the last byte cover any length from one to three.
    let byte = |at: usize| of_byte(bytes[at]) >> (8 * at);
    if len == 0 { 0 } else { byte(0) | byte(len / 2) | byte(len - 1) }
}

/// Returns the word that begins with `byte` and has only zeros after it.
#[inline]
pub(crate) fn of_byte(byte: u8) -> u64 {
    u64::from(byte) << (u64::BITS - u8::BITS)
}

/// The bits of a word's first `len` bytes, of which there is at least one.
#[cfg_attr(for_speed, inline(always))]
pub(crate) const fn first_bytes(len: usize) -> u64 {
    // The remainder spares the shift a test for overflow.
    u64::MAX << (8 * 8usize.saturating_sub(len) % 64)
}

/// The word at `at`, with zeros after its first `len` bytes.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn prefix(bytes: &[u8], at: usize, len: usize) -> u64 {
    word(bytes, at) & first_bytes(len)
}
