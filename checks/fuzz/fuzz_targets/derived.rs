//! A rich derived type reads only valid bytes, and reads back what it writes.

#![no_main]

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::net::IpAddr;
use std::time::SystemTime;

use dcbor::embedded::{CdeSeq, Dcbor};
use dcbor::{AnyTagged, Enclosed, ErrorKind, Options, Profile, RawValue, Tagged, Value};
use serde::{Deserialize, Serialize};
use serde_with::{DefaultOnError, Seq, VecSkipError, serde_as};

/// Names have one letter, so that the fuzzer finds them.
#[derive(Debug, Serialize, Deserialize)]
enum Rich {
    A,
    B(f32, f64, i128, u128, char, i8),
    C { z: Option<u16>, y: Option<Box<Rich>>, a: Option<String> },
    D(Vec<Rich>),
    E(BTreeMap<Value, Rich>),
    F(HashSet<i64>),
    G(#[serde(with = "dcbor::set")] BTreeSet<String>),
    H(#[serde(with = "dcbor::epoch")] SystemTime),
    I(Labels),
    J(Dcbor<Box<Rich>>),
    K(CdeSeq<Rich>),
    L(Enclosed<Box<Rich>>),
    M(RawValue),
    N(Untagged),
    O(Internal),
    P(Flat),
    Q(Adjacent),
    R(Buffered),
    S(Foreign),
    T(Rest),
    U(Choice),
}

bitflags::bitflags! {
    #[derive(Debug, Serialize, Deserialize)]
    struct Flags: u8 { const A = 1; }
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    A,
    B(IpAddr, u128, Flags),
    C { a: Box<Rich> },
    D(Vec<Adjacent>),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "t")]
enum Buffered {
    A {
        #[serde(with = "dcbor::buffered")]
        a: Box<Rich>,
    },
    B {
        #[serde(with = "dcbor::set")]
        a: Vec<(u8, Value)>,
    },
}

#[serde_as]
#[derive(Debug, Serialize, Deserialize)]
enum Foreign {
    A(#[serde(with = "dcbor::epoch")] time::OffsetDateTime),
    B(im::HashSet<i8>),
    C(ciborium::tag::Captured<u8>),
    D(#[serde_as(as = "VecSkipError<_>")] Vec<Tagged<1, u8>>),
    E(#[serde_as(as = "DefaultOnError")] Option<Dcbor<RawValue>>),
    F(#[serde_as(as = "Seq<(_, _)>")] HashMap<u8, u8>),
}

#[derive(Debug, dcbor::Serialize, dcbor::Deserialize)]
struct Rest {
    #[dcbor(key = 0)]
    a: Option<u8>,
    #[serde(flatten)]
    labels: Labels,
    #[dcbor(rest)]
    rest: dcbor::Map,
}

#[derive(Debug, dcbor::Serialize, dcbor::Deserialize)]
struct Labels {
    #[dcbor(key = -1, nullable)]
    a: Option<Box<Rich>>,
    #[dcbor(key = 1, bytes)]
    b: Option<Vec<u8>>,
}

#[derive(Debug, dcbor::Serialize, dcbor::Deserialize)]
#[dcbor(variant_key = 2)]
enum Choice {
    #[dcbor(key = 0)]
    Keyed(Labels),
    #[serde(untagged)]
    Flagged(Box<Choice>, bool),
    #[serde(untagged)]
    Counted(Box<Choice>, u8),
    #[serde(untagged)]
    Wide(i128),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Tagged(Tagged<1, u8>),
    Plain(u8),
    Pair((u8, u8)),
    Any(AnyTagged<RawValue>),
    Embedded(Dcbor<Value>),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "t")]
enum Internal {
    A { a: Option<Untagged>, z: Option<Value> },
    B(BTreeMap<String, u8>),
}

#[derive(Debug, Serialize, Deserialize)]
struct Flat {
    m: Option<u8>,
    #[serde(flatten)]
    rest: BTreeMap<Value, Value>,
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for profile in [Profile::Dcbor, Profile::Cde] {
        let options = Options::new().profile(profile);
        let Ok(value) = options.from_slice::<Rich>(bytes) else { continue };
        options.validate(bytes).unwrap();
        match options.to_vec(&value) {
            Ok(written) => drop(options.from_slice_exact::<Rich>(&written).unwrap()),
            // Serde's buffer does not carry the depth into an embedded item.
            Err(error) => assert_eq!(error.kind(), ErrorKind::DepthLimit, "{error}"),
        }
    }
});
