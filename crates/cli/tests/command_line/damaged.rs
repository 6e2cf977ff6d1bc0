//! What `decode` shows of input that is not well-formed.

use super::*;

const CUT: &str = "a3616101616282020361636568";

#[test]
fn the_readable_part_is_shown_and_marked() {
    let shown = run("decode --in hex", CUT).says(1, "cut short");
    assert!(shown.text().starts_with(r#"{"a": 1, "b": [2, 3], "c" ... / incomplete"#));
    assert_eq!(run("encode --in diag", shown.out).status, 1);
    for (arguments, input, part) in [
        ("--pretty", CUT, "  \"a\": 1,\n"),
        ("--out annotated", CUT, "unsigned(3)"),
        ("--seq", "018202", "1\n[2 ..."),
        ("", "8301021c", "[1, 2 ..."),
        ("", "830102zz", "[1, 2 ..."),
    ] {
        let shown = run(&format!("decode --in hex {arguments}"), input);
        assert!(shown.status == 1 && shown.text().contains(part), "{}", shown.text());
        assert!(shown.text().ends_with("cannot be read /"));
    }
    assert_eq!(
        run("decode --in hex --out json", CUT).says(1, r#"read so far: {"a": 1"#).text(),
        ""
    );
}

#[test]
fn no_partial_file_is_left() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "decode --in hex -o out.diag", CUT).says(1, "cut short");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
}
