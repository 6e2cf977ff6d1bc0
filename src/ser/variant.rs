//! Enum variants with content, which are maps of one entry.

use alloc::vec::Vec;

use serde::ser::{
    Serialize, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTupleVariant,
};

use super::structs::Struct;
use super::{Array, Serializer};
use crate::bridge::marker::{Marked, Marker};
use crate::bridge::object::TAG_FIELDS;
use crate::error::{Error, Result};
use crate::wire::head::MAP;
use crate::wire::text;

/// A variant whose content `C` is being written.
#[derive(Debug)]
pub struct Variant<C> {
    content: C,
    name: &'static str,
}

impl<C> Variant<C> {
    #[inline]
    pub(super) fn open<'a>(
        ser: &'a mut Serializer,
        name: &'static str,
        content: impl FnOnce(&'a mut Serializer) -> Result<C>,
    ) -> Result<Self> {
        ser.open(MAP, 1)?;
        ser.write_variant_name(name)?;
        Ok(Self { content: content(ser).map_err(|error| in_variant(error, name))?, name })
    }
}

impl Variant<()> {
    #[inline]
    pub(super) fn newtype<T: Serialize + ?Sized>(
        ser: &mut Serializer,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        Self::open(ser, name, |ser| ser.write(value))?;
        close(Ok(ser), name)
    }
}

/// Closes the map around a variant's content, once that has been closed.
#[inline]
fn close(content: Result<&mut Serializer>, name: &str) -> Result<()> {
    content.map_err(|error| in_variant(error, name))?.depth_left += 1;
    Ok(())
}

#[cold]
fn in_variant(error: Error, name: &str) -> Error {
    let mut key = Vec::new();
    text::write(&mut key, name);
    error.in_entry(&key, 0)
}

/// A tuple variant that is being written.
#[derive(Debug)]
#[allow(
    clippy::large_enum_variant,
    reason = "a box would allocate for each tag, and this is never stored"
)]
pub enum TupleVariant<'a> {
    Plain(Variant<Array<'a>>),
    /// The number and the content of one of ciborium's tags.
    Tag(Struct<'a>),
}

impl SerializeTupleVariant for TupleVariant<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        match self {
            Self::Plain(Variant { content, name }) => {
                content.serialize_element(value).map_err(|error| in_variant(error, name))
            }
            Self::Tag(tag) if tag.is_empty() => {
                tag.serialize_field(TAG_FIELDS[0], &Marked(Marker::Guard, value))
            }
            Self::Tag(tag) => tag.serialize_field(TAG_FIELDS[1], value),
        }
    }

    #[inline]
    fn end(self) -> Result<()> {
        match self {
            Self::Plain(variant) => close(variant.content.close(), variant.name),
            Self::Tag(tag) => tag.end(),
        }
    }
}

impl SerializeStructVariant for Variant<Struct<'_>> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        self.content.serialize_field(name, value).map_err(|error| in_variant(error, self.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_field(&mut self, name: &'static str) -> Result<()> {
        self.content.skip_field(name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(self) -> Result<()> {
        close(self.content.close(), self.name)
    }
}
