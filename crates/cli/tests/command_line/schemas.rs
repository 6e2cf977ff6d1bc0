//! `check --schema`.

use super::*;

fn check(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("main.cddl", &b"point = {x: coordinate}\r\nratio = 0.0..9.0\r\n"[..]),
        ("more.cddl", b"\xef\xbb\xbf; units\ncoordinate = int"),
        ("broken.cddl", b"a = [\n  int,,"),
        ("latin.cddl", b"a = \"\xe9\""),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    run_in(folder.path(), &format!("check {arguments}"), input)
}

#[test]
fn data_that_does_not_match_is_bad_data() {
    let both = |more: &str, input: &[u8]| {
        check(&format!("--schema main.cddl --schema more.cddl {more}"), input)
    };
    both("", b"\xa1\x61x\x01").prints("standard input: ok");
    both("--in hex --seq", b"a1617801 a1617802").prints("standard input: ok, 2 items");
    both("--rule coordinate", b"\x01").prints("standard input: ok");
    both("", b"a16178f5\n")
        .says(1, "rule point (main.cddl:1): expected coordinate, found true at byte 3 (in .x)");
    both("--in hex --seq", b"a1617801 a16178f5").says(1, "item 2: rule point").says(1, "at byte 7");
    both("--in hex", b"1801").says(1, "NotShortest");
    both("--in hex", b"0101").says(1, "TrailingBytes");
    both("--rule ratio", b"\x02").prints("standard input: ok");
    both("--rule ratio --profile cde", b"\x02").says(1, "expected 0.0..9.0, found 2");
}

#[test]
fn a_faulty_schema_is_trouble_whatever_the_data() {
    check("--schema main.cddl --seq", "").says(2, "main.cddl:1:13: coordinate is not defined");
    check("--schema main.cddl --schema broken.cddl", [1])
        .says(2, "broken.cddl:2:7: expected a type");
    check("--schema more.cddl --rule other", [1]).says(2, "no rule other");
    check("--schema missing.cddl", [1]).says(2, "missing.cddl: cannot read");
    check("--schema latin.cddl", [1]).says(2, "latin.cddl: the text is not UTF-8");
    check("--rule point", [1]).says(2, "--schema");
}

fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn lenient_checks_data_as_it_was_sent() {
    let folder =
        folder(&[("f.cddl", "r = {x: int, y: float}"), ("i.cddl", "r = {x: int, y: int}")]);
    let check =
        |more: &str, input: &str| run_in(folder.path(), &format!("check --in hex {more}"), input);
    let sent = "bf6179fb4000000000000000617802ff";
    check("--lenient --schema f.cddl", sent).prints("standard input: ok");
    check("--lenient", sent).prints("standard input: ok");
    check("--schema f.cddl", sent).says(1, "IndefiniteLength");
    check("--lenient --schema i.cddl", "a2617901617860").says(1, "at byte 6 (in .x)");
    check("--lenient --schema i.cddl --seq", "a2617901617801 a2617901617860")
        .says(1, "item 2")
        .says(1, "at byte 13");
    check("--lenient", "a2617801780178 02").says(1, "DuplicateKey");
    check("--lenient", "0101").says(1, "TrailingBytes");
}

#[test]
fn examples_in_json_and_notation_are_checked() {
    let folder = folder(&[("s.cddl", "r = {x: int, ? y: bstr}"), ("e.json", r#"{"x": 1}"#)]);
    let check = |more: &str, input: &str| {
        run_in(folder.path(), &format!("check --schema s.cddl {more}"), input)
    };
    check("e.json", "").prints("e.json: ok");
    check("--in diag", r#"{"y": h'00', "x": 1}"#).prints("standard input: ok");
    check("--in json", r#"{"x": 2.0}"#).prints("standard input: ok");
    check("--in json --lenient", r#"{"x": 2.0}"#).prints("standard input: ok");
    check("--in diag --lenient", r#"{"x": 2.0}"#).says(1, "expected int, found 2.0");
    check("--in json --lenient", r#"{"x": 1, "x": 2}"#).says(1, "duplicate");
    let run =
        check("--in json --seq", "{\"x\": 1}\n{\"x\": \"\"}").says(1, "item 2").says(1, "(in .x)");
    assert!(!run.err.contains("at byte"), "{}", run.err);
    super::run("check --in json", "1").says(2, "need --schema");
}

#[test]
fn modules_are_found_beside_the_importer_and_then_on_the_path() {
    let folder = folder(&[
        ("app/main.cddl", "r = [near, lib.far]\n;# import near\n;# import far as lib"),
        ("app/near.cddl", "near = 1"),
        ("path/near.cddl", "near = 9"),
        ("path/far.cddl", "far = deep\n;# import deep"),
        ("path/deep.cddl", "deep = 2"),
    ]);
    std::fs::write(folder.path().join("data.cbor"), [0x82, 1, 2]).unwrap();
    let check = |path: &str| {
        let mut command = command("check --schema app/main.cddl data.cbor");
        command.current_dir(&folder).env("CDDL_INCLUDE_PATH", path).output().unwrap()
    };
    assert!(check("path").status.success());
    let (status, message) = (check("").status.code(), String::from_utf8(check("").stderr).unwrap());
    assert_eq!(status, Some(2));
    assert!(
        message.contains("lib.far is not defined, and the module far was not found"),
        "{message}"
    );
}

#[test]
fn lint_lists_every_fault() {
    let folder = folder(&[
        ("bad.cddl", "r = int\nfirst = [gone]\nsecond = {a: lost}"),
        ("good.cddl", "r = int"),
    ]);
    let run = run_in(folder.path(), "lint bad.cddl", "");
    let expected = "bad.cddl:2:10: gone is not defined\nbad.cddl:3:14: lost is not defined";
    assert_eq!((run.status, run.text()), (1, expected));
    run_in(folder.path(), "lint good.cddl", "").prints("good.cddl: ok");
    run_in(folder.path(), "lint none.cddl", "").says(2, "cannot read");
}
