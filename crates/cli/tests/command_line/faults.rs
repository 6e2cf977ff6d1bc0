//! What the command says about CBOR that is not dCBOR, and about wrong use.

use crate::common::unhex;
use crate::{run, run_in};

#[test]
fn check_names_the_file_rule_offset_and_path_and_shows_the_bytes() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad.cbor"), unhex("a1 6475736572 a2 6162 01 6161 02"))
        .unwrap();
    std::fs::write(folder.path().join("good.cbor"), [1]).unwrap();
    let expected = r#"dcbor: bad.cbor: map key "a" is out of order at byte 10 (in .user)
  rule: UnsortedKey
  from byte 2: 75 73 65 72 a2 61 62 01 61 61 02
                                       ^^
  `dcbor encode` can convert this item to the deterministic form
"#;
    let run = run_in(folder.path(), "check bad.cbor good.cbor", "");
    assert_eq!((run.status, &*run.err, run.text()), (1, expected, "good.cbor: ok"));
    let run = run_in(folder.path(), "check missing.cbor bad.cbor good.cbor", "");
    assert_eq!(run.says(2, "missing.cbor: cannot read").says(2, expected).text(), "good.cbor: ok");
}

#[test]
fn check_promises_a_conversion_only_if_there_is_one() {
    for (hex, message, is_convertible) in [
        ("9f ff", "indefinite length", true),
        ("f94000", "not reduced", true),
        ("82 1800 f7", "shortest form at byte 1", false),
        ("1800 00", "shortest form at byte 0", false),
        ("82 1800", "input ends inside an item at byte 3", false),
        ("00 00", "trailing bytes follow the item at byte 1", false),
        ("82 00", "input ends inside an item at byte 2", false),
        ("", "the input is empty", false),
    ] {
        assert_eq!(
            run("check --in hex", hex).says(1, message).err.contains("can convert"),
            is_convertible
        );
    }
    run("check --in hex --profile cde", "f94000").prints("standard input: ok");
    run("check --in hex --seq", "00 8100 811800").says(1, "at byte 4 (in [0])");
}

#[test]
fn decode_shows_what_is_not_dcbor_and_then_reports_it() {
    assert_eq!(run("decode", unhex("9f1801ff")).says(1, "indefinite length").text(), "[_ 1_0]");
    assert!(
        run("decode --out annotated", unhex("f7"))
            .says(1, "simple value")
            .text()
            .ends_with("# undefined")
    );
    assert_eq!(run("decode --seq", unhex("01 f94000 02")).says(1, "at byte 1").text(), "1\n2.0\n2");
    assert_eq!(run("decode", unhex("01 02")).says(1, "use --seq").text(), "1");
    assert_eq!(run("decode --out json", unhex("f94000")).says(1, "not reduced").text(), "");
}

#[test]
fn limits() {
    for (arguments, input) in [
        ("check --in hex", "818100"),
        ("decode --in hex", "818100"),
        ("encode --in json", "[[0]]"),
        ("encode --in diag", "[[0]]"),
    ] {
        run(&format!("{arguments} --max-depth 2 --max-item-size 5"), input).bytes();
        run(&format!("{arguments} --max-depth 1"), input).says(1, "--max-depth");
        run(&format!("{arguments} --max-item-size 2"), input).says(1, "--max-item-size");
    }
    run("encode --in json --max-item-size 3", "123\n4").says(1, "--max-item-size");
    let deepest = r#"{"a":"#.repeat(4096) + "0" + &"}".repeat(4096);
    let bytes = run("encode --in json --max-depth 4096", &deepest).bytes();
    run("decode --out json --max-depth 4096", bytes).prints(&deepest);
}

#[test]
fn wrong_use() {
    for arguments in ["", "frobnicate", "encode --in yaml", "decode a b", "check --max-depth 4097"]
    {
        run(arguments, "").says(2, "--help");
    }
    run("decode .", "").says(2, "cannot read");
}
