//! The private protocol by which the adapters get past serde's data model.
//!
//! On the way out an adapter names a struct or newtype with a [`Marker`], which other formats
//! ignore. On the way in, an item that serde has no type for arrives as a [`Signal`].

use core::any::type_name;
use core::fmt;

use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::{Serialize, Serializer, forward_to_deserialize_any};

use crate::error::{Error, Result};
use crate::wire::profile::Profile;

/// The fields of the explicit objects that other formats see.
pub(crate) const TAG_FIELDS: &[&str] = &["cbor_tag", "value"];
pub(crate) const EMBEDDED_FIELDS: &[&str] = &["cbor_embedded"];

/// A reserved type name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    /// A struct of `TAG_FIELDS`.
    Tag,
    /// A struct of `EMBEDDED_FIELDS`.
    Embedded { profile: Profile, is_sequence: bool },
    /// A newtype around the first field of those structs. Serde drops a struct's name when it
    /// flattens it, and this is how the serializer finds out.
    Guard,
    /// A newtype around the bytes of an encoded item.
    Raw,
    /// A newtype around a sequence that is sorted on the wire.
    Set,
    /// A newtype around the number of a simple value.
    Simple,
}

impl Marker {
    const ALL: [Self; 9] = [
        Self::Tag,
        Self::Embedded { profile: Profile::Dcbor, is_sequence: false },
        Self::Embedded { profile: Profile::Dcbor, is_sequence: true },
        Self::Embedded { profile: Profile::Cde, is_sequence: false },
        Self::Embedded { profile: Profile::Cde, is_sequence: true },
        Self::Guard,
        Self::Raw,
        Self::Set,
        Self::Simple,
    ];

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Tag => "$dcbor::Tag",
            Self::Embedded { profile: Profile::Dcbor, is_sequence: false } => "$dcbor::Dcbor",
            Self::Embedded { profile: Profile::Dcbor, is_sequence: true } => "$dcbor::DcborSeq",
            Self::Embedded { profile: Profile::Cde, is_sequence: false } => "$dcbor::Cde",
            Self::Embedded { profile: Profile::Cde, is_sequence: true } => "$dcbor::CdeSeq",
            Self::Guard => "$dcbor::Guard",
            Self::Raw => "$dcbor::Raw",
            Self::Set => "$dcbor::Set",
            Self::Simple => "$dcbor::Simple",
        }
    }

    /// The marker called `name`. For an ordinary type the compiler works this out.
    #[inline]
    pub(crate) fn named(name: &str) -> Option<Self> {
        if name.starts_with('$') { Self::find(name) } else { None }
    }

    fn find(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|marker| marker.name() == name)
    }
}

/// Whether the data comes from or goes to this crate. Serde's buffer claims to be human-readable
/// whatever it holds, but it keeps the format's error type.
pub(crate) fn is_ours<E>() -> bool {
    type_name::<E>() == type_name::<Error>()
}

/// Whether `deserializer` may hold dCBOR. Behind `erased-serde` the error type is hidden, and this is
/// all that can be told.
pub(crate) fn may_be_ours<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    is_ours::<D::Error>() || !deserializer.is_human_readable()
}

/// Whether a `Some` or a newtype that `deserialize_any` shows with the error `E` is a [`Signal`].
pub(crate) fn is_signal<E>() -> bool {
    is_ours::<E>() || type_name::<E>().starts_with("erased_serde::")
}

/// A value inside the newtype that a marker names.
pub(crate) struct Marked<T>(pub(crate) Marker, pub(crate) T);

impl<T: Serialize> Serialize for Marked<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(self.0.name(), &self.1)
    }
}

/// Whether a visitor that yields `T` fills serde's buffer, for `flatten` or a buffered enum.
#[inline]
pub(crate) fn is_buffer<T>() -> bool {
    let name = type_name::<T>();
    name.starts_with("serde_core::private::content::") || name.starts_with("serde::private::de::")
}

/// Whether a visitor that yields `T` reads an internally tagged enum, as its tag and the rest.
#[inline]
pub(crate) fn is_tag_and_content<T>() -> bool {
    let name = type_name::<T>();
    name.starts_with('(') && name.contains(", serde_core::private::content::")
}

/// Whether a visitor that yields `T` reads a key of an internally tagged enum.
#[inline]
pub(crate) fn is_tag_or_field<T>() -> bool {
    type_name::<T>().starts_with("serde::private::de::content::TagOrContent")
}

/// An item that serde has no type for, which a visitor gets through `visit_newtype_struct`.
///
/// Serde's buffer keeps newtypes, but would also hand this one to any newtype struct that asks. So
/// the number is inside two `Some`s, which no ordinary type accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Signal {
    /// The first element of the sequence `[tag, content]`.
    Tag(u64),
    Simple(u8),
    /// Major type 1 below -2^63, for serde's buffer, which has no 128-bit integers. This is the
    /// argument, with its top bit read as a sign.
    Negative(i64),
}

impl Signal {
    pub(crate) fn visit<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(Wrapped { signal: self, layers: 2 })
    }
}

impl<'de> Deserializer<'de> for Signal {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit(visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier
        ignored_any
    }
}

struct Wrapped {
    signal: Signal,
    layers: u8,
}

impl<'de> Deserializer<'de> for Wrapped {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.signal {
            _ if self.layers > 0 => visitor.visit_some(Self { layers: self.layers - 1, ..self }),
            Signal::Tag(number) => visitor.visit_u64(number),
            Signal::Simple(number) => visitor.visit_u8(number),
            Signal::Negative(argument) => visitor.visit_i64(argument),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier
        ignored_any
    }
}

/// Reads the deserializer that `visit_newtype_struct` was given.
impl<'de> Deserialize<'de> for Signal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SignalVisitor)
    }
}

struct SignalVisitor;

impl<'de> Visitor<'de> for SignalVisitor {
    type Value = Signal;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a tag number or simple value")
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Signal, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Signal, E> {
        Ok(Signal::Tag(number))
    }

    fn visit_u8<E: de::Error>(self, number: u8) -> Result<Signal, E> {
        Ok(Signal::Simple(number))
    }

    fn visit_i64<E: de::Error>(self, argument: i64) -> Result<Signal, E> {
        Ok(Signal::Negative(argument))
    }
}
