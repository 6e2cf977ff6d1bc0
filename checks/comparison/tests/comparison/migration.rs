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

/// Tries each input on each type, so that the table in step 4 has every kind of difference that they show.
#[test]
fn what_lenient_refuses_and_an_old_crate_reads() {
    #[derive(Deserialize)]
    #[expect(dead_code, reason = "only the verdict matters")]
    enum Choice {
        A,
        B(u8),
    }
    #[derive(Deserialize)]
    struct Unit;

    fn differences<T: DeserializeOwned>(name: &str, found: &mut Vec<String>) {
        for hex in INPUTS.split(' ') {
            let bytes = &unhex(hex)[..];
            let old = [
                ciborium::from_reader::<T, _>(bytes).ok().map(|_| " ciborium"),
                serde_cbor::from_slice::<T>(bytes).ok().map(|_| " serde_cbor"),
            ];
            if dcbor::cde::lenient::from_slice::<T>(bytes).is_err() && old != [None; 2] {
                found.push(format!(
                    "{name} {hex}:{}",
                    old.iter().flatten().copied().collect::<String>()
                ));
            }
        }
    }
    const INPUTS: &str = "00 20 f4 f6 f7 f0 f93c00 fb3ff199999999999a 1b0020000000000001 4161 41ff 6161 6141 4141 \
        61ff 7f61c361a9ff 80 8105 820102 83010203 82614201 816141 a0 a1614201 a10101 a16141f6 a1414201 \
        a2616101616202 a2416101416202 a200010102 a3616101616202616202 a201020103 c105 c24105 c6f6 0506";
    let mut found = Vec::new();
    macro_rules! try_types {
        ($($type:ty),*) => { $(differences::<$type>(stringify!($type), &mut found);)* };
    }
    try_types!(
        bool,
        u8,
        i128,
        f32,
        f64,
        char,
        String,
        ByteBuf,
        Vec<u8>,
        (u8, u8),
        Option<u8>,
        (),
        Unit
    );
    try_types!(Pair, Choice, BTreeMap<u8, u8>, BTreeMap<String, u8>);
    assert_eq!(found.join("\n"), include_str!("refused.txt").trim_end());
}

#[test]
fn values_are_built_in_other_ways_than_in_ciborium() {
    assert!(
        ciborium::Value::from(vec![1u8, 2]).is_bytes() && ciborium::Value::from(2.0).is_float()
    );
    assert_eq!(dcbor::Value::from(vec![1u8, 2]).to_string(), "[1, 2]");
    let floats = [dcbor::Value::from(2.0), dcbor::dcbor!(2.0), dcbor::Value::Float(2.0)];
    assert_eq!(dcbor::cde::to_vec(&floats).unwrap(), unhex("83 02 02 f94000"));
}

#[test]
fn the_derive_of_cbor2_has_its_shape_only_in_cbor2() {
    #[derive(cbor2::Cbor)]
    #[cbor(tag = 18)]
    struct Header {
        #[cbor(key = 1)]
        algorithm: i8,
    }
    let header = Header { algorithm: -8 };
    assert_eq!(cbor2::to_vec(&header).unwrap(), unhex("d2 a1 0127"));
    assert_eq!(dcbor::to_value(&header).unwrap().to_string(), r#"{"algorithm": -8}"#);
}
