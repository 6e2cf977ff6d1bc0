//! CBOR in the forms in which people copy it.

use super::*;

#[test]
fn base64_is_read_in_both_alphabets_with_any_padding_and_wrapping() {
    run("decode --in base64", "oWFhAQ").prints(r#"{"a": 1}"#);
    for len in 0..8 {
        let item =
            [&[0x40 + len as u8][..], &[0xfb, 0xff, 0xfe, 0x3e, 0xf0, 0xff, 0x00][..len]].concat();
        use data_encoding::{BASE64, BASE64_NOPAD, BASE64URL, BASE64URL_NOPAD};
        for encoding in [BASE64, BASE64_NOPAD, BASE64URL, BASE64URL_NOPAD] {
            let text = encoding.encode(&item);
            let wrapped: Vec<String> = text.chars().map(String::from).collect();
            for text in [text.clone(), wrapped.join("\r\n")] {
                assert_eq!(run("encode --in base64", &text).bytes(), item, "{text}");
            }
        }
    }
    run("decode --in base64 --seq", "AQ==\nAg==\n").prints("1\n2");
    run("decode --in base64", "oWFhA").says(1, "base64 ends inside a byte at line 1, column 5");
    run("decode --in base64", "oWFhAR").says(1, "ends inside a byte");
    run("decode --in base64", "oWFhAQ===").says(1, "too much padding");
    run("decode --in base64", "oW!h").says(1, "'!' is not a base64 digit at line 1, column 3");
}

#[test]
fn hex_is_read_as_databases_and_dumps_print_it() {
    for text in [
        r"\xa1616101",
        r"\\xa1616101",
        r"\xa1\x61\x61\x01",
        "X'A1616101'",
        "x'a1616101'\n",
        "a1:61:61:01",
        "  a1:61:  \n  61:01\n",
    ] {
        run("decode --in hex", text).prints(r#"{"a": 1}"#);
        assert_eq!(run("decode", text).says(0, "read as hex").text(), r#"{"a": 1}"#);
        assert_eq!(run("encode", text).out, b"\xa1aa\x01", "{text}");
    }
}

#[test]
fn what_only_resembles_hex_is_not_misread() {
    for (text, message) in [
        (r"\x82aa\x01", "two hex digits after each"),
        (r"\x82\x01aa", "two hex digits after each"),
        ("00000000: a161 6101", "':' is not a hex digit"),
        ("00: a1 61 61 01", "':' is not a hex digit"),
        ("X'a1616101", "before the quote"),
        ("a:1", "two hex digits after each"),
    ] {
        run("check --in hex --seq", text).says(1, message);
    }
}

#[test]
fn an_error_says_what_the_input_looks_like() {
    let long = data_encoding::BASE64.encode(&dcbor::to_vec(&vec![-1000; 9000]).unwrap());
    for command in ["decode", "check", "encode", "check --in hex"] {
        for text in ["oWFhAQ", "oWFhAQ==\n", &long] {
            run(command, text).says(1, "use --in base64");
            assert_eq!(run("check --in base64", text).status, 0);
        }
        assert!(!run(command, "hello, world\n").err.contains("base64"));
    }
    let item = dcbor::to_vec(&(1.1, [200, 201, 202], -200)).unwrap();
    for command in ["decode", "check", "encode"] {
        run(command, &*String::from_utf8_lossy(&item)).says(1, "saved as text");
    }
}
