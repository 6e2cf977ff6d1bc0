//! `#[serde(with = "dcbor::buffered")]` makes a field behave inside serde's buffer as it does outside.
//!
//! Serde copies data into a buffer for `flatten` and for untagged and internally tagged enums. That
//! buffer has no 128-bit integers, rounds floats, and asks types such as `IpAddr` for their readable
//! form. With this attribute the field has the bytes of a plain one, and is read just as strictly. Other
//! formats see no difference.
//!
//! ```
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! #[serde(tag = "type")]
//! enum Event {
//!     Login {
//!         #[serde(with = "dcbor::buffered")]
//!         from: std::net::Ipv4Addr,
//!     },
//! }
//!
//! let event = Event::Login { from: [192, 0, 2, 1].into() };
//! let bytes = dcbor::to_vec(&event)?;
//! assert_eq!(dcbor::diag::compact(&bytes)?, r#"{"from": [192, 0, 2, 1], "type": "Login"}"#);
//! assert_eq!(dcbor::from_slice::<Event>(&bytes)?, event);
//! # Ok::<(), dcbor::Error>(())
//! ```
//!
//! The field is copied and decoded a second time, so a type that recurses through it holds a copy for each level.
//! Without the feature `std`, that happens with the default limits and as dCBOR
//! whenever the field is valid dCBOR. [The derive](crate::manual::derive) of this crate needs no buffer, and so it
//! needs no such attribute.

use core::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Visitor};
use serde::ser::{Error, Serialize, Serializer};

use super::snapshot::Snapshot;
use super::unbuffer;
use crate::bridge::marker::{Marked, Marker};
use crate::bridge::{derived, foreign};

/// Serializes `value` as it would be outside a buffer.
///
/// # Errors
///
/// Fails if `value` cannot be serialized.
pub fn serialize<T: Serialize + ?Sized, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if !foreign::is_ours::<S::Error>() {
        return value.serialize(serializer);
    } else if !serializer.is_human_readable() {
        return Marked(Marker::Direct, value).serialize(serializer);
    }
    // A buffer gives itself away by claiming to be human-readable, as do the serializers that merge a value into a map.
    let copy = Snapshot::of(value).map_err(Error::custom)?;
    if derived::merges_into_map::<S>() && !copy.is_map() {
        return Err(Error::custom(
            "only a struct or a map can be `buffered` where it is flattened or is the whole content of an internally \
             tagged variant: put `buffered` on its fields, or derive the outer type with `dcbor`",
        ));
    }
    copy.serialize(serializer)
}

/// Deserializes a `T` as it would be outside a buffer.
///
/// # Errors
///
/// Fails if the item does not fit `T`.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    if foreign::is_ours::<D::Error>() {
        deserializer.deserialize_newtype_struct(Marker::Direct.name(), Unbuffer(PhantomData))
    } else {
        T::deserialize(deserializer)
    }
}

struct Unbuffer<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Unbuffer<T> {
    type Value = T;

    expecting!("any CBOR item");

    fn visit_some<D: Deserializer<'de>>(self, direct: D) -> Result<T, D::Error> {
        T::deserialize(direct)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, buffer: D) -> Result<T, D::Error> {
        unbuffer::read(self.0, buffer, false)
    }
}
