//! `#[serde(with = "dcbor::epoch")]`: a point in time as tag 1, in seconds since 1970.
//!
//! It serves `SystemTime` and every type that converts to and from it. Whole seconds are an exact
//! integer, also before 1970. A time with a fraction becomes the nearest double, which today is
//! within 120 ns of it. That is read as its shortest decimal, so milliseconds and microseconds come
//! back as they were.
//!
//! A time that its type cannot hold is an error. The types of `time`, `chrono` and `httpdate` would
//! panic in their conversion, so their ranges are built in, which for `time` is the years up to ±9999
//! also under its feature `large-dates`. Give a type of your own `TryFrom<SystemTime>`, not `From`.
//!
//! ```
//! use std::time::{Duration, SystemTime, UNIX_EPOCH};
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Lease {
//!     #[serde(with = "dcbor::epoch")]
//!     from: SystemTime,
//!     #[serde(with = "dcbor::epoch::option")]
//!     until: Option<SystemTime>,
//! }
//!
//! let lease = Lease { from: UNIX_EPOCH + Duration::from_millis(1500), until: None };
//! assert_eq!(dcbor::to_value(&lease)?.to_string(), r#"{"from": 1(1.5), "until": null}"#);
//! # Ok::<(), dcbor::Error>(())
//! ```

use std::fmt;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::de::{self, Deserialize, Deserializer, MapAccess, Unexpected, Visitor};
use serde::ser::{self, Serialize, Serializer};

use super::tag::Tagged;
use crate::bridge::foreign;
use crate::bridge::json::Number;
use crate::bridge::object::Key;

type Epoch = Tagged<1, Seconds>;

const IN_RANGE: &str = "a time in the range of its type";

/// Serializes `time` as tag 1.
pub fn serialize<T, S>(time: &T, serializer: S) -> Result<S::Ok, S::Error>
where
    T: Clone + TryInto<SystemTime>,
    S: Serializer,
{
    to_epoch(time)?.serialize(serializer)
}

/// Deserializes a time from tag 1.
pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: TryFrom<SystemTime>,
    D: Deserializer<'de>,
{
    from_epoch(Epoch::deserialize(deserializer)?)
}

/// `#[serde(with = "dcbor::epoch::option")]`: the same for an `Option`, with null for `None`.
pub mod option {
    use super::{
        Deserialize, Deserializer, Serialize, Serializer, SystemTime, from_epoch, to_epoch,
    };

    /// Serializes `time` as tag 1 or null.
    pub fn serialize<T, S>(time: &Option<T>, serializer: S) -> Result<S::Ok, S::Error>
    where
        T: Clone + TryInto<SystemTime>,
        S: Serializer,
    {
        time.as_ref().map(to_epoch).transpose()?.serialize(serializer)
    }

    /// Deserializes a time from tag 1, or `None` from null.
    pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Option<T>, D::Error>
    where
        T: TryFrom<SystemTime>,
        D: Deserializer<'de>,
    {
        Option::deserialize(deserializer)?.map(from_epoch).transpose()
    }
}

fn to_epoch<T: Clone + TryInto<SystemTime>, E: ser::Error>(time: &T) -> Result<Epoch, E> {
    let seconds = time.clone().try_into().ok().and_then(Seconds::of);
    // Rounding can carry the very last second out of range, and then it could not be read.
    let seconds = seconds.filter(|seconds| seconds.time_for::<T>().is_some());
    seconds.map(Tagged).ok_or_else(|| E::custom("time is out of range"))
}

fn from_epoch<T: TryFrom<SystemTime>, E: de::Error>(Tagged(seconds): Epoch) -> Result<T, E> {
    let found = match seconds {
        Seconds::Whole(seconds) => Unexpected::Signed(seconds),
        Seconds::Fractional(seconds) => Unexpected::Float(seconds),
    };
    let time = seconds.time_for::<T>().and_then(|time| time.try_into().ok());
    time.ok_or_else(|| E::invalid_value(found, &IN_RANGE))
}

#[derive(Clone, Copy)]
enum Seconds {
    Whole(i64),
    Fractional(f64),
}

impl Seconds {
    fn of(time: SystemTime) -> Option<Self> {
        let (sign, distance) = match time.duration_since(UNIX_EPOCH) {
            Ok(after) => (1, after),
            Err(before) => (-1, before.duration()),
        };
        let (seconds, nanos) = (distance.as_secs(), distance.subsec_nanos());
        if nanos == 0 {
            return (i128::from(sign) * i128::from(seconds)).try_into().ok().map(Self::Whole);
        }
        // Parsing rounds once and correctly, where `as_secs_f64` rounds twice.
        let rounded = f64::from(sign) * format!("{seconds}.{nanos:09}").parse::<f64>().ok()?;
        // A whole second is read back as an integer, so under CDE it must be written as one.
        let whole = i64::try_from(rounded as i128).ok().filter(|_| rounded.fract() == 0.0);
        Some(whole.map_or(Self::Fractional(rounded), Self::Whole))
    }

    /// The time, if it can be converted to a `T` without a panic.
    fn time_for<T>(self) -> Option<SystemTime> {
        let second = match self {
            Self::Whole(seconds) => seconds,
            Self::Fractional(seconds) => seconds.floor() as i64,
        };
        self.time()
            .filter(|_| foreign::seconds_held_by::<T>().is_none_or(|it| it.contains(&second)))
    }

    fn time(self) -> Option<SystemTime> {
        let (is_before, distance) = match self {
            Self::Whole(seconds) => (seconds < 0, Duration::from_secs(seconds.unsigned_abs())),
            Self::Fractional(seconds) => (seconds.is_sign_negative(), duration(seconds.abs())?),
        };
        if is_before { UNIX_EPOCH.checked_sub(distance) } else { UNIX_EPOCH.checked_add(distance) }
    }
}

/// The shortest decimal that rounds to `seconds`, or the nearest nanosecond if that decimal is finer.
fn duration(seconds: f64) -> Option<Duration> {
    let nearest = Duration::try_from_secs_f64(seconds).ok()?;
    match seconds.to_string().split_once('.') {
        Some((whole, fraction)) if fraction.len() <= 9 => {
            Some(Duration::new(whole.parse().ok()?, format!("{fraction:0<9}").parse().ok()?))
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
        deserializer.deserialize_any(SecondsVisitor)
    }
}

struct SecondsVisitor;

impl<'de> Visitor<'de> for SecondsVisitor {
    type Value = Seconds;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("seconds since 1970")
    }

    fn visit_i64<E: de::Error>(self, seconds: i64) -> Result<Seconds, E> {
        Ok(Seconds::Whole(seconds))
    }

    fn visit_u64<E: de::Error>(self, seconds: u64) -> Result<Seconds, E> {
        let out_of_range = |_| E::invalid_value(Unexpected::Unsigned(seconds), &IN_RANGE);
        seconds.try_into().map(Seconds::Whole).map_err(out_of_range)
    }

    fn visit_f64<E: de::Error>(self, seconds: f64) -> Result<Seconds, E> {
        Ok(Seconds::Fractional(seconds))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Seconds, A::Error> {
        match map.next_key()? {
            Some(Key(Some(key))) if key == foreign::JSON_NUMBER => {
                Number::parse(&map.next_value::<String>()?)?.visit(self)
            }
            _ => Err(de::Error::invalid_type(Unexpected::Map, &self)),
        }
    }
}
