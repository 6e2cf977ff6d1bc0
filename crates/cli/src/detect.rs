//! Which format an input is in.
//!
//! Without `--in`, a known extension names the format. Otherwise input that is not text is binary, and text is read in the
//! one format that fits it. If several fit, or if a file with a binary extension holds hex, the command asks for `--in`.

use std::io::{self, Cursor, Read};
use std::path::Path;

use clap::ValueEnum;

use crate::arguments::{Format, Rules};
use crate::failure::{self, Failure, Result};
use crate::input::{self, Input};
use crate::text::{self, Source};
use crate::{extension, from_diag, from_json, hex, items};

/// How much of the input is looked at.
const SAMPLE: usize = 16 << 10;

const NOT_CBOR: &str = "not CBOR; `dcbor encode` takes JSON and diagnostic notation, --in hex takes hex digits, \
                        and --in bin takes the text's own bytes";

/// Returns binary, hex or base64, for the commands that take only CBOR.
pub(crate) fn bytes(
    path: &Path,
    input: Input,
    given: Option<Format>,
    rules: Rules,
) -> Result<(Format, Input)> {
    if given.or(extension::format(path)).is_some_and(Format::is_text) {
        let message = "the extension says that this file is text, which `dcbor encode` converts; if it is CBOR, use --in";
        return Err(Failure::Input(message.into()));
    }
    match choose(path, input, given, rules, false)? {
        (Some(format), input) if !format.is_text() => Ok((format, input)),
        (Some(Format::Json), _) => Err(Failure::Data(format!("this looks like JSON, {NOT_CBOR}"))),
        _ => Err(Failure::Data(format!("this is text, {NOT_CBOR}"))),
    }
}

/// Returns any format, for `encode`. `None` stands for one value of JSON or else of diagnostic notation.
pub(crate) fn any(
    path: &Path,
    input: Input,
    given: Option<Format>,
    rules: Rules,
) -> Result<(Option<Format>, Input)> {
    let (format, input) = choose(path, input, given, rules, true)?;
    // The sample may be the beginning of JSON although the whole input is diagnostic notation.
    let is_guess = given.or(extension::format(path)).is_none();
    Ok((
        if rules.seq {
            format.or(Some(Format::Diag))
        } else {
            format.filter(|it| !(is_guess && it.is_text()))
        },
        input,
    ))
}

/// Applies the rule. If the command does not `take_text`, JSON is returned only if nothing else fits.
fn choose(
    path: &Path,
    input: Input,
    given: Option<Format>,
    rules: Rules,
    takes_text: bool,
) -> Result<(Option<Format>, Input)> {
    let named = extension::format(path);
    if let Some(format) = given.or(named.filter(|&it| it != Format::Cbor)) {
        return Ok((Some(format), input));
    }
    let (bytes, input) = input::peek(input, SAMPLE)?;
    let Some(sample) = Sample::of(&bytes, rules) else { return Ok((Some(Format::Cbor), input)) };
    let has_digits = hex::has_only_digits(&sample.text);
    let is_hex = has_digits && (!sample.is_whole || items::are_in(&bytes, Format::Hex, rules));
    let (is_json, is_item) = (sample.is_json(), sample.is_one_item());
    if named.is_some() {
        let message = "this file holds hex digits, although its name says that it is binary; say --in hex or --in bin";
        return if is_hex || has_digits && !is_item {
            Err(Failure::Input(message.into()))
        } else {
            Ok((named, input))
        };
    }
    // Damaged hex is often a number in diagnostic notation.
    let is_diag = takes_text && !is_json && (is_hex || !sample.pairs_up()) && sample.is_diag();
    let readings = [
        (takes_text && is_json, Format::Json),
        (is_diag, Format::Diag),
        (is_hex, Format::Hex),
        (is_item, Format::Cbor),
    ];
    let format = match *Vec::from_iter(
        readings.into_iter().filter_map(|(fits, format)| fits.then_some(format)),
    ) {
        [format] => Some(format),
        [] if has_digits => Some(Format::Hex),
        [] => is_json.then_some(Format::Json),
        ref several => {
            let names = several
                .iter()
                .filter_map(Format::to_possible_value)
                .map(|it| format!("--in {}", it.get_name()));
            return Err(Failure::Input(format!(
                "the format is ambiguous; say {}",
                Vec::from_iter(names).join(" or ")
            )));
        }
    };
    if format == Some(Format::Hex) && !(takes_text && is_hex) {
        failure::tell(Some(path), "note: the input was read as hex");
    }
    Ok((format, input))
}

/// The beginning of an input that is text.
struct Sample<'a> {
    bytes: &'a [u8],
    text: String,
    /// Whether this is all of the input.
    is_whole: bool,
    rules: Rules,
}

impl<'a> Sample<'a> {
    /// Returns `None` for binary. Text in an encoding that is not supported counts as text, so that its reader can name the cause.
    fn of(bytes: &'a [u8], rules: Rules) -> Option<Self> {
        let (mut decoded, is_whole) = (Vec::new(), bytes.len() < SAMPLE);
        // A sample that ends with the first half of a character of UTF-16 is whole without that half.
        let lens = [bytes.len(), bytes.len().saturating_sub(if is_whole { 0 } else { 2 })];
        let mut read = |len: usize| {
            text::open(Box::new(Cursor::new(bytes[..len].to_vec())))?.read_to_end(&mut decoded)
        };
        let is_unsupported = lens.into_iter().all(|len| read(len).is_err());
        let text = String::from_utf8_lossy(&decoded);
        let text =
            if is_whole { &text } else { text.trim_end_matches(char::REPLACEMENT_CHARACTER) };
        let is_binary = bytes.is_empty()
            || text.contains(|it: char| it < ' ' && !it.is_ascii_whitespace())
            || text.starts_with(|first: char| first > '~')
            || (is_unsupported || text.contains(char::REPLACEMENT_CHARACTER))
                && items::are_in(bytes, Format::Cbor, rules);
        (!is_binary).then(|| Self { bytes, text: text.into(), is_whole, rules })
    }

    /// Whether the text is also one valid item in binary. Typed text ends its line, and is never taken for that.
    fn is_one_item(&self) -> bool {
        let is_typed = self.bytes.len() > 1 && self.text.ends_with('\n');
        self.is_whole
            && !is_typed
            && items::are_in(self.bytes, Format::Cbor, Rules { seq: false, ..self.rules })
    }

    fn pairs_up(&self) -> bool {
        hex::open(Box::new(Cursor::new(self.bytes.to_vec())))
            .and_then(|mut hex| io::copy(&mut hex, &mut io::sink()))
            .is_ok()
    }

    fn is_diag(&self) -> bool {
        self.is_whole && from_diag::parse(Source::of(&self.text), self.rules.seq).is_ok()
    }

    /// Whether the text or the first line of a sequence is JSON, as far as the sample shows.
    fn is_json(&self) -> bool {
        let first = self.text.lines().find(|line| !line.trim().is_empty());
        let Some(text) = (if self.rules.seq { first } else { first.and(Some(&*self.text)) }) else {
            return false;
        };
        let is_cut = |text: &str| from_json::check_syntax(text).err().is_none_or(|it| it.is_eof());
        // A number that is cut after its sign, its point or its `e` needs a digit to be one.
        from_json::check_syntax(text).is_ok()
            || !self.is_whole && (is_cut(text) || is_cut(&format!("{text}0")))
    }
}
