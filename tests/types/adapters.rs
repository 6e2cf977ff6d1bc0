//! What is particular to tags, embedded items, raw values and times.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::common::*;
use dcbor::ErrorKind::*;
use dcbor::bytes::Bytes;
use dcbor::embedded::{Cde, CdeSeq, Dcbor, DcborSeq};
use dcbor::{AnyTagged, Enclosed, RawValue, Tagged, Value};
use serde::{Deserialize, Serialize};

#[test]
fn a_tag_is_required_and_has_its_number() {
    round_trips(Tagged::<1, u32>(1363896240), "c11a514b67b0");
    let message = |hex| mismatches::<Tagged<1, u8>>(DCBOR, hex);
    assert_eq!(message("01"), "invalid type: integer 1, expected tag 1 at byte 0");
    assert_eq!(message("c601"), "invalid value: tag 6, expected tag 1 at byte 0");
    assert_eq!(message("820101"), "invalid type: array, expected tag 1 at byte 0");
}

#[test]
fn a_bignum_tag_cannot_bring_in_a_second_form() {
    for digits in [&[5][..], &[0, 1, 0, 0, 0, 0, 0, 0, 0, 0], &[]] {
        cannot_encode(DCBOR, &Tagged::<2, _>(Bytes::new(digits)), InvalidBignum);
    }
    cannot_encode(DCBOR, &AnyTagged(3, "text"), InvalidBignum);
    encodes(DCBOR, &Tagged::<2, _>(Bytes::new(&[1; 9])), "c2 49 010101010101010101");
}

#[test]
fn enclosed_content_follows_dcbor() {
    round_trips_with(CDE, (Enclosed(2.0), 2.0), "82 d8c902 f94000");
    round_trips_with(CDE, (AnyTagged(201, 2.0), 2.0), "82 d8c902 f94000");
    cannot_encode(CDE, &Enclosed(Value::Simple(23)), SimpleValue);
}

#[test]
fn embedded_content_follows_its_own_profile() {
    round_trips((Cde(2.0), 2.0), "82 43f94000 02");
    round_trips_with(CDE, (Dcbor(2.0), 2.0), "82 4102 f94000");
    round_trips(CdeSeq(vec![Dcbor(2.0), Dcbor(1.5)]), "46 4102 43f93e00");
    round_trips(DcborSeq(vec![0u8; 24]), &format!("5818 {}", "00".repeat(24)));
    let borrowed: Dcbor<&str> = dcbor::from_slice(b"\x42\x61a").unwrap();
    assert_eq!(borrowed.0, "a");
}

#[test]
fn embedded_content_is_checked() {
    for (hex, kind, offset, path) in [
        ("81 44 81f94000", UnreducedFloat, 3, "[0][0]"),
        ("81 42 0102", TrailingBytes, 3, "[0]"),
        ("81 40", Malformed, 2, ""),
        ("82 41 81 00", Malformed, 3, "[1]"),
    ] {
        let error = dcbor::from_slice::<Vec<Dcbor<Value>>>(&unhex(hex)).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, Some(offset)), "{hex}");
        assert!(kind == Malformed || error.path() == path, "{error}");
    }
    assert!(mismatches::<DcborSeq<u8>>(DCBOR, "43 01 1801").contains("shortest form at byte 2"));
}

#[test]
fn a_raw_value_is_checked_again_where_it_is_written() {
    let float: RawValue = dcbor::cde::from_slice(&unhex("81 f94000")).unwrap();
    encodes(CDE, &float, "81 f94000");
    assert_eq!(cannot_encode(DCBOR, &Holder { v: &float }, UnreducedFloat).path(), ".v[0]");
    cannot_encode(CDE, &Enclosed(&float), UnreducedFloat);
    cannot_encode(CDE, &Dcbor(&float), UnreducedFloat);
    encodes(CDE.max_depth(2), &[&float], "81 81 f94000");
    cannot_encode(CDE.max_depth(2), &[[&float]], DepthLimit);
    assert_eq!(RawValue::new(vec![0x18, 0]).unwrap_err().kind(), NotShortest);
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Time(#[serde(with = "dcbor::epoch")] SystemTime);

#[test]
fn times() {
    let (after, before) = (|span| Time(UNIX_EPOCH + span), |span| Time(UNIX_EPOCH - span));
    round_trips(after(Duration::from_secs(1363896240)), "c11a514b67b0");
    round_trips(after(Duration::from_millis(1363896240500)), "c1fb41d452d9ec200000");
    round_trips(after(Duration::from_secs((1 << 53) + 1)), "c11b0020000000000001");
    round_trips(after(Duration::ZERO), "c100");
    round_trips(before(Duration::from_secs(1)), "c120");
    round_trips(before(Duration::from_millis(1500)), "c1f9be00");
    round_trips(after(Duration::from_millis(1100)), "c1fb3ff199999999999a");
    // The nearest double is a whole second.
    encodes(DCBOR, &after(Duration::new(1363896240, 1)), "c11a514b67b0");
    for hex in
        ["c11bffffffffffffffff", "c1f97e00", "c1f97c00", "c1fb7e37e43c8800759c", "c16130", "00"]
    {
        mismatches::<Time>(DCBOR, hex);
    }
}
