//! `dcbor decode`.

use std::path::Path;

use crate::arguments::{Decode, View};
use crate::failure::{self, Failure, Result, Status};
use crate::input::Input;
use crate::items::{self, Item};
use crate::output::Output;
use crate::to_diag::{self, Style};
use crate::to_json::{self, Loss};
use crate::{detect, hints, notation, to_annotated};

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
    /// The losses of which the user has been warned.
    losses: Vec<Loss>,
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
        let text = self.text(bytes);
        let gap = if self.arguments.to == View::Annotated { "\n" } else { " " };
        (!text.is_empty()).then(|| [text.trim_end(), gap, INCOMPLETE].concat())
    }

    fn text(&self, bytes: &[u8]) -> String {
        let Decode { to, pretty, comments, embedded, rules, .. } = *self.arguments;
        match to {
            View::Annotated => to_annotated::print(bytes, rules.max_depth.into()),
            _ => {
                to_diag::print(bytes, Style { pretty, comments, embedded }, rules.max_depth.into())
            }
        }
    }

    fn show(&mut self, item: &Item<'_>) -> Result<String> {
        if self.arguments.to != View::Json {
            return Ok(self.text(item.bytes));
        }
        let (text, losses) = to_json::convert(item.bytes, self.arguments.pretty);
        let place = |at: usize| match notation::path_to(item.bytes, at) {
            path if path.is_empty() => format!("byte {}", item.offset + at as u64),
            path => {
                format!("byte {} (in {})", item.offset + at as u64, notation::shorten(path, 400))
            }
        };
        if let Some(&(loss, at)) =
            losses.iter().find(|(loss, _)| *loss != Loss::Bytes && !self.arguments.lossy)
        {
            let (lack, outcome) = loss.describe();
            return Err(Failure::Data(format!(
                "{lack}, at {}; with --lossy, {outcome}",
                place(at)
            )));
        }
        for (loss, at) in losses {
            if !self.losses.contains(&loss) {
                let (lack, outcome) = loss.describe();
                failure::tell(
                    Some(self.path),
                    format_args!("warning: {lack}: {outcome} (first at {})", place(at)),
                );
                self.losses.push(loss);
            }
        }
        Ok(text)
    }
}
