//! What a faulty schema and a mismatch are told with.

use super::*;

#[test]
fn a_faulty_schema_gets_its_place_and_cause() {
    for (schema, expected) in [
        ("", "the schema has no rule"),
        ("a = [int\nb = 1", "line 2, column 3: expected `]`, found `=`"),
        ("a = {x: }", "line 1, column 9: expected a type, found `}`"),
        ("a = 1 // 2", "line 1, column 7: expected the name of a rule, found `/`"),
        ("a = \"é\" / \"b", "line 1, column 11: this string is not closed"),
        ("a = \"\\q\"", "line 1, column 6: this is not an escape of CDDL"),
        ("a = \"\\ud800\"", "line 1, column 6: this is not an escape of CDDL"),
        ("a = h'0'", "line 1, column 5: this is not pairs of hex digits"),
        ("a = 01", "line 1, column 5: this number is not well-formed"),
        ("a = 1e999", "line 1, column 5: this number has too many bits"),
        ("a = #8", "line 1, column 6: a major type is one of 0 to 7"),
        ("a = #0.28", "line 1, column 5: #0.28 does not describe any CBOR item"),
        ("a = [3*2 int]", "line 1, column 6: the minimum count is greater than the maximum"),
        ("a = {[int]: 1}", "line 1, column 6: a key that is a type needs `=>`, not `:`"),
        ("a = 1\na = 2", "line 2, column 1: a is already defined differently in line 1"),
        ("int = tstr", "line 1, column 1: int is already defined differently in the prelude"),
        ("a = 1 / [b]", "line 1, column 10: b is not defined"),
        ("a = b..c", "line 1, column 5: b..c is not defined; a range needs spaces after a name"),
        ("a = int .even 1", "line 1, column 5: the control .even is not supported"),
        ("a = int .default b", "line 1, column 18: b is not defined"),
        ("a = 1..2.0", "line 1, column 5: 1..2.0 needs two integers or two floats as its bounds"),
        ("a = 1..int", "line 1, column 8: int is not a constant"),
        ("a = int .lt \"\"", "line 1, column 13: \"\" is not one number"),
        ("a = bstr .size tstr", "line 1, column 16: tstr has no unsigned integer"),
        ("a = \"\" .cat h'ff'", "line 1, column 5: \"\" .cat h'ff' is text that is not UTF-8"),
        ("a = {int}", "line 1, column 6: int is in a map, and has no key"),
        ("a = {1: g}  g = (x: 1)", "line 1, column 9: g is a group, and a type is needed here"),
        ("a = (x: 1)", "line 1, column 5: (x: 1) is a group, and a type is needed here"),
        (
            "a = ~int",
            "line 1, column 6: int is not an array, a map or a tag, so `~` cannot unwrap it",
        ),
        ("a = b<1, 2>  b<t> = t", "line 1, column 5: the number of arguments of b is 1, not 2"),
        ("a<t> = t", "line 1, column 1: data cannot be checked against a generic rule"),
    ] {
        assert_eq!(fault(schema), expected, "{schema}");
    }
}

#[test]
fn a_fault_counts_only_where_the_rule_reaches_it() {
    let files =
        [("a.cddl", "good = int\nbad = int / [* other]"), ("b.cddl", "\nother = tstr .json any")];
    let schema = Schema::parse_files(files).unwrap();
    schema.validate(&[1]).unwrap();
    let error = schema.rule("bad").unwrap_err();
    assert_eq!(error.to_string(), "b.cddl:2:9: the control .json is not supported");
    assert_eq!(schema.rule("none").unwrap_err().to_string(), "the schema has no rule none");
}

#[test]
fn a_mismatch_gets_the_rule_the_path_and_both_sides() {
    let schema = "order = {id: uint, lines: [+ line], ? note: bstr .cbor note, ? key: key}
        line = [sku, count: 1..9]
        sku = tstr .size 3
        note = {1: time}
        key = text .hex (bytes .dcbor [int])";
    for (rest, expected) in [
        (r#""lines": 5"#, "rule order (line 1): expected [+ line], found 5 at byte 11 (in .lines)"),
        (
            r#""lines": []"#,
            "rule order (line 1): expected line = [sku, count: 1..9] (line 2), found the end of the array [] at byte 11 (in .lines)",
        ),
        (
            r#""lines": [["abc", 1], ["abc", 0]]"#,
            "rule line (line 2): expected 1..9, found 0 at byte 23 (in .lines[1][1])",
        ),
        (
            r#""lines": [["ab", 1]]"#,
            r#"rule line (line 2): expected sku = tstr .size 3 (line 3), found "ab" at byte 13 (in .lines[0][0])"#,
        ),
        (
            r#""lines": [["abc", 1, 2]]"#,
            "rule line (line 2): expected the end of the array, found 2 at byte 18 (in .lines[0][2])",
        ),
        (
            r#""x": 0, "lines": [["abc", 1]]"#,
            r#"rule order (line 1): found the unexpected key "x" at byte 1"#,
        ),
        (
            "",
            r#"rule order (line 1): expected the key lines, found it missing from {"id": 1} at byte 0"#,
        ),
        (
            r#""note": <<{1: 1("")}>>, "lines": [["abc", 1]]"#,
            r#"rule note (line 4): expected time, found 1("") at byte 13 (in .note[1])"#,
        ),
        (
            r#""note": h'a101', "lines": [["abc", 1]]"#,
            "rule order (line 1): expected CBOR in the byte string, but input ends inside an item at byte 10 (in .note)",
        ),
        (
            r#""key": "81f5", "lines": [["abc", 1]]"#,
            "rule key (line 5): expected int, found true in [0], decoded from the string at byte 9 (in .key)",
        ),
    ] {
        let error = check(DCBOR, schema, &format!(r#"{{"id": 1, {rest}}}"#)).unwrap_err();
        assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::SchemaMismatch, expected));
    }
}

#[test]
fn the_choice_that_got_furthest_is_told() {
    for (schema, item, expected) in [
        ("int / tstr", "true", "expected int / tstr, found true at byte 0"),
        ("int / [1, int] / [2, tstr]", "[2, 0]", "expected tstr, found 0 at byte 2 (in [1])"),
        ("[1, int] / [2, tstr]", "[3, 0]", "expected 1 or 2, found 3 at byte 1 (in [0])"),
        ("[* (1, int // 2, tstr)]", "[1, 0, 2, 0]", "expected tstr, found 0 at byte 4 (in [3])"),
        (
            "{0: int, 9: 1} / {0: bool, 9: 2}",
            r#"{0: "", 9: 2}"#,
            r#"expected bool, found "" at byte 2 (in [0])"#,
        ),
        (
            "{(0: int, 9: 1) // (9: 2, 0: bool)}",
            r#"{0: "", 9: 2}"#,
            r#"expected bool, found "" at byte 2 (in [0])"#,
        ),
        (
            "{2: int, * int => any} / {1: [int]}",
            "{1: [true]}",
            "expected int, found true at byte 3 (in [1][0])",
        ),
        (
            "{? (1: int, 2: int)}",
            "{1: 0}",
            "expected the key 2, found it missing from {1: 0} at byte 0",
        ),
        (
            "{2*2 int => [int]}",
            "{1: [1], 2: [true]}",
            "expected int, found true at byte 6 (in [2][0])",
        ),
        ("[? [int], any, bool]", "[[true], 0]", "expected bool, found 0 at byte 3 (in [1])"),
    ] {
        let error = check(DCBOR, &format!("it = {schema}"), item).unwrap_err();
        assert_eq!(error.to_string(), format!("rule it (line 1): {expected}"), "{schema}");
    }
}
