//! `Serializer` and `Deserializer` in the hands of other libraries.

use std::collections::HashSet;

use crate::common::*;
use dcbor::embedded::Dcbor;
use dcbor::{Deserializer, ErrorKind, RawValue, Serializer, Tagged, Value, dcbor};
use serde::de::DeserializeSeed;
use serde::{Deserialize, Serialize};

#[test]
fn transcoding_from_and_to_json() {
    let json = r#"{"b":[1.5,2.0,null],"a":{"y":-1,"x":"e\u0301"}}"#;
    let mut serializer = Serializer::new();
    serde_transcode::transcode(&mut serde_json::Deserializer::from_str(json), &mut serializer)
        .unwrap();
    let bytes = serializer.into_vec().unwrap();
    assert_eq!(bytes, unhex("a2 6161 a2 6178 62c3a9 6179 20 6162 83 f93e00 02 f6"));

    let (mut deserializer, mut json) = (Deserializer::from_slice(&bytes), Vec::new());
    serde_transcode::transcode(&mut deserializer, &mut serde_json::Serializer::new(&mut json))
        .unwrap();
    deserializer.end().unwrap();
    assert_eq!(str::from_utf8(&json).unwrap(), r#"{"a":{"x":"é","y":-1},"b":[1.5,2,null]}"#);
}

#[test]
fn erased_serde() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct All {
        d: Tagged<7, u8>,
        c: Dcbor<u8>,
        b: RawValue,
        a: Value,
        #[serde(with = "dcbor::set")]
        e: HashSet<u8>,
    }
    let (b, a) = (RawValue::new(vec![0x80]).unwrap(), dcbor!([Tagged::<8, u8>(3)]));
    let all = All { d: Tagged(1), c: Dcbor(2), b, a, e: (0..9).collect() };
    let hex = "a5 6161 81c803 6162 80 6163 4102 6164 c701 6165 89000102030405060708";
    encodes(DCBOR, &all as &dyn erased_serde::Serialize, hex);

    let bytes = unhex(hex);
    let mut deserializer = Deserializer::from_slice(&bytes);
    let read: All =
        erased_serde::deserialize(&mut <dyn erased_serde::Deserializer>::erase(&mut deserializer))
            .unwrap();
    assert_eq!((read, deserializer.end().is_ok()), (all, true));
}

#[test]
fn a_seed() {
    struct Plus(u8);
    impl<'de> DeserializeSeed<'de> for Plus {
        type Value = u8;
        fn deserialize<D: serde::Deserializer<'de>>(self, deserializer: D) -> Result<u8, D::Error> {
            u8::deserialize(deserializer).map(|number| number + self.0)
        }
    }
    let mut deserializer = Deserializer::from_slice(&[1, 2]);
    assert_eq!(Plus(10).deserialize(&mut deserializer).unwrap(), 11);
    assert_eq!(deserializer.end().unwrap_err().kind(), ErrorKind::TrailingBytes);
}

#[test]
fn a_serializer_yields_exactly_one_whole_item() {
    assert!(Serializer::new().into_vec().is_err());

    let mut twice = Serializer::new();
    (0..2).for_each(|number| number.serialize(&mut twice).unwrap());
    assert!(twice.into_vec().is_err());

    let mut failed = Serializer::new();
    Entries(vec![(1, 0), (1, 0)]).serialize(&mut failed).unwrap_err();
    assert!(failed.into_vec().is_err());
}
