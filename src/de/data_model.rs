//! The one wire form that each type in serde's data model takes.

use serde::de::value::SeqDeserializer;
use serde::de::{self, Visitor};

use super::look_ahead::EarlyEntry;
use super::mismatch::{self, Wanted};
use super::mode::Content;
use super::{Deserializer, Mode, variant};
use crate::bridge::foreign::{self, TagEnum};
use crate::bridge::marker::Marker;
use crate::bridge::request::Request;
use crate::bridge::seeds::UnitVariant;
use crate::bridge::{hints, link};
use crate::error::Result;
use crate::wire::head::{self, DOUBLE, FALSE, HALF, MAP, NEGATIVE, TEXT, TRUE, UNSIGNED};
use crate::wire::integer::Integer;

/// Defines methods that read the same wire form as another.
macro_rules! same_as {
    ($($target:ident: $($method:ident($($unused:ty),*)),*;)*) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> Result<V::Value, M::Error> {
            self.$target(visitor)
        }
    )*)*};
}

#[inline]
fn array<V>() -> Wanted {
    if hints::visits_bytes::<V>() { Wanted::ArrayOfBytes } else { Wanted::Array }
}

impl<'de, M: Mode> de::Deserializer<'de> for &mut Deserializer<'de, M> {
    type Error = M::Error;

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.is_readable
    }

    same_as! {
        any: deserialize_any();
        integer: deserialize_u8(), deserialize_u16(), deserialize_u32(), deserialize_u64(),
            deserialize_i8(), deserialize_i16(), deserialize_i32(), deserialize_i64();
        deserialize_str: deserialize_char(), deserialize_string();
        deserialize_bytes: deserialize_byte_buf();
        deserialize_unit: deserialize_unit_struct(&str);
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        match self.cursor.input.get(self.cursor.pos) {
            Some(&initial @ (FALSE | TRUE)) => {
                self.cursor.pos += 1;
                visitor.visit_bool(initial == TRUE)
            }
            _ => Err(self.mismatch(&visitor).into()),
        }
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        let value = self.wide_integer(Integer::to_i128, &visitor)?;
        visitor.visit_i128(value)
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        let value = self.wide_integer(Integer::to_u128, &visitor)?;
        visitor.visit_u128(value)
    }

    #[inline]
    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        let value = self.cursor.plain_single().map_or_else(|| self.single(&visitor), Ok)?;
        visitor.visit_f32(value)
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        let value = self.cursor.plain_double().map_or_else(|| self.double(&visitor), Ok)?;
        visitor.visit_f64(value)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        let text = self.text(Wanted::Text, &visitor)?;
        match text.into_borrowed() {
            Ok(text) => visitor.visit_borrowed_str(text),
            Err(text) => visitor.visit_str(&text),
        }
    }

    #[inline]
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        let bytes = M::bytes(self, self.expect(Wanted::Bytes, &visitor)?)?;
        match bytes.into_borrowed() {
            Ok(bytes) => visitor.visit_borrowed_bytes(bytes),
            Err(bytes) => visitor.visit_bytes(&bytes),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        if M::take_none(self) {
            visitor.visit_none()
        } else {
            self.wrapped(|de| visitor.visit_some(de))
        }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        if M::take_unit(self) { visitor.visit_unit() } else { Err(self.mismatch(&visitor).into()) }
    }

    #[cfg_attr(for_speed, inline)]
    #[cfg_attr(for_size, inline(always))]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        match Marker::named(name) {
            Some(marker) => self.marked(marker, visitor),
            None if name == link::CID && self.has_links => self.link(visitor),
            None => self.wrapped(|de| visitor.visit_newtype_struct(de)),
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        self.nested(self.expect(array::<V>(), &visitor)?, |de, len| match len {
            // Empty lists are common, and a visitor's loop compiles to nothing for this one.
            0 => visitor.visit_seq(SeqDeserializer::new(core::iter::empty::<()>())),
            _ => de.elements(len, visitor),
        })
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        self.nested(self.expect(array::<V>(), &visitor)?, |de, len| de.elements(len, visitor))
    }

    #[cfg_attr(not(any(for_speed, for_size)), inline)]
    #[cfg_attr(any(for_speed, for_size), inline(always))]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        match Request::named(name) {
            None => self.deserialize_tuple(len, visitor),
            Some(Request::Again) => self.again(visitor),
            Some(Request::Tries(names)) => self.tries(names, len, visitor),
            Some(Request::Lookup(key, shown)) => self.look_up(key, shown, visitor),
        }
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        if foreign::is_value::<V::Value>() {
            M::before_copy(self, false)?;
        }
        let initial = self.expect(Wanted::Map, &visitor)?;
        M::map(self, |de| {
            de.nested(initial, |de, len| de.entries::<false, V>(len, EarlyEntry::None, visitor))
        })
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let early = fields.first().map_or(EarlyEntry::None, |name| EarlyEntry::Named(name));
        self.nested(self.expect(Wanted::Struct, &visitor)?, |de, len| {
            de.entries::<true, V>(len, early, visitor)
        })
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let initial = self.cursor.peek()?;
        if let Some(names) =
            TagEnum::named(name).filter(|&names| !self.is_at_spelled_out_tag(names))
        {
            return self.tag_enum(names, visitor);
        }
        match head::major(initial) {
            TEXT => {
                Ok(variant::show_name(self.text(Wanted::Text, &visitor)?, UnitVariant(visitor))?)
            }
            MAP => self.nested(initial, |de, len| de.variant(len, visitor)),
            _ => Err(self.other_item(Some(Wanted::VariantName), &visitor).into()),
        }
    }

    /// An identifier is text, as serde would also take a number for an index and bytes for a name.
    /// But a struct with flattened fields asks for every key in this way, and keeps a number as it is.
    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        let initial = self.cursor.peek()?;
        // Serde's key of a flattened struct has no place for `undefined` or for an unassigned simple value.
        let is_scalar = match initial {
            FALSE | TRUE | HALF..=DOUBLE => true,
            _ => matches!(head::major(initial), UNSIGNED | NEGATIVE) || M::is_none(self),
        };
        match head::major(initial) {
            _ if is_scalar && self.is_at_key() => self.any_scalar(initial, true, visitor),
            major if major != TEXT && self.is_at_key() => M::flattened_key(self, visitor),
            UNSIGNED | NEGATIVE => {
                Err(mismatch::error(&self.cursor, Some(Wanted::VariantName), &visitor).into())
            }
            _ => self.buffered_text(visitor),
        }
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, M::Error> {
        M::skip(self)?;
        visitor.visit_unit()
    }
}
