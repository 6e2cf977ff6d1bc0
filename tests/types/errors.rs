//! What an error says: the rule, the byte and the path.

use std::collections::BTreeMap;

use crate::common::*;
use dcbor::{Error, ErrorKind, Value, dcbor};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
struct Shop<T> {
    orders: Vec<Order<T>>,
}

#[derive(Debug, Serialize, Deserialize)]
enum Order<T> {
    Open { price: T },
    Pair(u8, T),
    Bare(T),
}

#[test]
fn an_error_is_one_pointer_and_goes_anywhere() {
    fn boxed(error: Error) -> Box<dyn core::error::Error + Send + Sync + 'static> {
        Box::new(error)
    }
    assert_eq!(size_of::<Error>(), size_of::<usize>());
    assert_eq!(size_of::<dcbor::Result<()>>(), size_of::<usize>());
    assert!(boxed(dcbor::validate(&[]).unwrap_err()).source().is_none());
}

#[test]
fn broken_rules() {
    for (hex, message) in [
        ("", "input ends inside an item at byte 0"),
        ("82 00 6261", "input ends inside an item at byte 2 (in [1])"),
        (
            "a2 6162 00 6161 00",
            r#"map key "a" is out of order at byte 4; `dcbor::canonicalize` can convert this input, and `dcbor::lenient` can read it"#,
        ),
        ("a2 8101 00 8101 00", "duplicate map key [1] at byte 4"),
        (
            "a1 63612062 f7",
            r#"simple value 23 is not false, true or null at byte 5 (in ["a b"]); `dcbor::lenient` can read it"#,
        ),
        ("a1 4101 1c", "malformed CBOR: 0x1c is reserved at byte 3 (in [h'01'])"),
        (
            "a1 60 ff",
            r#"malformed CBOR: expected an item, but found a break code (0xff) at byte 2 (in [""])"#,
        ),
        (
            "a1 63612d5f 82 80 ff",
            "malformed CBOR: expected an item, but found a break code (0xff) at byte 7 (in .a-_[1])",
        ),
    ] {
        assert_eq!(dcbor::validate(&unhex(hex)).unwrap_err().to_string(), message);
    }
}

#[test]
fn type_errors_have_an_offset_and_a_path() {
    for (order, message) in [
        (
            dcbor!({"Open": {"price": "x"}}),
            r#"invalid type: string "x", expected u8 at byte 22 (in .orders[0].Open.price)"#,
        ),
        (
            dcbor!({"Open": {"price": 256}}),
            "invalid value: integer `256`, expected u8 at byte 22 (in .orders[0].Open.price)",
        ),
        (dcbor!({"Open": {}}), "missing field `price` at byte 15 (in .orders[0].Open)"),
        (
            dcbor!({"Pair": [1, null]}),
            "invalid type: null, expected u8 at byte 17 (in .orders[0].Pair[1])",
        ),
        (
            dcbor!({"Pair": [1, 2, 3]}),
            "invalid length 3, expected 2 elements at byte 15 (in .orders[0].Pair)",
        ),
        (
            dcbor!({"Bare": 1.5}),
            "invalid type: float 1.5, expected u8 at byte 15 (in .orders[0].Bare)",
        ),
        (
            dcbor!("Shut"),
            "unknown variant `Shut`, expected one of `Open`, `Pair`, `Bare` at byte 9 (in .orders[0])",
        ),
    ] {
        let bytes = dcbor::to_vec(&dcbor!({"orders": [order]})).unwrap();
        let error = dcbor::from_slice::<Shop<u8>>(&bytes).unwrap_err();
        assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::TypeMismatch, message));
    }
}

#[test]
fn errors_in_encoding_have_a_path() {
    let bad = || Value::Simple(23);
    for (order, path) in [
        (Order::Open { price: bad() }, ".orders[1].Open.price"),
        (Order::Pair(0, bad()), ".orders[1].Pair[1]"),
        (Order::Bare(bad()), ".orders[1].Bare"),
    ] {
        let shop = Shop { orders: vec![Order::Bare(Value::Null), order] };
        assert_eq!(cannot_encode(DCBOR, &shop, ErrorKind::SimpleValue).path(), path);
    }
    let in_value = BTreeMap::from([(-1, [bad()])]);
    assert_eq!(cannot_encode(DCBOR, &in_value, ErrorKind::SimpleValue).path(), "[-1][0]");
    let in_key = [BTreeMap::from([([bad()], 0)])];
    assert_eq!(cannot_encode(DCBOR, &in_key, ErrorKind::SimpleValue).path(), "[0]");
}

#[test]
fn a_message_neither_drives_nor_floods_a_terminal() {
    let key = format!("\x1b[2J\u{9b}\u{202e}{}", "k".repeat(100_000));
    let bytes = dcbor::to_vec(&dcbor!({key: {"x": 1}})).unwrap();
    let errors = [
        dcbor::from_slice::<Order<u8>>(&bytes).unwrap_err(),
        dcbor::from_slice::<BTreeMap<String, u8>>(&bytes).unwrap_err(),
    ];
    for message in errors.map(|error| error.to_string()) {
        assert!(
            message.is_ascii() && !message.contains('\x1b') && message.len() < 2200,
            "{message}"
        );
        assert!(message.contains(r"\u001b[2J\u009b\u202e"), "{message}");
    }
}

#[test]
fn an_error_that_canonicalize_would_repair_says_so() {
    let says_so = |hex: &str| {
        let error = dcbor::validate(&unhex(hex)).unwrap_err();
        error.to_string().contains("`dcbor::canonicalize` can convert this input")
    };
    let repairable = [
        "9fff",
        "1801",
        "a2 0200 0100",
        "f94000",
        "f97e01",
        "3b8000000000000000",
        "6365cc81",
        "c24101",
    ];
    for hex in repairable.into_iter().chain(["a2 0100 0100", "f7", "61ff", "c201", "81", "0000"]) {
        assert_eq!(says_so(hex), dcbor::canonicalize(&unhex(hex)).is_ok(), "{hex}");
    }
    let embedded = dcbor::from_slice::<dcbor::embedded::Dcbor<u8>>(&unhex("42 1801")).unwrap_err();
    assert!(!embedded.to_string().contains("canonicalize"), "{embedded}");
}

#[test]
fn an_embedded_item_that_is_cut_short_is_not_blamed_on_the_next() {
    type Pair = (dcbor::embedded::Dcbor<dcbor::Value>, dcbor::Value);
    for (hex, end) in [("82 40 a0", 2), ("82 4181 a0", 3)] {
        let error = dcbor::from_slice::<Pair>(&unhex(hex)).unwrap_err();
        assert_eq!((error.offset(), error.path()), (Some(end), "[0]"), "{error}");
    }
}

#[test]
fn a_refused_embedded_item_leaves_the_profile_as_it_was() {
    use dcbor::embedded::{Cde, CdeSeq};
    use serde::Serialize;
    let mut serializer = DCBOR.max_depth(0).serializer();
    CdeSeq(vec![1]).serialize(&mut serializer).unwrap_err();
    Cde(1).serialize(&mut serializer).unwrap_err();
    2.0.serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_vec().unwrap(), [2]);
}

#[test]
fn a_field_name_that_is_not_nfc_is_refused_or_found_by_the_checker() {
    #[derive(PartialEq, serde::Serialize, serde::Deserialize)]
    struct Plain {
        #[serde(rename = "e\u{301}")]
        a: u8,
    }
    #[derive(PartialEq, serde::Serialize, serde::Deserialize)]
    struct Flat<T> {
        #[serde(rename = "a\u{301}", skip_serializing_if = "Option::is_none")]
        own: Option<u8>,
        #[serde(flatten)]
        inner: T,
    }
    let kind = dcbor::ErrorKind::NotNfc;
    cannot_encode(DCBOR, &Plain { a: 1 }, kind);

    // A flattened struct cannot be told from a hand-written map, whose keys are normalized.
    encodes(DCBOR, &Flat { own: Some(1), inner: () }, "a1 62c3a1 01");
    encodes(DCBOR, &Flat { own: None, inner: Plain { a: 1 } }, "a1 62c3a9 01");
    dcbor::check_deterministic(&Flat { own: Some(1), inner: () }).unwrap_err();
    dcbor::check_deterministic(&Flat { own: None, inner: Plain { a: 1 } }).unwrap_err();
    struct ByHand;
    impl serde::Serialize for ByHand {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            use serde::ser::SerializeMap;
            let mut map = serializer.serialize_map(None)?;
            map.serialize_entry("e\u{301}", &1)?;
            map.end()
        }
    }
    encodes(DCBOR, &ByHand, "a1 62c3a9 01");
    let map = std::collections::BTreeMap::from([("e\u{301}", 1)]);
    encodes(DCBOR, &Flat { own: None, inner: map }, "a1 62c3a9 01");
}
