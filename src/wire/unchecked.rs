//! All of the crate's unsafe code, behind interfaces that are safe for any argument.
//!
//! `docs/performance.md` gives what each block gains over its safe counterpart.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::mem::MaybeUninit;

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Passes all of `bytes` to `each` as words of a fixed width with their offsets, and tells
/// whether they are ASCII. The last word overlaps the one before it, so there is no byte loop.
#[inline(always)]
fn scan(bytes: &[u8], mut each: impl FnMut(usize, &[u8])) -> bool {
    let len = bytes.len();
    let mut word = |at: usize, width: usize| {
        let piece = &bytes[at..at + width];
        each(at, piece);
        let mut padded = [0; 16];
        padded[..width].copy_from_slice(piece);
        let both = u128::from_ne_bytes(padded);
        both as u64 | (both >> 64) as u64
    };
    let seen = match len {
        17.. => (0..(len - 1) / 16).fold(word(len - 16, 16), |seen, i| seen | word(16 * i, 16)),
        8.. => word(0, 8) | word(len - 8, 8),
        4.. => word(0, 4) | word(len - 4, 4),
        1.. => word(0, 1) | word(len / 2, 1) | word(len - 1, 1),
        0 => 0,
    };
    seen & HIGH_BITS == 0
}

/// `bytes` as text, if they are ASCII.
#[inline]
pub(crate) fn ascii(bytes: &[u8]) -> Option<&str> {
    // SAFETY: `scan` has seen that no byte has its high bit set, and ASCII is valid UTF-8.
    scan(bytes, |_, _| {}).then(|| unsafe { str::from_utf8_unchecked(bytes) })
}

/// Appends the first `head_len` bytes of `head`, then `bytes`, and tells whether `bytes` are ASCII.
#[inline(always)]
pub(crate) fn append_noting_ascii(
    out: &mut Vec<u8>,
    head: &[u8],
    head_len: usize,
    bytes: &[u8],
) -> bool {
    let head_len = head_len.min(head.len());
    let room = head.len() + bytes.len();
    out.reserve(room);
    let end = out.len() + head_len + bytes.len();
    let spare = &mut out.spare_capacity_mut()[..room];
    spare[..head.len()].write_copy_of_slice(head);
    let content = &mut spare[head_len..][..bytes.len()];
    let is_ascii = scan(bytes, |at, piece| {
        content[at..at + piece.len()].write_copy_of_slice(piece);
    });
    // SAFETY: all up to `end` is initialized: `head_len` bytes by `head`, and the others by the
    // pieces of `scan`, which cover `bytes`.
    unsafe { out.set_len(end) };
    is_ascii
}

/// The spare capacity of a vector, filled from its start.
pub(crate) struct Tail<'a> {
    spare: &'a mut [MaybeUninit<u8>],
    /// Invariant: this many bytes of `spare` are initialized.
    len: usize,
}

impl Tail<'_> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Appends the first `len` of `bytes`, but moves them all: a constant size needs no call.
    #[inline(always)]
    pub(crate) fn push(&mut self, bytes: &[u8], len: usize) {
        self.spare[self.len..][..bytes.len()].write_copy_of_slice(bytes);
        self.len += len.min(bytes.len());
    }
}

/// Lets `fill` read `out` while it appends to it, within the capacity that `out` has.
#[inline(always)]
pub(crate) fn extend_from_itself<R>(
    out: &mut Vec<u8>,
    fill: impl for<'a> FnOnce(&'a [u8], &mut Tail<'a>) -> R,
) -> R {
    let (start, len, capacity) = (out.as_mut_ptr(), out.len(), out.capacity());
    // SAFETY: these are the initialized and the spare part of one allocation. They do not overlap,
    // and `out` is not touched until both have gone.
    let (filled, spare) = unsafe {
        let spare = core::slice::from_raw_parts_mut(start.add(len).cast(), capacity - len);
        (core::slice::from_raw_parts(start, len), spare)
    };
    let mut tail = Tail { spare, len: 0 };
    let result = fill(filled, &mut tail);
    let end = len + tail.len;
    // SAFETY: by the invariant of `Tail`. Its lifetime keeps `fill` from swapping it for another.
    unsafe { out.set_len(end) };
    result
}
