//! `#[serde(flatten, with = "dcbor::int_keys::rest")]` collects the entries for which a struct has no
//! field, such as unknown COSE headers or CWT claims.
//!
//! The field can be a [`Map`](crate::Map), a `BTreeMap<i64, _>` or any other map in a struct that has
//! integer keys. A key is text or a signed 64-bit integer, and the label `8` is never confused with the
//! text `"8"`. In JSON all keys are text, so `"8"` is read as the label `8` there.
//!
//! ```
//! use dcbor::{IntKeys, dcbor};
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Header {
//!     #[serde(rename = "1")]
//!     algorithm: i32,
//!     #[serde(flatten, with = "dcbor::int_keys::rest")]
//!     rest: dcbor::Map,
//! }
//!
//! let bytes = dcbor::to_vec(&dcbor!({1: -7, 8: true, "8": false}))?;
//! let IntKeys(header) = dcbor::from_slice_exact::<IntKeys<Header>>(&bytes)?;
//! assert_eq!(header.algorithm, -7);
//! assert_eq!(dcbor::Value::Map(header.rest), dcbor!({8: true, "8": false}));
//! # Ok::<(), dcbor::Error>(())
//! ```

use core::iter;
use core::marker::PhantomData;

use serde::de::value::{I64Deserializer, StrDeserializer};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Unexpected, Visitor};
use serde::{Serialize, Serializer};

use super::label;
use crate::bridge::marker::{ESCAPED_TEXT, Marked, Marker};
use crate::bridge::seeds::Any;

/// Serializes a reference to a map with its keys as they are.
///
/// # Errors
///
/// Fails if a key is not a label, or if the struct has a field with that label.
pub fn serialize<M, K, V, S>(rest: M, serializer: S) -> Result<S::Ok, S::Error>
where
    M: IntoIterator<Item = (K, V)>,
    K: Serialize,
    V: Serialize,
    S: Serializer,
{
    serializer.collect_map(rest.into_iter().map(|(key, value)| (Marked(Marker::Label, key), value)))
}

/// Deserializes a map from the entries that no field has taken.
///
/// # Errors
///
/// Fails if a key or a value does not fit the map, for example a text key in a `BTreeMap<i64, _>`.
pub fn deserialize<'de, M, K, V, D>(deserializer: D) -> Result<M, D::Error>
where
    M: IntoIterator<Item = (K, V)> + FromIterator<(K, V)>,
    K: Deserialize<'de>,
    V: Deserialize<'de>,
    D: Deserializer<'de>,
{
    deserializer.deserialize_map(RestVisitor::<M, K, V>(PhantomData))
}

struct RestVisitor<M, K, V>(PhantomData<(M, K, V)>);

impl<'de, M, K, V> Visitor<'de> for RestVisitor<M, K, V>
where
    M: FromIterator<(K, V)>,
    K: Deserialize<'de>,
    V: Deserialize<'de>,
{
    type Value = M;

    expecting!("a map of labels");

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<M, A::Error> {
        let next = || map.next_entry_seed(Any(Label(PhantomData)), PhantomData).transpose();
        iter::from_fn(next).collect()
    }
}

/// Undoes what `IntKeys` has done to a key so that a struct could match it with its names.
struct Label<K>(PhantomData<K>);

impl<'de, K: Deserialize<'de>> Visitor<'de> for Label<K> {
    type Value = K;

    expecting!("a key of a struct inside `IntKeys`");

    fn visit_str<E: Error>(self, name: &str) -> Result<K, E> {
        match label(name) {
            Some(label) => K::deserialize(I64Deserializer::new(label)),
            None => K::deserialize(StrDeserializer::new(name)),
        }
    }

    fn visit_bytes<E: Error>(self, key: &[u8]) -> Result<K, E> {
        match key.strip_prefix(ESCAPED_TEXT).and_then(|text| core::str::from_utf8(text).ok()) {
            Some(text) => K::deserialize(StrDeserializer::new(text)),
            None => Err(E::invalid_type(Unexpected::Bytes(key), &self)),
        }
    }
}
