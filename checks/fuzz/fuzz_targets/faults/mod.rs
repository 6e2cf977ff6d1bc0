//! Comparing the errors that two ways of reading give for one input.

use dcbor::Error;

/// Requires the same message. The guess that the input is JSON is made from the bytes at hand, of which
/// a stream has fewer than a slice. So one error may have that guess in place of the other's advice.
#[track_caller]
pub fn assert_same(a: &Error, b: &Error) {
    assert_eq!((a.kind(), a.offset(), a.path()), (b.kind(), b.offset(), b.path()));
    let (a, b) = (a.to_string(), b.to_string());
    let before_guess = |one: &str, other: &str| {
        let fault = one.strip_suffix("; the input looks like JSON, not CBOR");
        let advice = fault.and_then(|fault| other.strip_prefix(fault));
        advice.is_some_and(|advice| advice.is_empty() || advice.starts_with("; "))
    };
    assert!(a == b || before_guess(&a, &b) || before_guess(&b, &a), "{a:?} differs from {b:?}");
}
