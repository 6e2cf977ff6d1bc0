//! `dcbor check`.

use std::path::Path;

use crate::cddl::Rule;
use crate::cli::arguments::{Check, Format, Rules};
use crate::cli::failure::{self, Failure, Result, Status};
use crate::cli::from_text::{self, Text};
use crate::cli::input::Input;
use crate::cli::items::{self, Item};
use crate::cli::output::Output;
use crate::cli::schema::Files;
use crate::cli::{detect, extension, hints};
use crate::de::lenient::survey;

/// Checks every file, whatever becomes of the others or of the output.
pub(super) fn run(arguments: &Check) -> Status {
    if arguments.schemas.is_empty() && arguments.from.is_some_and(Format::is_text) {
        let message =
            "--in json and --in diag need --schema, because text has no encoding to check";
        return Failure::Usage(message.into()).report(None);
    }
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
    let schema = Files::read(&arguments.schemas)?.parse();
    let schema = schema.map(|schema| schema.with_options(arguments.rules.options()));
    let rule = schema.and_then(|schema| match &arguments.rule {
        Some(name) => schema.rule(name),
        None => schema.first_rule(),
    });
    rule.map(Some).map_err(|error| Failure::Usage(error.to_string()).report(None))
}

fn check(path: &Path, rule: Option<&Rule>, arguments: &Check) -> Result<()> {
    let Check { from, rules, lenient, .. } = *arguments;
    let mut file = FileCheck { rules: extension::rules(path, rules), lenient, count: 0 };
    hints::reading(path, from, file.rules, |input| {
        match (rule, from.or(extension::format(path)).filter(|it| it.is_text())) {
            (Some(rule), Some(format)) => {
                let (rules, input) = detect::rules(path, input, rules)?;
                file.rules = rules;
                file.text(path, input, format, rule)
            }
            _ => {
                let (format, input) = detect::bytes(path, input, from, file.rules)?;
                items::for_each(input, format, file.rules, |item| file.item(&item, rule))
            }
        }
    })?;
    let count = match file.count {
        _ if !file.rules.seq => String::new(),
        1 => ", 1 item".into(),
        count => format!(", {count} items"),
    };
    let mut output = Output::open(None)?;
    output.line(format!("{}: ok{count}", failure::name(path)))?;
    output.finish()
}

struct FileCheck {
    rules: Rules,
    lenient: bool,
    count: u64,
}

impl FileCheck {
    fn item(&mut self, item: &Item<'_>, rule: Option<&Rule>) -> Result<()> {
        let options = self.rules.options();
        let check_encoding = |lenient| match lenient {
            true => {
                survey::check_whole(options.cursor(item.bytes)).map_err(|error| item.fault(error))
            }
            false => item.check(),
        };
        // Bytes after the item break a rule of the profile, and those come first.
        let Some(rule) = rule.filter(|_| !item.has_trailer) else {
            self.count += 1;
            return check_encoding(self.lenient);
        };
        let Err(error) = self.validate(rule, item.bytes) else { return Ok(()) };
        // The rule has checked the encoding too, but a fault of that has a report of its own.
        check_encoding(self.lenient)?;
        Err(self.numbered(item.fault(error)))
    }

    fn text(&mut self, path: &Path, input: Input, format: Format, rule: &Rule) -> Result<()> {
        let text =
            Text { path, rules: self.rules, is_kept_as_spelled: self.lenient, reduces_json: true };
        let mut each = |bytes: &[u8], _| {
            let verdict = if format == Format::Json {
                self.count += 1;
                rule.validate_json(bytes)
            } else {
                self.validate(rule, bytes)
            };
            verdict.map_err(|error| self.numbered(from_text::fault(error)))
        };
        text.for_each(input, Some(format), &mut each).map(drop)
    }

    fn validate(&mut self, rule: &Rule, bytes: &[u8]) -> crate::error::Result<()> {
        self.count += 1;
        if self.lenient { rule.validate_lenient(bytes) } else { rule.validate(bytes) }
    }

    fn numbered(&self, failure: Failure) -> Failure {
        match failure {
            Failure::Data(message) if self.rules.seq => {
                Failure::Data(format!("item {}: {message}", self.count))
            }
            failure => failure,
        }
    }
}
