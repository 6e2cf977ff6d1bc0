//! The field that takes the entries which no other field takes.

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::forward_to_deserialize_any;
use serde::ser::{self, Serialize, SerializeMap, SerializeStruct, Serializer};

use super::keys::{Find, Unknown};
use crate::bridge::key::{self, Index, Key};
use crate::bridge::marker::{Marked, Marker};
use crate::bridge::other_tag::read_content;
#[cfg(feature = "alloc")]
use crate::bridge::recording::Recording;

/// Adds the entries of `rest` to `map`. `is_taken` tells whether a key belongs to a field.
#[inline]
pub fn write_rest<M: SerializeMap, T: Serialize + ?Sized>(
    map: &mut M,
    rest: &T,
    is_taken: fn(Key<'_>) -> bool,
) -> Result<(), M::Error> {
    rest.serialize(Merge { map, is_taken })
}

/// A serializer that takes a map or a struct, and writes its entries into another map.
struct Merge<'a, M> {
    map: &'a mut M,
    is_taken: fn(Key<'_>) -> bool,
}

impl<M: SerializeMap> Merge<'_, M> {
    fn refuse<T>(self) -> Result<T, M::Error> {
        Err(ser::Error::custom(
            "a `rest` field, and the content of a variant beside a `variant_key`, must be a map or a struct",
        ))
    }
}

impl<M: SerializeMap> Serializer for Merge<'_, M> {
    type Ok = ();
    type Error = M::Error;
    type SerializeMap = Self;
    type SerializeStruct = Self;

    fn is_human_readable(&self) -> bool {
        false
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Self, M::Error> {
        Ok(self)
    }

    #[inline]
    fn serialize_struct(self, name: &str, _: usize) -> Result<Self, M::Error> {
        if Marker::named(name).is_some() { self.refuse() } else { Ok(self) }
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &str,
        value: &T,
    ) -> Result<(), M::Error> {
        if Marker::named(name).is_some() { self.refuse() } else { value.serialize(self) }
    }

    refuse!(integers);
    refuse!(text);
    refuse!(options);
    refuse!(floats and chars);
    refuse!(bytes);
    refuse!(the others);
}

impl<M: SerializeMap> SerializeMap for Merge<'_, M> {
    type Ok = ();
    type Error = M::Error;

    #[inline]
    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<(), M::Error> {
        // The entry would be read back into the field, even if that is `None` now. The key is written once more
        // for that field, and so the encoder reports it as it reports any repeated key.
        if matches!(key::probe(key, self.is_taken), Ok(Some(true))) {
            self.map.serialize_entry(key, &())?;
        }
        self.map.serialize_key(key)
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), M::Error> {
        self.map.serialize_value(value)
    }

    fn end(self) -> Result<(), M::Error> {
        Ok(())
    }
}

impl<M: SerializeMap> SerializeStruct for Merge<'_, M> {
    type Ok = ();
    type Error = M::Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<(), M::Error> {
        self.serialize_entry(&Marked(Marker::Name, name), value)
    }

    fn end(self) -> Result<(), M::Error> {
        Ok(())
    }
}

/// A map as its `rest` field sees it. Each entry that `find` knows is given to `take` on the way.
pub struct Rest<A, F, T> {
    entries: A,
    find: Find<F>,
    take: T,
}

impl<'de, A, F, T> Rest<A, F, T>
where
    A: MapAccess<'de>,
    F: Fn(Key<'_>) -> Option<usize> + Copy,
    T: FnMut(usize, &mut A) -> Result<(), A::Error>,
{
    #[inline]
    pub fn new(entries: A, find: F, take: T) -> Self {
        Self { entries, find: Find { find, unknown: Unknown::ToRest }, take }
    }

    /// Reads the fields that are left, and requires that the rest has taken all else.
    #[inline]
    pub fn finish(mut self) -> Result<(), A::Error> {
        match self.next_key::<IgnoredAny>()? {
            None => Ok(()),
            Some(_) => {
                Err(de::Error::custom("the type of a `rest` field has not read all entries"))
            }
        }
    }
}

impl<'de, A, F, T> MapAccess<'de> for Rest<A, F, T>
where
    A: MapAccess<'de>,
    F: Fn(Key<'_>) -> Option<usize> + Copy,
    T: FnMut(usize, &mut A) -> Result<(), A::Error>,
{
    type Error = A::Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        mut seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        loop {
            match self.entries.next_key_seed(Sort { find: self.find, seed })? {
                None => return Ok(None),
                Some(Sorted::Rest(key)) => return Ok(Some(key)),
                Some(Sorted::Field(index, unused)) => {
                    (self.take)(index, &mut self.entries)?;
                    seed = unused;
                }
            }
        }
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.entries.next_value_seed(seed)
    }
}

impl<'de, A, F, T> Deserializer<'de> for &mut Rest<A, F, T>
where
    Rest<A, F, T>: MapAccess<'de>,
{
    type Error = <Rest<A, F, T> as MapAccess<'de>>::Error;

    fn is_human_readable(&self) -> bool {
        false
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        visitor.visit_map(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        visitor.visit_newtype_struct(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// Reads a key, and gives it to `seed` unless it belongs to a field.
struct Sort<F, S> {
    find: Find<F>,
    seed: S,
}

enum Sorted<S, K> {
    /// The index of the field, and the seed that has not been used.
    Field(usize, S),
    Rest(K),
}

impl<'de, F: Fn(Key<'_>) -> Option<usize> + Copy, S: DeserializeSeed<'de>> DeserializeSeed<'de>
    for Sort<F, S>
{
    type Value = Sorted<S, S::Value>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_newtype_struct(Marker::Key.name(), self)
    }
}

impl<'de, F: Fn(Key<'_>) -> Option<usize> + Copy, S: DeserializeSeed<'de>> Visitor<'de>
    for Sort<F, S>
{
    type Value = Sorted<S, S::Value>;

    expecting!("a key");

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut twice: A) -> Result<Self::Value, A::Error> {
        match self.find.first_of(&mut twice)? {
            Index(Some(index)) => {
                read_content(&mut twice, self.find).map(|_| Sorted::Field(index, self.seed))
            }
            Index(None) => read_content(&mut twice, self.seed).map(Sorted::Rest),
        }
    }

    #[cfg(feature = "alloc")]
    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        buffer: D,
    ) -> Result<Self::Value, D::Error> {
        let key: Recording<'de> = de::Deserialize::deserialize(buffer)?;
        match self.find.recorded(&key)? {
            Index(Some(index)) => Ok(Sorted::Field(index, self.seed)),
            Index(None) => self.seed.deserialize(key.replay(false)).map(Sorted::Rest),
        }
    }
}
