//! Links between content-addressed items, as DAG-CBOR writes them.

use serde::de::{Deserialize, Deserializer};
use serde::ser::{self, Serialize, Serializer};

use super::{reads_cbor, writes_cbor};
use crate::adapters::as_array::is_positional;
use crate::adapters::ask::ask;
use crate::adapters::macros::wrapper;
use crate::adapters::snapshot::{Compound, Shape, Snapshot};
use crate::bridge::link;
use crate::bridge::marker::Marker;
use crate::bridge::object::TAG_FIELDS;

/// Writes and reads every `cid::Cid` inside `T` as tag 42, as DAG-CBOR does.
///
/// `T` can be a `Cid`, an `ipld_core::ipld::Ipld`, or any type that holds them. Inside `Links`, a `Cid`
/// rejects a byte string, and a byte string rejects a link. Without the wrapper, a `Cid` is a byte string.
///
/// Serde's buffer takes any byte string for a `Cid`. So where `T` has a `Cid` in a flattened struct, or in
/// an untagged or internally tagged enum, give that field a `Links<Cid>` of its own. Do the same there for
/// a newtype struct around an `Ipld`, which would otherwise read a link as a list of numbers.
///
/// Only the links follow DAG-CBOR, which has other rules for floats. Writing makes a copy of the value.
///
/// ```
/// use dcbor::tags::Links;
///
/// // In an application, this is `cid::Cid`.
/// #[derive(serde::Serialize)]
/// #[serde(rename = "$__private__serde__identifier__for__cid")]
/// struct Cid(#[serde(with = "dcbor::bytes")] [u8; 4]);
///
/// let parents = Links(vec![Cid([0x01, 0x55, 0x00, 0x00])]);
/// assert_eq!(dcbor::to_value(&parents)?.to_string(), "[42(h'0001550000')]");
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Links<T>(pub T);

wrapper!([T] Links<T>, T);

impl<T: Serialize> Serialize for Links<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !writes_cbor(&serializer) {
            return self.0.serialize(serializer);
        }
        if is_positional::<S>() {
            return Err(ser::Error::custom(
                "`Links` cannot be read directly inside `AsArray`: put it on the outside",
            ));
        }
        // A marker around the value would be lost under `flatten`, so the links are tagged in a copy.
        let mut copy = Snapshot::of(&self.0).map_err(ser::Error::custom)?;
        tag_links(&mut copy);
        copy.serialize(serializer)
    }
}

fn tag_links(snapshot: &mut Snapshot) {
    if let Snapshot::Newtype(name, link) = snapshot {
        if *name == Marker::IpldLink.name() {
            *snapshot = core::mem::replace(link, Snapshot::Null);
        }
    }
    match snapshot {
        Snapshot::Newtype(link::CID, inner) => {
            let Snapshot::Bytes(cid) = &**inner else { return };
            let number =
                Snapshot::Newtype(Marker::Guard.name(), Snapshot::Unsigned(link::TAG).into());
            let content = Snapshot::Bytes(link::content(cid));
            let parts = alloc::vec![(TAG_FIELDS[0], number), (TAG_FIELDS[1], content)];
            *snapshot =
                Snapshot::Compound(Compound::new(Shape::Struct(Marker::AnyTag.name()), parts));
        }
        Snapshot::Some(inner)
        | Snapshot::Newtype(_, inner)
        | Snapshot::NewtypeVariant(_, inner) => tag_links(inner),
        Snapshot::Compound(compound) => {
            compound.parts.iter_mut().for_each(|(_, part)| tag_links(part))
        }
        _ => {}
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Links<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match reads_cbor(&deserializer) {
            true => ask(Marker::Links, deserializer).map(Self),
            false => T::deserialize(deserializer).map(Self),
        }
    }
}
