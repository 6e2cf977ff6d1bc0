//! Putting spans of the output into a new order, by way of the room behind its end.

use alloc::vec::Vec;
use core::ops::Range;

use crate::error::Result;
use crate::wire::unchecked::{self, Tail};

/// A span up to this long is copied with one move of this width.
const MOVE: usize = 32;

/// From this length on, a span that makes up most of its region is moved once instead of twice.
const DOMINANT_FROM: usize = 512;

/// Takes the spans of a region in their new order.
pub(super) struct Gather<'a, 'b> {
    /// The output, with some padding after it.
    pub(super) bytes: &'a [u8],
    tail: &'b mut Tail<'a>,
    dominant_from: usize,
    /// The span left where it was, and how many bytes come before it in the new order.
    dominant: Option<(Range<usize>, usize)>,
}

impl Gather<'_, '_> {
    #[inline(always)]
    pub(super) fn push(&mut self, span: Range<usize>) {
        let len = span.end - span.start;
        if len <= MOVE {
            self.tail.push(&self.bytes[span.start..][..MOVE], len);
        } else if len < self.dominant_from {
            self.tail.push(&self.bytes[span], len);
        } else {
            self.dominant = Some((span, self.tail.len()));
        }
    }
}

/// Replaces `region` by the spans that `spans` pushes, which must cover it exactly.
#[inline(always)]
pub(super) fn rearrange(
    out: &mut Vec<u8>,
    region: Range<usize>,
    spans: impl FnOnce(&mut Gather<'_, '_>) -> Result<()>,
) -> Result<()> {
    let (end, len) = (out.len(), region.end - region.start);
    if out.capacity() - end < len + 2 * MOVE {
        // `reserve` would double the capacity, which can be twice the length already.
        out.reserve_exact(end + 2 * MOVE);
    }
    out.extend_from_slice(&[0; MOVE]);
    let scratch = out.len();
    let gathered = unchecked::append(out, len + MOVE, |bytes, tail| {
        let dominant_from = DOMINANT_FROM.max(len / 2 + 1);
        let mut gather = Gather { bytes, tail, dominant_from, dominant: None };
        spans(&mut gather).map(|()| gather.dominant)
    });
    let result = gathered.expect("the room has been reserved").map(|dominant| match dominant {
        None => out.copy_within(scratch.., region.start),
        Some((span, before)) => {
            let place = region.start + before;
            out.copy_within(span.clone(), place);
            out.copy_within(scratch..scratch + before, region.start);
            out.copy_within(scratch + before.., place + span.len());
        }
    });
    out.truncate(end);
    result
}
