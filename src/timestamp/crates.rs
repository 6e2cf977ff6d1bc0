//! Exact conversions between `Timestamp` and the types of chrono, jiff and time.

use super::{FromTimestamp, Timestamp, ToTimestamp};
use crate::error::{Error, ErrorKind, Result};

/// Implements both traits for a type of another crate, and `TryFrom` in both directions. `$last` is its last instant.
#[cfg(any(feature = "jiff", feature = "time"))]
macro_rules! conversions {
    ($type:ty, $last:expr, |$time:ident| $to:expr, $from:expr) => {
        impl ToTimestamp for $type {
            fn to_timestamp(&self) -> Option<Timestamp> {
                let $time = self;
                $to
            }

            fn last() -> Option<Timestamp> {
                $last.to_timestamp()
            }
        }

        impl FromTimestamp for $type {
            fn from_timestamp($time: Timestamp) -> Option<Self> {
                $from
            }
        }

        impl TryFrom<$type> for Timestamp {
            type Error = Error;

            fn try_from(time: $type) -> Result<Self> {
                time.to_timestamp().ok_or_else(out_of_range)
            }
        }

        impl TryFrom<Timestamp> for $type {
            type Error = Error;

            fn try_from(time: Timestamp) -> Result<Self> {
                FromTimestamp::from_timestamp(time).ok_or_else(out_of_range)
            }
        }
    };
}

#[cold]
fn out_of_range() -> Error {
    Error::new(
        ErrorKind::TypeMismatch,
        "the time is outside the range of the type that it is converted to",
    )
}

#[cfg(feature = "chrono")]
mod with_chrono {
    use chrono::{DateTime, TimeZone, Utc};

    use super::{Error, ErrorKind, FromTimestamp, Result, Timestamp, ToTimestamp, out_of_range};

    impl<Z: TimeZone> ToTimestamp for DateTime<Z> {
        /// chrono shows a leap second as a fraction of one second or more, which `Timestamp::new` rejects.
        fn to_timestamp(&self) -> Option<Timestamp> {
            Timestamp::new(self.timestamp(), self.timestamp_subsec_nanos())
        }

        fn last() -> Option<Timestamp> {
            DateTime::<Utc>::MAX_UTC.to_timestamp()
        }
    }

    impl<Z: TimeZone> FromTimestamp for DateTime<Z>
    where
        Self: From<DateTime<Utc>>,
    {
        fn from_timestamp(time: Timestamp) -> Option<Self> {
            DateTime::<Utc>::from_timestamp(time.seconds, time.nanoseconds).map(Self::from)
        }
    }

    impl<Z: TimeZone> TryFrom<DateTime<Z>> for Timestamp {
        type Error = Error;

        fn try_from(time: DateTime<Z>) -> Result<Self> {
            let leap =
                || Error::new(ErrorKind::TypeMismatch, "a `Timestamp` cannot hold a leap second");
            time.to_timestamp().ok_or_else(leap)
        }
    }

    impl TryFrom<Timestamp> for DateTime<Utc> {
        type Error = Error;

        fn try_from(time: Timestamp) -> Result<Self> {
            FromTimestamp::from_timestamp(time).ok_or_else(out_of_range)
        }
    }
}

#[cfg(feature = "jiff")]
macro_rules! with_jiff {
    ($($timestamp:ty),*) => {$(
        conversions!(
            $timestamp,
            <$timestamp>::MAX,
            |time| Timestamp::from_nanos(time.as_nanosecond()),
            Self::new(time.seconds, time.nanoseconds as i32).ok()
        );
    )*};
}

#[cfg(feature = "jiff")]
with_jiff!(jiff::Timestamp, jiff_1::Timestamp);

#[cfg(feature = "time")]
conversions!(
    time::UtcDateTime,
    time::UtcDateTime::MAX,
    |time| Timestamp::new(time.unix_timestamp(), time.nanosecond()),
    Self::from_unix_timestamp(time.seconds)
        .and_then(|it| it.replace_nanosecond(time.nanoseconds))
        .ok()
);

#[cfg(feature = "time")]
conversions!(
    time::OffsetDateTime,
    time::UtcDateTime::MAX,
    |time| Timestamp::new(time.unix_timestamp(), time.nanosecond()),
    time::UtcDateTime::from_timestamp(time).map(Self::from)
);

#[cfg(feature = "time")]
conversions!(
    time::Timestamp,
    time::UtcDateTime::MAX,
    |time| time::UtcDateTime::from(*time).to_timestamp(),
    time::UtcDateTime::from_timestamp(time).map(Self::from)
);
