//! `dcbor decode`.

use std::path::Path;

use crate::cli::arguments::{Decode, View};
use crate::cli::comments;
use crate::cli::failure::{self, Failure, Result, Status};
use crate::cli::items::{self, Item};
use crate::cli::output::Output;
use crate::cli::to_json::{self, Loss};
use crate::diag;
use crate::wire::notation::Printer;

pub(super) fn run(path: &Path, arguments: &Decode) -> Status {
    let mut decoder = Decoder { path, arguments, losses: Vec::new(), status: Status::Good };
    super::status(decoder.run(), Some(path)).max(decoder.status)
}

struct Decoder<'a> {
    path: &'a Path,
    arguments: &'a Decode,
    losses: Vec<(Loss, usize)>,
    /// Whether an item that was shown all the same broke a rule.
    status: Status,
}

impl Decoder<'_> {
    fn run(&mut self) -> Result<()> {
        let Decode { from, to, comments, rules, ref output, .. } = *self.arguments;
        if comments && to != View::Diag {
            return Err(Failure::Usage("--comments is for --out diag".into()));
        }
        let (format, input) = super::open_cbor(self.path, from, rules)?;
        let mut output = Output::open(output.as_deref())?;
        items::for_each(input, format, rules, |item| {
            let fault = match item.check() {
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
        })?;
        output.finish()
    }

    fn show(&mut self, item: &Item<'_>) -> Result<String> {
        let Decode { to, pretty, comments, rules, .. } = *self.arguments;
        let (max_depth, known) = (rules.options().max_depth, self.losses.len());
        let printer = if pretty { Printer::indented() } else { Printer::default() };
        let text = match to {
            View::Diag if comments => comments::print(printer, item.bytes, max_depth),
            View::Diag => diag::print(printer, item.bytes, max_depth),
            View::Annotated => diag::annotate(item.bytes, max_depth),
            View::Json => to_json::convert(item.bytes, pretty, &mut self.losses),
        };
        for (loss, at) in &self.losses[known..] {
            let (warning, at) = (loss.warning(), item.offset + *at as u64);
            failure::tell(Some(self.path), format_args!("warning: {warning} (first at byte {at})"));
        }
        text.map_err(|error| item.fault(error))
    }
}
