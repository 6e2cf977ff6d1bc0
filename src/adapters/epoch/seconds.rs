//! A point in time as the number that stands for it.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::time::Duration;

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};
use serde::ser::{self, Serialize, Serializer};

use crate::bridge::foreign::{self, Reduced};
use crate::bridge::marker::{Marked, Marker};
#[cfg(feature = "alloc")]
use crate::bridge::{json::Number, object::Key};
use crate::error::LenientError;
use crate::timestamp::{FromTimestamp, Timestamp, ToTimestamp};
use crate::wire::digits::Digits;
use crate::wire::float;

const IN_RANGE: &str = "a time in the range of its type";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seconds {
    Whole(i64),
    Fractional(f64),
    /// A format such as postcard could not tell those two apart, and has the seconds and the nanoseconds instead.
    Exact(Timestamp),
}

/// A time that is about to be written, with the number that stands for it.
pub(super) struct Written {
    time: Timestamp,
    seconds: Seconds,
}

impl Written {
    pub(super) fn of<T: ToTimestamp, E: ser::Error>(time: &T) -> Result<Self, E> {
        let written = |time: Timestamp| {
            let nearest = Seconds::nearest(time)?;
            // Rounding can carry the last instant of a type into a second that the type cannot hold.
            let is_lost =
                nearest.time().is_none_or(|rounded| T::last().is_some_and(|last| rounded > last));
            Some(Self { time, seconds: if is_lost { nearest.previous() } else { nearest } })
        };
        let written = time.to_timestamp().and_then(written);
        written.ok_or_else(|| {
            E::custom("the time is a leap second, or is outside the range of a `Timestamp`")
        })
    }
}

impl Serialize for Written {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if foreign::lacks_types::<S::Error>() {
            return Seconds::Exact(self.time).serialize(serializer);
        } else if foreign::is_ours::<S::Error>() && self.seconds.time() != Some(self.time) {
            return Marked(Marker::RoundedTime, self.seconds).serialize(serializer);
        }
        self.seconds.serialize(serializer)
    }
}

impl Seconds {
    pub(super) fn convert<T: FromTimestamp, E: de::Error>(self) -> Result<T, E> {
        let time = self.time().ok_or_else(|| self.refusal::<E>(IN_RANGE))?;
        T::from_timestamp(time).ok_or_else(|| {
            self.refusal("a time in the range of its type (`Epoch<Timestamp>` can hold this one)")
        })
    }

    /// Converts like `convert`, but from CBOR accepts only the number that the time is written as.
    pub(super) fn convert_exactly<T: FromTimestamp, E: de::Error>(self) -> Result<T, E> {
        if foreign::is_ours::<E>() && !self.is_as_written::<E>() {
            return Err(self.refusal("an integer, or a fraction no finer than nanoseconds"));
        }
        self.convert()
    }

    /// Whether the time is written as this number, or is out of range.
    pub(super) fn is_as_written<E>(self) -> bool {
        let sent = match self {
            // Behind serde's buffer, the decoder has not seen the type and so has not reduced the float.
            Self::Fractional(seconds) if foreign::is::<E, LenientError>() => {
                Self::of_float(seconds)
            }
            _ => self,
        };
        self.time().is_none_or(|time| Self::nearest(time) == Some(sent))
    }

    fn refusal<E: de::Error>(self, expected: &str) -> E {
        match self {
            Self::Whole(seconds) => E::invalid_value(Unexpected::Signed(seconds), &expected),
            Self::Exact(time) => E::invalid_value(Unexpected::Signed(time.seconds()), &expected),
            Self::Fractional(seconds) => E::invalid_value(Unexpected::Float(seconds), &expected),
        }
    }

    fn nearest(time: Timestamp) -> Option<Self> {
        if time.nanoseconds() == 0 {
            return Some(Self::Whole(time.seconds()));
        }
        let (sign, distance) = (if time.seconds() < 0 { "-" } else { "" }, time.distance());
        let (seconds, nanos) = (distance.as_secs(), distance.subsec_nanos());
        // Parsing rounds once and correctly, where `as_secs_f64` rounds twice.
        let digits = Digits::of(format_args!("{sign}{seconds}.{nanos:09}"))?;
        digits.as_str().parse().ok().map(Self::of_float)
    }

    /// A whole second is read back as an integer, so under CDE it must be written as one.
    fn of_float(seconds: f64) -> Self {
        let whole = float::integer_value(seconds).and_then(|it| it.to_i128()?.try_into().ok());
        whole.map_or(Self::Fractional(seconds), Self::Whole)
    }

    /// Returns the double before this one, which is positive.
    fn previous(self) -> Self {
        let seconds = match self {
            Self::Whole(seconds) => seconds as f64,
            Self::Fractional(seconds) => seconds,
            Self::Exact(_) => return self,
        };
        Self::of_float(f64::from_bits(seconds.to_bits() - 1))
    }

    fn time(self) -> Option<Timestamp> {
        match self {
            Self::Whole(seconds) => Timestamp::new(seconds, 0),
            Self::Exact(time) => Some(time),
            Self::Fractional(seconds) => {
                Timestamp::at_distance(seconds.is_sign_negative(), duration(seconds.abs())?)
            }
        }
    }
}

/// The shortest decimal that rounds to `seconds`, or the nearest nanosecond if that decimal is finer.
fn duration(seconds: f64) -> Option<Duration> {
    let nearest = Duration::try_from_secs_f64(seconds).ok()?;
    let digits = Digits::of(format_args!("{seconds}"));
    match digits.as_ref().and_then(|digits| digits.as_str().split_once('.')) {
        Some((whole, fraction)) if fraction.len() <= 9 => {
            let nanos = fraction.parse::<u32>().ok()? * 10u32.pow(9 - fraction.len() as u32);
            Some(Duration::new(whole.parse().ok()?, nanos))
        }
        _ => Some(nearest),
    }
}

impl Serialize for Seconds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Whole(seconds) => serializer.serialize_i64(seconds),
            Self::Fractional(seconds) => serializer.serialize_f64(seconds),
            Self::Exact(time) => (time.seconds(), time.nanoseconds()).serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Seconds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SecondsVisitor(|seconds| seconds).read(deserializer)
    }
}

/// The wrapper types take a whole float only in a lenient read. The decoder makes that conversion, so that it
/// notices if two keys or set elements become equal.
impl<'de> Deserialize<'de> for Reduced<Seconds> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SecondsVisitor(Reduced).read(deserializer)
    }
}

/// Reads a number, and wraps it with the given function.
struct SecondsVisitor<T>(fn(Seconds) -> T);

impl<T> SecondsVisitor<T> {
    fn read<'de, D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        if !foreign::lacks_types::<D::Error>() {
            return deserializer.deserialize_any(self);
        }
        let (seconds, nanoseconds) = Deserialize::deserialize(deserializer)?;
        let too_many = || {
            de::Error::invalid_value(Unexpected::Unsigned(u64::from(nanoseconds)), &"nanoseconds")
        };
        Timestamp::new(seconds, nanoseconds).map(Seconds::Exact).map(self.0).ok_or_else(too_many)
    }
}

impl<'de, T> Visitor<'de> for SecondsVisitor<T> {
    type Value = T;

    expecting!("seconds since 1970");

    visit! {
        fn visit_i64(self, seconds: i64) => Ok(self.0(Seconds::Whole(seconds)));
        fn visit_f64(self, seconds: f64) => Ok(self.0(Seconds::Fractional(seconds)));
    }

    fn visit_u64<E: de::Error>(self, seconds: u64) -> Result<T, E> {
        let out_of_range = |_| E::invalid_value(Unexpected::Unsigned(seconds), &IN_RANGE);
        self.visit_i64(seconds.try_into().map_err(out_of_range)?)
    }

    #[cfg(feature = "alloc")]
    fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        match map.next_key()? {
            Some(Key(Some(key))) if key.as_str() == foreign::JSON_NUMBER => {
                match Number::parse(&map.next_value::<String>()?)? {
                    Number::Unsigned(seconds) => self.visit_u64(seconds),
                    Number::Negative(seconds) => self.visit_i64(seconds),
                    Number::Float(seconds) => self.visit_f64(seconds),
                    Number::Big(..) => Err(de::Error::invalid_value(
                        Unexpected::Other("a larger number"),
                        &IN_RANGE,
                    )),
                }
            }
            _ => Err(de::Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}
