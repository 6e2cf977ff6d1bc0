//! Diagnostic notation and annotated hex. Expected text follows RFC 8949 section 8 and appendix A.

use crate::common::*;
use dcbor::{ErrorKind, diag};

const NOTATION: &[(&str, &str)] = &[
    ("1bffffffffffffffff", "18446744073709551615"),
    ("3bffffffffffffffff", "-18446744073709551616"),
    ("c249010000000000000000", "18446744073709551616"),
    ("c349010000000000000000", "-18446744073709551617"),
    ("c348ffffffffffffffff", "3(h'ffffffffffffffff')"),
    ("c24105", "2(h'05')"),
    ("d80249010000000000000000", "2_0(h'010000000000000000')"),
    ("c25809010000000000000000", "2(h'010000000000000000'_0)"),
    ("c649010000000000000000", "6(h'010000000000000000')"),
    ("c269616161616161616161", r#"2("aaaaaaaaa")"#),
    ("f98000", "-0.0"),
    ("fb3ff199999999999a", "1.1"),
    ("fa47c35000", "100000.0"),
    ("fb7e37e43c8800759c", "1.0e+300"),
    ("f90001", "5.960464477539063e-8"),
    ("f90400", "0.00006103515625"),
    ("f9fc00", "-Infinity"),
    ("f97c00", "Infinity"),
    ("f97e00", "NaN"),
    ("fa7fc00000", "NaN_2"),
    ("f97e01", "float'7e01'"),
    ("fb3ff8000000000000", "1.5_3"),
    ("84f4f5f6f7", "[false, true, null, undefined]"),
    ("82f0f8ff", "[simple(16), simple(255)]"),
    ("c11a514b67b0", "1(1363896240)"),
    ("62225c", r#""\"\\""#),
    ("63e6b0b4", r#""水""#),
    ("6365cc81", r#""e\u0301""#),
    ("691b0a7fc29be280ae09", r#""\u001b\n\u007f\u009b\u202e\t""#),
    ("61ff", "t1<<h'ff'>>"),
    ("a26161016162820203", r#"{"a": 1, "b": [2, 3]}"#),
    ("8280a0", "[[], {}]"),
    ("5f42010243030405ff", "(_ h'0102', h'030405')"),
    ("825fff7fff", r#"[''_, ""_]"#),
    ("9f018202039f0405ffff", "[_ 1, [2, 3], [_ 4, 5]]"),
    ("bf6161019fff00ff", r#"{_ "a": 1, [_ ]: 0}"#),
    ("980219000c780161", r#"[_0 12_1, "a"_0]"#),
];

#[test]
fn compact() {
    for (hex, text) in NOTATION {
        assert_eq!(diag::compact(&unhex(hex)).unwrap(), *text);
    }
}

#[test]
fn indented() {
    let bytes = unhex("a2 6161 c1 82 01 80 6162 9f a0 ff");
    let expected = "{\n  \"a\": 1([\n    1,\n    []\n  ]),\n  \"b\": [_\n    {}\n  ]\n}";
    assert_eq!(diag::indented(&bytes).unwrap(), expected);
}

#[test]
fn annotated() {
    let bytes = unhex("bf 611b c1 3863 51 000102030405060708090a0b0c0d0e0f10 f93e00 ff");
    let expected = r#"bf                                      # map(*)
  61 1b                                 # text(1) "\u001b"
  c1                                    # tag(1)
    38 63                               # negative(-100)
  51 000102030405060708090a0b0c0d0e0f   # bytes(17)
    10
  f9 3e00                               # float(1.5)
  ff                                    # break"#;
    assert_eq!(diag::annotated(&bytes).unwrap(), expected);
}

#[test]
fn annotated_hex_without_its_comments_is_the_input() {
    for (hex, _) in NOTATION {
        let text = diag::annotated(&unhex(hex)).unwrap();
        let digits: String = text.lines().map(|line| line.split('#').next().unwrap()).collect();
        assert_eq!(unhex(&digits), unhex(hex));
    }
}

#[test]
fn what_is_not_well_formed_is_an_error() {
    for (hex, kind, offset) in [
        ("82 00", ErrorKind::UnexpectedEnd, 2),
        ("81 ff", ErrorKind::Malformed, 1),
        ("f818", ErrorKind::Malformed, 0),
        ("00 00", ErrorKind::TrailingBytes, 1),
    ] {
        for print in [diag::compact, diag::indented, diag::annotated] {
            let error = print(&unhex(hex)).unwrap_err();
            assert_eq!((error.kind(), error.offset()), (kind, Some(offset)));
        }
    }
}
