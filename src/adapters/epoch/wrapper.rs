//! Times as types.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Tag1;
use super::seconds::{Seconds, Written};
use crate::adapters::tag::Tagged;
use crate::bridge::foreign::Reduced;
use crate::timestamp::{FromTimestamp, ToTimestamp};

time_wrapper! {
    /// A point in time, written as tag 1. The module [`epoch`](crate::epoch) describes the format and the
    /// types that `T` can be, and provides the format as an attribute for a field.
    ///
    /// Unlike the attribute, this type rejects a float that it would not write itself. That is a float
    /// finer than a nanosecond, or under CDE a float with a whole value.
    ///
    /// ```
    /// use dcbor::{Epoch, Timestamp};
    ///
    /// let times = vec![Timestamp::new(60, 0).map(Epoch), None];
    /// assert_eq!(dcbor::to_value(&times)?.to_string(), "[1(60), null]");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    Epoch
}

time_wrapper! {
    /// A point in time, written as the number of an [`Epoch`] without the tag. The claims of a CWT use this
    /// form. Other formats see the number too. The module [`epoch`](crate::epoch) lists the types that `T`
    /// can be, and their limits.
    ///
    /// ```
    /// use dcbor::{Timestamp, UntaggedEpoch};
    ///
    /// let expiry: UntaggedEpoch<Timestamp> = dcbor::from_slice(&[0x18, 60])?;
    /// assert_eq!(expiry.seconds(), 60);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    UntaggedEpoch
}

impl<T: ToTimestamp> Serialize for Epoch<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        super::serialize(&self.0, serializer)
    }
}

impl<T: ToTimestamp> Serialize for UntaggedEpoch<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Written::of(&self.0)?.serialize(serializer)
    }
}

impl<'de, T: FromTimestamp> Deserialize<'de> for Epoch<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Tagged(Reduced(seconds)) = Tag1::<Reduced<Seconds>>::deserialize(deserializer)?;
        seconds.convert_exactly().map(Self)
    }
}

impl<'de, T: FromTimestamp> Deserialize<'de> for UntaggedEpoch<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Reduced::<Seconds>::deserialize(deserializer)?.0.convert_exactly().map(Self)
    }
}
