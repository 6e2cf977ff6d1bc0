//! The npm package `cbor2`, in its dcbor and cde modes.

use std::io::{Seek, Write};
use std::process::Command;

use dcbor::{Options, Profile};
use serde_json::{Value as Json, json};

use crate::common::unhex;
use crate::model::Item;
use crate::{cases, spelling};

fn ask(profile: Profile, questions: &[Json]) -> Vec<Json> {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(json!(questions).to_string().as_bytes()).unwrap();
    input.rewind().unwrap();
    let oracle = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/comparison/npm/oracle.js");
    let mode = if profile == Profile::Cde { "cde" } else { "dcbor" };
    let output = Command::new("node").args([oracle, mode]).stdin(input).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answers: Vec<Json> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answers.len(), questions.len());
    answers
}

fn describe(item: &Item) -> Json {
    match item {
        Item::Integer(value) => json!(["integer", value.to_string()]),
        Item::Float(value) => json!(["float", hex::encode(value.to_f64().to_be_bytes())]),
        Item::Bytes(bytes) => json!(["bytes", hex::encode(bytes)]),
        Item::Text(text) => json!(["text", text]),
        Item::Array(items) => json!(["array", Vec::from_iter(items.iter().map(describe))]),
        Item::Map(entries) => {
            json!(["map", Vec::from_iter(entries.iter().map(|(k, v)| [describe(k), describe(v)]))])
        }
        Item::Tag(tag, content) => json!(["tag", tag.to_string(), describe(content)]),
        Item::Simple(number) => json!(["simple", number]),
    }
}

fn is_disputed(item: &Item) -> bool {
    matches!(item, Item::Tag(0x20_0000_0000_0000.., _))
}

/// A JavaScript number has no NaN payload, and the package gives tag 201 no meaning.
fn is_disputed_in_cde(item: &Item) -> bool {
    is_disputed(item)
        || matches!(item, Item::Tag(201, _))
        || matches!(item, Item::Float(it) if it.is_nan())
}

fn compare(profile: Profile, disputed: fn(&Item) -> bool) {
    let (options, items) = (Options::new().profile(profile), cases(5000, disputed));
    let (mut questions, mut expected) = (Vec::new(), Vec::new());
    for (seed, item) in items.iter().enumerate() {
        // A JavaScript map cannot hold a key twice, so only what has an encoding is compared.
        if let Ok(ours) = options.to_vec(item).map(hex::encode) {
            questions.extend([json!({"value": describe(item)}), json!({"hex": ours})]);
            expected.extend([json!(ours), json!(true)]);
        }
        let bytes = spelling(item, seed);
        let fault = options.validate(&bytes).err();
        let is_at_float = |error: &dcbor::Error| error.offset().is_some_and(|at| bytes[at] >= 0xfa);
        if profile == Profile::Dcbor || !fault.as_ref().is_some_and(is_at_float) {
            questions.push(json!({"hex": hex::encode(&bytes)}));
            expected.push(json!(fault.is_none().then_some(true)));
        }
    }
    for ((answer, expected), question) in
        ask(profile, &questions).iter().zip(&expected).zip(&questions)
    {
        assert_eq!(answer, expected, "{question}");
    }
}

#[test]
#[ignore = "needs `npm install` in checks/comparison/tests/comparison/npm"]
fn it_writes_and_accepts_the_same_dcbor() {
    compare(Profile::Dcbor, is_disputed);
}

#[test]
#[ignore = "needs `npm install` in checks/comparison/tests/comparison/npm"]
fn it_writes_and_accepts_the_same_cde() {
    compare(Profile::Cde, is_disputed_in_cde);
}

#[test]
#[ignore = "needs `npm install` in checks/comparison/tests/comparison/npm"]
fn where_it_parts_from_the_drafts() {
    for (profile, hex, is_valid) in [
        (Profile::Dcbor, "dbffffffffffffffff00", true),
        (Profile::Cde, "fa3fc00000", false),
        (Profile::Cde, "d8c9f94a00", false),
    ] {
        assert_eq!(Options::new().profile(profile).validate(&unhex(hex)).is_ok(), is_valid);
        assert_eq!(ask(profile, &[json!({"hex": hex})]), [json!((!is_valid).then_some(true))]);
    }
}

/// Each line of the golden file, as this package writes the value beside it.
#[test]
#[ignore = "needs `npm install` in checks/comparison/tests/comparison/npm"]
fn it_writes_the_golden_bytes() {
    for line in include_str!("../../../../tests/encoding/golden.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
    {
        let [name, hex, value] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let profile = if name.starts_with("cde_") { Profile::Cde } else { Profile::Dcbor };
        assert_eq!(ask(profile, &[json!({"source": value})]), [hex], "{name}");
    }
}
