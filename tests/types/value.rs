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

#[test]
fn a_value_converts_only_to_a_type_that_holds_it() {
    assert_eq!(u8::try_from(dcbor!(255)).unwrap(), 255);
    assert_eq!(u128::try_from(dcbor!(u128::MAX)).unwrap(), u128::MAX);
    assert_eq!(f32::try_from(dcbor!(2.0)).unwrap(), 2.0);
    assert_eq!(String::try_from(dcbor!("a")).unwrap(), "a");
    assert!(bool::try_from(dcbor!(true)).unwrap());
    assert_eq!(
        u8::try_from(dcbor!(256)).unwrap_err().to_string(),
        "the value 256 does not fit `u8`"
    );
    assert!(usize::try_from(dcbor!(-1)).is_err() && i8::try_from(dcbor!(1.5)).is_err());
    assert!(f32::try_from(dcbor!(0.1)).is_err() && f64::try_from(dcbor!(u64::MAX)).is_err());
    assert!(bool::try_from(dcbor!(1)).is_err() && String::try_from(dcbor!(1)).is_err());
}

#[test]
fn a_value_is_taken_apart_or_given_back() {
    let tag = Value::Tag(7, Box::new(Value::Null));
    for (kind, value) in
        [Value::Bytes(vec![1]), dcbor!("a"), dcbor!([1]), dcbor!({}), tag].into_iter().enumerate()
    {
        let tests =
            [Value::is_bytes, Value::is_text, Value::is_array, Value::is_map, Value::is_tag];
        let again = [
            value.clone().into_bytes().map(Value::Bytes),
            value.clone().into_text().map(Value::Text),
            value.clone().into_array().map(Value::Array),
            value.clone().into_map().map(Value::Map),
            value.clone().into_tag().map(|(number, content)| Value::Tag(number, content)),
        ];
        for (index, again) in again.into_iter().enumerate() {
            assert_eq!(tests[index](&value), index == kind);
            assert_eq!(again, if index == kind { Ok(value.clone()) } else { Err(value.clone()) });
        }
    }
    assert!(dcbor!(2.0).is_integer() && dcbor!(2.5).is_float() && dcbor!(true).is_bool());
}

#[test]
fn a_map_is_changed_in_place() {
    let mut map = dcbor!({"b": 1, 10: 2, 0: 3}).into_map().unwrap();
    map.entry("a").or_insert(4);
    map.entry(10.0).and_modify(|value| *value = 20.into()).or_insert(0);
    map.retain(|key, _| *key != 0);
    map.values_mut().for_each(|value| *value = [value.take()].into());
    let dcbor::map::Entry::Occupied(b) = map.entry("b") else { panic!() };
    assert_eq!(b.remove(), dcbor!([1]));
    assert_eq!(Value::Map(map).to_string(), r#"{10: [20], "a": [4]}"#);
}

#[test]
fn the_exact_spelling_of_a_key_wins_in_every_method() {
    // U+09DF is Bengali, and its normal form is two characters.
    for (sent, normal) in [("e\u{301}", "\u{e9}"), ("\u{9df}", "\u{9af}\u{9bc}")] {
        let read = |entries: &[(&str, u8)]| -> dcbor::Map {
            CDE.from_slice(&CDE.to_vec(&Entries(entries.to_vec())).unwrap()).unwrap()
        };
        for others in [&[][..], &[(normal, 1)]] {
            let with = |value| read(&[others, &[(sent, value)]].concat());
            let changes: [&dyn Fn(&mut dcbor::Map); 6] = [
                &|map| *map.get_mut(sent).unwrap() = 3.into(),
                &|map| drop(map.insert(sent, 3)),
                &|map| drop(map.insert(sent.to_owned(), 3)),
                &|map| *map.entry(sent).or_default() = 3.into(),
                &|map| map.extend([(sent, 3)]),
                &|map| {
                    let mut value = Value::Map(map.clone());
                    value[sent] = 3.into();
                    *map = value.into_map().unwrap();
                },
            ];
            for change in changes {
                let mut map = with(2);
                assert!(map.contains_key(sent) && Value::Map(map.clone())[sent] == 2);
                change(&mut map);
                assert_eq!(map, with(3));
                assert_eq!(map.remove(sent.to_owned()), Some(3.into()));
                assert_eq!(map, read(others));
            }
        }
        assert_eq!(read(&[(normal, 1)]).get(sent), Some(&1.into()));
        assert_eq!(dcbor::Map::from_iter([(sent, 1)]), read(&[(normal, 1)]));
        assert!(Value::Text(sent.into()) == sent && Value::Text(normal.into()) == sent);
    }
    let mut map: dcbor::Map = CDE.from_slice(&unhex("a1 63e0a79f 01")).unwrap();
    assert_eq!(map.insert('\u{9df}', 2), Some(1.into()));
}
