//! `dcbor diff`.

use std::path::Path;

use crate::arguments::{Diff, Format, Rules};
use crate::differences::{self, Found};
use crate::failure::{self, Failure, Result, Status};
use crate::output::Output;
use crate::walk::{BREAK, INDEFINITE_ARRAY};
use crate::{detect, extension, hints, items};

pub(super) fn run(arguments: &Diff) -> Status {
    let paths = [&*arguments.a, &*arguments.b];
    if paths.iter().all(|path| path.as_os_str() == "-") {
        return Failure::Usage("only one input can be standard input".into()).report(None);
    }
    let rules = extension::rules(paths[1], extension::rules(paths[0], arguments.rules));
    let read =
        |path| read(path, arguments.from, rules).map_err(|failure| failure.report(Some(path)));
    let [Ok(a), Ok(b)] = paths.map(read) else { return Status::Trouble };
    let printed = print(&differences::between([&a, &b], rules), paths.map(failure::name));
    super::status(printed, None).max(if a == b { Status::Good } else { Status::BadData })
}

/// The one item of a file, or an array of all its items.
fn read(path: &Path, from: Option<Format>, rules: Rules) -> Result<Vec<u8>> {
    let mut bytes = Vec::from_iter(rules.seq.then_some(INDEFINITE_ARRAY));
    hints::reading(path, from, rules, |input| {
        let (format, input) = detect::bytes(path, input, from, rules)?;
        items::for_each(input, format, rules, |item| {
            bytes.extend(item.bytes);
            Ok(())
        })
    })?;
    bytes.extend(rules.seq.then_some(BREAK));
    Ok(bytes)
}

fn print(found: &Found, names: [String; 2]) -> Result<()> {
    let mut output = Output::open(None)?;
    let width = names.iter().map(|name| name.chars().count() + 1).max().unwrap_or_default();
    for difference in &found.listed {
        output.line(format!("{}: {}", difference.path, difference.sort))?;
        for (name, side) in names.iter().zip(&difference.sides) {
            output.line(format!("  {:width$} {side}", format!("{name}:")))?;
        }
    }
    let unlisted = found.of_value + found.of_encoding - found.listed.len();
    if unlisted > 0 {
        output.line(format!("... and {unlisted} more"))?;
    }
    let count = |count: usize| format!("{count} difference{}", if count == 1 { "" } else { "s" });
    output.line(match (found.of_value, found.of_encoding) {
        (0, 0) => "the same bytes".into(),
        (values, 0) => format!("{} of value", count(values)),
        (0, encodings) => format!("{} of encoding only", count(encodings)),
        (values, encodings) => format!("{} of value, {encodings} of encoding only", count(values)),
    })?;
    output.finish()
}
