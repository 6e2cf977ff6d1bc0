//! Conversions between `Timestamp` and `SystemTime`, and so every type that converts to and from that.

use std::time::{SystemTime, UNIX_EPOCH};

use super::{FromTimestamp, Timestamp, ToTimestamp};
use crate::bridge::foreign;

impl Timestamp {
    /// Converts a `SystemTime`. Returns `None` if its seconds do not fit an `i64`.
    ///
    /// ```
    /// use std::time::{Duration, UNIX_EPOCH};
    /// use dcbor::Timestamp;
    ///
    /// let time = Timestamp::from_system_time(UNIX_EPOCH + Duration::from_millis(1500));
    /// assert_eq!(time, Timestamp::new(1, 500_000_000));
    /// ```
    pub fn from_system_time(time: SystemTime) -> Option<Self> {
        match time.duration_since(UNIX_EPOCH) {
            Ok(after) => Self::at_distance(false, after),
            Err(before) => Self::at_distance(true, before.duration()),
        }
    }

    /// Converts to a `SystemTime`. Returns `None` if the `SystemTime` of this platform cannot hold the
    /// instant exactly.
    ///
    /// ```
    /// assert_eq!(dcbor::Timestamp::default().to_system_time(), Some(std::time::UNIX_EPOCH));
    /// ```
    pub fn to_system_time(self) -> Option<SystemTime> {
        self.to_platform_steps().filter(|&time| Self::from_system_time(time) == Some(self))
    }

    /// Converts to a `SystemTime`, and drops what is finer than the platform's steps.
    fn to_platform_steps(self) -> Option<SystemTime> {
        match self.seconds {
            ..0 => UNIX_EPOCH.checked_sub(self.distance()),
            0.. => UNIX_EPOCH.checked_add(self.distance()),
        }
    }
}

impl<T: Clone + TryInto<SystemTime>> ToTimestamp for T {
    fn to_timestamp(&self) -> Option<Timestamp> {
        Timestamp::from_system_time(self.clone().try_into().ok()?)
    }

    fn last_second() -> Option<i64> {
        foreign::seconds_held_by::<T>().map(|held| *held.end())
    }
}

impl<T: TryFrom<SystemTime>> FromTimestamp for T {
    fn from_timestamp(time: Timestamp) -> Option<Self> {
        // Some crates panic when they convert a time outside their range.
        let is_held = foreign::seconds_held_by::<T>().is_none_or(|it| it.contains(&time.seconds));
        time.to_platform_steps().filter(|_| is_held)?.try_into().ok()
    }
}
