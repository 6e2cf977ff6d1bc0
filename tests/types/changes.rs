//! The table in the guide of the changes to a type that keep its hashes.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use serde::Serialize;

use crate::common::*;

derived! {
    struct Old { a: u8, b: u8 }
    struct Reordered { b: u8, a: u8 }
    struct Newtype(u8);
    struct Skipping { a: u8, b: u8, #[serde(skip_serializing_if = "Option::is_none")] c: Option<u8> }
    struct Grown<T> { a: u8, b: u8, #[serde(default)] c: T }
    struct Aliased { #[serde(rename = "a")] first: u8, b: u8 }
    struct Renamed { first: u8, b: u8 }
    struct Shrunk { a: u8 }
    struct Bytes(#[serde(with = "dcbor::bytes")] Vec<u8>);
    enum Before { A, B }
    enum After { C, B, #[serde(rename = "A")] First }
}

/// Returns what the table says if `old` becomes `new`.
fn outcome(old: impl Serialize, new: impl Serialize) -> &'static str {
    match [DCBOR, CDE].map(|options| options.to_vec(&old).unwrap() == options.to_vec(&new).unwrap())
    {
        [true, true] => "Kept",
        [true, false] => "Kept under dCBOR",
        _ => "Changed",
    }
}

#[test]
fn each_row_holds() {
    let (old, a, b, entries) = (&Old { a: 1, b: 2 }, 1, 2, [(-1, 0), (100, 0)]);
    let rows: [(&str, &[&str]); 14] = [
        (
            "Reorder the fields of a struct",
            &[outcome(old, Reordered { b, a }), outcome(Before::B, After::B)],
        ),
        ("Add a variant", &[outcome(Before::B, After::B)]),
        ("Rename the type", &[outcome(1, Box::new(Newtype(1)))]),
        ("Widen an integer", &[outcome(200u8, 200i128), outcome(0.1f32, f64::from(0.1f32))]),
        ("Make a field an `Option`", &[outcome(Holder { v: 1 }, Holder { v: Some(1) })]),
        ("Add an `Option` with", &[outcome(old, Skipping { a, b, c: None })]),
        (
            "Rename a field or a variant, with",
            &[outcome(old, Aliased { first: a, b }), outcome(Before::A, After::First)],
        ),
        ("Turn a `HashMap`", &[outcome(HashMap::from(entries), BTreeMap::from(entries))]),
        ("Turn an integer", &[outcome(2, 2.0)]),
        (
            "Add a plain `Option`",
            &[outcome(old, Grown { a, b, c: None::<u8> }), outcome(old, Grown { a, b, c: 0 })],
        ),
        (
            "Rename or remove",
            &[
                outcome(old, Renamed { first: a, b }),
                outcome(old, Shrunk { a }),
                outcome(Before::A, After::C),
            ],
        ),
        ("Reorder the fields of a tuple", &[outcome((a, b), (b, a))]),
        ("Turn a `HashSet`", &[outcome(HashSet::from([-1, 100]), BTreeSet::from([-1, 100]))]),
        ("Add `dcbor::bytes`", &[outcome(vec![1u8], Bytes(vec![1]))]),
    ];
    let table = include_str!("../../docs/guide.md")
        .lines()
        .skip_while(|line| !line.starts_with("| Change |"));
    let table = Vec::from_iter(table.skip(2).take_while(|line| !line.is_empty()));
    assert_eq!(table.len(), rows.len());
    for (line, (change, outcomes)) in table.into_iter().zip(rows) {
        assert!(
            line[2..].starts_with(change)
                && outcomes.iter().all(|it| line.ends_with(&format!("| {it} |"))),
            "{line}"
        );
    }
}
