//! Which format an input is in, when `--in` does not say.

use std::io::{Cursor, Read};
use std::path::Path;

use super::arguments::{Format, Rules};
use super::failure::{self, Failure, Result};
use super::input::{self, Input};
use super::text::{self, Source};
use super::{from_diag, from_json, hex, items};

/// How much of the input is looked at.
const SAMPLE: usize = 16 << 10;

pub(super) fn by_extension(path: &Path) -> Option<Format> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "json" | "jsonl" | "ndjson" | "geojson" => Some(Format::Json),
        "diag" | "edn" | "cdn" => Some(Format::Diag),
        "cbor" | "dcbor" | "cborseq" | "cbors" | "bin" => Some(Format::Cbor),
        "hex" => Some(Format::Hex),
        _ => None,
    }
}

/// Binary or hex, for `decode` and `check`.
pub(super) fn bytes(path: &Path, input: Input, rules: Rules) -> Result<(Format, Input)> {
    match by_extension(path) {
        Some(format @ (Format::Cbor | Format::Hex)) => return Ok((format, input)),
        Some(_) => {
            let message =
                "by its name this is text, which `dcbor encode` takes; if it is CBOR, use --in";
            return Err(Failure::Input(message.into()));
        }
        None => {}
    }
    let (sample, input) = Sample::take(input, rules)?;
    let (format, note) = match (sample.is_hex(), sample.is_whole_cbor()) {
        (false, false) if sample.is_json() => {
            (Format::Cbor, "note: this looks like JSON, which `dcbor encode` takes")
        }
        (false, _) => return Ok((Format::Cbor, input)),
        (true, false) => (Format::Hex, "note: read as hex"),
        (true, true) => {
            (Format::Cbor, "note: ambiguous, so read as binary; if it is hex, use --in hex")
        }
    };
    failure::tell(Some(path), note);
    Ok((format, input))
}

/// Any format, for `encode`. `None` stands for one value of JSON or else diagnostic notation, which
/// means the same wherever it is JSON too.
pub(super) fn any(path: &Path, input: Input, rules: Rules) -> Result<(Option<Format>, Input)> {
    if let Some(format) = by_extension(path) {
        return Ok((Some(format), input));
    }
    let (sample, input) = Sample::take(input, rules)?;
    let Some(text) = sample.text() else { return Ok((Some(Format::Cbor), input)) };
    let is_json = sample.is_json();
    let is_diag = !is_json
        && sample.is_whole
        && Source::new(text.as_bytes(), 1).and_then(|it| from_diag::parse(it, rules.seq)).is_ok();
    let is_hex = sample.is_hex();
    let readings =
        [(is_json, "json"), (is_diag, "diag"), (is_hex, "hex"), (sample.is_whole_cbor(), "cbor")];
    let readings: Vec<&str> =
        readings.into_iter().filter_map(|(fits, name)| fits.then_some(name)).collect();
    let format = match readings[..] {
        _ if rules.seq && text.trim().is_empty() && !sample.is_whole_cbor() => Some(Format::Json),
        _ if sample.bytes.is_empty() => Some(Format::Cbor),
        ["cbor"] => Some(Format::Cbor),
        ["hex"] => Some(Format::Hex),
        [] if sample.hex_len().is_some_and(|len| len > 0) => Some(Format::Hex),
        [] | [_] => rules.seq.then_some(if is_json { Format::Json } else { Format::Diag }),
        _ => {
            let choices = readings.join(" or --in ");
            return Err(Failure::Input(format!("the format is ambiguous; say --in {choices}")));
        }
    };
    Ok((format, input))
}

struct Sample {
    bytes: Vec<u8>,
    /// Whether this is all of the input.
    is_whole: bool,
    rules: Rules,
}

impl Sample {
    fn take(input: Input, rules: Rules) -> Result<(Self, Input)> {
        let (bytes, input) = input::peek(input, SAMPLE)?;
        Ok((Self { is_whole: bytes.len() < SAMPLE, bytes, rules }, input))
    }

    fn input(&self) -> Input {
        Box::new(Cursor::new(self.bytes.clone()))
    }

    fn is_whole_cbor(&self) -> bool {
        self.is_whole && items::are_in(&self.bytes, Format::Cbor, self.rules)
    }

    fn is_json(&self) -> bool {
        let text = self.text().unwrap_or_default();
        let first = text.lines().find(|line| !line.trim().is_empty());
        let value = if self.rules.seq { first } else { first.and(Some(&*text)) };
        value.is_some_and(|value| match from_json::check_syntax(value) {
            Ok(_) => true,
            Err(error) => error.is_eof() && !self.is_whole,
        })
    }

    /// How many bytes the sample spells, if it is hex.
    fn hex_len(&self) -> Option<usize> {
        // The end of a sample may cut a byte in half.
        let spelled = |input: Input| hex::open(input).ok()?.read_to_end(&mut Vec::new()).ok();
        let shorter =
            |less: usize| -> Input { Box::new(Cursor::new(self.bytes[..SAMPLE - less].to_vec())) };
        spelled(self.input())
            .or_else(|| (1..=4).filter(|_| !self.is_whole).find_map(|less| spelled(shorter(less))))
    }

    fn is_hex(&self) -> bool {
        self.hex_len().is_some_and(|len| len > 0)
            && (!self.is_whole || items::are_in(&self.bytes, Format::Hex, self.rules))
    }

    /// The sample as text, unless it is binary. Text in an encoding that is not supported counts as
    /// text, so that its reader can name the cause.
    fn text(&self) -> Option<String> {
        let mut bytes = Vec::new();
        let read = text::open(self.input()).and_then(|mut text| text.read_to_end(&mut bytes));
        let text = String::from_utf8_lossy(&bytes);
        let is_binary = text
            .contains(|it: char| it.is_ascii_control() && !it.is_ascii_whitespace())
            || text.starts_with(|first: char| !first.is_ascii())
            || (read.is_err() && self.is_whole_cbor());
        (!is_binary).then(|| text.into())
    }
}
