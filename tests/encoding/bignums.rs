//! `Options::opaque_bignums`, for the small bignums that the reference crate writes.

use crate::common::*;
use dcbor::{ErrorKind, Options, RawValue};
use serde::Deserialize;

const OPAQUE: Options = DCBOR.opaque_bignums(true);
const SMALL: [&str; 4] = ["c2420100", "c240", "c34100", "c24a00010000000000000000"];

#[test]
fn by_default_they_are_refused_with_the_name_of_the_option() {
    for hex in SMALL {
        refuses(DCBOR, hex, ErrorKind::InvalidBignum, 0, "");
        assert!(dcbor::validate(&unhex(hex)).unwrap_err().to_string().contains("opaque_bignums"));
    }
}

#[test]
fn with_it_they_are_tags_like_any_other() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        A(RawValue),
    }
    for hex in SMALL.into_iter().chain(["c201", "c249010000000000000000"]) {
        accepts(OPAQUE, hex);
        let Buffered::A(raw) = OPAQUE.from_slice(&unhex(hex)).unwrap();
        assert_eq!(raw.as_bytes(), unhex(hex));
    }
    refuses(OPAQUE, "c2 5801 01", ErrorKind::NotShortest, 1, "");
}

#[test]
fn an_integer_type_still_takes_one_form() {
    for hex in SMALL {
        mismatches::<u128>(OPAQUE, hex);
        mismatches::<i128>(OPAQUE, hex);
        mismatches::<u64>(OPAQUE, hex);
        mismatches::<f64>(OPAQUE, hex);
    }
    round_trips_with(OPAQUE, (256u128, 1u128 << 64), "82 190100 c249010000000000000000");
}

#[test]
fn a_wide_integer_has_one_form_in_a_buffered_set_too() {
    derived! {
        struct Flat { #[serde(flatten)] inner: Holder<dcbor::Set<Vec<u128>>> }
    }
    let opaque = DCBOR.opaque_bignums(true);
    assert!(opaque.from_slice::<Flat>(&unhex("a1 6176 81 c24101")).is_err());
    let read = opaque.from_slice::<Flat>(&unhex("a1 6176 81 c249010000000000000000")).unwrap();
    assert_eq!(read.inner.v.0, [1 << 64]);
}
