//! `Value`, `Map` and `dcbor!`.

use std::collections::HashSet;

use crate::common::*;
use dcbor::{Map, Value, dcbor};

#[test]
fn conversions_reduce_and_normalize() {
    assert_eq!(dcbor!(2.0), dcbor!(2));
    assert!(matches!(Value::from(-0.0f32), Value::Integer(0)));
    assert_eq!(Value::from(-f64::NAN), Value::from(f32::NAN));
    assert_eq!(Value::from("e\u{301}").as_str(), Some("é"));
    assert_eq!(Value::from(u128::MAX).as_u128(), Some(u128::MAX));
    assert_eq!(Value::from(vec![Some(1), None]), dcbor!([1, null]));
    assert_eq!(dcbor::to_value(&Holder { v: 2.0 }).unwrap(), dcbor!({"v": 2}));
}

#[test]
fn the_variants_are_faithful_and_the_encoder_reduces_them() {
    assert_ne!(Value::Float(2.0), Value::Integer(2));
    encodes(DCBOR, &Value::Float(2.0), "02");
    round_trips_with(CDE, Value::Float(2.0), "f94000");
    cannot_encode(CDE, &Value::Simple(24), dcbor::ErrorKind::SimpleValue);
}

#[test]
fn values_with_one_encoding_are_equal_and_hash_alike() {
    let bignum = Value::Tag(2, Box::new(Value::Bytes(unhex("010000000000000000"))));
    let values = [bignum, Value::Integer(1 << 64), Value::Simple(22), Value::Null];
    assert_eq!(HashSet::from(values).len(), 2);
}

#[test]
fn the_macro_takes_expressions_and_any_key() {
    let (name, n) = ("k", 2);
    let value = dcbor!({name: [n * 2, -1, [], {}], -1: null, (n + 1): {[true]: n,},});
    round_trips(value, "a3 03 a181f502 20 f6 616b 84042080a0");
}

#[test]
#[should_panic(expected = "duplicate map key 1")]
fn the_macro_does_not_overwrite_a_key() {
    dcbor!({1: 0, 1.0: 0});
}

#[test]
fn indexing_and_access() {
    let mut value = dcbor!({"é": [10, 1.5, "t", true], 7: -1});
    assert_eq!(value["e\u{301}"][0].as_u64(), Some(10));
    assert_eq!((value["é"][0].as_f64(), value["é"][1].as_f64()), (Some(10.0), Some(1.5)));
    assert_eq!((value[7].as_i64(), value[7].as_u64()), (Some(-1), None));
    assert!(value["é"][2] == "t" && value["é"][3] == true);
    assert!(value["é"][4].is_null() && value["é"][-1].is_null() && value[7]["x"].is_null());
    value["new"]["inner"] = 1.into();
    value["é"][0] = value[7].take();
    assert_eq!(value, dcbor!({7: null, "é": [-1, 1.5, "t", true], "new": {"inner": 1}}));
}

#[test]
fn a_map_stays_sorted() {
    let mut map: Map = [("bb", 1), ("c", 2), ("bb", 3)].into_iter().collect();
    assert_eq!(map.insert(-1, 4), None);
    assert_eq!(map.insert("c", 5), Some(dcbor!(2)));
    assert_eq!(map.keys().cloned().collect::<Value>(), dcbor!([-1, "c", "bb"]));
    assert_eq!(map.values().cloned().collect::<Value>(), dcbor!([4, 5, 3]));
    assert_eq!((map.remove("c"), map.remove("c"), map.len()), (Some(dcbor!(5)), None, 2));
    round_trips(map, "a2 2004 62626203");
}

#[test]
fn a_repeated_key_from_another_format_is_an_error() {
    let error = serde_json::from_str::<Value>(r#"{"a": 1, "a": 2}"#).unwrap_err();
    assert!(error.to_string().starts_with(r#"duplicate map key "a""#), "{error}");
}
