//! `dcbor::epoch` with the types of other crates, at their limits and to the microsecond.

use std::fmt::Debug;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::common::*;
use dcbor::{ErrorKind, FromTimestamp, Tagged, ToTimestamp};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Time<T: ToTimestamp + FromTimestamp>(#[serde(with = "dcbor::epoch")] T);

fn holds_just<T: Clone + Debug + ToTimestamp + FromTimestamp>(first: i64, last: i64) {
    let read =
        |seconds: f64| dcbor::from_slice::<Time<T>>(&dcbor::to_vec(&Tagged::<1, _>(seconds))?);
    let (first, last) = (first as f64, last as f64);
    for seconds in [first, last, last + 0.5] {
        read(seconds).unwrap();
    }
    for seconds in [first - 0.5, first - 1.0, last + 1.0, -1e18, 1e18, f64::NAN] {
        assert_eq!(read(seconds).unwrap_err().kind(), ErrorKind::TypeMismatch, "{seconds}");
    }
}

#[test]
fn a_time_that_its_type_cannot_hold_is_an_error() {
    type Chrono = chrono::DateTime<chrono::Utc>;
    let (first, last) =
        (time::UtcDateTime::MIN.unix_timestamp(), time::UtcDateTime::MAX.unix_timestamp());
    holds_just::<time::OffsetDateTime>(first, last);
    holds_just::<time::UtcDateTime>(first, last);
    holds_just::<time::Timestamp>(first, last);
    let (first, last) = (Chrono::MIN_UTC.timestamp(), Chrono::MAX_UTC.timestamp());
    holds_just::<Chrono>(first, last);
    holds_just::<chrono::DateTime<chrono::Local>>(first, last);

    mismatches::<Time<time::OffsetDateTime>>(DCBOR, "c11b0000018bcfe56800");
    mismatches::<Time<Chrono>>(DCBOR, "c11b0004000000000000");
    round_trips(Time(UNIX_EPOCH + Duration::from_secs(1 << 50)), "c11b0004000000000000");
}

#[test]
fn the_last_instant_of_a_type_is_the_last_double_that_reads_back() {
    fn never<T: Clone + Debug + PartialEq + ToTimestamp + FromTimestamp>(last: T, end: f64) {
        let expected = dcbor::to_vec(&Tagged::<1, _>(end.next_down())).unwrap();
        assert_eq!(dcbor::to_vec_exact(&Time(last.clone())).unwrap(), expected);
        assert_eq!(dcbor::to_vec_exact(&dcbor::Epoch(last)).unwrap(), expected);
    }
    never(time::macros::datetime!(9999-12-31 23:59:59.999999999 UTC), 253_402_300_800.0);
    never(chrono::DateTime::<chrono::Utc>::MAX_UTC, 8_210_266_876_800.0);
    never(jiff::Timestamp::MAX, (jiff::Timestamp::MAX.as_second() + 1) as f64);
    never(jiff_1::Timestamp::MAX, (jiff_1::Timestamp::MAX.as_second() + 1) as f64);
    #[cfg(target_os = "linux")]
    never(UNIX_EPOCH + Duration::new(i64::MAX as u64, 999_999_999), 2f64.powi(63));
}

#[test]
fn milliseconds_and_microseconds_come_back() {
    round_trips(
        Time(UNIX_EPOCH + Duration::from_millis(1_700_000_000_123)),
        "c1fb41d954fc4007df3b",
    );
    for step in 0..20_000 {
        for distance in [
            Duration::from_millis(1_700_000_000_000 + step),
            Duration::from_micros(1_700_000_000_000_000 + 51 * step),
        ] {
            for time in [Time(UNIX_EPOCH + distance), Time(UNIX_EPOCH - distance)] {
                assert_eq!(
                    dcbor::from_slice::<Time<SystemTime>>(&dcbor::to_vec(&time).unwrap()).unwrap(),
                    time
                );
            }
        }
    }
}

#[test]
fn a_time_that_rounds_to_a_whole_second_is_that_second() {
    let whole = UNIX_EPOCH + Duration::from_secs(1_700_000_001);
    for options in [DCBOR, CDE] {
        encodes(options, &Time(whole - Duration::from_nanos(1)), "c11a6553f101");
        round_trips_with(options, Time(whole), "c11a6553f101");
    }
    decodes(CDE, "c1fb41d954fc40400000", &Time(whole));
}

#[test]
fn the_wrappers_take_the_types_of_other_crates() {
    let time = chrono::DateTime::from_timestamp(1_363_896_240, 0).unwrap();
    round_trips(dcbor::Epoch(time), "c11a514b67b0");
    mismatches::<dcbor::UntaggedEpoch<time::OffsetDateTime>>(DCBOR, "1b0000018bcfe56800");
}

#[test]
fn a_timestamp_converts_exactly_or_not_at_all() {
    use dcbor::Timestamp;

    fn holds_just<T>(first: i64, last: i64, text: impl Fn(&T) -> String)
    where
        T: Debug
            + TryFrom<Timestamp, Error = dcbor::Error>
            + TryInto<Timestamp, Error = dcbor::Error>,
    {
        let at = |seconds, nanoseconds| Timestamp::new(seconds, nanoseconds).unwrap();
        for time in
            [at(first, 0), at(first, 1), at(-2, 500_000_000), at(0, 1), at(last, 999_999_999)]
        {
            assert_eq!(T::try_from(time).unwrap().try_into().unwrap(), time);
        }
        for time in [at(first - 1, 999_999_999), at(last + 1, 0), at(i64::MIN, 0), at(i64::MAX, 1)]
        {
            T::try_from(time).unwrap_err();
        }
        assert!(text(&T::try_from(at(-2, 500_000_000)).unwrap()).contains("23:59:58.5"));
    }
    type Chrono = chrono::DateTime<chrono::Utc>;
    holds_just(Chrono::MIN_UTC.timestamp(), Chrono::MAX_UTC.timestamp(), Chrono::to_string);
    let (first, last) = (jiff::Timestamp::MIN.as_second(), jiff::Timestamp::MAX.as_second());
    holds_just(first, last, jiff::Timestamp::to_string);
    let (first, last) =
        (time::UtcDateTime::MIN.unix_timestamp(), time::UtcDateTime::MAX.unix_timestamp());
    holds_just(first, last, time::UtcDateTime::to_string);
    holds_just(first, last, time::OffsetDateTime::to_string);

    let leap = chrono::DateTime::parse_from_rfc3339("2016-12-31T23:59:60.5Z").unwrap();
    assert!(Timestamp::try_from(leap).unwrap_err().to_string().contains("leap second"));
    let east = chrono::DateTime::parse_from_rfc3339("1970-01-01T01:00:01+01:00").unwrap();
    assert_eq!(Timestamp::try_from(east).ok(), Timestamp::new(1, 0));
}

#[test]
fn a_date_of_the_crate_time_is_read_through_its_text() {
    let date = time::macros::date!(2024 - 02 - 29);
    let bytes = dcbor::to_vec(&dcbor::tags::Date(date)).unwrap();
    let text: dcbor::tags::Date<String> = dcbor::from_slice(&bytes).unwrap();
    assert_eq!(
        time::Date::parse(&text, &time::format_description::well_known::Iso8601::DATE),
        Ok(date)
    );
}
