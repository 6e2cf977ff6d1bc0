//! `dcbor::lenient`. Each case of the other tests is also read in other spellings, by `common::decodes`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use dcbor::ErrorKind::{self, *};
use dcbor::embedded::Dcbor;
use dcbor::{Profile, RawValue, Set, Tagged, Value, dcbor, lenient};
use proptest::collection::vec;
use proptest::prelude::*;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::common::*;
use crate::model::generate::{item, seeded, spell};

derived! {
    struct Point { y: f64, x: u64, note: Option<String> }
    struct Flat<T> { #[serde(flatten)] inner: Holder<T> }
    #[serde(tag = "t", content = "c")]
    enum Adjacent { Wide(u128), Nested(Box<Self>) }
}

#[track_caller]
fn reads<T: DeserializeOwned + PartialEq + Debug>(hex: &str, value: T) {
    let bytes = unhex(hex);
    for decoded in lenient_decodings::<T>(DCBOR, &bytes) {
        assert_eq!(decoded.unwrap(), value);
    }
    let twice = bytes.repeat(2);
    assert_eq!(lenient::take_from_slice::<T>(&twice).unwrap().1, bytes);
    let mut reader = &twice[..];
    assert_eq!(lenient::take_from_reader::<T>(&mut reader).unwrap(), value);
    assert_eq!(reader, bytes);
    let items =
        lenient::sequence_from_slice::<T>(&twice).chain(lenient::sequence_from_reader(&twice[..]));
    assert_eq!(items.filter(|item| *item.as_ref().unwrap() == value).count(), 4);
    for len in 0..bytes.len() {
        for decoded in lenient_decodings::<T>(DCBOR, &bytes[..len]) {
            assert_eq!(decoded.unwrap_err().kind(), UnexpectedEnd, "{hex} cut at {len}");
        }
    }
}

#[track_caller]
fn rejects<T: DeserializeOwned + Debug>(hex: &str, kind: ErrorKind, offset: usize, path: &str) {
    for error in lenient_decodings::<T>(DCBOR, &unhex(hex)).map(Result::unwrap_err) {
        assert_eq!(
            (error.kind(), error.offset(), error.path()),
            (kind, Some(offset), path),
            "{error}"
        );
    }
}

#[test]
fn any_well_formed_spelling_is_read() {
    let point = Point { y: 2.0, x: 1_700_000_000_000, note: None };
    reads("d9d9f7bf61791802646e6f7465f77f6178fffb4278bcfe56800000ff", point);
    reads("3bffffffffffffffff", -(1i128 << 64));
    reads("3bffffffffffffffff", -(2f64.powi(64)));
    reads("fa7f000000", 1u128 << 127);
    reads("f98000", 0u8);
    reads("83 1800 c24101 f94000", [0u8, 1, 2]);
    reads("6365cc81", "e\u{301}".to_owned());
    reads(
        "a2 62c3a9 01 6365cc81 02",
        BTreeMap::from([("é".to_owned(), 1), ("e\u{301}".into(), 2)]),
    );
    reads(
        "83 f7 f0 c201",
        Value::Array(vec![Value::Null, Value::Simple(16), Value::Tag(2, Box::new(1.into()))]),
    );
    reads("d9d9f7 01", Tagged::<55799, u8>(1));
    reads("bf 6163 c249010000000000000000 7f6174ff 6457696465 ff", Adjacent::Wide(1 << 64));
    assert!(lenient::from_slice::<f32>(&unhex("fb7ff0000000000001")).unwrap().is_nan());
    let kept = CDE.lenient().from_slice::<Value>(&unhex("9f fa40000000 f7 ff")).unwrap();
    assert_eq!(kept, Value::Array(vec![Value::Float(2.0), Value::Simple(23)]));
}

#[test]
fn whole_strings_are_borrowed() {
    let bytes = unhex("9f 780161 59000162 ff");
    assert_eq!(lenient::from_slice::<(&str, &[u8])>(&bytes).unwrap(), ("a", &b"b"[..]));
    assert_eq!(lenient::from_slice::<&str>(&unhex("7f6161ff")).unwrap_err().kind(), TypeMismatch);
}

#[test]
fn a_repeated_key_is_an_error_in_any_spelling_and_any_place() {
    for (first, second) in [
        ("01", "1801"),
        ("01", "f93c00"),
        ("01", "c2420001"),
        ("3bffffffffffffffff", "c348ffffffffffffffff"),
        ("6161", "7f6161ff"),
        ("6161", "780161"),
        ("4161", "5f404161ff"),
        ("f6", "f7"),
        ("f97e00", "fa7fc00001"),
        ("f93e00", "fb3ff8000000000000"),
        ("820102", "9f011802ff"),
        ("a201000200", "bf02000100ff"),
        ("c601", "d80601"),
    ] {
        let (map, offset) = (format!("a2 {first} 00 {second} 00"), 2 + first.len() / 2);
        rejects::<IgnoredAny>(&map, DuplicateKey, offset, "");
        rejects::<IgnoredAny>(&format!("a1 {map} 00"), DuplicateKey, 1 + offset, "");
        rejects::<Holder<u8>>(&format!("a2 6176 00 617a {map}"), DuplicateKey, 6 + offset, ".z");
    }
    for len in [3, 64, 65, 5000] {
        let keys =
            |last| (0..len).rev().chain([last]).map(|n| dcbor::to_vec(&n.to_string()).unwrap());
        let map = |last| {
            [vec![0xbf], keys(last).flat_map(|key| [key, vec![0]].concat()).collect(), vec![0xff]]
        };
        assert_eq!(lenient::from_slice::<dcbor::Map>(&map(len).concat()).unwrap().len(), len + 1);
        let bytes = map(1).concat();
        rejects::<IgnoredAny>(&hex::encode(&bytes), DuplicateKey, bytes.len() - 4, "");
    }
    CDE.lenient().from_slice::<BTreeMap<u8, u8>>(&unhex("a2 0100 f93c00 00")).unwrap_err();
}

#[test]
fn errors_have_the_place_in_the_input() {
    rejects::<Holder<Vec<u8>>>(
        "d9d9f7 bf 7f6176ff 9f 1801 190100 ff ff",
        TypeMismatch,
        11,
        ".v[1]",
    );
    rejects::<Holder<u8>>("a2 6176 00 617a 81 61ff", InvalidUtf8, 7, ".z[0]");
    rejects::<String>("7f 61c3 61a9 ff", InvalidUtf8, 1, "");
    rejects::<u8>("f93e00", TypeMismatch, 0, "");
    rejects::<u8>("f97e00", TypeMismatch, 0, "");
    rejects::<u64>("fa5f800000", TypeMismatch, 0, "");
    rejects::<i64>("3b8000000000000000", TypeMismatch, 0, "");
    rejects::<f32>("fb3fb999999999999a", TypeMismatch, 0, "");
    rejects::<f64>("1b0020000000000001", TypeMismatch, 0, "");
    rejects::<Vec<u8>>("81 d9d9f7 01", TypeMismatch, 1, "[0]");
    rejects::<Value>("bf 00 ff", Malformed, 2, "[0]");
    rejects::<u8>("00 00", TrailingBytes, 1, "");
    rejects::<Dcbor<u8>>("42 1801", NotShortest, 1, "");
    let limited = DCBOR.max_item_size(2).lenient();
    assert_eq!(
        limited.from_reader::<_, Value>(&[0x9f, 1, 2, 0xff][..]).unwrap_err().kind(),
        SizeLimit
    );
}

#[test]
fn a_set_may_come_in_any_order_but_not_repeat_an_element() {
    reads("82 02 01", Set(vec![2, 1]));
    reads("a1 6176 82 02 01", Flat { inner: Holder { v: Set(vec![2, 1]) } });
    rejects::<Set<Vec<u8>>>("83 02 01 1802", DuplicateElement, 3, "[2]");
    lenient::from_slice::<Flat<Set<Vec<u8>>>>(&unhex("a1 6176 83 02 01 1802")).unwrap_err();
}

#[test]
fn a_raw_value_stays_deterministic() {
    reads("9f f94000 ff", RawValue::new(dcbor::to_vec(&dcbor!([2])).unwrap()).unwrap());
    lenient::from_slice::<RawValue<&[u8]>>(&unhex("1801")).unwrap_err();
    let bytes = unhex("9f 8101 ff");
    assert_eq!(
        lenient::from_slice::<[RawValue<&[u8]>; 1]>(&bytes).unwrap()[0].as_bytes(),
        [0x81, 1]
    );
}

#[test]
fn a_strict_error_names_lenient_just_if_that_reads_the_input() {
    let spellings =
        ["9fff", "1801", "a2 0200 0100", "f94000", "f97e01", "6365cc81", "c24101", "f7"];
    for hex in
        spellings.into_iter().chain(["3b8000000000000000", "a2 0100 0100", "61ff", "81", "0000"])
    {
        let says_so =
            dcbor::validate(&unhex(hex)).unwrap_err().to_string().contains("dcbor::lenient");
        assert_eq!(says_so, lenient::from_slice::<Value>(&unhex(hex)).is_ok(), "{hex}");
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn each_spelling_gives_the_value_of_the_deterministic_one(item in item(), choices in vec(0..6u8, 0..60)) {
        for (options, profile) in [(DCBOR, Profile::Dcbor), (CDE, Profile::Cde)] {
            let Some(bytes) = item.encode(profile) else { continue };
            // The lenient decoder does not normalize text, so the spellings start from the encoding.
            let spelled = spell(&crate::model::Item::parse(&bytes).unwrap(), &choices);
            let value: Value = options.from_slice(&bytes).unwrap();
            prop_assert_eq!(&options.lenient().from_slice::<Value>(&spelled).unwrap(), &value);
            if options == DCBOR {
                decodes_leniently(options, &bytes, &value);
                decodes_leniently(options, &bytes, &RawValue::new(bytes.clone()).unwrap());
            }
        }
    }
}

#[test]
fn what_the_strict_decoder_reads_is_read_as_the_same_value() {
    let zeros = unhex("a2 81f90000 0a 81f98000 0b");
    assert_eq!(CDE.lenient().from_slice::<dcbor::Map>(&zeros).unwrap().len(), 2);
    reads("d9d9f7 01", dcbor::MaybeTagged::<55799, u8>::Tagged(1));
    let marked = dcbor::Original::new(dcbor::MaybeTagged::<55799, u8>::Tagged(1));
    reads("d9d9f7 01", marked.unwrap());
    derived! {
    #[serde(untagged)]
    enum Either { Marked(dcbor::MaybeTagged<55799, u8>), Text(String), Other(Value) }
    }
    reads("d9d9f7 01", Either::Marked(dcbor::MaybeTagged::Tagged(1)));
    reads("d9d9f7 6161", Either::Text("a".into()));
    reads("d9d9f7 f5", Either::Other(true.into()));
    let undefined = CDE.lenient().from_slice::<Option<Value>>(&[0xf7]).unwrap();
    assert_eq!(undefined, Some(Value::Simple(23)));
    assert_eq!(CDE.lenient().from_slice::<Option<u8>>(&[0xf7]).unwrap(), None);
}

#[test]
fn parts_that_a_conversion_makes_equal_are_an_error() {
    fn fault<T: DeserializeOwned + Debug>(
        options: dcbor::Options,
        hex: &str,
    ) -> (ErrorKind, usize) {
        let error = options.lenient().from_slice::<T>(&unhex(hex)).unwrap_err();
        (error.kind(), error.offset().unwrap())
    }
    type Numbers = BTreeMap<u8, u8>;
    assert_eq!(
        fault::<Numbers>(DCBOR.opaque_bignums(true), "a2 0100 c24101 01"),
        (DuplicateKey, 3)
    );
    assert_eq!(fault::<BTreeMap<Option<u8>, u8>>(CDE, "a2 f600 f701"), (DuplicateKey, 3));
    assert_eq!(fault::<dcbor::Enclosed<Numbers>>(CDE, "d8c9 a2 0100 f93c00 01"), (DuplicateKey, 5));
    assert_eq!(fault::<Set<Vec<u8>>>(CDE, "82 01 f93c00"), (DuplicateElement, 2));
    assert_eq!(fault::<Set<Vec<Set<Vec<u8>>>>>(DCBOR, "82 820102 820201"), (DuplicateElement, 4));
    type Times = BTreeMap<dcbor::Epoch<dcbor::Timestamp>, u8>;
    assert_eq!(fault::<Times>(CDE, "a2 c101 00 c1f93c00 01"), (DuplicateKey, 4));
    let times = CDE.lenient().from_slice::<Times>(&unhex("a2 c101 00 c1f94000 01")).unwrap();
    assert!(times.keys().map(|time| time.seconds()).eq([1, 2]));
    let nested =
        lenient::from_slice::<Flat<Set<Vec<Set<Vec<u8>>>>>>(&unhex("a1 6176 82 820102 820201"));
    assert!(nested.unwrap_err().to_string().starts_with("duplicate set element [2, 1]"));
    derived! {
    struct Groups { #[serde(with = "dcbor::buffered")] v: BTreeMap<Set<std::collections::BTreeSet<u8>>, u8> }
    struct Outer { #[serde(flatten)] groups: Groups }
    }
    let in_buffer = lenient::from_slice::<Outer>(&unhex("a1 6176 a2 820102 00 820201 01"));
    assert!(in_buffer.unwrap_err().to_string().starts_with("duplicate map key [2, 1]"));
    let distinct = CDE.lenient().from_slice::<Set<Vec<u8>>>(&unhex("82 01 f94000"));
    assert_eq!(distinct.unwrap().0, [1, 2]);
}

#[test]
fn an_embedded_item_and_a_unit_are_read_alike_in_every_spelling() {
    rejects::<Dcbor<f32>>("5f 49 fb3fb999999999999a ff", TypeMismatch, 0, "");
    reads("5f 4182 43016161 ff", Dcbor((1, "a".to_owned())));
    for empty in ["80", "9800", "9fff"] {
        reads(empty, ());
    }
}

#[test]
fn a_copied_item_keeps_its_meaning_or_is_an_error() {
    let reference = "d90100 82 a2 63626262 01 63616161 02 d81900";
    rejects::<RawValue>(reference, OrderDependentTag, 15, "[1]");
    rejects::<Value>(reference, OrderDependentTag, 15, "[1]");
    rejects::<dcbor::Map>("a3 02 d81c01 01 d81c02 03 d81d00", OrderDependentTag, 10, "[3]");
    let flat = unhex("a1 6176 c201");
    assert!(
        lenient::from_slice::<Flat<RawValue>>(&flat).unwrap_err().to_string().contains("bignum")
    );
    DCBOR.opaque_bignums(true).lenient().from_slice::<Flat<RawValue>>(&flat).unwrap();
    assert_eq!(lenient::from_slice::<RawValue>(&unhex("c201")).unwrap_err().kind(), InvalidBignum);
    assert_eq!(lenient::from_slice::<RawValue>(&unhex("1801")).unwrap().into_bytes().capacity(), 1);
}
