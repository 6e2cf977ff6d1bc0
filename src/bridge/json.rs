//! The numbers of serde_json, which its feature `arbitrary_precision` hands over as text.

use alloc::format;
use alloc::vec::Vec;

use serde::de::{Error, Unexpected};
use serde::{Serialize, Serializer};
use serde_bytes::Bytes;

use super::marker::{self, Marked, Marker};
use crate::error::escape;
use crate::wire::decimal;
use crate::wire::integer::{Integer, NEGATIVE_BIGNUM, POSITIVE_BIGNUM};

/// So many significant digits tell any two doubles apart. A number with more is not meant as a double.
const DIGITS_OF_A_DOUBLE: usize = 17;

/// No double has more significant digits than this when it is written out.
const EXACT_DIGITS: usize = 767;

#[derive(Clone, Debug)]
pub(crate) enum Number {
    Unsigned(u64),
    Negative(i64),
    /// An integer beyond 64 bits, as the tag and the digits of a bignum.
    Big(u64, Vec<u8>),
    Float(f64),
}

impl Number {
    pub(crate) fn parse<E: Error>(text: &str) -> Result<Self, E> {
        match (text.parse(), text.parse()) {
            (Ok(value), _) => Ok(Self::Unsigned(value)),
            (_, Ok(value @ ..0)) => Ok(Self::Negative(value)),
            _ => Self::parse_other(text).ok_or_else(|| {
                let expected = "a JSON number that is an integer of at most 10000 digits, or that a double holds; \
                                `dcbor::tags::Decimal` keeps any other";
                E::invalid_value(Unexpected::Str(&escape::brief(text)), &expected)
            }),
        }
    }

    fn parse_other(text: &str) -> Option<Self> {
        let number = decimal::Number::parse(text)?;
        // `-0` is a float to serde_json.
        if !text.contains(['.', 'e', 'E']) && !number.digits.is_empty() {
            let tag = if number.is_negative { NEGATIVE_BIGNUM } else { POSITIVE_BIGNUM };
            return Some(Self::Big(
                tag,
                decimal::to_binary(number.is_negative, &number.whole_digits()?),
            ));
        }
        let value: f64 = text.parse().ok()?;
        let is_held = match number.digits.len() {
            0 => true,
            1..=DIGITS_OF_A_DOUBLE => value.is_finite() && value != 0.0,
            _ => decimal::Number::parse(&format!("{value:.EXACT_DIGITS$e}")) == Some(number),
        };
        is_held.then_some(Self::Float(value))
    }
}

/// Only this crate's own serializers get a number in this form.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unsigned(value) => value.serialize(serializer),
            Self::Negative(value) => value.serialize(serializer),
            Self::Float(value) => value.serialize(serializer),
            // The profile decides whether such a number is a bignum.
            Self::Big(tag, digits) if Integer::of_bignum(*tag, digits).is_some() => {
                Marked(Marker::Bignum, Bytes::new(&[&[*tag as u8], &digits[..]].concat()))
                    .serialize(serializer)
            }
            Self::Big(tag, digits) => {
                marker::serialize_tag(Marker::AnyTag, *tag, &Bytes::new(digits), serializer)
            }
        }
    }
}
