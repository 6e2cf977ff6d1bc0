//! Buffers of serde and of other crates: no rule is looser there, and `dcbor::buffered` lifts their limits.

use std::collections::{BTreeMap, HashSet};
use std::net::IpAddr;

use crate::common::*;
use dcbor::embedded::Dcbor;
use dcbor::{ErrorKind, RawValue, Tagged, Value, dcbor};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_with::{DefaultOnError, OneOrMany, VecSkipError, serde_as};

type Uri = Tagged<32, String>;

macro_rules! types {
    ($($item:item)*) => {$(#[serde_as] #[derive(Debug, PartialEq, Serialize, Deserialize)] $item)*};
}

types! {
    struct Skip(#[serde_as(as = "VecSkipError<_>")] Vec<Uri>);
    struct Many(#[serde_as(as = "OneOrMany<_>")] Vec<Uri>);
    struct OrNone<T: Serialize>(#[serde_as(as = "DefaultOnError")] #[serde(bound = "T: DeserializeOwned")] Option<T>);
    #[serde(untagged)]
    enum Untagged<T> { A(T) }
    struct Flat<T> { #[serde(flatten)] inner: T }
    struct Exact<T: Serialize> { #[serde(with = "dcbor::buffered", bound = "T: DeserializeOwned")] v: T }
    #[serde(tag = "t", content = "c")]
    enum Adjacent { Address(IpAddr), Wide { n: u128 }, Pair(u8, u8), Nested(Box<Self>), Unit }
}

#[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
struct Labels {
    #[dcbor(key = 1)]
    a: u8,
}

fn read<T: DeserializeOwned>(hex: &str) -> dcbor::Result<T> {
    dcbor::from_slice(&unhex(hex))
}

fn erased<T: DeserializeOwned>(hex: &str) -> Option<T> {
    let bytes = unhex(hex);
    let mut deserializer = dcbor::Deserializer::from_slice(&bytes);
    erased_serde::deserialize(&mut <dyn erased_serde::Deserializer>::erase(&mut deserializer)).ok()
}

fn erased_json<T: DeserializeOwned>(json: &str) -> T {
    let mut deserializer = serde_json::Deserializer::from_str(json);
    erased_serde::deserialize(&mut <dyn erased_serde::Deserializer>::erase(&mut deserializer))
        .unwrap()
}

fn hex_of(value: Value) -> String {
    hex::encode(dcbor::to_vec(&value).unwrap())
}

#[test]
fn the_buffer_of_serde_with_keeps_tags_apart_from_arrays() {
    let uri = || Uri::from("a".to_owned());
    round_trips(Skip(vec![uri()]), "81 d820 6161");
    assert_eq!(read::<Skip>("81 82 1820 6161").unwrap(), Skip(vec![]));
    round_trips(Many(vec![uri()]), "d820 6161");
    mismatches::<Many>(DCBOR, "82 1820 6161");
}

#[test]
fn it_keeps_embedded_items_raw_values_and_fields() {
    round_trips(OrNone(Some(Dcbor(1u8))), "4101");
    assert_eq!(read::<OrNone<Dcbor<u8>>>("8101").unwrap(), OrNone(None));
    round_trips(OrNone(Some(RawValue::new(unhex("43f94000")).unwrap())), "43f94000");
    assert_eq!(read::<OrNone<Holder<u8>>>("a10007").unwrap(), OrNone(None));
    assert_eq!(read::<OrNone<Labels>>("a1613107").unwrap(), OrNone(None));
}

#[test]
fn behind_erased_serde_no_json_form_is_taken_from_cbor() {
    let (tag, embedded) = (dcbor!({"value": 5, "cbor_tag": 1}), dcbor!({"cbor_embedded": 5}));
    assert_eq!(erased::<Untagged<Tagged<1, u8>>>(&hex_of(tag.clone())), None);
    assert_eq!(erased::<Flat<Tagged<1, u8>>>(&hex_of(tag.clone())), None);
    assert_eq!(erased::<Untagged<Value>>(&hex_of(tag.clone())), Some(Untagged::A(tag)));
    assert_eq!(erased::<Untagged<Dcbor<u8>>>(&hex_of(embedded)), None);
    assert_eq!(erased::<Untagged<Labels>>("a1613107"), None);
    assert_eq!(erased::<Untagged<Holder<u8>>>("a10007"), None);
    assert_eq!(erased::<OrNone<Tagged<1, u8>>>("820105"), Some(OrNone(None)));

    assert_eq!(erased("c105"), Some(Untagged::A(Tagged::<1, u8>(5))));
    assert_eq!(erased("c105"), Some(OrNone(Some(Tagged::<1, u8>(5)))));
    assert_eq!(erased("4105"), Some(Untagged::A(Dcbor(5u8))));
    assert_eq!(erased("a10107"), Some(Untagged::A(Labels { a: 7 })));
}

#[test]
fn but_it_is_from_json() {
    let tag = r#"{"value": 5, "cbor_tag": 1}"#;
    assert_eq!(erased_json::<Untagged<Tagged<1, u8>>>(tag), Untagged::A(Tagged(5)));
    assert_eq!(
        erased_json::<Untagged<Dcbor<u8>>>(r#"{"cbor_embedded": 5}"#),
        Untagged::A(Dcbor(5))
    );
}

#[test]
fn the_same_holds_for_a_buffer_under_erased_serde() {
    #[typetag::serde(tag = "kind")]
    trait Shape {}
    #[typetag::serde]
    impl Shape for Dated {}
    #[derive(Serialize, Deserialize)]
    struct Dated {
        v: Tagged<1, u8>,
    }
    let of = |v: Value| read::<Box<dyn Shape>>(&hex_of(dcbor!({"kind": "Dated", "v": v}))).is_ok();
    assert!(of(dcbor!(Tagged::<1, u8>(5))));
    assert!(!of(dcbor!({"value": 5, "cbor_tag": 1})));
    assert!(!of(dcbor!([1, 5])));
}

#[test]
fn an_adjacently_tagged_enum_is_not_buffered() {
    let address = || Adjacent::Address([192, 0, 2, 1].into());
    let plain = "a2 6163 a1 625634 84 18c0 00 02 01 6174 6741646472657373";
    round_trips(address(), plain);
    round_trips(
        Adjacent::Nested(address().into()),
        &format!("a2 6163 {plain} 6174 664e6573746564"),
    );
    round_trips(
        Adjacent::Wide { n: 1 << 64 },
        "a2 6163 a1 616e c249010000000000000000 6174 6457696465",
    );
    round_trips(Adjacent::Pair(1, 2), "a2 6163 820102 6174 6450616972");
    round_trips(Adjacent::Unit, "a1 6174 64556e6974");
    let deep = (0..120).fold(address(), |inner, _| Adjacent::Nested(inner.into()));
    assert_eq!(dcbor::from_slice::<Adjacent>(&dcbor::to_vec(&deep).unwrap()).unwrap(), deep);
    let with_others = dcbor!({"a": [0], "c": [1, 2], "d": 0, "t": "Pair", "z": 0});
    assert_eq!(dcbor::from_value::<Adjacent>(with_others).unwrap(), Adjacent::Pair(1, 2));
}

#[test]
fn its_keys_are_still_checked_in_their_wire_order() {
    for (hex, kind, offset) in [
        ("a2 6174 6450616972 6163 820102", ErrorKind::UnsortedKey, 8),
        ("a3 6163 820102 6175 00 6174 6450616972", ErrorKind::UnsortedKey, 9),
        ("a3 6163 820102 6174 6450616972 6174 6450616972", ErrorKind::DuplicateKey, 13),
        ("a2 6163 820102 780174 6450616972", ErrorKind::NotShortest, 6),
        ("a2 6163 82011802 6174 6450616972", ErrorKind::NotShortest, 5),
        ("a2 6163 820102 6174 6450616973", ErrorKind::TypeMismatch, 8),
    ] {
        let error = read::<Adjacent>(hex).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, Some(offset)), "{hex}");
    }
}

#[test]
fn a_buffered_field_is_read_as_strictly_as_a_plain_one() {
    mismatches::<Flat<Exact<f32>>>(DCBOR, "a1 6176 fb3ff199999999999a");
    mismatches::<Flat<Exact<f64>>>(DCBOR, "a1 6176 1b0020000000000001");
    mismatches::<Flat<Exact<String>>>(DCBOR, "a1 6176 4161");
    mismatches::<Flat<Exact<Holder<u8>>>>(DCBOR, "a1 6176 8101");
    round_trips_with(
        CDE,
        Flat { inner: Exact { v: (2.0, -(1i128 << 64)) } },
        "a1 6176 82 f94000 3bffffffffffffffff",
    );
}

#[test]
fn it_has_the_bytes_of_a_plain_one_under_either_profile_and_the_same_json() {
    #[derive(Serialize)]
    enum Variant<T: Serialize> {
        A(u8, #[serde(with = "dcbor::buffered")] T),
    }
    let v = (-(1i128 << 64), HashSet::from(["e\u{301}", "ab", "abc"]), IpAddr::from([0; 4]), 2.0);
    for options in [DCBOR, CDE] {
        let plain = options.to_vec(&BTreeMap::from([("A", (0, &v))])).unwrap();
        assert_eq!(options.to_vec(&Flat { inner: Variant::A(0, &v) }).unwrap(), plain);
    }
    let (value, json) = (Flat { inner: Exact { v: IpAddr::from([0; 4]) } }, r#"{"v":"0.0.0.0"}"#);
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<Flat<Exact<IpAddr>>>(json).unwrap(), value);
}

#[test]
fn it_gives_embedded_items_no_way_around_the_depth_limit() {
    #[derive(Debug, Serialize, Deserialize)]
    struct Chain(Flat<Exact<Option<Box<Dcbor<Chain>>>>>);
    let link = |inner: Vec<u8>, _| {
        dcbor::to_vec(&Holder { v: dcbor::bytes::ByteBuf::from(inner) }).unwrap()
    };
    let chain = |len: usize| dcbor::from_slice::<Chain>(&(0..len).fold(unhex("a16176f6"), link));
    chain(20).unwrap();
    assert!(chain(3000).unwrap_err().to_string().contains("depth limit"));
}

#[test]
fn errors_from_the_limits_of_the_buffer_name_the_remedy() {
    #[derive(Serialize)]
    enum Variant {
        A(u8, u128),
    }
    let address = "a1 625634 8400000000";
    for message in [
        mismatches::<Flat<Holder<u128>>>(DCBOR, "a1 6176 01"),
        mismatches::<Flat<Holder<IpAddr>>>(DCBOR, &format!("a1 6176 {address}")),
        read::<Untagged<IpAddr>>(address).unwrap_err().to_string(),
        dcbor::to_vec(&Flat { inner: Variant::A(0, 1) }).unwrap_err().to_string(),
    ] {
        assert!(message.contains("dcbor::buffered"), "{message}");
    }
    assert!(!mismatches::<Flat<Holder<u8>>>(DCBOR, "a0").contains("buffered"));
    assert!(!mismatches::<(Untagged<u8>, u8)>(DCBOR, "82 01 80").contains("buffered"));
}

/// Each of these would fail to compile if its adapter wrapped the serializer anew at each level.
#[test]
fn a_type_can_contain_itself_through_an_adapter() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    struct Row {
        inner: Option<dcbor::AsArray<Box<Row>>>,
    }
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    struct Sets(dcbor::Set<Vec<Sets>>);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Tree {
        A {
            #[serde(with = "dcbor::buffered")]
            a: (u128, Option<Box<Flat>>),
        },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        tree: Tree,
    }
    let flat = |inner: Option<Flat>| Flat { tree: Tree::A { a: (7, inner.map(Box::new)) } };
    round_trips(flat(Some(flat(None))), "a16141 a16161 8207 a16141 a16161 8207 f6");
    round_trips(Row { inner: Some(Box::new(Row { inner: None }).into()) }, "a165696e6e6572 81f6");
    round_trips(Sets(vec![Sets(Vec::new().into())].into()), "8180");
}
