//! The benchmark corpus, which is found through `DCBOR_TEST_DATA`.

use std::fmt::Debug;

use comparison::corpus;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use crate::common::test_data;

/// Equality, with numbers by value: `2.0` comes back as `2`.
fn same(a: &Json, b: &Json) -> bool {
    match (a, b) {
        (Json::Number(a), Json::Number(b)) => a == b || (a.is_f64() && a.as_f64() == b.as_f64()),
        (Json::Array(a), Json::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
        }
        (Json::Object(a), Json::Object(b)) => {
            a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(a, b)| same(a, b))
        }
        _ => a == b,
    }
}

fn check_corpus<T: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str) {
    let text = test_data(&format!("corpus/{name}"));
    let (typed, json): (T, Json) = (serde_json::from_str(&text).unwrap(), text.parse().unwrap());
    let bytes = dcbor::to_vec(&typed).unwrap();
    assert!(dcbor::to_vec(&json).unwrap() == bytes);
    assert!(dcbor::from_slice::<T>(&bytes).unwrap() == typed);
    assert!(same(&json, &dcbor::from_slice(&bytes).unwrap()));
    assert!(reference::CBOR::try_from_data(&bytes).unwrap().to_cbor_data() == bytes);
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn the_corpus_round_trips_and_the_reference_agrees() {
    check_corpus::<corpus::Twitter>("twitter.json");
    check_corpus::<corpus::Catalog>("citm_catalog.json");
    check_corpus::<corpus::Canada>("canada.json");
}
