//! Files as people save and name them, and `-o`.

use std::fs;

use crate::common::unhex;
use crate::{run, run_in};

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\n\n{text}\n\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        windows.into(),
        marked.into(),
    ]
}

#[test]
fn text_in_every_saved_form() {
    for (format, text, hex) in [
        ("json", "[\"é😀\",\n 1]\n", "82 66c3a9f09f9880 01"),
        ("json --seq", "[1]\n{}\n", "8101 a0"),
        ("diag", "[1 # one\n2, h'03']\n", "83 01 02 4103"),
        ("hex", "0x82, 0X18\n2A f\n6\n", "82 182a f6"),
    ] {
        for bytes in saved_forms(text) {
            assert_eq!(run(&format!("encode --in {format}"), &bytes).bytes(), unhex(hex));
            let detecting = if format.ends_with("--seq") { "encode --seq" } else { "encode" };
            assert_eq!(run(detecting, &bytes).says(0, "").out, unhex(hex));
        }
    }
}

#[test]
fn another_encoding_is_named() {
    for arguments in ["encode", "encode --in json", "encode --in diag", "encode --seq"] {
        run(arguments, b"[\"caf\xe9\"]").says(1, "not UTF-8: byte 0xe9 at line 1, column 6");
        run(arguments, b"\xff\xfe\0\0[\0\0\0]\0\0\0").says(1, "UTF-32");
        run(arguments, b"\xff\xfe\"\0\x00\xd8\"\0").says(1, "UTF-16, with half a character");
    }
}

#[test]
fn hex_that_could_be_misread_is_refused() {
    for (hex, message) in [
        ("820", "half a byte at line 1, column 3"),
        ("82 1 2 3 4", "half a byte at line 1, column 4"),
        ("0x1\n0x2", "half a byte at line 1, column 3"),
        ("00\n 0g", "'g' is not a hex digit at line 2, column 3"),
    ] {
        run("decode --in hex --seq", hex).says(1, message);
    }
}

#[test]
fn the_format_goes_by_the_extension() {
    let folder = tempfile::tempdir().unwrap();
    for (name, hex) in [("a.json", "0a"), ("a.HEX", "10"), ("a.diag", "0a")] {
        fs::write(folder.path().join(name), "10").unwrap();
        run_in(folder.path(), &format!("encode --seq --out hex {name}"), "").prints(hex);
    }
    run_in(folder.path(), "decode a.HEX", "").prints("16");
    for (text, arguments) in [
        ("a2616201616102", ""),
        ("a2616201616102", "--seq"),
        ("a2616101616202\n", "--seq"),
        ("c101", ""),
    ] {
        fs::write(folder.path().join("a.cbor"), text).unwrap();
        assert!(
            run_in(folder.path(), &format!("check {arguments} a.cbor"), "")
                .says(2, "--in hex")
                .out
                .is_empty()
        );
    }
    run_in(folder.path(), "check --in hex a.cbor", "").prints("a.cbor: ok");
    fs::write(folder.path().join("a.cbor"), "aa").unwrap();
    run_in(folder.path(), "decode a.cbor", "").prints("\"a\"");
    run_in(folder.path(), "check a.json", "").says(2, "`dcbor encode`");
}

#[test]
fn or_else_by_the_content() {
    let (long_json, long_hex) =
        (format!("[{}0]", "0, ".repeat(9999)), format!("992710{}", " 00".repeat(10_000)));
    let long = long_hex.replace(' ', "");
    for (input, hex) in [
        (&b"{\"a\": 1}"[..], "a1616101"),
        (b"42\n", "182a"),
        (b"A1 01 02\n", "a10102"),
        (b"\xa1\x01\x18\x02", "a10102"),
        (b"cxyz", "6378797a"),
        (long_json.as_bytes(), &long),
        (long_hex.as_bytes(), &long),
        (&unhex(&long), &long),
    ] {
        run("encode --out hex", input).prints(hex);
    }
    assert_eq!(run("encode --out hex", "{1: h''}").says(0, "read as diagnostic").text(), "a10140");
    run("encode", "```json\n[1]\n```\n").says(1, "Markdown fence");
    run("encode", "10\n").says(2, "ambiguous; say --in json or --in hex");
    run("encode", "1").says(2, "ambiguous; say --in json or --in cbor");
    run("encode", "{\"a\": ?}").says(1, "invalid JSON").says(1, "invalid diagnostic notation");
    assert_eq!(run("decode", "a1 01 02\n").says(0, "read as hex").text(), "{1: 2}");
    run("check", "{\"key\": 1234}").says(1, "looks like JSON");
}

#[test]
fn an_output_file_is_written_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let (run, read) = (
        |arguments, input| run_in(folder.path(), arguments, input),
        |name| fs::read(folder.path().join(name)).unwrap(),
    );
    run("encode --seq --in json -o out", "1\n2\n").prints("");
    run("encode --seq --in json -o out", "3\n?\n").says(1, "line 2");
    run("encode --seq --in json -o new", "3\n?\n").says(1, "line 2");
    run("decode --seq --in hex -o out", "03 82").says(1, "ends inside");
    run("encode --in json -o missing/out", "1").says(2, "cannot write to missing/out");
    assert_eq!((read("out"), fs::read_dir(folder.path()).unwrap().count()), (vec![1, 2], 1));

    run("encode --seq out -o out.hex", "").prints("");
    assert_eq!(read("out.hex"), b"01\n02\n");
    run("decode --seq out -o out", "").prints("");
    assert_eq!(read("out"), b"1\n2\n");
}

#[test]
#[cfg(unix)]
fn output_onto_a_dangling_link_makes_its_target() {
    use std::os::unix::fs::symlink;
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::create_dir(path("sub")).unwrap();
    for (target, link) in
        [("sub/next", "link"), ("../target", "sub/next"), ("loop", "loop"), ("no/such", "lost")]
    {
        symlink(target, path(link)).unwrap();
    }
    run_in(folder.path(), "encode --in json -o link", "1").prints("");
    run_in(folder.path(), "encode --in json -o loop", "1").says(2, "symbolic links");
    run_in(folder.path(), "encode --in json -o lost", "1").says(2, "cannot write to lost");
    assert_eq!(fs::read(path("target")).unwrap(), [1]);
    assert!(["link", "sub/next", "loop", "lost"].iter().all(|link| path(link).is_symlink()));
}

#[test]
fn an_extension_can_say_that_a_file_is_a_sequence() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| run_in(folder.path(), arguments, "");
    for name in ["a.jsonl", "a.NDJSON"] {
        fs::write(folder.path().join(name), "1\n[2]\n").unwrap();
        run(&format!("encode {name} -o a.cborseq")).prints("");
    }
    fs::write(folder.path().join("pretty.jsonl"), "[\n  1\n]\n").unwrap();
    run("encode pretty.jsonl --out hex").prints("8101");
    fs::write(folder.path().join("one.cbor"), [1]).unwrap();
    run("decode a.cborseq").prints("1\n[2]");
    run("encode a.cborseq --out hex").prints("01\n8102");
    run("check a.cborseq one.cbor").prints("a.cborseq: ok, 2 items\none.cbor: ok");
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = String::from_utf8(run(&format!("completions {shell}"), "").bytes()).unwrap();
        assert!(["dcbor", "diff", "schema"].iter().all(|word| script.contains(word)), "{shell}");
    }
    run("completions none", "").says(2, "bash");
}

#[test]
#[cfg(unix)]
fn an_output_file_keeps_its_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    run_in(folder.path(), "encode --in json -o link", "7").prints("");
    assert_eq!(fs::read(&file).unwrap(), [7]);
    assert!(link.is_symlink() && file.metadata().unwrap().permissions().mode() & 0o777 == 0o640);
}
