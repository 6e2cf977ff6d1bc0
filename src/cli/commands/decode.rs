//! `dcbor decode`.

use std::path::Path;

use crate::cli::arguments::{Decode, View};
use crate::cli::failure::{self, Failure, Result, Status};
use crate::cli::input::Input;
use crate::cli::items::{self, Item};
use crate::cli::output::Output;
use crate::cli::to_diag::{self, Style};
use crate::cli::to_json::{self, Loss};
use crate::cli::{detect, hints};
use crate::diag;

/// The end of the output for damaged input. No reader of the notation takes it for a whole item.
const INCOMPLETE: &str = "... / incomplete: the rest of this item cannot be read /";

pub(super) fn run(path: &Path, arguments: &Decode) -> Status {
    let mut decoder = Decoder { path, arguments, losses: Vec::new(), status: Status::Good };
    let outcome = match arguments.to != View::Diag && (arguments.comments || arguments.embedded) {
        true => Err(Failure::Usage("--comments and --embedded are for --out diag".into())),
        false => hints::reading(path, arguments.from, arguments.rules, |input| decoder.run(input)),
    };
    super::status(outcome, Some(path)).max(decoder.status)
}

struct Decoder<'a> {
    path: &'a Path,
    arguments: &'a Decode,
    losses: Vec<(Loss, usize)>,
    /// Whether an item that was shown all the same broke a rule.
    status: Status,
}

impl Decoder<'_> {
    fn run(&mut self, input: Input) -> Result<()> {
        let Decode { from, to, rules, lenient, ref output, .. } = *self.arguments;
        let (format, input) = detect::bytes(self.path, input, from, rules)?;
        let mut output = Output::open(output.as_deref())?;
        let mut damaged = Vec::new();
        let outcome = items::read(input, format, rules, &mut damaged, |item| {
            let fault = match if lenient { Ok(()) } else { item.check() } {
                Err(Failure::Data(fault)) if to == View::Json => {
                    return Err(Failure::Data(format!(
                        "{fault}\n  `dcbor decode --lenient` shows it as JSON all the same"
                    )));
                }
                Err(fault) if to == View::Json => return Err(fault),
                checked => checked.err(),
            };
            let mut shown = output.line(self.show(&item)?);
            if fault.is_some() || item.is_last_at_hand {
                shown = shown.and_then(|()| output.flush());
            }
            if let Some(fault) = fault {
                self.status = fault.report(Some(self.path));
            }
            shown
        });
        match (outcome, self.readable_part(&damaged)) {
            (Ok(()), _) => output.finish(),
            // JSON has no way to say that it is incomplete.
            (Err(Failure::Data(message)), Some(part)) if to == View::Json => {
                Err(Failure::Data(format!("{message}\n  read so far: {part}")))
            }
            (Err(failure), part) => {
                // The fault in the input matters more than one in showing it.
                drop(part.map(|part| output.line(part).and_then(|()| output.flush())));
                Err(failure)
            }
        }
    }

    /// What can be read of an item that is not well-formed.
    fn readable_part(&self, bytes: &[u8]) -> Option<String> {
        let (text, _) = self.text(bytes);
        let gap = if self.arguments.to == View::Annotated { "\n" } else { " " };
        (!text.is_empty()).then(|| [text.trim_end(), gap, INCOMPLETE].concat())
    }

    fn text(&self, bytes: &[u8]) -> (String, crate::error::Result<()>) {
        let Decode { to, pretty, comments, embedded, rules, .. } = *self.arguments;
        match to {
            View::Annotated => diag::annotate(bytes, rules.options().max_depth),
            _ => to_diag::print(
                bytes,
                Style { pretty, comments, embedded },
                rules.options().max_depth,
            ),
        }
    }

    fn show(&mut self, item: &Item<'_>) -> Result<String> {
        let known = self.losses.len();
        let text = if self.arguments.to == View::Json {
            to_json::convert(
                item.bytes,
                self.arguments.pretty,
                self.arguments.lenient,
                &mut self.losses,
            )
        } else {
            let (text, outcome) = self.text(item.bytes);
            outcome.map(|()| text)
        };
        for (loss, at) in &self.losses[known..] {
            let (warning, at) = (loss.warning(), item.offset + *at as u64);
            failure::tell(Some(self.path), format_args!("warning: {warning} (first at byte {at})"));
        }
        text.map_err(|error| item.fault(error))
    }
}
