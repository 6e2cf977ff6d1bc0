//! Exact conversions between `Timestamp` and the types of chrono, jiff and time.

use super::Timestamp;
use crate::error::{Error, ErrorKind, Result};

/// Implements `TryFrom` for one crate's feature. Each `$convert` returns `None` if it cannot be exact.
macro_rules! conversions {
    ($feature:literal: $(
        [$($generics:tt)*] $source:ty => $target:ty, $failure:expr, |$time:ident| $convert:expr;
    )*) => {$(
        #[cfg(feature = $feature)]
        impl<$($generics)*> TryFrom<$source> for $target {
            type Error = Error;

            fn try_from($time: $source) -> Result<Self> {
                $convert.ok_or_else(|| Error::new(ErrorKind::TypeMismatch, $failure))
            }
        }
    )*};
}

const OUT_OF_RANGE: &str = "the time is outside the range of the type that it is converted to";

// chrono shows a leap second as a fraction of one second or more, which `Timestamp::new` rejects.
conversions! { "chrono":
    [Z: chrono::TimeZone] chrono::DateTime<Z> => Timestamp, "a `Timestamp` cannot hold a leap second",
        |time| Self::new(time.timestamp(), time.timestamp_subsec_nanos());
    [] Timestamp => chrono::DateTime<chrono::Utc>, OUT_OF_RANGE,
        |time| Self::from_timestamp(time.seconds, time.nanoseconds);
}

conversions! { "jiff":
    [] jiff::Timestamp => Timestamp, OUT_OF_RANGE, |time| Self::from_nanos(time.as_nanosecond());
    [] Timestamp => jiff::Timestamp, OUT_OF_RANGE,
        |time| Self::new(time.seconds, time.nanoseconds as i32).ok();
}

conversions! { "time":
    [] time::OffsetDateTime => Timestamp, OUT_OF_RANGE,
        |time| Self::new(time.unix_timestamp(), time.nanosecond());
    [] time::UtcDateTime => Timestamp, OUT_OF_RANGE,
        |time| Self::new(time.unix_timestamp(), time.nanosecond());
    [] Timestamp => time::UtcDateTime, OUT_OF_RANGE,
        |time| Self::from_unix_timestamp(time.seconds).and_then(|it| it.replace_nanosecond(time.nanoseconds)).ok();
    [] Timestamp => time::OffsetDateTime, OUT_OF_RANGE,
        |time| time::UtcDateTime::try_from(time).ok().map(Self::from);
}
