//! `#[serde(with = "dcbor::set")]` writes any collection as an array that is sorted by the encoding of
//! its elements.
//!
//! No two elements may have the same encoding. The strict decoder rejects an array that is not sorted.
//! Other formats see a plain sequence. [`Set`](crate::Set) is a wrapper type with this format.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Roles(#[serde(with = "dcbor::set")] Vec<String>);
//!
//! let bytes = dcbor::to_vec(&Roles(vec!["admin".into(), "dev".into()]))?;
//! assert_eq!(dcbor::diag::compact(&bytes)?, r#"["dev", "admin"]"#);
//! assert!(dcbor::from_slice::<Roles>(&dcbor::to_vec(&["admin", "dev"])?).is_err());
//! # Ok::<(), dcbor::Error>(())
//! ```

pub(crate) mod wrapper;

use serde::{Serialize, Serializer};
#[cfg(feature = "alloc")]
use {super::ask::ask, alloc::vec::Vec, serde::Deserialize, serde::Deserializer};

use crate::bridge::foreign;
use crate::bridge::marker::{Marked, Marker};

/// Serializes a reference to a collection as a sorted array. For an `Option` of a collection, `None` is
/// written as null.
///
/// # Errors
///
/// Fails if two elements have the same encoding, or if an element cannot be encoded.
pub fn serialize<C, S: Serializer>(collection: C, serializer: S) -> Result<S::Ok, S::Error>
where
    C: Clone + IntoIterator<Item: Serialize>,
{
    if foreign::is_option::<C>() {
        return collection
            .into_iter()
            .next()
            .map(|it| Marked(Marker::SET, it))
            .serialize(serializer);
    }
    Marked(Marker::SET, Elements(collection)).serialize(serializer)
}

/// Deserializes a collection from a strictly ascending array. Without an allocator, use [`Set`](crate::Set).
///
/// # Errors
///
/// Fails if an element is repeated, is out of order, or does not fit its type.
#[cfg(feature = "alloc")]
pub fn deserialize<'de, C, D: Deserializer<'de>>(deserializer: D) -> Result<C, D::Error>
where
    C: IntoIterator<Item: Deserialize<'de>> + FromIterator<C::Item>,
{
    Ok(ask::<Vec<C::Item>, D>(Marker::SET, deserializer)?.into_iter().collect())
}

struct Elements<C>(C);

impl<C: Clone + IntoIterator<Item: Serialize>> Serialize for Elements<C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}
