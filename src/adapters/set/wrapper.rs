//! A set as a type.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::adapters::ask::ask;
use crate::bridge::marker::{Marked, Marker};

/// Writes a collection as an array that is sorted by the encoding of its elements. The module
/// [`set`](crate::set) describes the format, and provides it as an attribute for a field.
///
/// ```
/// use dcbor::Set;
///
/// let bytes = dcbor::to_vec(&[Set(vec![-1, 100, 0])])?;
/// assert_eq!(dcbor::diag::compact(&bytes)?, "[[0, 100, -1]]");
/// assert!(dcbor::from_slice::<Set<Vec<u8>>>(&[0x82, 2, 1]).is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set<C>(pub C);

wrapper!([C] Set<C>, C);

impl<T, C: FromIterator<T>> FromIterator<T> for Set<C> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self(C::from_iter(elements))
    }
}

impl<C: Serialize> Serialize for Set<C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Marked(Marker::SET, &self.0).serialize(serializer)
    }
}

impl<'de, C: Deserialize<'de>> Deserialize<'de> for Set<C> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ask(Marker::SET, deserializer).map(Self)
    }
}
