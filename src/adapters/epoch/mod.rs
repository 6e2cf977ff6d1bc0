//! `#[serde(with = "dcbor::epoch")]` writes a point in time as tag 1, in seconds since 1970.
//!
//! Whole seconds are an exact integer, also before 1970. A time with a fraction becomes the nearest double,
//! which today is within 120 ns of it. The double is read as its shortest decimal, so milliseconds and
//! microseconds come back unchanged. [`Epoch`](crate::Epoch) is a wrapper type with this format.
//!
//! The field can be a [`Timestamp`](crate::Timestamp), which gets the same bytes on every platform. With
//! `std`, it can also be a `SystemTime` or any type that converts to and from one. Such a type has the
//! limits of the platform's `SystemTime`:
//!
//! - On Windows it counts in steps of 100 ns, from the year 1601. Finer digits are dropped without an
//!   error, so the same time can get other bytes than on Linux.
//! - On `wasm32-unknown-unknown` it has nothing before 1970. Such a time cannot be read, and the
//!   conversions of other crates panic when it is written.
//!
//! Reading a time that the type cannot hold is an error. The types of `time`, `chrono` and `httpdate`
//! would panic in their conversion, so this module knows their ranges. For `time` the range is the
//! years up to ±9999, also with its feature `large-dates`. Later times can be written, and can be read
//! as a `Timestamp`. For a type of your own, implement `TryFrom<SystemTime>` and not `From`.
//!
//! Rounding can move the last instant of a type past its range. For the types with a known range, that
//! instant is rounded down instead. For other types, such as `jiff::Timestamp::MAX`, it cannot be read
//! back.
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
use super::tag::Tagged;
use crate::timestamp::{FromTimestamp, ToTimestamp};

type Tag1<T> = Tagged<1, T>;

/// Serializes `time` as tag 1.
///
/// # Errors
///
/// Fails if the time does not convert to a `SystemTime`.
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
    Tag1::<Seconds>::deserialize(deserializer)?.convert()
}

/// `#[serde(with = "dcbor::epoch::option")]` writes an optional time as tag 1, and `None` as null.
pub mod option {
    use super::{
        Deserialize, Deserializer, FromTimestamp, Seconds, Serialize, Serializer, Tag1,
        ToTimestamp, Written,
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
        Option::<Tag1<Seconds>>::deserialize(deserializer)?.map(|tag| tag.convert()).transpose()
    }
}
