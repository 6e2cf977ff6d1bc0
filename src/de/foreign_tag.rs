//! Tags for the types of ciborium, which ask for them as the variants of an enum.

use serde::de::{DeserializeSeed, EnumAccess, VariantAccess, Visitor};

use super::Deserializer;
use super::mismatch::Wanted;
use super::variant::Name;
use crate::bridge::foreign::{TAGGED, UNTAGGED};
use crate::error::{Error, Result};
use crate::wire::head::{self, MAP, TAG, TEXT};

impl<'de> Deserializer<'de> {
    pub(super) fn tag_enum<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value> {
        visitor.visit_enum(TagEnum(self))
    }

    /// Whether the enum itself comes next, as version 1 of the format wrote it.
    pub(super) fn is_at_spelled_out_tag(&self) -> bool {
        let next = self.cursor.rest();
        [TAGGED, UNTAGGED].iter().any(|name| {
            let key = next.strip_prefix(&[MAP | 1, TEXT | name.len() as u8]);
            key.is_some_and(|key| key.starts_with(name.as_bytes()))
        })
    }
}

struct TagEnum<'a, 'de>(&'a mut Deserializer<'de>);

impl<'de> EnumAccess<'de> for TagEnum<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let name = if head::major(self.0.cursor.peek()?) == TAG { TAGGED } else { UNTAGGED };
        Ok((seed.deserialize(Name(name))?, self))
    }
}

impl<'de> VariantAccess<'de> for TagEnum<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Err(self.0.mismatch(&"a unit variant"))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.0.wrapped(|de| de.item(seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.0.tag::<false, V>(self.0.expect(Wanted::Tag, &visitor)?, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value> {
        Err(self.0.mismatch(&visitor))
    }
}
