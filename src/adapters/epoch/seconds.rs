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
            let last_second = T::last_second().unwrap_or(i64::MAX);
            let is_carried = time.seconds() == last_second
                && nearest.time().is_none_or(|rounded| rounded.seconds() > last_second);
            let is_lost = is_carried || nearest.time().is_none();
            Some(Self { time, seconds: if is_lost { nearest.previous() } else { nearest } })
        };
        let written = time.to_timestamp().and_then(written);
        written.ok_or_else(|| E::custom("the time is outside the range of `SystemTime`"))
    }
}

impl Serialize for Written {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if foreign::is_ours::<S::Error>() && self.seconds.time() != Some(self.time) {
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
        let sent = match self {
            // Behind serde's buffer, the decoder has not seen the type and so has not reduced the float.
            Self::Fractional(seconds) if foreign::is::<E, LenientError>() => {
                Self::of_float(seconds)
            }
            _ => self,
        };
        let is_other = |time: Timestamp| Self::nearest(time) != Some(sent);
        if foreign::is_ours::<E>() && self.time().is_some_and(is_other) {
            return Err(self.refusal("an integer, or a fraction no finer than nanoseconds"));
        }
        self.convert()
    }

    fn refusal<E: de::Error>(self, expected: &str) -> E {
        match self {
            Self::Whole(seconds) => E::invalid_value(Unexpected::Signed(seconds), &expected),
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
        };
        Self::of_float(f64::from_bits(seconds.to_bits() - 1))
    }

    fn time(self) -> Option<Timestamp> {
        match self {
            Self::Whole(seconds) => Timestamp::new(seconds, 0),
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
        }
    }
}

impl<'de> Deserialize<'de> for Seconds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SecondsVisitor(|seconds| seconds))
    }
}

/// The wrapper types take a whole float only in a lenient read. The decoder makes that conversion, so that it
/// notices if two keys or set elements become equal.
impl<'de> Deserialize<'de> for Reduced<Seconds> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SecondsVisitor(Reduced))
    }
}

/// Reads a number, and wraps it with the given function.
struct SecondsVisitor<T>(fn(Seconds) -> T);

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
                Number::parse(&map.next_value::<String>()?)?.visit(self)
            }
            _ => Err(de::Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}
