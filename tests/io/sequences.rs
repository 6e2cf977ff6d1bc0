//! CBOR sequences from slices and readers.

use std::io::{self, Read};

use crate::common::*;
use dcbor::ErrorKind::{self, *};
use dcbor::Value;

type Outcome = (usize, Option<(ErrorKind, usize)>, usize);

/// The number of good items, the error after them, and the final offset.
fn outcome<I: Iterator<Item = dcbor::Result<Value>>>(
    mut items: I,
    offset: fn(&I) -> usize,
) -> Outcome {
    let results: Vec<_> = items.by_ref().collect();
    assert!(items.next().is_none());
    let good = results.iter().take_while(|it| it.is_ok()).count();
    assert!(results.len() <= good + 1);
    let error = results.into_iter().find_map(Result::err);
    (good, error.map(|error| (error.kind(), error.offset().unwrap())), offset(&items))
}

#[test]
fn a_clean_end_differs_from_a_cut_or_faulty_item() {
    for (hex, expected) in [
        ("", (0, None, 0)),
        ("01 8102 6161", (3, None, 5)),
        ("01 8102 61", (2, Some((UnexpectedEnd, 3)), 3)),
        ("01 8202", (1, Some((UnexpectedEnd, 3)), 1)),
        ("01 811802 03", (1, Some((NotShortest, 2)), 1)),
        ("01 9fff 03", (1, Some((IndefiniteLength, 1)), 1)),
    ] {
        let bytes = unhex(hex);
        assert_eq!(outcome(dcbor::sequence_from_slice(&bytes), |it| it.offset()), expected);
        assert_eq!(outcome(dcbor::sequence_from_reader(&bytes[..]), |it| it.offset()), expected);
        assert_eq!(
            outcome(dcbor::sequence_from_reader(trickle(&bytes)), |it| it.offset()),
            expected
        );
    }
}

#[test]
fn an_item_is_yielded_without_waiting_for_more() {
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("this would block");
        }
    }
    for hex in ["00", "80", "60", "a1 6161 82 00 80", "c1 1a514b67b0"] {
        let bytes = unhex(hex);
        let item: Value =
            dcbor::sequence_from_reader(trickle(&bytes).chain(Silent)).next().unwrap().unwrap();
        assert_eq!(dcbor::to_vec(&item).unwrap(), bytes);
    }
}

#[test]
fn items_of_all_sizes_cross_the_readers_buffer() {
    let texts: Vec<String> = (0..60).map(|n| "x".repeat(n * n * 11)).collect();
    let mut log = Vec::new();
    texts.iter().for_each(|text| dcbor::to_writer(&mut log, text).unwrap());
    let read: Vec<String> = dcbor::sequence_from_reader(&log[..]).map(Result::unwrap).collect();
    assert!(read == texts);
}

#[test]
fn the_size_limit_is_per_item_and_exact() {
    let options = DCBOR.max_item_size(4);
    let bytes = unhex("63616263 83010203 6461626364");
    assert_eq!(
        outcome(options.sequence_from_reader(&bytes[..]), |it| it.offset()),
        (2, Some((SizeLimit, 8)), 8)
    );
    assert_eq!(outcome(options.sequence_from_slice(&bytes), |it| it.offset()), (3, None, 13));
    assert_eq!(
        options.from_reader::<_, Value>(trickle(&bytes[4..8])).unwrap(),
        dcbor::dcbor!([1, 2, 3])
    );
    assert_eq!(options.to_writer(io::sink(), "abcd").unwrap_err().kind(), SizeLimit);
    options.to_writer(io::sink(), "abc").unwrap();
}
