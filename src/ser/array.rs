//! Arrays, whose head gets the true length whatever was announced.

use serde::ser::{Serialize, SerializeTuple, SerializeTupleStruct};

use super::output::Output;
use super::{Progress, Serializer};
use crate::bridge::hints;
use crate::error::{Error, Result};
use crate::wire::head::ARRAY;

/// An array that is being written.
#[derive(Debug)]
pub struct Array<'a, O: Output> {
    ser: &'a mut Serializer<O>,
    start: usize,
    announced: usize,
    progress: Progress,
    /// Whether the array has taken its level from the depth that is left. That is put off until an element could open a
    /// level itself, so an array of numbers never stores the depth.
    is_counted: bool,
}

impl<'a, O: Output> Array<'a, O> {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn open(ser: &'a mut Serializer<O>, announced: usize) -> Result<Self> {
        ser.check_depth()?;
        let start = ser.out.len();
        ser.out.head(ARRAY, announced as u64)?;
        Ok(Self { ser, start, announced, progress: Progress::default(), is_counted: false })
    }

    /// Writes an array of `elements`. This is not inlined, so that its caller stays small and can write an empty list
    /// without a call.
    #[inline(never)]
    pub(super) fn collect(
        ser: &'a mut Serializer<O>,
        elements: impl Iterator<Item: Serialize>,
    ) -> Result<()> {
        let mut array = Self::open(ser, elements.size_hint().0)?;
        for element in elements {
            array.element(&element)?;
        }
        array.close().map(drop)
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.progress.begin()?;
        if !hints::is_scalar::<T>() && !self.is_counted {
            self.is_counted = true;
            self.ser.depth_left -= 1;
        }
        let index = self.progress.finished;
        self.ser.write(value).map_err(|error| error.in_element(index))?;
        self.progress.finish();
        Ok(())
    }

    /// How many elements have been written.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.progress.finished
    }

    #[inline]
    pub(super) fn close(self) -> Result<&'a mut Serializer<O>> {
        let len = self.progress.count()?;
        if len != self.announced {
            self.ser.correct_length(self.start, self.announced, len)?;
        }
        if self.is_counted {
            self.ser.depth_left += 1;
        }
        Ok(self.ser)
    }
}

macro_rules! impl_sequences {
    ($($trait:ident::$method:ident),*) => {$(
        impl<O: Output> $trait for Array<'_, O> {
            type Ok = ();
            type Error = Error;

            #[cfg_attr(for_speed, inline(always))]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.element(value)
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.close().map(drop)
            }
        }
    )*};
}

impl_sequences!(SerializeTuple::serialize_element, SerializeTupleStruct::serialize_field);
