//! A point in time as the text of RFC 3339.

use alloc::format;
use alloc::string::String;

use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::calendar::{self, days_in, number};
use super::{Text, refusal, serialize_text};
use crate::adapters::macros::{time_wrapper, wrapper};
use crate::adapters::spelling::Spelled;
use crate::timestamp::{FromTimestamp, Timestamp, ToTimestamp};

const DATE_TIME: u64 = 0;
const DAY: i64 = 86_400;

/// The seconds from the start of the year 0 to the start of 1970, and to the start of the year 10000.
const EPOCH: i64 = days_before(1970) * DAY;
const END: i64 = days_before(10_000) * DAY;

time_wrapper! {
    /// A point in time as tag 0, with the text of RFC 3339.
    ///
    /// Each instant has one text: UTC with a `Z`, and no trailing zeros in the fraction. Nanoseconds are kept,
    /// and the years are 0 to 9999. Reading also accepts other offsets. A fraction finer than a nanosecond is
    /// an error, and so is a leap second.
    ///
    /// Inside a key or an element of a set, only the text that is written is accepted.
    ///
    /// `T` can be a [`Timestamp`], a `SystemTime`, or any other type with [`ToTimestamp`] and [`FromTimestamp`].
    ///
    /// ```
    /// use dcbor::{Tagged, Timestamp, tags::DateTime};
    ///
    /// let bytes = dcbor::to_vec(&Tagged::<0, _>("2013-03-21T22:04:00.50+02:00"))?;
    /// let time: DateTime<Timestamp> = dcbor::from_slice(&bytes)?;
    /// assert_eq!(dcbor::to_value(&time)?.to_string(), r#"0("2013-03-21T20:04:00.5Z")"#);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    DateTime
}

impl<T: ToTimestamp> Serialize for DateTime<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.to_timestamp().and_then(print) {
            Some(text) => serialize_text::<DATE_TIME, S>(&text, serializer),
            None => Err(ser::Error::custom(
                "tag 0 holds only times in the years 0 to 9999, and no leap second",
            )),
        }
    }
}

impl<'de, T: FromTimestamp> Deserialize<'de> for DateTime<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let read = Spelled::<Text<DATE_TIME>>::deserialize(deserializer)?;
        let Text(text) = &read.content;
        let expected = "a time as in RFC 3339, with no leap second and no finer than nanoseconds";
        let time = parse(text).ok_or_else(|| refusal::<D::Error>(text, expected))?;
        let written = print(time)
            .ok_or_else(|| refusal::<D::Error>(text, "a time in the years 0 to 9999 of UTC"))?;
        read.check(|Text(text)| *text == written)?;
        let time = T::from_timestamp(time);
        time.map(Self).ok_or_else(|| refusal(text, "a time in the range of its type"))
    }
}

/// The days from the start of the year 0 to the start of `year`.
const fn days_before(year: i64) -> i64 {
    365 * year + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400
}

fn print(time: Timestamp) -> Option<String> {
    let seconds = time.seconds().checked_add(EPOCH).filter(|seconds| (0..END).contains(seconds))?;
    let (days, second) = (seconds / DAY, seconds % DAY);
    let year = (days / 366..).find(|&year| days_before(year + 1) > days)?;
    let (mut month, mut day) = (1, (days - days_before(year)) as u32 + 1);
    while day > days_in(year as u32, month) {
        (month, day) = (month + 1, day - days_in(year as u32, month));
    }
    let (hour, minute, second) = (second / 3600, second / 60 % 60, second % 60);
    let fraction = format!(".{:09}", time.nanoseconds());
    let fraction = fraction.trim_end_matches(['0', '.']);
    Some(format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}Z"))
}

/// Parses the text of RFC 3339. RFC 8949 asks for `T` and `Z` in upper case.
fn parse(text: &str) -> Option<Timestamp> {
    let hours_and_minutes = |text: &str| {
        let (hours, minutes) =
            text.split_once(':').filter(|it| it.0.len() == 2 && it.1.len() == 2)?;
        Some(i64::from(number(Some(hours), 23)? * 3600 + number(Some(minutes), 59)? * 60))
    };
    let (date, time) = text.split_once('T')?;
    let (time, zone) = time.split_at(time.find(['Z', '+', '-'])?);
    let offset = match zone.split_at(1) {
        ("Z", "") => 0,
        ("+", offset) => hours_and_minutes(offset)?,
        ("-", offset) => -hours_and_minutes(offset)?,
        _ => return None,
    };
    let (clock, fraction) = time.split_once('.').unwrap_or((time, "0"));
    let (clock, second) =
        clock.rsplit_once(':').filter(|it| it.1.len() == 2 && !fraction.is_empty())?;
    let fraction = format!("{:0<9}", fraction.trim_end_matches('0'));
    let nanos = number(Some(&fraction), u32::MAX).filter(|_| fraction.len() == 9)?;

    let (year, month, day) = calendar::parse(date)?;
    let days = (1..month).map(|month| days_in(year, month)).sum::<u32>() + day - 1;
    let seconds = (days_before(year.into()) + i64::from(days)) * DAY
        + hours_and_minutes(clock)?
        + i64::from(number(Some(second), 59)?)
        - offset;
    Timestamp::new(seconds - EPOCH, nanos)
}
