//! A value together with the bytes that it was read from.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;

use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};
use serde_bytes::{ByteBuf, Bytes};

use crate::bridge::foreign;
use crate::bridge::marker::{Marked, Marker};
use crate::bridge::other_tag::read_content;
use crate::context;
use crate::error::{Advice, Result};
use crate::options::Options;
use crate::ser;
use crate::wire::profile::Profile;

/// A value together with the bytes that it was read from.
///
/// Use it to verify a hash over part of a message, or to pass on a record without dropping the fields that your
/// type does not know. After a [`lenient`](crate::lenient) read, the bytes are what the sender wrote.
///
/// It is written as those bytes, so it cannot be changed in place. Writing is an error if they do not follow the
/// profile, or if they have an integer for a float and the profile is CDE. Other formats see only the value, and reading from them encodes it as dCBOR. That is why `T` must
/// implement `Serialize` to be read.
///
/// Serde's buffer does not keep the input, so reading is an error inside `flatten` and inside untagged and
/// internally tagged enums. For a strict read, [`buffered`](crate::buffered) on the field lifts that limit.
///
/// ```
/// use dcbor::Original;
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Body {
///     a: u8,
/// }
///
/// // [{_ "b": 1_0, "a": 2}, 7]
/// let message = b"\x82\xbf\x61b\x18\x01\x61a\x02\xff\x07";
/// let (body, _): (Original<Body>, u8) = dcbor::cde::lenient::from_slice(message)?;
/// assert_eq!((body.a, body.bytes()), (2, &message[1..10]));
/// assert!(dcbor::to_vec(&body).is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Original<T> {
    bytes: Vec<u8>,
    value: T,
    /// Whether the bytes have an integer for a float, which only dCBOR reads back.
    is_reduced: bool,
}

impl<T: Serialize> Original<T> {
    /// Encodes `value` as dCBOR, and keeps both.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`](crate::to_vec).
    pub fn new(value: T) -> Result<Self> {
        Self::with_options(value, Options::new())
    }

    /// Encodes `value` with `options`, such as those for CDE, and keeps both.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`](crate::to_vec).
    pub fn with_options(value: T, options: Options) -> Result<Self> {
        let bytes: Vec<u8> = ser::encode(&value, options)?.into_boxed_slice().into();
        let as_cde = || ser::encode(&value, options.profile(Profile::Cde));
        let is_reduced =
            options.profile == Profile::Dcbor && !as_cde().is_ok_and(|cde| cde == bytes);
        Ok(Self { bytes, value, is_reduced })
    }
}

impl<T> Original<T> {
    /// Returns the bytes that the value was read from, or was encoded to.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Returns the value, and drops the bytes.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> Deref for Original<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Serialize> Serialize for Original<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = Marked(Marker::Raw, Bytes::new(&self.bytes));
        match foreign::writes_cbor(&serializer) {
            true if self.is_reduced => {
                Marked(Marker::Only(Profile::Dcbor), bytes).serialize(serializer)
            }
            true => bytes.serialize(serializer),
            false => self.value.serialize(serializer),
        }
    }
}

impl<'de, T: Deserialize<'de> + Serialize> Deserialize<'de> for Original<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (name, visitor) = (Marker::Original.name(), Both(PhantomData));
        if foreign::reads_cbor(&deserializer) {
            return deserializer.deserialize_newtype_struct(name, visitor);
        }
        Self::new(T::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

struct Both<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Both<T> {
    type Value = Original<T>;

    expecting!("any CBOR item");

    fn visit_seq<A: SeqAccess<'de>>(self, mut both: A) -> Result<Original<T>, A::Error> {
        let value = read_content(&mut both, PhantomData)?;
        let bytes = read_content(&mut both, PhantomData::<ByteBuf>)?.into_vec();
        Ok(Original { bytes, value, is_reduced: read_content(&mut both, PhantomData)? })
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, _: D) -> Result<Original<T>, D::Error> {
        context::update(|context| context.failures.other_type = true);
        Err(de::Error::custom(format_args!(
            "an `Original` cannot be read from serde's buffer, which does not keep the input; {}",
            Advice::Buffered
        )))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_is_known_by_its_name() {
        assert!(super::foreign::is_lost_in_buffer::<super::Original<u8>>());
    }
}
