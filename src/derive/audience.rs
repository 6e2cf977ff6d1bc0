//! Choosing between the wire form of a type and the form that serde's derive gives it, which other formats see.

use core::marker::PhantomData;

use serde::de::Visitor;
use serde::{Deserializer, Serializer, de, ser};

use super::fields::Field;
use crate::adapters::as_array;
use crate::bridge::marker::Marker;
use crate::bridge::outline::Outline;
#[cfg(feature = "alloc")]
use crate::bridge::recording::Recording;
use crate::bridge::{derived, foreign};
#[cfg(feature = "alloc")]
use crate::error::Error;

/// How much the wire form of a type differs from the form of serde's derive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The two give the same results, and ours is only faster.
    Plain,
    /// The two have the same bytes, but serde's derive would read them from its buffer.
    Buffering,
    /// The type has `#[dcbor]` attributes.
    Shaped,
    /// The type has those, and is a map with integer keys.
    Labelled,
}

const IN_ARRAY: &str =
    "a type with `#[dcbor]` attributes has its own shape: remove the `AsArray` around it";

/// Serde's `flatten` would give each such entry to a flattened map as well, and cannot read one from another buffer.
const FLATTENED: &str = "serde's derive cannot flatten a type with integer keys: \
                         derive the outer type with `dcbor::Serialize` and `dcbor::Deserialize`";

/// Returns why a type of this `kind` cannot be written to or read from `T`, which is for CBOR.
#[inline(always)]
fn objection<T>(kind: Kind) -> Option<&'static str> {
    match kind {
        Kind::Shaped | Kind::Labelled if as_array::is_positional::<T>() => Some(IN_ARRAY),
        Kind::Labelled if derived::is_flattening::<T>() => Some(FLATTENED),
        _ => None,
    }
}

#[inline(always)]
pub fn writes_wire<S: Serializer>(serializer: &S, kind: Kind) -> Result<bool, S::Error> {
    let is_wire = match kind {
        // The wire form has its fields in the order of their keys, which only a map does not mind.
        Kind::Plain => crate::ser::is_serializer::<S>() || foreign::is_merging::<S>(),
        Kind::Buffering => {
            foreign::is_ours::<S::Error>() && !as_array::is_positional::<S>()
                || foreign::is_merging::<S>()
        }
        Kind::Shaped | Kind::Labelled => foreign::writes_cbor(serializer),
    };
    objection::<S>(kind)
        .filter(|_| is_wire)
        .map_or(Ok(is_wire), |message| Err(ser::Error::custom(message)))
}

/// The two ways to read a type.
pub trait Forms<'de>: Sized {
    const KIND: Kind;
    /// Whether serde's derive writes the type only as a map or as a name.
    const IS_MAP_OR_NAME: bool;

    /// Returns `false` if a strict read of the item is certain to fail.
    fn may_fit(item: Outline<'_>) -> bool;

    fn wire<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;

    fn readable<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

impl<'de, T: Forms<'de>> Field<T> {
    /// Whether the item may be a `T`. For any other type, `Required::may_fit` answers.
    #[inline]
    pub fn may_fit(self, item: Outline<'_>) -> bool {
        T::may_fit(item)
    }
}

#[inline(always)]
pub fn deserialize<'de, T: Forms<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let is_wire = match T::KIND {
        Kind::Plain => foreign::is_decoder::<D>(),
        Kind::Buffering => {
            foreign::is_ours::<D::Error>() && !as_array::is_positional::<D>()
                || foreign::is_decoder::<D>()
        }
        Kind::Shaped | Kind::Labelled => foreign::holds_cbor(&deserializer),
    };
    match (is_wire, objection::<D>(T::KIND)) {
        (true, Some(message)) => {
            crate::context::update(|context| {
                context.failures.other_type |= derived::is_flattening::<D>()
            });
            Err(de::Error::custom(message))
        }
        (true, None) => T::wire(deserializer),
        #[cfg(feature = "alloc")]
        _ if const { matches!(T::KIND, Kind::Shaped | Kind::Labelled) }
            && foreign::is_erased::<D::Error>() =>
        {
            by_content(deserializer)
        }
        _ if const { matches!(T::KIND, Kind::Buffering) }
            && foreign::is_erased::<D::Error>()
            && !deserializer.is_human_readable() =>
        {
            deserializer.deserialize_newtype_struct(Marker::Direct.name(), ByAnswer(PhantomData))
        }
        _ => T::readable(deserializer),
    }
}

/// Behind `erased-serde`, the decoder looks like that of any binary format. Only its answer to a marker tells them apart.
struct ByAnswer<T>(PhantomData<T>);

impl<'de, T: Forms<'de>> Visitor<'de> for ByAnswer<T> {
    type Value = T;

    expecting!("any item");

    fn visit_some<D: Deserializer<'de>>(self, decoder: D) -> Result<T, D::Error> {
        T::wire(decoder)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, other: D) -> Result<T, D::Error> {
        T::readable(other)
    }
}

/// Evaluates to the first block if serde has its buffer, without which the code of its derive may not compile.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "alloc")]
macro_rules! __with_buffer {
    ($with:block else $without:block) => {
        $with
    };
}

/// Evaluates to the second block, because serde may not have its buffer.
#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "alloc"))]
macro_rules! __with_buffer {
    ($with:block else $without:block) => {
        $without
    };
}

pub use __with_buffer as with_buffer;

pub const NEEDS_ALLOC: &str =
    "in another format, this type needs the feature `alloc` of serde_dcbor";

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
