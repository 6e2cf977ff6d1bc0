//! `examples/verify_cose.rs` with the wrappers in place of the derive.

use std::error::Error;

use dcbor::bytes::Bytes;
use dcbor::{AsArray, IntKeys, MaybeTagged, lenient};
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};
use serde::Deserialize;

#[derive(Deserialize)]
struct Sign1<'a> {
    protected: &'a [u8],
    #[expect(dead_code, reason = "nothing that is not signed is trusted here")]
    unprotected: dcbor::Map,
    payload: &'a [u8],
    signature: &'a [u8],
}

#[derive(Deserialize)]
struct Header {
    #[serde(rename = "1")]
    algorithm: i64,
    #[serde(rename = "2")]
    critical: Option<dcbor::Value>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Reading<'a> {
    sensor: &'a str,
    value: u32,
}

const EDDSA: i64 = -8;

/// The `Sig_structure`, which both sides encode deterministically.
fn to_be_signed(protected: &[u8], payload: &[u8]) -> dcbor::Result<Vec<u8>> {
    dcbor::to_vec(&("Signature1", Bytes::new(protected), Bytes::new(b""), Bytes::new(payload)))
}

fn verify<'a>(bytes: &'a [u8], key: &VerifyingKey) -> Result<Reading<'a>, Box<dyn Error>> {
    let message: MaybeTagged<18, AsArray<Sign1<'_>>> = lenient::from_slice(bytes)?;
    let IntKeys(header): IntKeys<Header> = lenient::from_slice(message.protected)?;
    if header.algorithm != EDDSA || header.critical.is_some() {
        return Err("the header asks for something that this program cannot do".into());
    }
    let signature = Signature::from_slice(message.signature).map_err(|_| "not a signature")?;
    key.verify_strict(&to_be_signed(message.protected, message.payload)?, &signature)
        .map_err(|_| "the signature does not match")?;
    Ok(lenient::from_slice(message.payload)?)
}

/// What the sender's encoder produces.
fn send(key: &SigningKey) -> dcbor::Result<Vec<u8>> {
    let protected = b"\xa2\x03\x18\x3c\x01\x27"; // {3: 60, 1: -8}
    let payload = b"\xbf\x66sensor\x62t1\x65value\xf9\x4d\x40\xff"; // {_ "sensor": "t1", "value": 21.0}
    let unprotected = b"\xa2\x05\x41\x00\x04\x41k"; // {5: h'00', 4: 'k'}
    let signature = key.sign(&to_be_signed(protected, payload)?).to_bytes();
    let string = |bytes: &[u8]| dcbor::to_vec(Bytes::new(bytes));
    Ok([vec![0x84], string(protected)?, unprotected.into(), string(payload)?, string(&signature)?]
        .concat())
}

#[test]
fn a_message_is_verified() -> Result<(), Box<dyn Error>> {
    // A real key comes from a source of randomness.
    let key = SigningKey::from_bytes(&[7; 32]);
    let untagged = send(&key)?;
    let mut tagged = [&[0xd2], &untagged[..]].concat();
    for message in [&untagged, &tagged] {
        assert!(dcbor::validate(message).is_err());
        let reading = verify(message, &key.verifying_key())?;
        assert_eq!(reading, Reading { sensor: "t1", value: 21 });
        println!("verified: {reading:?}");
    }

    let name = tagged.windows(2).position(|bytes| bytes == b"t1").ok_or("no sensor")?;
    tagged[name] = b'u';
    println!(
        "with another sensor: {}",
        verify(&tagged, &key.verifying_key()).expect_err("altered")
    );
    Ok(())
}
