//! `#[serde(with = "dcbor::epoch")]` writes a point in time as tag 1, in seconds since 1970.
//!
//! It works with `SystemTime` and with every type that converts to and from it. Whole seconds are an
//! exact integer, also before 1970. A time with a fraction becomes the nearest double, which today is
//! within 120 ns of it. The double is read as its shortest decimal, so milliseconds and microseconds
//! come back unchanged. [`Epoch`](crate::Epoch) is a wrapper type with this format.
//!
//! Reading a time that the type cannot hold is an error. The types of `time`, `chrono` and `httpdate`
//! would panic in their conversion, so this module knows their ranges. For `time` the range is the
//! years up to ±9999, also with its feature `large-dates`. Later times can be written, and can be read
//! as `Epoch<SystemTime>`. For a type of your own, implement `TryFrom<SystemTime>` and not `From`.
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

use std::time::SystemTime;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::seconds::Seconds;
use super::tag::Tagged;

type Tag1 = Tagged<1, Seconds>;

/// Serializes `time` as tag 1.
///
/// # Errors
///
/// Fails if the time is beyond what `SystemTime` holds.
pub fn serialize<T, S>(time: &T, serializer: S) -> Result<S::Ok, S::Error>
where
    T: Clone + TryInto<SystemTime>,
    S: Serializer,
{
    Tag1::from(Seconds::of(time)?).serialize(serializer)
}

/// Deserializes a time from tag 1.
///
/// # Errors
///
/// Fails if the item is not tag 1 around a number, or `T` cannot hold the time.
pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: TryFrom<SystemTime>,
    D: Deserializer<'de>,
{
    Tag1::deserialize(deserializer)?.convert()
}

/// `#[serde(with = "dcbor::epoch::option")]` writes an optional time as tag 1, and `None` as null.
pub mod option {
    use super::{Deserialize, Deserializer, Seconds, Serialize, Serializer, SystemTime, Tag1};

    /// Serializes `time` as tag 1 or null.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`epoch::serialize`](super::serialize).
    pub fn serialize<T, S>(time: &Option<T>, serializer: S) -> Result<S::Ok, S::Error>
    where
        T: Clone + TryInto<SystemTime>,
        S: Serializer,
    {
        time.as_ref().map(Seconds::of).transpose()?.map(Tag1::from).serialize(serializer)
    }

    /// Deserializes a time from tag 1, or `None` from null.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`epoch::deserialize`](super::deserialize).
    pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Option<T>, D::Error>
    where
        T: TryFrom<SystemTime>,
        D: Deserializer<'de>,
    {
        Option::<Tag1>::deserialize(deserializer)?.map(|tag| tag.convert()).transpose()
    }
}
