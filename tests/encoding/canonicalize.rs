//! Mending CBOR that is not deterministic. `properties.rs` holds it against the model.

use crate::common::*;
use dcbor::ErrorKind::*;

#[test]
fn mends_the_form() {
    for (hex, mended) in [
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
        assert_eq!(dcbor::canonicalize(&unhex(hex)).unwrap(), unhex(mended), "{hex}");
        accepts(DCBOR, mended);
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
