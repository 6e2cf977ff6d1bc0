//! Floats: numeric reduction (draft section 2.5) and the shortest exact width (section 2.2).
//!
//! `encode_any` is the rule. Every width is widened to a double before it. NaNs change width by moving bits,
//! because a hardware conversion quiets a signaling NaN.
//!
//! The functions in `quick` give the same results for the most common values, in less time.

pub(crate) mod quick;

use half::f16;

use super::head::{self, DOUBLE, HALF, Head, SINGLE};
use super::integer::Integer;
use super::profile::Profile;
use crate::error::{Error, ErrorKind, Result};

const CANONICAL_NAN: Head = Head { initial: HALF, argument: 0x7e00 };

/// The one encoding of `value`, which under dCBOR may be an integer.
#[inline]
pub(crate) fn encode(value: f64, profile: Profile) -> Head {
    let quick = if cfg!(for_size) { None } else { quick::encode_small(value, profile) };
    quick.unwrap_or_else(|| encode_any(value, profile))
}

fn encode_any(value: f64, profile: Profile) -> Head {
    if profile == Profile::Dcbor {
        if value.is_nan() {
            return CANONICAL_NAN;
        }
        // A whole number is reduced unless it would become a bignum.
        if let Some(integer) = integer_value(value).and_then(|whole| whole.plain(profile)) {
            return integer;
        }
    }
    let Some(single) = narrow(value) else {
        return Head { initial: DOUBLE, argument: value.to_bits() };
    };
    match narrow_to_half(single) {
        Some(half) => Head { initial: HALF, argument: half.into() },
        None => Head { initial: SINGLE, argument: single.to_bits().into() },
    }
}

/// The value of a float's head.
pub(crate) fn decode(head: Head) -> f64 {
    match head.initial {
        HALF => widen(widen_half(head.argument as u16)),
        SINGLE => widen(f32::from_bits(head.argument as u32)),
        _ => f64::from_bits(head.argument),
    }
}

/// The value of the float at `at`, provided that `head` is its one encoding.
pub(crate) fn check(head: Head, profile: Profile, at: usize) -> Result<f64> {
    let value = decode(head);
    let expected = encode(value, profile);
    if head == expected {
        return Ok(value);
    }
    let kind = if expected.major() != head::SIMPLE {
        ErrorKind::UnreducedFloat
    } else if value.is_nan() && profile == Profile::Dcbor {
        ErrorKind::NonCanonicalNan
    } else {
        ErrorKind::NotShortest
    };
    Err(Error::at(kind, at))
}

/// The integer equal to `value`, if there is one of up to 128 bits and a sign.
pub(crate) fn integer_value(value: f64) -> Option<Integer> {
    let (negative, magnitude) = (value < 0.0, value.abs() as u128);
    (magnitude != u128::MAX && magnitude as f64 == value.abs())
        .then(|| Integer { negative, argument: magnitude - u128::from(negative) })
}

/// The double equal to `value`, if there is one.
pub(crate) fn of_integer(value: Integer) -> Option<f64> {
    let magnitude = value.argument.checked_add(value.negative.into())?;
    let is_exact =
        magnitude.leading_zeros() + magnitude.trailing_zeros() >= 128 - f64::MANTISSA_DIGITS;
    is_exact.then(|| if value.negative { -(magnitude as f64) } else { magnitude as f64 })
}

/// The double equal to `value`. A NaN keeps its sign and payload.
#[inline]
pub(crate) fn widen(value: f32) -> f64 {
    if !value.is_nan() {
        return value.into();
    }
    let bits = u64::from(value.to_bits());
    f64::from_bits((bits >> 31 << 63) | (0x7ff << 52) | (bits & 0x7f_ffff) << 29)
}

/// The single that widens to exactly `value`, if there is one.
#[inline]
pub(crate) fn narrow(value: f64) -> Option<f32> {
    let bits = value.to_bits();
    let single = if value.is_nan() {
        f32::from_bits(((bits >> 63 << 31) | (bits >> 29 & 0x7fff_ffff)) as u32)
    } else {
        value as f32
    };
    (widen(single).to_bits() == bits).then_some(single)
}

fn widen_half(bits: u16) -> f32 {
    let half = f16::from_bits(bits);
    if !half.is_nan() {
        return half.to_f32_const();
    }
    let bits = u32::from(bits);
    f32::from_bits((bits >> 15 << 31) | (0xff << 23) | (bits & 0x3ff) << 13)
}

fn narrow_to_half(value: f32) -> Option<u16> {
    let bits = value.to_bits();
    let half = if value.is_nan() {
        ((bits >> 31 << 15) | (bits >> 13 & 0x7fff)) as u16
    } else {
        f16::from_f32_const(value).to_bits()
    };
    (widen_half(half).to_bits() == bits).then_some(half)
}
