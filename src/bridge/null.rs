//! Asking a type what it makes of null, without any input.

use core::marker::PhantomData;

use serde::de::{Deserializer, Error, Visitor};
use serde::forward_to_deserialize_any;

use super::marker::Marker;
use crate::wire::head::NULL;

/// A deserializer that answers as the decoder does at a null.
pub(crate) struct Null<E>(PhantomData<E>);

impl<E> Null<E> {
    pub(crate) fn new() -> Self {
        Self(PhantomData)
    }
}

impl<'de, E: Error> Deserializer<'de> for Null<E> {
    type Error = E;

    fn is_human_readable(&self) -> bool {
        false
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, E> {
        match Marker::named(name) {
            Some(Marker::Raw) => visitor.visit_borrowed_bytes(&[NULL]),
            Some(Marker::Tag | Marker::AnyTag | Marker::Embedded(_) | Marker::EmbeddedInForce) => {
                visitor.visit_unit()
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
