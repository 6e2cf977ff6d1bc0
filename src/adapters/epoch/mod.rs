//! `#[serde(with = "dcbor::epoch")]`: a point in time as tag 1, in seconds since 1970.
//!
//! It serves `SystemTime` and every type that converts to and from it. Whole seconds are an exact
//! integer, also before 1970. A time with a fraction becomes the nearest double, which today is
//! within 120 ns of it. That is read as its shortest decimal, so milliseconds and microseconds come
//! back as they were. [`Epoch`](crate::Epoch) does the same as a type.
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
/// If it is beyond what `SystemTime` holds.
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
/// If the item is not tag 1 around a number, or `T` cannot hold the time.
pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: TryFrom<SystemTime>,
    D: Deserializer<'de>,
{
    Tag1::deserialize(deserializer)?.convert()
}

/// `#[serde(with = "dcbor::epoch::option")]`: the same for an `Option`, with null for `None`.
pub mod option {
    use super::{Deserialize, Deserializer, Seconds, Serialize, Serializer, SystemTime, Tag1};

    /// Serializes `time` as tag 1 or null.
    ///
    /// # Errors
    ///
    /// Those of [`epoch::serialize`](super::serialize).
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
    /// Those of [`epoch::deserialize`](super::deserialize).
    pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Option<T>, D::Error>
    where
        T: TryFrom<SystemTime>,
        D: Deserializer<'de>,
    {
        Option::<Tag1>::deserialize(deserializer)?.map(|tag| tag.convert()).transpose()
    }
}
