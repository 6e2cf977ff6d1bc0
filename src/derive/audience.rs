//! Choosing between the wire form of a type and the form that serde's derive gives it, which other formats see.

use serde::{Deserializer, Serializer, de, ser};

use crate::adapters::{as_array, int_keys};
use crate::bridge::foreign;
#[cfg(feature = "alloc")]
use crate::bridge::recording::Recording;
#[cfg(feature = "alloc")]
use crate::error::Error;

const WRAPPED: &str = "a type with `#[dcbor]` attributes has its own shape: remove the `IntKeys`, `IntEnum` or `AsArray` around it";

/// Whether `T` is the serializer or the deserializer of a wrapper that would change the shape again.
#[inline(always)]
fn is_wrapper<T>() -> bool {
    as_array::is_positional::<T>() || int_keys::is_labelling::<T>()
}

#[inline(always)]
pub fn writes_wire<S: Serializer>(serializer: &S) -> Result<bool, S::Error> {
    let is_wire = foreign::writes_cbor(serializer);
    if is_wire && is_wrapper::<S>() { Err(ser::Error::custom(WRAPPED)) } else { Ok(is_wire) }
}

/// Whether `S` is this crate's serializer itself, to which the order of fields makes no difference but in speed.
#[inline(always)]
pub fn sorts_fields<S>() -> bool {
    crate::ser::is_serializer::<S>()
}

/// The two ways to read a type that has `#[dcbor]` attributes.
pub trait Forms<'de>: Sized {
    /// Whether serde's derive writes the type only as a map or as a name.
    const IS_MAP_OR_NAME: bool;

    fn wire<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;

    fn readable<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

#[inline(always)]
pub fn deserialize<'de, T: Forms<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    match foreign::holds_cbor(&deserializer) {
        true if is_wrapper::<D>() => Err(de::Error::custom(WRAPPED)),
        true => T::wire(deserializer),
        #[cfg(feature = "alloc")]
        false if foreign::is_erased::<D::Error>() => by_content(deserializer),
        false => T::readable(deserializer),
    }
}

/// Behind `erased-serde`, a buffer that holds CBOR looks like JSON. Only the data can tell them apart.
#[cfg(feature = "alloc")]
fn by_content<'de, T: Forms<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let item: Recording<'de> = de::Deserialize::deserialize(deserializer)?;
    let is_compact = matches!(item, Recording::U64(_) | Recording::I64(_) | Recording::Seq(_));
    match is_compact && T::IS_MAP_OR_NAME || is_beyond_json(&item) {
        true => T::wire(item.replay(false)).map_err(Error::passed_on),
        false => T::readable(item.replay(true)),
    }
}

/// Whether `item` holds a tag, a byte string or a key that is not text.
#[cfg(feature = "alloc")]
fn is_beyond_json(item: &Recording<'_>) -> bool {
    match item {
        Recording::Bytes(_) => true,
        Recording::Map(entries)
            if entries.iter().any(|(key, _)| !matches!(key, Recording::Text(_))) =>
        {
            true
        }
        _ => item.as_tag().is_some() || item.parts().any(is_beyond_json),
    }
}
