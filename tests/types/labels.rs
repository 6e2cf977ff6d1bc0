//! `dcbor::int_keys::rest`: the labels that a struct does not name.

use std::collections::BTreeMap;

use crate::common::*;
use dcbor::{ErrorKind, IntKeys, Map, Value};
use serde::{Deserialize, Serialize};

macro_rules! headers {
    ($($name:ident($($attribute:meta),*): $rest:ty;)*) => {$(
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        struct $name {
            #[serde(rename = "1")]
            algorithm: i8,
            #[serde($($attribute),*)]
            rest: $rest,
        }
    )*};
}

headers! {
    Any(flatten, with = "dcbor::int_keys::rest"): Map;
    Integers(flatten, with = "dcbor::int_keys::rest"): BTreeMap<i64, u8>;
    Bare(flatten): Map;
}

fn any<const N: usize>(keys: [Value; N]) -> IntKeys<Any> {
    IntKeys(Any { algorithm: -7, rest: keys.into_iter().zip(0..).collect() })
}

#[test]
fn labels_and_text_are_kept_apart() {
    let keys = [8.into(), (-70000).into(), "1".into(), "8".into(), "a".into(), "33".into()];
    round_trips(any(keys), "a7 0126 0800 3a0001116f01 613102 613803 616104 62333305");
    round_trips(
        IntKeys(Integers { algorithm: -7, rest: [(8, 0), (-1, 1)].into() }),
        "a3 0126 0800 2001",
    );
    mismatches::<IntKeys<Integers>>(DCBOR, "a2 0126 613800");
    mismatches::<IntKeys<Any>>(DCBOR, "a1 613126");
    assert!(mismatches::<IntKeys<Bare>>(DCBOR, "a2 0126 613800").contains("int_keys::rest"));
}

#[test]
fn what_could_not_be_read_is_not_written() {
    cannot_encode(DCBOR, &any([1.into()]), ErrorKind::DuplicateKey);
    for key in [u64::MAX.into(), Value::Bytes(vec![]), Value::Null] {
        cannot_encode(DCBOR, &any([key]), ErrorKind::Custom);
    }
}

#[test]
fn json_has_labels_as_text() {
    let (header, json) = (any([8.into(), "a".into()]), r#"{"1":-7,"8":0,"a":1}"#);
    assert_eq!(serde_json::to_string(&header).unwrap(), json);
    assert_eq!(serde_json::from_str::<IntKeys<Any>>(json).unwrap(), header);
}
