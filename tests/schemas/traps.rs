//! Schemas whose plain meaning is easy to miss.

use super::*;

#[test]
fn a_cut_holds_in_any_definition_of_a_socket() {
    let plugs = ["(? a: int)", "(? b: int)", "(c: int)", "(? d: int // ? e: int)"];
    for occurs in ["*", "+", "?"] {
        for first in 0..plugs.len() {
            let plugs = plugs.iter().cycle().skip(first).take(plugs.len());
            let plugs: String = plugs.map(|plug| format!("  $$e //= {plug}")).collect();
            let schema = format!("{{{occurs} $$e, * tstr => any}} {plugs}");
            holds(&[(
                schema.leak(),
                r#"{}; {"b": 1}; {"z": "x"}"#,
                r#"{"a": "x"}; {"b": "x"}; {"c": "x"}; {"e": "x"}"#,
            )]);
        }
    }
    holds(&[(
        "{* $$e, * tstr => any}  $$e //= (? a: int)  $$e //= (? b: int)  $$e //= (? b: bool)",
        r#"{"a": 1, "b": true}"#,
        r#"{"a": 1, "b": "x"}"#,
    )]);
}

/// A schema that does not name the other keys cannot tell whether they sort before `"m"`.
#[test]
fn no_verdict_depends_on_how_keys_sort() {
    holds(&[(
        r#"{tstr => int, "a" => int}"#,
        r#"{"a": 1, "A": 2}; {"a": 1, "b": 2}"#,
        r#"{"a": 1}; {"b": 1, "c": 2}"#,
    )]);
    let entries = [
        "tstr => any",
        "? tstr => int",
        "\"m\" => int",
        "tstr ^ => bool",
        "1*2 tstr => int",
        "* tstr => bool",
        "? (tstr => int, tstr => any)",
    ];
    let mut matched = 0;
    for index in 0..entries.len().pow(3) {
        let chosen = [49, 7, 1].map(|unit| entries[index / unit % 7]);
        let schema = Schema::parse(&format!("r = {{{}}}", chosen.join(", "))).unwrap();
        for [x, y] in [["1", "2"], ["1", "true"], ["true", "null"]] {
            let verdicts = [["a", "b"], ["b", "a"], ["a", "z"], ["z", "a"], ["y", "z"], ["z", "y"]]
                .map(|[a, b]| {
                    schema
                        .validate(&encode(DCBOR, &format!(r#"{{"m": 0, "{a}": {x}, "{b}": {y}}}"#)))
                        .is_ok()
                });
            assert_eq!(verdicts, [verdicts[0]; 6], "{chosen:?} with {x} and {y}");
            matched += usize::from(verdicts[0]);
        }
    }
    assert!(matched > 100, "{matched}");
    let many: Vec<_> = (0..500).map(|key| format!(r#""k{key}": 1"#)).collect();
    let item = format!(r#"{{"a": 1, {}}}"#, many.join(", "));
    check(DCBOR, r#"r = {500*500 tstr => int, "a" => int}"#, &item).unwrap();
}

#[test]
fn equality_takes_a_choice() {
    holds(&[
        ("uint .ne (1 / 2)", "0; 3", "1; 2; -1"),
        ("uint .eq (1 / 2)", "1; 2", "3"),
        ("number .ne (1 / 2.5 / \"a\")", "2; 1.5", "1; 1.0; 2.5"),
        ("uint .ne (1..1000)", "0; 1001", "1; 1000"),
        ("tstr .ne (\"a\" / \"b\")", "\"c\"", "\"b\""),
    ]);
}

#[test]
fn a_mismatch_with_an_anchored_pattern_says_so() {
    let note = |schema: &str, item: &str| {
        check(DCBOR, schema, item).unwrap_err().to_string().contains("no anchors")
    };
    assert!(note(r#"r = tstr .regexp "^[a-z]+$""#, r#""abc""#));
    assert!(note(r#"r = [id / int]  id = tstr .regexp "a$|b$""#, r#"["a"]"#));
    assert!(note(r#"r = {* tstr .regexp "^a" => int}"#, r#"{"a": 1}"#));
    assert!(!note(r#"r = tstr .regexp "[^a$]\\^$1""#, r#""a""#));
    check(DCBOR, r#"r = tstr .regexp "[a-z]+""#, r#""abc""#).unwrap();
}
