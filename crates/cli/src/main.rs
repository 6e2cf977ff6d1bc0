//! The `dcbor` command. It uses only the public API of the library.

mod arguments;
mod base64;
mod commands;
mod detect;
mod differences;
mod extension;
mod failure;
mod from_diag;
mod from_json;
mod from_text;
mod hex;
mod hints;
mod input;
mod items;
mod notation;
mod output;
mod report;
mod schema;
mod tag_names;
mod text;
mod to_annotated;
mod to_diag;
mod to_json;
mod walk;

use std::process::ExitCode;
use std::thread;

use clap::Parser;

use self::arguments::{Command, MAX_DEPTH};
use self::failure::{Failure, Status};

/// Ample for one level in a debug build. Only the part of a stack that is used takes memory.
const STACK_PER_LEVEL: usize = 16 << 10;

fn main() -> ExitCode {
    let command = Command::parse();
    let worker = thread::Builder::new().stack_size(usize::from(MAX_DEPTH) * STACK_PER_LEVEL);
    let status = match worker.spawn(|| commands::run(command)).map(thread::JoinHandle::join) {
        Ok(Ok(status)) => status,
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => Failure::Usage(format!("cannot start a thread: {error}")).report(None),
    };
    ExitCode::from(match status {
        Status::Good => 0,
        Status::BadData => 1,
        Status::Trouble => 2,
    })
}
