//! Turning integer labels back into field names, behind any deserializer. A struct never sees the
//! integer, which it would take for the index of a field.

use alloc::string::ToString;
use core::fmt;

use serde::de::value::{BorrowedStrDeserializer, BytesDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Unexpected, Visitor};
use serde::forward_to_deserialize_any;

use super::label;
use crate::bridge::foreign;
use crate::bridge::marker::ESCAPED_TEXT;

pub(super) struct Unlabeler<D> {
    pub(super) inner: D,
    /// Whether the name of a variant is a label too.
    pub(super) is_enum: bool,
}

impl<'de, D: Deserializer<'de>> Unlabeler<D> {
    fn around<T>(&self, inner: T) -> Outer<T> {
        let has_integer_keys =
            foreign::may_be_ours(&self.inner) || foreign::may_be_our_buffer::<D>();
        Outer { inner, has_integer_keys, may_have_rest: self.is_enum, is_enum: self.is_enum }
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Unlabeler<D> {
    type Error = D::Error;

    fn is_human_readable(&self) -> bool {
        self.inner.is_human_readable()
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        let visitor = self.around(visitor);
        self.inner.deserialize_map(visitor)
    }

    /// A struct with flattened fields comes this way.
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        let visitor = Outer { may_have_rest: true, ..self.around(visitor) };
        self.inner.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if !self.is_enum {
            return self.deserialize_any(visitor);
        }
        Key(self.around(UnitVariant(visitor))).deserialize(self.inner)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        let visitor = self.around(visitor);
        self.inner.deserialize_option(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        let visitor = self.around(visitor);
        self.inner.deserialize_newtype_struct(name, visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct struct identifier ignored_any
    }
}

/// Shows a name to the visitor of an enum.
struct UnitVariant<V>(V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for UnitVariant<V> {
    type Value = V::Value;

    fn deserialize<D: Deserializer<'de>>(self, name: D) -> Result<V::Value, D::Error> {
        name.deserialize_enum("", &[], self.0)
    }
}

/// Wraps a visitor, a map or the seed of a key.
struct Outer<T> {
    inner: T,
    /// Whether the format has integer keys. JSON has only `"1"` for `1`.
    has_integer_keys: bool,
    may_have_rest: bool,
    is_enum: bool,
}

impl<T> Outer<T> {
    fn around<U>(&self, inner: U) -> Outer<U> {
        let Self { has_integer_keys, may_have_rest, is_enum, .. } = *self;
        Outer { inner, has_integer_keys, may_have_rest, is_enum }
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Outer<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.expecting(f)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        let map = self.around(map);
        self.inner.visit_map(map)
    }

    fn visit_none<E: Error>(self) -> Result<V::Value, E> {
        self.inner.visit_none()
    }

    fn visit_unit<E: Error>(self) -> Result<V::Value, E> {
        self.inner.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.inner.visit_some(Unlabeler { inner: content, is_enum: self.is_enum })
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.inner.visit_newtype_struct(Unlabeler { inner: content, is_enum: self.is_enum })
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Outer<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        let key = Key(self.around(seed));
        self.inner.next_key_seed(key)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        if self.is_enum && foreign::is_field::<V::Value>() {
            let variant = Key(Outer { may_have_rest: false, ..self.around(seed) });
            return self.inner.next_value_seed(variant);
        }
        self.inner.next_value_seed(seed)
    }
}

struct Key<K>(Outer<K>);

impl<'de, K: DeserializeSeed<'de>> Key<K> {
    /// Hands over the text `name`, which `plain` holds, so that it is never taken for a label.
    fn text<D: Deserializer<'de>>(self, name: &str, plain: D) -> Result<K::Value, D::Error> {
        let is_key = foreign::is_field::<K::Value>() || foreign::is_tag_or_field::<K::Value>();
        if !self.0.has_integer_keys || label(name).is_none() {
            self.0.inner.deserialize(plain)
        } else if self.0.may_have_rest && is_key {
            self.0
                .inner
                .deserialize(BytesDeserializer::new(&[ESCAPED_TEXT, name.as_bytes()].concat()))
        } else {
            Err(Error::invalid_type(Unexpected::Str(name), &"an integer key"))
        }
    }
}

impl<'de, K: DeserializeSeed<'de>> DeserializeSeed<'de> for Key<K> {
    type Value = K::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<K::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, K: DeserializeSeed<'de>> Visitor<'de> for Key<K> {
    type Value = K::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a label that is text or a signed 64-bit integer")
    }

    fn visit_i64<E: Error>(self, label: i64) -> Result<K::Value, E> {
        self.0.inner.deserialize(StrDeserializer::new(&label.to_string()))
    }

    fn visit_u64<E: Error>(self, label: u64) -> Result<K::Value, E> {
        match label.try_into() {
            Ok(label) => self.visit_i64(label),
            Err(_) => Err(E::invalid_value(Unexpected::Unsigned(label), &self)),
        }
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<K::Value, E> {
        self.text(name, StrDeserializer::new(name))
    }

    fn visit_borrowed_str<E: Error>(self, name: &'de str) -> Result<K::Value, E> {
        self.text(name, BorrowedStrDeserializer::new(name))
    }
}
