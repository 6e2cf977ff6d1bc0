//! Terminals, pipes and long streams.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::command;

/// Runs `command` with one stream on a new terminal, and returns its status and the screen.
fn on_terminal(
    mut command: Command,
    stream: fn(&mut Command, Stdio) -> &mut Command,
    input: &[u8],
) -> (i32, String) {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    stream(&mut command, File::options().write(true).open(name).unwrap().into());
    let mut child = command.env("TERM", "xterm").spawn().unwrap();
    drop(command);
    // The command may refuse before it reads, and the screen ends with an error once it is unused.
    let _ = child.stdin.take().unwrap().write_all(input);
    let mut shown = Vec::new();
    let _ = File::from(screen).read_to_end(&mut shown);
    (child.wait().unwrap().code().unwrap(), String::from_utf8(shown).unwrap())
}

#[test]
fn a_terminal_never_gets_binary() {
    assert_eq!(on_terminal(command("encode"), Command::stdout, b"[27]"), (0, "81181b\r\n".into()));
    assert_eq!(
        on_terminal(command("encode --out bin"), Command::stdout, b"[27]"),
        (2, String::new())
    );
}

#[test]
fn a_large_file_shows_progress_on_a_terminal_only() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, dcbor::to_vec(&"x".repeat(1000)).unwrap().repeat(9000)).unwrap();
    let check = || {
        let mut check = command("check --seq --in bin");
        check.arg(file.path());
        check
    };
    let (status, screen) = on_terminal(check(), Command::stderr, b"");
    assert!(status == 0 && screen.contains("/8.61 MiB"), "{screen}");
    assert_eq!(check().output().unwrap().stderr, b"");
}

#[test]
fn a_file_behind_standard_output_is_not_replaced() {
    let mut log = tempfile::NamedTempFile::new().unwrap();
    log.write_all(b"earlier\n").unwrap();
    let mut child =
        command("decode --in hex -o /dev/stdout").stdout(log.reopen().unwrap()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"07").unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(fs::read_to_string(&log).unwrap(), "earlier\n7\n");
}

#[test]
fn a_closed_pipe_is_quiet() {
    for (arguments, input, status) in [
        ("encode --in json", "1", 0),
        ("decode --in hex --seq", "01 02", 0),
        ("check --in hex", "01", 0),
        ("decode --in hex", "1801", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut child = command(arguments).stdout(writer).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.is_empty()), (Some(status), status == 0));
    }
}

#[test]
fn a_sequence_is_streamed_in_constant_memory() {
    let text = "x".repeat(10_000);
    for (arguments, item) in [
        ("encode --seq --in json --out hex", format!("\"{text}\"\n").into_bytes()),
        ("decode --seq --in bin", dcbor::to_vec(&text).unwrap()),
    ] {
        let mut child = command(arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let status = format!("/proc/{}/status", child.id());
        // Each answer comes before the next item is sent.
        let mut peak_kib_after = |count: usize| -> usize {
            for _ in 0..count {
                stdin.write_all(&item).unwrap();
                assert!(lines.next().unwrap().unwrap().len() > text.len());
            }
            let status = fs::read_to_string(&status).unwrap();
            status
                .split("VmHWM:")
                .nth(1)
                .unwrap()
                .split_whitespace()
                .next()
                .unwrap()
                .parse()
                .unwrap()
        };
        let (early, late) = (peak_kib_after(10), peak_kib_after(500));
        assert!(late < early + 1000, "{early} KiB, then {late} KiB after 5 MB");
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}
