//! Which format an input is in. What `--in` gives goes first, then the extension, and then the content.

use std::io::{self, Cursor, Read};
use std::path::Path;

use super::arguments::{Format, Rules};
use super::failure::{self, Failure, Result};
use super::input::{self, Input};
use super::text::{self, Source};
use super::{extension, from_diag, from_json, hex, items};
use crate::de::Lenient;
use crate::stream::framer::Framer;

/// How much of the input is looked at.
const SAMPLE: usize = 16 << 10;

const READ_AS_HEX: &str = "note: the input was read as hex";
const MAY_BE_HEX: &str =
    "note: the input could be hex or binary, and was read as binary; if it is hex, use --in hex";

/// The rules for `encode`. One document over several lines is no JSON Lines, whatever its file is called.
pub(super) fn rules(path: &Path, input: Input, given: Rules) -> Result<(Rules, Input)> {
    if given.seq || !extension::is_sequence(path) || extension::format(path) != Some(Format::Json) {
        return Ok((extension::rules(path, given), input));
    }
    let (sample, input) = Sample::take(input, given)?;
    let text = sample.text().unwrap_or_default();
    let first = text.trim_start().split_once('\n').map(|(first, _)| from_json::check_syntax(first));
    let goes_on = first.is_some_and(|first| first.is_err_and(|error| error.is_eof()));
    Ok((
        if goes_on && sample.is_json(&text) { given } else { extension::rules(path, given) },
        input,
    ))
}

/// Binary or hex, for the commands that take only CBOR.
pub(super) fn bytes(
    path: &Path,
    input: Input,
    given: Option<Format>,
    rules: Rules,
) -> Result<(Format, Input)> {
    match given.or(extension::format(path)) {
        Some(format) if !format.is_text() => return Ok((format, input)),
        Some(_) => {
            let message = "the extension says that this file is text, which `dcbor encode` converts; if it is CBOR, use --in";
            return Err(Failure::Input(message.into()));
        }
        None => {}
    }
    let (sample, input) = Sample::take(input, rules)?;
    if let Some(format) = sample.hex_or_binary(path) {
        return Ok((format, input));
    }
    let text = sample.text().filter(|text| !text.contains(char::REPLACEMENT_CHARACTER));
    let Some(text) = text else { return Ok((Format::Cbor, input)) };
    // Typed text ends its line, and any short text is apt to be a sequence of something.
    let is_typed = sample.bytes.len() > 1 && sample.bytes.ends_with(b"\n");
    let is_notation = || sample.is_json(&text) || sample.is_diag(&text);
    if !sample.may_be_cbor() || is_typed && !sample.is_one_item() && is_notation() {
        let looks = if sample.is_json(&text) { "this looks like JSON" } else { "this is text" };
        return Err(Failure::Data(format!(
            "{looks}, not CBOR; `dcbor encode` takes JSON and diagnostic notation, --in hex takes \
             hex digits, and --in bin takes the text's own bytes"
        )));
    }
    if is_typed && sample.is_whole {
        failure::tell(Some(path), "note: this may be a line of text, but is read as binary");
    }
    Ok((Format::Cbor, input))
}

/// Any format, for `encode`. `None` stands for one value of JSON or else diagnostic notation, which
/// means the same wherever it is JSON too.
pub(super) fn any(
    path: &Path,
    input: Input,
    given: Option<Format>,
    rules: Rules,
) -> Result<(Option<Format>, Input)> {
    if let Some(format) = given.or(extension::format(path)) {
        return Ok((Some(format), input));
    }
    let (sample, input) = Sample::take(input, rules)?;
    let Some(text) = sample.text() else { return Ok((Some(Format::Cbor), input)) };
    let (is_json, spelling) = (sample.is_json(&text), sample.spelling());
    let is_hex = spelling == Spelling::Bytes
        && (!sample.is_whole || items::are_in(&sample.bytes, Format::Hex, rules));
    // Damaged hex is often a number in diagnostic notation, or a string in binary.
    let is_diag = !is_json && (is_hex || spelling != Spelling::Bytes) && sample.is_diag(&text);
    if !is_json && !is_diag {
        let converts =
            |item: items::Item<'_>| Ok(rules.options().canonicalize(item.bytes).map(drop)?);
        let is_good = || {
            !sample.is_whole
                || items::for_each(sample.input(), Format::Hex, rules, converts).is_ok()
        };
        if is_hex && !sample.is_bare_item() && is_good() {
            return Ok((Some(Format::Hex), input));
        }
        if let Some(format) = sample.hex_or_binary(path) {
            return Ok((Some(format), input));
        }
    }
    let is_cbor =
        if spelling == Spelling::NotHex { sample.is_whole_cbor() } else { sample.is_bare_item() };
    let readings = [(is_json, "json"), (is_diag, "diag"), (is_hex, "hex"), (is_cbor, "cbor")];
    let readings: Vec<&str> =
        readings.into_iter().filter_map(|(fits, name)| fits.then_some(name)).collect();
    let format = match readings[..] {
        _ if rules.seq && text.trim().is_empty() && !is_cbor => Some(Format::Json),
        _ if sample.bytes.is_empty() => Some(Format::Cbor),
        // In binary a quotation mark is -3, so that many a string is also a sequence of items.
        ["json", "diag", "cbor"] | ["json", "cbor"]
            if rules.seq && text.trim_start().starts_with('"') =>
        {
            Some(Format::Json)
        }
        ["cbor"] => Some(Format::Cbor),
        [] | [_] => rules.seq.then_some(if is_json { Format::Json } else { Format::Diag }),
        _ => {
            let choices = readings.join(" or --in ");
            return Err(Failure::Input(format!("the format is ambiguous; say --in {choices}")));
        }
    };
    Ok((format, input))
}

/// What text is, taken as hex.
#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    NotHex,
    /// Hex digits that do not pair up.
    Digits,
    Bytes,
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

    /// The format of hex text, which the user is told. Hex digits are also heads of strings and
    /// numbers, so good CBOR in binary says little, and bad CBOR in hex says nothing.
    fn hex_or_binary(&self, path: &Path) -> Option<Format> {
        let (format, note) = match (self.spelling(), self.is_bare_item()) {
            (Spelling::NotHex, _) => return None,
            (Spelling::Digits, true) => return Some(Format::Cbor),
            (Spelling::Bytes, true) => (Format::Cbor, MAY_BE_HEX),
            (_, false) => (Format::Hex, READ_AS_HEX),
        };
        failure::tell(Some(path), note);
        Some(format)
    }

    fn is_one_item(&self) -> bool {
        self.is_whole && self.rules.options().validate(&self.bytes).is_ok()
    }

    fn is_bare_item(&self) -> bool {
        self.is_one_item() && !self.bytes.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// Whether the input is well-formed in binary, as far as the sample shows.
    fn may_be_cbor(&self) -> bool {
        if self.is_whole {
            return self.bytes.is_empty() || self.is_whole_cbor();
        }
        let (mut framer, mut rest) =
            (Framer::of_mode::<Lenient>(self.rules.options()), &self.bytes[..]);
        loop {
            match framer.feed(rest) {
                Ok(Some(len)) if self.rules.seq || len == rest.len() => rest = &rest[len..],
                end => return matches!(end, Ok(None)),
            }
        }
    }

    fn is_diag(&self, text: &str) -> bool {
        let source = Source::new(text.as_bytes(), 1);
        self.is_whole && source.and_then(|it| from_diag::parse(it, self.rules.seq)).is_ok()
    }

    fn input(&self) -> Input {
        Box::new(Cursor::new(self.bytes.clone()))
    }

    fn is_whole_cbor(&self) -> bool {
        self.is_whole && items::are_in(&self.bytes, Format::Cbor, self.rules)
    }

    fn is_json(&self, text: &str) -> bool {
        let first = text.lines().find(|line| !line.trim().is_empty());
        let value = if self.rules.seq { first } else { first.and(Some(text)) };
        value.is_some_and(|value| self.begins_json(value))
    }

    /// Whether `text` is JSON, as far as the sample shows.
    fn begins_json(&self, text: &str) -> bool {
        let is_cut = |text: &str| from_json::check_syntax(text).err().is_none_or(|it| it.is_eof());
        // A number that is cut after its sign, its point or its `e` needs a digit to be one.
        from_json::check_syntax(text).is_ok()
            || !self.is_whole && (is_cut(text) || is_cut(&format!("{text}0")))
    }

    fn spelling(&self) -> Spelling {
        let Some(text) = self.text().filter(|text| hex::has_only_digits(text)) else {
            return Spelling::NotHex;
        };
        let pairs_up = |mut hex: Input| io::copy(&mut hex, &mut io::sink());
        // The end of a sample may cut a byte in half.
        match !self.is_whole || hex::open(Box::new(Cursor::new(text))).and_then(pairs_up).is_ok() {
            true => Spelling::Bytes,
            false => Spelling::Digits,
        }
    }

    /// The sample as text, unless it is binary. Text in an encoding that is not supported counts as
    /// text, so that its reader can name the cause.
    fn text(&self) -> Option<String> {
        let mut bytes = Vec::new();
        let read = text::open(self.input()).and_then(|mut text| text.read_to_end(&mut bytes));
        let mut text = String::from_utf8_lossy(&bytes).into_owned();
        if !self.is_whole && text.ends_with(char::REPLACEMENT_CHARACTER) {
            // The sample ends inside a character.
            text.pop();
        }
        // DEL is the one control character that a string of JSON or of the notation may hold.
        let is_binary = text.contains(|it: char| it < ' ' && !it.is_ascii_whitespace())
            || (text.contains('\x7f') && !self.is_json(&text) && !self.is_diag(&text))
            || text.starts_with(|first: char| !first.is_ascii())
            || (read.is_err() && self.is_whole_cbor());
        (!is_binary).then_some(text)
    }
}
