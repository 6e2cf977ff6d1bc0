//! Each format in and out, with nothing misread.

use crate::common::unhex;
use crate::run;

#[test]
fn from_json() {
    for (json, hex) in [
        (r#" {"b": [2.0, 1.5, null], "a": {"": true}} "#, "a26161a160f561628302f93e00f6"),
        (r#"["e\u0301", "\ud83d\ude00", "\"]"]"#, "8362c3a964f09f988062225d"),
        ("[-0, 1e2, 1E-2, false]", "84001864fb3f847ae147ae147bf4"),
        ("9007199254740993", "1b0020000000000001"),
        ("18446744073709551616", "c249010000000000000000"),
        ("-18446744073709551616", "c348ffffffffffffffff"),
        ("340282366920938463463374607431768211456", "c2510100000000000000000000000000000000"),
        ("-340282366920938463463374607431768211456", "c350ffffffffffffffffffffffffffffffff"),
        ("2.2250738585072011e-308", "fb000fffffffffffff"),
        ("1.00000000000000011102230246251565404236316680908203126", "fb3ff0000000000001"),
    ] {
        run("encode --in json --out hex", json).prints(hex);
    }
    run("encode --in json --out hex --profile cde", "[2.0, 2, -0]").prints("83f9400002f98000");
}

#[test]
fn integers_of_any_size_stay_exact() {
    let json = format!("[{0},-{0}]", "1234567".repeat(9000));
    run("decode --out json", run("encode --in json", &json).bytes()).prints(&json);
}

#[test]
fn faults_in_json() {
    for (json, message) in [
        (
            "{\"u\": {\"a\": 1,\n  \"a\": 2}}",
            r#"duplicate map key "a" (in .u) at line 2, column 3"#,
        ),
        (r#"{"é": 1, "e\u0301": 2}"#, r#"duplicate map key "é" at line 1, column 10"#),
        ("[1,\n 1e999]", "number is too large for a float at line 2, column 2"),
        ("[0e-400, 1e-400]", "number is too small for a float at line 1, column 10"),
        ("[\"é\",\n\n 1 2]", "invalid JSON: expected `,` or `]` at line 3, column 4"),
        (r#"[0, "\ud800"]"#, "invalid JSON: unexpected end of hex escape at line 1, column 12"),
        ("1\n2", "use --seq"),
        (" \n", "the input is empty"),
        (&"[".repeat(1_000_000), "invalid JSON"),
        (&("[".repeat(100_000) + &"]".repeat(100_000)), "at line 1, column 257; --max-depth"),
    ] {
        assert!(run("encode --in json", json).says(1, message).out.is_empty());
    }
}

#[test]
fn from_diagnostic_notation() {
    for (text, hex) in [
        ("{2: h'0a', 1: [_ 1.0, 12_1]} / comment /", "a20182010c02410a"),
        ("[1(0), NaN, -Infinity, b64'AQ', <<1>>, 0x10]", "86c100f97e00f9fc004101410110"),
        ("888(\"... x'y'\") # ...", "d90378682e2e2e2078277927"),
    ] {
        run("encode --in diag --out hex", text).prints(hex);
    }
}

#[test]
fn faults_in_diagnostic_notation() {
    for (text, message) in [
        ("[1,\n ?]", "syntax error at line 2, column 2"),
        ("[1, ...]", "an ellipsis stands for data that is missing at line 1, column 5"),
        ("<<h'01...02'>>", "an ellipsis"),
        ("b32'AE'", "unknown prefix"),
        ("-1e999", "too large"),
        ("1e-400", "too small"),
        ("0x1p9999", "invalid diagnostic notation"),
        ("1.1_1", "invalid diagnostic notation"),
        ("[undefined]", "simple value 23 is not false, true or null (in [0])"),
        ("{1: 0, 1.0: 0}", "duplicate map key 1"),
        (&"9".repeat(1_000_000), "too long for decimal"),
        (&"[".repeat(1_000_000), "depth limit"),
        (&"<<".repeat(1_000_000), "depth limit"),
        (&"1(".repeat(1_000_000), "depth limit"),
    ] {
        assert!(run("encode --in diag", text).says(1, message).out.is_empty());
    }
}

#[test]
fn cbor_is_canonicalized() {
    assert_eq!(
        run("encode --in cbor", unhex("bf 6162 f94000 6161 1801 ff")).bytes(),
        unhex("a2616101616202")
    );
    run("encode --in hex --out hex --seq", "1801 9fff").prints("01\n80");
    assert!(run("encode --in hex", "01 02").says(1, "use --seq").out.is_empty());
}

#[test]
fn views() {
    let bytes = unhex("a1 6161 82 01 a0");
    run("decode", &bytes).prints(r#"{"a": [1, {}]}"#);
    run("decode --out json", &bytes).prints(r#"{"a":[1,{}]}"#);
    for view in ["diag", "json"] {
        run(&format!("decode --pretty --out {view}"), &bytes)
            .prints("{\n  \"a\": [\n    1,\n    {}\n  ]\n}");
    }
    let annotated = run("decode --out annotated", &bytes).bytes();
    assert!(annotated.starts_with(b"a1   ") && annotated.ends_with(b"# map(0)\n"));
    assert_eq!(run("encode", annotated).bytes(), bytes);
    run("decode --out json", unhex("62 1b7f")).prints(r#""\u001b\u007f""#);
}

#[test]
fn what_json_cannot_hold_needs_a_flag_and_comes_with_one_warning() {
    for (hex, json, lack) in [
        ("82 c101 c102", "[1,2]", "no tags"),
        ("82 d6 8142fbff d7 42fbff", r#"[["+/8="],"FBFF"]"#, "no tags"),
        ("a3 0100 410100 81616100", r#"{"1":0,"AQ":0,"[\"a\"]":0}"#, "only text keys"),
        ("82 f97e00 f9fc00", "[null,null]", "no NaN"),
        ("82 f7 f0", "[null,null]", "no other simple values"),
        ("a2 4101 00 624151 00", r#"{"AQ":0,"AQ":0}"#, "a key twice"),
    ] {
        let arguments = "decode --in hex --out json --profile cde";
        assert!(run(arguments, hex).says(1, lack).says(1, "--lossy").out.is_empty());
        let run = run(&format!("{arguments} --lossy"), hex).says(0, "warning");
        assert_eq!((run.text(), run.err.matches(lack).count()), (json, 1));
    }
    run("decode --in hex --out json", "81 a1 6161 c101").says(1, "no tags, at byte 4 (in [0].a)");
    let run = run("decode --in hex --out json", "83 42fbff 40 c249010000000000000000")
        .says(0, "no byte strings");
    assert_eq!(run.text(), r#"["-_8","",18446744073709551616]"#);
}

#[test]
fn the_notation_is_that_of_the_library() {
    let item = unhex(
        "bf 1801 9800 5f4101ff 7fff c249010000000000000000 d80782 3bffffffffffffffff fa3fc00000 61ff a1 f0 5100112233445566778899aabbccddeeff00 ff",
    );
    run("decode --in bin --lenient", &item).prints(&dcbor::diag::compact(&item).unwrap());
    run("decode --in bin --lenient --pretty", &item).prints(&dcbor::diag::indented(&item).unwrap());
    run("decode --in bin --lenient --out annotated", &item)
        .prints(&dcbor::diag::annotated(&item).unwrap());
}

#[test]
fn sequences() {
    let bytes = run("encode --seq", "{\"a\": 1}\r\n\r\n[2.0]\n  \n\"x\"").bytes();
    assert_eq!(bytes, unhex("a1616101 8102 6178"));
    run("decode --seq --out json", &bytes).prints("{\"a\":1}\n[2]\n\"x\"");
    run("check --seq", &bytes).prints("standard input: ok, 3 items");
    assert_eq!(run("encode --seq --in diag", run("decode --seq", &bytes).bytes()).bytes(), bytes);
    run("check --seq", "").prints("standard input: ok, 0 items");
    run("encode --seq", "").prints("");
    run("encode --seq --in json", "1\r\n\r\n[}").says(1, "line 3, column 2");
    run("encode --seq --in diag", "1, undefined").says(1, "item 2: simple value");
}
