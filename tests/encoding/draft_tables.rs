//! Every row of the tables in draft-mcnally-deterministic-cbor-14 and draft-ietf-cbor-cde-13, for
//! each Rust type that can hold its value.

use crate::common::tables::*;
use crate::common::*;
use crate::model::float::{DOUBLE, HALF, SINGLE};

use dcbor::{Options, Value};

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
