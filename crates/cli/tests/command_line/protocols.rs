//! The data, the notation and the schemas of existing protocols.

use crate::{run, run_in};

#[test]
fn a_lenient_decode_shows_any_well_formed_item() {
    for (hex, json, warning) in [
        ("bf 6162 1801 7f6161ff 9f fa3fc00000 3800 ff ff", r#"{"b":1,"a":[1.5,-1]}"#, ""),
        ("c2 5f 4100 4101 ff", "1", ""),
        ("c2 01", "1", "no tags"),
        ("a2 6161 01 780161 02", r#"{"a":1,"a":2}"#, "a key twice"),
        ("a1 9f01ff f7", r#"{"[_ 1]":null}"#, "only text keys"),
        ("7f 61ff ff", "\"\u{fffd}\"", "not UTF-8"),
    ] {
        assert_eq!(
            run("decode --in hex --out json --lenient --lossy", hex).says(0, warning).text(),
            json
        );
        assert!(run("decode --in hex --out json", hex).says(1, "--lenient").out.is_empty());
        for view in ["diag", "annotated"] {
            assert!(
                !run(&format!("decode --in hex --out {view} --lenient"), hex).bytes().is_empty()
            );
        }
    }
    run("decode --in hex --lenient", "82 01").says(1, "ends inside");
}

#[test]
fn a_plus_joins_strings() {
    for (notation, hex) in [
        (r#""a" + "b""#, "626162"),
        (r#"["a"+h'62' / comment / + "c", 1, +2]"#, "83636162630102"),
        ("{h'01'+h'02': 'a' + <<1, 'b' + 'c'>> + b64'AA'}", "a142010246610142626300"),
        (r#"32("+" + "+")"#, "d820622b2b"),
    ] {
        run("encode --in diag --out hex", notation).prints(hex);
    }
    run("encode --in diag", r#"["a" + "b", ?]"#).says(1, "column 13");
    for broken in
        [r#""a" + 1"#, r#""a" +"#, r#""a" + + "b""#, r#""a" + h'ff'"#, r#""a" + ... + "b""#]
    {
        run("encode --in diag", broken).says(1, "");
    }
}

#[test]
fn adjacent_strings_get_a_warning() {
    let adjacent =
        run("encode --in diag --out hex", "[h'01' h'02']").says(0, "write `+` to join them");
    assert_eq!(adjacent.text(), "8241014102");
    run("encode --in diag --out hex", "[h'01' + h'02']").prints("81420102");
    run("encode --in diag --out hex", "[h'01', h'02']").prints("8241014102");
    run("encode --in diag --out hex --seq", "'a'\n'b'").prints("4161\n4162");
}

#[test]
fn json_has_one_kind_of_number() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("s.cddl"), "r = [uint, float, 1.0, 0..9, 0.0..9.0]").unwrap();
    for flags in ["", "--lenient", "--profile cde", "--lenient --profile cde"] {
        let check =
            |json| run_in(folder.path(), &format!("check --schema s.cddl --in json {flags}"), json);
        check("[10.0, 2, 1, 1e0, 3]").says(0, "");
        check("[10.5, 2, 1, 1, 3]").says(1, "expected uint");
    }
    run("encode --in json --out hex --profile cde", "10.0").prints("f94900");
}

#[test]
fn the_parentheses_that_an_error_asks_for_are_enough() {
    for (broken, fixed) in [
        ("tstr .size 10..30", "tstr .size (10..30)"),
        ("1..9 .default 2", "(1..9) .default 2"),
        ("bstr .size 2 .cbor int", "(bstr .size 2) .cbor int"),
    ] {
        run("lint -", format!("r = {fixed}")).says(0, "");
        let lint = run("lint -", format!("r = {broken}"));
        assert!(
            lint.text().contains(&format!("needs parentheses: write `{fixed}`")),
            "{}",
            lint.text()
        );
    }
}

#[test]
fn the_advice_for_a_key_and_for_a_number_works() {
    for (broken, advice, fixed) in [
        ("{* int / tstr => any}", "write `(int / tstr)`", "{* (int / tstr) => any}"),
        ("uint .size 1..0o4", "no octal numbers", "uint .size (1..4)"),
    ] {
        let lint = run("lint -", format!("r = {broken}"));
        assert!(lint.status == 1 && lint.text().contains(advice), "{}", lint.text());
        run("lint -", format!("r = {fixed}")).says(0, "");
    }
}

#[test]
fn an_included_rule_sees_the_rules_of_the_including_schema() {
    let main = ("main", "start = a\nb = tstr\n;# include a from lib");
    let folder = tempfile::tempdir().unwrap();
    let others = [("lib", "a = [b]\nb = int"), ("rival", "b = bool"), ("twin", "b = int")];
    let users = [
        ("both", "r = b\n;# import lib\n;# import rival"),
        ("alike", "r = b\n;# import lib\n;# import twin"),
    ];
    for (name, text) in [main].into_iter().chain(others).chain(users) {
        std::fs::write(folder.path().join(format!("{name}.cddl")), text).unwrap();
    }
    run_in(folder.path(), "check --schema main.cddl --in json", r#"["x"]"#).says(0, "");
    run_in(folder.path(), "check --schema main.cddl --in json", "[1]").says(1, "expected b");
    run_in(folder.path(), "lint main.cddl", "").says(0, "");
    run_in(folder.path(), "lint alike.cddl", "").says(0, "");
    let lint = run_in(folder.path(), "lint both.cddl", "").says(1, "");
    assert!(lint.text().contains("rival.cddl:1:1: b is defined differently in"), "{}", lint.text());
}

#[test]
fn lines_of_base64_without_padding_are_not_joined() {
    let decode = |text: &str| run("decode --in base64 --seq", text);
    decode("AQ\nAg\n").prints("1\n2");
    decode("GBg ggEC\nAQ==\nAg").prints("24\n[1, 2]\n1\n2");
    decode("gwEC\nAw\nAg").prints("[1, 2, 3]\n2");
    decode("gwE\nCAw").says(1, "join the lines");
    decode("gwECAw").prints("[1, 2, 3]");
}
