//! The schemas of real protocols with their instances, and another implementation as a judge.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use dcbor::Value;
use dcbor::cddl::Rule;

use super::common::test_data;
use super::*;

struct Row {
    schema: String,
    root: String,
    name: String,
    /// As CDE.
    instance: Vec<u8>,
    is_valid: bool,
    is_settled: bool,
}

fn rows() -> Vec<Row> {
    let folder = PathBuf::from(std::env::var_os("DCBOR_TEST_DATA").unwrap()).join("cddl");
    let row = |line: &str| {
        let [schema, root, name, verdict, _, settled, ..] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let instance = CDE.canonicalize(&std::fs::read(folder.join(name)).unwrap()).unwrap();
        let (schema, root, name) = (schema.into(), root.into(), name.into());
        Row {
            schema,
            root,
            name,
            instance,
            is_valid: verdict == "valid",
            is_settled: settled == "yes",
        }
    };
    test_data("cddl/cases.tsv").lines().skip(1).map(row).collect()
}

#[derive(Default)]
struct Rules(HashMap<String, Schema>);

impl Rules {
    fn of(&mut self, row: &Row) -> Result<Rule, Error> {
        let parse =
            || Schema::parse_files([(&*row.schema, &*test_data(&format!("cddl/{}", row.schema)))]);
        self.0
            .entry(row.schema.clone())
            .or_insert_with(|| parse().unwrap().with_options(CDE))
            .rule(&row.root)
    }
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn every_settled_instance_gets_its_verdict() {
    let (mut rules, mut settled, mut wrong) = (Rules::default(), 0, Vec::new());
    for row in rows() {
        let verdict = rules.of(&row).and_then(|rule| rule.validate(&row.instance));
        let expected = if row.is_valid { Ok(()) } else { Err(ErrorKind::SchemaMismatch) };
        settled += usize::from(row.is_settled);
        if verdict.as_ref().copied().map_err(Error::kind) != expected {
            println!("{}: {verdict:?}", row.name);
            wrong.extend(row.is_settled.then_some(row.name));
        }
    }
    assert_eq!((settled, wrong), (629, Vec::new()));
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn the_schemas_of_the_rfcs_parse() {
    let folder =
        PathBuf::from(std::env::var_os("DCBOR_TEST_DATA").unwrap()).join("cddl/cddlc/data");
    let files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    let parse = |path: &PathBuf| Schema::parse(&std::fs::read_to_string(path).unwrap()).err();
    let faults: Vec<_> =
        files.iter().filter_map(|path| Some(format!("{path:?}: {}", parse(path)?))).collect();
    assert!(files.len() > 40 && faults.is_empty(), "{faults:#?}");
}

/// Each item that differs from `value` in one place, with the path there.
fn mutations(value: &Value) -> Vec<(String, Value)> {
    let mut all = vec![(String::new(), if value.is_null() { Value::from(0) } else { Value::Null })];
    let mut add = |value: Value| all.push((String::new(), value));
    match value {
        Value::Array(elements) => {
            add(Value::Array([&elements[..], &[Value::from(7)]].concat()));
            add(Value::Array(elements.iter().skip(1).cloned().collect()));
            add(Value::Array(elements.iter().rev().cloned().collect()));
            for (index, element) in elements.iter().enumerate().take(8) {
                all.extend(mutations(element).into_iter().map(|(path, new)| {
                    let mut elements = elements.clone();
                    elements[index] = new;
                    (format!("[{index}]{path}"), Value::Array(elements))
                }));
            }
        }
        Value::Map(map) => {
            let with = |key: &Value, new: Option<Value>| {
                let others =
                    map.iter().filter(|it| it.0 != key).map(|(k, v)| (k.clone(), v.clone()));
                Value::Map(others.chain(new.map(|new| (key.clone(), new))).collect())
            };
            add(with(&Value::from(9999), Some(Value::from(7))));
            map.iter().for_each(|(key, _)| add(with(key, None)));
            for (key, value) in map.iter() {
                let changed = mutations(value).into_iter();
                all.extend(
                    changed.map(|(path, new)| (format!("[{key}]{path}"), with(key, Some(new)))),
                );
            }
        }
        Value::Tag(tag, content) => {
            add(Value::Tag(tag + 1000, content.clone()));
            all.extend(
                mutations(content)
                    .into_iter()
                    .map(|(path, new)| (path, Value::Tag(*tag, new.into()))),
            );
        }
        Value::Bytes(bytes) => match CDE.from_slice(bytes) {
            Ok(inner @ (Value::Array(_) | Value::Map(_) | Value::Tag(..))) => {
                let embed = |(path, new)| (path, Value::Bytes(CDE.to_vec(&new).unwrap()));
                all.extend(mutations(&inner).into_iter().map(embed));
            }
            _ => add(Value::Bytes([&bytes[..], &[0]].concat())),
        },
        _ => [Value::from(77_777), Value::from("x")].into_iter().for_each(add),
    }
    all
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn a_message_leads_to_the_one_wrong_field() {
    let (mut rules, mut count, mut astray) = (Rules::default(), 0, Vec::new());
    for row in
        rows().iter().filter(|row| row.is_valid && ["suit", "eat/"].contains(&&row.name[..4]))
    {
        let rule = rules.of(row).unwrap();
        let Ok(value) = CDE.from_slice(&row.instance) else { continue };
        for (path, mutant) in mutations(&value) {
            let Err(error) = rule.validate(&CDE.to_vec(&mutant).unwrap()) else { continue };
            let plain = |path: &str| path.replace(['[', ']', '.', '"'], "");
            count += 1;
            if !plain(error.path()).starts_with(&plain(&path)) {
                astray.push(format!("{} {path}: {error}", row.name));
            }
        }
    }
    assert!(count > 1000 && astray.is_empty(), "{}", astray.join("\n"));
}

/// What `cddl-verifier` says of each schema, rule and item. It has no verdict on some schemas.
fn other_verdicts(cases: &[(String, String, Vec<u8>)]) -> Vec<Option<bool>> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/schemas/verifier.py");
    let mut judge = Command::new("python3")
        .arg(script)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, output) =
        (judge.stdin.take().unwrap(), BufReader::new(judge.stdout.take().unwrap()));
    let verdicts: Vec<_> = std::thread::scope(|scope| {
        scope.spawn(move || {
            for (schema, root, item) in cases {
                writeln!(input, "{}", serde_json::json!([schema, root, hex::encode(item)]))
                    .unwrap();
            }
        });
        output.lines().map(|line| serde_json::from_str(&line.unwrap()).unwrap()).collect()
    });
    assert!(judge.wait().unwrap().success() && verdicts.len() == cases.len());
    verdicts
}

/// Where `cddl-verifier` departs from the RFCs.
const DEPARTURES: &[&str] = &[
    // It takes a float type for an encoding, against section 2.2.3 of RFC 8610.
    "float32",
    "float64",
    // It refuses a key that is an array, and a choice of sizes.
    "{* [* int] => bool}",
    "tstr .size (2..3 / 5)",
    // It lets through what these do not describe.
    "tree<int>  tree<t> = t / [* tree<t>]",
    "[$$none]",
    "{* (int => int, tstr => int)}",
    "0 .. (9 .plus 1)",
    "text .hex (bytes .cbor [int])",
];

/// Requires the same verdicts of both, and that at least `refusals` of them are refusals.
fn agree(cases: Vec<(String, String, Vec<u8>)>, ours: Vec<Result<(), Error>>, refusals: usize) {
    let judged = cases.iter().zip(ours).zip(other_verdicts(&cases));
    let judged: Vec<_> = judged.filter_map(|(ours, theirs)| Some((ours, theirs?))).collect();
    for (((schema, root, item), ours), theirs) in &judged {
        assert_eq!(
            ours.is_ok(),
            *theirs,
            "{root} of {schema:.80} on {}: {ours:?}",
            hex::encode(item)
        );
    }
    let refused = judged.iter().filter(|(_, theirs)| !theirs).count();
    println!("{} cases, {} judged, {refused} refused", cases.len(), judged.len());
    assert!(refused >= refusals);
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA and the Python package cddl-verifier"]
fn another_implementation_agrees_on_mutated_instances() {
    let (mut rules, mut cases, mut ours) = (Rules::default(), Vec::new(), Vec::new());
    let is_used = |row: &&Row| row.is_valid && row.is_settled && row.instance.len() < 1500;
    for (turn, row) in
        rows().iter().filter(is_used).filter(|row| !row.name.starts_with("cddlc")).enumerate()
    {
        let (rule, text) = (rules.of(row).unwrap(), test_data(&format!("cddl/{}", row.schema)));
        let Ok(value) = CDE.from_slice(&row.instance) else { continue };
        for (_, mutant) in mutations(&value).into_iter().skip(turn % 7).step_by(7) {
            let item = CDE.to_vec(&mutant).unwrap();
            ours.push(rule.validate(&item));
            cases.push((text.clone(), row.root.clone(), item));
        }
    }
    agree(cases, ours, 1000);
}

#[test]
#[ignore = "needs the Python package cddl-verifier"]
fn another_implementation_agrees_on_each_construct() {
    use {controls::*, groups::*, types::*};
    let (mut cases, mut ours) = (Vec::new(), Vec::new());
    let tables =
        [LITERALS, PRELUDE, RANGES, TAGS, RULES, ARRAYS, MAPS, CORE, COMPUTED, ENCODED].concat();
    for (schema, good, bad) in tables.into_iter().filter(|case| !DEPARTURES.contains(&case.0)) {
        let schema = format!("it = {schema}\n");
        for item in items(good).chain(items(bad)) {
            ours.push(check(CDE, &schema, item));
            cases.push((schema.clone(), "it".into(), encode(CDE, item)));
        }
    }
    agree(cases, ours, 200);
}
