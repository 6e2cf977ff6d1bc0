//! The adapters that are types: one wire form each, also in serde's buffer, and a form in JSON.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::fmt::Debug;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::common::*;
use dcbor::ErrorKind::*;
use dcbor::embedded::{CdeOrEmpty, DcborOrEmpty};
use dcbor::{AsArray, Epoch, MaybeTagged, Set, Tagged, UntaggedEpoch, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

derived! {
    struct Flat<T> { #[serde(flatten)] inner: Holder<T> }
    struct Row { z: u8, #[serde(alias = "b")] a: Holder<u8>, #[serde(default)] last: Option<u8> }
    struct Sparse { #[serde(skip_serializing_if = "Option::is_none")] a: Option<u8>, b: u8 }
    struct Curve { #[serde(rename = "-1")] curve: u8 }
}

#[track_caller]
fn has_forms<T>(value: T, hex: &str, json: &str)
where
    T: Serialize + DeserializeOwned + Clone + PartialEq + Debug,
{
    round_trips(value.clone(), hex);
    round_trips_with(CDE, value.clone(), hex);
    round_trips(Flat { inner: Holder { v: value.clone() } }, &format!("a16176 {hex}"));
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
}

#[track_caller]
fn takes_none_of<T: DeserializeOwned + Debug>(items: &[&str]) {
    for hex in items {
        mismatches::<T>(CDE, hex);
        mismatches::<Flat<T>>(CDE, &format!("a16176 {hex}"));
    }
}

#[test]
fn times() {
    // RFC 8949, appendix A.
    let time = UNIX_EPOCH + Duration::from_secs(1_363_896_240);
    let later = time + Duration::from_millis(500);
    has_forms(Epoch(time), "c11a514b67b0", r#"{"cbor_tag":1,"value":1363896240}"#);
    has_forms(UntaggedEpoch(time), "1a514b67b0", "1363896240");
    has_forms(UntaggedEpoch(later), "fb41d452d9ec200000", "1363896240.5");
    round_trips(vec![Some(Epoch(later)), None], "82 c1fb41d452d9ec200000 f6");
    takes_none_of::<Epoch>(&[
        "01", "c001", "820101", "c1f93c00", "c1f98000", "c1f90001", "c1f97e00",
    ]);
    takes_none_of::<UntaggedEpoch>(&["c101", "f93c00", "f90001", "6131", "f97c00"]);
    assert_eq!(*serde_json::from_str::<UntaggedEpoch>("0.0").unwrap(), SystemTime::UNIX_EPOCH);
}

#[test]
fn sets() {
    has_forms(Set(vec![0, 100, -1]), "83 00 1864 20", "[0,100,-1]");
    has_forms(Set(BTreeSet::from([0, 100, -1])), "83 00 1864 20", "[-1,0,100]");
    has_forms(Set(Some(vec![1, 2])), "820102", "[1,2]");
    encodes(DCBOR, &Set(VecDeque::from([2, 1])), "820102");
    encodes(DCBOR, &Set([Set(vec![3, 2]), Set(vec![1])]), "82 8101 820203");
    encodes(DCBOR, &Set(&[2, 1][..]), "820102");
    round_trips(Set(HashSet::from([2, 1])), "820102");
    takes_none_of::<Set<Vec<u8>>>(&["820201", "820101", "420102", "f6"]);
    takes_none_of::<Set<HashSet<u8>>>(&["820201", "820101"]);
    cannot_encode(DCBOR, &Set(vec![1.0, 1.0]), DuplicateElement);
    cannot_encode(DCBOR, &Set(BTreeMap::from([(1, 2)])), Custom);
}

#[test]
fn structs_as_arrays() {
    let row = Row { z: 1, a: Holder { v: 2 }, last: None };
    has_forms(AsArray(row.clone()), "83 01 a1617602 f6", r#"[1,{"v":2},null]"#);
    has_forms(AsArray(Some(Box::new(row))), "83 01 a1617602 f6", r#"[1,{"v":2},null]"#);
    has_forms(AsArray(Sparse { a: Some(1), b: 2 }), "820102", "[1,2]");
    takes_none_of::<AsArray<Row>>(&["82 01 a1617602", "84 01 a1617602 f6 f6", "80"]);
    takes_none_of::<AsArray<Sparse>>(&["a2 616101 616202", "c102"]);
    mismatches::<AsArray<Row>>(DCBOR, "83 01 8102 f6");
    let error = cannot_encode(DCBOR, &AsArray(Sparse { a: None, b: 2 }), Custom);
    assert!(error.to_string().contains("cannot skip the field `a`"), "{error}");
    cannot_encode(DCBOR, &AsArray(Flat { inner: Holder { v: 1 } }), Custom);
    cannot_encode(DCBOR, &AsArray(Tagged::<1, _>(1)), Custom);
    cannot_encode(DCBOR, &AsArray(1), Custom);
}

#[test]
fn an_embedded_item_or_none() {
    has_forms(DcborOrEmpty::<u8>(None), "40", r#"{"cbor_embedded":[]}"#);
    has_forms(DcborOrEmpty(Some(())), "41f6", r#"{"cbor_embedded":[null]}"#);
    round_trips(
        (DcborOrEmpty(Some(2.0)), CdeOrEmpty(Some(2.0)), CdeOrEmpty::<u8>(None)),
        "83 4102 43f94000 40",
    );
    takes_none_of::<CdeOrEmpty<u8>>(&["f6", "420101"]);
    takes_none_of::<DcborOrEmpty<Value>>(&["f6", "80", "60", "420101", "421801", "4118"]);
}

#[test]
fn enums_as_arrays() {
    derived! {
        #[serde(tag = "t")]
        enum Query {
            #[serde(rename = "0")] Tip,
            #[serde(rename = "3")] Block { slot: u8, era: u8 },
            #[serde(rename = "1")] Sparse(Sparse),
        }
        #[serde(tag = "t", content = "c")]
        enum Beside { A(u8), B }
        #[serde(untagged)]
        enum Untagged { A(Curve) }
    }
    let block = Query::Block { slot: 5, era: 1 };
    has_forms(AsArray(Query::Tip), "81 6130", r#"["0"]"#);
    has_forms(AsArray(block), "83 6133 05 01", r#"["3",5,1]"#);
    let sparse = |a| AsArray(Query::Sparse(Sparse { a, b: 2 }));
    has_forms(sparse(Some(1)), "83 6131 0102", r#"["1",1,2]"#);
    cannot_encode(DCBOR, &sparse(None), Custom);
    takes_none_of::<AsArray<Query>>(&[
        "80",
        "816132",
        "82613001",
        "82613305",
        "846133050100",
        "a161746130",
        "c001",
    ]);
    has_forms(AsArray(Beside::A(1)), "82 6141 01", r#"["A",1]"#);
    has_forms(AsArray(Beside::B), "81 6142", r#"["B"]"#);
    takes_none_of::<AsArray<Beside>>(&["816141", "80"]);
    has_forms(AsArray(Untagged::A(Curve { curve: 1 })), "8101", "[1]");
}

#[test]
fn an_optional_tag() {
    use dcbor::MaybeTagged::{self, Tagged, Untagged};
    has_forms::<MaybeTagged<18, u8>>(Tagged(5), "d205", r#"{"cbor_tag":18,"value":5}"#);
    has_forms::<MaybeTagged<18, u8>>(Untagged(5), "05", "5");
    has_forms::<MaybeTagged<18, _>>(
        Untagged(Holder { v: (18, 5) }),
        "a1 6176 821205",
        r#"{"v":[18,5]}"#,
    );
    round_trips::<MaybeTagged<18, _>>(Untagged(u128::MAX), &format!("c250 {}", "ff".repeat(16)));
    takes_none_of::<MaybeTagged<18, Value>>(&["d105"]);
    assert!(mismatches::<MaybeTagged<18, u8>>(DCBOR, "d105").contains("tag 17"));
    // Serde's buffer would round this float, and take an array for the struct.
    for hex in ["a1 6176 fb3ff199999999999a", "d2 a1 6176 fb3ff199999999999a", "8101"] {
        mismatches::<MaybeTagged<18, Holder<f32>>>(DCBOR, hex);
    }
    cannot_encode(DCBOR, &MaybeTagged::<18, _>::Untagged(dcbor::Tagged::<18, _>(1)), Custom);
}

#[test]
fn a_missing_field_is_told_by_name() {
    derived! {
        struct Buffered { #[serde(with = "dcbor::buffered")] v: Holder<u8> }
        struct Outer<T> { #[serde(flatten)] inner: T }
    }
    fn missing<T: DeserializeOwned + Debug>(hex: &str) -> Option<String> {
        let [lenient, _] = lenient_decodings::<T>(DCBOR, &unhex(hex)).map(Result::unwrap_err);
        let error = dcbor::from_slice::<T>(&unhex(hex)).unwrap_err();
        assert_eq!(error.missing_field(), lenient.missing_field());
        error.missing_field().map(String::from)
    }
    assert_eq!(missing::<Vec<Holder<u8>>>("81a0").unwrap(), "v");
    assert_eq!(missing::<Flat<dcbor::embedded::Dcbor<Curve>>>("a1 6176 41a0").unwrap(), "-1");
    assert_eq!(missing::<Outer<Buffered>>("a1 6176 a0").unwrap(), "v");
    assert_eq!(missing::<Holder<u8>>("a1 6176 f6"), None);
}

#[test]
fn an_optional_tag_reads_its_own_json() {
    fn check<
        T: Clone + serde::Serialize + serde::de::DeserializeOwned + PartialEq + std::fmt::Debug,
    >(
        value: T,
    ) {
        for value in [MaybeTagged::<18, _>::Tagged(value.clone()), MaybeTagged::Untagged(value)] {
            assert_eq!(
                serde_json::from_str(&serde_json::to_string(&value).unwrap()).ok(),
                Some(value)
            );
        }
    }
    check(BTreeMap::from([(1u8, 2u8)]));
    check(vec![BTreeMap::from([(-1i128, BTreeMap::from([(true, "1".to_owned())]))])]);
    check(BTreeMap::from([("1".to_owned(), 2)]));
}
