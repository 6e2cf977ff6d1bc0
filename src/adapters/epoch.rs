//! `#[serde(with = "dcbor::epoch")]`: a point in time as tag 1, in seconds since 1970.
//!
//! It serves `SystemTime` and every type that converts to and from it. Whole seconds are an exact
//! integer, also before 1970. A time with a fraction becomes the nearest double, which today is
//! within 120 ns of it, and is read back to the nearest nanosecond.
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

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};
use serde::ser::{self, Serialize, Serializer};

use super::tag::Tagged;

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
    let seconds = seconds.filter(|seconds| seconds.time().is_some());
    seconds.map(Tagged).ok_or_else(|| E::custom("time is out of range"))
}

fn from_epoch<T: TryFrom<SystemTime>, E: de::Error>(Tagged(seconds): Epoch) -> Result<T, E> {
    let found = match seconds {
        Seconds::Whole(seconds) => Unexpected::Signed(seconds),
        Seconds::Fractional(seconds) => Unexpected::Float(seconds),
    };
    let time = seconds.time().and_then(|time| time.try_into().ok());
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
        let distance: f64 = format!("{seconds}.{nanos:09}").parse().ok()?;
        Some(Self::Fractional(f64::from(sign) * distance))
    }

    fn time(self) -> Option<SystemTime> {
        let (is_before, distance) = match self {
            Self::Whole(seconds) => (seconds < 0, Duration::from_secs(seconds.unsigned_abs())),
            Self::Fractional(seconds) => {
                (seconds.is_sign_negative(), Duration::try_from_secs_f64(seconds.abs()).ok()?)
            }
        };
        if is_before { UNIX_EPOCH.checked_sub(distance) } else { UNIX_EPOCH.checked_add(distance) }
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

impl Visitor<'_> for SecondsVisitor {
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
}
