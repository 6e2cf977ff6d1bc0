//! Each type of serde's data model has one wire form. Expected bytes follow RFC 8949 appendix A
//! and the mapping in `docs/format.md`.

use std::collections::{BTreeMap, HashMap};
use std::net::Ipv4Addr;

use crate::common::*;
use dcbor::bytes::ByteBuf;
use serde::{Deserialize, Serialize, Serializer};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Unit;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Newtype(u8);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Pair(u8, bool);

#[derive(Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Point {
    yy: u8,
    z: u8,
    x: u8,
}

#[derive(Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Variant {
    U,
    N(u8),
    T(u8, u8),
    S { b: u8, a: u8 },
}

#[test]
fn scalars() {
    round_trips(false, "f4");
    round_trips(true, "f5");
    round_trips((), "f6");
    round_trips(Unit, "f6");
    round_trips(None::<u8>, "f6");
    round_trips(Some(1u8), "01");
    round_trips(Newtype(1), "01");
    round_trips('水', "63e6b0b4");
    round_trips(String::new(), "60");
    round_trips("𐅑".to_owned(), "64f0908591");
    round_trips(ByteBuf::from([1, 2, 3, 4]), "4401020304");
    round_trips(Ipv4Addr::new(1, 2, 3, 4), "8401020304");
}

#[test]
fn integers_of_128_bits() {
    round_trips(u128::MAX, "c2 50 ffffffffffffffffffffffffffffffff");
    round_trips(i128::MAX, "c2 50 7fffffffffffffffffffffffffffffff");
    round_trips(i128::MIN, "c3 50 7fffffffffffffffffffffffffffffff");
    mismatches::<i128>(DCBOR, "c2 50 80000000000000000000000000000000");
    mismatches::<i128>(DCBOR, "c3 50 80000000000000000000000000000000");
    mismatches::<u128>(DCBOR, "c2 51 0100000000000000000000000000000000");
}

#[test]
fn lengths_at_each_width() {
    for (len, argument) in [(23, "17"), (24, "1818"), (255, "18ff"), (256, "190100")] {
        let head = |major: u8| {
            let mut head = unhex(argument);
            head[0] |= major << 5;
            hex::encode(head)
        };
        round_trips(ByteBuf::from(vec![7; len]), &(head(2) + &"07".repeat(len)));
        round_trips("a".repeat(len), &(head(3) + &"61".repeat(len)));
        round_trips(vec![7u8; len], &(head(4) + &"07".repeat(len)));
    }
}

#[test]
fn compounds() {
    round_trips(Vec::<u8>::new(), "80");
    round_trips((1u8, [2u8, 3], vec![4u8, 5]), "8301820203820405");
    round_trips(Pair(1, true), "8201f5");
    round_trips(Point { yy: 1, z: 2, x: 3 }, "a3 6178 03 617a 02 627979 01");
    round_trips(Variant::U, "6155");
    round_trips(Variant::N(1), "a1 614e 01");
    round_trips(Variant::T(1, 2), "a1 6154 820102");
    round_trips(Variant::S { b: 1, a: 2 }, "a1 6153 a2 6161 02 6162 01");
}

#[test]
fn keys_of_any_type_sort_by_their_bytes() {
    round_trips(BTreeMap::from([(-1, ()), (100, ()), (10, ())]), "a3 0af6 1864f6 20f6");
    round_trips(HashMap::from([(None, 0), (Some(true), 1)]), "a2 f501 f600");
    round_trips(HashMap::from([(vec![-1], 0), (vec![100], 1)]), "a2 811864 01 8120 00");
    round_trips(HashMap::from([(Variant::N(1), 0), (Variant::U, 1)]), "a2 6155 01 a1614e01 00");
    round_trips(HashMap::from([(Point { yy: 1, z: 2, x: 3 }, 0)]), "a1 a3617803617a0262797901 00");
    // The example of RFC 8949 section 4.2.1.
    let keys = dcbor::dcbor!([false, [-1], [100], "aa", "z", -1, 100, 10]);
    let entries = Entries(keys.as_array().unwrap().iter().map(|key| (key, 0)).collect());
    encodes(DCBOR, &entries, "a8 0a00 186400 2000 617a00 62616100 81186400 812000 f400");
}

#[test]
fn lengths_that_serde_does_not_know() {
    struct Unsized(u16);
    impl Serialize for Unsized {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq((0..self.0).filter(|_| true).map(|_| true))
        }
    }
    for (len, head) in [(0, "80"), (23, "97"), (24, "9818"), (256, "990100")] {
        encodes(DCBOR, &(Unsized(len), 1), &format!("82 {head} {} 01", "f5".repeat(len.into())));
    }
}

#[test]
fn collected_text_is_normalized_across_its_pieces() {
    let (base, mark) = (String::from("e"), '\u{301}');
    crate::common::encodes_with_room(DCBOR, &format_args!("{base}{mark}"), "62c3a9", 4);
}

#[test]
fn text_and_bytes_are_borrowed() {
    let bytes = unhex("82 62c3a9 420102");
    let (text, data): (&str, &[u8]) = dcbor::from_slice(&bytes).unwrap();
    assert!(std::ptr::eq(text.as_bytes(), &bytes[2..4]) && std::ptr::eq(data, &bytes[5..]));
}

#[test]
fn no_type_takes_a_second_form() {
    macro_rules! table {
        ($($type:ty: $($hex:literal),*;)*) => {$($(mismatches::<$type>(DCBOR, $hex);)*)*};
    }
    table! {
        bool: "00", "f6";
        (): "80", "f4";
        Unit: "80", "a0";
        u8: "190100", "20", "f93e00", "c101", "6131", "f5";
        i64: "1b8000000000000000", "c3488000000000000000";
        f32: "1a01000001", "fb3ff199999999999a", "3a01000000";
        f64: "1b0020000000000001", "c249010000000000000000", "f6";
        char: "60", "626162", "1861";
        String: "4161", "c06161", "816161";
        ByteBuf: "6161", "8101";
        Vec<u8>: "4101", "a0", "c101", "f6";
        (u8, u8): "8101", "83010203", "c101";
        Newtype: "8101", "c101";
        Option<u8>: "8101", "c1f6";
        Holder<u8>: "8101", "a10001", "a1417601", "a0", "c1a1617601", "a2000061760 1";
        BTreeMap<u8, u8>: "80", "81820101";
        Variant: "00", "4155", "a16155f6", "614e", "a0", "a10101", "a2614e01615482 0102", "82614e01",
            "a16153820102", "a1615483010203", "6158";
    }
}

#[test]
fn items_at_every_place_around_the_growth_of_the_buffer() {
    let tail = (24, 256, 65536, 1u64 << 32, 1.1, 1.1f32, 1.5, "text", Holder { v: 0 });
    let hex = "89 1818 190100 1a00010000 1b0000000100000000 fb3ff199999999999a fa3f8ccccd f93e00 6474657874 a1617600";
    for len in 460..520 {
        let bytes = dcbor::to_vec(&(ByteBuf::from(vec![0; len]), &tail)).unwrap();
        assert_eq!(bytes[4 + len..], unhex(hex));
    }
}

/// Serde's own lists of bytes have a fast path, which a list of wrapped bytes does not take.
#[test]
fn a_list_of_bytes_is_read_as_any_other_list() {
    use std::num::Wrapping;
    fn outcome<T: serde::de::DeserializeOwned + Serialize>(hex: &str) -> Result<Vec<u8>, String> {
        let read = dcbor::from_slice::<(T, u8)>(&unhex(&format!("82 {hex} 07")));
        read.map(|it| dcbor::to_vec(&it).unwrap()).map_err(|error| error.to_string())
    }
    round_trips(vec![0u8, 23, 24, 255], "84 00 17 1818 18ff");
    round_trips([255u8, 24, 23, 0], "84 18ff 1818 17 00");
    for second in ["00", "17", "1818", "18ff", "1817", "190100", "20", "f6", "60", "8100", "18", ""]
    {
        for list in
            [format!("81 {second}"), format!("82 01 {second}"), format!("83 01 {second} 02")]
        {
            assert_eq!(outcome::<Vec<u8>>(&list), outcome::<Vec<Wrapping<u8>>>(&list), "{list}");
            assert_eq!(outcome::<[u8; 2]>(&list), outcome::<[Wrapping<u8>; 2]>(&list), "{list}");
        }
    }
    let error = outcome::<Vec<u8>>("82 01 190100").unwrap_err();
    assert_eq!(error, "invalid value: integer `256`, expected u8 at byte 3 (in [0][1])");
}
