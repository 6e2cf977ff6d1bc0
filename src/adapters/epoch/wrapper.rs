//! Times as types.

use std::time::SystemTime;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Tag1;
use super::seconds::Seconds;

/// A point in time, written as tag 1. The module [`epoch`](crate::epoch) describes the format, and
/// provides it as an attribute for a field.
///
/// Unlike the attribute, this type rejects a float that it would not write itself. That is a float
/// finer than a nanosecond, or under CDE a float with a whole value.
///
/// ```
/// use std::time::{Duration, UNIX_EPOCH};
///
/// let times = vec![Some(dcbor::Epoch(UNIX_EPOCH + Duration::from_secs(60))), None];
/// assert_eq!(dcbor::to_value(&times)?.to_string(), "[1(60), null]");
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Epoch<T = SystemTime>(pub T);

/// A point in time, written as the number of an [`Epoch`] without the tag. The claims of a CWT use this
/// form. Other formats see the number too.
///
/// ```
/// use std::time::{Duration, UNIX_EPOCH};
///
/// let expiry: dcbor::UntaggedEpoch = dcbor::from_slice(&[0x18, 60])?;
/// assert_eq!(*expiry, UNIX_EPOCH + Duration::from_secs(60));
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UntaggedEpoch<T = SystemTime>(pub T);

wrapper!([T] Epoch<T>, T);
wrapper!([T] UntaggedEpoch<T>, T);

impl<T: Clone + TryInto<SystemTime>> Serialize for Epoch<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        super::serialize(&self.0, serializer)
    }
}

impl<T: Clone + TryInto<SystemTime>> Serialize for UntaggedEpoch<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Seconds::of(&self.0)?.serialize(serializer)
    }
}

impl<'de, T: TryFrom<SystemTime>> Deserialize<'de> for Epoch<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Tag1::deserialize(deserializer)?.convert_exactly().map(Self)
    }
}

impl<'de, T: TryFrom<SystemTime>> Deserialize<'de> for UntaggedEpoch<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Seconds::deserialize(deserializer)?.convert_exactly().map(Self)
    }
}
