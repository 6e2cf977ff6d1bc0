//! What serde's buffer loses or lets in, as `docs/pitfalls.md` describes it.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use crate::common::*;
use dcbor::embedded::Dcbor;
use dcbor::{ErrorKind, Value, dcbor};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

fn buffered<T>(v: T) -> Flat<Holder<T>> {
    Flat { inner: Holder { v } }
}

fn again<T: Serialize + DeserializeOwned>(value: &T) -> dcbor::Result<T> {
    dcbor::from_slice(&dcbor::to_vec(value)?)
}

#[test]
fn an_untagged_enum_reads_a_whole_float_as_its_integer_variant() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Number {
        Integer(i64),
        Float(f64),
    }
    assert_eq!(again(&Number::Float(2.0)).unwrap(), Number::Integer(2));
    round_trips_with(CDE, Number::Float(2.0), "f94000");
}

#[test]
fn the_buffer_has_no_128_bit_integers() {
    assert!(again(&buffered(1u128)).unwrap_err().to_string().contains("dcbor::buffered"));
    let value = again(&buffered(Value::from(u128::MAX))).unwrap();
    assert_eq!(value.inner.v.as_u128(), Some(u128::MAX));
}

#[test]
fn the_buffer_claims_to_be_human_readable() {
    assert_eq!(again(&buffered(Ipv4Addr::LOCALHOST)).unwrap_err().kind(), ErrorKind::TypeMismatch);
    round_trips(buffered(Ipv4Addr::LOCALHOST.octets()), "a1 6176 84187f000001");
}

#[track_caller]
fn only_exact_decoding_refuses<T: Serialize + DeserializeOwned + std::fmt::Debug>(hex: &str) {
    let bytes = unhex(hex);
    dcbor::from_slice::<T>(&bytes).unwrap();
    assert_eq!(dcbor::from_slice_exact::<T>(&bytes).unwrap_err().kind(), ErrorKind::NotExact);
}

#[test]
fn the_buffer_rounds_numbers() {
    only_exact_decoding_refuses::<Flat<Holder<f32>>>("a1 6176 fb3ff199999999999a");
    only_exact_decoding_refuses::<Flat<Holder<f64>>>("a1 6176 1b0020000000000001");
}

#[test]
fn the_buffer_takes_other_forms() {
    #[derive(Debug, Serialize, Deserialize)]
    enum Unit {
        A,
    }
    only_exact_decoding_refuses::<Flat<Holder<String>>>("a1 6176 4161");
    only_exact_decoding_refuses::<Flat<Holder<Holder<u8>>>>("a1 6176 8101");
    only_exact_decoding_refuses::<Flat<Holder<Holder<u8>>>>("a1 6176 a1417601");
    only_exact_decoding_refuses::<Flat<Holder<Unit>>>("a1 6176 a16141f6");
}

#[test]
fn a_flattened_map_takes_no_byte_string_or_array_as_a_key() {
    let map = BTreeMap::from([([1u8], 2u8)]);
    assert_eq!(again(&Flat { inner: map.clone() }).unwrap_err().kind(), ErrorKind::TypeMismatch);
    round_trips(buffered(map), "a1 6176 a1 8101 02");
}

#[test]
fn a_cid_gets_no_tag_42() {
    let cid = cid::Cid::new_v1(0x71, Default::default());
    round_trips(cid, "44 01710000");
}

#[test]
fn a_buffered_tagged_enum_takes_a_number_or_an_array_for_a_variant() {
    #[derive(Debug, Serialize, Deserialize)]
    #[serde(tag = "t")]
    enum Tag {
        A { n: u8 },
    }
    only_exact_decoding_refuses::<Flat<Holder<Tag>>>("a1 6176 a2 616e01 617400");
    only_exact_decoding_refuses::<Flat<Holder<Tag>>>("a1 6176 82 6141 01");
}

#[test]
fn a_flattened_struct_variant_writes_the_readable_form() {
    #[derive(Serialize)]
    enum Kind {
        A { v: Ipv4Addr },
    }
    let value = dcbor::to_value(&Flat { inner: Kind::A { v: Ipv4Addr::LOCALHOST } }).unwrap();
    assert_eq!(value, dcbor!({"A": {"v": "127.0.0.1"}}));
}

#[test]
fn the_buffer_swallows_no_error() {
    derived! {
        #[serde(untagged)]
        enum Peer<T> { Known { id: u8, v: T }, Unknown { id: u8 } }
        #[serde(untagged)]
        enum Amount { Wide(u128), Text(String) }
    }
    let address = Ipv4Addr::LOCALHOST;
    for error in [
        again(&Flat { inner: Some(Holder { v: address }) }).unwrap_err(),
        again(&Flat { inner: Some(Holder { v: 1u128 }) }).unwrap_err(),
        again(&Peer::Known { id: 1, v: address }).unwrap_err(),
        again(&Peer::Known { id: 1, v: -1i128 }).unwrap_err(),
    ] {
        assert!(
            ["dcbor::buffered", "dcbor::Deserialize"]
                .iter()
                .all(|way| error.to_string().contains(way)),
            "{error}"
        );
    }
    round_trips(Amount::Text("a".into()), "6161");
}

#[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
struct Sealed(#[dcbor(embedded)] f64);

#[test]
fn the_options_stay_in_force_in_the_buffer() {
    mismatches::<Flat<Holder<Sealed>>>(DCBOR, "a1 6176 43f94000");
    mismatches::<Flat<Holder<Sealed>>>(CDE, "a1 6176 4102");
    round_trips_with(CDE, buffered(Sealed(2.0)), "a1 6176 43f94000");

    let deep = buffered(Dcbor((0..260).fold(Value::Null, |inner, _| Value::Array(vec![inner]))));
    let bytes = DCBOR.max_depth(262).to_vec(&deep).unwrap();
    assert!(DCBOR.max_depth(262).from_slice::<Flat<Holder<Dcbor<Value>>>>(&bytes).unwrap() == deep);
    let error = DCBOR.max_depth(261).from_slice::<Flat<Holder<Dcbor<Value>>>>(&bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DepthLimit);
}

#[test]
fn a_nested_call_and_a_panic_leave_the_options_as_they_were() {
    struct Panics;
    impl<'de> Deserialize<'de> for Panics {
        fn deserialize<D: serde::Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
            std::panic::resume_unwind(Box::new(()))
        }
    }
    #[derive(Debug, PartialEq)]
    struct Nested;
    impl<'de> Deserialize<'de> for Nested {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let bytes = unhex("a1 6176 43f94000");
            assert_eq!(CDE.from_slice(&bytes).ok(), Some(buffered(Sealed(2.0))));
            assert!(
                std::panic::catch_unwind(|| CDE.from_slice::<Flat<Holder<Panics>>>(&bytes).is_ok())
                    .is_err()
            );
            again(&buffered(1u128)).unwrap_err();
            <()>::deserialize(deserializer).map(|()| Self)
        }
    }
    let read = |hex| dcbor::from_slice::<Flat<Holder<(Nested, Sealed)>>>(&unhex(hex));
    assert_eq!(read("a1 6176 82 f6 4102").unwrap(), buffered((Nested, Sealed(2.0))));
    read("a1 6176 82 f6 43f94000").unwrap_err();
}
