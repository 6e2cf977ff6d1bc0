//! Each difference from ciborium and serde_cbor that docs/migration.md lists.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::common::{Entries, unhex};
use dcbor::bytes::ByteBuf;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Pair {
    b: u8,
    a: u8,
}

#[derive(Serialize)]
struct Flat {
    #[serde(flatten)]
    inner: BTreeMap<char, u8>,
}

#[track_caller]
fn writes(value: impl Serialize, before: &str, now: Option<&str>) {
    let mut by_ciborium = Vec::new();
    ciborium::into_writer(&value, &mut by_ciborium).unwrap();
    assert_eq!([by_ciborium, serde_cbor::to_vec(&value).unwrap()], [unhex(before), unhex(before)]);
    assert_eq!(dcbor::to_vec(&value).ok(), now.map(unhex));
}

/// Whether ciborium and serde_cbor read what this crate refuses.
#[track_caller]
fn read_before<T: DeserializeOwned>(hex: &str) -> [bool; 2] {
    let bytes = &unhex(hex)[..];
    assert!(dcbor::from_reader::<_, T>(bytes).is_err());
    [ciborium::from_reader::<T, _>(bytes).is_ok(), serde_cbor::from_reader::<T, _>(bytes).is_ok()]
}

#[test]
fn what_is_written() {
    struct Values(HashMap<u8, u8>);
    impl Serialize for Values {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.0.values())
        }
    }
    writes(Pair { b: 1, a: 2 }, "a2 6162 01 6161 02", Some("a2 6161 02 6162 01"));
    writes(2.0, "f94000", Some("02"));
    writes(Flat { inner: [('a', 1)].into() }, "bf 6161 01 ff", Some("a1 6161 01"));
    writes("e\u{301}", "63 65cc81", Some("62 c3a9"));
    writes(Entries(vec![(1, 2), (1, 3)]), "a2 0102 0103", None);
    writes(Values([(1, 2)].into()), "81 02", None);
    let set: HashSet<u8> = (0..20).collect();
    assert_eq!(dcbor::to_vec(&set).unwrap()[1..], Vec::from_iter(0..20));
}

#[test]
fn what_is_read() {
    assert_eq!(read_before::<Pair>("a2 6162 01 6161 02"), [true; 2]);
    assert_eq!(read_before::<HashMap<u8, u8>>("a2 0102 0103"), [true; 2]);
    assert_eq!(read_before::<u8>("c1 05"), [true; 2]);
    assert_eq!(read_before::<Option<u8>>("f7"), [true, false]);
    assert_eq!(read_before::<ByteBuf>("81 05"), [true; 2]);
    assert_eq!(read_before::<f32>("fb 3ff199999999999a"), [true; 2]);
    assert_eq!(read_before::<Vec<u8>>("41 05"), [true, false]);
    assert_eq!(read_before::<u8>("05 06"), [true, false]);
    assert_eq!(read_before::<Pair>("82 01 02"), [false, true]);
    assert_eq!(read_before::<Pair>("a2 0001 0102"), [false, true]);
}

#[test]
fn ciborium_reads_whole_floats_only_as_cde() {
    let read = |bytes: Vec<u8>| ciborium::from_reader::<f64, _>(&bytes[..]).ok();
    assert_eq!(read(dcbor::to_vec(&2.0).unwrap()), None);
    assert_eq!(read(dcbor::cde::to_vec(&2.0).unwrap()), Some(2.0));
}
