//! Enums, which are `"Name"` for a unit variant and `{"Name": content}` for any other.

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{
    self, DeserializeSeed, Deserializer as _, EnumAccess, Error as _, Unexpected, VariantAccess,
    Visitor,
};
use serde::forward_to_deserialize_any;

use super::mismatch::Wanted;
use super::mode::Content;
use super::{Deserializer, Mode};
use crate::bridge::marker::Marker;
use crate::error::{Error, Result};

/// Gives `name` to `seed` as the name of a field or variant.
#[cfg_attr(for_speed, inline(always))]
pub(super) fn show_name<'de, S: DeserializeSeed<'de>>(
    name: impl Content<'de, str>,
    seed: S,
) -> Result<S::Value> {
    match name.into_borrowed() {
        Ok(name) => seed.deserialize(Name(name)),
        Err(name) => seed.deserialize(StrDeserializer::new(&name)),
    }
}

/// The name of a field or variant, already read and checked.
pub(super) struct Name<'de>(pub(super) &'de str);

impl<'de> de::Deserializer<'de> for Name<'de> {
    type Error = Error;

    fn is_human_readable(&self) -> bool {
        false
    }

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_borrowed_str(self.0)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        if Marker::named(name) == Some(Marker::Key) {
            self.deserialize_any(visitor)
        } else {
            visitor.visit_newtype_struct(self)
        }
    }

    /// Serde's own deserializer for a string takes it as a unit variant and as no other.
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(BorrowedStrDeserializer::new(self.0))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Shows `visitor` the variant that is the one entry of the open map.
    #[inline]
    pub(super) fn variant<V: Visitor<'de>>(
        &mut self,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        if len != 1 {
            return Err(M::Error::invalid_length(len, &"a variant as a map of one entry"));
        }
        let mut is_read = false;
        let value = visitor.visit_enum(Variant { de: self, is_read: &mut is_read })?;
        if is_read { Ok(value) } else { Err(Error::ignored().into()) }
    }
}

struct Variant<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    is_read: &'a mut bool,
}

impl<'de, M: Mode> Variant<'_, 'de, M> {
    #[inline]
    fn content<T>(
        self,
        read: impl FnOnce(&mut Deserializer<'de, M>) -> Result<T, M::Error>,
    ) -> Result<T, M::Error> {
        let value = read(self.de)?;
        *self.is_read = true;
        Ok(value)
    }
}

impl<'de, M: Mode> EnumAccess<'de> for Variant<'_, 'de, M> {
    type Error = M::Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), M::Error> {
        let start = self.de.cursor.pos;
        let name = self.de.text(Wanted::Text, &"a variant name")?;
        let variant = show_name(name, seed).map_err(|error| error.or_at(start))?;
        Ok((variant, self))
    }
}

impl<'de, M: Mode> VariantAccess<'de> for Variant<'_, 'de, M> {
    type Error = M::Error;

    fn unit_variant(self) -> Result<(), M::Error> {
        Err(M::Error::invalid_type(Unexpected::Map, &"a unit variant as its name alone"))
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, M::Error> {
        self.content(|de| de.item(seed))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, M::Error> {
        self.content(|de| de.deserialize_tuple(len, visitor))
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        self.content(|de| de.deserialize_struct("", fields, visitor))
    }
}
