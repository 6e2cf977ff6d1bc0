//! Hex digits are also binary CBOR, and so is much other text. No guess may pass bad data.

use super::*;

#[test]
fn hex_text_is_hex_even_if_its_cbor_is_bad() {
    for (arguments, input, message) in [
        ("check", "d818\n", "the hex input ends inside an item"),
        ("encode", "d818\n", "the hex input ends inside an item"),
        ("check", "d818\r\n", "the item, a tag, is cut short"),
        ("check --seq", "011901\n", "item 2, a number, is cut short"),
        ("encode --seq -o -", "a1011901\n\n# c", "item 1, a map, is cut short"),
        ("check --seq", "a2616201616102\n", "map key \"a\" is out of order"),
        ("check --seq", "a2616201616102", "map key \"a\" is out of order"),
        ("decode", "a2616101\n", "the item, a map, is cut short"),
        ("encode", "011901\n", "trailing bytes"),
        ("check", "0xd8, 0x18\n", "ends inside"),
        ("check", "c01\n", "odd number of hex digits"),
        ("check --seq", "123\n", "odd number of hex digits"),
        ("encode", "c01\n", "odd number of hex digits"),
    ] {
        let run = run(arguments, input).says(1, message).says(1, "read as hex");
        match arguments {
            "decode" => assert!(run.text().starts_with("{\"a\": 1 ... / incomplete")),
            _ => assert_eq!(run.text(), "", "{arguments} on {input}"),
        }
    }
    run("encode", "a2616101616102\n").says(1, "duplicate map key");
    assert_eq!(run("decode --seq", "01").says(0, "read as hex").text(), "1");
}

#[test]
fn one_valid_item_with_no_line_end_stays_binary() {
    run("decode", "aa").prints("\"a\"");
    run("decode", "c101").says(2, "ambiguous; say --in hex or --in cbor");
    run("decode", "bab").prints("\"ab\"");
    run("decode", "ehello").prints("\"hello\"");
    run("decode --in bin", "d818\n").prints("\"818\\n\"");
    run("decode", "\n").prints("10");
}

#[test]
fn other_text_is_called_text() {
    let long = format!("[{}0]", "0, ".repeat(9999));
    for (arguments, input) in [
        ("decode", "[82, 01, 02]\n"),
        ("check", "{1: h'00'}\n"),
        ("decode", "hello, world\n"),
        ("check --seq", "\"a\"\n"),
        ("check", &long),
    ] {
        let run =
            run(arguments, input).says(1, "not CBOR; `dcbor encode` takes").says(1, "--in hex");
        assert!(run.out.is_empty() && !run.err.contains("--max-item-size"), "{}", run.err);
    }
    run("check", "d81g\n").says(1, "--in bin");
}

#[test]
fn a_number_stays_json_for_encode() {
    for (input, hex) in [("1234\n", "1904d2"), ("100\n", "1864"), ("8\n", "08")] {
        run("encode --out hex", input).prints(hex);
    }
}

#[test]
fn small_bignums_pass_only_when_asked() {
    run("check --in hex", "c2420100").says(1, "--opaque-bignums accepts it");
    run("decode --in hex --opaque-bignums", "c2420100").prints("2(h'0100')");
    run("encode --in hex --out hex --opaque-bignums", "c2420100").prints("c2420100");
    run("encode --in hex --out hex", "c2420100").prints("190100");
}

#[test]
fn a_delete_character_in_a_string_is_text() {
    for (arguments, input, hex) in [
        ("--seq", "\"a\x7f\"", "62617f"),
        ("--seq", "\"a\x7f\"\n", "62617f"),
        ("", "\"a\x7f\"\n", "62617f"),
        ("--seq", "{\"\x7f\": 1}\n2\n", "a1617f01\n02"),
        ("", "a\x7f", "617f"),
    ] {
        run(&format!("encode --out hex {arguments}"), input).prints(hex);
    }
    run("encode --out hex", b"\x7f\x61a\xff").prints("6161");
}

#[test]
fn the_guess_does_not_depend_on_where_the_sample_ends() {
    let tail = r#"-1.5e+3, 2E-1, true, null, "\ud83d\ude00é\n", {"a": []}]"#;
    let folder = tempfile::tempdir().unwrap();
    for cut in 0..tail.len() {
        let padding = "x".repeat((16 << 10) - cut - "[ \"\", ".len());
        let line = format!("[ \"{padding}\", {tail}");
        let expected = run("encode --in json", &line).bytes();
        assert_eq!(run("encode --seq", &line).bytes(), expected, "{cut}");
        run("check", &line).says(1, "this looks like JSON");
        std::fs::write(folder.path().join("a.jsonl"), line.replacen(' ', "\n", 1)).unwrap();
        assert_eq!(run_in(folder.path(), "encode a.jsonl", "").bytes(), expected, "{cut}");
    }
}
