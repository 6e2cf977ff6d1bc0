//! Every row of the tables in draft-mcnally-deterministic-cbor-14 and draft-ietf-cbor-cde-13, for
//! each Rust type that can hold its value.

use crate::common::*;
use crate::model::float::{DOUBLE, HALF, SINGLE};
use dcbor::ErrorKind::*;
use dcbor::{ErrorKind, Options, Value};

/// dCBOR table 3.
const DCBOR_INTEGERS: &[(i128, &str)] = &[
    (0, "00"),
    (1, "01"),
    (23, "17"),
    (24, "1818"),
    (255, "18ff"),
    (65535, "19ffff"),
    (65536, "1a00010000"),
    (4294967295, "1affffffff"),
    (4294967296, "1b0000000100000000"),
    (18446744073709551615, "1bffffffffffffffff"),
    (-1, "20"),
    (-2, "21"),
    (-127, "387e"),
    (-128, "387f"),
    (-32768, "397fff"),
    (-2147483648, "3a7fffffff"),
    (-9223372036854775808, "3b7fffffffffffffff"),
];

/// dCBOR table 3.
const DCBOR_FLOATS: &[(&str, &str)] = &[
    ("1.5", "f93e00"),
    ("2345678.25", "fa4a0f2b39"),
    ("1.2", "fb3ff3333333333333"),
    ("42.0", "182a"),
    ("2345678.0", "1a0023cace"),
    ("-2345678.0", "3a0023cacd"),
    ("-0.0", "00"),
    ("5.960464477539063e-08", "f90001"),
    ("1.401298464324817e-45", "fa00000001"),
    ("5e-324", "fb0000000000000001"),
    ("2.2250738585072014e-308", "fb0010000000000000"),
    ("6.103515625e-05", "f90400"),
    ("65504.0", "19ffe0"),
    ("33554430.0", "1a01fffffe"),
    ("-9223372036854774784.0", "3b7ffffffffffffbff"),
    ("18446744073709550000.0", "1bfffffffffffff800"),
    ("18446744073709552000.0", "fa5f800000"),
    ("-18446742974197924000.0", "fadf7fffff"),
    ("3.4028234663852886e+38", "fa7f7fffff"),
    ("3.402823466385289e+38", "fb47efffffe0000001"),
    ("1.7976931348623157e+308", "fb7fefffffffffffff"),
    ("Infinity", "f97c00"),
    ("-Infinity", "f9fc00"),
    ("NaN", "f97e00"),
];

/// dCBOR table 4.
const NOT_DCBOR: &[(&str, ErrorKind)] = &[
    ("f94a00", UnreducedFloat),
    ("fb3ff8000000000000", NotShortest),
    ("3b8000000000000000", NegativeOutOfRange),
    ("3bffffffffffffffff", NegativeOutOfRange),
    ("fb7ff0000000000000", NotShortest),
    ("fa7f800000", NotShortest),
    ("fbfff0000000000000", NotShortest),
    ("faff800000", NotShortest),
    ("fb7ff9100000000001", NonCanonicalNan),
    ("faffc00001", NonCanonicalNan),
    ("f97e01", NonCanonicalNan),
];

/// CDE table 4, and the large number after table 7.
const CDE_INTEGERS: &[(i128, &str)] = &[
    (0, "00"),
    (-1, "20"),
    (23, "17"),
    (-24, "37"),
    (24, "1818"),
    (-25, "3818"),
    (255, "18ff"),
    (-256, "38ff"),
    (256, "190100"),
    (-257, "390100"),
    (65535, "19ffff"),
    (-65536, "39ffff"),
    (65536, "1a00010000"),
    (-65537, "3a00010000"),
    (4294967295, "1affffffff"),
    (-4294967296, "3affffffff"),
    (4294967296, "1b0000000100000000"),
    (-4294967297, "3b0000000100000000"),
    (18446744073709551615, "1bffffffffffffffff"),
    (-18446744073709551616, "3bffffffffffffffff"),
    (18446744073709551616, "c249010000000000000000"),
    (-18446744073709551617, "c349010000000000000000"),
    (100000000000000000000, "c249056bc75e2d63100000"),
];

/// CDE table 5.
const CDE_FLOATS: &[(&str, &str)] = &[
    ("0.0", "f90000"),
    ("-0.0", "f98000"),
    ("Infinity", "f97c00"),
    ("-Infinity", "f9fc00"),
    ("NaN", "f97e00"),
    ("5.960464477539063e-8", "f90001"),
    ("0.00006097555160522461", "f903ff"),
    ("0.00006103515625", "f90400"),
    ("65504.0", "f97bff"),
    ("1.401298464324817e-45", "fa00000001"),
    ("1.1754942106924411e-38", "fa007fffff"),
    ("1.1754943508222875e-38", "fa00800000"),
    ("3.4028234663852886e+38", "fa7f7fffff"),
    ("5.0e-324", "fb0000000000000001"),
    ("2.225073858507201e-308", "fb000fffffffffffff"),
    ("2.2250738585072014e-308", "fb0010000000000000"),
    ("1.7976931348623157e+308", "fb7fefffffffffffff"),
    ("-0.0000033333333333333333", "fbbecbf647612f3696"),
    ("10.559998512268066", "fa4128f5c1"),
    ("10.559998512268068", "fb40251eb820000001"),
    ("295147905179352830000.0", "fa61800000"),
    ("2.0", "f94000"),
    ("-5.960464477539063e-8", "f98001"),
    ("-5.960464477539062e-8", "fbbe6fffffffffffff"),
    ("-5.960464477539064e-8", "fbbe70000000000001"),
    ("-5.960465188081798e-8", "fab3800001"),
    ("0.0000609755516052246", "fb3f0ff7ffffffffff"),
    ("0.000060975551605224616", "fb3f0ff80000000001"),
    ("0.000060975555243203416", "fa387fc001"),
    ("0.00006103515624999999", "fb3f0fffffffffffff"),
    ("0.00006103515625000001", "fb3f10000000000001"),
    ("0.00006103516352595761", "fa38800001"),
    ("65503.99999999999", "fb40effbffffffffff"),
    ("65504.00000000001", "fb40effc0000000001"),
    ("65504.00390625", "fa477fe001"),
    ("1.4012984643248169e-45", "fb369fffffffffffff"),
    ("1.4012984643248174e-45", "fb36a0000000000001"),
    ("1.175494210692441e-38", "fb380fffffbfffffff"),
    ("1.1754942106924412e-38", "fb380fffffc0000001"),
    ("1.1754943508222874e-38", "fb380fffffffffffff"),
    ("1.1754943508222878e-38", "fb3810000000000001"),
    ("3.4028234663852882e+38", "fb47efffffdfffffff"),
    ("3.402823466385289e+38", "fb47efffffe0000001"),
    ("float'7e01'", "f97e01"),
    ("float'7f800001'", "fa7f800001"),
    ("float'7fbfe000'", "f97dff"),
    ("float'7fbff000'", "fa7fbff000"),
    ("float'7fc00000'", "f97e00"),
    ("float'7ff0000000000001'", "fb7ff0000000000001"),
    ("float'7ff00000000003ff'", "fb7ff00000000003ff"),
    ("float'7ff0000020000000'", "fa7f800001"),
    ("float'7ff43d7c40000000'", "fa7fa1ebe2"),
    ("float'7ff7fffff0000000'", "fb7ff7fffff0000000"),
    ("float'7ff8000000000000'", "f97e00"),
    ("float'7fffe000'", "f97fff"),
    ("float'7ffff000'", "fa7ffff000"),
    ("float'7ffffc0000000000'", "f97fff"),
    ("float'7fffffffe0000000'", "fa7fffffff"),
    ("float'7fffffffffffffff'", "fb7fffffffffffffff"),
    ("float'fe00'", "f9fe00"),
    ("float'fff0000000000001'", "fbfff0000000000001"),
    ("float'fff8000000000000'", "f9fe00"),
    ("float'ffffffffe0000000'", "faffffffff"),
];

/// CDE tables 6 and 7: the bytes, the fault and its offset, and the canonical bytes.
const NOT_CDE: &[(&str, ErrorKind, usize, &str)] = &[
    ("a2616200616101", UnsortedKey, 4, "a2616101616200"),
    ("98020405", NotShortest, 0, "820405"),
    ("1900ff", NotShortest, 0, "18ff"),
    ("c34a00010000000000000000", InvalidBignum, 0, "c349010000000000000000"),
    ("fa41280000", NotShortest, 0, "f94940"),
    ("fa7fc00000", NotShortest, 0, "f97e00"),
    ("c243010000", InvalidBignum, 0, "1a00010000"),
    ("5f4101420203ff", IndefiniteLength, 0, "43010203"),
    ("1801", NotShortest, 0, "01"),
    ("190001", NotShortest, 0, "01"),
    ("1a00000001", NotShortest, 0, "01"),
    ("1b0000000000000001", NotShortest, 0, "01"),
    ("c24101", InvalidBignum, 0, "01"),
    ("c2420001", InvalidBignum, 0, "01"),
    ("c243000001", InvalidBignum, 0, "01"),
    ("c25f41004101ff", IndefiniteLength, 1, "01"),
];

/// An integer type reads the value if it can hold it, and refuses it otherwise.
fn check_integer(options: Options, value: i128, hex: &str) {
    macro_rules! for_types {
        ($($type:ty),*) => {$(
            match <$type>::try_from(value).ok() {
                Some(value) => round_trips_with(options, value, hex),
                None => drop(mismatches::<$type>(options, hex)),
            }
        )*};
    }
    for_types!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, isize);
    round_trips_with(options, value, hex);
    round_trips_with(options, Value::from(value), hex);
}

/// The same for the float types, bit for bit. `read` is what reduction leaves of `value`.
fn check_float(options: Options, value: f64, read: f64, hex: &str) {
    let single = |value: f64| SINGLE.bits(DOUBLE.value(value.to_bits())).map(|bits| bits as u32);
    encodes(options, &value, hex);
    encodes(options, &Value::Float(value), hex);
    for decoded in decodings::<f64>(options, &unhex(hex)) {
        assert_eq!(decoded.unwrap().to_bits(), read.to_bits(), "{hex}");
    }
    if let Some(bits) = single(value) {
        encodes(options, &f32::from_bits(bits), hex);
    }
    for decoded in decodings::<f32>(options, &unhex(hex)) {
        assert_eq!(decoded.ok().map(f32::to_bits), single(read), "{hex}");
    }
}

fn parse_float(notation: &str) -> f64 {
    let Some(digits) = notation.strip_prefix("float'") else { return notation.parse().unwrap() };
    let digits = digits.trim_end_matches('\'');
    let format = [HALF, SINGLE, DOUBLE][digits.len() / 8];
    format.value(u64::from_str_radix(digits, 16).unwrap()).to_f64()
}

#[test]
fn dcbor_integers() {
    for &(value, hex) in DCBOR_INTEGERS {
        check_integer(DCBOR, value, hex);
        if value as f64 as i128 == value {
            check_float(DCBOR, value as f64, value as f64, hex);
        } else {
            mismatches::<f64>(DCBOR, hex);
        }
    }
}

#[test]
fn dcbor_floats() {
    for &(notation, hex) in DCBOR_FLOATS {
        let value = parse_float(notation);
        check_float(DCBOR, value, if value == 0.0 { 0.0 } else { value }, hex);
        if hex.starts_with('f') {
            mismatches::<i128>(DCBOR, hex);
        } else {
            check_integer(DCBOR, value as i128, hex);
        }
    }
}

#[test]
fn every_nan_is_the_one_nan_of_dcbor() {
    for (notation, _) in CDE_FLOATS.iter().filter(|row| row.0.starts_with("float'")) {
        check_float(DCBOR, parse_float(notation), parse_float("float'7e00'"), "f97e00");
    }
}

#[test]
fn not_dcbor() {
    for &(hex, kind) in NOT_DCBOR {
        refuses(DCBOR, hex, kind, 0, "");
        macro_rules! for_types {
            ($($type:ty),*) => {$(
                assert_eq!(dcbor::from_slice::<$type>(&unhex(hex)).unwrap_err().kind(), kind);
            )*};
        }
        for_types!(f32, f64, u8, u64, i64, i128, u128, Option<f64>, serde_json::Value);
    }
}

#[test]
fn cde_integers() {
    for &(value, hex) in CDE_INTEGERS {
        check_integer(CDE, value, hex);
        mismatches::<f64>(CDE, hex);
    }
}

#[test]
fn cde_floats() {
    for &(notation, hex) in CDE_FLOATS {
        let value = parse_float(notation);
        check_float(CDE, value, value, hex);
        mismatches::<i128>(CDE, hex);
    }
}

#[test]
fn not_cde() {
    for &(hex, kind, offset, canonical) in NOT_CDE {
        refuses(CDE, hex, kind, offset, "");
        assert_eq!(dcbor::cde::canonicalize(&unhex(hex)).unwrap(), unhex(canonical));
        accepts(CDE, canonical);
    }
}
