//! A point in time as the number that stands for it.

use std::fmt;
use std::io::{Cursor, Write};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::de::{self, Deserialize, Deserializer, MapAccess, Unexpected, Visitor};
use serde::ser::{self, Serialize, Serializer};

use crate::bridge::foreign;
use crate::bridge::json::Number;
use crate::bridge::object::Key;
use crate::error::LenientError;

const IN_RANGE: &str = "a time in the range of its type";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seconds {
    Whole(i64),
    Fractional(f64),
}

impl Seconds {
    pub(super) fn of<T: Clone + TryInto<SystemTime>, E: ser::Error>(time: &T) -> Result<Self, E> {
        let written = |time: SystemTime| {
            let nearest = Self::nearest(time)?;
            // Rounding can carry the last instant of a type into a second that the type cannot hold.
            let is_carried = match (nearest, nearest.time()) {
                (Self::Whole(second), Some(rounded)) if rounded > time => {
                    foreign::seconds_held_by::<T>().is_some_and(|held| second - 1 == *held.end())
                }
                (_, rounded) => rounded.is_none(),
            };
            Some(if is_carried { nearest.previous() } else { nearest })
        };
        let seconds = time.clone().try_into().ok().and_then(written);
        seconds.ok_or_else(|| E::custom("the time is outside the range of `SystemTime`"))
    }

    pub(super) fn convert<T: TryFrom<SystemTime>, E: de::Error>(self) -> Result<T, E> {
        let time = self.time_for::<T>().and_then(|time| time.try_into().ok());
        time.ok_or_else(|| match self.time() {
            Some(_) => self.refusal(&format!("{IN_RANGE} (`Epoch<SystemTime>` can hold this one)")),
            None => self.refusal(IN_RANGE),
        })
    }

    /// The same, but from CBOR only the very number that this time is written as.
    pub(super) fn convert_exactly<T: TryFrom<SystemTime>, E: de::Error>(self) -> Result<T, E> {
        let sent = match self {
            Self::Fractional(seconds) if foreign::is::<E, LenientError>() => {
                Self::of_float(seconds)
            }
            _ => self,
        };
        let is_other = |time: SystemTime| Self::nearest(time) != Some(sent);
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

    fn nearest(time: SystemTime) -> Option<Self> {
        let (sign, distance) = match time.duration_since(UNIX_EPOCH) {
            Ok(after) => (1, after),
            Err(before) => (-1, before.duration()),
        };
        let (seconds, nanos) = (distance.as_secs(), distance.subsec_nanos());
        if nanos == 0 {
            return (i128::from(sign) * i128::from(seconds)).try_into().ok().map(Self::Whole);
        }
        // Parsing rounds once and correctly, where `as_secs_f64` rounds twice.
        let rounded = f64::from(sign)
            * print(&mut [0; 32], format_args!("{seconds}.{nanos:09}"))?.parse::<f64>().ok()?;
        Some(Self::of_float(rounded))
    }

    /// A whole second is read back as an integer, so under CDE it must be written as one.
    fn of_float(seconds: f64) -> Self {
        let whole = i64::try_from(seconds as i128).ok().filter(|_| seconds.fract() == 0.0);
        whole.map_or(Self::Fractional(seconds), Self::Whole)
    }

    /// The double before this one, which is positive.
    fn previous(self) -> Self {
        Self::of_float(f64::from_bits((self.floor() as f64).to_bits() - 1))
    }

    fn floor(self) -> i64 {
        match self {
            Self::Whole(seconds) => seconds,
            Self::Fractional(seconds) => seconds.floor() as i64,
        }
    }

    /// The time, if it can be converted to a `T` without a panic.
    fn time_for<T>(self) -> Option<SystemTime> {
        let is_held = foreign::seconds_held_by::<T>().is_none_or(|it| it.contains(&self.floor()));
        self.time().filter(|_| is_held)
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
    match print(&mut [0; 32], format_args!("{seconds}")).and_then(|text| text.split_once('.')) {
        Some((whole, fraction)) if fraction.len() <= 9 => {
            let nanos = fraction.parse::<u32>().ok()? * 10u32.pow(9 - fraction.len() as u32);
            Some(Duration::new(whole.parse().ok()?, nanos))
        }
        _ => Some(nearest),
    }
}

/// Formats without allocating, if the text fits.
fn print<'a>(buffer: &'a mut [u8], text: fmt::Arguments<'_>) -> Option<&'a str> {
    let mut cursor = Cursor::new(&mut *buffer);
    cursor.write_fmt(text).ok()?;
    let len = cursor.position() as usize;
    std::str::from_utf8(&buffer[..len]).ok()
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
