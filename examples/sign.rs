//! Signing with Ed25519, and verifying so that what was signed is exactly what is acted on.

use std::error::Error;

use dcbor::{RawValue, dcbor};
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Transfer {
    to: String,
    amount: u64,
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    payload: RawValue,
    #[serde(with = "dcbor::bytes")]
    signature: [u8; 64],
}

fn sign(payload: &impl Serialize, key: &SigningKey) -> dcbor::Result<Vec<u8>> {
    let payload = RawValue::new(dcbor::to_vec(payload)?)?;
    dcbor::to_vec(&Envelope { signature: key.sign(payload.as_bytes()).to_bytes(), payload })
}

fn verify(bytes: &[u8], key: &VerifyingKey) -> Result<Transfer, Box<dyn Error>> {
    let Envelope { payload, signature } = dcbor::from_slice_exact(bytes)?;
    key.verify_strict(payload.as_bytes(), &Signature::from_bytes(&signature))
        .map_err(|_| "the signature does not match")?;
    Ok(dcbor::from_slice_exact(payload.as_bytes())?)
}

fn main() -> Result<(), Box<dyn Error>> {
    // A real key comes from a source of randomness.
    let key = SigningKey::from_bytes(&[7; 32]);
    let transfer = Transfer { to: "ada".into(), amount: 20 };
    let signed = sign(&transfer, &key)?;
    assert_eq!(verify(&signed, &key.verifying_key())?, transfer);

    let mut altered: dcbor::Value = dcbor::from_slice(&signed)?;
    altered["payload"]["amount"] = 2000.into();
    let mut padded: dcbor::Value = dcbor::from_slice(&signed)?;
    padded["note"] = "not signed".into();
    let with_condition = dcbor!({"to": "ada", "amount": 20, "unless": "late"});
    for (what, bytes) in [
        ("a changed amount", dcbor::to_vec(&altered)?),
        ("a field beside the signed ones", dcbor::to_vec(&padded)?),
        ("a signed field that the type would drop", sign(&with_condition, &key)?),
    ] {
        println!("{what}: {}", verify(&bytes, &key.verifying_key()).expect_err(what));
    }
    Ok(())
}
