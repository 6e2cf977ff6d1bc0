//! The subcommands.

mod check;
mod decode;
mod diff;
mod encode;
mod lint;

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Command;
use super::extension;
use super::failure::{Result, Status};
use super::output::Output;

pub(super) fn run(command: Command) -> Status {
    let path = |file: &Option<PathBuf>| file.clone().unwrap_or_else(|| "-".into());
    match command {
        Command::Encode(arguments) => {
            let path = path(&arguments.file);
            status(encode::run(&path, &arguments), Some(&path))
        }
        Command::Decode(mut arguments) => {
            let path = path(&arguments.file);
            arguments.rules = extension::rules(&path, arguments.rules);
            decode::run(&path, &arguments)
        }
        Command::Check(arguments) => check::run(&arguments),
        Command::Lint(arguments) => lint::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Completions { shell } => status(completions(shell), None),
    }
}

/// Tells the user of a failure, which may be about the file `input`.
fn status(result: Result<()>, input: Option<&Path>) -> Status {
    result.map_or_else(|failure| failure.report(input), |()| Status::Good)
}

fn completions(shell: Shell) -> Result<()> {
    let (mut script, mut output) = (Vec::new(), Output::open(None)?);
    clap_complete::generate(shell, &mut Command::command(), "dcbor", &mut script);
    output.write(&script)?;
    output.finish()
}
