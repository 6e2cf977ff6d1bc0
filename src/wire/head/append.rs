//! Appending heads to a vector.
//!
//! These are fast paths for extending it by `Head::bytes`. They store a fixed number of bytes in the spare capacity,
//! and then count only those that belong to the head. `to_slice` uses `Head::bytes`, and `encodes` in
//! `tests/common/mod.rs` requires the same bytes from both.

use alloc::vec::Vec;

use super::{Head, LEAST, LONGEST, WIDE, width_class};
use crate::wire::unchecked;

/// How many bytes follow an initial byte, by its additional information.
const FOLLOWING: [u8; 32] = {
    let (mut following, mut initial) = ([0; 32], 0);
    while (initial as usize) < following.len() {
        following[initial as usize] = Head { initial, argument: 0 }.size() as u8 - 1;
        initial += 1;
    }
    following
};

impl Head {
    /// Appends the head without a branch on its size, which for floats changes at random.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn write(self, out: &mut Vec<u8>) {
        self.store(out, usize::from(FOLLOWING[usize::from(self.info())]), false);
    }

    /// Appends a head with `N` bytes after its initial one. Unless `N` is 8, that takes a single store.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn write_with<const N: usize>(self, out: &mut Vec<u8>) {
        self.store(out, N, N < 8);
    }

    /// Appends the initial byte and the `following` bytes, by moves of a fixed width.
    #[cfg_attr(for_speed, inline(always))]
    fn store(self, out: &mut Vec<u8>, following: usize, as_one_word: bool) {
        if !unchecked::has_room(out, LONGEST) {
            return self.write_growing(out);
        }
        // This moves the bytes of the argument to the top of the word, so that they come first in big-endian order.
        let argument = self.argument.wrapping_shl(u64::BITS - u8::BITS * following as u32);
        unchecked::append(
            out,
            LONGEST,
            #[cfg_attr(for_speed, inline(always))]
            |_, tail| {
                if as_one_word {
                    // In little-endian order, the initial byte comes first and the swapped argument follows it.
                    let bytes = u64::from(self.initial) | argument.swap_bytes() << 8;
                    tail.push(&bytes.to_le_bytes(), 1 + following);
                } else {
                    tail.push(&[self.initial], 1);
                    tail.push(&argument.to_be_bytes(), following);
                }
            },
        );
    }

    #[cold]
    fn write_growing(self, out: &mut Vec<u8>) {
        out.extend(self.bytes());
    }
}

/// Appends the shortest head for `argument`.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn write(out: &mut Vec<u8>, major: u8, argument: u64) {
    if argument < LEAST[0] {
        out.push(major | argument as u8);
    } else {
        write_wide(out, major, argument);
    }
}

/// Appends a byte string or a text string as it is.
#[inline]
pub(crate) fn write_string(out: &mut Vec<u8>, major: u8, content: &[u8]) {
    write(out, major, content.len() as u64);
    out.extend_from_slice(content);
}

/// Returns the byte string or the text string that holds `content` as it is.
pub(crate) fn string(major: u8, content: &[u8]) -> Vec<u8> {
    let mut item = Vec::with_capacity(LONGEST + content.len());
    write_string(&mut item, major, content);
    item
}

/// Appends an unsigned integer below 256.
///
/// This is a fast path for `write`. It looks the head up and does not branch on its size, because the bytes of a hash
/// are random. Without it, the benchmark's `plain_bytes` take 68% longer to encode.
#[inline]
pub(crate) fn write_byte(out: &mut Vec<u8>, value: u8) {
    static HEADS: [[u8; 2]; 256] = {
        let (mut heads, mut value) = ([[0; 2]; 256], 0);
        while value < heads.len() {
            heads[value] =
                if value < WIDE as usize { [value as u8, 0] } else { [WIDE, value as u8] };
            value += 1;
        }
        heads
    };
    unchecked::append(out, 2, |_, tail| {
        tail.push(&HEADS[usize::from(value)], 1 + usize::from(value >= WIDE));
    });
}

#[cfg_attr(for_speed, inline(always))]
fn write_wide(out: &mut Vec<u8>, major: u8, argument: u64) {
    let class = width_class(argument);
    let head = Head { initial: major | (WIDE + class), argument };
    match class {
        0 => head.write_with::<1>(out),
        1 => head.write_with::<2>(out),
        2 => head.write_with::<4>(out),
        _ => head.write_with::<8>(out),
    }
}
