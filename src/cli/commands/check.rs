//! `dcbor check`.

use std::io::Read;
use std::path::Path;

use crate::cddl::{Rule, Schema};
use crate::cli::arguments::Check;
use crate::cli::extension;
use crate::cli::failure::{self, Failure, Result, Status};
use crate::cli::output::Output;
use crate::cli::text::{self, Source};
use crate::cli::{input, items};

/// Checks every file, whatever becomes of the others or of the output.
pub(super) fn run(arguments: &Check) -> Status {
    let rule = match rule(arguments) {
        Ok(rule) => rule,
        Err(status) => return status,
    };
    let status = |path: &Path| super::status(check(path, rule.as_ref(), arguments), Some(path));
    arguments.files.iter().map(|path| status(path)).fold(Status::Good, Status::max)
}

/// The rule that items must match, if there is a schema. A fault in that is told here.
fn rule(arguments: &Check) -> std::result::Result<Option<Rule>, Status> {
    if arguments.schemas.is_empty() {
        return Ok(None);
    }
    let mut files = Vec::new();
    for path in &arguments.schemas {
        let text = read_schema(path).map_err(|it| it.report(Some(path)).max(Status::Trouble))?;
        files.push((failure::name(path), text));
    }
    let schema = Schema::parse_files(files.iter().map(|(name, text)| (&**name, &**text)));
    let schema = schema.map(|schema| schema.with_options(arguments.rules.options()));
    let rule = schema.and_then(|schema| match &arguments.rule {
        Some(name) => schema.rule(name),
        None => schema.first_rule(),
    });
    rule.map(Some).map_err(|error| Failure::Usage(error.to_string()).report(None))
}

fn read_schema(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    text::open(input::open(path)?)?.read_to_end(&mut bytes)?;
    Ok(Source::new(&bytes, 1)?.text.into())
}

fn check(path: &Path, rule: Option<&Rule>, arguments: &Check) -> Result<()> {
    let rules = extension::rules(path, arguments.rules);
    let (format, input) = super::open_cbor(path, arguments.from, rules)?;
    let mut count: u64 = 0;
    items::for_each(input, format, rules, |item| {
        count += 1;
        // Bytes after the item break a rule of the profile, and those come first.
        let Some(rule) = rule.filter(|_| !item.has_trailer) else { return item.check() };
        let Err(error) = rule.validate(item.bytes) else { return Ok(()) };
        // The rule has checked the profile too, but a fault of that has a report of its own.
        item.check()?;
        Err(match item.fault(error) {
            Failure::Data(message) if rules.seq => {
                Failure::Data(format!("item {count}: {message}"))
            }
            failure => failure,
        })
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
