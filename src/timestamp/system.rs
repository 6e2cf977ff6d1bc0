//! Conversions between `Timestamp` and `SystemTime`.

use std::time::{SystemTime, UNIX_EPOCH};

use super::{FromTimestamp, Timestamp, ToTimestamp};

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
        let time = match self.seconds {
            ..0 => UNIX_EPOCH.checked_sub(self.distance()),
            0.. => UNIX_EPOCH.checked_add(self.distance()),
        };
        time.filter(|&time| Self::from_system_time(time) == Some(self))
    }
}

impl ToTimestamp for SystemTime {
    fn to_timestamp(&self) -> Option<Timestamp> {
        Timestamp::from_system_time(*self)
    }
}

impl FromTimestamp for SystemTime {
    fn from_timestamp(time: Timestamp) -> Option<Self> {
        time.to_system_time()
    }
}
