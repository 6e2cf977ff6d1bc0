//! Reading from bytes that do not live as long as the input, such as the joined chunks of a byte string.
//!
//! The decoder lends text and bytes for the lifetime of its input. [`Transient`] stands between the decoder
//! and a visitor with a longer lifetime, and turns each loan into a view that the visitor has to copy. If the
//! bytes are themselves a copy of longer-lived ones, it lends those instead.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::object;
use crate::wire::unchecked;

/// The strings in a copy whose originals live for `'long`, each after its address in the copy, in the order of those.
#[derive(Default)]
pub(crate) struct Loans<'long>(pub(super) Vec<(usize, &'long [u8])>);

impl<'long> Loans<'long> {
    /// Returns the original of `part`, if that lies in one of the strings.
    fn original(&self, part: &[u8]) -> Option<&'long [u8]> {
        let address = part.as_ptr().addr();
        let (start, string) = self.0[..self.0.partition_point(|loan| loan.0 <= address)].last()?;
        string.get(address - start..)?.get(..part.len())
    }
}

/// Wraps a visitor or a seed that works with the lifetime `'long` so that it works with `'short`, or a deserializer or
/// an access in the other direction.
pub(crate) struct Transient<'a, 'long, 'short, T>(T, &'a Loans<'long>, PhantomData<&'short ()>);

impl<'a, 'long, T> Transient<'a, 'long, '_, T> {
    pub(crate) fn new(inner: T, loans: &'a Loans<'long>) -> Self {
        Self(inner, loans, PhantomData)
    }
}

type Name = &'static str;

/// Defines methods that pass their arguments on, and wrap the last of them.
macro_rules! forward {
    ($bound:ident<$life:lifetime> -> $result:ty: $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<T: $bound<$life>>(self, $($argument: $type,)* last: T) -> $result {
            self.0.$method($($argument,)* Transient::<'_, 'long, 'short, T>::new(last, self.1))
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

impl<'a, 'long, 'short, D: Deserializer<'short>> Deserializer<'long>
    for Transient<'a, 'long, 'short, D>
{
    type Error = D::Error;

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    forward! { Visitor<'long> -> Result<T::Value, D::Error>:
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

impl<'a, 'long, 'short, V: Visitor<'long>> Visitor<'short> for Transient<'a, 'long, 'short, V> {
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

    fn visit_borrowed_str<E: Error>(self, text: &'short str) -> Result<V::Value, E> {
        let original = self.1.original(text.as_bytes()).filter(|_| object::branded(text).is_none());
        match original.and_then(unchecked::utf8) {
            Some(text) => self.0.visit_borrowed_str(text),
            None => self.visit_str(text),
        }
    }

    fn visit_borrowed_bytes<E: Error>(self, bytes: &'short [u8]) -> Result<V::Value, E> {
        match self.1.original(bytes) {
            Some(bytes) => self.0.visit_borrowed_bytes(bytes),
            None => self.0.visit_bytes(bytes),
        }
    }

    forward! { Deserializer<'short> -> Result<V::Value, T::Error>: visit_some() visit_newtype_struct() }
    forward! { SeqAccess<'short> -> Result<V::Value, T::Error>: visit_seq() }
    forward! { MapAccess<'short> -> Result<V::Value, T::Error>: visit_map() }
    forward! { EnumAccess<'short> -> Result<V::Value, T::Error>: visit_enum() }
}

impl<'a, 'long, 'short, S: DeserializeSeed<'long>> DeserializeSeed<'short>
    for Transient<'a, 'long, 'short, S>
{
    type Value = S::Value;

    fn deserialize<D: Deserializer<'short>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Transient::<'_, 'long, 'short, _>::new(deserializer, self.1))
    }
}

impl<'a, 'long, 'short, A: SeqAccess<'short>> SeqAccess<'long> for Transient<'a, 'long, 'short, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'long>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(Transient::<'_, 'long, 'short, _>::new(seed, self.1))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'a, 'long, 'short, A: MapAccess<'short>> MapAccess<'long> for Transient<'a, 'long, 'short, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'long>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(Transient::<'_, 'long, 'short, _>::new(seed, self.1))
    }

    fn next_value_seed<S: DeserializeSeed<'long>>(
        &mut self,
        seed: S,
    ) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(Transient::<'_, 'long, 'short, _>::new(seed, self.1))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'a, 'long, 'short, A: EnumAccess<'short>> EnumAccess<'long>
    for Transient<'a, 'long, 'short, A>
{
    type Error = A::Error;
    type Variant = Transient<'a, 'long, 'short, A::Variant>;

    fn variant_seed<S: DeserializeSeed<'long>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (variant, content) =
            self.0.variant_seed(Transient::<'_, 'long, 'short, _>::new(seed, self.1))?;
        Ok((variant, Transient::<'_, 'long, 'short, _>::new(content, self.1)))
    }
}

impl<'a, 'long, 'short, A: VariantAccess<'short>> VariantAccess<'long>
    for Transient<'a, 'long, 'short, A>
{
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    forward! { DeserializeSeed<'long> -> Result<T::Value, A::Error>: newtype_variant_seed() }
    forward! { Visitor<'long> -> Result<T::Value, A::Error>: tuple_variant(len: usize) struct_variant(fields: &'static [Name]) }
}
