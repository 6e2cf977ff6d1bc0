//! Tags for the types of ciborium and minicbor-serde, which ask for them as the variants of an enum.

use serde::de::{DeserializeSeed, EnumAccess, VariantAccess, Visitor};

use super::mismatch::Wanted;
use super::variant::Name;
use super::{Deserializer, Mode};
use crate::bridge::foreign::TagEnum;
use crate::bridge::key::Key;
use crate::error::Result;
use crate::wire::head::{self, TAG};
use crate::wire::integer::Integer;

impl<'de, M: Mode> Deserializer<'de, M> {
    pub(super) fn tag_enum<V: Visitor<'de>>(
        &mut self,
        names: TagEnum,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        visitor.visit_enum(Variant(self, names))
    }

    /// Whether the enum itself comes next, as earlier releases wrote it.
    pub(super) fn is_at_spelled_out_tag(&mut self, names: TagEnum) -> bool {
        let Some((first, 1)) = self.entries_ahead() else { return false };
        [names.tagged, names.untagged]
            .iter()
            .any(|name| self.find_key(Key::Name(name), first, 1).is_some())
    }
}

struct Variant<'a, 'de, M: Mode>(&'a mut Deserializer<'de, M>, TagEnum);

impl<'de, M: Mode> EnumAccess<'de> for Variant<'_, 'de, M> {
    type Error = M::Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), M::Error> {
        let (start, initial) = (self.0.cursor.pos, self.0.cursor.peek()?);
        let bignum = M::bignum(self.0)?;
        self.0.cursor.pos = start;
        let value = bignum.and_then(|(tag, digits)| Integer::of_bignum(tag, &digits));
        let is_small = value.is_some_and(|value| value.plain(self.0.cursor.profile).is_some());
        let is_tag = head::major(initial) == TAG && !is_small;
        let name = if is_tag { self.1.tagged } else { self.1.untagged };
        Ok((seed.deserialize(Name(name))?, self))
    }
}

impl<'de, M: Mode> VariantAccess<'de> for Variant<'_, 'de, M> {
    type Error = M::Error;

    fn unit_variant(self) -> Result<(), M::Error> {
        Err(self.0.mismatch(&"a unit variant").into())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, M::Error> {
        self.0.wrapped(|de| de.item(seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, M::Error> {
        self.0.tag::<false, V>(self.0.expect(Wanted::Tag, &visitor)?, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value, M::Error> {
        Err(self.0.mismatch(&visitor).into())
    }
}
