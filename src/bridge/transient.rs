//! Reading from bytes that do not live as long as the input, such as the joined chunks of a byte string.
//!
//! The decoder lends text and bytes for the lifetime of its input. [`Transient`] stands between the decoder
//! and a visitor with a longer lifetime, and turns each loan into a view that the visitor has to copy.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::object;

/// Wraps a visitor, a seed, a deserializer or an access that works with the lifetime `'a`, so that it works
/// with any other lifetime.
pub(crate) struct Transient<'a, T>(T, PhantomData<&'a ()>);

impl<T> Transient<'_, T> {
    pub(crate) fn new(inner: T) -> Self {
        Self(inner, PhantomData)
    }
}

type Name = &'static str;

/// Defines methods that pass their arguments on, and wrap the last of them.
macro_rules! forward {
    ($bound:ident -> $result:ty: $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<T: $bound<'de>>(self, $($argument: $type,)* last: T) -> $result {
            self.0.$method($($argument,)* Transient::new(last))
        }
    )*};
}

macro_rules! forward_visits {
    ($($method:ident($($value:ident: $type:ty)?))*) => {$(
        fn $method<E: Error>(self $(, $value: $type)?) -> Result<V::Value, E> {
            self.0.$method($($value)?)
        }
    )*};
}

impl<'a, 'de, D: Deserializer<'a>> Deserializer<'de> for Transient<'a, D> {
    type Error = D::Error;

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    forward! { Visitor -> Result<T::Value, D::Error>:
        deserialize_any() deserialize_bool() deserialize_i8() deserialize_i16() deserialize_i32()
        deserialize_i64() deserialize_i128() deserialize_u8() deserialize_u16() deserialize_u32()
        deserialize_u64() deserialize_u128() deserialize_f32() deserialize_f64() deserialize_char()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_option() deserialize_unit() deserialize_unit_struct(name: Name)
        deserialize_newtype_struct(name: Name) deserialize_seq() deserialize_tuple(len: usize)
        deserialize_tuple_struct(name: Name, len: usize) deserialize_map()
        deserialize_struct(name: Name, fields: &'static [Name])
        deserialize_enum(name: Name, variants: &'static [Name])
        deserialize_identifier() deserialize_ignored_any()
    }
}

impl<'a, 'de, V: Visitor<'a>> Visitor<'de> for Transient<'a, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    forward_visits! {
        visit_bool(value: bool) visit_i64(value: i64) visit_i128(value: i128) visit_u8(value: u8)
        visit_u64(value: u64) visit_u128(value: u128) visit_f32(value: f32) visit_f64(value: f64)
        visit_bytes(value: &[u8]) visit_none() visit_unit()
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<V::Value, E> {
        match object::branded(text) {
            Some(text) => self.0.visit_borrowed_str(text),
            None => self.0.visit_str(text),
        }
    }

    forward! { Deserializer -> Result<V::Value, T::Error>: visit_some() visit_newtype_struct() }
    forward! { SeqAccess -> Result<V::Value, T::Error>: visit_seq() }
    forward! { MapAccess -> Result<V::Value, T::Error>: visit_map() }
    forward! { EnumAccess -> Result<V::Value, T::Error>: visit_enum() }
}

impl<'a, 'de, S: DeserializeSeed<'a>> DeserializeSeed<'de> for Transient<'a, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Transient::new(deserializer))
    }
}

impl<'a, 'de, A: SeqAccess<'a>> SeqAccess<'de> for Transient<'a, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(Transient::new(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'a, 'de, A: MapAccess<'a>> MapAccess<'de> for Transient<'a, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(Transient::new(seed))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(Transient::new(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'a, 'de, A: EnumAccess<'a>> EnumAccess<'de> for Transient<'a, A> {
    type Error = A::Error;
    type Variant = Transient<'a, A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (variant, content) = self.0.variant_seed(Transient::new(seed))?;
        Ok((variant, Transient::new(content)))
    }
}

impl<'a, 'de, A: VariantAccess<'a>> VariantAccess<'de> for Transient<'a, A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    forward! { DeserializeSeed -> Result<T::Value, A::Error>: newtype_variant_seed() }
    forward! { Visitor -> Result<T::Value, A::Error>: tuple_variant(len: usize) struct_variant(fields: &'static [Name]) }
}
