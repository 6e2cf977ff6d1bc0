//! Each kind of type with `deny_unknown_fields`, in each place where it can be flattened, against two laws. A value comes
//! back, and a key that no field takes is refused wherever serde's derive refuses it.

use std::any::type_name;
use std::collections::BTreeMap;
use std::fmt::Debug;

use dcbor::{Map, Mismatch};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Defines the items once with each derive.
macro_rules! twice {
    ($($item:item)*) => {
        mod ours {
            shaped! { $($item)* }
        }
        mod theirs {
            $(#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)] $item)*
        }
    };
}

twice! {
    pub struct Open { pub a: u8 }
    #[serde(deny_unknown_fields)]
    pub struct Closed { pub a: u8 }
    #[serde(deny_unknown_fields)]
    pub struct Around { #[serde(flatten)] pub open: Open }
    #[serde(tag = "t", deny_unknown_fields)]
    pub enum Internal { Fields { a: u8 }, Closed(Closed), Open(Open) }
    #[serde(tag = "t", content = "c", deny_unknown_fields)]
    pub enum Adjacent { A(u8) }
    #[serde(untagged, deny_unknown_fields)]
    pub enum Untagged<T> { Narrow(T), Wide { a: u8, b: u8 }, Wider { a: u8, b: u8, c: u8 } }
    pub struct Alone<T> { pub id: u8, #[serde(flatten)] pub inner: T }
}

shaped! {
    struct Other { #[dcbor(key = 1)] label: u8, #[serde(rename = "name")] name: u8 }
    struct Both<A, B> { #[serde(flatten)] first: A, #[serde(flatten)] second: B }
}

const OTHER: Other = Other { label: 1, name: 2 };

/// Requires that `value` comes back, and returns whether it is refused with one more key.
#[track_caller]
fn is_closed<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) -> bool {
    let bytes = dcbor::to_vec(&value).unwrap();
    let read = dcbor::from_slice::<T>(&bytes).map_err(|error| error.to_string());
    assert_eq!(read.as_ref(), Ok(&value), "{}", type_name::<T>());
    let mut map: Map = dcbor::from_slice(&bytes).unwrap();
    map.insert("unknown", 0);
    dcbor::from_slice::<T>(&dcbor::to_vec(&map).unwrap()).is_err()
}

/// Requires that `value` `refuses` an unknown key, or does not, when all other fields are in front of it.
fn comes_last<T: Serialize + DeserializeOwned + PartialEq + Debug + Clone>(
    value: T,
    refuses: bool,
) {
    let inner = ours::Alone { id: 0, inner: Some(value.clone()) };
    assert_eq!(is_closed(Both { first: OTHER, second: inner }), refuses, "{value:?}");
}

/// Works like `comes_last`, for every place.
fn comes_anywhere<T: Serialize + DeserializeOwned + PartialEq + Debug + Clone>(
    value: T,
    refuses: bool,
) {
    comes_last(value.clone(), refuses);
    assert_eq!(is_closed(Both { first: value.clone(), second: OTHER }), refuses, "{value:?}");
    let inner = ours::Alone { id: 0, inner: Some(value.clone()) };
    assert_eq!(is_closed(Both { first: inner, second: OTHER }), refuses, "{value:?}");
    assert!(!is_closed(Both { first: BTreeMap::from([("z".to_owned(), 0)]), second: value }));
}

/// Checks the value with our derive against what it does with serde's.
macro_rules! agrees {
    ($check:ident, $value:expr) => {
        $check(
            {
                use ours::*;
                $value
            },
            {
                use theirs::*;
                is_closed(Alone { id: 0, inner: $value })
            },
        )
    };
}

#[test]
fn a_flattened_type_refuses_only_the_keys_that_no_field_takes() {
    agrees!(comes_anywhere, Closed { a: 1 });
    agrees!(comes_anywhere, Around { open: Open { a: 1 } });
    agrees!(comes_anywhere, Internal::Fields { a: 1 });
    agrees!(comes_anywhere, Internal::Closed(Closed { a: 1 }));
    agrees!(comes_anywhere, Internal::Open(Open { a: 1 }));
    agrees!(comes_anywhere, Adjacent::A(1));
    agrees!(comes_anywhere, Untagged::Narrow(Closed { a: 1 }));
}

#[test]
fn a_flattened_untagged_enum_passes_over_a_variant_that_refuses_a_key() {
    agrees!(comes_last, Untagged::<Closed>::Wide { a: 1, b: 2 });
    agrees!(comes_last, Untagged::<Closed>::Wider { a: 1, b: 2, c: 3 });
    agrees!(comes_last, Untagged::<theirs::Closed>::Wide { a: 1, b: 2 });
}

#[test]
fn in_front_of_another_field_a_variant_that_is_too_narrow_is_an_error() {
    let value = Both { first: ours::Untagged::<ours::Closed>::Wide { a: 1, b: 2 }, second: OTHER };
    let bytes = dcbor::to_vec(&value).unwrap();
    let error = dcbor::from_slice::<Both<ours::Untagged<ours::Closed>, Other>>(&bytes).unwrap_err();
    assert_eq!(error.mismatch(), Some(Mismatch::UnknownField), "{error}");
    dcbor::check_deterministic(&value).unwrap_err();
    // The manual advises to put the enum last.
    assert_eq!(dcbor::from_slice(&bytes).ok(), Some(Both { first: OTHER, second: value.first }));
}

#[test]
fn a_key_that_a_flattened_struct_only_writes_is_not_left_to_other_fields() {
    shaped! {
        #[serde(tag = "kind")]
        struct Header { #[serde(skip_deserializing)] sum: u8, version: u8 }
        struct Renamed {
            #[serde(skip_deserializing, rename = "n")] written: u8,
            #[serde(skip_serializing, rename = "n")] read: u8,
            #[serde(flatten)] rest: Map,
        }
    }
    let first = Header { sum: 0, version: 1 };
    assert!(is_closed(Both { first: first.clone(), second: ours::Internal::Fields { a: 1 } }));
    assert!(!is_closed(Both { first, second: Map::new() }));
    assert_eq!(dcbor::from_slice::<Renamed>(b"\xa1\x61n\x07").unwrap().read, 7);
}
