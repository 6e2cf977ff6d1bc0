//! Dates in the proleptic Gregorian calendar, as RFC 3339 writes them.

use alloc::string::{String, ToString};
use core::fmt::Display;
use core::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Text, cannot_write, refusal, serialize_text};
use crate::adapters::macros::wrapper;

const FULL_DATE: u64 = 1004;
const EXPECTED: &str = "a real date in the form YYYY-MM-DD";

/// A date without a time, as tag 1004 (RFC 8943).
///
/// `T` must print and parse as `YYYY-MM-DD`, as `chrono::NaiveDate`, `jiff::civil::Date` and `String` do.
/// The text must be a real date in the years 0 to 9999. A `time::Date` can be written but not read, because
/// it does not implement `FromStr`. Read a `Date<String>`, and give its text to `time::Date::parse`.
///
/// ```
/// use dcbor::tags::Date;
///
/// assert_eq!(dcbor::to_value(&Date("2024-02-29"))?.to_string(), r#"1004("2024-02-29")"#);
/// assert!(dcbor::to_vec(&Date("2023-02-29")).is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date<T = String>(pub T);

wrapper!([T] Date<T>, T);

impl<T: Display> Serialize for Date<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.0.to_string();
        parse(&text).ok_or_else(|| cannot_write::<S::Error>(&text, EXPECTED))?;
        serialize_text::<FULL_DATE, S>(&text, serializer)
    }
}

impl<'de, T: FromStr> Deserialize<'de> for Date<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Text::<FULL_DATE>(text) = Text::deserialize(deserializer)?;
        parse(&text).ok_or_else(|| refusal::<D::Error>(&text, EXPECTED))?;
        text.parse().map(Self).map_err(|_| refusal(&text, "a date that the type holds"))
    }
}

/// The number that `text` spells, if it has only digits and the number is at most `max`.
pub(super) fn number(text: Option<&str>, max: u32) -> Option<u32> {
    let digits = text.filter(|text| text.bytes().all(|byte| byte.is_ascii_digit()))?;
    digits.parse().ok().filter(|&number| number <= max)
}

/// The year, the month and the day.
pub(super) fn parse(text: &str) -> Option<(u32, u32, u32)> {
    let [_, _, _, _, b'-', _, _, b'-', _, _] = text.as_bytes() else { return None };
    let (year, month) = (number(text.get(..4), 9999)?, number(text.get(5..7), 12)?);
    let day = number(text.get(8..), days_in(year, month))?;
    (month > 0 && day > 0).then_some((year, month, day))
}

pub(super) fn days_in(year: u32, month: u32) -> u32 {
    match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
