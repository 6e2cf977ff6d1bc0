//! Deserializing a `Value`.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor,
};

use super::{Map, Value};
use crate::bridge::foreign;
use crate::bridge::marker::TAG_FIELDS;
use crate::bridge::signal::Signal;
use crate::wire::float;

/// The most that is allocated on a size hint alone, as other formats' hints can be anything.
const TRUSTED_LEN: usize = 1 << 14;

impl<'de> Deserialize<'de> for Value {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ValueVisitor::default().deserialize(deserializer)
    }
}

impl<'de> Deserialize<'de> for Map {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(MapVisitor)
    }
}

#[derive(Default)]
struct ValueVisitor<'a> {
    /// Given for the first element of a sequence, where a tag's number may stand.
    tag: Option<&'a mut Option<u64>>,
    /// Whether the format shows a tag as an explicit object.
    is_foreign: bool,
}

impl<'de> DeserializeSeed<'de> for ValueVisitor<'_> {
    type Value = Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        let is_foreign = !foreign::may_be_ours(&deserializer);
        deserializer.deserialize_any(Self { is_foreign, ..self })
    }
}

macro_rules! visit_scalars {
    ($($method:ident($value:ident: $type:ty) => $result:expr,)*) => {$(
        #[inline]
        fn $method<E: Error>(self, $value: $type) -> Result<Value, E> {
            Ok($result)
        }
    )*};
}

impl<'de> Visitor<'de> for ValueVisitor<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any CBOR item")
    }

    visit_scalars! {
        visit_bool(value: bool) => value.into(),
        visit_i64(value: i64) => value.into(),
        visit_u64(value: u64) => value.into(),
        visit_i128(value: i128) => value.into(),
        visit_u128(value: u128) => value.into(),
        visit_f32(value: f32) => Value::Float(float::widen(value)),
        visit_f64(value: f64) => Value::Float(value),
        visit_str(text: &str) => Value::Text(text.into()),
        visit_string(text: String) => Value::Text(text),
        visit_bytes(bytes: &[u8]) => Value::Bytes(bytes.into()),
        visit_byte_buf(bytes: Vec<u8>) => Value::Bytes(bytes),
    }

    fn visit_unit<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    /// A signal comes this way if a newtype struct has taken off its outer layer in serde's buffer.
    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<Value, D::Error> {
        self.visit_newtype_struct(content)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<Value, D::Error> {
        if !foreign::is_signal::<D::Error>() {
            return Value::deserialize(content);
        }
        match (Signal::deserialize(content)?, self.tag) {
            (Signal::Simple(number), _) => Ok(Value::Simple(number)),
            (Signal::Negative(argument), _) => Ok(Value::Integer(!i128::from(argument as u64))),
            (Signal::Tag(number), Some(tag)) => {
                *tag = Some(number);
                Ok(Value::Null)
            }
            (Signal::Tag(_), None) => {
                Err(Error::invalid_type(Unexpected::Other("tag"), &"an array"))
            }
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Value, A::Error> {
        let mut tag = None;
        let mut next = seq.next_element_seed(ValueVisitor { tag: Some(&mut tag), ..self })?;
        if let Some(number) = tag {
            let content = seq.next_element()?.ok_or_else(|| Error::invalid_length(1, &"a tag"))?;
            return Ok(Value::Tag(number, Box::new(content)));
        }
        let mut items = Vec::new();
        while let Some(item) = next {
            push(&mut items, item, || seq.size_hint());
            next = seq.next_element()?;
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, access: A) -> Result<Value, A::Error> {
        let mut map = MapVisitor.visit_map(access)?;
        if self.is_foreign && map.len() == TAG_FIELDS.len() {
            let number = map.get(TAG_FIELDS[0]).and_then(Value::as_u64);
            if let Some((number, content)) =
                number.and_then(|n| Some((n, map.remove(TAG_FIELDS[1])?)))
            {
                return Ok(Value::Tag(number, Box::new(content)));
            }
        }
        Ok(Value::Map(map))
    }
}

struct MapVisitor;

impl<'de> Visitor<'de> for MapVisitor {
    type Value = Map;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Map, A::Error> {
        let mut entries = Vec::new();
        while let Some(key) = access.next_key()? {
            let entry = (key, access.next_value()?);
            push(&mut entries, entry, || access.size_hint());
        }
        Map::from_unique(entries)
            .map_err(|key| Error::custom(format_args!("duplicate map key {key}")))
    }
}

/// Pushes `item`, and grows `items` no further than what is still `to_come` needs.
#[inline]
fn push<T>(items: &mut Vec<T>, item: T, to_come: impl FnOnce() -> Option<usize>) {
    if let Some(to_come) = (items.len() == items.capacity()).then(to_come).flatten() {
        items.reserve_exact(1 + to_come.min(items.len().max(TRUSTED_LEN)));
    }
    items.push(item);
}
