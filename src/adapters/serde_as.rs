//! The wrappers as adapters of `serde_with`, where they nest as the field's type does.

use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_with::de::DeserializeAsWrap;
use serde_with::ser::SerializeAsWrap;
use serde_with::{DeserializeAs, SerializeAs};

use super::as_array::AsArray;
use super::embedded::{Cde, CdeOrEmpty, CdeSeq, Dcbor, DcborOrEmpty, DcborSeq};
use super::epoch::wrapper::{Epoch, UntaggedEpoch};
use super::set::wrapper::Set;
use super::tag::{Enclosed, Tagged};
use crate::timestamp::{FromTimestamp, ToTimestamp};

/// For wrappers around one value, to which the adapter `U` applies.
macro_rules! around_one {
    ($($wrapper:ident $(<$number:ident>)?),*) => {$(
        impl<$(const $number: u64,)? T: ?Sized, U: SerializeAs<T>> SerializeAs<T> for $wrapper<$($number,)? U> {
            fn serialize_as<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
                $wrapper::<$($number,)? _>(SerializeAsWrap::<T, U>::new(value)).serialize(serializer)
            }
        }

        impl<'de, $(const $number: u64,)? T, U> DeserializeAs<'de, T> for $wrapper<$($number,)? U>
        where
            U: DeserializeAs<'de, T>,
        {
            fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
                let wrapper = $wrapper::<$($number,)? DeserializeAsWrap<T, U>>::deserialize(deserializer)?;
                Ok(wrapper.0.into_inner())
            }
        }
    )*};
}

/// For wrappers around a collection, to whose elements the adapter `U` applies.
macro_rules! around_each {
    ($($wrapper:ident($collection:ident, $map:expr)),*) => {$(
        impl<T, U: SerializeAs<T>> SerializeAs<$collection<T>> for $wrapper<U> {
            fn serialize_as<S: Serializer>(items: &$collection<T>, serializer: S) -> Result<S::Ok, S::Error> {
                $wrapper($map(items.iter().map(SerializeAsWrap::<T, U>::new))).serialize(serializer)
            }
        }

        impl<'de, T, U: DeserializeAs<'de, T>> DeserializeAs<'de, $collection<T>> for $wrapper<U> {
            fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<$collection<T>, D::Error> {
                let wrapper = $wrapper::<DeserializeAsWrap<T, U>>::deserialize(deserializer)?;
                Ok($map(wrapper.0.into_iter().map(DeserializeAsWrap::into_inner)))
            }
        }
    )*};
}

/// For wrappers around a time or a number. The field has the type, so the wrapper's makes no difference.
macro_rules! leaves {
    ($($wrapper:ident),*: |$value:ident| $content:expr; $writes:tt $reads:tt) => {
        $(leaves!(@one $wrapper, $value, $content, $writes $reads);)*
    };
    (@one $wrapper:ident, $value:ident, $content:expr, [$($writes:tt)*] [$($reads:tt)*]) => {
        impl<T: $($writes)*, U> SerializeAs<T> for $wrapper<U> {
            fn serialize_as<S: Serializer>($value: &T, serializer: S) -> Result<S::Ok, S::Error> {
                $wrapper($content).serialize(serializer)
            }
        }

        impl<'de, T: $($reads)*, U> DeserializeAs<'de, T> for $wrapper<U> {
            fn deserialize_as<D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
                $wrapper::deserialize(deserializer).map(|wrapper| wrapper.0)
            }
        }
    };
}

#[cfg(feature = "tags")]
pub(crate) use {around_one, leaves};

around_one!(Tagged<N>, Enclosed, AsArray, Set, Dcbor, Cde);
around_each!(
    DcborSeq(Vec, Iterator::collect),
    CdeSeq(Vec, Iterator::collect),
    DcborOrEmpty(Option, Iterator::last),
    CdeOrEmpty(Option, Iterator::last)
);
leaves!(Epoch, UntaggedEpoch: |time| time; [ToTimestamp] [FromTimestamp]);
