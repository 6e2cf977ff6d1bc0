//! The corners in which a derived type could lose a value or accept a second encoding.

use std::collections::BTreeMap;

use dcbor::ErrorKind::*;
use dcbor::Timestamp;

use crate::common::*;
use crate::{holds, refusal};

#[test]
fn an_alias_is_read_beside_a_key() {
    shaped! { struct Header { #[dcbor(key = 33)] #[serde(alias = "x5chain")] chain: Option<u8> } }
    holds(Header { chain: Some(1) }, "a1 1821 01");
    assert_eq!(
        dcbor::from_slice(&unhex("a1 6778356368 61696e 01")).ok(),
        Some(Header { chain: Some(1) })
    );
    assert!(
        refusal::<Header>("a2 182101 6778356368 61696e 01").to_string().contains("duplicate field")
    );
}

#[test]
fn none_has_one_encoding_whatever_writes_the_field() {
    shaped! {
        struct Keyed { #[dcbor(key = 0)] #[serde(with = "dcbor::epoch::option")] at: Option<Timestamp> }
        #[dcbor(array)]
        struct Listed { #[dcbor(optional)] #[serde(with = "dcbor::epoch::option")] at: Option<Timestamp> }
        struct Until { #[dcbor(tag = 1004)] until: Option<String> }
    }
    holds((Keyed { at: None }, Listed { at: None }), "82 a0 80");
    refusal::<Keyed>("a1 00f6");
    refusal::<Listed>("81 f6");
    assert_eq!(dcbor::lenient::from_slice(&unhex("a1 00f6")).ok(), Some(Keyed { at: None }));
    holds(Until { until: None }, "a1 65756e74696c f6");

    #[derive(dcbor::Serialize)]
    struct Borrowed<'a> {
        #[dcbor(key = 0)]
        a: &'a Option<u8>,
    }
    assert_eq!(
        dcbor::to_vec(&[Borrowed { a: &None }, Borrowed { a: &Some(1) }]).unwrap(),
        unhex("82 a0 a10001")
    );
}

#[test]
fn a_none_that_would_come_back_as_the_default_is_refused() {
    shaped! {
        struct Limit { #[dcbor(key = 0)] #[serde(default = "five", skip_serializing_if = "Option::is_none")] to: Option<u8> }
    }
    fn five() -> Option<u8> {
        Some(5)
    }
    holds(Limit { to: Some(5) }, "a1 0005");
    assert!(dcbor::to_vec(&Limit { to: None }).unwrap_err().to_string().contains("`default`"));
}

#[test]
fn a_missing_generic_field_may_be_an_option() {
    shaped! { struct Generic<T> { #[dcbor(key = 0)] a: T } }
    holds(Generic { a: None::<u8> }, "a1 00f6");
    assert_eq!(dcbor::from_slice(&[0xa0]).ok(), Some(Generic { a: None::<u8> }));
    assert_eq!(refusal::<Generic<u8>>("a0").missing_field(), Some("a"));
}

#[test]
fn keys_are_compared_as_they_are_encoded() {
    shaped! {
        struct Secret { #[serde(rename = "apiKey", skip_serializing_if = "Option::is_none")] key: Option<u8>, #[dcbor(rest)] rest: BTreeMap<String, u8> }
        enum Unit { #[serde(rename = "K")] Kelvin, #[dcbor(other)] Other(String) }
    }
    let secret = Secret { key: None, rest: [("api\u{212a}ey".into(), 1)].into() };
    dcbor::to_vec(&secret).unwrap_err();
    CDE.check_deterministic(&secret).unwrap();
    dcbor::to_vec(&Unit::Other("\u{212a}".into())).unwrap_err();
    CDE.check_deterministic(&Unit::Other("\u{212a}".into())).unwrap();
}

#[test]
fn serdes_flatten_refuses_integer_keys_and_the_advice_works() {
    shaped! {
        struct Keyed { #[dcbor(key = 1)] a: u8 }
        struct Ours { #[serde(flatten)] keyed: Keyed, #[serde(flatten)] rest: BTreeMap<i8, u8> }
    }
    derived! { struct Theirs { #[serde(flatten)] keyed: Keyed, #[serde(flatten)] rest: BTreeMap<i8, u8> } }
    let written = dcbor::to_vec(&Theirs { keyed: Keyed { a: 2 }, rest: [].into() }).unwrap_err();
    for error in [written, refusal::<Theirs>("a1 0102")] {
        assert!(
            error.to_string().contains("derive the outer type with `dcbor::Serialize`"),
            "{error}"
        );
    }
    holds(Ours { keyed: Keyed { a: 2 }, rest: [(3, 4)].into() }, "a2 0102 0304");
}

#[test]
fn other_formats_see_an_array_of_bytes_however_it_is_spelled() {
    const LEN: usize = 2;
    type Alias = [u8; 2];
    shaped! { struct Hashes(#[dcbor(bytes)] [u8; 2], #[dcbor(bytes)] [u8; LEN], #[dcbor(bytes)] Alias); }
    let hashes = Hashes([1, 2], [3, 4], [5, 6]);
    assert_eq!(postcard::to_stdvec(&hashes).unwrap(), [1, 2, 3, 4, 5, 6]);
    assert_eq!(postcard::from_bytes::<Hashes>(&[1, 2, 3, 4, 5, 6]).unwrap(), hashes);
    holds(hashes, "83 420102 420304 420506");
}

#[test]
fn serde_test_sees_the_form_of_serdes_derive() {
    use serde_test::Token::*;
    shaped! { struct Keyed { #[dcbor(key = 1)] a: u8 } }
    serde_test::assert_tokens(
        &Keyed { a: 2 },
        &[Struct { name: "Keyed", len: 1 }, Str("a"), U8(2), StructEnd],
    );
}

#[test]
fn a_message_names_what_would_fit() {
    shaped! {
        enum Time { #[dcbor(tag = 0)] Text(String), #[dcbor(tag = 1)] Seconds(u8) }
        #[serde(deny_unknown_fields)]
        struct Closed { #[dcbor(key = 1)] a: u8 }
    }
    assert!(refusal::<Time>("6161").to_string().contains("expected enum Time with tag 0 or 1"));
    assert!(
        refusal::<Closed>("a1 6131 00")
            .to_string()
            .contains(r#"unknown field `"1"`, expected `1`"#)
    );
}

#[forbid(unused_imports, unused_variables, dead_code, unreachable_patterns, unused_mut)]
mod strict_lints {
    use super::*;

    #[derive(Clone, Copy, Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
    #[repr(C, packed)]
    struct Packed {
        #[dcbor(key = 0)]
        a: u8,
        #[dcbor(key = 1)]
        b: u32,
    }

    #[derive(Debug, PartialEq)]
    struct Opaque;

    #[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
    enum Partly {
        #[dcbor(key = 0)]
        A,
        #[serde(skip)]
        B(Opaque),
    }

    #[test]
    fn what_compiles_with_serdes_derive_compiles_with_ours() {
        holds((Packed { a: 1, b: 2 }, Partly::A), "82 a2 0001 0102 00");
        assert_eq!(dcbor::to_vec(&Partly::B(Opaque)).unwrap_err().kind(), Custom);
    }
}
