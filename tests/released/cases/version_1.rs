//! Serde's data model, and the first adapters.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet};
use std::path::PathBuf;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use dcbor::bytes::ByteBuf;
use dcbor::embedded::{Cde, CdeSeq, Dcbor, DcborSeq};
use dcbor::{AnyTagged, Enclosed, RawValue, Tagged, Value, dcbor};

use super::Corpus;

types! {
    serde:
    struct Unit;
    struct Newtype(u8);
    struct Pair(u8, u8);
    struct Struct { name: u8, z: Option<u8>, #[serde(skip_serializing_if = "Option::is_none")] id: Option<u8> }
    enum Enum { Unit, Newtype(u8), Tuple(u8, u8), Struct { b: u8, a: u8 } }
    struct Bytes(#[serde(with = "dcbor::bytes")] Vec<u8>, #[serde(with = "dcbor::bytes")] [u8; 2]);
    struct Set(#[serde(with = "dcbor::set")] Vec<String>);
    struct Time(#[serde(with = "dcbor::epoch")] SystemTime);
}

buffered_forms!(serde);

pub fn cases(corpus: &mut impl Corpus) {
    data_model(corpus);
    buffered_forms(corpus);
    adapters(corpus);
    super::labels::version_1::cases(corpus);
}

fn data_model(corpus: &mut impl Corpus) {
    corpus.add("bool", (false, true));
    corpus.add("null", (None::<u8>, (), Unit));
    corpus.add("unsigned", (23u8, 24u8, 256u16, 65536u32, 1u64 << 32, u64::MAX));
    corpus.add("negative", (-24i8, -25i8, -257i16, i32::MIN, i64::MIN));
    corpus.add("wide_integer", (1u128, 1u128 << 64, u128::MAX, i128::MIN));
    corpus.add("below_i64", (-(1i128 << 63) - 1, -(1i128 << 64)));
    corpus.add("float", (1.5f32, 100000.5f32, 1.1f64, f64::INFINITY, 2f64.powi(64)));
    corpus.add("whole_float", (2.0f32, -0.0f64, -1e15f64, 2f64.powi(63)));
    corpus.add_with("nan", f64::from_bits(0xfff8_0000_0000_0001), |read, value, is_cde| {
        read.to_bits() == if is_cde { value.to_bits() } else { 0x7ff8 << 48 }
    });
    corpus.add("text", (String::new(), "a水😀".to_owned(), 'é', PathBuf::from("Café")));
    corpus.add_with("text_not_in_nfc", "e\u{301}".to_owned(), |read, value, is_cde| {
        read == if is_cde { value } else { "é" }
    });
    corpus.add("bytes", (ByteBuf::from([1, 2]), Bytes(vec![3], [4, 5])));
    corpus.add("some_and_newtype", (Some(1u8), Newtype(2)));
    corpus.add("sequences", (Vec::<u8>::new(), vec![2u8, 1], [2u8, 1], (1u8, true), Pair(2, 3)));
    corpus.add("hash_set", HashSet::from([-1, 100, 2]));
    corpus.add_with("binary_heap", BinaryHeap::from([2, 1, 2]), |read, _, _| {
        read.clone().into_sorted_vec() == [1, 2, 2]
    });
    corpus.add("btree_set", BTreeSet::from([-1, 100, 2]));
    corpus.add("map", HashMap::from([(-1, 1), (100, 2), (2, 3)]));
    corpus.add("compound_keys", BTreeMap::from([((2, "b".to_owned()), 1), ((-1, "a".into()), 2)]));
    corpus.add("struct", Struct { name: 1, z: None, id: None });
    corpus.add(
        "variants",
        [Enum::Unit, Enum::Newtype(1), Enum::Tuple(1, 2), Enum::Struct { b: 1, a: 2 }],
    );
    corpus.add("addresses", "[::1]:80".parse::<std::net::SocketAddr>().unwrap());
    corpus.add("json", serde_json::json!({"b": [1, -2, 0.5, null], "aa": u64::MAX}));
    corpus.add("ciborium_tag", ciborium::tag::Required::<u8, 7>(1));
    corpus.add("cbor2_tag", cbor2::tag::RequireExact::<u8, 7>(1));
}

fn adapters(corpus: &mut impl Corpus) {
    corpus.add("tags", (Tagged::<32, _>(2.0), AnyTagged(70000, 2.0), Enclosed(2.0)));
    corpus
        .add("embedded", (Dcbor(2.0), DcborSeq(vec![2.0, 1.5]), Cde(2.0), CdeSeq(vec![2.0, 1.5])));
    corpus.add("set_attribute", Set(vec!["b".into(), "aa".into()]));
    let after = |millis| Time(UNIX_EPOCH + Duration::from_millis(millis));
    let before = Time(UNIX_EPOCH - Duration::from_secs(1));
    corpus.add("epoch_attribute", [before, after(60_000), after(1_363_896_240_500)]);
    let nearly_whole = Time(UNIX_EPOCH + Duration::new(1_363_896_240, 1));
    corpus.add_with("epoch_rounded", nearly_whole, |read, _, _| *read == after(1_363_896_240_000));
    corpus.add("raw_value", RawValue::new(vec![0x81, 0x01]).unwrap());
    corpus.add("value", dcbor!({"a": [null, 1.5], 1: Tagged::<7, _>(true)}));
    corpus.add("simple_values", [Value::Simple(23), Value::Simple(255)]);
}
