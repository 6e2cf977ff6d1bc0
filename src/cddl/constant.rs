//! The values that a schema can spell out.

use core::cmp::Ordering;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Constant {
    Number(Number),
    /// A major type and the content.
    String(u8, Vec<u8>),
}

/// Integers and floats are different values, but they have one order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    /// The least and the greatest stand for all beyond them, which no schema can spell.
    Integer(i128),
    Float(f64),
}

impl Number {
    /// Compares with no rounding. A NaN has no place in the order.
    pub(super) fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a.cmp(&b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(&b),
            (Self::Integer(a), Self::Float(b)) => {
                Some((a as f64).partial_cmp(&b)?.then(a.cmp(&(b as i128))))
            }
            (Self::Float(_), Self::Integer(_)) => other.compare(self).map(Ordering::reverse),
        }
    }

    /// The sum in the type of `self` (RFC 9165 section 2.1), unless it overflows.
    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let sum = match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Self::Integer(a.checked_add(b)?),
            (Self::Integer(_), Self::Float(b)) => {
                return self.plus(Self::Integer(b.floor() as i128).spellable()?);
            }
            (Self::Float(a), Self::Integer(b)) => Self::Float(a + b as f64),
            (Self::Float(a), Self::Float(b)) => Self::Float(a + b),
        };
        sum.spellable()
    }

    pub(super) fn spellable(self) -> Option<Self> {
        let is_within = match self {
            Self::Integer(value) => value.unsigned_abs() < i128::MAX.unsigned_abs(),
            Self::Float(value) => value.is_finite(),
        };
        is_within.then_some(self)
    }
}
