//! What the parser of diagnostic notation would misread without a word.

use super::*;

fn encode(text: &str) -> Run {
    run("encode --in diag --out hex", text)
}

#[test]
fn nothing_is_dropped_as_an_unknown_indicator() {
    for text in [
        "1_500_000",
        "1_000",
        "1_4",
        "1_",
        "1.5_x",
        "0xdead_beef",
        "\"a\"_b",
        "[_9 1]",
        "true_1x",
        "1_2_3",
        "7_77(1)",
    ] {
        encode(text).says(1, "not an encoding indicator");
    }
    for (text, hex) in [
        ("1_1", "01"),
        ("1_i", "01"),
        ("1.5_3", "f93e00"),
        ("[_ \"a\"_0, ''_]", "82616140"),
        ("\"1_500\"", "65315f353030"),
    ] {
        encode(text).prints(hex);
    }
}

#[test]
fn an_ellipsis_is_an_error_however_it_is_spelled() {
    for text in [
        "h'01...02'",
        "h`01...02`",
        "h<<\"01...02\">>",
        r#"h<<"01\u002e\u002e\u002e">>"#,
        "h<<h'2e2e2e'>>",
        "[h<<t1<<\".\", \"..\">>>>]",
        "b1<<h'01', ...>>",
        "t1<<888(null)>>",
    ] {
        encode(text).says(1, "an ellipsis stands for data that is missing");
    }
    for text in
        ["h'01 /wait.../ 02'", "h'01 # ...\n02'", "h<<\"01 /* ... */ 02\">>", "/ ... / h'0102'"]
    {
        encode(text).prints("420102");
    }
}

#[test]
fn base64_that_was_cut_is_an_error() {
    encode("b64'AQJ'").says(1, "base64 ends inside a byte");
    encode("[b64'AQI', b64'_-8= # J\n']").prints("8242010242ffef");
}

#[test]
fn embedded_content_is_kept_and_gets_a_warning_if_it_breaks_the_profile() {
    let run = encode("[<<1>>, <<{4: 0, 1: -7}>>]").says(0, "warning: embedded content");
    assert_eq!(
        run.says(0, "key 1 is out of order (first at line 1, column 9)").text(),
        "82410145a204000126"
    );
    encode("<<<<2.0>>>>").says(0, "column 3");
    encode("[<<{1: -7, 4: 0}>>, <<>>, <<1, 2>>, b1<<'a'_0>>]").prints("8445a201260400404201024161");
    super::run("encode --in diag --out hex --profile cde", "<<2.0>>").prints("43f94000");
}

#[test]
fn a_date_that_is_a_comment_gets_a_warning() {
    assert_eq!(encode("[2024/01/15]").says(0, "slash between digits").text(), "821907e80f");
}
