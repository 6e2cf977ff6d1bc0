//! `dcbor lint`.

use crate::arguments::Lint;
use crate::failure::{self, Result, Status};
use crate::output::Output;
use crate::schema::Files;

pub(super) fn run(arguments: &Lint) -> Status {
    let faults = match Files::read(&arguments.files) {
        Ok(files) => files.lint(),
        Err(status) => return status,
    };
    let status = if faults.is_empty() { Status::Good } else { Status::BadData };
    let passed = arguments.files.iter().filter(|_| faults.is_empty());
    let lines = passed.map(|path| format!("{}: ok", failure::name(path)));
    super::status(print(lines.chain(faults.iter().map(ToString::to_string))), None).max(status)
}

fn print(mut lines: impl Iterator<Item = String>) -> Result<()> {
    let mut output = Output::open(None)?;
    lines.try_for_each(|line| output.line(line))?;
    output.finish()
}
