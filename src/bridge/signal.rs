//! How an item that serde has no type for reaches a visitor.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use serde::de::{Deserialize, Deserializer, Visitor};
use serde::forward_to_deserialize_any;

use crate::error::{Error, Result};

/// An item that serde has no type for, which a visitor gets through `visit_newtype_struct`.
///
/// Serde's buffer keeps newtypes, but would also hand this one to any newtype struct that asks. So
/// the number is inside two `Some`s, which no ordinary type accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Signal {
    /// The first element of the sequence `[tag, content]`.
    Tag(u64),
    /// A tag that only a lenient read lets pass: tag 2 or 3 around another item than a byte string, or a reference
    /// that sorting would redirect. A buffer keeps no options and no order, so the signal tells the types behind
    /// it. The number is small, and is shown as a float.
    FaultyTag(u64),
    Simple(u8),
    /// Major type 1 below -2^63, for serde's buffer, which has no 128-bit integers. This is the
    /// argument, with its top bit read as a sign.
    Negative(i64),
}

impl Signal {
    pub(crate) fn visit<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserializer().deserialize_any(visitor)
    }

    pub(crate) fn deserializer(self) -> Wrapped {
        Wrapped { signal: self, layers: LAYERS }
    }
}

/// A signal is inside one newtype and two `Some`s.
const LAYERS: u8 = 3;

/// A signal inside so many of its layers.
pub(crate) struct Wrapped {
    signal: Signal,
    layers: u8,
}

impl<'de> Deserializer<'de> for Wrapped {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let inner = Self { layers: self.layers.saturating_sub(1), ..self };
        match self.signal {
            _ if self.layers == LAYERS => visitor.visit_newtype_struct(inner),
            _ if self.layers > 0 => visitor.visit_some(inner),
            Signal::Tag(number) => visitor.visit_u64(number),
            Signal::FaultyTag(number) => visitor.visit_f64(number as f64),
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

/// What a visitor finds in the newtype that stands for an item that serde has no type for.
pub(crate) enum Received {
    Signal(Signal),
    /// The CID of a link inside `Links`.
    #[cfg(feature = "alloc")]
    Link(Vec<u8>),
}

/// Reads the deserializer that `visit_newtype_struct` was given.
impl<'de> Deserialize<'de> for Received {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Receiver)
    }
}

struct Receiver;

impl<'de> Visitor<'de> for Receiver {
    type Value = Received;

    expecting!("a tag number or simple value");

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Received, D::Error> {
        inner.deserialize_any(self)
    }

    visit! {
        fn visit_u64(self, number: u64) => Ok(Received::Signal(Signal::Tag(number)));
        fn visit_f64(self, number: f64) => Ok(Received::Signal(Signal::FaultyTag(number as u64)));
        fn visit_u8(self, number: u8) => Ok(Received::Signal(Signal::Simple(number)));
        fn visit_i64(self, argument: i64) => Ok(Received::Signal(Signal::Negative(argument)));
        #[cfg(feature = "alloc")]
        fn visit_bytes(self, cid: &[u8]) => Ok(Received::Link(cid.into()));
    }

    #[cfg(feature = "alloc")]
    fn visit_seq<A: serde::de::SeqAccess<'de>>(self, cid: A) -> Result<Received, A::Error> {
        Vec::deserialize(serde::de::value::SeqAccessDeserializer::new(cid)).map(Received::Link)
    }
}
