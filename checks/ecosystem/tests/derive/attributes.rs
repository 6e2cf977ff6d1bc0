//! Serde's attributes on a type that has a shape.

use std::borrow::Cow;
use std::marker::PhantomData;

use dcbor::ErrorKind::Custom;

use crate::common::*;

mod doubled {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(value: &u8, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u8(value * 2)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u8, D::Error> {
        u8::deserialize(deserializer).map(|value| value / 2)
    }
}

#[test]
fn names_are_renamed_and_have_aliases() {
    shaped! {
        #[dcbor(tag = 9)]
        #[serde(rename_all = "UPPERCASE", deny_unknown_fields)]
        struct Named { long: u8, #[serde(alias = "old")] a: u8, #[serde(rename = "n")] r#type: Option<u8> }

        struct Mixed { #[serde(rename = "x")] text: u8, #[dcbor(key = -1)] #[serde(rename = "json")] label: u8 }
    }
    round_trips(Named { long: 1, a: 2, r#type: None }, "c9 a3 614102 616ef6 644c4f4e4701");
    decodes(DCBOR, "c9 a2 636f6c6402 644c4f4e4701", &Named { long: 1, a: 2, r#type: None });
    assert!(
        mismatches::<Named>(DCBOR, "c9 a3 614102 636f6c6402 644c4f4e4701")
            .contains("duplicate field `A`")
    );
    assert!(mismatches::<Named>(DCBOR, "c9 a1 617a00").contains("unknown field `z`"));
    round_trips(Mixed { text: 1, label: 2 }, "a2 2002 617801");
    decodes(DCBOR, "a4 0700 2002 617801 617a00", &Mixed { text: 1, label: 2 });
    mismatches::<Mixed>(DCBOR, "a2 617801 622d3102");
    assert_eq!(serde_json::to_string(&Mixed { text: 1, label: 2 }).unwrap(), r#"{"x":1,"json":2}"#);
}

#[test]
fn defaults_fill_in_and_skipped_fields_stay_out() {
    shaped! {
        struct Sparse {
            #[dcbor(key = 0)] #[serde(default = "Self::seven", skip_serializing_if = "Self::is_seven")] a: u8,
            #[dcbor(key = 1)] #[serde(default, skip_serializing)] read: u8,
            #[dcbor(key = 2)] #[serde(skip_deserializing)] written: u8,
            #[serde(skip)] cache: u8,
        }

        #[serde(default)]
        struct Settings<T> { #[dcbor(key = 0)] limit: Option<T> }

        #[dcbor(array)]
        struct Short(u8, #[serde(skip)] u8, #[serde(default)] u8);

        enum Hidden { #[dcbor(key = 0)] A, #[serde(skip)] B }
    }
    impl Sparse {
        fn seven() -> u8 {
            7
        }
        fn is_seven(value: &u8) -> bool {
            *value == 7
        }
    }
    impl Default for Settings<u8> {
        fn default() -> Self {
            Self { limit: Some(5) }
        }
    }
    encodes(DCBOR, &Sparse { a: 7, read: 1, written: 2, cache: 3 }, "a1 0202");
    decodes(DCBOR, "a2 0101 0202", &Sparse { a: 7, read: 1, written: 0, cache: 0 });
    decodes(DCBOR, "a0", &Settings::default());
    assert!(
        cannot_encode(DCBOR, &Settings::<u8> { limit: None }, Custom)
            .to_string()
            .contains("`limit`")
    );
    round_trips(Short(1, 0, 2), "820102");
    decodes(DCBOR, "8101", &Short(1, 0, 0));
    round_trips(Hidden::A, "00");
    cannot_encode(DCBOR, &Hidden::B, Custom);
}

#[test]
fn the_with_family_gets_the_field() {
    shaped! {
        struct With {
            #[dcbor(key = 0, tag = 9)] #[serde(with = "doubled")] a: u8,
            #[dcbor(key = 1)] #[serde(with = "dcbor::epoch::option")] b: Option<dcbor::Timestamp>,
        }

        enum Variant { #[dcbor(key = 0)] #[serde(with = "doubled")] A(u8), #[dcbor(tag = 9)] B(#[serde(with = "doubled")] u8) }
    }
    round_trips(With { a: 1, b: None }, "a1 00c902");
    round_trips(With { a: 1, b: dcbor::Timestamp::new(3, 0) }, "a2 00c902 01c103");
    round_trips([Variant::A(1), Variant::B(2)], "82 a10002 c904");
}

#[test]
fn bounds_borrowing_and_transparency_work() {
    trait Scheme {
        type Digest;
    }
    #[derive(Clone, Debug, PartialEq)]
    struct Short;
    impl Scheme for Short {
        type Digest = u8;
    }
    shaped! {
        struct Generic<'a, S: Scheme, T, const N: usize> where T: Copy {
            #[dcbor(key = 0)] digest: S::Digest,
            #[dcbor(key = 1)] #[serde(borrow)] text: Cow<'a, str>,
            #[dcbor(key = 2, bytes)] fixed: [u8; N],
            #[dcbor(key = 3)] #[serde(bound = "T: serde::Serialize + serde::de::DeserializeOwned")] bounded: T,
            #[serde(skip)] marker: PhantomData<S>,
        }

        #[dcbor(tag = 37)]
        #[serde(transparent)]
        struct Id<T> { #[dcbor(bytes)] bytes: [u8; 1], marker: PhantomData<T> }
    }
    let bytes = unhex("a4 0001 016161 024102 03f5");
    let value: Generic<Short, bool, 1> = dcbor::from_slice_exact(&bytes).unwrap();
    assert!(matches!(value.text, Cow::Borrowed("a")));
    let id = Id::<Short> { bytes: [1], marker: PhantomData };
    assert_eq!(serde_json::to_string(&id).unwrap(), "[1]");
    round_trips(id, "d825 4101");
}
