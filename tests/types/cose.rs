//! The examples for COSE, on hostile tokens and on the published ones.

#[path = "../../examples/cwt.rs"]
mod cwt;
#[path = "../../examples/verify_cose.rs"]
mod verify_cose;

use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

use cwt::{Header, Token};
use dcbor::bytes::{ByteBuf, Bytes};
use dcbor::embedded::CdeOrEmpty;
use dcbor::{Tagged, cde, dcbor};
use ed25519_dalek::SigningKey;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::common::*;

fn published(name: &str) -> Vec<u8> {
    let folder = std::env::var_os("DCBOR_TEST_DATA").expect("DCBOR_TEST_DATA names the test data");
    std::fs::read(Path::new(&folder).join("cddl/cose").join(name)).unwrap()
}

fn rewritten<T: Serialize + DeserializeOwned>(name: &str) -> T {
    cde::from_slice_exact(&published(&format!("CWT/{name}"))).unwrap()
}

#[test]
fn the_examples_sign_and_verify() {
    cwt::main().unwrap();
    verify_cose::main().unwrap();
}

#[test]
fn a_token_is_refused_for_what_its_header_and_its_claims_say() {
    let secret = SigningKey::from_bytes(&[7; 32]);
    let key =
        cde::to_vec(&dcbor!({1: 1, -1: 6, -2: Bytes::new(secret.verifying_key().as_bytes())}))
            .unwrap();
    for (header, claims, reason) in [
        ("a30127028118631863f5", "a0", "critical"),
        ("a0", "a1051aee6b2800", "not valid yet"),
        ("a0", "a1036178", "another recipient"),
    ] {
        let (header, claims) =
            (cde::from_slice(&unhex(header)).unwrap(), cde::from_slice(&unhex(claims)).unwrap());
        let token = cwt::sign(header, claims, &secret).unwrap();
        let error =
            cwt::verify(&token, &key, UNIX_EPOCH + Duration::from_secs(1_790_000_000)).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
    // The protected header holds two maps.
    mismatches::<Token>(CDE, "d2 84 46a10127a10127 a0 41a0 40");
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn an_empty_map_as_the_protected_header_is_signed_as_an_empty_byte_string() {
    type Sign1 = Tagged<18, (ByteBuf, dcbor::Map, ByteBuf, ByteBuf)>;
    let Tagged((protected, _, payload, _)): Sign1 =
        cde::lenient::from_slice(&published("sign1-tests/sign-pass-01.cbor")).unwrap();
    assert_eq!(*protected, [0xa0]);
    // RFC 9052, section 4.4.
    let expected =
        [&unhex("84 6a5369676e617475726531 40 40 54")[..], b"This is the content."].concat();
    assert_eq!(verify_cose::to_be_signed(&protected, &payload).unwrap(), expected);
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn the_tokens_of_rfc_8392_are_read_and_rewritten() {
    let [signed, maced, fractional] = ["A_3.cbor", "A_4.cbor", "A_7.cbor"].map(|name| {
        let (Token::Signed(message) | Token::Maced(message)) = rewritten(name);
        message.payload
    });
    assert_eq!(signed, maced);
    assert_eq!((signed.subject.as_deref(), signed.rest.len()), (Some("erikw"), 1));
    assert_eq!(*signed.expires.unwrap(), UNIX_EPOCH + Duration::from_secs(1_444_064_944));
    assert_eq!(*fractional.issued.unwrap(), UNIX_EPOCH + Duration::from_millis(1_443_944_944_500));

    for name in ["A_5.cbor", "A_6.cbor"] {
        let Tagged((protected, unprotected, _)): Tagged<16, (CdeOrEmpty<Header>, Header, ByteBuf)> =
            rewritten(name);
        assert!(matches!(protected.0.unwrap().algorithm, Some(cwt::Algorithm::Other(10))));
        assert_eq!(unprotected.rest.len(), 1);
    }
}
