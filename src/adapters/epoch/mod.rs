//! `#[serde(with = "dcbor::epoch")]` writes a point in time as tag 1, in seconds since 1970.
//!
//! Whole seconds are an exact integer, also before 1970. A time with a fraction becomes the nearest double,
//! which today is within 120 ns of it. The double is read as its shortest decimal, so milliseconds and
//! microseconds come back unchanged. [`Epoch`](crate::Epoch) is a wrapper type with this format.
//!
//! `tags::DateTime` keeps every nanosecond, so prefer it unless your protocol asks for tag 1.
//!
//! The field can be any type with [`ToTimestamp`] and [`FromTimestamp`]. A time gets the same bytes on every
//! platform, and reading one that the type cannot hold exactly is an error. A `SystemTime` counts in steps of
//! 100 ns from the year 1601 on Windows, and has nothing before 1970 on `wasm32-unknown-unknown`.
//!
//! postcard, bincode, bcs and bitcode cannot tell an integer from a float, so they get the seconds and the
//! nanoseconds in place of the number.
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

mod seconds;
pub(crate) mod wrapper;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::seconds::{Seconds, Written};
use super::spelling::Spelled;
use super::tag::Tagged;
use crate::timestamp::{FromTimestamp, ToTimestamp};

type Tag1<T> = Tagged<1, T>;

/// Serializes `time` as tag 1.
///
/// # Errors
///
/// Fails if the time does not convert to a [`Timestamp`](crate::Timestamp).
pub fn serialize<T, S>(time: &T, serializer: S) -> Result<S::Ok, S::Error>
where
    T: ToTimestamp,
    S: Serializer,
{
    Tag1::from(Written::of(time)?).serialize(serializer)
}

/// Deserializes a time from tag 1.
///
/// # Errors
///
/// Fails if the item is not tag 1 around a number, or `T` cannot hold the time.
pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: FromTimestamp,
    D: Deserializer<'de>,
{
    convert(Deserialize::deserialize(deserializer)?)
}

fn convert<T: FromTimestamp, E: serde::de::Error>(read: Spelled<Tag1<Seconds>>) -> Result<T, E> {
    // A whole float is another key than its integer under CDE, also in a lenient read.
    read.check(|seconds| seconds.is_as_written::<crate::error::Error>())?;
    read.content.convert()
}

/// `#[serde(with = "dcbor::epoch::option")]` writes an optional time as tag 1, and `None` as null.
pub mod option {
    use super::{
        Deserialize, Deserializer, FromTimestamp, Serialize, Serializer, Tag1, ToTimestamp,
        Written, convert,
    };

    /// Serializes `time` as tag 1 or null.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`epoch::serialize`](super::serialize).
    pub fn serialize<T, S>(time: &Option<T>, serializer: S) -> Result<S::Ok, S::Error>
    where
        T: ToTimestamp,
        S: Serializer,
    {
        time.as_ref().map(Written::of).transpose()?.map(Tag1::from).serialize(serializer)
    }

    /// Deserializes a time from tag 1, or `None` from null.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`epoch::deserialize`](super::deserialize).
    pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Option<T>, D::Error>
    where
        T: FromTimestamp,
        D: Deserializer<'de>,
    {
        Option::deserialize(deserializer)?.map(convert).transpose()
    }
}
