//! Verifying a COSE_Sign1 message (RFC 9052) from a sender that does not sort its keys.
//!
//! The signature covers the bytes of the protected header and the payload as they were sent. So they are
//! read as byte strings, and decoded separately.

#![allow(missing_docs, reason = "the items are public only for the test that uses them")]

use std::error::Error;

use dcbor::bytes::Bytes;
use dcbor::cde::{self, lenient};
use dcbor::{Deserialize, MaybeTagged};
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};

#[derive(Deserialize)]
#[dcbor(array)]
struct Sign1<'a> {
    #[dcbor(bytes)]
    protected: &'a [u8],
    #[expect(dead_code, reason = "nothing that is not signed is trusted here")]
    unprotected: dcbor::Map,
    #[dcbor(bytes)]
    payload: &'a [u8],
    #[dcbor(bytes)]
    signature: &'a [u8],
}

#[derive(Deserialize)]
struct Header {
    #[dcbor(key = 1)]
    algorithm: Option<i64>,
    #[dcbor(key = 2)]
    critical: Option<dcbor::Value>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Reading<'a> {
    sensor: &'a str,
    value: u32,
}

const EDDSA: i64 = -8;

/// Returns the `Sig_structure`, which both sides encode deterministically. A protected header without parameters is an
/// empty byte string there, even if it was sent as an empty map.
pub fn to_be_signed(protected: &[u8], payload: &[u8]) -> dcbor::Result<Vec<u8>> {
    let is_empty = protected.is_empty() || lenient::from_slice::<dcbor::Map>(protected)?.is_empty();
    let protected = Bytes::new(if is_empty { b"" } else { protected });
    cde::to_vec(&("Signature1", protected, Bytes::new(b""), Bytes::new(payload)))
}

fn verify<'a>(bytes: &'a [u8], key: &VerifyingKey) -> Result<Reading<'a>, Box<dyn Error>> {
    let message: MaybeTagged<18, Sign1<'_>> = lenient::from_slice(bytes)?;
    if message.protected.is_empty() {
        return Err("the algorithm is not protected".into());
    }
    let header: Header = lenient::from_slice(message.protected)?;
    if header.algorithm != Some(EDDSA) || header.critical.is_some() {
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
    let string = |bytes: &[u8]| cde::to_vec(Bytes::new(bytes));
    Ok([vec![0x84], string(protected)?, unprotected.into(), string(payload)?, string(&signature)?]
        .concat())
}

pub fn main() -> Result<(), Box<dyn Error>> {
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
