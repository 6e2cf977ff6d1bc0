//! Types, by RFC 8610 sections 2.2 and 3, and RFC 9682.

use super::*;

pub const LITERALS: &[Case] = &[
    ("0x1F / 0b11 / -0x10 / 7", "31; 3; -16; 7", "30; 7.0; \"7\""),
    (
        "18446744073709551615 / -18446744073709551616",
        "18446744073709551615; -18446744073709551616",
        "0; -1",
    ),
    ("1.5 / 1e3 / -2.5e-1 / 0x1.8p1", "1.5; 1000.0; -0.25; 3.0", "1000; 3; 1.25"),
    ("0.0", "0.0", "-0.0; 0"),
    (r#""a\"\\\/\n\u00e9\ud83d\ude00\u{1F600}""#, r#""a\"\\/\né😀😀""#, r#""a""#),
    (r"'a\'b'", "h'612762'", r#""a'b""#),
    ("h'01 02 ; one, two\n 0A'", "h'01020a'", "h'0102'"),
    ("b64'AQI' / b64'+/8=' / b64'_-8'", "h'0102'; h'fbff'; h'ffef'", "h''"),
    ("\"\" / ''", "\"\"; h''", "[]; 0"),
];

pub const PRELUDE: &[Case] = &[
    ("any", "0; []; undefined; 9(9)", ""),
    ("uint", "0; 18446744073709551615", "-1; 1.0; 18446744073709551616"),
    ("nint", "-1; -18446744073709551616", "0; -1.0"),
    ("bigint", "18446744073709551616; -18446744073709551617", "1; h'01'"),
    ("number", "1; -1; 1.5; NaN", "\"1\"; 18446744073709551616"),
    ("bytes", "h''; h'00'", "\"\""),
    ("text", "\"\"; \"é\"", "h''"),
    ("bool / null", "true; false; null", "undefined; 0; 20; simple(19)"),
    ("float16", "1.5; Infinity; NaN; 65504.0", "65505.0; 1.1; 1"),
    ("float32", "1.5; 65505.0", "1.1; 1"),
    ("float64", "1.5; 65505.0; 1.1", "1"),
    ("time / uri", "1(1); 1(1.5); 32(\"a:b\")", "1; 1(\"\"); 32(1); 33(\"a\")"),
    ("decfrac", "4([-2, 27315])", "4([1.5, 1]); 4([1]); 5([1, 1])"),
];

pub const RANGES: &[Case] = &[
    ("0..10", "0; 10", "-1; 11; 5.0"),
    ("-3...3", "-3; 2", "-4; 3"),
    ("0.5..1.0", "0.5; 0.75; 1.0", "0.25; 1; NaN"),
    ("0.0...1.0", "0.0; 0.999", "1.0; 0"),
    ("low .. high  low = 20  high = 300", "20; 23; 24; 255; 256; 300", "19; 301; 65536"),
    ("5..1", "", "1; 3; 5"),
];

pub const TAGS: &[Case] = &[
    ("#6.37(bstr)", "37(h'')", "h''; 38(h''); 37(0)"),
    ("#6(int)", "9(1); 100000(1)", "1; 9(\"\")"),
    (
        "#6.<numbers>(tstr)  numbers = 100..200 / 70000",
        "100(\"\"); 70000(\"\")",
        "99(\"\"); 100(1)",
    ),
    ("#6.<(100 .plus 1)>(any)", "101(0)", "100(0)"),
    ("#7.<20..21> / #7.99", "false; true; simple(99)", "null; simple(98)"),
    ("#7.<25>", "1.5", "1.1; simple(32)"),
    ("#0 / #3 / #4 / #5", "1; \"\"; [1]; {}", "-1; h''; null"),
    ("#6", "9(0)", "9"),
    ("#7", "null; 1.1; simple(40)", "0"),
];

pub const RULES: &[Case] = &[
    ("1  it /= 2  it /= tstr", "1; 2; \"\"", "3"),
    ("$kind  $kind /= 1  $kind /= [int]", "1; [2]", "2"),
    ("[* $none]", "[]", "[1]"),
    ("{? 1: $none}", "{}", "{1: 1}"),
    ("pair<int, tstr>  pair<a, b> = [a, b]", "[1, \"\"]", "[\"\", 1]"),
    ("tree<int>  tree<t> = t / [* tree<t>]", "1; [[1], 2]", "[[\"\"]]"),
    ("list<tstr>  list<t> = [t, ? list<int>]", "[\"\", [1, [2]]]", "[\"\", [\"\"]]"),
    ("in<1, 5>  in<a, b> = a .. b", "1; 5", "6"),
    ("wrap<wrap<int>>  wrap<t> = [t]", "[[1]]", "[1]"),
    ("[head<bool>, 0]  head<t> = (t, t)", "[true, false, 0]", "[true, 0]"),
    ("first<int>  first<tstr> = [tstr]", "[1]", "[\"\"]"),
    ("&(red: 1, green: 2, more)  more = (blue: \"b\" // 4)", "1; 2; \"b\"; 4", "3; \"red\""),
    ("&colors  colors = (red: 1, ? green: 2)", "1; 2", "0"),
    ("[~head, bool]  head = [int, tstr]", "[1, \"\", true]", "[[1, \"\"], true]"),
    ("{~base, b: 2}  base = {a: 1}", "{\"a\": 1, \"b\": 2}", "{\"b\": 2}"),
    ("~time / ~uri", "1; 1.5; \"a\"", "1(1)"),
    ("(((1))) / (2 / 3)", "1; 3", "4"),
    ("a.b-c@_$  a.b-c@_$ = 1", "1", "2"),
];

#[test]
fn each_construct_matches_what_the_rfcs_say() {
    [LITERALS, PRELUDE, RANGES, TAGS, RULES].into_iter().for_each(holds);
}

#[test]
fn a_head_stands_for_the_values_that_it_can_hold() {
    holds(&[
        ("#0.5 / #1.0", "5; -1", "4; -2"),
        ("#0.24", "5; 255", "256"),
        ("#2.2 / #4.1 / #5.0", "h'0102'; [0]; {}", "h'01'; []; {1: 1}"),
        ("#6.9", "9(0); 9([])", "8(0)"),
        ("#7.24", "simple(32)", "null; 1.0"),
    ]);
}

#[test]
fn integers_go_on_as_bignums() {
    holds(&[
        ("18446744073709551616", "18446744073709551616", "18446744073709551617; 0"),
        (
            "integer .gt 0",
            "1; 18446744073709551616; 0x1000000000000000000000000000000000",
            "-18446744073709551617",
        ),
    ]);
}

#[test]
fn in_dcbor_an_integer_is_the_float_that_holds_it_exactly() {
    let cases: &[Case] = &[
        ("float", "2; -2; 1.5; 9007199254740992", "9007199254740993; 18446744073709551615"),
        ("float16", "2048; 65504", "2049; 65505"),
        ("float32", "16777216", "16777217"),
        ("2.0 / -0.0", "2; 0", "3"),
        ("0.0..1.0", "0; 0.5; 1", "2; -1"),
        ("float .gt 1.5", "2", "1"),
        ("int", "2.0", "2.5"),
        ("bstr .cbor float / bstr .cde float", "<<2.0>>", "<<2>>"),
    ];
    judges(DCBOR, cases);
    holds(&[
        ("bstr .dcbor float", "<<2>>", "<<2.0>>"),
        ("bstr .dcborseq [* 0.0..9.0]", "<<2, 2.5>>", "<<10>>"),
        ("#6.201([float])", "201([2])", ""),
        ("#6.200([float])", "200([2.0])", "200([2])"),
    ]);
}

#[test]
fn the_profile_is_checked_first() {
    let schema = Schema::parse("it = tstr").unwrap();
    assert_eq!(schema.validate(&[0x18, 0x01]).unwrap_err().kind(), ErrorKind::NotShortest);
    assert_eq!(schema.validate(&[0x60, 0x60]).unwrap_err().kind(), ErrorKind::TrailingBytes);
    assert_eq!(schema.validate(&[]).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    let shallow = Schema::parse("it = any").unwrap().with_options(DCBOR.max_depth(1));
    assert_eq!(shallow.validate(&[0x81, 0x80]).unwrap_err().kind(), ErrorKind::DepthLimit);
}

#[test]
fn a_schema_is_shared_between_threads() {
    let schema = Schema::parse("a = [* b]  b = tstr .regexp \"x+\"").unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| schema.validate(b"\x81\x61x").unwrap());
        scope.spawn(|| schema.rule("b").unwrap().validate(b"\x61y").unwrap_err());
    });
}

#[test]
fn text_is_taken_as_editors_save_it() {
    let text = "\u{feff};# import rfc9052\r\nit = [\r\n\tint, ; é\r\n]\r\nit = [int] ; no line end";
    check(DCBOR, text, "[1]").unwrap();
}
