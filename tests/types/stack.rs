//! No input overflows a stack of 2 MiB, however much stack a type takes for each level.

#![expect(dead_code, reason = "the types are only read")]

use std::collections::BTreeMap;

use dcbor::ErrorKind::DepthLimit;
use dcbor::{Options, Value};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::common::*;

macro_rules! wide {
    ($($field:ident)*) => {
        #[derive(Deserialize)]
        struct Wide { v: Option<Box<Self>>, $($field: Option<String>),* }
        #[derive(Deserialize)]
        #[serde(tag = "t")]
        enum Internal { A { v: Option<Box<Self>>, $($field: Option<String>),* } }
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Untagged { A { v: Option<Box<Self>>, $($field: Option<String>),* } }
        #[derive(Deserialize)]
        struct Flat { v: Option<Box<Self>>, $($field: Option<String>,)* #[serde(flatten)] rest: BTreeMap<String, String> }
    };
}

wide!(a b c d e f g h i j k l m n o p q r s u);

#[derive(Deserialize)]
struct Large {
    v: Option<Box<Self>>,
    table: Option<[[u64; 32]; 16]>,
}

fn on_thread(size: usize, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(size).spawn(work).unwrap().join().unwrap();
}

/// Returns the outcome of each entry point for `levels` maps, each with the next under the key `v`.
fn outcomes<T: DeserializeOwned>(options: Options, levels: usize) -> Vec<dcbor::Result<()>> {
    let bytes = unhex(&("a2 6174 6141 6176".repeat(levels) + "f6"));
    let reads =
        decodings::<T>(options, &bytes).into_iter().chain(lenient_decodings(options, &bytes));
    reads.map(|read| read.map(drop)).collect()
}

#[test]
fn a_deep_item_is_read_or_refused() {
    fn check<T: DeserializeOwned>() {
        outcomes::<T>(DCBOR, 4).into_iter().for_each(Result::unwrap);
        for levels in [50, 100, 150, 175, 194, 256] {
            let errors = outcomes::<T>(DCBOR, levels).into_iter().filter_map(Result::err);
            errors.for_each(|error| assert_eq!(error.kind(), DepthLimit, "{error}"));
        }
    }
    for check in [
        check::<Wide>,
        check::<Internal>,
        check::<Untagged>,
        check::<Box<Untagged>>,
        check::<Flat>,
        check::<Large>,
    ] {
        on_thread(2 << 20, check);
    }
}

#[test]
fn the_option_that_the_error_names_changes_the_limit() {
    on_thread(256 << 20, || {
        let error = outcomes::<Large>(DCBOR, 256).remove(0).unwrap_err();
        assert!(error.to_string().contains("Options::max_stack"), "{error}");
        outcomes::<Large>(DCBOR.max_stack(200 << 20), 256).into_iter().for_each(Result::unwrap);
        for outcome in outcomes::<Value>(DCBOR.max_stack(4096), 256) {
            assert_eq!(outcome.unwrap_err().kind(), DepthLimit);
        }
    });
}
