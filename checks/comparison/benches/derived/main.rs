//! This crate's derive beside the plain CBOR crates with serde's derive, and beside minicbor's derive.
//!
//! `cargo bench -p comparison --bench derived`. Every encoder writes into a buffer that is kept.

mod buffered;
#[path = "../peers/random.rs"]
mod random;
#[path = "../../../../benches/timing/mod.rs"]
#[expect(dead_code, reason = "this benchmark shows only ratios")]
mod timing;
mod types;

use std::cell::RefCell;
use std::hint::black_box;

use random::Random;
use serde::Serialize;
use serde::de::DeserializeOwned;
use timing::Job;
use types::{Sample, keyed, named, plain};

const ROUNDS: usize = 61;

fn samples<T: Sample>() -> Vec<T> {
    let mut random = Random(5);
    (0..3000).map(|_| T::sample(&mut random)).collect()
}

fn refill<'a>(write: impl Fn(&mut Vec<u8>) -> bool + 'a) -> Option<Job<'a>> {
    let buffer = RefCell::new(Vec::new());
    Some(Box::new(move || {
        let mut buffer = buffer.borrow_mut();
        buffer.clear();
        assert!(write(black_box(&mut buffer)));
    }))
}

fn decode<'a, T>(read: impl Fn() -> Option<T> + 'a) -> Option<Job<'a>> {
    Some(Box::new(move || assert!(black_box(read()).is_some())))
}

fn ratio(jobs: [Option<Job<'_>>; 2]) -> f64 {
    let [ours, theirs] = timing::interleaved(jobs, ROUNDS).map(|time| time.expect("each job runs"));
    ours / theirs
}

/// Returns our time over that of cbor4ii to encode with names, and over that of minicbor to encode and to decode
/// with integer keys.
fn row<Named, Plain, Keyed>(name: &str) -> [f64; 3]
where
    Named: Sample + Serialize,
    Plain: Sample + Serialize,
    Keyed: Sample
        + Serialize
        + DeserializeOwned
        + minicbor::Encode<()>
        + for<'a> minicbor::Decode<'a, ()>,
{
    let (named, plain, keyed) = (samples::<Named>(), samples::<Plain>(), samples::<Keyed>());
    assert_eq!(dcbor::to_vec(&named).ok(), dcbor::to_vec(&plain).ok());
    let ours = dcbor::to_vec(&keyed).expect("the samples can be encoded");
    let theirs = minicbor::to_vec(&keyed).expect("the samples can be encoded");
    let ratios = [
        ratio([
            refill(|out| dcbor::append_to_vec(out, &named).is_ok()),
            refill(|out| cbor4ii::serde::to_writer(out, &plain).is_ok()),
        ]),
        ratio([
            refill(|out| dcbor::append_to_vec(out, &keyed).is_ok()),
            refill(|out| minicbor::encode(&keyed, out).is_ok()),
        ]),
        ratio([
            decode(|| dcbor::from_slice::<Vec<Keyed>>(black_box(&ours)).ok()),
            decode(|| minicbor::decode::<Vec<Keyed>>(black_box(&theirs)).ok()),
        ]),
    ];
    print_row(name, ratios);
    ratios
}

/// Returns our time to decode over that of the fastest plain crate with serde's derive, each on its own bytes: first with
/// our derive, and then with serde's. The last figure is our time to encode with our derive over that with serde's.
fn decoding<Named, Plain>(name: &str) -> [f64; 3]
where
    Named: Sample + Serialize + DeserializeOwned,
    Plain: Sample + Serialize + DeserializeOwned,
{
    let (named, plain) = (samples::<Named>(), samples::<Plain>());
    let bytes = [
        dcbor::to_vec(&named).ok(),
        cbor4ii::serde::to_vec(Vec::new(), &plain).ok(),
        minicbor_serde::to_vec(&plain).ok(),
        serde_cbor::to_vec(&plain).ok(),
        cbor2::to_vec(&plain).ok(),
    ];
    let bytes = bytes.map(|bytes| bytes.expect("the samples can be encoded"));
    let jobs = [
        decode(|| dcbor::from_slice::<Vec<Named>>(black_box(&bytes[0])).ok()),
        decode(|| dcbor::from_slice::<Vec<Plain>>(black_box(&bytes[0])).ok()),
        decode(|| cbor4ii::serde::from_slice::<Vec<Plain>>(black_box(&bytes[1])).ok()),
        decode(|| minicbor_serde::from_slice::<Vec<Plain>>(black_box(&bytes[2])).ok()),
        decode(|| serde_cbor::from_slice::<Vec<Plain>>(black_box(&bytes[3])).ok()),
        decode(|| cbor2::from_slice::<Vec<Plain>>(black_box(&bytes[4])).ok()),
    ];
    let [ours, with_serde, peers @ ..] =
        timing::interleaved(jobs, ROUNDS / 3).map(|time| time.expect("each job runs"));
    let fastest = peers.into_iter().fold(f64::INFINITY, f64::min);
    let encoding = ratio([
        refill(|out| dcbor::append_to_vec(out, &named).is_ok()),
        refill(|out| dcbor::append_to_vec(out, &plain).is_ok()),
    ]);
    let ratios = [ours / fastest, with_serde / fastest, encoding];
    print_row(name, ratios);
    ratios
}

fn print_row(name: &str, [first, second, third]: [f64; 3]) {
    println!("| {name} | {first:.2} | {second:.2} | {third:.2} |");
}

fn print_mean(kind: &str, rows: &[[f64; 3]]) {
    let mean = |column: usize| {
        rows.iter().map(|row| row[column]).product::<f64>().powf(1.0 / rows.len() as f64)
    };
    print_row(&format!("**{kind}**, geometric mean"), [0, 1, 2].map(mean));
}

fn main() {
    macro_rules! keys {
        ($($name:ident),*) => { [$(row::<named::$name, plain::$name, keyed::$name>(stringify!($name))),*] };
    }
    macro_rules! decoding {
        ($module:ident: $($name:ident),*) => { [$(decoding::<$module::named::$name, $module::plain::$name>(stringify!($name))),*] };
    }
    println!(
        "| Type | Encode names, over cbor4ii | Encode keys, over minicbor | Decode keys, over minicbor |"
    );
    println!("| --- | ---: | ---: | ---: |");
    print_mean("Structs", &keys!(Request, Reading, Claims, Order, Segment));

    println!(
        "\n| Type | Decode with our derive | Decode with serde's | Encode with ours, over serde's |"
    );
    println!("| --- | ---: | ---: | ---: |");
    print_mean("Text keys", &decoding!(types: Request, Reading, Claims, Order, Segment));
    print_mean("Internally tagged", &decoding!(buffered: Event, Shape));
    print_mean("Flattened", &decoding!(buffered: Page, Entry));
    print_mean("Flattened maps and options", &decoding!(buffered: Record, Query));
    print_mean("Untagged", &decoding!(buffered: Scalar, Reply));
}
