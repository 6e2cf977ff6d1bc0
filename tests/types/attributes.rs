//! The attributes of serde's derive, and what `from_slice_exact` adds to them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::common::*;
use dcbor::ErrorKind;
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat {
    m: u8,
    #[serde(flatten)]
    known: Holder<f64>,
    #[serde(flatten)]
    rest: BTreeMap<String, u8>,
}

#[test]
fn flatten() {
    let flat = |key: &str| Flat { m: 1, known: Holder { v: 2.0 }, rest: [(key.into(), 3)].into() };
    round_trips(flat("a"), "a3 6161 03 616d 01 6176 02");
    round_trips(flat("aa"), "a3 616d 01 6176 02 626161 03");
    cannot_encode(DCBOR, &flat("m"), ErrorKind::DuplicateKey);
    cannot_encode(DCBOR, &flat("v"), ErrorKind::DuplicateKey);
    // Neither the index of a field nor its name in bytes.
    mismatches::<Flat>(DCBOR, "a2 00 01 6176 02");
    mismatches::<Flat>(DCBOR, "a2 00 02 616d 01");
    mismatches::<Flat>(DCBOR, "a2 416d 01 6176 02");
}

#[test]
fn untagged() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Any {
        Nothing,
        Number(i32),
        Fraction(f64),
        Text(String),
        Struct { b: u8, a: u8 },
    }
    round_trips(Any::Nothing, "f6");
    round_trips(Any::Number(-1), "20");
    round_trips(Any::Fraction(1.5), "f93e00");
    round_trips(Any::Text("a".into()), "6161");
    round_trips(Any::Struct { b: 1, a: 2 }, "a2 6161 02 6162 01");
    mismatches::<Any>(DCBOR, "a2 00 01 01 02");
}

#[test]
fn internally_tagged() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Message {
        A,
        B { x: f32, later: u8 },
        C(Holder<u8>),
    }
    round_trips(Message::A, "a1 6474797065 6141");
    round_trips(Message::B { x: 1.0, later: 2 }, "a3 6178 01 6474797065 6142 656c61746572 02");
    round_trips(Message::C(Holder { v: 1 }), "a2 6176 01 6474797065 6143");
    mismatches::<Message>(DCBOR, "a1 6474797065 00");
    mismatches::<Message>(DCBOR, "a1 6474797065 4141");
    mismatches::<Message>(DCBOR, "a1 4474797065 6141");
    mismatches::<Message>(DCBOR, "a2 00 01 6474797065 6143");
    mismatches::<Message>(DCBOR, "a2 4176 01 6474797065 6143");
    mismatches::<Message>(DCBOR, "81 6141");
    mismatches::<Message>(DCBOR, "83 6142 01 02");
    assert!(mismatches::<Message>(DCBOR, "c6 6141").starts_with("invalid type: tag 6"));
}

#[test]
fn adjacently_tagged_with_the_content_first_or_last() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum ContentFirst {
        A,
        B(f64),
        C(u8, u8),
        D { x: Option<u8> },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "t", content = "data")]
    enum TagFirst {
        B(u128),
    }
    round_trips(ContentFirst::A, "a1 6174 6141");
    round_trips(ContentFirst::B(2.0), "a2 6163 02 6174 6142");
    round_trips(ContentFirst::C(1, 2), "a2 6163 820102 6174 6143");
    round_trips(ContentFirst::D { x: None }, "a2 6163 a16178f6 6174 6144");
    round_trips(TagFirst::B(1 << 64), "a2 6174 6142 6464617461 c249010000000000000000");
    mismatches::<ContentFirst>(DCBOR, "82 6142 02");
    mismatches::<ContentFirst>(DCBOR, "a1 6174 00");
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
struct Lenient {
    #[serde(rename = "r", alias = "s")]
    renamed: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    b: Option<u8>,
    #[serde(default)]
    d: u8,
    a: Option<u8>,
    #[serde(skip)]
    cache: u8,
}

#[test]
fn renamed_skipped_and_default_fields() {
    round_trips(Lenient::default(), "a3 6161f6 616400 617200");
    round_trips(Lenient { b: Some(1), ..Lenient::default() }, "a4 6161f6 616201 616400 617200");
    mismatches::<Lenient>(DCBOR, "a2 617200 617300");
}

#[test]
fn exact_decoding_catches_what_the_type_ignores() {
    for (hex, offset) in [
        ("a3 6161f6 616400 617300", 8),
        ("a2 6161f6 617200", 0),
        ("a2 616400 617200", 0),
        ("a4 6161f6 6162f6 616400 617200", 0),
        ("a3 6161f6 616300 617200", 5),
    ] {
        decodes(DCBOR, hex, &Lenient::default());
        let error = dcbor::from_slice_exact::<Lenient>(&unhex(hex)).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::NotExact, Some(offset)), "{hex}");
    }
    let error =
        dcbor::from_slice_exact::<std::collections::HashSet<u8>>(&[0x82, 2, 1]).unwrap_err();
    assert_eq!((error.kind(), error.offset(), error.path()), (ErrorKind::NotExact, Some(1), "[0]"));
}

#[test]
fn transparent_strict_and_other() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(transparent)]
    struct Id {
        number: u8,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        a: Id,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    enum Open {
        #[serde(other)]
        Unknown,
    }
    round_trips(Strict { a: Id { number: 1 } }, "a1 6161 01");
    let message = mismatches::<Strict>(DCBOR, "a2 6161 01 6162 02");
    assert_eq!(message, "unknown field `b`, expected `a` at byte 4");
    decodes(DCBOR, "6158", &Open::Unknown);
}

#[test]
fn borrow_and_bytes() {
    #[derive(Serialize, Deserialize)]
    struct Packet<'a> {
        #[serde(borrow)]
        a: Cow<'a, str>,
        #[serde(with = "dcbor::bytes")]
        b: &'a [u8],
        #[serde(with = "dcbor::bytes")]
        c: [u8; 2],
        #[serde(with = "dcbor::bytes")]
        d: Option<Vec<u8>>,
    }
    let bytes = unhex("a4 6161 6178 6162 4101 6163 420203 6164 4104");
    let packet: Packet<'_> = dcbor::from_slice_exact(&bytes).unwrap();
    assert!(matches!(packet.a, Cow::Borrowed("x")));
    assert_eq!((packet.b, packet.c, packet.d), (&[1][..], [2, 3], Some(vec![4])));
}
