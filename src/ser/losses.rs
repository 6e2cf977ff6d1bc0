//! Refusing a value that would be read back as another, or not at all.

use core::any::type_name;

use serde::Serialize;

use super::Serializer;
use super::output::Output;
use crate::bridge::{foreign, hints, key};
use crate::error::{Advice, Error, ErrorKind, Result};
use crate::wire::head::NULL;

/// The latest value whose type may decide how it is written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Typed {
    name: &'static str,
    at: usize,
    /// This tells the value from the content of a newtype, which starts at the same place.
    wrappers_left: usize,
}

impl<O: Output> Serializer<O> {
    /// Checks what the type of `value` tells, and keeps its name if that may be needed. For most types, the compiler
    /// leaves nothing of this.
    #[cfg_attr(any(for_speed, for_size), inline(always))]
    pub(super) fn look_at<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if foreign::has_telling_name::<T>() {
            let (at, wrappers_left) = (self.out.len(), self.wrappers_left);
            self.places.typed = Typed { name: type_name::<T>(), at, wrappers_left };
        }
        if self.places.is_in_tagged_enum && foreign::is_lost_in_buffer::<T>() {
            return Err(lost_in_buffer());
        }
        if foreign::is_socket_address::<T>()
            && key::probe_readable(value, |text| text.contains('%'))
        {
            return Err(loses_scope());
        }
        Ok(())
    }

    /// Returns the name of the type that writes the item at `start`. It is empty unless `look_at` has kept it.
    #[inline]
    pub(super) fn type_at(&self, start: usize) -> &'static str {
        let Typed { name, at, wrappers_left } = self.places.typed;
        if (at, wrappers_left) == (start, self.wrappers_left) { name } else { "" }
    }

    /// Writes the content of a `Some`, which must not be what `None` is written as.
    #[inline]
    pub(super) fn some<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let start = self.out.len();
        self.wrapped(value)?;
        if !hints::is_leaf::<T>() && self.out.bytes().get(start) == Some(&NULL) {
            self.out.truncate(start);
            return Err(some_null());
        }
        Ok(())
    }

    /// Lets `write` write a value that is not read from serde's buffer, although an enum around it is.
    pub(super) fn unbuffered(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let outer = core::mem::take(&mut self.places.is_in_tagged_enum);
        let written = write(self);
        self.places.is_in_tagged_enum = outer;
        written
    }
}

#[cold]
fn loses_scope() -> Error {
    Error::new(
        ErrorKind::Custom,
        "serde leaves out the scope of this IPv6 socket address; write the address as a `String`, or set its scope to 0",
    )
}

#[cold]
pub(super) fn lost_in_buffer() -> Error {
    let message = "this value could not be read back from an internally tagged enum";
    Error::new(ErrorKind::Custom, message).advising(Some(Advice::Buffered))
}

#[cold]
fn some_null() -> Error {
    Error::new(
        ErrorKind::Custom,
        "a `Some` around null would be read back as `None`; put its content in a tuple or an enum, \
         or give the field `#[serde(with = \"serde_with::rust::double_option\")]` or a `#[dcbor(key)]`",
    )
}

#[cold]
pub(super) fn link_without_tag() -> Error {
    Error::new(
        ErrorKind::Custom,
        "an `Ipld::Link` would be read back as `Ipld::Bytes`; put the value in `dcbor::tags::Links`",
    )
}
