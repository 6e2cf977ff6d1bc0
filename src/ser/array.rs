//! Arrays, whose head gets the true length whatever was announced.

use serde::ser::{Serialize, SerializeSeq, SerializeTuple, SerializeTupleStruct};

use super::{Progress, Serializer};
use crate::error::{Error, Result};
use crate::wire::head::ARRAY;

/// An array that is being written.
#[derive(Debug)]
pub struct Array<'a> {
    ser: &'a mut Serializer,
    start: usize,
    announced: usize,
    progress: Progress,
}

impl<'a> Array<'a> {
    #[inline]
    pub(crate) fn open(ser: &'a mut Serializer, announced: usize) -> Result<Self> {
        let start = ser.open(ARRAY, announced)?;
        Ok(Self { ser, start, announced, progress: Progress::default() })
    }

    #[inline]
    pub(crate) fn element(
        &mut self,
        write: impl FnOnce(&mut Serializer) -> Result<()>,
    ) -> Result<()> {
        self.progress.begin()?;
        let index = self.progress.finished;
        write(self.ser).map_err(|error| error.in_element(index))?;
        self.progress.finish();
        Ok(())
    }

    #[inline]
    pub(crate) fn close(self) -> Result<&'a mut Serializer> {
        self.ser.close(self.start, self.announced, self.progress.count()?)?;
        Ok(self.ser)
    }
}

macro_rules! impl_sequences {
    ($($trait:ident::$method:ident),*) => {$(
        impl $trait for Array<'_> {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.element(|ser| ser.write(value))
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.close().map(drop)
            }
        }
    )*};
}

impl_sequences!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field
);
