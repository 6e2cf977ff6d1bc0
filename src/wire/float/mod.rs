//! Floats: numeric reduction (draft section 2.5) and the shortest exact width (section 2.2).
//!
//! `encode_any` is the rule. Every width is widened to a double before it. NaNs change width by moving bits,
//! because a hardware conversion quiets a signaling NaN.
//!
//! The functions in `fast` are fast paths for the most common values.

pub(crate) mod fast;

use half::f16;

use super::head::{self, DOUBLE, HALF, Head, SINGLE};
use super::integer::Integer;
use super::profile::Profile;
use crate::error::{Error, ErrorKind, Result};

// The widths of the fractions, from IEEE 754.
const HALF_FRACTION: u32 = 10;
const SINGLE_FRACTION: u32 = 23;
const DOUBLE_FRACTION: u32 = 52;

/// How many bits of its fraction a single loses if it becomes a half, and a double if it becomes a single.
const LOST_IN_HALF: u32 = SINGLE_FRACTION - HALF_FRACTION;
const LOST_IN_SINGLE: u32 = DOUBLE_FRACTION - SINGLE_FRACTION;

/// The only NaN of dCBOR, which is quiet and positive and has no payload.
const CANONICAL_NAN: Head = Head { initial: HALF, argument: 0x7e00 };

/// The one encoding of `value`, which under dCBOR may be an integer.
#[inline]
pub(crate) fn encode(value: f64, profile: Profile) -> Head {
    let small = if cfg!(for_size) { None } else { fast::encode_small(value, profile) };
    small.unwrap_or_else(|| encode_any(value, profile))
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
    // The cast saturates, and turns a NaN into zero. The comparisons rule out both.
    let (negative, magnitude) = (value < 0.0, value.abs() as u128);
    (magnitude != u128::MAX && magnitude as f64 == value.abs())
        .then(|| Integer { negative, argument: magnitude - u128::from(negative) })
}

/// The double equal to `value`, if there is one.
pub(crate) fn of_integer(value: Integer) -> Option<f64> {
    let magnitude = value.argument.checked_add(value.negative.into())?;
    // The bits from the highest one to the lowest one must fit the significand.
    let is_exact =
        magnitude.leading_zeros() + magnitude.trailing_zeros() >= u128::BITS - f64::MANTISSA_DIGITS;
    is_exact.then(|| if value.negative { -(magnitude as f64) } else { magnitude as f64 })
}

/// The double equal to `value`. A NaN keeps its sign and payload.
#[inline]
pub(crate) fn widen(value: f32) -> f64 {
    if !value.is_nan() {
        return value.into();
    }
    // An infinity has the exponent of a NaN and no fraction.
    let infinity = if value.is_sign_negative() { f64::NEG_INFINITY } else { f64::INFINITY };
    let payload = value.to_bits() & ((1 << SINGLE_FRACTION) - 1);
    f64::from_bits(infinity.to_bits() | u64::from(payload) << LOST_IN_SINGLE)
}

/// The single that widens to exactly `value`, if there is one.
#[inline]
pub(crate) fn narrow(value: f64) -> Option<f32> {
    let bits = value.to_bits();
    let single = if value.is_nan() {
        // The shift drops the top of the exponent. All its bits are ones, so the rest is the exponent of a NaN.
        let sign = u32::from(value.is_sign_negative()) << (u32::BITS - 1);
        f32::from_bits(sign | (bits >> LOST_IN_SINGLE) as u32 & u32::MAX >> 1)
    } else {
        value as f32
    };
    (widen(single).to_bits() == bits).then_some(single)
}

/// The single equal to the half with these `bits`. A NaN keeps its sign and payload.
fn widen_half(bits: u16) -> f32 {
    let half = f16::from_bits(bits);
    if !half.is_nan() {
        return half.to_f32_const();
    }
    let infinity = if half.is_sign_negative() { f32::NEG_INFINITY } else { f32::INFINITY };
    let payload = bits & ((1 << HALF_FRACTION) - 1);
    f32::from_bits(infinity.to_bits() | u32::from(payload) << LOST_IN_HALF)
}

/// The bits of the half that widens to exactly `value`, if there is one.
fn narrow_to_half(value: f32) -> Option<u16> {
    let bits = value.to_bits();
    let half = if value.is_nan() {
        let sign = u16::from(value.is_sign_negative()) << (u16::BITS - 1);
        sign | (bits >> LOST_IN_HALF) as u16 & u16::MAX >> 1
    } else {
        f16::from_f32_const(value).to_bits()
    };
    (widen_half(half).to_bits() == bits).then_some(half)
}

/// Whether `head`, which may be that of a float, is definite and as short as it can be for what it says.
pub(crate) fn is_preferred(head: Head) -> bool {
    if head.is_float() { head == encode(decode(head), Profile::Cde) } else { head.is_shortest() }
}
