//! Types that read several spellings of one value, such as the decimals 1.5 and 1.50.
//!
//! Two such spellings are different keys to the decoder and one key to a map, which would drop an entry. So inside a
//! key, and inside an element of a set, only the spelling that the type writes is accepted.

use core::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Error, Visitor};

use crate::bridge::foreign;
use crate::bridge::marker::Marker;

/// What has been read, and whether it may have another spelling than the one that is written.
pub(crate) struct Spelled<T> {
    pub(crate) content: T,
    is_compared: bool,
}

impl<T> Spelled<T> {
    /// Requires that the content `is_as_written`, if it is inside a key or an element of a set.
    pub(crate) fn check<E: Error>(&self, is_as_written: impl FnOnce(&T) -> bool) -> Result<(), E> {
        if self.is_compared && !is_as_written(&self.content) {
            return Err(E::custom(
                "inside a key or an element of a set, this value must be spelled as it is written, \
                 because two spellings of it would count as one",
            ));
        }
        Ok(())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Spelled<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if foreign::holds_cbor(&deserializer) && !foreign::is_buffer::<D>() {
            return deserializer
                .deserialize_newtype_struct(Marker::Compared.name(), Place(PhantomData));
        }
        Place(PhantomData).visit_newtype_struct(deserializer)
    }
}

struct Place<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Place<T> {
    type Value = Spelled<T>;

    expecting!("any CBOR item");

    fn visit_some<D: Deserializer<'de>>(self, compared: D) -> Result<Spelled<T>, D::Error> {
        T::deserialize(compared).map(|content| Spelled { content, is_compared: true })
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, other: D) -> Result<Spelled<T>, D::Error> {
        T::deserialize(other).map(|content| Spelled { content, is_compared: false })
    }
}
