//! Reading a value under a marker that changes how its item is checked or shown, as `Set` and `Links` do.

use core::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Visitor};

use crate::bridge::foreign;
use crate::bridge::marker::Marker;
use crate::context;

/// Reads a `T` under `marker`.
pub(crate) fn ask<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    marker: Marker,
    deserializer: D,
) -> Result<T, D::Error> {
    let visitor = Asking(marker, PhantomData);
    // The buffer would take the newtype off a link that an outer `Links` has put there.
    if marker == Marker::Links && foreign::is_buffer::<D>() {
        return visitor.visit_newtype_struct(deserializer);
    }
    deserializer.deserialize_newtype_struct(marker.name(), visitor)
}

struct Asking<T>(Marker, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Asking<T> {
    type Value = T;

    fn expecting(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(if self.0 == Marker::SET { "a sorted array" } else { "an item with links" })
    }

    fn visit_some<D: Deserializer<'de>>(self, checked: D) -> Result<T, D::Error> {
        match self.0 {
            Marker::Links => {
                context::with_flag(|it| &mut it.has_links, true, || T::deserialize(checked))
            }
            _ => T::deserialize(checked),
        }
    }

    /// This is a buffer, or another format. A copy of the buffer answers the marker as the decoder would.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        if self.0 == Marker::SET && !foreign::is_ours::<D::Error>() {
            return T::deserialize(inner);
        }
        #[cfg(feature = "alloc")]
        {
            let is_human_readable = inner.is_human_readable();
            let copy =
                crate::bridge::recording::Recording::deserialize(inner)?.replay(is_human_readable);
            copy.deserialize_newtype_struct(self.0.name(), self)
        }
        #[cfg(not(feature = "alloc"))]
        Err(super::needs_alloc())
    }
}
