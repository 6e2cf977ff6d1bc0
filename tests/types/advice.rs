//! An error names what was found and the adapter that reads it, and that adapter then works.

use std::fmt::Debug;
use std::time::SystemTime;

use dcbor::bytes::ByteBuf;
use dcbor::embedded::Dcbor;
use dcbor::{AsArray, Epoch, ErrorKind, Tagged, UntaggedEpoch};
use serde::de::DeserializeOwned;

use crate::common::*;

derived! {
    struct Label { #[serde(rename = "1")] a: u8 }
    #[serde(tag = "t")]
    enum Internal { #[serde(rename = "1")] A }
    struct Flat<T> { #[serde(flatten)] inner: Holder<T> }
    struct Newtype(u8);
    struct Bytes(#[serde(with = "dcbor::bytes")] Vec<u8>);
}

#[track_caller]
fn advises<Plain: DeserializeOwned + Debug, Advised: DeserializeOwned>(hex: &str, adapter: &str) {
    let message = mismatches::<Plain>(DCBOR, hex);
    assert!(message.contains(adapter) && !message.contains("buffered"), "{message}");
    dcbor::from_slice::<Advised>(&unhex(hex)).unwrap();
}

#[test]
fn the_adapter_that_is_named_reads_the_item() {
    advises::<Vec<u8>, Bytes>("420102", "dcbor::bytes");
    advises::<[u8; 2], Bytes>("420102", "dcbor::bytes");
    advises::<Flat<Vec<u8>>, Flat<Bytes>>("a1 6176 420102", "dcbor::bytes");
    advises::<Holder<u8>, Dcbor<Holder<u8>>>("44 a1617601", "embedded::Dcbor");
    advises::<Label, AsArray<Label>>("8101", "AsArray");
    advises::<Internal, AsArray<Internal>>("816131", "AsArray");
    advises::<SystemTime, Epoch>("c101", "dcbor::Epoch");
    advises::<SystemTime, UntaggedEpoch>("01", "UntaggedEpoch");
    advises::<u8, Tagged<99, u8>>("d86301", "Tagged<99, _>");
    assert!(!mismatches::<Vec<String>>(DCBOR, "420102").contains("dcbor::"));
}

#[test]
#[cfg(feature = "derive")]
fn the_derive_that_is_named_reads_the_item() {
    #[derive(dcbor::Deserialize)]
    struct Keyed {
        #[dcbor(key = 1)]
        _a: u8,
    }
    #[derive(dcbor::Deserialize)]
    enum Numbered {
        #[dcbor(key = 1)]
        A,
    }
    #[derive(dcbor::Deserialize)]
    #[serde(tag = "t")]
    enum Told {
        #[dcbor(key = 1)]
        A,
    }
    derived! { enum Unit { #[serde(rename = "1")] A } }
    advises::<Label, Keyed>("a10101", "on each field");
    advises::<Unit, Numbered>("01", "on each variant");
    advises::<Internal, Told>("a1617401", "on each variant");
}

#[test]
fn a_tag_in_a_buffer_is_called_a_tag() {
    fn tag<T: DeserializeOwned + Debug>() {
        advises::<Flat<T>, Flat<Tagged<99, u8>>>(
            "a1 6176 d863 01",
            "invalid type: tag 99, expected",
        );
    }
    tag::<u8>();
    tag::<Vec<u8>>();
    tag::<Vec<Newtype>>();
    tag::<(String, u8)>();
    let message = mismatches::<Flat<u8>>(DCBOR, "a2 6161 80 6176 d86301");
    assert!(message.contains("tag 99 or an array"), "{message}");
}

#[test]
fn json_is_called_json() {
    for json in [r#"{"x":1}"#, "[1, 2]", "{\n  \"a long enough key\": []}"] {
        let mut results = verdicts(DCBOR, json.as_bytes());
        results.push(dcbor::from_slice::<Label>(json.as_bytes()).map(drop));
        results.push(dcbor::canonicalize(json.as_bytes()).map(drop));
        for error in results.into_iter().map(Result::unwrap_err) {
            assert!(error.to_string().contains("looks like JSON"), "{json}: {error}");
        }
    }
    for json in ["\n  {}", "\u{feff}{}", r#""a""#] {
        let bytes = json.as_bytes();
        let results = [dcbor::from_slice::<Label>(bytes), dcbor::lenient::from_slice(bytes)];
        for result in results.map(|it| it.map(drop)).into_iter().chain([dcbor::validate(bytes)]) {
            assert!(result.unwrap_err().to_string().contains("looks like JSON"), "{json}");
        }
    }
    for hex in ["7b 00000001", "5b", "6261"] {
        assert!(!dcbor::validate(&unhex(hex)).unwrap_err().to_string().contains("JSON"));
    }
}

#[test]
fn the_encoder_does_not_advise_an_option_that_writes_unreadable_data() {
    for error in [
        cannot_encode(DCBOR, &Tagged::<2, _>([1u32]), ErrorKind::InvalidBignum),
        cannot_encode(DCBOR, &Tagged::<3, _>(ByteBuf::from([1])), ErrorKind::InvalidBignum),
    ] {
        assert!(error.to_string().ends_with("when it is large enough"), "{error}");
    }
}

#[test]
fn a_custom_message_stays_as_it_is() {
    struct Fails(&'static str);
    impl serde::Serialize for Fails {
        fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom(self.0))
        }
    }
    for message in ["AES-128 is not supported", "u128 is not supported", "invalid type: map"] {
        assert_eq!(dcbor::to_vec(&Fails(message)).unwrap_err().to_string(), message);
        let flat = Flat { inner: Holder { v: Fails(message) } };
        assert_eq!(dcbor::to_vec(&flat).unwrap_err().to_string(), format!("{message} (in .v)"));
    }
    assert!(!ErrorKind::Custom.to_string().contains("continued"));
}

#[test]
fn buffered_is_not_advised_where_it_cannot_help() {
    derived! {
        #[serde(untagged)]
        enum Datum { A(Tagged<121, Vec<u8>>), B(Tagged<122, Vec<u8>>) }
    }
    assert!(mismatches::<Datum>(DCBOR, "d87c80").contains("found tag 124"));
    for message in [
        mismatches::<Datum>(DCBOR, "d87c80"),
        mismatches::<Datum>(DCBOR, "01"),
        mismatches::<Flat<String>>(DCBOR, "a1 6176 01"),
        mismatches::<Flat<u8>>(DCBOR, "a1 6176 80"),
        mismatches::<Flat<bool>>(DCBOR, "a1 6176 a0"),
        mismatches::<Flat<std::net::IpAddr>>(DCBOR, "a1 6176 01"),
    ] {
        assert!(!message.contains("buffered"), "{message}");
    }
}

#[test]
fn opaque_bignums_are_advised_only_to_a_type_that_then_reads_the_item() {
    fn follow<T: DeserializeOwned + Debug>(hex: &str) -> bool {
        let (bytes, opaque) = (unhex(hex), DCBOR.opaque_bignums(true));
        let message = dcbor::from_slice::<T>(&bytes).unwrap_err().to_string();
        assert!(!message.contains("lenient") || dcbor::lenient::from_slice::<T>(&bytes).is_ok());
        message
            .contains("opaque_bignums")
            .then(|| opaque.from_slice::<T>(&bytes).unwrap())
            .is_some()
    }
    assert!(follow::<dcbor::Value>("c2420100") && follow::<dcbor::Value>("c201"));
    assert!(!follow::<u128>("c2420100") && !follow::<Vec<u16>>("81c2420100"));
    #[cfg(feature = "tags")]
    assert!(!follow::<dcbor::tags::BigInt>("c2420100"));
}
