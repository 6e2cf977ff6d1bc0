//! Checking data against CDDL schemas. Items are given in diagnostic notation.

mod blame;
#[path = "../common/mod.rs"]
mod common;
mod controls;
mod groups;
mod hostile;
mod lenient;
mod lint;
mod messages;
mod modules;
mod real_schemas;
mod traps;
mod types;

use common::{CDE, DCBOR};
use dcbor::cddl::Schema;
use dcbor::{Error, ErrorKind, Options};

/// A schema, the items that match it and those that do not, each list with `;` between its items.
type Case = (&'static str, &'static str, &'static str);

fn encode(options: Options, item: &str) -> Vec<u8> {
    let spelled = cbor2::cdn_to_vec(item).unwrap_or_else(|error| panic!("{item}: {error}"));
    options.canonicalize(&spelled).unwrap()
}

fn check(options: Options, schema: &str, item: &str) -> Result<(), Error> {
    Schema::parse(schema)?.with_options(options).validate(&encode(options, item))
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(';').filter(|item| !item.trim().is_empty())
}

fn judges(options: Options, cases: &[Case]) {
    let mut wrong = Vec::new();
    for (schema, good, bad) in cases {
        for (list, expected) in [(good, Ok(())), (bad, Err(ErrorKind::SchemaMismatch))] {
            for item in items(list) {
                let verdict = check(options, &format!("it = {schema}"), item);
                if verdict.as_ref().copied().map_err(Error::kind) != expected {
                    wrong.push(format!("{schema} on {item}: {verdict:?}"));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Judges the cases as CDE, and again inside `.cbor`, where a longer head makes the matcher take
/// nothing about the encoding for granted.
fn holds(cases: &[Case]) {
    judges(CDE, cases);
    for (schema, good, bad) in cases {
        let schema = format!("outer = bstr .cbor [0, it]\nit = {schema}");
        for (item, is_good) in
            items(good).map(|it| (it, true)).chain(items(bad).map(|it| (it, false)))
        {
            let verdict = check(DCBOR, &schema, &format!("<<[0_1, {item}]>>"));
            assert_eq!(verdict.is_ok(), is_good, "{schema} on {item}: {verdict:?}");
        }
    }
}

#[track_caller]
fn fault(schema: &str) -> String {
    let error = Schema::parse(schema).and_then(|schema| schema.first_rule()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidSchema, "{error}");
    error.to_string()
}
