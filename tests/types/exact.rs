//! `from_slice_exact` and `to_vec_exact`: what they find, and how they say it.

use std::collections::HashSet;
use std::net::Ipv4Addr;

use crate::common::*;
use dcbor::{ErrorKind, Value, dcbor};
use serde::{Deserialize, Serialize};

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Order {
    #[serde(alias = "ix")]
    id: u8,
    set: HashSet<(u8, u8)>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

#[test]
fn the_error_names_the_path_and_the_cause() {
    for (order, path, cause) in [
        (dcbor!({"id": 1, "set": [], "tip": 9}), ".v[0]", r#"unknown key "tip""#),
        (dcbor!({"a": 1, "id": 1, "set": []}), ".v[0]", r#"unknown key "a""#),
        (dcbor!({"id": 1}), ".v[0]", r#"missing key "set""#),
        (dcbor!({"ix": 1, "set": []}), ".v[0]", r#"missing key "id""#),
        (dcbor!({"id": 1, "set": [[2, 1], [1, 2]]}), ".v[0].set[0]", "in another order"),
        (dcbor!({"id": 1, "set": [[1, 1], [1, 1]]}), ".v[0].set", "2 elements are read as 1"),
    ] {
        let bytes = dcbor::to_vec(&Holder { v: [order] }).unwrap();
        let error = dcbor::from_slice_exact::<Holder<[Order; 1]>>(&bytes).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::NotExact, path), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
    let error =
        dcbor::from_slice_exact::<Flat<Holder<f32>>>(&unhex("a1 6176 1a01000001")).unwrap_err();
    assert!(
        error.to_string().ends_with("16777217 is read as 16777216 at byte 7 (in .v)"),
        "{error}"
    );
}

#[test]
fn exact_encoding_gives_the_bytes_of_plain_encoding() {
    assert_eq!(dcbor::to_vec_exact(&Order::default()).unwrap(), unhex("a2 626964 00 63736574 80"));
    assert_eq!(CDE.to_vec_exact(&Value::Float(2.0)).unwrap(), unhex("f94000"));
}

#[test]
fn exact_encoding_finds_what_does_not_read_back() {
    #[derive(Serialize, Deserialize)]
    enum Hidden {
        A { v: HashSet<u8> },
    }
    let address = || Holder { v: Ipv4Addr::LOCALHOST };
    let hidden = Flat { inner: Hidden::A { v: (0..100).collect() } };
    for (result, kind) in [
        (DCBOR.trust_hidden_order(true).to_vec_exact(&hidden), ErrorKind::NotExact),
        (dcbor::to_vec_exact(&Flat { inner: address() }), ErrorKind::TypeMismatch),
        (dcbor::to_vec_exact(&Flat { inner: Some(address()) }), ErrorKind::TypeMismatch),
    ] {
        let error = result.unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, None), "{error}");
    }
}
