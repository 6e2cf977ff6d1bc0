//! How time grows with size on awkward data, and how soon hostile input is refused.
//!
//! `cargo bench --bench scaling`

#[path = "../timing/mod.rs"]
mod timing;

use std::collections::HashMap;
use std::hint::black_box;
use std::io::{self, Read};

use dcbor::ErrorKind::{self, DepthLimit, SizeLimit, UnexpectedEnd};
use dcbor::Value;
use dcbor::embedded::Dcbor;
use serde::{Deserialize, Serialize, Serializer};
use timing::Job;

const ROUNDS: usize = 11;

fn growth<T, R>(
    name: &str,
    size: usize,
    make: impl Fn(usize) -> T,
    run: impl Fn(&T) -> dcbor::Result<R>,
) {
    let inputs = [make(size), make(10 * size)];
    let jobs = inputs.each_ref().map(|input| -> Option<Job<'_>> {
        Some(Box::new(|| drop(black_box(run(input).expect("the input is valid")))))
    });
    if let [Some(small), Some(large)] = timing::interleaved(jobs, ROUNDS) {
        let [once, tenfold] = [small, large].map(timing::show);
        println!("| {name:<52} | {size:>7} | {once:>9} | {tenfold:>9} | {:>6.1} |", large / small);
    }
}

/// Encoding, decoding and `canonicalize`.
fn all_three<T: Serialize>(name: &str, size: usize, make: impl Fn(usize) -> T) {
    let bytes = |size: usize| dcbor::to_vec(&make(size)).expect("the value has an encoding");
    let foreign = |size: usize| cbor2::to_vec(&make(size)).expect("the value has an encoding");
    growth(&format!("{name}: encode"), size, &make, dcbor::to_vec);
    growth(&format!("{name}: decode"), size, bytes, |bytes| dcbor::from_slice::<Value>(bytes));
    growth(&format!("{name}: canonicalize"), size, foreign, |bytes| dcbor::canonicalize(bytes));
}

/// Maps that are each out of order, around one string.
struct Nested<'a>(usize, &'a str);

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.checked_sub(1) {
            Some(depth) => serializer.collect_map([("b", Some(Self(depth, self.1))), ("a", None)]),
            None => serializer.serialize_str(self.1),
        }
    }
}

/// A map with these keys, in this order.
struct Entries<K>(Vec<K>);

impl<K: Serialize> Serialize for Entries<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|key| (key, 0)))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    Node(Box<Adjacent>),
    Leaf(Vec<u8>),
}

fn refusal<R>(name: &str, kind: ErrorKind, run: impl Fn() -> dcbor::Result<R>) {
    let job: Job<'_> = Box::new(|| assert_eq!(run().err().map(|error| error.kind()), Some(kind)));
    if let [Some(time)] = timing::interleaved([Some(job)], ROUNDS) {
        println!("| {name:<52} | {:>9} |", timing::show(time));
    }
}

#[derive(Deserialize)]
struct Embedding(#[expect(dead_code)] Box<Dcbor<Embedding>>);

fn main() {
    println!("| {:<52} | {:>7} | {:>9} | {:>9} | growth |", "data", "n", "n", "10 n");
    println!("| --- | ---: | ---: | ---: | ---: |");
    let text = "x".repeat(1_000_000);
    all_three("a run of combining marks", 10_000, |len| "\u{301}\u{323}".repeat(len / 2));
    all_three("keys with a shared prefix of 1,000 bytes", 1000, |len| {
        (0..len).map(|n| (format!("{n:01008}"), n)).collect::<HashMap<_, _>>()
    });
    all_three("integer keys", 20_000, |len| (0..len).map(|n| (n, 0)).collect::<HashMap<_, _>>());
    all_three("one long array as a key, then integer keys", 20_000, |len| {
        let long = Value::Array(vec![0.into(); len]);
        Entries([long].into_iter().chain((0..len as u64).map(Value::from)).collect())
    });
    all_three("one long array among short ones as keys", 20_000, |len| {
        let short = (0..len).map(|n| vec![vec![0], vec![0], vec![(n * 7919 % len) as u32]]);
        Entries(short.chain([vec![vec![0], vec![0], vec![0; len]]]).collect())
    });
    let adjacent = |len: usize| {
        let leaf = Adjacent::Leaf(vec![0; len]);
        dcbor::to_vec(&(0..len / 500).fold(leaf, |inner, _| Adjacent::Node(inner.into())))
            .expect("the value has an encoding")
    };
    growth("adjacently tagged enums n/500 deep: decode", 10_000, adjacent, |bytes| {
        dcbor::from_slice::<Adjacent>(bytes)
    });
    all_three("unsorted maps 200 deep around text", 100_000, |len| Nested(200, &text[..len]));

    println!("\n| {:<52} | refused in |\n| --- | ---: |", "input");
    for (name, opening) in [("arrays", &[0x81][..]), ("maps", &[0xa1, 0]), ("tags", &[0xc6])] {
        let bytes = opening.repeat(1_000_000);
        refusal(&format!("a million nested {name}"), DepthLimit, || {
            dcbor::from_slice::<Value>(&bytes)
        });
    }
    let head = |depth: u32| [&[0x5a][..], &(5 * depth).to_be_bytes()].concat();
    let embedded: Vec<u8> = (0..1_000_000).rev().flat_map(head).collect();
    refusal("a million nested embedded items", DepthLimit, || {
        dcbor::from_slice::<Embedding>(&embedded)
    });
    let longest = [[0x9b].as_slice(), &[0xff; 8]].concat();
    refusal("an array of 2^64-1 elements", UnexpectedEnd, || dcbor::from_slice::<Value>(&longest));
    refusal("the same from an endless reader", SizeLimit, || {
        dcbor::from_reader::<_, Value>(longest.chain(io::repeat(0)))
    });
}
