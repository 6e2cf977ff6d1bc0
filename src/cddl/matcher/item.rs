//! Reading items that are known to be well-formed, though inside `.cbor` not deterministic.

use std::borrow::Cow;

use super::{Matcher, Mode};
use crate::cddl::constant::Number;
use crate::wire::head::{BREAK, BYTES, Head, NEGATIVE, TAG, TEXT, UNSIGNED};
use crate::wire::integer::{self, Integer};
use crate::wire::{float, text, walk};

pub(super) struct Item {
    pub(super) start: usize,
    pub(super) head: Head,
    /// Where the content starts.
    pub(super) body: usize,
}

impl Item {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn at(data: &[u8], start: usize) -> Self {
        // The data is well-formed, so the head can be read.
        let (head, body) = walk::head(data, start).unwrap_or((Head::new(UNSIGNED, 0), data.len()));
        Self { start, head, body }
    }

    pub(super) fn has_shortest_head(&self) -> bool {
        !self.head.is_float() && self.head.is_shortest()
    }

    /// The place before its first element or member.
    pub(super) fn first(&self) -> Place {
        Place { pos: self.body, left: (!self.head.is_indefinite()).then_some(self.head.argument) }
    }
}

/// A place between the elements of an array or the members of a map.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) pos: usize,
    /// How many follow, unless a break says so.
    left: Option<u64>,
}

impl Place {
    /// Where the whole ends, if nothing follows in it.
    pub(super) fn end(self, data: &[u8]) -> Option<usize> {
        match self.left {
            Some(left) => (left == 0).then_some(self.pos),
            None => (data[self.pos] == BREAK).then_some(self.pos + 1),
        }
    }

    /// The place after the next one, which ends at `pos`.
    pub(super) fn next(self, pos: usize) -> Self {
        Self { pos, left: self.left.map(|left| left - 1) }
    }
}

impl<'a> Matcher<'a> {
    /// Where the item at `start` ends.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn end(&mut self, start: usize) -> usize {
        walk::short_size(self.data[start])
            .map_or_else(|| self.other_end(start), |size| start + size)
    }

    fn other_end(&mut self, start: usize) -> usize {
        if let Some((end, 0)) = walk::token(self.data, start) {
            return end;
        }
        let any_end =
            || walk::well_formed_end(self.data, start, usize::MAX).unwrap_or(self.data.len());
        let end = walk::definite_end(self.data, start).unwrap_or_else(any_end);
        self.work.pass(end - start);
        end
    }

    /// The content of a string, unless it is text that is not UTF-8.
    pub(super) fn string(&mut self, item: &Item, mode: Mode) -> Option<Cow<'a, [u8]>> {
        let (content, end) = walk::string(self.data, item.start).ok()?;
        self.work.pass(end - item.start);
        let is_valid =
            mode.is_deterministic || item.head.major() != TEXT || text::utf8(&content, 0).is_ok();
        is_valid.then_some(content)
    }

    /// The value of an integer, a float, or a bignum that is beyond the integers.
    pub(super) fn number(&mut self, item: &Item, mode: Mode) -> Option<Number> {
        let Head { argument, .. } = item.head;
        match item.head.major() {
            UNSIGNED => Some(Number::Integer(argument.into())),
            NEGATIVE => Some(Number::Integer(!i128::from(argument))),
            TAG if integer::is_bignum(argument) => self.bignum(item, mode).map(Number::Integer),
            _ => item.head.is_float().then(|| Number::Float(float::decode(item.head))),
        }
    }

    fn bignum(&mut self, item: &Item, mode: Mode) -> Option<i128> {
        let (tag, content) = (item.head.argument, Item::at(self.data, item.body));
        let digits =
            if content.head.major() == BYTES { self.string(&content, mode)? } else { None? };
        let value = Integer::of_bignum(tag, integer::without_leading_zeros(&digits));
        if value.is_some_and(|value| value.plain(mode.profile()).is_some()) {
            return None;
        }
        let beyond = if tag == integer::POSITIVE_BIGNUM { i128::MAX } else { i128::MIN };
        Some(value.and_then(Integer::to_i128).unwrap_or(beyond))
    }
}
