//! One item, kept as its bytes.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;

use serde::de::{Deserialize, Deserializer, Error as _, IgnoredAny, Unexpected, Visitor};
use serde::ser::{Error as _, Serialize, Serializer};
use serde_bytes::Bytes;

use crate::bridge::foreign;
use crate::bridge::marker::Marker;
use crate::bridge::recording::Recording;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::value::Value;
use crate::wire::notation;
use crate::wire::profile::Profile;
use crate::{canonicalize, de, ser};

/// One valid item that is kept as bytes, and is written back unchanged.
///
/// `RawValue` owns its bytes and `RawValue<&[u8]>` borrows them. The encoder checks them again under
/// its own profile and depth, so a `RawValue` cannot add non-canonical bytes to the output.
/// Human-readable formats see the item as a [`Value`].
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
pub struct RawValue<B = Vec<u8>>(B);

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

impl From<RawValue<&[u8]>> for RawValue {
    fn from(borrowed: RawValue<&[u8]>) -> Self {
        Self(borrowed.0.into())
    }
}

impl<B: AsRef<[u8]>> AsRef<[u8]> for RawValue<B> {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

/// Diagnostic notation.
impl<B: AsRef<[u8]>> fmt::Display for RawValue<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&notation::leading_item(self.as_bytes(), usize::MAX))
    }
}

impl<B: AsRef<[u8]>> fmt::Debug for RawValue<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RawValue({self})")
    }
}

/// Decodes bytes that are valid under one profile or the other. Neither includes the other, as they
/// write the integers just below -2^63 differently.
fn decode_either<'de, T: Deserialize<'de>>(bytes: &'de [u8], options: Options) -> Result<T> {
    de::decode(bytes, options.profile(Profile::Cde)).or_else(|_| de::decode(bytes, options))
}

impl<B: AsRef<[u8]>> Serialize for RawValue<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() && !foreign::is_ours::<S::Error>() {
            let value =
                decode_either::<Value>(self.as_bytes(), Options::new().opaque_bignums(true));
            value.map_err(S::Error::custom)?.serialize(serializer)
        } else {
            serializer.serialize_newtype_struct(Marker::Raw.name(), Bytes::new(self.as_bytes()))
        }
    }
}

impl<'de> Deserialize<'de> for RawValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(deserializer.deserialize_newtype_struct(Marker::Raw.name(), RawVisitor)?.into()))
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for RawValue<&'a [u8]> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.deserialize_newtype_struct(Marker::Raw.name(), RawVisitor)? {
            Cow::Borrowed(bytes) => Ok(Self(bytes)),
            Cow::Owned(_) => Err(D::Error::invalid_type(
                Unexpected::Other(
                    "an item that is buffered by serde, not deterministic, or not CBOR",
                ),
                &"bytes to borrow (an owned RawValue works here)",
            )),
        }
    }
}

struct RawVisitor;

impl<'de> Visitor<'de> for RawVisitor {
    type Value = Cow<'de, [u8]>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any CBOR item")
    }

    fn visit_borrowed_bytes<E>(self, checked: &'de [u8]) -> Result<Self::Value, E> {
        Ok(checked.into())
    }

    /// The lenient decoder has converted an item that was not deterministic.
    fn visit_byte_buf<E>(self, converted: Vec<u8>) -> Result<Self::Value, E> {
        Ok(converted.into())
    }

    fn visit_bytes<E>(self, checked: &[u8]) -> Result<Self::Value, E> {
        Ok(checked.to_vec().into())
    }

    /// This is serde's buffer, or another format.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        let options = Options::new();
        let bytes = if foreign::may_be_our_buffer::<D>() {
            let item = Recording::deserialize(inner)?;
            item.require_own_keys()?;
            // The decoder has made the conversions of its profile, so these options only sort the keys.
            let options = options.profile(Profile::Cde).opaque_bignums(true);
            canonicalize::to_raw_value(&item.to_bytes(), options).map_err(Error::without_offset)
        } else if inner.is_human_readable() {
            // CDE changes nothing in a value, so it gives back the bytes of either profile.
            let value = Value::deserialize(inner)?;
            ser::encode(&value, options.profile(Profile::Cde))
                .or_else(|_| ser::encode(&value, options))
        } else {
            let bytes: Vec<u8> = serde_bytes::deserialize(inner)?;
            decode_either::<IgnoredAny>(&bytes, options).map(|_| bytes)
        };
        bytes.map(|bytes| Cow::Owned(bytes.into_boxed_slice().into())).map_err(D::Error::custom)
    }
}
