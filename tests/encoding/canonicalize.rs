//! Converting CBOR that is not deterministic. `properties.rs` holds it against the model.

use crate::common::*;
use dcbor::ErrorKind::*;

#[test]
fn converts_the_encoding() {
    for (hex, canonical) in [
        ("1b0000000000000001", "01"),
        ("9f 01 9f ff ff", "82 01 80"),
        ("bf 6162 01 6161 f93c00 ff", "a2 6161 01 6162 01"),
        ("7f 6165 62cc81 ff", "62c3a9"),
        ("5f ff", "40"),
        ("fb7ff8000000000001", "f97e00"),
        ("fb3ff8000000000000", "f93e00"),
        ("3bffffffffffffffff", "c3 48ffffffffffffffff"),
        ("d802 43000005", "05"),
        ("c3 40", "20"),
        ("c2 52 000101010101010101010101010101010101", "c2 51 0101010101010101010101010101010101"),
        ("d818 421800", "d818 421800"),
    ] {
        assert_eq!(dcbor::canonicalize(&unhex(hex)).unwrap(), unhex(canonical), "{hex}");
        accepts(DCBOR, canonical);
    }
}

#[test]
fn refuses_what_has_no_meaning_and_says_where() {
    for (hex, kind, offset, path) in [
        ("9f 00 f7 ff", SimpleValue, 2, "[1]"),
        ("81 a3 01 00 02 00 f93c00 00", DuplicateKey, 6, "[0]"),
        ("bf 62c3a9 00 6365cc81 00 ff", DuplicateKey, 5, ""),
        ("a1 6161 c2 01", InvalidBignum, 3, ".a"),
        ("7f 61c3 61a9 ff", InvalidUtf8, 1, ""),
        ("5f 6161 ff", Malformed, 1, ""),
        ("5f 5fff ff", Malformed, 1, ""),
        ("bf 00 ff", Malformed, 2, "[0]"),
        ("9f 00", UnexpectedEnd, 2, "[1]"),
        ("00 00", TrailingBytes, 1, ""),
    ] {
        let error = dcbor::canonicalize(&unhex(hex)).unwrap_err();
        assert_eq!(
            (error.kind(), error.offset(), error.path()),
            (kind, Some(offset), path),
            "{hex}"
        );
    }
}

#[test]
fn a_change_that_gives_a_reference_another_target_is_refused() {
    for (hex, tag, offset) in [
        // 256([{"zzz": "first", "aaa": "other"}, 25(1)])
        ("d90100 82 a2 637a7a7a 656669727374 63616161 656f74686572 d81901", 25, 25),
        // A string in chunks has no number, until it is joined.
        ("d90100 83 7f 63616161 ff 63626262 d81900", 25, 14),
        // Text that NFC shortens loses its number, and so does a bignum that becomes an integer.
        ("d90100 83 6365cc81 63626262 d81900", 25, 12),
        ("d90100 83 c243010203 63626262 d81901", 25, 13),
        // [{2: 28([]), 1: 28([])}, 29(0)], and a reference that would come before its target.
        ("82 a2 02 d81c80 01 d81c80 d81d00", 29, 10),
        ("a2 02 d81c80 01 d81d00", 29, 6),
        // {2: 57343([57344, ["a"], 1]), 1: 57344([2])}
        ("a2 02 d9dfff 83 19e000 816161 01 01 d9e000 8102", 57344, 14),
    ] {
        let error = dcbor::canonicalize(&unhex(hex)).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (OrderDependentTag, Some(offset)), "{hex}");
        assert!(error.to_string().starts_with(&format!("tag {tag} ")), "{error}");
    }
}

#[test]
fn a_change_that_keeps_each_target_is_made() {
    for (hex, converted) in [
        ("d90100 9f 63616161 a2 0200 01d81900 ff", "d90100 82 63616161 a2 01d81900 0200"),
        ("d90100 a2 637a7a7a 00 63616161 00", "d90100 a2 63616161 00 637a7a7a 00"),
        (
            "a2 02 d90100 82 63616161 d81900 01 63626262",
            "a2 01 63626262 02 d90100 82 63616161 d81900",
        ),
        ("83 d81c80 d81c01 a2 02 d81d00 01 d81d01", "83 d81c80 d81c01 a2 01 d81d01 02 d81d00"),
        ("9f d81905 ff", "81 d81905"),
    ] {
        assert_eq!(dcbor::canonicalize(&unhex(hex)).unwrap(), unhex(converted), "{hex}");
    }
}
