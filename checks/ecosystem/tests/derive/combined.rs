//! The shapes of protocols in combination with serde's attributes and with each other.

use std::collections::BTreeMap;

use dcbor::ErrorKind::*;
use dcbor::{Map, Original, Value, cde};

use crate::common::*;
use crate::{holds, refusal};

shaped! {
    #[dcbor(variant_key = 1)]
    enum Key { #[dcbor(key = 1)] OctetPair(Curve), #[serde(untagged)] Unknown(Map) }
    #[dcbor(variant_key = 1)]
    enum KnownKey { #[dcbor(key = 1)] OctetPair(Curve) }
    #[dcbor(variant_key = -1)]
    enum Curve { #[dcbor(key = 6)] Ed25519 { #[dcbor(key = -2, bytes)] x: Vec<u8> } }
}

#[test]
fn untagged_variants_follow_those_with_a_key_or_a_tag() {
    shaped! {
        enum Algorithm {
            #[dcbor(key = -7)] Es256,
            #[dcbor(tag = 9)] Tagged(u8),
            #[serde(untagged)] Number(i64),
            #[serde(untagged)] Name(String),
        }
        #[dcbor(array)]
        enum Script { #[dcbor(key = 4)] After(u8), #[serde(untagged)] Unknown(Vec<Value>) }
        #[serde(untagged)]
        enum Label { Text(String), Bytes(#[dcbor(bytes)] Vec<u8>), Wide(i128), List(Vec<Label>) }
    }
    let algorithms = vec![
        Algorithm::Es256,
        Algorithm::Tagged(1),
        Algorithm::Number(-8),
        Algorithm::Name("a".into()),
    ];
    holds(algorithms, "84 26 c901 27 6161");
    assert_eq!(dcbor::to_vec(&Algorithm::Number(-7)).unwrap_err().kind(), Custom);
    holds([Script::After(1), Script::Unknown(vec![9.into(), true.into()])], "82 820401 8209f5");
    holds(Key::Unknown([(1, 9), (-1, 0)].into_iter().collect()), "a2 0109 2000");
    let labels = vec![Label::Text("a".into()), Label::Bytes(vec![0x61]), Label::Wide(1 << 64)];
    holds(Label::List(labels), "83 6161 4161 c249010000000000000000");
}

#[test]
fn variant_keys_nest_and_stay_strict() {
    holds(Key::OctetPair(Curve::Ed25519 { x: vec![0x61] }), "a3 0101 2006 214161");
    assert_eq!(refusal::<KnownKey>("a3 0101 2006 216161").path(), "[-2]");
    assert_eq!(refusal::<KnownKey>("a1 0101").missing_field(), Some("-1"));

    shaped! { #[dcbor(variant_key = "type")] enum Message { #[dcbor(key = 1)] Ping { #[dcbor(key = 2)] id: u8 }, #[serde(rename = "Pong")] Pong } }
    holds(
        [Message::Ping { id: 7 }, Message::Pong],
        "82 a2 0207 647479706501 a1 6474797065 64506f6e67",
    );
}

#[test]
fn a_map_takes_only_what_the_flattened_structs_leave() {
    shaped! {
        struct Times { #[dcbor(key = 4)] expires: u8, #[dcbor(key = 6)] issued: Option<u8> }
        struct Named { name: u8 }
        struct Token {
            #[serde(flatten)] rest: Map,
            #[dcbor(key = 1)] issuer: u8,
            #[serde(flatten)] times: Times,
            #[serde(flatten)] named: Named,
        }
    }
    let token = |key: Value| Token {
        rest: [(key, 0)].into_iter().collect(),
        issuer: 1,
        times: Times { expires: 2, issued: None },
        named: Named { name: 3 },
    };
    holds(token(5.into()), "a4 0101 0402 0500 646e616d6503");
    holds(token("4".into()), "a4 0101 0402 613400 646e616d6503");
    for key in [1.into(), 4.into(), 6.into(), "name".into()] {
        assert_eq!(dcbor::to_vec(&token(key)).unwrap_err().kind(), DuplicateKey);
    }
}

#[test]
fn an_array_can_grow() {
    shaped! {
        #[dcbor(array)]
        struct Kept { a: u8, #[dcbor(optional)] b: Option<u8>, #[dcbor(rest)] rest: Vec<Value> }
        #[dcbor(array, ignore_rest)]
        struct Dropped { a: u8 }
    }
    holds(Kept { a: 1, b: None, rest: vec![] }, "8101");
    holds(Kept { a: 1, b: Some(2), rest: vec![true.into(), "a".into()] }, "84 01 02 f5 6161");
    dcbor::to_vec(&Kept { a: 1, b: None, rest: vec![2.into()] }).unwrap_err();
    assert_eq!(dcbor::from_slice(&unhex("83 01 80 02")).ok(), Some(Dropped { a: 1 }));
    assert_eq!(dcbor::from_slice::<Dropped>(&unhex("82 01 1801")).unwrap_err().kind(), NotShortest);
}

#[test]
fn bytes_are_found_in_any_container() {
    shaped! {
        #[dcbor(array)]
        struct Owned {
            #[dcbor(bytes)] bounded: heapless::Vec<u8, 2>,
            #[dcbor(bytes)] list: Vec<Vec<u8>>,
            #[dcbor(bytes)] hashes: Option<Vec<[u8; 2]>>,
        }
        #[serde(untagged)]
        enum Borrowed<'a> {
            Alone(#[dcbor(bytes)] &'a [u8; 1]),
            Keyed { #[dcbor(key = 0, bytes)] a: Option<&'a [u8; 2]> },
            Listed(#[dcbor(bytes)] &'a [u8; 1], #[dcbor(bytes)] Vec<&'a [u8; 1]>),
        }
    }
    holds(
        Owned { bounded: [1].into(), list: vec![vec![], vec![2]], hashes: Some(vec![[3, 4]]) },
        "83 4101 82404102 81420304",
    );
    for hex in ["83 43010203 80 f6", "83 8101 80 f6", "83 40 818101 f6", "83 40 80 814101"] {
        refusal::<Owned>(hex);
    }
    let values = [
        Borrowed::Alone(&[1]),
        Borrowed::Keyed { a: Some(&[2, 3]) },
        Borrowed::Listed(&[4], vec![&[5]]),
    ];
    let bytes = unhex("83 4101 a100420203 82 4104 814105");
    assert_eq!(dcbor::to_vec(&values).unwrap(), bytes);
    assert_eq!(dcbor::from_slice::<[Borrowed<'_>; 3]>(&bytes).unwrap(), values);
}

#[test]
fn a_key_can_be_absent_or_null() {
    shaped! {
        struct Change { #[dcbor(key = 0)] to: Option<Option<u8>> }
        struct Nullable { #[dcbor(key = 0, nullable)] to: Option<u8> }
    }
    holds([None, Some(None), Some(Some(1))].map(|to| Change { to }), "83 a0 a100f6 a10001");
    holds([None, Some(1)].map(|to| Nullable { to }), "82 a100f6 a10001");
    assert_eq!(dcbor::from_slice(&[0xa0]).ok(), Some(Nullable { to: None }));
}

#[test]
fn a_lenient_read_goes_on_into_an_embedded_field() {
    shaped! { struct Item<T>(#[dcbor(tag = 24, embedded)] T); }
    type Entries = BTreeMap<u8, u8>;
    let bytes = unhex("d818 45 a202000100");
    assert_eq!(cde::from_slice::<Item<Entries>>(&bytes).unwrap_err().kind(), UnsortedKey);
    let read: Original<Item<Original<Entries>>> = cde::lenient::from_slice(&bytes).unwrap();
    assert_eq!((read.bytes(), read.0.bytes(), read.0.len()), (&bytes[..], &bytes[3..], 2));
    cde::lenient::from_slice::<dcbor::embedded::Cde<Entries>>(&bytes[2..]).unwrap_err();
    for hex in ["d818 46 a20100180100", "d818 42 a000", "d818 41 a1"] {
        cde::lenient::from_slice::<Item<Entries>>(&unhex(hex)).unwrap_err();
    }
}
