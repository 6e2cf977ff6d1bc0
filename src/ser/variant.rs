//! Enum variants with content, which are maps of one entry.

use serde::ser::{Serialize, SerializeStruct, SerializeStructVariant, SerializeTupleVariant};

use super::output::Output;
use super::structs::Struct;
use super::{Array, Serializer};
use crate::bridge::marker::{Marked, Marker};
use crate::bridge::object::TAG_FIELDS;
use crate::error::{Error, Result};
use crate::wire::head::MAP;

/// A variant whose content `C` is being written.
#[derive(Debug)]
pub struct Variant<C> {
    content: C,
    name: &'static str,
}

impl<C> Variant<C> {
    #[inline]
    pub(super) fn open<'a, O: Output>(
        ser: &'a mut Serializer<O>,
        name: &'static str,
        content: impl FnOnce(&'a mut Serializer<O>) -> Result<C>,
    ) -> Result<Self> {
        ser.open(MAP, 1)?;
        ser.write_variant_name(name)?;
        Ok(Self { content: content(ser).map_err(|error| error.in_variant(name))?, name })
    }
}

impl Variant<()> {
    #[inline]
    pub(super) fn newtype<O: Output, T: Serialize + ?Sized>(
        ser: &mut Serializer<O>,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        Self::open(ser, name, |ser| ser.write(value))?;
        close(Ok(ser), name)
    }
}

/// Closes the map around a variant's content, once that has been closed.
#[inline]
fn close<O: Output>(content: Result<&mut Serializer<O>>, name: &str) -> Result<()> {
    content.map_err(|error| error.in_variant(name))?.depth_left += 1;
    Ok(())
}

/// A tuple variant that is being written.
#[derive(Debug)]
#[allow(
    clippy::large_enum_variant,
    reason = "a box would allocate for each tag, and this is never stored"
)]
pub enum TupleVariant<'a, O: Output> {
    Plain(Variant<Array<'a, O>>),
    /// The number and the content of a tag of ciborium or minicbor-serde.
    Tag(Struct<'a, O>),
}

impl<O: Output> SerializeTupleVariant for TupleVariant<'_, O> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        match self {
            Self::Plain(Variant { content, name }) => {
                content.element(value).map_err(|error| error.in_variant(name))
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

impl<O: Output> SerializeStructVariant for Variant<Struct<'_, O>> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(for_speed, inline(always))]
    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        self.content.serialize_field(name, value).map_err(|error| error.in_variant(self.name))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn skip_field(&mut self, name: &'static str) -> Result<()> {
        self.content.skip_field(name)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn end(self) -> Result<()> {
        close(self.content.close(), self.name)
    }
}
