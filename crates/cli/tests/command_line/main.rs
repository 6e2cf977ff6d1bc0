//! The built `dcbor` command, end to end.

mod comments;
#[path = "../../../../tests/common/mod.rs"]
mod common;
mod copied;
mod damaged;
mod diff;
mod embedded;
mod faults;
mod files;
mod formats;
mod guessing;
mod notation;
mod outside_suites;
mod protocols;
mod schemas;
#[cfg(target_os = "linux")]
mod streams;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

struct Run {
    status: i32,
    out: Vec<u8>,
    err: String,
}

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dcbor"));
    command.args(arguments.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run_in(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let mut child = command(arguments).current_dir(folder).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // The command need not read everything.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let err = String::from_utf8(output.stderr).unwrap();
    Run { status: output.status.code().unwrap(), out: output.stdout, err }
}

fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    run_in(Path::new("."), arguments, input)
}

impl Run {
    fn text(&self) -> &str {
        str::from_utf8(&self.out).unwrap().trim_end()
    }

    /// The output of a run that had nothing to complain of.
    #[track_caller]
    fn bytes(self) -> Vec<u8> {
        assert_eq!((self.status, &*self.err), (0, ""));
        self.out
    }

    #[track_caller]
    fn prints(self, expected: &str) {
        assert_eq!((self.status, &*self.err, self.text()), (0, "", expected));
    }

    #[track_caller]
    fn says(self, status: i32, message: &str) -> Self {
        assert!(
            self.status == status && self.err.contains(message),
            "{}: {}",
            self.status,
            self.err
        );
        self
    }
}
