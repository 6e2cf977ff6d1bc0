//! An exact point in time that is the same on every platform.

#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
mod crates;
#[cfg(feature = "std")]
mod system;

use core::time::Duration;

const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// A point in time, exact to the nanosecond, for [`Epoch`](crate::Epoch),
/// [`UntaggedEpoch`](crate::UntaggedEpoch) and `tags::DateTime`.
///
/// A `Timestamp` gets the same bytes on every platform, and needs neither `std` nor an allocator. Prefer it
/// to `SystemTime`, which counts in steps of 100 ns from 1601 on Windows, and has nothing before 1970 on
/// `wasm32-unknown-unknown`. Like `SystemTime`, it does not count leap seconds.
///
/// ```
/// use dcbor::{Epoch, Timestamp};
///
/// // The nanoseconds count forward, so this is 1.5 seconds before 1970.
/// let time = Timestamp::new(-2, 500_000_000).unwrap();
/// let bytes = dcbor::to_vec(&Epoch(time))?;
/// assert_eq!(dcbor::diag::compact(&bytes)?, "1(-1.5)");
/// assert_eq!(dcbor::from_slice::<Epoch<Timestamp>>(&bytes)?.0, time);
/// # Ok::<(), dcbor::Error>(())
/// ```
///
/// The features `chrono`, `jiff` and `time` add `TryFrom` in both directions for `chrono::DateTime`,
/// `jiff::Timestamp` of jiff 0.2 and 1, `time::OffsetDateTime` and `time::UtcDateTime`. These conversions are exact. A leap
/// second is an error, and so is a time that the target type cannot hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp {
    seconds: i64,
    nanoseconds: u32,
}

impl Timestamp {
    /// Returns the instant that is `nanoseconds` after the whole second `seconds`, counted from the start of
    /// 1970 in UTC. Returns `None` if `nanoseconds` is a second or more.
    pub const fn new(seconds: i64, nanoseconds: u32) -> Option<Self> {
        if nanoseconds < NANOS_PER_SECOND { Some(Self { seconds, nanoseconds }) } else { None }
    }

    /// Returns the whole seconds since 1970, rounded towards the past.
    pub const fn seconds(self) -> i64 {
        self.seconds
    }

    /// Returns the nanoseconds after [`seconds`](Self::seconds).
    pub const fn nanoseconds(self) -> u32 {
        self.nanoseconds
    }

    /// Returns the instant that is `distance` before or after the start of 1970, if it is in range.
    pub(crate) fn at_distance(is_before: bool, distance: Duration) -> Option<Self> {
        let nanos = i128::try_from(distance.as_nanos()).ok()?;
        Self::from_nanos(if is_before { -nanos } else { nanos })
    }

    /// Returns how far this instant is from the start of 1970, in either direction.
    pub(crate) fn distance(self) -> Duration {
        let whole = Duration::from_secs(self.seconds.unsigned_abs());
        let fraction = Duration::new(0, self.nanoseconds);
        if self.seconds < 0 { whole - fraction } else { whole + fraction }
    }

    fn from_nanos(nanos: i128) -> Option<Self> {
        let second = i128::from(NANOS_PER_SECOND);
        Self::new(nanos.div_euclid(second).try_into().ok()?, nanos.rem_euclid(second) as u32)
    }
}

/// A type that [`Epoch`](crate::Epoch), [`UntaggedEpoch`](crate::UntaggedEpoch) and `tags::DateTime` can write.
///
/// It is implemented for [`Timestamp`] and `SystemTime`. The features `chrono`, `jiff` and `time` add the times of
/// those crates. Implement it and [`FromTimestamp`] for a type of your own:
///
/// ```
/// use dcbor::{Epoch, FromTimestamp, Timestamp, ToTimestamp};
///
/// struct Seconds(u32);
///
/// impl ToTimestamp for Seconds {
///     fn to_timestamp(&self) -> Option<Timestamp> {
///         Timestamp::new(self.0.into(), 0)
///     }
/// }
///
/// impl FromTimestamp for Seconds {
///     fn from_timestamp(time: Timestamp) -> Option<Self> {
///         time.seconds().try_into().ok().filter(|_| time.nanoseconds() == 0).map(Self)
///     }
/// }
///
/// assert_eq!(dcbor::to_vec(&Epoch(Seconds(60)))?, [0xc1, 0x18, 60]);
/// assert!(dcbor::from_slice::<Epoch<Seconds>>(&[0xc1, 0x20]).is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a point in time that dcbor knows",
    note = "turn on the feature `chrono`, `jiff` or `time` of serde_dcbor, or implement `dcbor::ToTimestamp`"
)]
pub trait ToTimestamp {
    /// Returns the same instant, or `None` if a `Timestamp` cannot hold it exactly.
    fn to_timestamp(&self) -> Option<Timestamp>;

    /// Returns the last instant that the type holds, if it has one. `Epoch` never rounds a time up beyond that.
    fn last() -> Option<Timestamp> {
        None
    }
}

/// A type that [`Epoch`](crate::Epoch), [`UntaggedEpoch`](crate::UntaggedEpoch) and `tags::DateTime` can read.
/// [`ToTimestamp`] has an example.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a point in time that dcbor knows",
    note = "turn on the feature `chrono`, `jiff` or `time` of serde_dcbor, or implement `dcbor::FromTimestamp`"
)]
pub trait FromTimestamp: Sized {
    /// Returns the same instant, or `None` if the type cannot hold it exactly.
    fn from_timestamp(time: Timestamp) -> Option<Self>;
}

impl<T: ToTimestamp> ToTimestamp for &T {
    fn to_timestamp(&self) -> Option<Timestamp> {
        T::to_timestamp(self)
    }

    fn last() -> Option<Timestamp> {
        T::last()
    }
}

impl ToTimestamp for Timestamp {
    fn to_timestamp(&self) -> Option<Timestamp> {
        Some(*self)
    }
}

impl FromTimestamp for Timestamp {
    fn from_timestamp(time: Timestamp) -> Option<Self> {
        Some(time)
    }
}
