//! What a `RawValue` can do only with an allocator: own its bytes, rebuild them, and show them.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;

use serde::de::{Deserialize, Deserializer, Error as _, IgnoredAny, Visitor};
use serde::ser::{Error as _, Serialize, Serializer};

use super::RawValue;
use crate::bridge::foreign;
use crate::bridge::marker::Marker;
use crate::bridge::recording::Recording;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::value::Value;
use crate::wire::notation;
use crate::wire::profile::Profile;
use crate::{canonicalize, de, ser};

/// Shows `item` to a human-readable format as a `Value`.
pub(super) fn serialize_readably<S: Serializer>(
    item: &[u8],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let value = decode_either::<Value>(item, Options::new().opaque_bignums(true));
    value.map_err(S::Error::custom)?.serialize(serializer)
}

impl From<RawValue<&[u8]>> for RawValue {
    fn from(borrowed: RawValue<&[u8]>) -> Self {
        Self(borrowed.0.into())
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

impl<'de> Deserialize<'de> for RawValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(deserializer.deserialize_newtype_struct(Marker::Raw.name(), RawVisitor)?.into()))
    }
}

struct RawVisitor;

impl<'de> Visitor<'de> for RawVisitor {
    type Value = Cow<'de, [u8]>;

    expecting!("any CBOR item");

    visit! {
        fn visit_borrowed_bytes(self, checked: &'de [u8]) => Ok(checked.into());
        /// The lenient decoder has converted an item that was not deterministic.
        fn visit_byte_buf(self, converted: Vec<u8>) => Ok(converted.into());
        fn visit_bytes(self, checked: &[u8]) => Ok(checked.to_vec().into());
    }

    /// This is serde's buffer, or another format.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        let options = Options::new();
        let bytes = if foreign::may_be_our_buffer::<D>() {
            let item = Recording::deserialize(inner)?;
            item.require_own_keys()?;
            // The decoder has made the conversions of its profile, so these options only sort the keys.
            let options = item.options().profile(Profile::Cde);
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
