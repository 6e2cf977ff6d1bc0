//! `decode --embedded`.

use super::*;

#[test]
fn a_string_with_one_item_is_shown_as_that_item_and_reads_back() {
    for (hex, expected) in [
        ("d81844a1616101", r#"24(<<{"a": 1}>>)"#),
        ("8243a101264443820102", "[<<{1: -7}>>, <<<<[1, 2]>>>>]"),
        ("834042010141ff", "[h'', h'0101', h'ff']"),
        ("a1410143 9f01ff", "{<<1>>: <<[_ 1]>>}"),
        ("421801", "<<1_0>>"),
    ] {
        run("decode --in hex --embedded", hex).prints(expected);
        assert_eq!(run("encode --in diag --out hex", expected).text(), hex.replace(' ', ""));
    }
    run("decode --in hex --embedded --opaque-bignums", "c24101").prints("2(h'01')");
    run("decode --embedded --out json", [1]).says(2, "--out diag");
}

#[test]
fn every_style_encodes_to_the_same_bytes_at_any_depth() {
    let mut item = b"\x83\xc1\x01\xfa\x7f\xc0\x00\x01\x42\x61\xff".to_vec();
    for depth in 1..=300 {
        item = dcbor::to_vec(&[dcbor::Value::Bytes(item)]).unwrap();
        for style in
            ["", "--pretty --comments"].iter().filter(|_| [1, 3, 100, 300].contains(&depth))
        {
            let text = run(&format!("decode --in bin --embedded {style}"), &item).bytes();
            let shown = str::from_utf8(&text).unwrap().matches("<<").count();
            assert!(shown >= depth.min(100), "{shown} of {depth}");
            assert_eq!(run("encode --in diag", text).out, item, "{depth}");
        }
    }
}
