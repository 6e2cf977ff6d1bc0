//! Structs, and the tags and embedded items that come as structs with a reserved name.

use core::mem;

use serde::ser::{Serialize, SerializeStruct};

use super::output::Output;
use super::{Progress, Serializer};
use crate::bridge::foreign;
use crate::bridge::key::{self, Key};
use crate::bridge::marker::Marker;
use crate::error::{Error, Result};
use crate::wire::head::MAP;
use crate::wire::profile::Profile;

/// A struct that is being written.
#[derive(Debug)]
pub struct Struct<'a, O: Output> {
    ser: &'a mut Serializer<O>,
    start: usize,
    announced: usize,
    progress: Progress,
    fields: O::Fields,
    /// Set if the struct stands for a tag or an embedded item, with the profile around it.
    marked: Option<(Marker, Profile)>,
    /// The name of the type, or nothing for a variant.
    name: &'static str,
    /// What `Places::is_in_tagged_enum` was outside, if this struct has changed it.
    outer_enum: Option<bool>,
}

impl<'a, O: Output> Struct<'a, O> {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn open(
        ser: &'a mut Serializer<O>,
        marker: Option<Marker>,
        announced: usize,
    ) -> Result<Self> {
        let profile = ser.profile;
        let (start, marked) = match marker {
            Some(marker) => (ser.out.len(), Some((ser.open_marked(marker)?, profile))),
            None => (ser.open(MAP, announced)?, None),
        };
        let (fields, progress) = (ser.out.open_fields(), Progress::default());
        // An adapter for a tag or an embedded item may read its content past serde's buffer.
        let outer_enum = marked.map(|_| mem::take(&mut ser.places.is_in_tagged_enum));
        Ok(Self { ser, start, announced, progress, fields, marked, name: "", outer_enum })
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// Whether the next field holds the variant of an internally tagged enum. Serde writes that first, and as a bare
    /// `str`, which no field can be. For a struct with a `tag`, it is the name of the struct.
    #[cfg_attr(for_speed, inline(always))]
    fn is_variant<T: Serialize + ?Sized>(&self, value: &T) -> bool {
        // The closure gets a copy, because a reference would keep the whole struct out of registers.
        let name = self.name;
        let is_other = move |key: Key<'_>| matches!(key, Key::Name(text) if text != name);
        foreign::is_name::<T>()
            && self.is_empty()
            && self.marked.is_none()
            && matches!(key::probe(value, is_other), Ok(Some(true)))
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn is_empty(&self) -> bool {
        self.progress.finished == 0
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn close(self) -> Result<&'a mut Serializer<O>> {
        let len = self.progress.count()?;
        if let Some(outer) = self.outer_enum {
            self.ser.places.is_in_tagged_enum = outer;
        }
        if let Some((marker, outer)) = self.marked {
            self.ser.close_marked(marker, self.start, len, outer)?;
            return Ok(self.ser);
        }
        self.ser.out.close_fields(self.fields)?;
        self.ser.close(self.start, self.announced, len)?;
        Ok(self.ser)
    }
}

impl<O: Output> SerializeStruct for Struct<'_, O> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(for_speed, inline(always))]
    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        self.progress.begin()?;
        let key = self.ser.out.len();
        match self.marked {
            Some((marker, _)) => {
                self.ser.begin_marked_field(marker, self.start, self.progress.finished, name)?;
            }
            None => {
                self.ser.out.add_field(&mut self.fields, name)?;
                self.ser.write_name(name)?;
            }
        }
        let written = if self.is_variant(value) {
            self.outer_enum = Some(mem::replace(&mut self.ser.places.is_in_tagged_enum, true));
            self.ser.as_name(value)
        } else {
            self.ser.write(value)
        };
        match (written, self.marked) {
            (Ok(()), _) => self.progress.finish(),
            (Err(error), None) => return Err(error.in_entry(self.ser.out.bytes(), key)),
            (Err(error), Some((_, outer))) => {
                self.ser.profile = outer;
                return Err(error);
            }
        }
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn skip_field(&mut self, name: &'static str) -> Result<()> {
        if self.marked.is_none() {
            self.ser.out.skip_field(&mut self.fields, name);
        }
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn end(self) -> Result<()> {
        self.close().map(drop)
    }
}
