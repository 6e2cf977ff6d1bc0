//! `Timestamp` gets the same bytes on every platform. `.ci/targets` runs this file under wasm32 too.

use dcbor::{Epoch, Timestamp, UntaggedEpoch};

use crate::common::*;

fn at(seconds: i64, nanoseconds: u32) -> Timestamp {
    Timestamp::new(seconds, nanoseconds).unwrap()
}

/// The second and third rows are from RFC 8949 appendix A. The floats of the others are from Python's `struct`.
const EXACT: [(i64, u32, &str); 9] = [
    (0, 0, "00"),
    (1_363_896_240, 0, "1a514b67b0"),
    (1_363_896_240, 500_000_000, "fb41d452d9ec200000"),
    (-1, 0, "20"),
    (-2, 500_000_000, "f9be00"),
    (1_700_000_000, 123_000_000, "fb41d954fc4007df3b"),
    (0, 1, "fb3e112e0be826d695"),
    (i64::MIN, 0, "3b7fffffffffffffff"),
    (i64::MAX, 0, "1b7fffffffffffffff"),
];

#[test]
fn a_timestamp_has_one_number() {
    for (seconds, nanoseconds, hex) in EXACT {
        for options in [DCBOR, CDE] {
            round_trips_with(options, Epoch(at(seconds, nanoseconds)), &format!("c1{hex}"));
            round_trips_with(options, UntaggedEpoch(at(seconds, nanoseconds)), hex);
        }
    }
    encodes(DCBOR, &Epoch(at(1_700_000_000, 123_456_789)), "c1fb41d954fc4007e6b7");
    assert_eq!(Timestamp::new(0, 1_000_000_000), None);
    assert!(at(-2, 500_000_000) < at(-1, 0));
}

#[test]
fn the_first_and_the_last_instants_read_back() {
    for time in
        [at(i64::MIN, 1), at(i64::MIN, 999_999_999), at(i64::MAX - 1, 1), at(i64::MAX, 999_999_999)]
    {
        dcbor::to_vec_exact(&Epoch(time)).unwrap();
    }
}

#[test]
fn a_rounded_fraction_is_reported_with_its_path_and_a_fix_that_works() {
    let time = at(1_700_000_000, 123_456_789);
    let error = dcbor::check_deterministic(&Holder { v: [Epoch(time)] }).unwrap_err();
    let message = error.to_string();
    assert_eq!(error.path(), ".v[0]");
    assert!(
        ["`Epoch`", "rounded", "milliseconds", "DateTime"].iter().all(|it| message.contains(it))
    );
    dcbor::check_deterministic(&Epoch(at(1_700_000_000, 123_000_000))).unwrap();
    #[cfg(feature = "tags")]
    dcbor::check_deterministic(&dcbor::tags::DateTime(time)).unwrap();
}

#[test]
#[cfg(feature = "tags")]
fn a_timestamp_has_one_text() {
    for (time, text) in [
        (at(1_363_896_240, 123_456_789), "2013-03-21T20:04:00.123456789Z"),
        (at(-2, 500_000_000), "1969-12-31T23:59:58.5Z"),
        (at(-62_167_219_200, 0), "0000-01-01T00:00:00Z"),
    ] {
        let head = if text.len() < 24 {
            format!("{:x}", 0x60 + text.len())
        } else {
            format!("78{:x}", text.len())
        };
        round_trips(dcbor::tags::DateTime(time), &format!("c0{head}{}", hex::encode(text)));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_timestamp_gets_the_bytes_of_a_system_time() {
    for (seconds, nanoseconds, _) in
        EXACT.into_iter().chain([(-7, 999_999_999, ""), (1 << 40, 5, "")])
    {
        let time = at(seconds, nanoseconds);
        let system = time.to_system_time().unwrap();
        assert_eq!(Timestamp::from_system_time(system), Some(time));
        assert_eq!(dcbor::to_vec(&Epoch(system)).unwrap(), dcbor::to_vec(&Epoch(time)).unwrap());
    }
}
