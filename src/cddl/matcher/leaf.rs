//! The types that are made of no other.

use core::ops::Bound;

use super::item::Item;
use super::miss::Miss;
use super::{Matcher, Mode, Outcome};
use crate::cddl::constant::Number;
use crate::cddl::intervals::Intervals;
use crate::cddl::program::Leaf;
use crate::wire::head::{BYTES, MAP, NEGATIVE, SIMPLE, UNSIGNED};
use crate::wire::profile::Profile;
use crate::wire::{float, walk};

impl Matcher<'_> {
    #[inline(never)]
    pub(super) fn leaf(&mut self, leaf: &Leaf, item: &Item, mode: Mode) -> Outcome {
        match self.is_leaf(leaf, item, mode) {
            Some(true) => Ok(self.end(item.start)),
            _ => Err(Miss::default()),
        }
    }

    /// Whether the item has the type. There is no answer for an item of another sort.
    fn is_leaf(&mut self, leaf: &Leaf, item: &Item, mode: Mode) -> Option<bool> {
        let major = item.head.major();
        Some(match *leaf {
            Leaf::Integers(ref set) => {
                matches!(self.number(item, mode)?, Number::Integer(value) if set.contains(value))
            }
            Leaf::Width(widest) => {
                float::encode(self.float(item, mode)?, Profile::Cde).initial <= widest
            }
            Leaf::Float(wanted) => {
                let value = self.float(item, mode)?;
                // Reduction drops the sign of a zero.
                value == wanted && (mode.is_reduced || value.to_bits() == wanted.to_bits())
            }
            Leaf::Floats(bounds) => is_within(Number::Float(self.float(item, mode)?), bounds)?,
            Leaf::Numbers(bounds) => is_within(self.number(item, mode)?, bounds)?,
            Leaf::Simple(ref set) => {
                major == SIMPLE && !item.head.is_float() && set.contains(item.head.argument)
            }
            Leaf::String(wanted, ref content) => {
                major == wanted && *self.string(item, mode)? == **content
            }
            Leaf::Length(wanted, ref set) => {
                major == wanted && set.contains(self.length(item, mode)?)
            }
            Leaf::Bits(ref set) if major == UNSIGNED => {
                has_only(&item.head.argument.to_le_bytes(), set)
            }
            Leaf::Bits(ref set) => major == BYTES && has_only(&self.string(item, mode)?, set),
            Leaf::Pattern(ref regex) => {
                walk::is_string(item.head) && regex.is_match(&*self.string(item, mode)?)
            }
        })
    }

    /// The value of a float, which in dCBOR may have been reduced to an integer.
    fn float(&mut self, item: &Item, mode: Mode) -> Option<f64> {
        match self.number(item, mode)? {
            Number::Float(value) => Some(value),
            Number::Integer(value) if mode.is_reduced && item.head.major() <= NEGATIVE => {
                Some(value as f64).filter(|&float| float as i128 == value)
            }
            Number::Integer(_) => None,
        }
    }

    /// The number of bytes, elements or members.
    fn length(&mut self, item: &Item, mode: Mode) -> Option<u64> {
        if mode.is_deterministic {
            return Some(item.head.argument);
        }
        if walk::is_string(item.head) {
            return Some(self.string(item, mode)?.len() as u64);
        }
        let (mut place, mut count) = (item.first(), 0);
        while place.end(self.data).is_none() {
            self.work.spend(1, place.pos).ok()?;
            let end = self.end(place.pos);
            place = place.next(if item.head.major() == MAP { self.end(end) } else { end });
            count += 1;
        }
        Some(count)
    }
}

fn is_within(number: Number, [low, high]: [Bound<Number>; 2]) -> Option<bool> {
    let passes = |bound: Bound<Number>, is_low: bool| match bound {
        Bound::Unbounded => Some(true),
        Bound::Included(bound) | Bound::Excluded(bound) if number.compare(bound)?.is_ne() => {
            Some(number.compare(bound)?.is_gt() == is_low)
        }
        _ => Some(matches!(bound, Bound::Included(_))),
    };
    Some(passes(low, true)? && passes(high, false)?)
}

fn has_only(bytes: &[u8], bits: &Intervals) -> bool {
    (0u64..).step_by(8).zip(bytes).all(|(first, byte)| {
        (0..8 - byte.leading_zeros())
            .all(|bit| byte & 1 << bit == 0 || bits.contains(first + u64::from(bit)))
    })
}
