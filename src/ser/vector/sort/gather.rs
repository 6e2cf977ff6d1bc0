//! Putting spans of the output into a new order. They are copied behind the end of the output, and then back.

use alloc::vec::Vec;
use core::ops::Range;

use super::array;
use crate::wire::unchecked::{self, Tail};

/// A span up to this long is copied with one move of this width.
const MOVE: usize = 32;

/// Takes the spans of a region in their new order.
pub(super) struct Gather<'a, 'b> {
    /// The output, with some padding after it.
    pub(super) bytes: &'a [u8],
    tail: &'b mut Tail<'a>,
}

impl Gather<'_, '_> {
    /// Appends the next span.
    ///
    /// A short span is copied together with the bytes after it, because a move of a fixed width needs no call. Only the
    /// bytes of the span are counted, and the next span overwrites the others. Without this fast path, the benchmark's
    /// `optional` takes 44% longer to encode.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn push(&mut self, span: Range<usize>) {
        let len = span.end - span.start;
        if len <= MOVE {
            self.tail.push(&self.bytes[span.start..][..MOVE], len);
        } else {
            self.tail.push(&self.bytes[span], len);
        }
    }
}

/// Makes room behind `out` for `len` bytes and the padding of two moves. `len` is at most the length of `out`.
#[cfg_attr(for_speed, inline(always))]
fn make_room(out: &mut Vec<u8>, len: usize) {
    if out.capacity() - out.len() < len + 2 * MOVE {
        // `reserve` would double the capacity, which can be twice the length already.
        out.reserve_exact(out.len() + 2 * MOVE);
    }
}

/// Gives `work` the output, and `len` bytes of the room behind it.
pub(super) fn with_scratch<R>(
    out: &mut Vec<u8>,
    len: usize,
    work: impl FnOnce(&mut [u8], &mut [u8]) -> R,
) -> R {
    let end = out.len();
    make_room(out, len);
    out.resize(end + len, 0);
    let (bytes, scratch) = out.split_at_mut(end);
    let result = work(bytes, scratch);
    out.truncate(end);
    result
}

/// Replaces `region` by the spans that `spans` pushes, which must cover it exactly.
#[cfg_attr(for_speed, inline(always))]
pub(super) fn rearrange(
    out: &mut Vec<u8>,
    region: Range<usize>,
    spans: impl FnOnce(&mut Gather<'_, '_>),
) {
    let (end, len) = (out.len(), region.end - region.start);
    make_room(out, len);
    // The padding lets a move of a fixed width read past the last span.
    out.extend_from_slice(&[0; MOVE]);
    let scratch = out.len();
    unchecked::append(
        out,
        len + MOVE,
        #[cfg_attr(for_speed, inline(always))]
        |bytes, tail| spans(&mut Gather { bytes, tail }),
    );
    out.copy_within(scratch.., region.start);
    out.truncate(end);
}

/// Replaces `region` by the `span` of each of the `parts`. Those spans must cover it exactly.
#[inline(never)]
pub(super) fn permute<T>(
    out: &mut Vec<u8>,
    region: Range<usize>,
    parts: &[T],
    span: impl Fn(&T) -> Range<usize>,
) {
    rearrange(
        out,
        region,
        #[cfg_attr(for_speed, inline(always))]
        |gather| {
            for part in parts {
                gather.push(span(part));
            }
        },
    );
}

/// Puts a few spans, each a start and a length, one after another from `start` on.
///
/// This is a fast path for `permute`. It loads every short span into registers before it stores any, so it needs no
/// scratch space. One span may be too long for the registers, and is moved between the loads and the stores. Without
/// this, the benchmark's `tree` takes 37% longer to encode. The test
/// `a_handful_of_entries_around_the_width_of_one_move` has spans on both sides of the limit.
#[inline(never)]
pub(super) fn exchange<const N: usize>(
    out: &mut Vec<u8>,
    start: usize,
    spans: &[(usize, usize); N],
) {
    // `MOVE` is a power of two, so one comparison shows that no span is long. Small structs with unsorted fields,
    // such as internally tagged enums, are encoded 10% faster for it.
    if spans.iter().fold(0, |bits, (_, len)| bits | len) < MOVE {
        return exchange_around(out, start, spans, |_| {});
    }
    // The long span is given by its start, its length and its new place.
    let (mut end, mut long, mut long_count) = (start, (0, 0, 0), 0);
    for &(from, len) in spans {
        long = if len >= MOVE { (from, len, end) } else { long };
        (end, long_count) = (end + len, long_count + usize::from(len >= MOVE));
    }
    if long_count > 1 {
        return permute(out, start..end, spans, span);
    }
    let (from, len, place) = long;
    exchange_around(out, start, spans, |bytes| bytes.copy_within(from..from + len, place));
}

/// Moves the first `MOVE` bytes of each span. `move_long` is called between the loads and the stores.
#[cfg_attr(for_speed, inline(always))]
fn exchange_around<const N: usize>(
    out: &mut Vec<u8>,
    start: usize,
    spans: &[(usize, usize); N],
    move_long: impl FnOnce(&mut [u8]),
) {
    let total = out.len();
    out.extend_from_slice(&[0; MOVE]);
    let bytes = &mut out[..total + MOVE];
    let piece = |at: usize| -> [u8; MOVE] { bytes[at..][..MOVE].try_into().unwrap_or_default() };
    let beginnings: [[u8; MOVE]; N] = array(
        #[cfg_attr(for_speed, inline(always))]
        |index| piece(spans[index].0),
    );
    let following = piece(spans.iter().fold(start, |place, (_, len)| place + len));
    move_long(bytes);
    // Each store may reach beyond its span. The next store overwrites that, and the last one restores what follows.
    let mut place = start;
    for (beginning, (_, len)) in beginnings.iter().zip(spans) {
        bytes[place..][..MOVE].copy_from_slice(beginning);
        place += len;
    }
    bytes[place..][..MOVE].copy_from_slice(&following);
    out.truncate(total);
}

#[cfg_attr(for_speed, inline(always))]
pub(super) fn span(&(start, len): &(usize, usize)) -> Range<usize> {
    start..start + len
}
