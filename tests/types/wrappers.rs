//! The adapters that are types: one wire form each, also in serde's buffer, and a form in JSON.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::fmt::Debug;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::common::*;
use dcbor::ErrorKind::*;
use dcbor::embedded::DcborOrEmpty;
use dcbor::{
    AsArray, Epoch, IntEnum, IntKeys, MaybeTagged, Set, Tagged, UntaggedEpoch, Value, dcbor,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

derived! {
    struct Flat<T> { #[serde(flatten)] inner: Holder<T> }
    struct Row { z: u8, #[serde(alias = "b")] a: Holder<u8>, #[serde(default)] last: Option<u8> }
    struct Sparse { #[serde(skip_serializing_if = "Option::is_none")] a: Option<u8>, b: u8 }
    struct Curve { #[serde(rename = "-1")] curve: u8 }
    #[serde(tag = "1")]
    enum Key {
        #[serde(rename = "1")] Okp(Curve),
        #[serde(rename = "2")] Ec2 { #[serde(rename = "-1")] curve: u8 },
        #[serde(rename = "-5")] Open { #[serde(flatten, with = "dcbor::int_keys::rest")] rest: dcbor::Map },
        #[serde(rename = "0")] Reserved,
        Private,
    }
    enum Algorithm { #[serde(rename = "-7")] Es256, #[serde(rename = "1")] Aes, Own, With(u8) }
    #[serde(tag = "1", content = "2")]
    enum Adjacent { #[serde(rename = "3")] A(u8) }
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
    has_forms(
        DcborOrEmpty(Some(IntKeys(Curve { curve: 1 }))),
        "43a12001",
        r#"{"cbor_embedded":[{"-1":1}]}"#,
    );
    takes_none_of::<DcborOrEmpty<Value>>(&["f6", "80", "60", "420101", "421801", "4118"]);
}

#[test]
fn enums_told_by_an_integer() {
    has_forms(IntEnum(Key::Ec2 { curve: 1 }), "a201022001", r#"{"1":2,"-1":1}"#);
    has_forms(IntEnum(Key::Okp(Curve { curve: 6 })), "a201012006", r#"{"1":1,"-1":6}"#);
    has_forms(IntEnum(Key::Reserved), "a10100", r#"{"1":0}"#);
    has_forms(IntEnum(Key::Private), "a1 01 6750726976617465", r#"{"1":"Private"}"#);
    has_forms(IntEnum(Some(Algorithm::Es256)), "26", "-7");
    has_forms(IntEnum(Algorithm::Own), "634f776e", r#""Own""#);
    let Value::Map(rest) = dcbor!({0: 1, "0": 2}) else { unreachable!() };
    round_trips(IntEnum(Key::Open { rest }), "a3 0001 0124 613002");

    // Neither the name as text nor the index of a variant stands for it.
    takes_none_of::<IntEnum<Key>>(&[
        "a2 01 6132 2001",
        "a2 2001 613102",
        "a10103",
        "a12001",
        "820201",
    ]);
    takes_none_of::<IntEnum<Algorithm>>(&["6131", "00", "02", "a101f6", "6457697468"]);
    cannot_encode(DCBOR, &IntEnum(Algorithm::With(1)), Custom);
    cannot_encode(DCBOR, &IntEnum(Adjacent::A(1)), Custom);
    cannot_encode(DCBOR, &IntEnum(Holder { v: "2" }), Custom);
    // `IntKeys` changes keys alone.
    round_trips(IntKeys(Key::Ec2 { curve: 1 }), "a2 01 6132 2001");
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
    has_forms(AsArray(block.clone()), "83 6133 05 01", r#"["3",5,1]"#);
    has_forms(AsArray(IntEnum(Query::Tip)), "81 00", "[0]");
    has_forms(AsArray(IntEnum(Some(block))), "83 03 05 01", "[3,5,1]");
    has_forms(AsArray(IntEnum(Query::Sparse(Sparse { a: Some(1), b: 2 }))), "83 010102", "[1,1,2]");
    cannot_encode(DCBOR, &AsArray(IntEnum(Query::Sparse(Sparse { a: None, b: 2 }))), Custom);
    takes_none_of::<AsArray<IntEnum<Query>>>(&[
        "80",
        "8102",
        "816130",
        "820001",
        "820305",
        "8403050100",
        "a1617400",
        "c001",
    ]);
    takes_none_of::<IntEnum<Query>>(&["8100"]);
    has_forms(AsArray(Beside::A(1)), "82 6141 01", r#"["A",1]"#);
    has_forms(AsArray(Beside::B), "81 6142", r#"["B"]"#);
    takes_none_of::<AsArray<Beside>>(&["816141", "80"]);
    has_forms(AsArray(Untagged::A(Curve { curve: 1 })), "8101", "[1]");
}

#[test]
fn an_enum_told_by_an_integer_can_have_a_fallback() {
    derived! {
        enum Open<T> {
            #[serde(rename = "-7")] Es256,
            #[serde(rename = "1")] Aes,
            #[serde(untagged)] Other(T),
            #[serde(untagged)] Name(String),
        }
        #[serde(tag = "1")]
        enum OpenKey {
            #[serde(rename = "2")] Ec2 { #[serde(rename = "0")] n: u8 },
            #[serde(rename = "0")] Reserved,
            #[serde(untagged)] Other(BTreeMap<String, u8>),
        }
    }
    has_forms(IntEnum(Open::<i64>::Es256), "26", "-7");
    has_forms(IntEnum(Some(Box::new(Open::<i64>::Aes))), "01", "1");
    has_forms(IntEnum(Open::Other(0i64)), "00", "0");
    has_forms(IntEnum(Open::Other(-8i64)), "27", "-8");
    has_forms(IntEnum(Open::<i64>::Name("x".into())), "6178", r#""x""#);
    has_forms(IntEnum(Open::<Value>::Es256), "26", "-7");
    has_forms(IntEnum(Open::Other(Value::from(5))), "05", "5");
    takes_none_of::<IntEnum<Open<i64>>>(&["622d37", "f6"]);
    cannot_encode(DCBOR, &IntEnum(Open::<i64>::Name("-7".into())), Custom);
    dcbor::check_deterministic(&IntEnum(Open::Other(-7))).unwrap_err();

    has_forms(IntEnum(OpenKey::Ec2 { n: 0 }), "a2 0000 0102", r#"{"1":2,"0":0}"#);
    has_forms(IntEnum(OpenKey::Reserved), "a1 0100", r#"{"1":0}"#);
    decodes(DCBOR, "a1 0101", &IntEnum(OpenKey::Other([("1".into(), 1)].into())));
}

#[test]
fn a_text_key_that_spells_a_number_is_an_unknown_key() {
    derived! {
        #[serde(deny_unknown_fields)]
        struct Closed { #[serde(rename = "-1")] curve: u8 }
    }
    decodes(DCBOR, "a2 2001 623333 02", &IntKeys(Curve { curve: 1 }));
    decodes(DCBOR, "a2 2001 622d31 02", &IntKeys(Curve { curve: 1 }));
    takes_none_of::<IntKeys<Curve>>(&["a1 622d31 02"]);
    takes_none_of::<IntKeys<Closed>>(&["a2 2001 623333 02"]);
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
    assert_eq!(missing::<IntKeys<Curve>>("a0").unwrap(), "-1");
    assert_eq!(missing::<IntEnum<Key>>("a10102").unwrap(), "-1");
    assert_eq!(missing::<Flat<dcbor::embedded::Dcbor<Curve>>>("a1 6176 41a0").unwrap(), "-1");
    assert_eq!(missing::<Outer<Buffered>>("a1 6176 a0").unwrap(), "v");
    assert_eq!(missing::<Holder<u8>>("a1 6176 f6"), None);
}

#[test]
fn a_recursive_fallback_variant_is_read_or_refused_at_once() {
    derived! {
        #[serde(tag = "1")]
        enum Node {
            #[serde(rename = "1")] Leaf,
            #[serde(untagged)] Other { #[serde(rename = "2")] child: Option<Box<IntEnum<Node>>> },
        }
        #[serde(tag = "1")]
        enum List {
            #[serde(rename = "9")] Link { #[serde(rename = "2")] next: Option<Box<IntEnum<List>>> },
            #[serde(untagged)] Other(i64),
        }
    }
    let nested = |depth| unhex(&("a2010902".repeat(depth) + "f6"));
    for depth in 1..=60 {
        let mut expected = None;
        (0..depth).for_each(|_| {
            expected = Some(Box::new(IntEnum(Node::Other { child: expected.take() })))
        });
        match dcbor::from_slice::<IntEnum<Node>>(&nested(depth)) {
            Ok(node) => assert_eq!(Some(Box::new(node)), expected),
            Err(error) => assert!(depth > 7 && error.to_string().contains("inside one another")),
        }
    }
    dcbor::from_slice_exact::<IntEnum<List>>(&nested(60)).unwrap();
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
