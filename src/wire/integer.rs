//! Which integers are plain heads and which are bignums (RFC 8949 section 3.4.3).

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use super::head::{self, BYTES, TAG};
use super::head::{Head, NEGATIVE, UNSIGNED};
use super::profile::Profile;

pub(crate) const POSITIVE_BIGNUM: u64 = 2;
pub(crate) const NEGATIVE_BIGNUM: u64 = 3;

/// An integer of up to 129 bits as CBOR counts it: `argument`, or `-1 - argument` if negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Integer {
    pub(crate) negative: bool,
    pub(crate) argument: u128,
}

impl Integer {
    /// The value of a head of major type 0 or 1.
    pub(crate) fn of_head(head: Head) -> Self {
        Self { negative: head.major() == NEGATIVE, argument: head.argument.into() }
    }

    /// The value of a bignum, if its digits fit 128 bits.
    pub(crate) fn of_bignum(tag: u64, digits: &[u8]) -> Option<Self> {
        let mut bytes = [0; size_of::<u128>()];
        bytes[size_of::<u128>().checked_sub(digits.len())?..].copy_from_slice(digits);
        Some(Self { negative: tag == NEGATIVE_BIGNUM, argument: u128::from_be_bytes(bytes) })
    }

    /// The head that holds this integer, unless the profile makes it a bignum.
    pub(crate) fn plain(self, profile: Profile) -> Option<Head> {
        let argument = u64::try_from(self.argument).ok()?;
        match self.negative {
            false => Some(Head::new(UNSIGNED, argument)),
            true => allows_negative(argument, profile).then(|| Head::new(NEGATIVE, argument)),
        }
    }

    pub(crate) fn tag(self) -> u64 {
        if self.negative { NEGATIVE_BIGNUM } else { POSITIVE_BIGNUM }
    }

    /// The tag and digits of this integer as a bignum.
    #[cfg(feature = "alloc")]
    pub(crate) fn bignum(self) -> (u64, Vec<u8>) {
        (self.tag(), without_leading_zeros(&self.argument.to_be_bytes()).to_vec())
    }

    /// Appends the one encoding of this integer.
    #[cfg(feature = "alloc")]
    pub(crate) fn write(self, out: &mut Vec<u8>, profile: Profile) {
        match self.plain(profile) {
            Some(head) => head.write(out),
            None => write_bignum(out, self.tag(), &self.bignum().1),
        }
    }

    #[inline]
    pub(crate) fn to_i64(self) -> Option<i64> {
        self.to_i128()?.try_into().ok()
    }

    #[inline]
    pub(crate) fn to_i128(self) -> Option<i128> {
        let argument = i128::try_from(self.argument).ok()?;
        Some(if self.negative { !argument } else { argument })
    }

    pub(crate) fn to_u128(self) -> Option<u128> {
        (!self.negative).then_some(self.argument)
    }
}

impl From<i128> for Integer {
    fn from(value: i128) -> Self {
        let negative = value < 0;
        Self { negative, argument: (if negative { !value } else { value }) as u128 }
    }
}

impl From<u128> for Integer {
    fn from(argument: u128) -> Self {
        Self { negative: false, argument }
    }
}

/// The major type and argument of `value`.
#[inline]
pub(crate) fn split(value: i64) -> (u8, u64) {
    // This is all ones for a negative value. The argument is then `-1 - value`, which is the complement.
    let sign = value >> (i64::BITS - 1);
    (sign as u8 & NEGATIVE, (value ^ sign) as u64)
}

/// Whether major type 1 may have this argument: dCBOR stops at -2^63 (draft table 4).
#[inline]
pub(crate) fn allows_negative(argument: u64, profile: Profile) -> bool {
    i64::try_from(argument).is_ok() || profile == Profile::Cde
}

pub(crate) const fn is_bignum(tag: u64) -> bool {
    matches!(tag, POSITIVE_BIGNUM | NEGATIVE_BIGNUM)
}

/// Whether a bignum has no leading zero and is too large for a plain integer.
pub(crate) fn is_preferred_bignum(tag: u64, digits: &[u8], profile: Profile) -> bool {
    digits.first() != Some(&0)
        && Integer::of_bignum(tag, digits).is_none_or(|value| value.plain(profile).is_none())
}

pub(crate) fn without_leading_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == 0).count()..]
}

#[cfg(feature = "alloc")]
pub(crate) fn write_bignum(out: &mut Vec<u8>, tag: u64, digits: &[u8]) {
    head::write(out, TAG, tag);
    head::write_string(out, BYTES, digits);
}
