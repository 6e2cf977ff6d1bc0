//! The codec beside decoding from a slice, and schemas beside `validate` and the crate `cddl-cat`.
//!
//! `cargo bench -p comparison --bench protocols`

#[path = "../peers/data.rs"]
#[expect(dead_code, reason = "one workload is enough here")]
mod data;
#[path = "../peers/random.rs"]
mod random;
#[path = "../../../../benches/timing/mod.rs"]
mod timing;

use std::collections::BTreeMap;
use std::hint::black_box;
use std::path::{Path, PathBuf};

use data::Log;
use dcbor::cddl::Schema;
use dcbor::{Options, Profile};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::Decoder;

const ROUNDS: usize = 21;
const CDE: Options = Options::new().profile(Profile::Cde);

const LOGS: &str = r#"
logs = [* log]
log = {
    timestamp: uint, level: "Info" / "Warn" / "Error", address: tstr, user: tstr / null,
    method: tstr, path: tstr, status: 100..599, size: uint, elapsed: float, message: tstr,
}"#;

fn row(name: &str, first: impl Fn(), second: impl Fn()) {
    let jobs: [Option<timing::Job<'_>>; 2] = [Some(Box::new(first)), Some(Box::new(second))];
    if let [Some(first), Some(second)] = timing::interleaved(jobs, ROUNDS) {
        let [a, b] = [first, second].map(timing::show);
        println!("| {name:<60} | {a:>9} | {b:>9} | {:>6.2} |", first / second);
    }
}

fn codec() {
    let log: Vec<u8> = data::logs().iter().flat_map(|it| dcbor::to_vec(it).unwrap()).collect();
    let by_codec = || {
        let (mut codec, mut buffer) = (dcbor::Codec::<Log<String>>::new(), BytesMut::new());
        for piece in log.chunks(8 << 10) {
            buffer.extend_from_slice(piece);
            while black_box(codec.decode(&mut buffer).unwrap()).is_some() {}
        }
    };
    let by_slice = || {
        dcbor::sequence_from_slice::<Log<String>>(&log).for_each(|it| drop(black_box(it.unwrap())))
    };
    row("logs: `Codec` in pieces of 8 KiB, and `sequence_from_slice`", by_codec, by_slice);
}

/// Instances, each with the text of its schema and the name of its rule.
type Cases = Vec<(String, String, Vec<u8>)>;

fn schemas(name: &str, cases: &Cases) {
    let mut parsed = BTreeMap::new();
    let mut rule = |text: &String, root: &str| {
        let parse = || Schema::parse(text).unwrap().with_options(CDE);
        parsed.entry(text.clone()).or_insert_with(parse).rule(root).unwrap()
    };
    let rules: Vec<_> = cases.iter().map(|(text, root, item)| (rule(text, root), item)).collect();
    let ours = || rules.iter().for_each(|(rule, item)| rule.validate(black_box(item)).unwrap());
    let plain = || rules.iter().for_each(|(_, item)| CDE.validate(black_box(item)).unwrap());
    row(&format!("{name}: the schema, and `validate`"), ours, plain);

    let Some((text, root, item)) = cases.first().filter(|_| cases.len() == 1) else { return };
    let Ok(flat) = cddl_cat::flatten::flatten_from_str(text) else { return };
    let context = cddl_cat::context::BasicContext::new(flat);
    let theirs = || {
        let value = ciborium::from_reader(&item[..]).unwrap();
        cddl_cat::validate_cbor(&context.rules[root], &value, &context).unwrap();
    };
    row(&format!("{name}: `cddl-cat`, and our schema"), theirs, ours);
}

/// The valid instances of each protocol.
fn real_cases(folder: &Path) -> BTreeMap<String, Cases> {
    let read = |name: &str| std::fs::read(folder.join(name)).unwrap();
    let text = |name: &str| String::from_utf8(read(name)).unwrap();
    let mut protocols = BTreeMap::<String, Cases>::new();
    for line in text("cases.tsv").lines().filter(|line| !line.starts_with("cddlc")) {
        if let [schema, root, item, "valid", _, "yes", ..] =
            line.split('\t').collect::<Vec<_>>()[..]
        {
            let case = (text(schema), root.into(), CDE.canonicalize(&read(item)).unwrap());
            protocols.entry(schema.split('/').next().unwrap().into()).or_default().push(case);
        }
    }
    protocols
}

fn large_map(text: &str) {
    let schema = Schema::parse(&format!("map = {text}")).unwrap();
    let map = |len: i32| {
        dcbor::to_vec(&(-len / 2..len / 2).map(|key| (key, 0)).collect::<BTreeMap<_, _>>())
    };
    let [large, small] = [300_000, 30_000].map(|len| map(len).unwrap());
    let name = format!("`{text}`: 300,000 keys, and 30,000");
    row(&name, || schema.validate(&large).unwrap(), || schema.validate(&small).unwrap());
}

/// Maps that are each a key of the next one, around a long array. Each map has a second key to compare with.
fn nested_keys() {
    const DEPTH: usize = 250;
    let schema = Schema::parse("r = {* r => r} / [* r] / int").unwrap();
    let array = dcbor::to_vec(&vec![1; 200_000]).unwrap();
    let item = [b"\xa2\x00\x00".repeat(DEPTH), array, vec![0; DEPTH]].concat();
    row(
        "250 nested map keys: the lenient check, and the strict one",
        || schema.validate_lenient(&item).unwrap(),
        || schema.validate(&item).unwrap(),
    );
}

fn main() {
    println!("| {:<60} | {:>9} | {:>9} | {:>6} |", "what is compared", "first", "second", "ratio");
    println!("| --- | ---: | ---: | ---: |");
    codec();
    schemas("logs", &vec![(LOGS.into(), "logs".into(), CDE.to_vec(&data::logs()).unwrap())]);
    if let Some(folder) = std::env::var_os("DCBOR_TEST_DATA") {
        let protocols = real_cases(&PathBuf::from(folder).join("cddl"));
        protocols.iter().for_each(|(name, cases)| schemas(name, cases));
        schemas("all real instances", &protocols.into_values().flatten().collect());
    }
    large_map("{* int => int}");
    large_map("{* (uint => int, nint => int)}");
    nested_keys();
}
