//! Serializing a `Value`.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{Map, Value};
use crate::bridge::collections;
use crate::bridge::marker::{Marker, serialize_tag};

impl Serialize for Value {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            // Not every format has 128-bit integers.
            Self::Integer(value) => match (u64::try_from(*value), i64::try_from(*value)) {
                (Ok(value), _) => serializer.serialize_u64(value),
                (_, Ok(value)) => serializer.serialize_i64(value),
                _ => serializer.serialize_i128(*value),
            },
            Self::Float(value) => serializer.serialize_f64(*value),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Array(items) => collections::serialize_in_order(items, serializer),
            Self::Map(map) => map.serialize(serializer),
            Self::Tag(number, content) => {
                serialize_tag(Marker::AnyTag, *number, content, serializer)
            }
            Self::Simple(number) => {
                serializer.serialize_newtype_struct(Marker::Simple.name(), number)
            }
        }
    }
}

impl Serialize for Map {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.len()))?;
        for (key, value) in &self.entries {
            match key {
                // The commonest sort of key takes no detour.
                Value::Text(key) => map.serialize_entry(key, value)?,
                _ => map.serialize_entry(key, value)?,
            }
        }
        map.end()
    }
}
