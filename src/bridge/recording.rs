//! A buffer like serde's, which an adapter can look into before it hands the content on.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{
    Deserialize, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Visitor,
};
use serde::forward_to_deserialize_any;

/// One variant for each way in which this crate's deserializer calls a buffer's visitor.
#[derive(Clone)]
pub(crate) enum Recording<'de> {
    Unit,
    Bool(bool),
    U8(u8),
    U64(u64),
    I64(i64),
    F64(f64),
    Text(Cow<'de, str>),
    Bytes(Cow<'de, [u8]>),
    Some(Box<Self>),
    Newtype(Box<Self>),
    Seq(Vec<Self>),
    Map(Vec<(Self, Self)>),
}

impl<'de> Recording<'de> {
    /// A deserializer of the content. It frees each part as it goes, so that a type that records
    /// itself at every level never holds more than one copy of its input.
    pub(crate) fn replay<E>(self, is_human_readable: bool) -> Replay<'de, E> {
        Replay { recording: self, is_human_readable, error: PhantomData }
    }
}

impl<'de> Deserialize<'de> for Recording<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Recorder)
    }
}

struct Recorder;

macro_rules! record {
    ($($method:ident($($value:ident: $type:ty)?) => $recording:expr,)*) => {$(
        fn $method<E: Error>(self $(, $value: $type)?) -> Result<Self::Value, E> {
            Ok($recording)
        }
    )*};
}

impl<'de> Visitor<'de> for Recorder {
    type Value = Recording<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any CBOR item")
    }

    record! {
        visit_unit() => Recording::Unit,
        visit_none() => Recording::Unit,
        visit_bool(value: bool) => Recording::Bool(value),
        visit_u8(value: u8) => Recording::U8(value),
        visit_u64(value: u64) => Recording::U64(value),
        visit_i64(value: i64) => Recording::I64(value),
        visit_f64(value: f64) => Recording::F64(value),
        visit_borrowed_str(text: &'de str) => Recording::Text(text.into()),
        visit_str(text: &str) => Recording::Text(Cow::Owned(text.into())),
        visit_borrowed_bytes(bytes: &'de [u8]) => Recording::Bytes(bytes.into()),
        visit_bytes(bytes: &[u8]) => Recording::Bytes(Cow::Owned(bytes.into())),
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<Self::Value, D::Error> {
        Box::deserialize(content).map(Recording::Some)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        Box::deserialize(inner).map(Recording::Newtype)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        collect(|| seq.next_element()).map(Recording::Seq)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        collect(|| map.next_entry()).map(Recording::Map)
    }
}

/// Collects without spare capacity, of which a short list would have several times its size.
fn collect<T, E>(mut next: impl FnMut() -> Result<Option<T>, E>) -> Result<Vec<T>, E> {
    let mut parts = core::iter::from_fn(|| next().transpose()).collect::<Result<Vec<T>, E>>()?;
    parts.shrink_to_fit();
    Ok(parts)
}

pub(crate) struct Replay<'de, E> {
    recording: Recording<'de>,
    is_human_readable: bool,
    error: PhantomData<E>,
}

impl<'de, E: Error> IntoDeserializer<'de, E> for Replay<'de, E> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de, E: Error> Deserializer<'de> for Replay<'de, E> {
    type Error = E;

    fn is_human_readable(&self) -> bool {
        self.is_human_readable
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        let of = |part: Recording<'de>| part.replay::<E>(self.is_human_readable);
        match self.recording {
            Recording::Unit => visitor.visit_unit(),
            Recording::Bool(value) => visitor.visit_bool(value),
            Recording::U8(value) => visitor.visit_u8(value),
            Recording::U64(value) => visitor.visit_u64(value),
            Recording::I64(value) => visitor.visit_i64(value),
            Recording::F64(value) => visitor.visit_f64(value),
            Recording::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Recording::Text(Cow::Owned(text)) => visitor.visit_string(text),
            Recording::Bytes(Cow::Borrowed(bytes)) => visitor.visit_borrowed_bytes(bytes),
            Recording::Bytes(Cow::Owned(bytes)) => visitor.visit_byte_buf(bytes),
            Recording::Some(content) => visitor.visit_some(of(*content)),
            Recording::Newtype(content) => visitor.visit_newtype_struct(of(*content)),
            Recording::Seq(elements) => {
                SeqDeserializer::new(elements.into_iter().map(of)).deserialize_any(visitor)
            }
            Recording::Map(entries) => {
                let entries = entries.into_iter().map(|(key, value)| (of(key), of(value)));
                MapDeserializer::new(entries).deserialize_any(visitor)
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match self.recording {
            Recording::Unit => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, E> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, E> {
        let of = |part: Recording<'de>| part.replay::<E>(self.is_human_readable);
        match self.recording {
            Recording::Text(name) => visitor.visit_enum(name.into_deserializer()),
            Recording::Map(entries) if entries.len() == 1 => {
                let entry = entries.into_iter().map(|(key, value)| (of(key), of(value)));
                visitor.visit_enum(MapAccessDeserializer::new(MapDeserializer::new(entry)))
            }
            other => of(other).deserialize_any(visitor),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
