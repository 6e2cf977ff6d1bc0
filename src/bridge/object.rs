//! The explicit objects that other formats see in place of a tag or an embedded item. In CBOR such an
//! object would be a second encoding, so it must never be taken from there.
//!
//! Behind `erased-serde` a buffer does not show which format filled it, but it does keep borrowed text
//! where it is. So the decoder hands over the keys of these objects from one known place.

use serde::de::{Deserialize, Deserializer, Error, Visitor};

use super::foreign::{self, JSON_NUMBER};
use crate::wire::digits::Digits;

pub(crate) const TAG_FIELDS: &[&str] = &["cbor_tag", "value"];
pub(crate) const EMBEDDED_FIELDS: &[&str] = &["cbor_embedded"];

static BRANDED: [u8; 49] = *b"cbor_tagcbor_embedded$serde_json::private::Number";

/// Returns the text of `key`. If it matters that the key came from CBOR, the address of the text shows that.
#[inline]
pub(crate) fn brand(key: &str) -> &str {
    branded(key).unwrap_or(key)
}

/// The text of `key` in that place, if it is a key for which the place matters.
#[inline]
pub(crate) fn branded(key: &str) -> Option<&'static str> {
    let is_special = key == TAG_FIELDS[0] || key == EMBEDDED_FIELDS[0] || key == JSON_NUMBER;
    if is_special { find(key) } else { None }
}

#[cold]
fn find(key: &str) -> Option<&'static str> {
    core::str::from_utf8(&BRANDED).ok()?.matches(key).next()
}

pub(crate) fn is_branded(key: &str) -> bool {
    BRANDED.as_ptr_range().contains(&key.as_ptr())
}

/// A key of an explicit object, or `None` if it came from CBOR. A key too long to be known is empty.
pub(crate) struct Key(pub(crate) Option<Digits>);

impl<'de> Deserialize<'de> for Key {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(KeyVisitor)
    }
}

struct KeyVisitor;

impl Visitor<'_> for KeyVisitor {
    type Value = Key;

    expecting!("a field name");

    fn visit_str<E: Error>(self, key: &str) -> Result<Key, E> {
        Ok(Key((!foreign::is_ours::<E>() && !is_branded(key))
            .then(|| Digits::of(format_args!("{key}")).unwrap_or_default())))
    }
}
