//! Numbers as decimal digits, which is the form that every number crate can print and parse.

#![cfg_attr(
    not(feature = "tags"),
    expect(dead_code, reason = "only the wrappers in `tags` print numbers")
)]

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::integer;

/// Converting between decimal and binary takes quadratic time, so the length has a limit.
const MAX_DIGITS: usize = 10_000;

/// How many bytes a number of `MAX_DIGITS` digits can have, rounded up.
const MAX_BYTES: usize = MAX_DIGITS * 5 / 12;

const MAX_EXPONENT: u64 = 10_000;

const BILLION: u64 = 1_000_000_000;

/// `digits` times ten to the power of `exponent`. Each number has one such form: the digits have no zero
/// at either end, and zero has no digits, no sign and the exponent 0.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Number {
    pub(crate) is_negative: bool,
    pub(crate) digits: String,
    pub(crate) exponent: i64,
}

impl Number {
    /// Gives `None` beyond the limits.
    pub(crate) fn new(is_negative: bool, digits: &str, exponent: i64) -> Option<Self> {
        let all = digits.trim_start_matches('0');
        let digits = all.trim_end_matches('0');
        if digits.is_empty() {
            return Some(Self::default());
        }
        let exponent = exponent.checked_add((all.len() - digits.len()) as i64)?;
        (digits.len() <= MAX_DIGITS && exponent.unsigned_abs() <= MAX_EXPONENT).then(|| Self {
            is_negative,
            digits: digits.into(),
            exponent,
        })
    }

    /// Parses plain or scientific notation.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = [whole, fraction].concat();
        let exponent = exponent.parse::<i64>().ok()?.checked_sub(fraction.len() as i64)?;
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        Self::new(mantissa.starts_with('-'), &digits, exponent).filter(|_| is_number)
    }

    /// All the digits of the magnitude, if this is an integer within the limit.
    pub(crate) fn whole_digits(&self) -> Option<String> {
        let len = self.digits.len() + usize::try_from(self.exponent).ok()?;
        (len <= MAX_DIGITS).then(|| format!("{:0<1$}", self.digits, len.max(1)))
    }

    pub(crate) fn sign(&self) -> &'static str {
        if self.is_negative { "-" } else { "" }
    }

    /// Plain notation, or scientific notation if plain notation would take many zeros.
    pub(crate) fn text(&self) -> String {
        match self.exponent {
            -64..=64 => self.plain_text(),
            _ => self.scientific_text(),
        }
    }

    pub(crate) fn scientific_text(&self) -> String {
        format!("{}{:0<1}e{}", self.sign(), self.digits, self.exponent)
    }

    pub(crate) fn plain_text(&self) -> String {
        let (sign, digits) = (self.sign(), &self.digits);
        let scale = self.exponent.unsigned_abs() as usize;
        if self.exponent >= 0 {
            return format!("{sign}{digits:0<0$}", (digits.len() + scale).max(1));
        }
        let padded = format!("{digits:0>0$}", scale + 1);
        let (whole, fraction) = padded.split_at(padded.len() - scale);
        format!("{sign}{whole}.{fraction}")
    }
}

/// The digits of a bignum, in base 256, for a number that is not negative zero. Tag 3 holds the
/// magnitude less one.
pub(crate) fn to_binary(is_negative: bool, digits: &str) -> Vec<u8> {
    let mut limbs = Vec::<u32>::new();
    for chunk in digits.as_bytes().rchunks(9).rev() {
        let mut carry = chunk.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
        for limb in &mut limbs {
            let product = u64::from(*limb) * BILLION + carry;
            (*limb, carry) = (product as u32, product >> 32);
        }
        limbs.extend((carry > 0).then_some(carry as u32));
    }
    limbs.iter_mut().fold(is_negative, |borrows, limb| {
        let borrows_again;
        (*limb, borrows_again) = limb.overflowing_sub(borrows.into());
        borrows_again
    });
    let bytes: Vec<u8> = limbs.iter().rev().flat_map(|limb| limb.to_be_bytes()).collect();
    integer::without_leading_zeros(&bytes).to_vec()
}

/// The inverse of `to_binary`, perhaps with leading zeros. It gives `None` beyond the limit.
pub(crate) fn to_decimal(is_negative: bool, bytes: &[u8]) -> Option<String> {
    let mut limbs = Vec::<u64>::new();
    let mut multiply_and_add = |factor: u64, mut carry: u64| {
        for limb in &mut limbs {
            let product = *limb * factor + carry;
            (*limb, carry) = (product % BILLION, product / BILLION);
        }
        while carry > 0 {
            limbs.push(carry % BILLION);
            carry /= BILLION;
        }
    };
    for chunk in Some(bytes).filter(|bytes| bytes.len() <= MAX_BYTES)?.rchunks(4).rev() {
        multiply_and_add(
            1 << 32,
            chunk.iter().fold(0, |value, &byte| value << 8 | u64::from(byte)),
        );
    }
    multiply_and_add(1, is_negative.into());
    Some(limbs.iter().rev().map(|limb| format!("{limb:09}")).collect())
}
