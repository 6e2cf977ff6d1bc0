//! Signing and verifying a CBOR Web Token (RFC 8392) in a COSE_Sign1 (RFC 9052).

#![allow(missing_docs, reason = "the items are public only for the test that uses them")]

use std::error::Error;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use dcbor::bytes::Bytes;
use dcbor::embedded::{Cde, CdeOrEmpty};
use dcbor::{Deserialize, Serialize, UntaggedEpoch, cde};
use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Claims {
    #[dcbor(key = 1)]
    pub issuer: Option<String>,
    #[dcbor(key = 2)]
    pub subject: Option<String>,
    #[dcbor(key = 3)]
    pub audience: Option<String>,
    #[dcbor(key = 4)]
    pub expires: Option<UntaggedEpoch>,
    #[dcbor(key = 5)]
    pub not_before: Option<UntaggedEpoch>,
    #[dcbor(key = 6)]
    pub issued: Option<UntaggedEpoch>,
    #[dcbor(rest)]
    pub rest: dcbor::Map,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Header {
    #[dcbor(key = 1)]
    pub algorithm: Option<Algorithm>,
    /// The labels of the parameters that a recipient must understand.
    #[dcbor(key = 2)]
    pub critical: Option<Vec<dcbor::Value>>,
    #[dcbor(rest)]
    pub rest: dcbor::Map,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Algorithm {
    #[dcbor(key = -8)]
    EdDsa,
    #[dcbor(other)]
    Other(i64),
}

/// The fields of a COSE_Sign1, which are also those of a COSE_Mac0.
#[derive(Debug, Serialize, Deserialize)]
#[dcbor(array)]
pub struct Message {
    /// COSE writes an empty protected header as an empty byte string.
    pub protected: CdeOrEmpty<Header>,
    pub unprotected: Header,
    #[dcbor(embedded)]
    pub payload: Claims,
    #[dcbor(bytes)]
    pub signature: Vec<u8>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Token {
    #[dcbor(tag = 17)]
    Maced(Message),
    #[dcbor(tag = 18)]
    Signed(Message),
}

#[derive(Serialize, Deserialize)]
#[dcbor(variant_key = 1)]
enum Key {
    #[dcbor(key = 1)]
    OctetPair {
        #[dcbor(key = -1)]
        curve: i64,
        #[dcbor(key = -2, bytes)]
        x: [u8; 32],
    },
    #[dcbor(key = 4)]
    Symmetric {
        #[dcbor(key = -1, bytes)]
        secret: Vec<u8>,
    },
}

const ED25519: i64 = 6;

/// The name by which issuers know this recipient.
const AUDIENCE: &str = "coap://light.example.com";

impl Message {
    /// Returns the `Sig_structure`, with no external data.
    fn to_be_signed(&self) -> dcbor::Result<Vec<u8>> {
        cde::to_vec(&("Signature1", &self.protected, Bytes::new(b""), Cde(&self.payload)))
    }
}

pub fn sign(header: Header, claims: Claims, key: &SigningKey) -> dcbor::Result<Vec<u8>> {
    let mut message = Message {
        protected: CdeOrEmpty(Some(Header { algorithm: Some(Algorithm::EdDsa), ..header })),
        unprotected: Header::default(),
        payload: claims,
        signature: Vec::new(),
    };
    message.signature = key.sign(&message.to_be_signed()?).to_bytes().into();
    cde::to_vec(&Token::Signed(message))
}

pub fn verify(token: &[u8], key: &[u8], now: SystemTime) -> Result<Claims, Box<dyn Error>> {
    let Key::OctetPair { curve: ED25519, x } = cde::from_slice(key)? else {
        return Err("the key is not for Ed25519".into());
    };
    // The signed bytes are made again from the values, so nothing may have been lost in reading them.
    let Token::Signed(message) = cde::from_slice_exact(token)? else {
        return Err("the token is not signed".into());
    };
    let Some(Header { algorithm: Some(Algorithm::EdDsa), critical, .. }) = &*message.protected
    else {
        return Err("the algorithm is not EdDSA".into());
    };
    // This program understands no extension, and the list is not allowed outside the protected header.
    if critical.is_some() || message.unprotected.critical.is_some() {
        return Err("the token has critical parameters".into());
    }
    let signature = Signature::from_slice(&message.signature).map_err(|_| "not a signature")?;
    VerifyingKey::from_bytes(&x)
        .map_err(|_| "not a public key")?
        .verify_strict(&message.to_be_signed()?, &signature)
        .map_err(|_| "the signature does not match")?;
    if message.payload.expires.is_some_and(|expires| *expires <= now) {
        return Err("the token has expired".into());
    }
    if message.payload.not_before.is_some_and(|start| now < *start) {
        return Err("the token is not valid yet".into());
    }
    if message.payload.audience.as_ref().is_some_and(|audience| audience != AUDIENCE) {
        return Err("the token is for another recipient".into());
    }
    Ok(message.payload)
}

pub fn main() -> Result<(), Box<dyn Error>> {
    // A real key comes from a source of randomness.
    let secret = SigningKey::from_bytes(&[7; 32]);
    let public = Key::OctetPair { curve: ED25519, x: secret.verifying_key().to_bytes() };
    let key = cde::to_vec(&public)?;

    let (now, hour) = (UNIX_EPOCH + Duration::from_secs(1_790_000_000), Duration::from_secs(3600));
    let (subject, expires) = (Some("ada".into()), Some((now + hour).into()));
    let claims = Claims { subject, expires, ..Claims::default() };
    let mut token = sign(Header::default(), claims.clone(), &secret)?;
    println!("{}", dcbor::diag::compact(&token)?);
    assert_eq!(verify(&token, &key, now)?, claims);

    println!("two hours later: {}", verify(&token, &key, now + 2 * hour).expect_err("too late"));
    let name = token.windows(3).position(|bytes| bytes == b"ada").ok_or("no subject")?;
    token[name] = b'i';
    println!("with another subject: {}", verify(&token, &key, now).expect_err("altered"));
    Ok(())
}
