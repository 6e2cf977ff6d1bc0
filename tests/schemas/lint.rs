//! Listing the faults of a schema.

use super::*;

fn lint(schema: &str) -> Vec<String> {
    dcbor::cddl::lint([("", schema)]).iter().map(Error::to_string).collect()
}

/// Rules with one fault each, and a word of its message. `N` stands for a number that is unique.
const FAULTY: &[(&str, &str)] = &[
    ("aN = [gone]", "gone is not defined"),
    ("aN = {x: }", "expected a type"),
    ("aN = int .even 1", ".even"),
    ("aN<t> = [t, lost]", "lost is not defined"),
    ("aN<t> = t .odd 1", ".odd"),
    ("aN = (x: 1..2.0)", "bounds"),
    ("aN = {int}", "has no key"),
    ("aN = [gN]  gN = (? gN, 1)", "begins with itself"),
    ("aN = 1  aN = 2", "already defined"),
    ("aN = bstr .cbor [~int]", "cannot unwrap"),
    ("aN = tstr .regexp \"^a\"", "no anchors"),
    ("aN = tstr .regexp \"(\"", "is missing"),
    ("aN = pair<1>", "number of arguments"),
    ("$aN /= \"\\q\"", "escape"),
    (";# import a b", "a directive has the form"),
];

#[test]
fn no_fault_hides_another() {
    for (first, first_word) in FAULTY {
        for (second, second_word) in FAULTY {
            let (first, second) = (first.replace('N', "1"), second.replace('N', "2"));
            let faults = lint(&format!("r = int\n{first}\n{second}\npair<a, b> = [a, b]"));
            assert_eq!(faults.len(), 2, "{first}, {second}: {faults:?}");
            assert!(
                faults[0].starts_with("line 2, column") && faults[0].contains(first_word),
                "{faults:?}"
            );
            assert!(
                faults[1].starts_with("line 3, column") && faults[1].contains(second_word),
                "{faults:?}"
            );
        }
    }
}

#[test]
fn each_fault_is_listed_once_however_many_rules_reach_it() {
    assert_eq!(lint("a = [b, b]  c = b\nb = [gone / lost, {int, x: absent}]").len(), 4);
    assert_eq!(lint("a = [b]\nb = {x:}\nc = b").len(), 1);
    assert_eq!(lint("a = [int\nb = gone").len(), 2);
}

#[test]
fn groups_sockets_and_generics_are_no_faults() {
    assert_eq!(lint("a = {g, * $$e, 1: $t}  g = (x: p<g>)  p<t> = [t]  h = g  u = ~a"), [""; 0]);
    assert_eq!(lint(""), ["the schema has no rule"]);
}
