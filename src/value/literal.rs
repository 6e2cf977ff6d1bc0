//! The `dcbor!` macro, and the functions that it expands to.

use serde::Serialize;

use super::{Map, Value};
use crate::options::Options;

/// Builds a [`Value`] from JSON-like syntax.
///
/// An element or value is `null`, `[…]`, `{…}` or any expression that implements `Serialize`. A key has
/// the same forms, but needs parentheses if it is more than one token or a negative number. Floats are
/// reduced and text is normalized.
///
/// ```
/// use dcbor::{Tagged, dcbor};
///
/// let price = 4.0;
/// let value = dcbor!({"total": price * 2.0, -1: [null, true], [0]: Tagged::<1, _>(0)});
/// assert_eq!(value.to_string(), r#"{-1: [null, true], "total": 8, [0]: 1(0)}"#);
/// ```
///
/// # Panics
///
/// If a key is repeated or an expression cannot be encoded. [`to_value`](crate::to_value) returns
/// an error instead.
#[macro_export]
macro_rules! dcbor {
    (null) => { $crate::Value::Null };
    ([$($item:tt),* $(,)?]) => { $crate::__literal::array([$($crate::dcbor!($item)),*]) };
    ([$($items:tt)+]) => { $crate::__dcbor_array!([] $($items)+) };
    ({$($key:tt: $value:tt),* $(,)?}) => {
        $crate::__literal::map([$(($crate::dcbor!($key), $crate::dcbor!($value))),*])
    };
    ({$($entries:tt)+}) => { $crate::__dcbor_map!([] $($entries)+) };
    (($value:expr)) => { $crate::__literal::leaf(&$value) };
    ($value:expr) => { $crate::__literal::leaf(&$value) };
}

/// Takes one element at a time, and gathers them in the brackets as single tokens.
#[doc(hidden)]
#[macro_export]
macro_rules! __dcbor_array {
    ([$($done:tt)*]) => { $crate::dcbor!([$($done),*]) };
    ([$($done:tt)*] $item:tt $(, $($rest:tt)*)?) => {
        $crate::__dcbor_array!([$($done)* $item] $($($rest)*)?)
    };
    ([$($done:tt)*] $item:expr $(, $($rest:tt)*)?) => {
        $crate::__dcbor_array!([$($done)* ($item)] $($($rest)*)?)
    };
}

/// Collects the entries of a map for `dcbor!`.
#[doc(hidden)]
#[macro_export]
macro_rules! __dcbor_map {
    ([$($done:tt)*]) => { $crate::dcbor!({$($done)*}) };
    ([$($done:tt)*] - $key:tt: $($rest:tt)+) => {
        $crate::__dcbor_map!([$($done)*] (-$key): $($rest)+)
    };
    ([$($done:tt)*] $key:tt: $value:tt $(, $($rest:tt)*)?) => {
        $crate::__dcbor_map!([$($done)* $key: $value,] $($($rest)*)?)
    };
    ([$($done:tt)*] $key:tt: $value:expr $(, $($rest:tt)*)?) => {
        $crate::__dcbor_map!([$($done)* $key: ($value),] $($($rest)*)?)
    };
}

/// An expression in `dcbor!`.
#[track_caller]
pub fn leaf<T: Serialize + ?Sized>(value: &T) -> Value {
    match super::to_value(value, Options::new()) {
        Ok(value) => value,
        Err(error) => panic!("dcbor!: {error}"),
    }
}

/// An array in `dcbor!`.
pub fn array<const N: usize>(items: [Value; N]) -> Value {
    Value::Array(items.into())
}

/// A map in `dcbor!`.
#[track_caller]
pub fn map<const N: usize>(entries: [(Value, Value); N]) -> Value {
    match Map::from_unique(entries.into()) {
        Ok(map) => Value::Map(map),
        Err(key) => panic!("dcbor!: duplicate map key {key}"),
    }
}
