//! `examples/cwt.rs` with the wrappers in place of the derive.

use std::error::Error;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use dcbor::bytes::ByteBuf;
use dcbor::embedded::{Dcbor, DcborOrEmpty};
use dcbor::{AsArray, IntEnum, IntKeys, Tagged, UntaggedEpoch};
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Claims {
    #[serde(rename = "1", skip_serializing_if = "Option::is_none")]
    pub issuer: Option<String>,
    #[serde(rename = "2", skip_serializing_if = "Option::is_none")]
    pub subject: Option<String>,
    #[serde(rename = "4", skip_serializing_if = "Option::is_none")]
    pub expires: Option<UntaggedEpoch>,
    #[serde(rename = "6", skip_serializing_if = "Option::is_none")]
    pub issued: Option<UntaggedEpoch>,
    #[serde(flatten, with = "dcbor::int_keys::rest")]
    pub rest: dcbor::Map,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Header {
    #[serde(rename = "1", skip_serializing_if = "Option::is_none")]
    pub algorithm: Option<i64>,
    #[serde(flatten, with = "dcbor::int_keys::rest")]
    pub rest: dcbor::Map,
}

/// The fields of a COSE_Sign1, which are also those of a COSE_Mac0.
#[derive(Debug, Serialize, Deserialize)]
pub struct Message {
    pub protected: DcborOrEmpty<IntKeys<Header>>,
    pub unprotected: IntKeys<Header>,
    pub payload: Dcbor<IntKeys<Claims>>,
    pub signature: ByteBuf,
}

pub type Sign1 = Tagged<18, AsArray<Message>>;

#[derive(Serialize, Deserialize)]
#[serde(tag = "1")]
enum Key {
    #[serde(rename = "1")]
    OctetPair {
        #[serde(rename = "-1")]
        curve: i64,
        #[serde(rename = "-2", with = "dcbor::bytes")]
        x: [u8; 32],
    },
    #[serde(rename = "4")]
    Symmetric {
        #[serde(rename = "-1")]
        secret: ByteBuf,
    },
}

const EDDSA: i64 = -8;
const ED25519: i64 = 6;

impl Message {
    /// The `Sig_structure` or `MAC_structure`, with no external data.
    pub fn to_be_signed(&self, context: &str) -> dcbor::Result<Vec<u8>> {
        dcbor::to_vec(&(context, &self.protected, ByteBuf::new(), &self.payload))
    }
}

fn sign(claims: Claims, key: &SigningKey) -> dcbor::Result<Vec<u8>> {
    let mut message = Message {
        protected: Some(IntKeys(Header { algorithm: Some(EDDSA), ..Header::default() })).into(),
        unprotected: IntKeys::default(),
        payload: Dcbor(IntKeys(claims)),
        signature: ByteBuf::new(),
    };
    message.signature = key.sign(&message.to_be_signed("Signature1")?).to_bytes().to_vec().into();
    dcbor::to_vec(&Sign1::from(AsArray(message)))
}

fn verify(token: &[u8], key: &[u8], now: SystemTime) -> Result<Claims, Box<dyn Error>> {
    let IntEnum(Key::OctetPair { curve: ED25519, x }) = dcbor::from_slice(key)? else {
        return Err("the key is not for Ed25519".into());
    };
    // The signed bytes are made again from the values, so nothing may have been lost in reading them.
    let Tagged(AsArray(message)): Sign1 = dcbor::from_slice_exact(token)?;
    if message.protected.as_ref().and_then(|header| header.algorithm) != Some(EDDSA) {
        return Err("the algorithm is not EdDSA".into());
    }
    let signature = Signature::from_slice(&message.signature).map_err(|_| "not a signature")?;
    VerifyingKey::from_bytes(&x)
        .map_err(|_| "not a public key")?
        .verify_strict(&message.to_be_signed("Signature1")?, &signature)
        .map_err(|_| "the signature does not match")?;
    let Dcbor(IntKeys(claims)) = message.payload;
    if claims.expires.is_some_and(|expires| *expires <= now) {
        return Err("the token has expired".into());
    }
    Ok(claims)
}

#[test]
fn a_token_is_signed_and_verified() -> Result<(), Box<dyn Error>> {
    // A real key comes from a source of randomness.
    let secret = SigningKey::from_bytes(&[7; 32]);
    let public = Key::OctetPair { curve: ED25519, x: secret.verifying_key().to_bytes() };
    let key = dcbor::to_vec(&IntEnum(public))?;

    let (now, hour) = (UNIX_EPOCH + Duration::from_secs(1_790_000_000), Duration::from_secs(3600));
    let (subject, expires) = (Some("ada".into()), Some((now + hour).into()));
    let claims = Claims { subject, expires, ..Claims::default() };
    let mut token = sign(claims.clone(), &secret)?;
    println!("{}", dcbor::diag::compact(&token)?);
    assert_eq!(verify(&token, &key, now)?, claims);

    println!("two hours later: {}", verify(&token, &key, now + 2 * hour).expect_err("too late"));
    let name = token.windows(3).position(|bytes| bytes == b"ada").ok_or("no subject")?;
    token[name] = b'i';
    println!("with another subject: {}", verify(&token, &key, now).expect_err("altered"));
    Ok(())
}
