//! `dcbor check`.

use std::path::Path;

use crate::cli::arguments::Check;
use crate::cli::failure::{self, Result, Status};
use crate::cli::items;
use crate::cli::output::Output;

/// Checks every file, whatever becomes of the others or of the output.
pub(super) fn run(arguments: &Check) -> Status {
    let status = |path: &Path| {
        check(path, arguments).map_or_else(|it| it.report(Some(path)), |()| Status::Good)
    };
    arguments.files.iter().map(|path| status(path)).fold(Status::Good, Status::max)
}

fn check(path: &Path, &Check { from, rules, .. }: &Check) -> Result<()> {
    let (format, input) = super::open_cbor(path, from, rules)?;
    let mut count: u64 = 0;
    items::for_each(input, format, rules, |item| {
        count += 1;
        item.check()
    })?;
    let count = match count {
        _ if !rules.seq => String::new(),
        1 => ", 1 item".into(),
        _ => format!(", {count} items"),
    };
    let mut output = Output::open(None)?;
    output.line(format!("{}: ok{count}", failure::name(path)))?;
    output.finish()
}
