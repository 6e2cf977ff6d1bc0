//! `dcbor encode`.

use std::path::Path;

use crate::arguments::{Encode, Format, Rules, Written};
use crate::failure::{self, Failure, Result};
use crate::from_text::Text;
use crate::input::Input;
use crate::output::Output;
use crate::{detect, extension, hints, items};

pub(super) fn run(path: &Path, arguments: &Encode) -> Result<()> {
    hints::reading(path, arguments.from, arguments.rules, |input| encode(path, input, arguments))
}

fn encode(path: &Path, input: Input, arguments: &Encode) -> Result<()> {
    let rules = extension::rules(path, arguments.rules);
    let mut sink = Sink::open(arguments)?;
    let (format, input) = detect::any(path, input, arguments.from, rules)?;
    match format {
        Some(format) if !format.is_text() => items::for_each(input, format, rules, |item| {
            if item.has_trailer {
                return Ok(());
            }
            let bytes =
                rules.options().canonicalize(item.bytes).map_err(|error| item.fault(error))?;
            sink.item(&bytes, item.is_last_at_hand)
        })?,
        _ => {
            let text = Text { path, rules, is_kept_as_spelled: false };
            let read_as =
                text.for_each(input, format, &mut |bytes, is_last| sink.item(bytes, is_last))?;
            if read_as == Format::Diag && arguments.from.or(extension::format(path)).is_none() {
                // The notation is lax enough to make something of broken JSON, such as `[1,000]`.
                failure::tell(
                    Some(path),
                    "note: the input is not JSON, so it was read as diagnostic notation",
                );
            }
        }
    }
    sink.output.finish()
}

struct Sink {
    output: Output,
    is_hex: bool,
    rules: Rules,
}

impl Sink {
    fn open(arguments: &Encode) -> Result<Self> {
        let path = arguments.output.as_deref();
        let output = Output::open(path)?;
        let is_hex = match arguments.to {
            Some(Written::Bin) if output.is_terminal => {
                let message =
                    "will not write binary to a terminal; use --out hex, -o FILE or a pipe";
                return Err(Failure::Usage(message.into()));
            }
            Some(to) => to == Written::Hex,
            None => output.is_terminal || path.and_then(extension::format) == Some(Format::Hex),
        };
        Ok(Self { output, is_hex, rules: arguments.rules })
    }

    fn item(&mut self, bytes: &[u8], is_last_at_hand: bool) -> Result<()> {
        self.rules.check_size(bytes.len())?;
        match self.is_hex {
            true => self.output.line(data_encoding::HEXLOWER.encode(bytes))?,
            false => self.output.write(bytes)?,
        }
        if is_last_at_hand { self.output.flush() } else { Ok(()) }
    }
}
