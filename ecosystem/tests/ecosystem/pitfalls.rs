//! What serde itself loses, and the way around it. Each test is a row of `docs/pitfalls.md`.

use std::collections::{BTreeMap, HashSet};
use std::net::Ipv4Addr;

use crate::common::*;
use dcbor::embedded::Dcbor;
use dcbor::{ErrorKind, Tagged, Value, dcbor};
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
fn some_null_reads_back_as_none() {
    assert_eq!(again(&Some(None::<u8>)).unwrap(), None);
    assert_eq!(again(&Some(())).unwrap(), None);
    assert_eq!(dcbor::to_vec_exact(&Some(None::<u8>)).unwrap(), [0xf6]);
    round_trips(Some((None::<u8>,)), "81f6");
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
    assert!(again(&buffered(1u128)).unwrap_err().to_string().contains("u128 is not supported"));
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
fn a_hash_set_in_a_flattened_variant_needs_the_adapter() {
    #[derive(Serialize)]
    enum Kind {
        Plain {
            s: HashSet<u8>,
        },
        Sorted {
            #[serde(with = "dcbor::set")]
            s: HashSet<u8>,
        },
    }
    let sorted = Value::from_iter(0..100);
    let of = |inner| dcbor::to_value(&Flat { inner }).unwrap();
    assert_ne!(of(Kind::Plain { s: (0..100).collect() })["Plain"]["s"], sorted);
    assert_eq!(of(Kind::Sorted { s: (0..100).collect() })["Sorted"]["s"], sorted);
}

#[test]
fn so_does_one_whose_type_is_hidden() {
    #[derive(Serialize)]
    #[serde(transparent)]
    struct Wrapper(dashmap::DashSet<u8>);
    let (set, sorted): (HashSet<u8>, _) = ((0..100).collect(), Value::from_iter(0..100));
    assert_ne!(dcbor::to_value(&set as &dyn erased_serde::Serialize).unwrap(), sorted);
    assert_ne!(dcbor::to_value(&Wrapper((0..100).collect())).unwrap(), sorted);

    let mut serializer = dcbor::Serializer::new();
    serde_path_to_error::serialize(&set, &mut serializer).unwrap();
    assert_ne!(serializer.into_vec().unwrap(), dcbor::to_vec(&sorted).unwrap());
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
fn embedded_content_in_the_buffer_has_the_default_depth() {
    let deep = (0..300).fold(Value::Null, |inner, _| Value::Array(vec![inner]));
    let options = DCBOR.max_depth(400);
    let bytes = options.to_vec(&buffered(Dcbor(deep))).unwrap();
    let error = options.from_slice::<Flat<Holder<Dcbor<Value>>>>(&bytes).unwrap_err();
    assert!(error.to_string().contains("depth limit"), "{error}");
    options.from_slice::<Holder<Dcbor<Value>>>(&bytes).unwrap();
}

#[test]
fn transcoding_turns_a_tag_into_an_array() {
    let bytes = dcbor::to_vec(&Tagged::<7, u8>(1)).unwrap();
    let mut serializer = dcbor::Serializer::new();
    serde_transcode::transcode(&mut dcbor::Deserializer::from_slice(&bytes), &mut serializer)
        .unwrap();
    assert_eq!(serializer.into_vec().unwrap(), dcbor::to_vec(&dcbor!([7, 1])).unwrap());
    accepts(DCBOR, "c701");
}
