//! Other formats' reserved names never reach the bytes. CI also runs this with serde_json's feature
//! `arbitrary_precision`.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::common::*;
use ciborium::tag::{Accepted, Captured, Required};
use dcbor::{ErrorKind, Value, dcbor};
use serde::Deserialize;

const NUMBERS: &str = "[1, -1, 1.5, 2.0, -0, 18446744073709551615, 1.8446744073709552e19, 1e300]";
const ENCODED: &str = "88 01 20 f93e00 02 00 1bffffffffffffffff fa5f800000 fb7e37e43c8800759c";

#[test]
fn json_numbers_are_numbers() {
    let json: serde_json::Value = serde_json::from_str(NUMBERS).unwrap();
    // Under `arbitrary_precision`, a number passes through the buffer of `to_slice` as a map with its text.
    let room = 40 + NUMBERS.len();
    encodes_with_room(DCBOR, &json, ENCODED, room);
    encodes(DCBOR, &serde_json::from_str::<Value>(NUMBERS).unwrap(), ENCODED);
    let (pair, bytes) = (serde_json::json!([1, 2.0]), unhex("82 01 f94000"));
    encodes_with_room(CDE, &pair, "82 01 f94000", room);
    decodes(CDE, "82 01 f94000", &pair);
    assert_eq!(CDE.from_slice_exact::<serde_json::Value>(&bytes).unwrap(), pair);
    assert_eq!(serde_json::from_str::<Value>("[1.5, -0]").unwrap().to_string(), "[1.5, -0.0]");

    let mut serializer = dcbor::Serializer::new();
    serde_transcode::transcode(&mut serde_json::Deserializer::from_str(NUMBERS), &mut serializer)
        .unwrap();
    assert_eq!(serializer.into_vec().unwrap(), unhex(ENCODED));
}

#[test]
fn a_json_number_is_a_time() {
    #[derive(Deserialize)]
    struct Time(#[serde(with = "dcbor::epoch")] SystemTime);
    let Time(time) = serde_json::from_str(r#"{"cbor_tag": 1, "value": 1.5}"#).unwrap();
    assert_eq!(time, UNIX_EPOCH + Duration::from_millis(1500));
}

#[test]
fn the_tags_of_ciborium_are_tags() {
    let tag = |number, content| ciborium::Value::Tag(number, Box::new(content));
    round_trips(tag(1, 5.into()), "c105");
    round_trips(
        ciborium::Value::Array(vec![tag(32, tag(7, 1.into())), 2.into()]),
        "82 d820c701 02",
    );
    round_trips(cbor2::Value::Tag(1, Box::new(5.into())), "c105");
    round_trips(Required::<u8, 1>(5), "c105");
    round_trips(Accepted::<u8, 1>(5), "c105");
    round_trips(Captured(Some(1), 5u8), "c105");
    round_trips(Captured(None, 5u8), "05");
    decodes(DCBOR, "05", &Accepted::<u8, 1>(5));
    encodes(CDE, &Required::<_, 201>(2.0), "d8c902");
    for hex in ["05", "c605", "820105"] {
        mismatches::<Required<u8, 1>>(DCBOR, hex);
    }
    cannot_encode(DCBOR, &tag(2, vec![1u8].into()), ErrorKind::InvalidBignum);
}

#[test]
fn what_cannot_be_written_rightly_is_an_error_that_names_the_type() {
    let raw = serde_json::value::RawValue::from_string("[1]".into()).unwrap();
    let error = cannot_encode(DCBOR, &raw, ErrorKind::Custom);
    assert!(error.to_string().contains("serde_json::value::RawValue"), "{error}");
    let error = cannot_encode(DCBOR, &serde_cbor::tags::Tagged::new(Some(1), 5), ErrorKind::Custom);
    assert!(error.to_string().contains("serde_cbor::tags::Tagged"), "{error}");
    assert!(mismatches::<serde_cbor::Value>(DCBOR, "c105").contains("serde_cbor"));
}

#[test]
fn what_version_1_wrote_still_reads() {
    let tagged: Required<u8, 1> = dcbor::from_value(dcbor!({"@@TAGGED@@": [1, 5]})).unwrap();
    assert_eq!(tagged.0, 5);
    let untagged: Captured<u8> = dcbor::from_value(dcbor!({"@@UNTAGGED@@": 5})).unwrap();
    assert_eq!(untagged, Captured(None, 5));
    let raw = dcbor!({"$serde_json::private::RawValue": "[1]"});
    assert_eq!(dcbor::from_value::<Box<serde_json::value::RawValue>>(raw).unwrap().get(), "[1]");

    let number = dcbor!({"$serde_json::private::Number": "1"});
    accepts(DCBOR, &hex::encode(dcbor::to_vec(&number).unwrap()));
    let has_feature = serde_json::from_str::<serde_json::Number>("1e999").is_ok();
    assert_eq!(dcbor::from_value::<serde_json::Value>(number).unwrap() == 1, has_feature);
}

#[test]
fn a_simple_value_is_not_shown_as_an_integer() {
    for hex in ["f7", "f0", "81f7", "a1 01 f8ff"] {
        assert!(mismatches::<ciborium::Value>(CDE, hex).contains("simple value"));
        assert!(mismatches::<serde_cbor::Value>(CDE, hex).contains("simple value"));
        let (bytes, mut json) = (unhex(hex), serde_json::Serializer::new(Vec::new()));
        serde_transcode::transcode(&mut CDE.deserializer(&bytes), &mut json).unwrap_err();
    }
}

#[test]
fn an_exact_json_number_stays_exact_or_is_an_error() {
    let number = |text: &str| serde_json::from_str::<serde_json::Number>(text);
    encodes_with_room(DCBOR, &number("-65.613616999999977").unwrap(), "fbc0506745803cd140", 64);
    // Without `arbitrary_precision`, serde_json has rounded these before we see them.
    if number("1e999").is_ok() {
        encodes_with_room(
            DCBOR,
            &number("18446744073709551617").unwrap(),
            "c249010000000000000001",
            64,
        );
        let large = number("-340282366920938463463374607431768211458").unwrap();
        encodes_with_room(DCBOR, &large, &format!("c351 01{}01", "00".repeat(15)), 96);
        dcbor::to_vec(&number("0.1234567890123456789012").unwrap()).unwrap_err();
    }
}

#[test]
fn the_items_of_minicbor_serde_and_cbor2_are_right_or_are_errors() {
    round_trips(minicbor_serde::tag::Required::<7, u8>::new(1), "c701");
    dcbor::to_vec(&cbor2::from_slice::<cbor2::Value>(&[0xf0]).unwrap()).unwrap_err();
    dcbor::to_vec(&cbor2::from_slice::<cbor2::RawValue>(&[0x01]).unwrap()).unwrap_err();
}
