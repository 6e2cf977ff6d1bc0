//! `dcbor check`.

use std::path::Path;

use dcbor::Profile;
use dcbor::cddl::Rule;
use serde::de::IgnoredAny;

use crate::arguments::{Check, Format, ProfileName, Rules};
use crate::failure::{self, Failure, Result, Status};
use crate::from_text::Text;
use crate::input::Input;
use crate::items::{self, Item};
use crate::output::Output;
use crate::schema::Files;
use crate::{detect, extension, hints};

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

/// The rule that items must match.
struct Expected {
    for_cbor: Rule,
    /// JSON has one kind of number (RFC 8610 appendix E), as dCBOR has. So it is checked under that profile.
    for_json: Rule,
}

/// Returns the rule, if there is a schema. A fault in that is told here.
fn rule(arguments: &Check) -> std::result::Result<Option<Expected>, Status> {
    if arguments.schemas.is_empty() {
        return Ok(None);
    }
    let schema = Files::read(&arguments.schemas)?.parse();
    let (options, name) = (arguments.rules.options(), arguments.rule.as_deref());
    let rule = schema.and_then(|schema| {
        let [for_cbor, for_json] = [options, options.profile(Profile::Dcbor)].map(|options| {
            let schema = schema.clone().with_options(options);
            name.map_or_else(|| schema.first_rule(), |name| schema.rule(name))
        });
        Ok(Expected { for_cbor: for_cbor?, for_json: for_json? })
    });
    rule.map(Some).map_err(|error| Failure::Usage(error.to_string()).report(None))
}

fn check(path: &Path, rule: Option<&Expected>, arguments: &Check) -> Result<()> {
    let Check { from, rules, lenient, .. } = *arguments;
    let mut file = FileCheck { rules: extension::rules(path, rules), lenient, count: 0 };
    hints::reading(path, from, file.rules, |input| {
        match (rule, from.or(extension::format(path)).filter(|it| it.is_text())) {
            (Some(rule), Some(format)) => file.text(path, input, format, rule),
            _ => {
                let (format, input) = detect::bytes(path, input, from, file.rules)?;
                items::for_each(input, format, file.rules, |item| {
                    file.item(&item, rule.map(|rule| &rule.for_cbor))
                })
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
            true => options
                .lenient()
                .from_slice::<IgnoredAny>(item.bytes)
                .map(drop)
                .map_err(|error| item.fault(error)),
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

    fn text(&mut self, path: &Path, input: Input, format: Format, rule: &Expected) -> Result<()> {
        let profile = if format == Format::Json { ProfileName::Dcbor } else { self.rules.profile };
        let text =
            Text { path, rules: Rules { profile, ..self.rules }, is_kept_as_spelled: self.lenient };
        let mut each = |bytes: &[u8], _| {
            let verdict = if format == Format::Json {
                self.count += 1;
                rule.for_json.validate(bytes)
            } else {
                self.validate(&rule.for_cbor, bytes)
            };
            verdict.map_err(|error| self.numbered(failure::in_text(error)))
        };
        text.for_each(input, Some(format), &mut each).map(drop)
    }

    fn validate(&mut self, rule: &Rule, bytes: &[u8]) -> dcbor::Result<()> {
        self.count += 1;
        if self.lenient { rule.validate_lenient(bytes) } else { rule.validate(bytes) }
    }

    fn numbered(&self, failure: Failure) -> Failure {
        failure.reworded(|message| {
            if self.rules.seq { format!("item {}: {message}", self.count) } else { message }
        })
    }
}
