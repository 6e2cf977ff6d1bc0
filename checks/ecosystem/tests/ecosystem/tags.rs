//! `dcbor::tags` with the crates that it is for. Expected bytes come from RFC 8949, RFC 8943 and DAG-CBOR.

use std::fmt::Debug;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bigdecimal::BigDecimal;
use cid::Cid;
use dcbor::bytes::ByteBuf;
use dcbor::tags::{BigInt, Date, DateTime, Decimal, Links};
use dcbor::{ErrorKind, Tagged, Value, dcbor};
use ipld_core::ipld::Ipld;
use ruint::aliases::U256;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::common::*;

derived! {
    struct Flat<T> { #[serde(flatten)] inner: T }
    enum Variant<T> { A { v: T } }
    #[serde(tag = "w")]
    enum Internal<T> { A(T) }
    #[serde(untagged)]
    enum Untagged<A, B> { A(A), B(B) }
}

/// Requires the bytes in a plain field and in each of serde's buffers.
#[track_caller]
fn everywhere<T: Serialize + DeserializeOwned + Clone + PartialEq + Debug>(v: T, hex: &str) {
    round_trips(v.clone(), hex);
    round_trips(Untagged::<_, ()>::A(v.clone()), hex);
    round_trips(Internal::A(Holder { v: v.clone() }), &format!("a2 6176 {hex} 6177 6141"));
    round_trips(Flat { inner: Variant::A { v } }, &format!("a1 6141 a1 6176 {hex}"));
}

#[track_caller]
fn has_forms<T: Serialize + DeserializeOwned + Clone + PartialEq + Debug>(
    v: T,
    hex: &str,
    text: &str,
) {
    assert_eq!(serde_json::to_value(&v).unwrap(), text);
    assert_eq!(serde_json::from_value::<T>(text.into()).unwrap(), v);
    everywhere(v, hex);
}

fn hex_of(value: impl Serialize) -> String {
    hex::encode(dcbor::to_vec(&value).unwrap())
}

fn parsed<T: std::str::FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

#[test]
fn each_instant_has_one_text() {
    let (hex, text) = ("c0 74323031332d30332d32315432303a30343a30305a", "2013-03-21T20:04:00Z");
    has_forms(DateTime(UNIX_EPOCH + Duration::from_secs(1_363_896_240)), hex, text);
    has_forms(DateTime::<chrono::DateTime<chrono::Utc>>(parsed(text)), hex, text);
    has_forms(DateTime::<jiff::Timestamp>(parsed(text)), hex, text);
    has_forms(DateTime(time::macros::datetime!(2013-03-21 22:04 +2)), hex, text);
    for other in ["2013-03-21T22:04:00+02:00", "2013-03-21T19:34:00.0000000000-00:30"] {
        let time: DateTime = dcbor::from_slice(&unhex(&hex_of(Tagged::<0, _>(other)))).unwrap();
        encodes(DCBOR, &time, hex);
    }
}

#[test]
fn the_calendar_agrees_with_jiff() {
    let times = (-62_167_219_200..253_402_207_200).step_by(15_485_863).zip(0..);
    for (second, index) in times {
        let nanos = [0, 1, 120_000_000, 999_999_999][index % 4];
        let time = jiff::Timestamp::from_second(second).unwrap() + Duration::new(0, nanos);
        let bytes = dcbor::to_vec(&DateTime(time)).unwrap();
        assert_eq!(dcbor::from_slice::<Tagged<0, String>>(&bytes).unwrap().0, time.to_string());
        assert_eq!(dcbor::from_slice::<DateTime<jiff::Timestamp>>(&bytes).unwrap().0, time);
    }
}

#[test]
fn text_that_is_no_time_or_date_is_an_error() {
    for text in [
        "2013-03-21t20:04:00Z",
        "2013-03-21T20:04:00z",
        "2013-03-21 20:04:00Z",
        "2013-03-21T20:04:00",
        "2013-02-29T20:04:00Z",
        "2013-03-21T24:00:00Z",
        "2016-12-31T23:59:60Z",
        "2013-03-21T20:04Z",
        "2013-03-21T20:04:00.Z",
        "2013-03-21T20:04:00.0000000001Z",
        "2013-03-21T20:04:00+24:00",
        "2013-03-21T20:04:00+0200",
        "0000-01-01T00:00:00+00:01",
        "2013-03-21T20:04:00Zé",
        "",
    ] {
        mismatches::<DateTime>(DCBOR, &hex_of(Tagged::<0, _>(text)));
    }
    mismatches::<DateTime<jiff::Timestamp>>(DCBOR, &hex_of(Tagged::<0, _>("9999-12-31T23:59:59Z")));
    mismatches::<DateTime<SystemTime>>(DCBOR, &hex_of("2013-03-21T20:04:00Z"));
    cannot_encode(DCBOR, &DateTime(chrono::DateTime::<chrono::Utc>::MAX_UTC), ErrorKind::Custom);
    for text in [
        "1900-02-29",
        "1980-13-01",
        "1980-00-01",
        "1980-12-00",
        "1980-1-08",
        "+980-12-08",
        "19é-12-08",
    ] {
        mismatches::<Date<String>>(DCBOR, &hex_of(Tagged::<1004, _>(text)));
        cannot_encode(DCBOR, &Date(text), ErrorKind::Custom);
    }
}

#[test]
fn dates() {
    let (hex, text) = ("d903ec 6a313938302d31322d3038", "1980-12-08");
    has_forms(Date::<chrono::NaiveDate>(parsed(text)), hex, text);
    has_forms(Date::<jiff::civil::Date>(parsed(text)), hex, text);
    has_forms(Date(text.to_owned()), hex, text);
}

#[test]
fn big_integers() {
    let big = |text: &str| BigInt::<num_bigint::BigInt>(parsed(text));
    for (text, hex) in [
        ("0", "00"),
        ("-5", "24"),
        ("18446744073709551615", "1bffffffffffffffff"),
        ("18446744073709551616", "c249010000000000000000"),
        ("-18446744073709551616", "c348ffffffffffffffff"),
        ("-18446744073709551617", "c349010000000000000000"),
    ] {
        has_forms(big(text), hex, text);
    }
    round_trips_with(CDE, big("-18446744073709551616"), "3bffffffffffffffff");
    let all_ones = format!("c2 5820 {}", "ff".repeat(32));
    has_forms(BigInt(U256::MAX), &all_ones, &U256::MAX.to_string());
    mismatches::<BigInt<U256>>(DCBOR, &format!("c2 5821 01 {}", "00".repeat(32)));
    for hex in ["24", "f93e00", "6131", "c601"] {
        mismatches::<BigInt<U256>>(DCBOR, hex);
    }
    for power in (0..33_200).step_by(199) {
        for step in [-1, 0, 12_345] {
            let magnitude = (num_bigint::BigInt::from(1) << (128 + power).min(33_200usize)) + step;
            let digits = ByteBuf::from(num_bigint::BigInt::to_bytes_be(&magnitude).1);
            let both = (BigInt(magnitude.clone()), BigInt(-1 - magnitude));
            let expected = (Tagged::<2, _>(&digits), Tagged::<3, _>(&digits));
            assert_eq!(
                dcbor::to_vec_exact::<(BigInt<num_bigint::BigInt>, BigInt<num_bigint::BigInt>)>(
                    &both
                )
                .unwrap(),
                dcbor::to_vec(&expected).unwrap()
            );
        }
    }
}

#[test]
fn decimals() {
    for (text, hex, shortest) in [
        ("273.15", "c48221196ab3", "273.15"),
        ("273.1500", "c48221196ab3", "273.15"),
        ("-0.00", "c4820000", "0"),
        ("-0.05", "c4822124", "-0.05"),
        ("1500", "c482020f", "1500"),
        ("1844674407370955161.6", "c48220c249010000000000000000", "1844674407370955161.6"),
    ] {
        has_forms(Decimal::<rust_decimal::Decimal>(parsed(text)), hex, shortest);
        has_forms(Decimal::<BigDecimal>(parsed(text)), hex, shortest);
    }
    has_forms(Decimal::<BigDecimal>(parsed("1.50e-9000")), "c482 392328 0f", "15e-9001");
    decodes(DCBOR, "c482 21 1896", &Decimal::<rust_decimal::Decimal>(parsed("1.5")));
    // 1e-29, 1e29 and a mantissa of 30 digits, which the type would round or wrap.
    let long = hex_of(Tagged::<4, _>((-10, 123_456_789_012_345_678_901_234_567_891u128)));
    for hex in ["c482381c01", "c482181d01", &long, "c48101", "c483000000", "c482f93e0001", "822101"]
    {
        mismatches::<Decimal<rust_decimal::Decimal>>(DCBOR, hex);
    }
    for text in ["NaN", "", ".", "1e", "1.2.3", "--1", "1e10001"] {
        cannot_encode(DCBOR, &Decimal(text), ErrorKind::Custom);
    }
}

#[test]
fn huge_numbers_are_refused() {
    let long = Tagged::<2, _>(ByteBuf::from(vec![1; 1_000_000]));
    for bytes in
        [dcbor::to_vec(&Tagged::<4, _>((0, &long))), dcbor::to_vec(&Tagged::<4, _>((i64::MAX, 10)))]
    {
        let error = dcbor::from_slice::<Decimal<BigDecimal>>(&bytes.unwrap()).unwrap_err();
        assert!(error.to_string().contains("10000"), "{error}");
    }
    dcbor::from_slice::<BigInt>(&dcbor::to_vec(&long).unwrap()).unwrap_err();
    dcbor::to_vec_exact(&BigInt("9".repeat(10_000))).unwrap();
    cannot_encode(DCBOR, &BigInt("9".repeat(10_001)), ErrorKind::Custom);
}

#[test]
fn a_link_and_a_byte_string_are_never_confused() {
    let (cid, link, bytes) = (parsed::<Cid>("bafkqaaa"), "d82a450001550000", "4401550000");
    let byte_string = || ByteBuf::from(cid.to_bytes());
    round_trips(cid, bytes);
    everywhere(Links(cid), link);
    everywhere(Links((Some(cid), byte_string())), &format!("82 {link} {bytes}"));
    let list = Ipld::List(vec![Ipld::Link(cid), Ipld::Bytes(cid.to_bytes()), Ipld::Integer(-1)]);
    everywhere(
        Links(Ipld::Map([("a".into(), list)].into())),
        &format!("a1 6161 83 {link} {bytes} 20"),
    );
    everywhere(Links(dcbor!(Tagged::<42, _>(ByteBuf::from([0, 1, 0x55, 0, 0])))), link);
    round_trips(Flat { inner: Links(Holder { v: cid }) }, &format!("a1 6176 {link}"));
    round_trips(Links(Internal::A(Holder { v: cid })), &format!("a2 6176 {link} 6177 6141"));
    round_trips((Links(cid), cid), &format!("82 {link} {bytes}"));
    type Either = Untagged<Links<Cid>, ByteBuf>;
    round_trips(
        Links([Either::A(Links(cid)), Either::B(byte_string())]),
        &format!("82 {link} {bytes}"),
    );
    for hex in [bytes, "d82a4401550000", "d82a46000155000000", "d82a40", "d82b450001550000"] {
        mismatches::<Links<Cid>>(DCBOR, hex);
        mismatches::<Flat<Holder<Links<Cid>>>>(DCBOR, &format!("a1 6176 {hex}"));
    }
    mismatches::<Links<ByteBuf>>(DCBOR, link);
    assert_eq!(serde_json::to_value(Links(cid)).unwrap(), serde_json::to_value(cid).unwrap());
}

#[test]
fn each_wrapper_is_an_adapter_of_serde_as() {
    #[serde_with::serde_as]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct All(
        #[serde_as(as = "Option<DateTime>", no_default)] Option<jiff::Timestamp>,
        #[serde_as(as = "Date<_>")] chrono::NaiveDate,
        #[serde_as(as = "Vec<BigInt>")] Vec<U256>,
        #[serde_as(as = "Decimal<_>")] rust_decimal::Decimal,
        #[serde_as(as = "Links<_>")] Vec<Cid>,
    );
    let all = All(
        Some(jiff::Timestamp::UNIX_EPOCH),
        parsed("1980-12-08"),
        vec![U256::ZERO],
        parsed("1.50"),
        vec![parsed("bafkqaaa")],
    );
    let shown =
        r#"[0("1970-01-01T00:00:00Z"), 1004("1980-12-08"), [0], 4([-1, 15]), [42(h'0001550000')]]"#;
    assert_eq!(dcbor::to_value(&all).map(|it: Value| it.to_string()).unwrap(), shown);
    dcbor::check_deterministic(&all).unwrap();
}

#[test]
fn a_link_keeps_its_tag_for_every_type_in_a_buffer() {
    derived! {
        struct Record<T> { prev: Cid, #[serde(flatten)] rest: std::collections::BTreeMap<String, T> }
        struct Newtype<T>(T);
        struct Buffered(#[serde(with = "dcbor::buffered")] Vec<Cid>);
    }
    #[track_caller]
    fn keeps<T: Serialize + DeserializeOwned + PartialEq + Debug>(x: T, hex: &str) {
        let record = Record { prev: parsed("bafkqaaa"), rest: [("x".to_owned(), x)].into() };
        let (record, hex) = (Links(record), format!("a2 6178 {hex} 6470726576 d82a450001550000"));
        round_trips(record, &hex);
    }
    let (cid, link) = (parsed::<Cid>("bafkqaaa"), "d82a450001550000");
    let content = || ByteBuf::from([0, 1, 0x55, 0, 0]);
    let (value, list) = (dcbor!(Tagged::<42, _>(content())), format!("81 {link}"));
    keeps(dcbor::RawValue::new(unhex(link)).unwrap(), link);
    keeps(dcbor::RawValue::new(unhex(&list)).unwrap(), &list);
    keeps(value.clone(), link);
    keeps(Newtype(value.clone()), link);
    keeps(Value::Array(vec![value]), &list);
    keeps(dcbor!([1, 0x55, 0, 0]), "84 01 1855 00 00");
    keeps(Tagged::<42, _>(content()), link);
    keeps(Newtype(dcbor::AnyTagged(42, content())), link);
    keeps(dcbor::MaybeTagged::<42, _>::Tagged(content()), link);
    keeps(Newtype(cid), link);
    keeps(Buffered(vec![cid]), &list);

    let other = Cid::new_v1(0x71, *cid.hash());
    let (set, hex) = (dcbor::Set(vec![cid, other]), format!("82 {link} d82a450001710000"));
    keeps(set.clone(), &hex);
    everywhere(Links(set), &hex);
    mismatches::<Flat<Holder<Links<dcbor::Set<Vec<Cid>>>>>>(DCBOR, "a1 6176 81 4401550000");
}

#[test]
fn a_number_in_a_link_has_one_encoding() {
    // The version overflows, the codec overflows, and the codec has a needless zero.
    for hex in [
        "d82a4e0081808080808080808002550000",
        "d82a4e0001d58080808080808080020000",
        "d82a460001d5000000",
    ] {
        mismatches::<Links<Cid>>(DCBOR, hex);
    }
    let largest = Cid::new_v1(u64::MAX, *parsed::<Cid>("bafkqaaa").hash());
    round_trips(Links(largest), "d82a4e0001ffffffffffffffffff010000");
}

#[test]
fn a_decimal_is_read_by_a_type_without_scientific_notation() {
    for zeros in [64, 65, 9_999] {
        let number = Decimal(num_bigint::BigInt::from(-10).pow(zeros));
        dcbor::check_deterministic(&number).unwrap();
        assert_eq!(
            serde_json::from_str::<Decimal<_>>(&serde_json::to_string(&number).unwrap()).ok(),
            Some(number)
        );
    }
    round_trips(Decimal(num_bigint::BigInt::from(10).pow(65)), "c482184101");
}
