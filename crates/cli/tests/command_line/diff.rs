//! `diff`.

use super::*;

/// Compares two items that are given in diagnostic notation, and encoded as they are spelled.
fn diff(options: &str, a: &str, b: &str) -> Run {
    let spell = |text| cbor2::cdn_sequence_to_vec(text).unwrap();
    diff_bytes(&format!("--in bin {options}"), &spell(a), &spell(b))
}

fn diff_bytes(options: &str, a: &[u8], b: &[u8]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a"), a).unwrap();
    std::fs::write(folder.path().join("b"), b).unwrap();
    run_in(folder.path(), &format!("diff {options} a b"), "")
}

#[test]
fn each_difference_gets_its_path_and_both_sides() {
    let run = diff("", r#"{"a": 2, "b": [1, 2], "c": 0}"#, r#"{"b": [5], "a": 2.0, 7: 9(0)}"#);
    let expected = r#"the top level: encoding only: key order
  a: "a" before "b"
  b: "b" before "a"
.a: encoding only: a float against an integer
  a: 2
  b: 2.0
.b[0]: different value
  a: 1
  b: 5
.b[1]: different value
  a: 2
  b: (missing)
.c: different value
  a: 0
  b: (missing)
[7]: different value
  a: (missing)
  b: 9(0)
4 differences of value, 2 of encoding only"#;
    assert_eq!((run.status, &*run.err, run.text()), (1, "", expected));
}

#[test]
fn encodings_of_one_value_are_told_from_other_values() {
    for (options, a, b, expected) in [
        ("", "1", "1_1", "encoding only: a longer head"),
        ("", "[1]", "[_0 1]", "encoding only: a longer head"),
        ("", "9(1)", "9_0(1)", "encoding only: a longer head"),
        ("", "{}", "{_ }", "encoding only: an indefinite length"),
        ("", "'ab'", "(_ 'a', 'b')", "encoding only: an indefinite length"),
        ("", "1.5", "1.5_3", "encoding only: the width of a float"),
        ("", "NaN", "float'7e01'", "encoding only: the sign of a zero or the bits of a NaN"),
        ("", r#""\u00e9""#, r#""e\u0301""#, "encoding only: Unicode normalization (NFC)"),
        ("", r#"{"\u00e9": 1}"#, r#"{"e\u0301": 1}"#, "encoding only, of the key: Unicode"),
        ("", "256", "2(h'0100')", "encoding only: the form of a bignum"),
        ("", "[undefined, 1]", "[undefined, 1_0]", "[1]: encoding only"),
        ("", "{1: 1, 1: 2}", "{1: 1, 1: 3}", "[1]: different value"),
        ("", "'a'", "\"a\"", "different value"),
        ("", "9(1)", "8(1)", "different value"),
        ("", "[]", "{}", "different value"),
        ("--profile cde", "2", "2.0", "different value"),
        ("--profile cde", "201(2)", "201(2.0)", "encoding only"),
        ("--opaque-bignums", "256", "2(h'0100')", "different value"),
        ("--seq", "1, 2", "1, 2, 3", "[2]: different value"),
    ] {
        let run = diff(options, a, b);
        let lines: Vec<_> = run.text().lines().collect();
        assert!(
            run.status == 1 && lines.len() == 4 && lines[0].contains(expected),
            "{a}: {lines:?}"
        );
    }
}

#[test]
fn the_status_tells_the_same_bytes_from_trouble() {
    diff("", "[_ 1_0]", "[_ 1_0]").prints("the same bytes");
    assert_eq!(
        diff_bytes("", b"a1 01 02\n", b"\xa1\x01\x02").says(0, "read as hex").text(),
        "the same bytes"
    );
    diff_bytes("", b"\x81\x01", b"\x82\x01").says(2, "b: input ends inside");
    diff_bytes("", b"\x01\x01", b"\x01").says(2, "a: trailing bytes");
    run("diff - missing", [1]).says(2, "missing: cannot read");
    run("diff - -", "").says(2, "only one input");
}

#[test]
fn long_values_and_long_lists_are_cut() {
    let text =
        |middle: &str| dcbor::to_vec(&["é".repeat(5000), "x".repeat(9999)].join(middle)).unwrap();
    let run = diff_bytes("--in bin", &text("A"), &text("B"));
    assert!(
        run.text().contains(r#"b: "ééééBxxxxxxxxxxxxxxxxxxx", from byte 9992 of 20000"#),
        "{}",
        run.text()
    );

    let map = |shift: u32| {
        dcbor::to_vec(
            &(0..100_000)
                .map(|key| (key, key + shift))
                .collect::<std::collections::BTreeMap<_, _>>(),
        )
        .unwrap()
    };
    let run = diff_bytes("", &map(0), &map(1));
    assert!(
        run.text().ends_with("... and 99950 more\n100000 differences of value")
            && run.out.len() < 3000
    );

    let deep = |core: u8| [vec![0x81; 4096], vec![core]].concat();
    let run = diff_bytes("--max-depth 4096", &deep(0), &deep(1));
    assert!(run.status == 1 && run.out.len() < 600);
}

#[test]
#[cfg(target_os = "linux")]
fn maps_of_a_million_entries_fit_in_400_megabytes_of_address_space() {
    let folder = tempfile::tempdir().unwrap();
    for (name, last) in [("a.cbor", 0u8), ("b.cbor", 1)] {
        let entries = (0..1_000_000u32).map(|key| (key, if key == 999_999 { last } else { 0 }));
        let map: std::collections::BTreeMap<_, _> = entries.collect();
        std::fs::write(folder.path().join(name), dcbor::to_vec(&map).unwrap()).unwrap();
    }
    let script = "ulimit -v 390000 && exec \"$0\" diff a.cbor b.cbor";
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", script, env!("CARGO_BIN_EXE_dcbor")]).current_dir(&folder).output();
    let text = String::from_utf8(output.unwrap().stdout).unwrap();
    assert!(text.starts_with("[999999]: different value"), "{text}");
}
