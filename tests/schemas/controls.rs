//! The control operators of RFC 8610, RFC 9165, RFC 9741 and the two drafts.

use super::*;

pub const CORE: &[Case] = &[
    ("bstr .size 2", "h'0102'", "h'01'; h'010203'; \"ab\""),
    ("tstr .size (2..3 / 5)", "\"é\"; \"abc\"; \"abcde\"", "\"a\"; \"éé\""),
    ("uint .size 2", "0; 65535", "65536; -1"),
    ("uint .size 0", "0", "1"),
    ("uint .size 8", "18446744073709551615", ""),
    ("uint .bits (0 / 2 / 63)", "0; 5; 9223372036854775808", "2; 8"),
    (
        "bstr .bits flags  flags = &(a: 0, b: 9) / 12..13",
        "h''; h'0102'; h'003000'",
        "h'02'; h'0001'; h'000001'",
    ),
    ("int .lt 3", "2; -9", "3; 2.0"),
    ("number .le 3", "3; 3.0; 2.5", "3.5; 4; NaN"),
    ("number .gt 0.5", "1; 0.75", "0; 0.5"),
    ("int .ge -1", "-1; 0", "-2"),
    ("int .eq 3", "3", "4"),
    ("tstr .ne \"a\"", "\"b\"", "\"a\"; 1"),
    ("any .eq [1, {2: 3}]", "[1, {2: 3}]", "[1.0, {2: 3}]; [1]"),
    ("(0..9) .and (5..20)", "5; 9", "4; 10"),
    ("[int, int] .within [* uint]", "[1, 2]", "[1, -1]; [1]"),
    ("uint .default 3", "3; 4", "-1"),
    ("bstr .cbor [int]", "<<[1]>>", "[1]; h''; h'81'; <<[1], 1>>; <<[true]>>"),
    ("bstr .cborseq [* int]", "h''; <<1, 2>>", "<<[1]>>; h'0118'"),
    ("bstr .cborseq [tstr, bstr .cbor bool]", "<<\"\", <<true>>>>", "<<\"\">>; <<\"\", <<1>>>>"),
];

pub const COMPUTED: &[Case] = &[
    ("1 .plus 2", "3", "3.0"),
    ("1.5 .plus 2", "3.5", "3"),
    ("1 .plus -0.5", "0", "1; 0.5"),
    ("0 .. (9 .plus 1)", "10", "11"),
    ("\"a\" .cat 'b'", "\"ab\"", "'ab'"),
    ("'a' .cat (\"b\" .cat \"c\")", "'abc'", "\"abc\""),
    ("\"  a\" .det '\n    b\n\n      c\n  '", r#""a\nb\n\n  c\n""#, ""),
    ("int .feature \"x\"", "1", "\"\""),
];

pub const ENCODED: &[Case] = &[
    ("text .hex h'0aff'", r#""0aff"; "0AFF"; "0aFF""#, r#""0af"; "0aff00"; h'0aff'"#),
    ("text .hexlc bytes", r#""0aff"; """#, r#""0AFF""#),
    ("text .hexuc bytes", r#""0AFF""#, r#""0aff""#),
    ("text .b64u (bytes .size 2)", r#""-_8""#, r#""+/8"; "-_8="; "-_9"; "AA""#),
    ("text .b64u-sloppy h'fbff'", r#""-_8"; "-_9""#, r#""-_8=""#),
    ("text .b64c bytes", r#""+/8=""#, r#""+/8"; "-_8="; "+/9="; "AA==AA=="; "AA====""#),
    ("text .b64c-sloppy h'fbff'", r#""+/9=""#, r#""+/9""#),
    ("text .b32 'foo'", r#""MZXW6""#, r#""MZXW6==="; "mzxw6"; "MZXW7""#),
    ("text .h32 'foo'", r#""CPNMU""#, r#""MZXW6""#),
    ("text .b45 ('AB' / 'Hello!!')", r#""BB8"; "%69 VD92EX0""#, r#""BB9""#),
    ("text .b45 bytes", r#""BB8"; "%69 VD92EX0""#, r#""GGW"; "B"; "bb8"; "ZZ""#),
    ("text .base10 (-5..300)", r#""0"; "-5"; "300""#, r#""301"; "01"; "-0"; "+1"; """#),
    ("text .hex (bytes .cbor [int])", r#""8101""#, r#""81f5""#),
];

#[test]
fn each_control_matches_what_its_rfc_says() {
    [CORE, COMPUTED, ENCODED].into_iter().for_each(holds);
    holds(&[
        ("number .eq 1", "1; 1.0", "2"),
        ("number .ne 1.0", "2; NaN", "1; 1.0"),
        ("int .lt 9007199254740992.0", "9007199254740991", "9007199254740992"),
        ("float .lt 9007199254740993", "9007199254740992.0", "9007199254740994.0"),
        ("bstr .size (uint .le 2)", "h''; h'0102'", "h'010203'"),
        ("int .size 1", "255", "-1"),
        ("(1 / 2) .plus (10 / 20)", "11; 12; 21; 22", "13"),
    ]);
}

#[test]
fn our_controls_ask_for_a_profile_first() {
    holds(&[
        (
            "bstr .dcbor any",
            "<<1>>; <<{1: 0, 2: 0}>>",
            "<<1_0>>; <<1.0>>; <<{2: 0, 1: 0}>>; <<undefined>>; h''; <<1, 1>>",
        ),
        ("bstr .cde any", "<<1.0>>; <<undefined>>", "<<1_0>>; <<1.0_3>>; <<[_ ]>>; <<201(1.0)>>"),
        ("bstr .dcborseq [* int]", "h''; <<1, 2>>", "<<1, 2_0>>; <<1, true>>"),
        ("bstr .cdeseq [2*2 float]", "<<1.0, 2.0>>", "<<1.0>>; <<1.0, 2.0_2>>"),
        ("bstr .dcbor int / bstr .size 2", "<<1>>; <<1_0>>", "<<1_1>>"),
    ]);
}

#[test]
fn cbor_takes_any_well_formed_item() {
    holds(&[
        (
            "bstr .cbor [1, 1.5, \"ab\", 'ab']",
            r#"<<[_ 1_3, 1.5_3, (_ "a", "b"), (_ 'a', 'b')]>>"#,
            "<<[_ 1, 1.5]>>",
        ),
        ("bstr .cbor {a: 1, b: [* int]}", r#"<<{_ "b": [_ ], (_ "a"): 1}>>"#, r#"<<{_ "b": []}>>"#),
        ("bstr .cbor {* int => any}", "<<{2: 0, 1: 0}>>", "h'a2 0100 0100'; h'a2 0100 180100'"),
        ("bstr .cbor any", "h'a2 0100 0100'; h'61ff'; h'c201'", "h'ff'; h'1c'; h'9f'"),
        ("bstr .cbor tstr", "h'7fff'", "h'61ff'; h'7f 61c3 61a9 ff'"),
        ("bstr .cbor (bstr .size 2)", "<<(_ 'a', 'b')>>", "<<(_ 'a')>>"),
        ("bstr .cbor (bstr .cbor [int])", "<<(_ h'81', h'01')>>", "<<(_ h'81', h'f5')>>"),
        ("bstr .cbor float16", "<<1.5_3>>", "<<1.1>>"),
        ("bstr .cbor #6.9(#4.2)", "<<9_1([_ 1, [_ ]])>>", "<<9([_ 1])>>"),
        ("bstr .cborseq [* int]", "<<1_0, 2_1>>", "<<1_0, [_ ]>>; h'01ff'"),
    ]);
}

#[test]
fn regular_expressions_are_those_of_xsd() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("ab|c", &["ab", "c"], &["abc", "xc", "ab\n"]),
        ("^a$", &["^a$"], &["a"]),
        ("", &[""], &["a"]),
        ("a.c", &["abc", "aéc"], &["a\nc", "a\rc"]),
        ("(ab){2,3}c?d*e+", &["ababe", "abababcddee"], &["abe", "abababab"]),
        ("a{2}b{2,}", &["aabbb"], &["aaabb"]),
        ("[a-z-[aeiou]]+", &["xyz"], &["xaz"]),
        ("[a-z-[b-y-[m]]]", &["a", "m", "z"], &["b"]),
        ("[^a-c-[x]]", &["d"], &["a", "x"]),
        ("[-a][a-][a&&b][~^]", &["--&^", "aab~"], &["b-&^"]),
        (r"[\^\-\]\\]\.\{", &["^.{", "].{", "\\.{"], &["^a{"]),
        (r"\d\D", &["1a", "٣a"], &["11"]),
        (r"\w\W", &["é_", "+ "], &["__", "aa"]),
        (r"\s\S", &["\ta"], &["\u{a0}a", "\x0ca"]),
        (r"\i\c*", &["_a-1", "é.:"], &["1a", "a b"]),
        (r"\p{Lu}\P{L}[\p{Nd}x]", &["É1x"], &["é11"]),
        (r"\p{IsBasicLatin}\p{IsGreek}\P{IsLatin-1Supplement}", &["aλλ"], &["éλa", "aλé"]),
    ];
    for (pattern, good, bad) in cases {
        let schema = Schema::parse(&format!("it = any .regexp {pattern:?}")).unwrap();
        for text in good.iter().chain(*bad) {
            let verdict = schema.validate(&dcbor::to_vec(text).unwrap());
            assert_eq!(verdict.is_ok(), good.contains(text), "{pattern} on {text:?}: {verdict:?}");
        }
        assert!(schema.validate(&[0x40]).is_err());
    }
    for pattern in [
        "(",
        ")",
        "[",
        "[]",
        "a**",
        "a*?",
        "(?i)a",
        r"\b",
        r"\1",
        r"\x41",
        "a{2,1}",
        "a{,1}",
        "[z-a]",
        r"\p{Greek}",
        r"\p{IsNone}",
        "[a-[b]c]",
    ] {
        assert!(fault(&format!("it = tstr .regexp {pattern:?}")).contains("regular expression"));
    }
}

#[test]
fn abnf_describes_text_or_bytes() {
    holds(&[
        (
            "text .abnf ('time' .det '\n  time = 2D \":\" 2D [\"am\" / %s\"PM\"] ; noon\n  d = %x30-34\n  d =/ %d53\n    / %b110110\n')",
            r#""12:56"; "00:00Am"; "00:00PM""#,
            r#""1:00"; "17:00"; "00:00pm""#,
        ),
        ("bytes .abnfb \"(*%x80-ff %x00.01)\"", "h'0001'; h'ff800001'", "h'7f0001'"),
        ("text .abnf \"%xe9\"", "\"é\"", "\"e\""),
    ]);
    assert!(fault("it = text .abnf 'a\na = \"(\" [a] \")\"\n'").contains("contains itself"));
    assert!(fault("it = text .abnf 'DIGIT'").contains("DIGIT is not defined"));
}
