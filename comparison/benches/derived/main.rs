//! This crate's derive beside cbor4ii with serde's derive, and beside minicbor's derive.
//!
//! `cargo bench -p comparison --bench derived`. Every encoder writes into a buffer that is kept.

#[path = "../peers/random.rs"]
mod random;
#[path = "../../../benches/timing/mod.rs"]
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

fn print_row(name: &str, [names, encode, decode]: [f64; 3]) {
    println!("| {name} | {names:.2} | {encode:.2} | {decode:.2} |");
}

macro_rules! rows {
    ($($name:ident),*) => { [$(row::<named::$name, plain::$name, keyed::$name>(stringify!($name))),*] };
}

fn main() {
    println!(
        "| Type | Encode names, over cbor4ii | Encode keys, over minicbor | Decode keys, over minicbor |"
    );
    println!("| --- | ---: | ---: | ---: |");
    let rows = rows!(Request, Reading, Claims, Order, Segment);
    let mean = |column: usize| {
        rows.iter().map(|row| row[column]).product::<f64>().powf(1.0 / rows.len() as f64)
    };
    print_row("Geometric mean", [0, 1, 2].map(mean));
}
