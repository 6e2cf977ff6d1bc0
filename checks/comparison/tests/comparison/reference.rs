//! The reference, the crate `dcbor` 0.25.

use dcbor::ErrorKind::{InvalidBignum, NegativeOutOfRange, UnreducedFloat};
use reference::{CBOR, CBORCase, Map};

use crate::common::{DCBOR, encodes, refuses, unhex};
use crate::model::Item;
use crate::{cases, spelling};

fn build(item: &Item) -> CBOR {
    match item {
        Item::Integer(value @ 0..) => CBORCase::Unsigned(*value as u64).into(),
        Item::Integer(value) => CBORCase::Negative((-1 - value) as u64).into(),
        Item::Float(value) => value.to_f64().into(),
        Item::Bytes(bytes) => CBOR::to_byte_string(bytes),
        Item::Text(text) => text.as_str().into(),
        Item::Array(items) => CBORCase::Array(items.iter().map(build).collect()).into(),
        Item::Map(entries) => {
            let mut map = Map::new();
            entries.iter().for_each(|(key, value)| map.insert(build(key), build(value)));
            map.into()
        }
        Item::Tag(tag, content) => CBOR::to_tagged_value(*tag, build(content)),
        Item::Simple(22) => CBOR::null(),
        Item::Simple(number) => (*number == 21).into(),
    }
}

/// Numbers in [-2^64, -2^63-1], which it writes as major type 1.
fn is_disputed(item: &Item) -> bool {
    match item {
        Item::Integer(value) => *value < i64::MIN.into(),
        Item::Float(value) => (-(2f64.powi(64))..-(2f64.powi(63))).contains(&value.to_f64()),
        _ => false,
    }
}

#[test]
fn it_writes_and_accepts_the_same_bytes() {
    for (seed, item) in cases(1500, is_disputed).iter().enumerate() {
        if let Ok(ours) = dcbor::to_vec(item) {
            assert_eq!(build(item).to_cbor_data(), ours);
            assert_eq!(CBOR::try_from_data(&ours).unwrap().to_cbor_data(), ours);
        }
        let bytes = spelling(item, seed);
        match dcbor::validate(&bytes).map_err(|error| error.kind()) {
            Err(UnreducedFloat | InvalidBignum) => {}
            ours => assert_eq!(CBOR::try_from_data(&bytes).is_ok(), ours.is_ok(), "{bytes:02x?}"),
        }
    }
}

#[test]
fn what_it_accepts_against_the_draft() {
    for (hex, kind) in [
        ("3b8000000000000000", NegativeOutOfRange),
        ("fa4f800000", UnreducedFloat),
        ("fb43e0000000000001", UnreducedFloat),
        ("c24105", InvalidBignum),
    ] {
        assert!(CBOR::try_from_data(unhex(hex)).is_ok(), "{hex}");
        refuses(DCBOR, hex, kind, 0, "");
    }
}

#[test]
fn what_it_writes_against_the_draft() {
    fn check<T: Into<CBOR> + serde::Serialize>(value: T, ours: &str, theirs: &str) {
        encodes(DCBOR, &value, ours);
        assert_eq!(hex::encode(value.into().to_cbor_data()), theirs);
    }
    check(-18446742974197924000.0, "fadf7fffff", "3bfffffeffffffffff");
    check(4294967296f32, "1b0000000100000000", "fa4f800000");
    check(-33554432f32, "3a01ffffff", "3a02000000");
}

#[test]
fn its_small_bignums_are_read_as_opaque() {
    let theirs = CBOR::to_tagged_value(2, CBOR::to_byte_string([1, 0])).to_cbor_data();
    assert!(dcbor::validate(&theirs).is_err());
    dcbor::Options::new().opaque_bignums(true).validate(&theirs).unwrap();
}
