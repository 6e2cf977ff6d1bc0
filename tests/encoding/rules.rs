//! Each rule of the draft, broken in each place where an item can stand.

use std::collections::BTreeMap;

use crate::common::*;
use dcbor::ErrorKind::{self, *};
use dcbor::Value;
use serde::Deserialize;

/// A faulty item, the rule, the offset of the fault within the item, and whether CDE allows it.
const FAULTS: &[(&str, ErrorKind, usize, bool)] = &[
    ("5f 4101 ff", IndefiniteLength, 0, false),
    ("7f 6161 ff", IndefiniteLength, 0, false),
    ("9f 01 ff", IndefiniteLength, 0, false),
    ("bf 0102 ff", IndefiniteLength, 0, false),
    ("1817", NotShortest, 0, false),
    ("1900ff", NotShortest, 0, false),
    ("1a0000ffff", NotShortest, 0, false),
    ("1b00000000ffffffff", NotShortest, 0, false),
    ("3817", NotShortest, 0, false),
    ("5801 00", NotShortest, 0, false),
    ("7801 61", NotShortest, 0, false),
    ("9800", NotShortest, 0, false),
    ("b90000", NotShortest, 0, false),
    ("d801 00", NotShortest, 0, false),
    ("fa3fc00000", NotShortest, 0, false),
    ("fb3ff19999a0000000", NotShortest, 0, false),
    ("c2 4105", InvalidBignum, 0, false),
    ("c2 40", InvalidBignum, 0, false),
    ("c2 01", InvalidBignum, 0, false),
    ("c2 48ffffffffffffffff", InvalidBignum, 0, false),
    ("c3 487fffffffffffffff", InvalidBignum, 0, false),
    ("c2 4a00010000000000000000", InvalidBignum, 0, false),
    ("a2 6162 00 6161 00", UnsortedKey, 4, false),
    ("a2 626161 00 6162 00", UnsortedKey, 5, false),
    ("a2 20 00 1818 00", UnsortedKey, 3, false),
    ("a2 69616161616161616162 00 69616161616161616161 00", UnsortedKey, 12, false),
    ("a2 6161 00 6161 01", DuplicateKey, 4, false),
    ("a2 00 00 00 01", DuplicateKey, 3, false),
    ("a2 69616161616161616161 00 69616161616161616161 01", DuplicateKey, 12, false),
    ("f90000", UnreducedFloat, 0, true),
    ("f98000", UnreducedFloat, 0, true),
    ("fa4f800000", UnreducedFloat, 0, true),
    ("fa4b000001", UnreducedFloat, 0, true),
    ("fadf000000", UnreducedFloat, 0, true),
    ("fb43e0000000000001", UnreducedFloat, 0, true),
    ("f9fe00", NonCanonicalNan, 0, true),
    ("fa7f800001", NonCanonicalNan, 0, true),
    ("3b8000000000000000", NegativeOutOfRange, 0, true),
    ("f7", SimpleValue, 0, true),
    ("f3", SimpleValue, 0, true),
    ("f820", SimpleValue, 0, true),
    ("6365cc81", NotNfc, 0, true),
    ("63e284ab", NotNfc, 0, true),
    ("61ff", InvalidUtf8, 0, false),
    ("62c080", InvalidUtf8, 0, false),
    ("63eda080", InvalidUtf8, 0, false),
    ("62e282", InvalidUtf8, 0, false),
    ("1c", Malformed, 0, false),
    ("1f", Malformed, 0, false),
    ("df", Malformed, 0, false),
    ("fc", Malformed, 0, false),
    ("ff", Malformed, 0, false),
    ("f814", Malformed, 0, false),
];

/// The bytes before and after an item, and the path to it.
const PLACES: &[(&str, &str, &str)] = &[
    ("", "", ""),
    ("82 00", "", "[1]"),
    ("82", "49 000000000000000000", "[0]"),
    ("a1 6176 81 a1 20", "", ".v[0][-1]"),
    ("a1 6176 a1", "00", ".v"),
    ("a1 6176 a1 81", "00", ".v"),
    ("81 d820", "", "[0]"),
    ("a2 6175", "6176 00", ".u"),
];

#[derive(Debug, Deserialize)]
#[expect(dead_code)]
struct Flat {
    #[serde(flatten)]
    inner: Holder<u8>,
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
#[expect(dead_code)]
enum Untagged {
    Holder(Holder<u8>),
}

#[test]
fn every_fault_is_found_in_every_place_whatever_the_type() {
    for &(fault, kind, inside, is_cde) in FAULTS {
        for &(before, after, path) in PLACES {
            let (hex, offset) = (format!("{before}{fault}{after}"), unhex(before).len() + inside);
            refuses(DCBOR, &hex, kind, offset, path);
            if is_cde {
                accepts(CDE, &hex)
            } else {
                refuses(CDE, &hex, kind, offset, path)
            }

            macro_rules! for_types {
                ($($type:ty),*) => {$(
                    let error = dcbor::from_slice::<$type>(&unhex(&hex)).unwrap_err();
                    let found = (error.kind(), error.offset(), error.path());
                    assert_eq!(found, (kind, Some(offset), path), "{hex} as {}", stringify!($type));
                )*};
            }
            for_types!(Holder<u8>, Flat, Untagged, BTreeMap<Value, Value>, Vec<f64>, String, i128);
        }
    }
}

#[test]
fn tag_201_brings_the_rules_of_dcbor_into_cde() {
    for &(fault, kind, inside, _) in FAULTS {
        refuses(CDE, &format!("d8c9 81 {fault}"), kind, 3 + inside, "[0]");
    }
    accepts(CDE, "82 d8c9 02 f94000");
}

#[test]
fn cde_counts_the_two_zeros_as_one_key() {
    refuses(CDE, "a3 f90000 00 f93c00 00 f98000 00", DuplicateKey, 9, "");
    cannot_encode(CDE, &Entries(vec![(-0.0, 0), (1.0, 0), (0.0, 0)]), DuplicateKey);
    accepts(CDE, "a2 00 00 f98000 00");
    accepts(CDE, "a2 f90000 00 f98001 00");
}

#[test]
fn the_profiles_differ_on_integers_just_below_the_least_i64() {
    round_trips(-(1i128 << 63) - 1, "c3 48 8000000000000000");
    round_trips(-(1i128 << 64), "c3 48 ffffffffffffffff");
    refuses(CDE, "c3 48 8000000000000000", InvalidBignum, 0, "");
}

#[test]
fn the_first_fault_is_the_one_reported() {
    refuses(DCBOR, "83 00 1800 f7", NotShortest, 2, "[1]");
    refuses(DCBOR, "9a00ffffff 1800", NotShortest, 5, "[0]");
    refuses(DCBOR, "00 1800", TrailingBytes, 1, "");
}

#[test]
fn keys_collide_after_reduction_and_normalization() {
    let error = cannot_encode(DCBOR, &Entries(vec![("é", 1), ("e\u{301}", 2)]), DuplicateKey);
    assert_eq!(error.to_string(), r#"duplicate map key "é""#);
    let numbers = [Value::Float(1.0), Value::Null, Value::Integer(1)];
    cannot_encode(DCBOR, &Entries(numbers.map(|key| (key, ())).into()), DuplicateKey);
    cannot_encode(DCBOR, &Entries(vec![(f64::NAN, 0), (-f64::NAN, 0)]), DuplicateKey);
    for name in ["a", "a_name_of_some_length"] {
        cannot_encode(DCBOR, &Fields(vec![(name, 1), (name, 2)]), DuplicateKey);
        cannot_encode(DCBOR, &Fields(vec![(name, 1), ("b", 0), (name, 2)]), DuplicateKey);
    }
}

#[test]
fn a_repeated_name_is_found_in_a_struct_like_earlier_ones() {
    let row = |last| Fields(vec![("z", 0), ("long_name_1", 1), (last, 2)]);
    let mut rows = vec![row("long_name_2"); 200];
    rows.push(row("long_name_1"));
    assert_eq!(cannot_encode(DCBOR, &rows, DuplicateKey).path(), "[200]");
}

#[test]
fn text_is_normalized_or_refused_as_the_options_say() {
    encodes(DCBOR, "e\u{301}", "62c3a9");
    encodes(DCBOR, &'\u{212b}', "62c385");
    encodes(CDE, "e\u{301}", "6365cc81");
    encodes(DCBOR.normalize_text(false), "é", "62c3a9");
    let error = cannot_encode(DCBOR.normalize_text(false), &["e\u{301}"], NotNfc);
    assert_eq!(error.to_string(), r#"text "e\u0301" is not in NFC (in [0])"#);
}

#[test]
fn what_could_not_be_read_back_after_normalization_is_refused() {
    #[derive(serde::Serialize)]
    enum Named {
        #[serde(rename = "e\u{301}")]
        Unit,
        #[serde(rename = "a\u{301}")]
        Newtype(u8),
    }
    cannot_encode(DCBOR, &Named::Unit, NotNfc);
    cannot_encode(DCBOR, &Named::Newtype(0), NotNfc);
    cannot_encode(DCBOR, &Fields(vec![("e\u{301}", 0)]), NotNfc);
    cannot_encode(DCBOR, &'\u{958}', NotNfc);
    round_trips_with(CDE, '\u{958}', "63e0a598");
    encodes(DCBOR, &Fields(vec![("é", 0)]), "a1 62c3a9 00");
}

#[test]
fn long_keys_are_told_apart_at_every_place() {
    for place in 0..30 {
        let key = |byte: &str, rest: &str| {
            format!("781e {} {byte} {}", "6d".repeat(place), rest.repeat(29 - place))
        };
        let (low, high) = (key("61", "7a"), key("62", "61"));
        accepts(DCBOR, &format!("a2 {low} f6 {high} 00"));
        refuses(DCBOR, &format!("a2 {high} 00 {low} f6"), UnsortedKey, 34, "");
        refuses(DCBOR, &format!("a2 {low} 00 {low} f6"), DuplicateKey, 34, "");
    }
}
