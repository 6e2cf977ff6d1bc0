//! One item, kept as its bytes.

pub(crate) mod get;
#[cfg(feature = "alloc")]
mod owned;

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};
use serde::ser::{Serialize, Serializer};
use serde_bytes::Bytes;

use crate::bridge::foreign;
use crate::bridge::marker::Marker;
use crate::error::Result;
use crate::options::Options;

/// One valid item that is kept as bytes, and is written back unchanged.
///
/// `RawValue` owns its bytes and `RawValue<&[u8]>` borrows them. The encoder checks them again under
/// its own profile and depth, so a `RawValue` cannot add non-canonical bytes to the output.
/// Human-readable formats see the item as a [`Value`](crate::Value).
///
/// Inside `flatten` and untagged or internally tagged enums, serde no longer has the input. The owned
/// form rebuilds the same bytes there, and the borrowed form is an error.
///
/// ```
/// use dcbor::RawValue;
///
/// let (version, body): (u8, RawValue<&[u8]>) = dcbor::from_slice(b"\x82\x01\x81\x61a")?;
/// assert_eq!(body.as_bytes(), b"\x81\x61a");
/// assert_eq!(dcbor::from_slice::<Vec<char>>(body.as_bytes())?, ['a']);
/// assert_eq!(dcbor::to_vec(&(version + 1, body))?, b"\x82\x02\x81\x61a");
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg(feature = "alloc")]
pub struct RawValue<B = alloc::vec::Vec<u8>>(B);

/// One valid item that is kept as bytes, and is written back unchanged. `RawValue<&[u8]>` borrows them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg(not(feature = "alloc"))]
pub struct RawValue<B>(B);

impl<B: AsRef<[u8]>> RawValue<B> {
    /// Takes `bytes` if they are one item of dCBOR. For CDE or other limits, decode a `RawValue`
    /// with [`Options::from_slice`](crate::Options::from_slice).
    ///
    /// # Errors
    ///
    /// Returns the errors of [`validate`](crate::validate).
    ///
    /// ```
    /// let raw = dcbor::RawValue::new(dcbor::to_vec(&[1, 2])?)?;
    /// assert_eq!(raw.to_string(), "[1, 2]");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn new(bytes: B) -> Result<Self> {
        Options::new().cursor(bytes.as_ref()).validate()?;
        Ok(Self(bytes))
    }

    /// The encoded item.
    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_ref()
    }

    /// The vector or slice that holds the encoded item.
    pub fn into_bytes(self) -> B {
        self.0
    }
}

impl<B: AsRef<[u8]>> AsRef<[u8]> for RawValue<B> {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl<B: AsRef<[u8]>> Serialize for RawValue<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() && !foreign::is_ours::<S::Error>() {
            #[cfg(feature = "alloc")]
            return owned::serialize_readably(self.as_bytes(), serializer);
            #[cfg(not(feature = "alloc"))]
            Err(serde::ser::Error::custom("a `RawValue` needs the feature `alloc` for this format"))
        } else {
            serializer.serialize_newtype_struct(Marker::Raw.name(), Bytes::new(self.as_bytes()))
        }
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for RawValue<&'a [u8]> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(Marker::Raw.name(), Borrowing).map(Self)
    }
}

struct Borrowing;

impl Borrowing {
    fn refuse<T, E: de::Error>(self) -> Result<T, E> {
        let found = "an item that is buffered by serde, not deterministic, or not CBOR";
        Err(E::invalid_type(Unexpected::Other(found), &self))
    }
}

impl<'de> Visitor<'de> for Borrowing {
    type Value = &'de [u8];

    expecting!("bytes to borrow (an owned RawValue works here)");

    visit! {
        fn visit_borrowed_bytes(self, checked: &'de [u8]) => Ok(checked);
        fn visit_bytes(self, _bytes: &[u8]) => self.refuse();
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, _: D) -> Result<&'de [u8], D::Error> {
        crate::context::update(|context| {
            context.failures.other_type |= foreign::is_ours::<D::Error>()
        });
        self.refuse()
    }
}
