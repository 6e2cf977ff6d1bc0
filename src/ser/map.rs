//! Maps, whose entries are written as they come and sorted only if they must be.

use serde::ser::{Serialize, SerializeMap};

use super::sort::{Batch, Entries};
use super::{Progress, Serializer};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::MAP;
use crate::wire::order::{KeyOrder, ZeroKeys};

/// A map that is being written.
#[derive(Debug)]
pub struct Map<'a> {
    ser: &'a mut Serializer,
    start: usize,
    announced: usize,
    /// Keys and values each count as a part.
    progress: Progress,
    batch: Batch,
    latest_key: usize,
    order: KeyOrder,
    zeros: ZeroKeys,
}

impl<'a> Map<'a> {
    #[inline]
    pub(crate) fn open(ser: &'a mut Serializer, announced: usize) -> Result<Self> {
        let start = ser.open(MAP, announced)?;
        Ok(Self {
            batch: ser.sorter.open(Entries::Map, ser.out.len()),
            ser,
            start,
            announced,
            progress: Progress::default(),
            latest_key: start,
            order: KeyOrder::default(),
            zeros: ZeroKeys::default(),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn key(&mut self, write: impl FnOnce(&mut Serializer) -> Result<()>) -> Result<()> {
        self.begin_part(false)?;
        let start = self.ser.out.len();
        self.ser.sorter.add(&mut self.batch, &mut self.ser.out, start)?;
        // No path leads into a key.
        write(self.ser).map_err(Error::without_path)?;

        let out = &self.ser.out;
        self.zeros.check(&out[start..])?;
        if self.batch.is_sorted {
            self.batch.is_sorted = self.order.ascends(out, start..out.len());
        }
        self.latest_key = start;
        self.progress.finish();
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value(
        &mut self,
        write: impl FnOnce(&mut Serializer) -> Result<()>,
    ) -> Result<()> {
        self.begin_part(true)?;
        write(self.ser).map_err(|error| error.in_entry(&self.ser.out, self.latest_key))?;
        self.progress.finish();
        Ok(())
    }

    #[inline]
    pub(crate) fn close(mut self) -> Result<()> {
        self.begin_part(false)?;
        let end = self.ser.out.len();
        self.ser.sorter.settle(&mut self.batch, &mut self.ser.out, end)?;
        self.ser.close(self.start, self.announced, self.progress.finished / 2)
    }

    #[inline]
    fn begin_part(&mut self, is_value: bool) -> Result<()> {
        self.progress.begin()?;
        if is_value != (self.progress.finished % 2 == 1) {
            return Err(Error::new(ErrorKind::Custom, "map keys and values do not alternate"));
        }
        Ok(())
    }
}

impl SerializeMap for Map<'_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.key(|ser| key.serialize(ser))
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.value(|ser| value.serialize(ser))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_entry<K, V>(&mut self, key: &K, value: &V) -> Result<()>
    where
        K: Serialize + ?Sized,
        V: Serialize + ?Sized,
    {
        self.key(|ser| key.serialize(ser))?;
        self.value(|ser| value.serialize(ser))
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.close()
    }
}
