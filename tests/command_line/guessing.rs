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
        ("encode", "a2616101616102\n", "duplicate map key"),
        ("encode", "011901\n", "trailing bytes"),
        ("check", "0xd8, 0x18\n", "ends inside"),
        ("check", "c01\n", "odd number of hex digits"),
        ("check --seq", "123\n", "odd number of hex digits"),
        ("encode", "c01\n", "odd number of hex digits"),
    ] {
        let run = run(arguments, input).says(1, message).says(1, "read as hex");
        assert_eq!(run.text(), "", "{arguments} on {input}");
    }
    assert_eq!(run("decode --seq", "01").says(0, "read as hex").text(), "1");
}

#[test]
fn one_valid_item_with_no_line_end_stays_binary() {
    assert_eq!(run("decode", "aa").says(0, "use --in hex").text(), "\"a\"");
    assert_eq!(
        run("check --seq", "cabc").says(0, "use --in hex").text(),
        "standard input: ok, 1 item"
    );
    assert_eq!(run("encode --out hex", "aa").says(0, "use --in hex").text(), "6161");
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
    run("check", "d81g\n").says(0, "may be a line of text");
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
