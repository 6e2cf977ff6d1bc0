//! `#[serde(with = "dcbor::verbatim")]` writes a path or a string as a byte string, so that it is never normalized.
//!
//! Use it where two spellings of a text are different things, as the names of two files are. The field can be any type
//! that is written as text, or an `Option` of one. The bytes are its UTF-8. JSON and other formats see the text.
//!
//! ```
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct File(#[serde(with = "dcbor::verbatim")] std::path::PathBuf);
//!
//! let file = File("e\u{301}".into());
//! let bytes = dcbor::to_vec(&file)?;
//! assert_eq!(bytes, b"\x43e\xcc\x81");
//! assert_eq!(dcbor::from_slice::<File>(&bytes)?, file);
//! # Ok::<(), dcbor::Error>(())
//! ```
//!
//! A [`lenient`](crate::lenient) read also takes text, which is what the field was written as without this attribute.

use core::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};
use serde::forward_to_deserialize_any;
use serde::ser::{self, Serialize, Serializer};

use crate::bridge::foreign;
use crate::bridge::key::{self, Key, Scalar};
use crate::bridge::null::Null;
use crate::error::LenientError;

/// Serializes `text` as a byte string.
///
/// # Errors
///
/// Fails if `text` is not written as text, as a path that is not UTF-8 is not.
pub fn serialize<T: Serialize + ?Sized, S: Serializer>(
    text: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if !foreign::writes_cbor(&serializer) {
        return text.serialize(serializer);
    }
    let written = key::probe_scalar(text, |scalar| match scalar {
        Scalar::Key(Some(Key::Name(text))) => Some(serializer.serialize_bytes(text.as_bytes())),
        Scalar::None => Some(serializer.serialize_none()),
        _ => None,
    });
    written.unwrap_or_else(|| {
        Err(ser::Error::custom("`dcbor::verbatim` applies to text, and to a path in UTF-8"))
    })
}

/// Deserializes a path or a string from a byte string.
///
/// # Errors
///
/// Fails if the item is not a byte string that holds UTF-8.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    match foreign::reads_cbor(&deserializer) {
        true => deserializer.deserialize_any(Utf8(PhantomData)),
        false => T::deserialize(deserializer),
    }
}

struct Utf8<T>(PhantomData<T>);

impl<T> Utf8<T> {
    fn check<E: de::Error>(bytes: &[u8]) -> Result<&str, E> {
        core::str::from_utf8(bytes)
            .map_err(|_| E::invalid_value(Unexpected::Bytes(bytes), &EXPECTING))
    }
}

const EXPECTING: &str = "a byte string of UTF-8";

impl<'de, T: Deserialize<'de>> Visitor<'de> for Utf8<T> {
    type Value = T;

    expecting!(EXPECTING);

    visit! {
        fn visit_unit(self) => T::deserialize(Null::new());
        fn visit_bytes(self, bytes: &[u8]) => T::deserialize(Text(de::value::StrDeserializer::new(Self::check::<E>(bytes)?)));
        fn visit_borrowed_bytes(self, bytes: &'de [u8]) =>
            T::deserialize(Text(de::value::BorrowedStrDeserializer::new(Self::check::<E>(bytes)?)));
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        match foreign::is::<E, LenientError>() {
            true => self.visit_bytes(text.as_bytes()),
            false => Err(E::invalid_type(Unexpected::Str(text), &self)),
        }
    }
}

/// Wraps a deserializer of text, so that it also serves an `Option` or a newtype.
struct Text<D>(D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Text<D> {
    type Error = D::Error;

    fn is_human_readable(&self) -> bool {
        false
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        visitor.visit_newtype_struct(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
