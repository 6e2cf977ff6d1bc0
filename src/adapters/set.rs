//! `#[serde(with = "dcbor::set")]`: any collection as an array sorted by encoded element.
//!
//! The elements must differ once encoded, and the decoder requires them to be strictly ascending.
//! Other formats see a plain sequence.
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

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};
use serde::ser::{Serialize, Serializer};

use crate::bridge::foreign;
use crate::bridge::marker::Marker;
use crate::options::Options;
use crate::ser;
use crate::wire::order;
use crate::wire::profile::Profile;

/// Serializes a reference to a collection as a sorted array.
pub fn serialize<C, S: Serializer>(collection: C, serializer: S) -> Result<S::Ok, S::Error>
where
    C: Copy + IntoIterator<Item: Serialize>,
{
    serializer.serialize_newtype_struct(Marker::Set.name(), &Elements(collection))
}

/// Deserializes a collection from a strictly ascending array.
pub fn deserialize<'de, C, D: Deserializer<'de>>(deserializer: D) -> Result<C, D::Error>
where
    C: IntoIterator<Item: Deserialize<'de> + Serialize> + FromIterator<C::Item>,
{
    let visitor = SetVisitor::<C::Item>(PhantomData);
    Ok(deserializer.deserialize_newtype_struct(Marker::Set.name(), visitor)?.into_iter().collect())
}

struct Elements<C>(C);

impl<C: Copy + IntoIterator<Item: Serialize>> Serialize for Elements<C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Behind an adapter a hash set is not recognized, and so not sorted twice.
        serializer.collect_seq(self.0.into_iter().fuse())
    }
}

struct SetVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de> + Serialize> Visitor<'de> for SetVisitor<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sorted array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, checked: A) -> Result<Vec<T>, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(checked))
    }

    /// This is serde's buffer, or another format.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Vec<T>, D::Error> {
        let elements = Vec::deserialize(inner)?;
        if foreign::is_ours::<D::Error>() {
            // The buffer has kept neither the bytes nor the profile.
            check_ascending(&elements, Profile::Dcbor)
                .or_else(|error| check_ascending(&elements, Profile::Cde).map_err(|_| error))
                .map_err(Error::custom)?;
        }
        Ok(elements)
    }
}

fn check_ascending<T: Serialize>(elements: &[T], profile: Profile) -> crate::error::Result<()> {
    let mut before = Vec::new();
    for element in elements {
        let element = ser::encode(element, Options::new().profile(profile))?;
        order::check_element(&element, &before)?;
        before = element;
    }
    Ok(())
}
