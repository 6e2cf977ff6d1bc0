//! Fast paths for the most common floats.
//!
//! Each of them either gives the result of `encode_any` or `check` in the parent module, or declines. The tests in
//! `tests/encoding/exhaustive.rs` compare every half, every single and the doubles at each boundary with an independent
//! model. The gains are those of the benchmark `peers`.

use super::{DOUBLE_FRACTION, HALF_FRACTION, LOST_IN_HALF, LOST_IN_SINGLE, SINGLE_FRACTION};
use crate::wire::head::{Head, LEAST, SINGLE, WIDE};
use crate::wire::integer;
use crate::wire::profile::Profile;

// The biases of the exponents, from IEEE 754.
const HALF_BIAS: u32 = 15;
const SINGLE_BIAS: u32 = 127;
const DOUBLE_BIAS: u32 = 1023;

// The places of the sign bits.
const HALF_SIGN: u32 = u16::BITS - 1;
const DOUBLE_SIGN: u32 = u64::BITS - 1;

/// Whether `value` is certain to stay a double. Without this test, `canada` is four times as slow to encode and
/// eight times as slow to decode.
///
/// It holds if one of the lowest 16 bits is set and the value is below 2^37. Those bits then lie below the
/// binary point, so the value is no integer, and beyond the precision of a single.
#[inline]
pub(crate) fn stays_double(value: f64) -> bool {
    const LIMIT: u64 = ((1u64 << (f64::MANTISSA_DIGITS - u16::BITS)) as f64).to_bits();
    // The cast drops the sign, and leaves the exponent and the top of the fraction.
    let magnitude = |bits: u64| (bits >> (DOUBLE_SIGN - u32::BITS)) as u32;
    // If the low bits are zero, the subtraction sets all bits, so that one comparison makes both tests.
    (u32::from(value.to_bits() as u16).wrapping_sub(1) | magnitude(value.to_bits()))
        < magnitude(LIMIT)
}

/// Whether the single with these `bits` is certain to stay a single. Without this test, `mesh` is three times
/// as slow in both directions.
///
/// It holds if the lowest bit that is set would be lost in a half, and lies below the binary point.
#[inline]
pub(crate) fn stays_single(bits: u32) -> bool {
    let (zeros, exponent) = (bits.trailing_zeros(), u32::from((bits >> SINGLE_FRACTION) as u8));
    zeros < LOST_IN_HALF && exponent + zeros < SINGLE_BIAS + SINGLE_FRACTION
}

/// Returns the value of a half that is normal and has a fraction, because such a half has no other encoding.
/// Without this, `round_floats` takes 40% longer to decode.
#[inline]
pub(crate) fn fractional_half(bits: u16) -> Option<f64> {
    const EXPONENT_OFFSET: u64 = ((DOUBLE_BIAS - HALF_BIAS) as u64) << DOUBLE_FRACTION;
    let (sign, magnitude) = (u64::from(bits >> HALF_SIGN), bits & !(1 << HALF_SIGN));
    let exponent = u32::from(magnitude >> HALF_FRACTION);
    // The bit above the fraction is the implicit leading 1.
    let zeros = (bits | 1 << HALF_FRACTION).trailing_zeros();
    let widened = (u64::from(magnitude) << (DOUBLE_FRACTION - HALF_FRACTION)) + EXPONENT_OFFSET;
    // The lowest bit that is set must lie below the binary point. That also rules out infinities and NaNs.
    (exponent > 0 && exponent + zeros < HALF_BIAS + HALF_FRACTION)
        .then(|| f64::from_bits(sign << DOUBLE_SIGN | widened))
}

/// A fast path for `encode_any`, for an `i32` or a single of moderate size, as prices, counts and measurements mostly
/// are. It returns `None` for all others. Without it, `round_floats` takes 44% longer to encode.
///
/// The width of such a value is hard to predict, so it is chosen without a branch.
#[inline]
pub(super) fn encode_small(value: f64, profile: Profile) -> Option<Head> {
    /// Adding this rounds a small value to an integer, and leaves that in the lowest bits of the sum.
    const ROUNDER: f64 = (3u64 << (DOUBLE_FRACTION - 1)) as f64;
    /// The biased exponent of the double that equals the least normal half.
    const LEAST_EXPONENT: u64 = (DOUBLE_BIAS + 1 - HALF_BIAS) as u64;
    /// How many exponents the normal halves have, and how many there are from their least up to 2^31.
    const HALF_EXPONENTS: u64 = 2 * HALF_BIAS as u64;
    const SMALL_EXPONENTS: u64 = (HALF_BIAS - 1 + i32::MAX.count_ones()) as u64;

    let bits = value.to_bits();
    let whole = (value + ROUNDER).to_bits() as i32;
    // Comparing the bits rejects a fraction, a value beyond `i32`, a NaN and -0.0.
    if f64::from(whole).to_bits() == bits && profile == Profile::Dcbor {
        let (major, argument) = integer::split(whole.into());
        let wide =
            u64::from(WIDE) + u64::from(argument >= LEAST[1]) + u64::from(argument >= LEAST[2]);
        let initial = major | select(argument < WIDE.into(), argument, wide) as u8;
        return Some(Head { initial, argument });
    }
    // The first shift drops the sign. A smaller exponent wraps, so one comparison tests both ends of the range. Under
    // dCBOR, each integer in that range has been dealt with above.
    let exponent = (bits << 1 >> (DOUBLE_FRACTION + 1)).wrapping_sub(LEAST_EXPONENT);
    if bits.trailing_zeros() < LOST_IN_SINGLE || exponent >= SMALL_EXPONENTS {
        return None;
    }
    // The value fits a single exactly. It also fits a half if its exponent does and no bit of its fraction is lost.
    let single = u64::from((value as f32).to_bits());
    let fraction = single >> LOST_IN_HALF & ((1 << HALF_FRACTION) - 1);
    let half = bits >> DOUBLE_SIGN << HALF_SIGN | (exponent + 1) << HALF_FRACTION | fraction;
    let is_half = (single & ((1 << LOST_IN_HALF) - 1) == 0) & (exponent < HALF_EXPONENTS);
    Some(Head { initial: SINGLE - u8::from(is_half), argument: select(is_half, half, single) })
}

/// Returns `yes` or `no` without a branch.
#[inline]
fn select(condition: bool, yes: u64, no: u64) -> u64 {
    no ^ (yes ^ no) & u64::from(condition).wrapping_neg()
}
