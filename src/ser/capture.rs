//! Getting at the bytes inside a marker without writing them, which could take more room than the item itself.

use serde::ser::{Impossible, Serialize, Serializer};

use crate::error::{Error, ErrorKind, Result};

#[cold]
pub(super) fn misused() -> Error {
    Error::new(ErrorKind::Custom, "a type uses a reserved name with the wrong content")
}

/// Gives `take` the bytes of `value`, which must be a byte string.
pub(super) fn bytes<T: Serialize + ?Sized>(
    value: &T,
    take: impl FnOnce(&[u8]) -> Result<()>,
) -> Result<()> {
    value.serialize(Capture(take))
}

struct Capture<F>(F);

impl<F> Capture<F> {
    fn refuse<T>(self) -> Result<T> {
        Err(misused())
    }
}

impl<F: FnOnce(&[u8]) -> Result<()>> Serializer for Capture<F> {
    type Ok = ();
    type Error = Error;
    type SerializeMap = Impossible<(), Error>;
    type SerializeStruct = Self::SerializeMap;

    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        self.0(bytes)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, _: &T) -> Result<()> {
        self.refuse()
    }

    refuse!(integers);
    refuse!(text);
    refuse!(options);

    refuse!(floats and chars);
    refuse!(the others);

    refuse! {
        serialize_map(Option<usize>) -> SerializeMap;
        serialize_struct(&str, usize) -> SerializeStruct;
    }
}
