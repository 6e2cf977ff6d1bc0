//! `untagged`, `tag`, `content` and `flatten`, read straight from the input.

use std::collections::{BTreeMap, HashSet};
use std::net::Ipv4Addr;

use dcbor::ErrorKind::*;
use dcbor::{Original, RawValue, Tagged};

use crate::common::*;
use crate::{holds, refusal};

shaped! {
    struct Field<T> { v: T }
    struct Flat<T> { #[serde(flatten)] inner: T }
    #[serde(untagged)]
    enum Untagged<T> { Other(bool), It { v: T } }
    #[serde(tag = "t")]
    enum Internal<T> { A { v: T } }
    #[serde(tag = "t", content = "c")]
    enum Adjacent<T> { A(T) }
    enum Variant<T> { A { v: T } }
}

#[test]
fn a_field_behaves_as_in_a_plain_struct() {
    type All = (u128, Ipv4Addr, RawValue, Tagged<7, u8>, HashSet<u8>);
    let raw = RawValue::new(vec![0x80]).unwrap();
    let all: All = (1 << 64, Ipv4Addr::LOCALHOST, raw, Tagged(1), [3, 1, 2].into());
    let hex = "85 c249010000000000000000 84187f000001 80 c701 83010203";
    holds(Flat { inner: Some(Field { v: all.clone() }) }, &format!("a1 6176 {hex}"));
    holds(Untagged::It { v: all.clone() }, &format!("a1 6176 {hex}"));
    holds(Internal::A { v: all.clone() }, &format!("a2 61746141 6176 {hex}"));
    holds(Adjacent::A(all), &format!("a2 6163 {hex} 61746141"));

    // These are bytes for text, an array for a struct, and a double for a single.
    type Strict = (String, Field<u8>, f32);
    for hex in ["83 4161 a1617601 01", "83 6161 8101 01", "83 6161 a1617601 fb3ff199999999999a"] {
        refusal::<Flat<Option<Field<Strict>>>>(&format!("a1 6176 {hex}"));
        refusal::<Untagged<Strict>>(&format!("a1 6176 {hex}"));
        refusal::<Internal<Strict>>(&format!("a2 61746141 6176 {hex}"));
        refusal::<Adjacent<Strict>>(&format!("a2 6163 {hex} 61746141"));
    }
}

#[test]
fn data_is_borrowed_and_an_original_has_its_spelling() {
    type Parts<'a> = (&'a str, RawValue<&'a [u8]>, Original<u8>);
    let bytes = unhex("bf 6176 a1 6176 83 6161 8101 1801 6174 6141 ff");
    let read: Flat<Internal<Untagged<Parts<'_>>>> = dcbor::lenient::from_slice(&bytes).unwrap();
    let Internal::A { v: Untagged::It { v: (text, raw, original) } } = read.inner else { panic!() };
    assert_eq!(
        (text, raw.as_bytes(), original.bytes()),
        ("a", &[0x81, 0x01][..], &[0x18, 0x01][..])
    );
}

#[test]
fn a_flattened_variant_has_the_readable_form_of_serdes_derive() {
    let id = format!("7824 {}", hex::encode("00000000-0000-0000-0000-000000000001"));
    holds(
        Flat { inner: Variant::A { v: uuid::Uuid::from_u128(1) } },
        &format!("a1 6141 a1 6176 {id}"),
    );
    holds(
        Flat { inner: Variant::A { v: (HashSet::from([2u8, 1]), 1u128) } },
        "a1 6141 a1 6176 82 820102 01",
    );
}

#[test]
fn a_flattened_option_is_none_only_if_its_fields_are_absent() {
    shaped! { struct Pair { a: u8, b: u8 } }
    holds(Flat { inner: None::<Pair> }, "a0");
    assert_eq!(dcbor::from_slice(&unhex("a1 617a 00")).ok(), Some(Flat { inner: None::<Pair> }));
    assert_eq!(refusal::<Flat<Option<Pair>>>("a1 616101").missing_field(), Some("b"));
    assert_eq!(refusal::<Flat<Option<Pair>>>("a2 616101 6162f5").path(), ".b");
    holds(Flat { inner: None::<Internal<u8>> }, "a0");
    refusal::<Flat<Option<Internal<u8>>>>("a1 6174 6142");
}

#[test]
fn an_error_has_its_cause_and_its_path() {
    let error = refusal::<Vec<Flat<Internal<Field<u8>>>>>("81 a2 61746141 6176 a1 6176 190100");
    assert_eq!((error.offset(), error.path()), (Some(11), "[0].v.v"));
    assert!(error.to_string().contains("integer `256`, expected u8"), "{error}");

    let error = refusal::<Untagged<Vec<u8>>>("a1 6176 82 01 f6");
    assert_eq!((error.offset(), error.path()), (Some(5), ".v[1]"));
    assert!(error.to_string().contains("as It, invalid type: null, expected u8"), "{error}");
    let error = refusal::<Untagged<u8>>("01").to_string();
    assert!(
        error.contains("integer 1, expected a variant of untagged enum Untagged (Other, It)"),
        "{error}"
    );
}

#[test]
fn backtracking_is_bounded_and_ordinary_choices_are_read() {
    shaped! {
        #[serde(untagged)]
        enum Node { A(Box<Node>, bool), B(Box<Node>, u8), Leaf(u8) }
        #[serde(untagged)]
        enum Json { Null, Number(i64), Text(String), List(Vec<Json>), Map(BTreeMap<String, Json>) }
    }
    let node = (0..60).fold(Node::Leaf(0), |inner, _| Node::B(inner.into(), 0));
    holds(node, &("82".repeat(60) + &"00".repeat(61)));
    let faulty = refusal::<Node>(&("82".repeat(60) + "f6" + &"00".repeat(60)));
    assert!(matches!(faulty.kind(), TypeMismatch | WorkLimit), "{faulty}");

    let wide = Json::List(vec![Json::Text("leaf".into()); 50_000]);
    let deep = (0..100).fold(wide, |inner, _| {
        Json::Map([("k".into(), Json::List(vec![Json::Null, inner]))].into())
    });
    let bytes = dcbor::to_vec(&deep).unwrap();
    assert!(dcbor::from_slice::<Json>(&bytes).unwrap() == deep);
    assert!(dcbor::lenient::from_slice::<Json>(&bytes).unwrap() == deep);
}

#[test]
fn a_small_recursive_type_reaches_the_limit_on_levels() {
    shaped! {
        #[serde(untagged)]
        enum Nested { Leaf(u8), List(Vec<Nested>) }
        #[serde(tag = "t")]
        enum Chain { A { v: Option<Box<Chain>> } }
    }
    let (nested, chain) =
        (unhex(&("81".repeat(256) + "00")), unhex(&("a2617461416176".repeat(256) + "f6")));
    dcbor::from_slice_exact::<Nested>(&nested).unwrap();
    dcbor::lenient::from_slice::<Nested>(&nested).unwrap();
    dcbor::from_slice_exact::<Chain>(&chain).unwrap();
    dcbor::lenient::from_slice::<Chain>(&chain).unwrap();
}

#[test]
fn a_lenient_read_prefers_the_variant_that_needs_no_conversion() {
    shaped! { #[serde(untagged)] enum Number { Integer(u8), Float(f64) } }
    let read = |hex| CDE.lenient().from_slice::<Number>(&unhex(hex)).unwrap();
    assert_eq!(
        [read("1802"), read("fa40000000"), read("190100")],
        [Number::Integer(2), Number::Float(2.0), Number::Float(256.0)]
    );
}
