//! Every adapter in every place that serde offers, in both profiles and through JSON.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::common::*;
use dcbor::bytes::ByteBuf;
use dcbor::embedded::{Cde, CdeSeq, Dcbor, DcborSeq};
use dcbor::{AnyTagged, Enclosed, ErrorKind, Options, RawValue, Tagged, Value, dcbor};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

macro_rules! types {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        $item
    )*};
}

types! {
    struct Newtype<T>(T);
    struct Field<T> { v: T }
    struct Flattened<T> { #[serde(flatten)] inner: T }
    #[serde(untagged)]
    enum Untagged<T> { Other(bool), It(T) }
    #[serde(tag = "t")]
    enum Internal<T> { A { v: T }, B(T) }
    #[serde(tag = "t", content = "c")]
    enum Adjacent<T> { A(T) }
    enum External<T> { A(T) }

    struct Set(#[serde(with = "dcbor::set")] std::collections::BTreeSet<i8>);
    struct Time(#[serde(with = "dcbor::epoch")] SystemTime);
}

trait Piece: Clone + Debug + Ord + Serialize + DeserializeOwned {}
impl<T: Clone + Debug + Ord + Serialize + DeserializeOwned> Piece for T {}

/// Less than `round_trips`, which for so many types would take minutes to compile.
#[track_caller]
fn check<T: Piece>(options: Options, value: T, hex: String) {
    let bytes = unhex(&hex);
    assert_eq!(hex::encode(options.to_vec(&value).unwrap()), hex::encode(&bytes), "{value:?}");
    assert_eq!(options.from_slice::<T>(&bytes).unwrap_or_else(|e| panic!("{value:?}: {e}")), value);
}

#[track_caller]
fn everywhere_with<T: Piece>(profiles: &[Options], piece: T, hex: &str) {
    let it = || piece.clone();
    let len = unhex(hex).len();
    assert!(len < 24);
    for &options in profiles {
        check(options, it(), hex.into());
        check(options, (Some(it()), None::<T>), format!("82 {hex} f6"));
        check(options, vec![it(), it()], format!("82 {hex} {hex}"));
        check(options, BTreeMap::from([(it(), it())]), format!("a1 {hex} {hex}"));
        check(options, Newtype(it()), hex.into());
        check(options, External::A(it()), format!("a1 6141 {hex}"));
        check(options, Tagged::<9, _>(it()), format!("c9 {hex}"));
        check(options, Flattened { inner: Field { v: it() } }, format!("a1 6176 {hex}"));
        check(options, Untagged::It(it()), hex.into());
        check(options, Internal::A { v: it() }, format!("a2 6174 6141 6176 {hex}"));
        check(options, Adjacent::A(it()), format!("a2 6163 {hex} 6174 6141"));
        let buffered_twice =
            Internal::A { v: Untagged::It(BTreeMap::from([(it(), Some(Newtype(it())))])) };
        check(options, buffered_twice, format!("a2 6174 6141 6176 a1 {hex} {hex}"));

        let with_unknown_field = unhex(&format!("a3 6161 {hex} 6174 6141 6176 01"));
        assert_eq!(options.from_slice(&with_unknown_field).ok(), Some(Internal::A { v: 1 }));
    }
}

#[track_caller]
fn everywhere<T: Piece>(piece: T, hex: &str, json: &str) {
    everywhere_with(&[DCBOR, CDE], piece.clone(), hex);
    check(DCBOR, Dcbor(piece.clone()), format!("{:02x} {hex}", 0x40 + unhex(hex).len()));
    assert_eq!(serde_json::to_string(&piece).unwrap(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), piece);
    assert_eq!(serde_json::from_str::<Untagged<T>>(json).unwrap(), Untagged::It(piece));
}

#[test]
fn tags() {
    everywhere(Tagged::<7, u8>(1), "c7 01", r#"{"cbor_tag":7,"value":1}"#);
    everywhere(
        AnyTagged(u64::MAX, ()),
        "dbffffffffffffffff f6",
        r#"{"cbor_tag":18446744073709551615,"value":null}"#,
    );
    everywhere(
        Enclosed(Tagged::<7, u8>(1)),
        "d8c9 c7 01",
        r#"{"cbor_tag":201,"value":{"cbor_tag":7,"value":1}}"#,
    );
}

#[test]
fn embedded_items() {
    everywhere(Dcbor(1u8), "41 01", r#"{"cbor_embedded":1}"#);
    everywhere(DcborSeq(vec![1u8, 2]), "42 0102", r#"{"cbor_embedded":[1,2]}"#);
    everywhere(Cde("e\u{301}".to_owned()), "44 6365cc81", "{\"cbor_embedded\":\"e\u{301}\"}");
    everywhere(CdeSeq(Vec::<u8>::new()), "40", r#"{"cbor_embedded":[]}"#);
}

#[test]
fn sets_times_and_bytes() {
    everywhere(Set([-1, 0].into()), "82 00 20", "[-1,0]");
    everywhere(
        Time(UNIX_EPOCH + Duration::from_millis(1500)),
        "c1 f93e00",
        r#"{"cbor_tag":1,"value":1.5}"#,
    );
    everywhere(ByteBuf::from([1]), "41 01", "[1]");
}

#[test]
fn values_and_raw_values() {
    let (hex, json) = ("82 c701 a1616120", r#"[{"cbor_tag":7,"value":1},{"a":-1}]"#);
    everywhere(dcbor!([Tagged::<7, u8>(1), {"a": -1}]), hex, json);
    everywhere(RawValue::new(unhex(hex)).unwrap(), hex, json);
    for (options, hex) in [
        (DCBOR, "82 c3488000000000000000 a10140"),
        (DCBOR, "c249010000000000000000"),
        (CDE, "84 3b8000000000000000 f7 f94000 fa7f800001"),
        (CDE, "f7"),
    ] {
        everywhere_with(&[options], options.from_slice::<Value>(&unhex(hex)).unwrap(), hex);
        everywhere_with(&[options], options.from_slice::<RawValue>(&unhex(hex)).unwrap(), hex);
    }
}

#[test]
fn an_untagged_enum_tells_a_tag_from_its_content_and_from_an_array() {
    types! {
        #[serde(untagged)]
        enum TagFirst { Tag(Tagged<1, u8>), Plain(u8), Array((u8, u8)) }
        #[serde(untagged)]
        enum TagLast { Wrapped((Newtype<u64>, u8)), List(Vec<Option<u8>>), Plain(u8), Tag(Tagged<1, u8>) }
    }
    round_trips(TagFirst::Tag(Tagged(5)), "c1 05");
    round_trips(TagFirst::Plain(5), "05");
    round_trips(TagFirst::Array((1, 5)), "82 01 05");
    round_trips(TagLast::Tag(Tagged(5)), "c1 05");
    round_trips(TagLast::Plain(5), "05");
    round_trips(TagLast::Wrapped((Newtype(1), 5)), "82 01 05");
    mismatches::<TagFirst>(DCBOR, "c6 05");
    mismatches::<TagLast>(DCBOR, "c6 05");
}

#[test]
fn the_objects_that_json_sees_are_no_second_encoding() {
    let hex = |value: Value| hex::encode(dcbor::to_vec(&value).unwrap());
    let tag = hex(dcbor!({"cbor_tag": 7, "value": 1}));
    mismatches::<Tagged<7, u8>>(DCBOR, &tag);
    mismatches::<Untagged<Tagged<7, u8>>>(DCBOR, &tag);
    assert_eq!(
        dcbor::from_slice::<Untagged<Value>>(&unhex(&tag)).map(|it| hex(dcbor!(it))).unwrap(),
        tag
    );
    mismatches::<Untagged<Dcbor<u8>>>(DCBOR, &hex(dcbor!({"cbor_embedded": 1})));
}

#[test]
fn what_serde_makes_impossible_is_a_clear_error() {
    let tag = Tagged::<7, _>(Field { v: 1 });
    for error in [
        cannot_encode(DCBOR, &Flattened { inner: &tag }, ErrorKind::Custom),
        cannot_encode(DCBOR, &Internal::B(&tag), ErrorKind::Custom),
        cannot_encode(DCBOR, &Flattened { inner: Dcbor(1) }, ErrorKind::Custom),
        cannot_encode(DCBOR, &Internal::B(Dcbor(1)), ErrorKind::Custom),
    ] {
        assert!(error.to_string().contains("neither flattened nor"), "{error}");
    }
    let error =
        dcbor::from_slice::<Flattened<Field<RawValue<&[u8]>>>>(b"\xa1\x61v\x01").unwrap_err();
    assert!(error.to_string().contains("an owned RawValue works here"), "{error}");
}

#[test]
fn no_private_name_shows_in_an_error() {
    macro_rules! for_types {
        ($($type:ty),*) => {$(
            for hex in ["f4", "8101", "c6f4", "a1616101"] {
                mismatches::<$type>(DCBOR, hex);
            }
            for json in ["false", "[[]]", r#"{"a":1}"#] {
                let message = serde_json::from_str::<$type>(json).unwrap_err().to_string();
                assert!(!message.contains('$'), "{message}");
            }
        )*};
    }
    for_types!(Tagged<7, u8>, Enclosed<u8>, Dcbor<u8>, CdeSeq<u8>, Time);
}
