//! Signs a reading as a COSE_Sign1 and verifies it, with no allocator.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[path = "../board.rs"]
mod board;

use dcbor::bytes::Bytes;
use dcbor::embedded::Dcbor;
use ed25519_dalek::{Signature, Signer, SigningKey};

#[derive(PartialEq, dcbor::Serialize, dcbor::Deserialize)]
struct Reading<'a> {
    #[dcbor(key = 1)]
    sensor: &'a str,
    #[dcbor(key = 2)]
    value: f32,
}

#[derive(dcbor::Serialize, dcbor::Deserialize)]
struct Header {
    #[dcbor(key = 1)]
    algorithm: Option<i8>,
}

#[derive(dcbor::Serialize, dcbor::Deserialize)]
#[dcbor(tag = 18, array)]
struct Sign1<'a> {
    #[dcbor(embedded)]
    protected: Header,
    unprotected: Header,
    #[dcbor(embedded)]
    #[serde(borrow)]
    payload: Reading<'a>,
    #[dcbor(bytes)]
    signature: [u8; 64],
}

impl Sign1<'_> {
    fn to_be_signed<'a>(&self, buffer: &'a mut [u8]) -> Option<&'a mut [u8]> {
        let structure =
            ("Signature1", Dcbor(&self.protected), Bytes::new(b""), Dcbor(&self.payload));
        dcbor::to_slice(&structure, buffer).ok()
    }
}

/// `18([<<{1: -8}>>, {}, <<{1: "é", 2: 21}>>, `, and the head of the signature.
const EXPECTED_START: &[u8] =
    b"\xd2\x84\x43\xa1\x01\x27\xa0\x47\xa2\x01\x62\xc3\xa9\x02\x15\x58\x40";

fn run() -> Option<()> {
    // A real key comes from a source of randomness.
    let (key, mut scratch, mut wire) = (SigningKey::from_bytes(&[7; 32]), [0; 32], [0; 96]);
    let mut message = Sign1 {
        protected: Header { algorithm: Some(-8) },
        unprotected: Header { algorithm: None },
        payload: Reading { sensor: "e\u{301}", value: 21.0 },
        signature: [0; 64],
    };
    message.signature = key.sign(message.to_be_signed(&mut scratch)?).to_bytes();
    let bytes =
        dcbor::to_slice(&message, &mut wire).ok().filter(|it| it.starts_with(EXPECTED_START))?;

    let mut verify = |bytes: &[u8]| {
        let message: Sign1<'_> = dcbor::from_slice(bytes).ok()?;
        let signature = Signature::from_bytes(&message.signature);
        key.verify_strict(message.to_be_signed(&mut scratch)?, &signature).ok()?;
        (message.payload == Reading { sensor: "é", value: 21.0 }).then_some(())
    };
    verify(bytes)?;
    *bytes.last_mut()? ^= 1;
    verify(bytes).is_none().then_some(())
}

#[cfg(not(target_os = "none"))]
fn main() {
    assert!(run().is_some());
}
