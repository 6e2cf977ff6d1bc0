//! A buffer like serde's, which an adapter can look into before it hands the content on.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{
    Deserialize, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Unexpected, Visitor,
};
use serde::forward_to_deserialize_any;

use super::marker::Marker;
use super::{foreign, link};
use crate::wire::integer::{self, Integer};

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
    /// A tag in the form that the deserializer gives it.
    pub(crate) fn tag(number: u64, content: Self) -> Self {
        let signal = Self::Some(Self::Some(Self::U64(number).into()).into());
        Self::Seq(alloc::vec![Self::Newtype(signal.into()), content])
    }

    /// The number and the content, if this is a tag.
    pub(crate) fn as_tag(&self) -> Option<(u64, &Self)> {
        let Self::Seq(parts) = self else { return None };
        let [Self::Newtype(signal), content] = &parts[..] else { return None };
        let mut signal = &**signal;
        while let Self::Some(inner) = signal {
            signal = inner;
        }
        if let Self::U64(number) = *signal { Some((number, content)) } else { None }
    }

    /// A copy that borrows nothing.
    pub(crate) fn into_owned(self) -> Recording<'static> {
        let owned = Recording::into_owned;
        match self {
            Self::Unit => Recording::Unit,
            Self::Bool(value) => Recording::Bool(value),
            Self::U8(value) => Recording::U8(value),
            Self::U64(value) => Recording::U64(value),
            Self::I64(value) => Recording::I64(value),
            Self::F64(value) => Recording::F64(value),
            Self::Text(text) => Recording::Text(text.into_owned().into()),
            Self::Bytes(bytes) => Recording::Bytes(bytes.into_owned().into()),
            Self::Some(inner) => Recording::Some(owned(*inner).into()),
            Self::Newtype(inner) => Recording::Newtype(owned(*inner).into()),
            Self::Seq(elements) => Recording::Seq(elements.into_iter().map(owned).collect()),
            Self::Map(entries) => {
                Recording::Map(entries.into_iter().map(|(k, v)| (owned(k), owned(v))).collect())
            }
        }
    }

    /// A deserializer of the content. It frees each part as it goes, so that a type that records
    /// itself at every level never holds more than one copy of its input.
    pub(crate) fn replay<E>(self, is_human_readable: bool) -> Replay<'de, E> {
        Replay { recording: self, is_human_readable, has_links: false, error: PhantomData }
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
    /// Whether a CID is tag 42, as it is inside `Links`.
    pub(crate) has_links: bool,
    error: PhantomData<E>,
}

impl<'de, E> Replay<'de, E> {
    /// Makes the deserializers of the parts.
    fn parts(&self) -> impl Fn(Recording<'de>) -> Self + Copy + use<'de, E> {
        let Self { is_human_readable, has_links, .. } = *self;
        move |part| Self { has_links, ..part.replay(is_human_readable) }
    }

    /// The content of tag 42, if this is a link.
    fn link(&self) -> Option<&[u8]> {
        match self.recording.as_tag() {
            Some((link::TAG, Recording::Bytes(content))) if self.has_links => Some(content),
            _ => None,
        }
    }

    fn bignum(&self) -> Option<Integer> {
        match self.recording.as_tag() {
            Some((tag, Recording::Bytes(digits))) if integer::is_bignum(tag) => {
                Integer::of_bignum(tag, digits)
            }
            _ => None,
        }
    }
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
        if let Some(content) = self.link().filter(|_| !foreign::takes_signals::<V::Value>()) {
            return link::visit(content, visitor);
        }
        let of = self.parts();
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
        name: &str,
        visitor: V,
    ) -> Result<V::Value, E> {
        match (name, self.link()) {
            (link::CID, Some(content)) => link::visit(content, visitor),
            (link::CID, None) if self.has_links => {
                Err(E::invalid_type(Unexpected::Other("another item"), &link::EXPECTING))
            }
            (_, Some(_)) if Marker::named(name) == Some(Marker::Tag) => {
                visitor.visit_newtype_struct(Self { has_links: false, ..self })
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    /// The first field may be the tag of an adjacently tagged enum, whose content serde would buffer.
    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value, E> {
        if let (Recording::Map(entries), [first, _]) = (&mut self.recording, fields) {
            entries.sort_by_key(|(key, _)| !matches!(key, Recording::Text(key) if key == first));
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match self.bignum().and_then(Integer::to_i128) {
            Some(value) => visitor.visit_i128(value),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match self.bignum().and_then(Integer::to_u128) {
            Some(value) => visitor.visit_u128(value),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, E> {
        let of = self.parts();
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
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map identifier ignored_any
    }
}
