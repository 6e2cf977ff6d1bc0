//! All of the crate's unsafe code, behind interfaces that are safe for any argument.
//!
//! `docs/performance.md` gives what each block gains over its safe counterpart.

#![allow(unsafe_code)]

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// Text of up to this many bytes is scanned without a loop. It is the width of a vector register.
pub(crate) const SHORT: usize = 16;

/// The size of the longest text string whose initial byte holds its length.
const WINDOW: usize = 24;

/// The top bit of each byte in a word. A byte is ASCII if that bit is clear.
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

#[cfg_attr(for_speed, inline(always))]
fn initialize(place: &mut [MaybeUninit<u8>], bytes: &[u8]) {
    // SAFETY: `MaybeUninit<u8>` has the layout of `u8`, and the slice is only read.
    place.copy_from_slice(unsafe { &*(core::ptr::from_ref(bytes) as *const [MaybeUninit<u8>]) });
}

/// Returns whether `bytes` are ASCII, and copies all of them to `copy` if there is one.
///
/// This is a fast path for `is_ascii` and `copy_from_slice`. It works on pieces of a fixed width that may overlap, so
/// that no loop over single bytes is needed. Reading a byte twice changes nothing. The test
/// `a_stray_byte_is_seen_at_every_place_in_every_length` shows that none is missed.
#[cfg_attr(for_speed, inline(always))]
fn scan(bytes: &[u8], mut copy: Option<&mut [MaybeUninit<u8>]>) -> bool {
    let len = bytes.len();
    let mut seen = 0;
    macro_rules! pieces {
        ($width:tt at $($start:expr),*) => {{$(
            let piece = &bytes[$start..][..$width];
            if let Some(copy) = &mut copy {
                initialize(&mut copy[$start..][..$width], piece);
            }
            let mut padded = [0; SHORT];
            padded[..$width].copy_from_slice(piece);
            let words = u128::from_ne_bytes(padded);
            seen |= words as u64 | (words >> u64::BITS) as u64;
        )*}};
    }
    match len {
        _ if len > SHORT => {
            let mut start = 0;
            while start < len - SHORT {
                pieces!(SHORT at start);
                start += SHORT;
            }
            pieces!(SHORT at len - SHORT);
        }
        // Two pieces from the start and two from the end cover any length from 4 to 16, with no branch on it.
        4.. => {
            let (second, last) = (4.min(len - 4), len - 4);
            pieces!(4 at 0, second, last.saturating_sub(4), last);
        }
        1.. => pieces!(1 at 0, len / 2, len - 1),
        0 => {}
    }
    seen & HIGH_BITS == 0
}

/// Returns `bytes` as text, if they are ASCII.
#[inline]
pub(crate) fn ascii(bytes: &[u8]) -> Option<&str> {
    let is_ascii = if cfg!(for_size) {
        bytes.iter().all(u8::is_ascii)
    } else {
        // Text in most other scripts shows that in its first byte.
        bytes.first().is_none_or(u8::is_ascii) && scan(bytes, None)
    };
    // SAFETY: no byte has its high bit set, and ASCII is valid UTF-8.
    is_ascii.then(|| unsafe { core::str::from_utf8_unchecked(bytes) })
}

/// Returns `bytes` as text, if they are UTF-8.
///
/// simdutf8 uses vector instructions only on a whole block, so shorter text is copied into one. Zeros are ASCII, and
/// can neither complete a sequence nor break one that is complete.
#[inline]
pub(crate) fn utf8(bytes: &[u8]) -> Option<&str> {
    const BLOCK: usize = 64;
    /// Shorter text is checked faster than it is copied.
    const LEAST_PADDED: usize = 12;
    if cfg!(for_size) || !(LEAST_PADDED..BLOCK).contains(&bytes.len()) {
        return simdutf8::basic::from_utf8(bytes).ok();
    }
    let mut padded = [0; BLOCK];
    padded[..bytes.len()].copy_from_slice(bytes);
    // SAFETY: `bytes` are UTF-8 if they are so with ASCII after them.
    simdutf8::basic::from_utf8(&padded)
        .ok()
        .map(|_| unsafe { core::str::from_utf8_unchecked(bytes) })
}

/// Returns the `len` bytes after the first of `window` as text, if they are ASCII. It also returns the first word of
/// the head and the text together.
///
/// This is a fast path for `ascii`, in which no branch depends on the length. It masks off the bytes after the text and
/// tests three whole words. The head is tested with them, which does no harm because the initial byte of text is below
/// 0x80.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn ascii_after_head(window: &[u8; WINDOW], len: usize) -> Option<(&str, u64)> {
    let bytes = window[1..].get(..len)?;
    // This slice of ones followed by zeros begins with `1 + len` bytes of ones.
    let mask =
        &const { [[0xff; WINDOW], [0; WINDOW]] }.as_flattened()[WINDOW - 1 - len..][..WINDOW];
    let first = word(window, 0) & word(mask, 0);
    let rest = word(window, 1) & word(mask, 1) | word(window, 2) & word(mask, 2);
    let is_ascii = (first | rest) & HIGH_BITS == 0;
    // SAFETY: `mask` covers each of `bytes`, none has its high bit set, and ASCII is valid UTF-8.
    is_ascii.then(|| (unsafe { core::str::from_utf8_unchecked(bytes) }, u64::from_be(first)))
}

#[cfg_attr(for_speed, inline(always))]
fn word(bytes: &[u8], index: usize) -> u64 {
    u64::from_ne_bytes(bytes[8 * index..][..8].try_into().unwrap_or_default())
}

/// The spare capacity of a vector, filled from its start.
#[cfg(feature = "alloc")]
pub(crate) struct Tail<'a> {
    spare: &'a mut [MaybeUninit<u8>],
    /// Invariant: this many bytes of `spare` are initialized.
    len: usize,
}

#[cfg(feature = "alloc")]
impl Tail<'_> {
    /// Copies all of `bytes`, but appends only the first `len`. A copy of a constant size needs no call.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn push(&mut self, bytes: &[u8], len: usize) {
        initialize(&mut self.spare[self.len..][..bytes.len()], bytes);
        self.len += len.min(bytes.len());
    }

    /// Appends `bytes`, and tells whether they are ASCII.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn push_noting_ascii(&mut self, bytes: &[u8]) -> bool {
        let is_ascii = scan(bytes, Some(&mut self.spare[self.len..][..bytes.len()]));
        self.len += bytes.len();
        is_ascii
    }
}

/// Whether `append` would not have to grow `out`. A fast path that asks first makes no call.
#[cfg_attr(for_speed, inline(always))]
#[cfg(feature = "alloc")]
pub(crate) fn has_room(out: &Vec<u8>, room: usize) -> bool {
    out.len().saturating_add(room) <= out.capacity()
}

#[cold]
#[inline(never)]
#[cfg(feature = "alloc")]
fn grow(out: &mut Vec<u8>, room: usize) {
    out.reserve(room);
}

/// Lets `fill` read `out` while it appends up to `room` bytes to it.
#[cfg_attr(for_speed, inline(always))]
#[cfg(feature = "alloc")]
pub(crate) fn append<R>(
    out: &mut Vec<u8>,
    room: usize,
    fill: impl for<'a> FnOnce(&'a [u8], &mut Tail<'a>) -> R,
) -> R {
    // The length is read before the vector may grow, so that it can stay in a register from one call to the next.
    let len = out.len();
    if !has_room(out, room) {
        grow(out, room);
    }
    let start = out.as_mut_ptr();
    // SAFETY: these are the initialized part of one allocation and some of its spare capacity. They
    // do not overlap, and `out` is not touched until both have gone.
    let (filled, spare) = unsafe {
        let spare = core::slice::from_raw_parts_mut(start.add(len).cast(), room);
        (core::slice::from_raw_parts(start, len), spare)
    };
    let mut tail = Tail { spare, len: 0 };
    let result = fill(filled, &mut tail);
    let end = len + tail.len;
    // SAFETY: by the invariant of `Tail`. Its lifetime keeps `fill` from swapping it for another.
    unsafe { out.set_len(end) };
    result
}

/// Returns the text that `value` holds, if `T` is `&str`, `String` or `char`. A `char` is written to `buffer`.
///
/// A `Map` takes its keys as `impl Into<Value>`, and that conversion normalizes text. This function is how the
/// map still sees the spelling that the caller used. `Any` cannot do that, because `&str` is not `'static`.
#[cfg(feature = "alloc")]
pub(crate) fn as_text<'a, T>(value: &'a T, buffer: &'a mut [u8; 4]) -> Option<&'a str> {
    let (id, pointer) = (typeid::of::<T>(), core::ptr::from_ref(value));
    // SAFETY: equal IDs mean that `T` is the named type, apart from its lifetime. Only `&str` has a lifetime,
    // and that outlives `'a` because `T` does.
    unsafe {
        if id == typeid::of::<&str>() {
            Some(*pointer.cast::<&str>())
        } else if id == typeid::of::<alloc::string::String>() {
            Some(&*pointer.cast::<alloc::string::String>())
        } else if id == typeid::of::<char>() {
            Some((*pointer.cast::<char>()).encode_utf8(buffer))
        } else {
            None
        }
    }
}
