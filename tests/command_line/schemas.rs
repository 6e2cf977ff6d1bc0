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
