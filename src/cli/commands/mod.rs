//! The three subcommands.

mod check;
mod decode;
mod encode;

use std::path::{Path, PathBuf};

use super::arguments::{Bytes, Command, Format, Rules};
use super::failure::{Result, Status};
use super::input::Input;
use super::{detect, input};

pub(super) fn run(command: Command) -> Status {
    let path = |file: &Option<PathBuf>| file.clone().unwrap_or_else(|| "-".into());
    match command {
        Command::Encode(arguments) => {
            let path = path(&arguments.file);
            encode::run(&path, &arguments)
                .map_or_else(|it| it.report(Some(&path)), |()| Status::Good)
        }
        Command::Decode(arguments) => decode::run(&path(&arguments.file), &arguments),
        Command::Check(arguments) => check::run(&arguments),
    }
}

/// Opens input that is binary or hex.
fn open_cbor(path: &Path, from: Option<Bytes>, rules: Rules) -> Result<(Format, Input)> {
    let input = input::open(path)?;
    match from {
        Some(from) => Ok((from.into(), input)),
        None => detect::bytes(path, input, rules),
    }
}
