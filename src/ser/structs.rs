//! Structs. Their keys are constants, so once this is inlined the compiler has encoded the keys
//! and knows whether they are in order.

use serde::ser::{Serialize, SerializeStruct};

use super::fields;
use super::{Progress, Serializer};
use crate::bridge::marker::Marker;
use crate::error::{Error, Result};
use crate::wire::head::MAP;
use crate::wire::profile::Profile;

/// A struct that is being written.
#[derive(Debug)]
pub struct Struct<'a> {
    ser: &'a mut Serializer,
    start: usize,
    announced: usize,
    progress: Progress,
    latest: Option<&'static str>,
    is_sorted: bool,
    /// A hash of the names so far.
    shape: u64,
    /// Set if the struct stands for a tag or an embedded item, with the profile around it.
    marked: Option<(Marker, Profile)>,
}

impl<'a> Struct<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(
        ser: &'a mut Serializer,
        marker: Option<Marker>,
        announced: usize,
    ) -> Result<Self> {
        let marked = marker.map(|marker| (marker, ser.profile));
        let start = match marker {
            Some(marker) => ser.open_marked(marker)?,
            None => ser.open(MAP, announced)?,
        };
        let progress = Progress::default();
        Ok(Self {
            ser,
            start,
            announced,
            progress,
            latest: None,
            is_sorted: true,
            shape: 0,
            marked,
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.progress.finished == 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, name: &'static str) -> Result<()> {
        self.is_sorted &= self.latest.is_none_or(|latest| fields::compare(latest, name).is_lt());
        self.latest = Some(name);
        self.shape = fields::extend_shape(self.shape, name);
        self.ser.fields.push(name, self.ser.out.len());
        self.ser.write_name(name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close(self) -> Result<&'a mut Serializer> {
        let (ser, len) = (self.ser, self.progress.count()?);
        if let Some((marker, outer)) = self.marked {
            ser.close_marked(marker, self.start, len, outer)?;
            return Ok(ser);
        }
        if self.is_sorted {
            ser.fields.pop(len);
        } else {
            ser.fields.sort(&mut ser.out, len, self.shape)?;
        }
        ser.close(self.start, self.announced, len)?;
        Ok(ser)
    }
}

impl SerializeStruct for Struct<'_> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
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
            None => self.key(name)?,
        }
        match (self.ser.write(value), self.marked) {
            (Ok(()), _) => self.progress.finish(),
            (Err(error), None) => return Err(error.in_entry(&self.ser.out, key)),
            (Err(error), Some((_, outer))) => {
                self.ser.profile = outer;
                return Err(error);
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(self) -> Result<()> {
        self.close().map(drop)
    }
}
