//! A Gordian Envelope (draft-mcnally-envelope): assertions about a subject, any part of which can be
//! hidden without a change to the digest.

#![allow(missing_docs, reason = "the items are public only for the test that compares them")]

use std::collections::BTreeMap;

use dcbor::{Enclosed, Tagged, Value};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub type Envelope = Tagged<200, Content>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Content {
    Leaf(Enclosed<Value>),
    Wrapped(Box<Envelope>),
    Elided(#[serde(with = "dcbor::bytes")] [u8; 32]),
    /// The subject, and then its assertions in the order of their digests.
    Node(Vec<Content>),
    /// One predicate and its object.
    Assertion(BTreeMap<Content, Content>),
}

impl Content {
    pub fn leaf(value: impl Into<Value>) -> Self {
        Self::Leaf(Enclosed(value.into()))
    }

    pub fn assertion(predicate: &str, object: Self) -> Self {
        Self::Assertion([(Self::leaf(predicate), object)].into())
    }

    pub fn with(self, assertions: impl IntoIterator<Item = Self>) -> dcbor::Result<Self> {
        let by_digest = assertions.into_iter().map(|it| Ok((it.digest()?, it)));
        let sorted = by_digest.collect::<dcbor::Result<BTreeMap<_, _>>>()?.into_values();
        Ok(Self::Node([self].into_iter().chain(sorted).collect()))
    }

    pub fn elided(&self) -> dcbor::Result<Self> {
        self.digest().map(Self::Elided)
    }

    pub fn digest(&self) -> dcbor::Result<[u8; 32]> {
        let parts: Vec<&Self> = match self {
            Self::Leaf(Enclosed(value)) => return Ok(Sha256::digest(dcbor::to_vec(value)?).into()),
            Self::Elided(digest) => return Ok(*digest),
            Self::Wrapped(envelope) => vec![envelope],
            Self::Node(parts) => parts.iter().collect(),
            Self::Assertion(pair) => pair.iter().flat_map(<[_; 2]>::from).collect(),
        };
        let digests = parts.into_iter().map(Self::digest).collect::<dcbor::Result<Vec<_>>>()?;
        Ok(Sha256::digest(digests.as_flattened()).into())
    }
}

pub fn main() -> dcbor::Result<()> {
    let knows = |name: &str| Content::assertion("knows", Content::leaf(name));
    let whole = Content::leaf("Alice").with([knows("Bob"), knows("Carol")])?;
    let redacted = Content::leaf("Alice").with([knows("Bob"), knows("Carol").elided()?])?;

    let bytes = dcbor::to_vec(&Envelope::from(redacted))?;
    println!("{}", dcbor::diag::indented(&bytes)?);
    let received: Envelope = dcbor::from_slice_exact(&bytes)?;
    assert_eq!(received.digest()?, whole.digest()?);
    println!("digest, with or without Carol: {}", hex::encode(whole.digest()?));
    Ok(())
}
