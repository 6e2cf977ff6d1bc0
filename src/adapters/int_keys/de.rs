//! Turning integer labels back into field names, behind any deserializer. A struct never sees the
//! integer, which it would take for the index of a field.

use core::cell::Cell;
use core::fmt;

#[cfg(feature = "alloc")]
use serde::Deserialize;
use serde::de::value::{BorrowedStrDeserializer, BytesDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::forward_to_deserialize_any;

use super::label;
use crate::adapters::as_array;
use crate::bridge::marker::{ESCAPED_TEXT, Marker, OTHER_KEY};
use crate::bridge::other_tag::read_content;
#[cfg(feature = "alloc")]
use crate::bridge::recording::Recording;
use crate::bridge::seeds::{Any, UnitVariant};
use crate::bridge::{derived, foreign};
use crate::error::LenientError;
use crate::wire::digits::Digits;

const LONGEST_LABEL: usize = "-9223372036854775808".len();

/// Where an `IntEnum` gets the item of an enum with untagged variants, which it then tries in turn.
#[cfg(feature = "alloc")]
pub(super) type FallbackSlot<'de> = Cell<Option<Recording<'de>>>;

/// Without an allocator the item cannot be kept, and such an enum is an error.
#[cfg(not(feature = "alloc"))]
pub(super) type FallbackSlot<'de> = Cell<core::marker::PhantomData<&'de ()>>;

pub(super) struct Unlabeler<'a, 'de, D> {
    pub(super) inner: D,
    /// Given for an `IntEnum`, in which the name of a variant is a label too.
    pub(super) of_enum: Option<&'a FallbackSlot<'de>>,
}

impl<'a, 'de, D: Deserializer<'de>> Unlabeler<'a, 'de, D> {
    fn around<T>(&self, inner: T) -> Outer<'a, 'de, T> {
        let has_integer_keys =
            foreign::may_be_ours(&self.inner) || foreign::may_be_our_buffer::<D>();
        let is_array = as_array::is_positional::<D>();
        Outer { inner, has_integer_keys, is_array, of_enum: self.of_enum }
    }

    /// Keeps the item for `fallback`, with its keys as names, and ends this attempt to read it.
    #[cfg(feature = "alloc")]
    fn record(self, slot: &FallbackSlot<'de>) -> Result<(), D::Error> {
        let keys = self.around(());
        let mut item = Recording::deserialize(self.inner)?;
        match &mut item {
            Recording::Map(entries) => {
                for (key, _) in entries {
                    let sent = core::mem::replace(key, Recording::Unit).replay::<D::Error>(false);
                    *key = Key(keys.around(core::marker::PhantomData)).deserialize(sent)?;
                }
            }
            Recording::Text(name) if keys.has_integer_keys && label(name).is_some() => {
                return Err(Error::invalid_type(Unexpected::Str(name), &"an integer"));
            }
            _ => {}
        }
        slot.set(Some(item));
        Ok(())
    }
}

/// Defines methods for what an `IntEnum` writes as it is.
macro_rules! scalars {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            match self.of_enum {
                Some(_) => self.inner.$method(visitor),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Unlabeler<'_, 'de, D> {
    type Error = D::Error;

    fn is_human_readable(&self) -> bool {
        self.inner.is_human_readable()
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        match self.of_enum {
            #[cfg(feature = "alloc")]
            Some(slot) if derived::is_content::<V::Value>() => {
                self.record(slot)?;
                visitor.visit_unit()
            }
            #[cfg(not(feature = "alloc"))]
            Some(_) if derived::is_content::<V::Value>() => {
                Err(Error::custom("untagged variants need the feature `alloc`"))
            }
            _ => {
                let visitor = self.around(visitor);
                self.inner.deserialize_map(visitor)
            }
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if self.of_enum.is_none() {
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

    scalars! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_u8
        deserialize_u16 deserialize_u32 deserialize_u64 deserialize_str deserialize_string
    }

    forward_to_deserialize_any! {
        bool i128 u128 f32 f64 char bytes byte_buf unit unit_struct seq tuple tuple_struct map
        struct identifier ignored_any
    }
}

/// Wraps a visitor, a map, an array or the seed of a key.
struct Outer<'a, 'de, T> {
    inner: T,
    /// Whether the format has integer keys. JSON has only `"1"` for `1`.
    has_integer_keys: bool,
    /// Whether this is inside an `AsArray`.
    is_array: bool,
    of_enum: Option<&'a FallbackSlot<'de>>,
}

impl<'a, 'de, T> Outer<'a, 'de, T> {
    fn around<U>(&self, inner: U) -> Outer<'a, 'de, U> {
        let Self { has_integer_keys, is_array, of_enum, .. } = *self;
        Outer { inner, has_integer_keys, is_array, of_enum }
    }

    /// Whether a seed that yields `V` reads the variant of an `IntEnum`.
    fn is_variant<V>(&self) -> bool {
        self.of_enum.is_some() && derived::is_field::<V>()
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Outer<'_, 'de, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.expecting(f)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        let map = self.around(map);
        self.inner.visit_map(map)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<V::Value, A::Error> {
        if !self.is_array {
            return Err(Error::invalid_type(Unexpected::Seq, &self));
        }
        let elements = self.around(elements);
        self.inner.visit_seq(elements)
    }

    visit! {
        fn visit_none(self) => self.inner.visit_none();
        fn visit_unit(self) => self.inner.visit_unit();
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.inner.visit_some(Unlabeler { inner: content, of_enum: self.of_enum })
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.inner.visit_newtype_struct(Unlabeler { inner: content, of_enum: self.of_enum })
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Outer<'_, 'de, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        let key = Key(self.around(seed));
        if foreign::is::<A::Error, LenientError>()
            && derived::is_field::<K::Value>()
            && !foreign::is_buffer::<A>()
        {
            return self.inner.next_key_seed(AnyKey(key));
        }
        self.inner.next_key_seed(key)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        if self.is_variant::<V::Value>() {
            let variant = Key(self.around(seed));
            return self.inner.next_value_seed(variant);
        }
        self.inner.next_value_seed(seed)
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Outer<'_, 'de, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        if self.is_variant::<S::Value>() {
            let variant = Key(self.around(seed));
            return self.inner.next_element_seed(variant);
        }
        self.inner.next_element_seed(seed)
    }
}

struct Key<'a, 'de, K>(Outer<'a, 'de, K>);

impl<'de, K: DeserializeSeed<'de>> Key<'_, 'de, K> {
    /// Hands over the text `name`, which `plain` holds, so that it is never taken for a label. A struct
    /// sees an unknown key in its place.
    fn text<D: Deserializer<'de>>(self, name: &str, plain: D) -> Result<K::Value, D::Error> {
        if !self.0.has_integer_keys || label(name).is_none() {
            return self.0.inner.deserialize(plain);
        }
        let mut buffer = [0; ESCAPED_TEXT.len() + LONGEST_LABEL];
        buffer
            .iter_mut()
            .zip(ESCAPED_TEXT.iter().chain(name.as_bytes()))
            .for_each(|(slot, &byte)| *slot = byte);
        let escaped = &buffer[..ESCAPED_TEXT.len() + name.len()];
        (derived::takes_any_key::<K::Value>() || foreign::is_buffer::<K::Value>())
            .then(|| self.0.inner.deserialize(BytesDeserializer::<D::Error>::new(escaped)).ok())
            .flatten()
            .ok_or_else(|| Error::invalid_type(Unexpected::Str(name), &"an integer key"))
    }
}

impl<'de, K: DeserializeSeed<'de>> DeserializeSeed<'de> for Key<'_, 'de, K> {
    type Value = K::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<K::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, K: DeserializeSeed<'de>> Visitor<'de> for Key<'_, 'de, K> {
    type Value = K::Value;

    expecting!("a label that is text or a signed 64-bit integer");

    #[inline]
    fn visit_i64<E: Error>(self, label: i64) -> Result<K::Value, E> {
        self.0.inner.deserialize(StrDeserializer::new(Digits::of_integer(label).as_str()))
    }

    fn visit_u64<E: Error>(self, label: u64) -> Result<K::Value, E> {
        match label.try_into() {
            Ok(label) => self.visit_i64(label),
            Err(_) => Err(E::invalid_value(Unexpected::Unsigned(label), &self)),
        }
    }

    visit! {
        fn visit_str(self, name: &str) => self.text(name, StrDeserializer::new(name));
        fn visit_borrowed_str(self, name: &'de str) => self.text(name, BorrowedStrDeserializer::new(name));
    }
}

/// Reads a key leniently. The decoder shows a unit for a key that is no label, which is an unknown field.
struct AnyKey<'a, 'de, K>(Key<'a, 'de, K>);

impl<'de, K: DeserializeSeed<'de>> DeserializeSeed<'de> for AnyKey<'_, 'de, K> {
    type Value = K::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<K::Value, D::Error> {
        deserializer.deserialize_newtype_struct(Marker::Key.name(), self)
    }
}

impl<'de, K: DeserializeSeed<'de>> Visitor<'de> for AnyKey<'_, 'de, K> {
    type Value = K::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut twice: A) -> Result<K::Value, A::Error> {
        read_content(&mut twice, Any(self))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, buffer: D) -> Result<K::Value, D::Error> {
        self.0.deserialize(buffer)
    }

    fn visit_unit<E: Error>(self) -> Result<K::Value, E> {
        let Self(Key(Outer { inner: seed, .. })) = self;
        let key = seed.deserialize(BytesDeserializer::<E>::new(OTHER_KEY));
        key.map_err(|_| E::invalid_type(Unexpected::Other("another item"), &"a label"))
    }

    visit! {
        fn visit_i64(self, label: i64) => self.0.visit_i64(label);
        fn visit_str(self, name: &str) => self.0.visit_str(name);
        fn visit_borrowed_str(self, name: &'de str) => self.0.visit_borrowed_str(name);
    }
}
