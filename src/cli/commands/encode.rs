//! `dcbor encode`.

use std::io::{BufRead, Cursor, Read};
use std::path::Path;

use crate::cli::arguments::{Bytes, Encode, Format, Rules};
use crate::cli::extension;
use crate::cli::failure::{self, Failure, Result};
use crate::cli::input::Input;
use crate::cli::output::Output;
use crate::cli::text::{self, Source};
use crate::cli::{detect, from_diag, from_json, input, items};
use crate::de::Lenient;
use crate::error::Error;
use crate::options::Options;
use crate::stream::framer::Framer;
use crate::stream::reader::Items;
use crate::wire::notation;

pub(super) fn run(path: &Path, arguments: &Encode) -> Result<()> {
    let (rules, input) = detect::rules(path, input::open(path)?, arguments.rules)?;
    let options = rules.options();
    let mut sink = Sink::open(arguments)?;
    let (format, input) = match arguments.from {
        Some(format) => (Some(format), input),
        None => detect::any(path, input, rules)?,
    };
    match format {
        Some(format @ (Format::Cbor | Format::Hex)) => {
            items::for_each(input, format, rules, |item| {
                if item.has_trailer {
                    return Ok(());
                }
                sink.item(&options.canonicalize(item.bytes).map_err(|error| item.fault(error))?)?;
                if item.is_last_at_hand { sink.output.flush() } else { Ok(()) }
            })?
        }
        Some(Format::Json) if rules.seq => json_lines(input, options, &mut sink)?,
        _ => {
            let read_as = document(path, input, format, rules, &mut sink)?;
            if read_as == Format::Diag && arguments.from.or(extension::format(path)).is_none() {
                // The notation is lax enough to make something of broken JSON, such as `[1,000]`.
                failure::tell(Some(path), "note: not JSON, so read as diagnostic notation");
            }
        }
    }
    sink.output.finish()
}

struct Sink {
    output: Output,
    is_hex: bool,
    options: Options,
}

impl Sink {
    fn open(arguments: &Encode) -> Result<Self> {
        let path = arguments.output.as_deref();
        let output = Output::open(path)?;
        let is_hex = match arguments.to {
            Some(Bytes::Bin) if output.is_terminal => {
                let message =
                    "will not write binary to a terminal; use --out hex, -o FILE or a pipe";
                return Err(Failure::Usage(message.into()));
            }
            Some(to) => to == Bytes::Hex,
            None => output.is_terminal || path.and_then(extension::format) == Some(Format::Hex),
        };
        Ok(Self { output, is_hex, options: arguments.rules.options() })
    }

    fn item(&mut self, bytes: &[u8]) -> Result<()> {
        self.options.check_size(bytes.len() as u64)?;
        if self.is_hex { self.output.line(notation::hex(bytes)) } else { self.output.write(bytes) }
    }
}

/// As much of `text` as one item may take, and a little more to tell if that is exceeded.
fn limited(text: &mut Input, options: Options) -> impl BufRead {
    text.take((options.max_item_size as u64).saturating_add(2))
}

fn source(bytes: &[u8], line: usize, options: Options) -> Result<Source<'_>> {
    let bytes = bytes.strip_suffix(b"\n").unwrap_or(bytes);
    options.check_size(bytes.len() as u64)?;
    Source::new(bytes, line)
}

fn json_lines(input: Input, options: Options, sink: &mut Sink) -> Result<()> {
    let (mut text, mut line) = (text::open(input)?, Vec::new());
    for number in 1.. {
        line.clear();
        let at_hand = text.fill_buf()?.len();
        if limited(&mut text, options).read_until(b'\n', &mut line)? == 0 {
            break;
        }
        let source = source(&line, number, options)?;
        if !source.text.trim().is_empty() {
            sink.item(&from_json::encode(source, options)?)?;
        }
        if line.len() >= at_hand {
            sink.output.flush()?;
        }
    }
    Ok(())
}

/// Encodes text that is read in one piece, and tells which format it was in.
fn document(
    path: &Path,
    input: Input,
    format: Option<Format>,
    rules: Rules,
    sink: &mut Sink,
) -> Result<Format> {
    let (options, mut bytes) = (rules.options(), Vec::new());
    limited(&mut text::open(input)?, options).read_to_end(&mut bytes)?;
    let source = source(&bytes, 1, options)?;
    if source.text.trim().is_empty() && !rules.seq {
        return Err(Failure::Data("the input is empty".into()));
    }
    let mut json = || {
        from_json::encode(source, options)
            .and_then(|bytes| sink.item(&bytes))
            .map(|()| Format::Json)
    };
    let spelled = match format {
        Some(Format::Json) => return json(),
        None if from_json::check_syntax(source.text).is_ok() => return json(),
        None => from_diag::parse(source, false).map_err(|as_diag| match (json(), as_diag) {
            (Err(Failure::Data(json)), Failure::Data(diag)) => {
                Failure::Data(format!("{json}\n  and {diag}"))
            }
            (_, as_diag) => as_diag,
        })?,
        _ => from_diag::parse(source, rules.seq)?,
    };
    for warning in from_diag::warnings(source, options) {
        failure::tell(Some(path), format_args!("warning: {warning}"));
    }
    let mut framer = Items::new(Cursor::new(spelled), Framer::of_mode::<Lenient>(options));
    for number in 1u64.. {
        // An offset would be into bytes that the user never sees.
        let fault = |error: Error| {
            let item = if rules.seq { format!("item {number}: ") } else { String::new() };
            Failure::Data(item + &failure::describe(error.without_offset()))
        };
        let Some(item) = framer.next_item().map_err(fault)? else { break };
        sink.item(&options.canonicalize(item).map_err(fault)?)?;
    }
    Ok(Format::Diag)
}
