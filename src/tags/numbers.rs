//! Integers of any size, and decimal fractions (RFC 8949 sections 3.4.3 and 3.4.4).

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::str::FromStr;

use serde::de::{self, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::Bytes;

use super::{cannot_write, reads_cbor, refusal, writes_cbor};
use crate::adapters::macros::wrapper;
use crate::adapters::snapshot::Snapshot;
use crate::adapters::spelling::Spelled;
use crate::adapters::tag::Tagged;
use crate::bridge::marker::{Marker, serialize_tag};
use crate::error::escape;
use crate::value::Value;
use crate::wire::decimal::{self, Number};
use crate::wire::integer::{self, Integer, NEGATIVE_BIGNUM, POSITIVE_BIGNUM};
use crate::wire::profile::Profile;

const DECIMAL_FRACTION: u64 = 4;
const AN_INTEGER: &str = "an integer of at most 10000 digits";
const A_DECIMAL: &str = "a decimal of at most 10000 digits, with an exponent from -10000 to 10000";

/// An integer of any size: a plain integer if it fits, and otherwise tag 2 or 3.
///
/// `T` must print and parse in decimal, as `num_bigint::BigInt` and `ruint::Uint` do. A value outside the
/// range of `T` is an error. So is a number of more than 10,000 digits, in both directions.
///
/// ```
/// use dcbor::tags::BigInt;
///
/// assert_eq!(dcbor::to_vec(&BigInt("-5"))?, [0x24]);
/// let bytes = dcbor::to_vec(&BigInt("18446744073709551616"))?;
/// assert_eq!(bytes, [0xc2, 0x49, 1, 0, 0, 0, 0, 0, 0, 0, 0]);
/// assert!(dcbor::from_slice::<BigInt<u64>>(&bytes).is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BigInt<T = String>(pub T);

/// A decimal fraction as tag 4, which holds an exponent and a mantissa.
///
/// `T` must print and parse in plain or scientific notation, as `rust_decimal::Decimal` and
/// `bigdecimal::BigDecimal` do. The mantissa is written without trailing zeros, so 1.5 and 1.50 get the
/// same bytes, and zero is `4([0, 0])`.
///
/// Reading never rounds: a value that `T` cannot hold exactly is an error. In both directions the mantissa
/// may have 10,000 digits, and the exponent may be from -10,000 to 10,000.
///
/// ```
/// use dcbor::tags::Decimal;
///
/// let bytes = dcbor::to_vec(&Decimal("273.1500"))?;
/// assert_eq!(bytes, [0xc4, 0x82, 0x21, 0x19, 0x6a, 0xb3]);
/// assert_eq!(dcbor::from_slice::<Decimal<String>>(&bytes)?.0, "273.15");
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal<T = String>(pub T);

wrapper!([T] BigInt<T>, T);
wrapper!([T] Decimal<T>, T);

impl<T: Display> Serialize for BigInt<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.0.to_string();
        let whole = Number::parse(&text).and_then(|it| Some((it.whole_digits()?, it)));
        let (digits, number) = whole.ok_or_else(|| cannot_write::<S::Error>(&text, AN_INTEGER))?;
        match writes_cbor(&serializer) {
            true => Whole { is_negative: number.is_negative, digits }.serialize(serializer),
            false => serializer.collect_str(&format_args!("{}{digits}", number.sign())),
        }
    }
}

impl<'de, T: FromStr + Display> Deserialize<'de> for BigInt<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = match reads_cbor(&deserializer) {
            true => Whole::deserialize(deserializer)?.times_ten_to(0),
            false => foreign_number(deserializer, AN_INTEGER).map(Some)?,
        };
        let other = || de::Error::invalid_value(Unexpected::Other("another number"), &AN_INTEGER);
        let number = number.filter(|it| it.whole_digits().is_some()).ok_or_else(other)?;
        convert_exactly(&number, Number::plain_text).map(Self)
    }
}

impl<T: Display> Serialize for Decimal<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.0.to_string();
        let number =
            Number::parse(&text).ok_or_else(|| cannot_write::<S::Error>(&text, A_DECIMAL))?;
        if !writes_cbor(&serializer) {
            return serializer.serialize_str(&number.text());
        }
        let Number { is_negative, digits, exponent } = number;
        serialize_tag(
            Marker::Tag,
            DECIMAL_FRACTION,
            &(exponent, Whole { is_negative, digits }),
            serializer,
        )
    }
}

impl<'de, T: FromStr + Display> Deserialize<'de> for Decimal<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = if reads_cbor(&deserializer) {
            let read =
                Spelled::<Tagged<DECIMAL_FRACTION, (i64, Whole)>>::deserialize(deserializer)?;
            let Tagged((exponent, mantissa)) = &read.content;
            let beyond =
                || de::Error::invalid_value(Unexpected::Other("a larger number"), &A_DECIMAL);
            let number = mantissa.times_ten_to(*exponent).ok_or_else(beyond)?;
            read.check(|_| number.exponent == *exponent)?;
            number
        } else {
            foreign_number(deserializer, A_DECIMAL)?
        };
        convert_exactly(&number, Number::text).map(Self)
    }
}

/// Parses `number` as a `T` that prints as the same number. Some types parse only plain notation and some
/// only scientific notation, so both are tried after the `preferred` one.
fn convert_exactly<T: FromStr + Display, E: de::Error>(
    number: &Number,
    preferred: fn(&Number) -> String,
) -> Result<T, E> {
    let is_exact = |value: &T| Number::parse(&value.to_string()).as_ref() == Some(number);
    [preferred, Number::plain_text, Number::scientific_text]
        .into_iter()
        .find_map(|notation| notation(number).parse().ok().filter(is_exact))
        .ok_or_else(|| refusal(&preferred(number), "a value that the type holds exactly"))
}

/// Reads text from another format, or an integer if the format is human-readable.
fn foreign_number<'de, D: Deserializer<'de>>(
    deserializer: D,
    expected: &str,
) -> Result<Number, D::Error> {
    let text = match deserializer.is_human_readable() {
        true => match Value::deserialize(deserializer)? {
            Value::Text(text) => text,
            Value::Integer(number) => number.to_string(),
            other => return Err(mismatch(&other, &format!("{expected}, as text"))),
        },
        false => String::deserialize(deserializer)?,
    };
    Number::parse(&text).ok_or_else(|| refusal(&text, expected))
}

fn mismatch<E: de::Error>(found: &Value, expected: &str) -> E {
    E::invalid_type(Unexpected::Other(&escape::brief(found)), &expected)
}

/// A plain integer or a bignum, by the decimal digits of its magnitude.
struct Whole {
    is_negative: bool,
    digits: String,
}

impl Whole {
    fn times_ten_to(&self, exponent: i64) -> Option<Number> {
        Number::new(self.is_negative, &self.digits, exponent)
    }
}

impl Serialize for Whole {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let tag = if self.is_negative { NEGATIVE_BIGNUM } else { POSITIVE_BIGNUM };
        let bytes = decimal::to_binary(self.is_negative, &self.digits);
        match Integer::of_bignum(tag, &bytes) {
            // The profile decides whether this is a bignum.
            Some(value) => Snapshot::integer(value).serialize(serializer),
            None => serialize_tag(Marker::AnyTag, tag, &Bytes::new(&bytes), serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        let bignum = value.as_tag().and_then(|(tag, content)| Some((tag, content.as_bytes()?)));
        match (&value, bignum) {
            (Value::Integer(value), _) => {
                Ok(Self { is_negative: *value < 0, digits: value.unsigned_abs().to_string() })
            }
            (_, Some((tag @ (POSITIVE_BIGNUM | NEGATIVE_BIGNUM), bytes)))
                if integer::is_preferred_bignum(tag, bytes, Profile::Dcbor) =>
            {
                let is_negative = tag == NEGATIVE_BIGNUM;
                let too_long = || de::Error::invalid_length(bytes.len(), &AN_INTEGER);
                let digits = decimal::to_decimal(is_negative, bytes).ok_or_else(too_long)?;
                Ok(Self { is_negative, digits })
            }
            _ => Err(mismatch(&value, "an integer or a bignum")),
        }
    }
}
