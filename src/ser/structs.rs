//! Structs, and the tags and embedded items that come as structs with a reserved name.

use serde::ser::{Serialize, SerializeStruct};

use super::output::Output;
use super::{Progress, Serializer};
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
        Ok(Self { ser, start, announced, progress, fields, marked })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.progress.finished == 0
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn close(self) -> Result<&'a mut Serializer<O>> {
        let len = self.progress.count()?;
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
        match (self.ser.write(value), self.marked) {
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
