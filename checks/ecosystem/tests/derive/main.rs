//! `dcbor::Serialize` and `dcbor::Deserialize`.

#[path = "../../../../tests/common/mod.rs"]
mod common;

use std::fmt::Debug;

use common::{respell, unhex};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Derives the usual traits for each item, with this crate's macros.
macro_rules! shaped {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)] $item
    )*};
}

mod attributes;
mod choices;
mod combined;
mod faults;
mod forms;
mod laws;
mod plain;
mod unknown_keys;

/// Requires that `value` has the bytes `hex` and comes back from them, and from other spellings only in a lenient read.
/// This is less than `round_trips`, which for so many types would take minutes to compile.
#[track_caller]
fn holds<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, hex: &str) {
    let bytes = unhex(hex);
    assert_eq!(hex::encode(dcbor::to_vec(&value).unwrap()), hex::encode(&bytes));
    assert_eq!(dcbor::from_slice::<T>(&bytes).unwrap(), value);
    for spelling in (0..12).map(|seed| respell::respell(&bytes, seed, true)) {
        let read = dcbor::lenient::from_slice::<T>(&spelling).map_err(|error| error.to_string());
        assert_eq!(read.as_ref(), Ok(&value), "{}", hex::encode(&spelling));
        assert!(spelling == bytes || dcbor::from_slice::<T>(&spelling).is_err());
    }
}

/// Returns the error for reading `hex` as a `T`.
#[track_caller]
fn refusal<T: DeserializeOwned + Debug>(hex: &str) -> dcbor::Error {
    dcbor::validate(&unhex(hex)).unwrap();
    dcbor::from_slice::<T>(&unhex(hex)).expect_err(hex)
}
