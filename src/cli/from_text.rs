//! The items that JSON or diagnostic notation spells, one at a time.

use std::io::{BufRead, Cursor, Read};
use std::path::Path;

use super::arguments::{Format, Rules};
use super::failure::{self, Failure, Result};
use super::input::Input;
use super::text::{self, Source};
use super::{from_diag, from_json};
use crate::de::Lenient;
use crate::error::Error;
use crate::stream::framer::Framer;
use crate::stream::reader::Items;

/// Takes an item, and whether the next one has yet to arrive.
type Each<'a> = &'a mut dyn FnMut(&[u8], bool) -> Result<()>;

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) path: &'a Path,
    pub(super) rules: Rules,
    /// Whether items stay as they are spelled. Otherwise they are brought under the profile.
    pub(super) is_kept_as_spelled: bool,
    /// Whether a number of JSON with a whole value becomes an integer under every profile.
    pub(super) reduces_json: bool,
}

/// An offset would be into bytes that the user never sees.
pub(super) fn fault(error: Error) -> Failure {
    Failure::Data(failure::describe(error.without_offset()))
}

impl Text<'_> {
    /// Shows `each` the items, and tells which format they were in. With no format given, the text
    /// is one value of JSON or else of diagnostic notation.
    pub(super) fn for_each(
        self,
        input: Input,
        format: Option<Format>,
        each: Each<'_>,
    ) -> Result<Format> {
        let mut text = text::open(input)?;
        if format == Some(Format::Json) && self.rules.seq {
            return self.json_lines(text, each).map(|()| Format::Json);
        }
        let mut bytes = Vec::new();
        self.limited(&mut text).read_to_end(&mut bytes)?;
        self.document(self.source(&bytes, 1)?, format, each)
    }

    /// As much of `text` as one item may take, and a little more to tell if that is exceeded.
    fn limited(self, text: &mut Input) -> impl BufRead {
        text.take((self.rules.options().max_item_size as u64).saturating_add(2))
    }

    fn source(self, bytes: &[u8], line: usize) -> Result<Source<'_>> {
        let bytes = bytes.strip_suffix(b"\n").unwrap_or(bytes);
        self.rules.options().check_size(bytes.len() as u64)?;
        Source::new(bytes, line)
    }

    fn json(self, source: Source<'_>) -> Result<Vec<u8>> {
        match self.is_kept_as_spelled {
            true => from_json::spell(source, self.rules.options(), self.reduces_json),
            false => from_json::encode(source, self.rules.options(), self.reduces_json),
        }
    }

    fn json_lines(self, mut text: Input, each: Each<'_>) -> Result<()> {
        let mut line = Vec::new();
        for number in 1.. {
            line.clear();
            let at_hand = text.fill_buf()?;
            let end = at_hand.iter().position(|&byte| byte == b'\n');
            let is_last = end.is_none_or(|end| at_hand[end..].iter().all(u8::is_ascii_whitespace));
            if self.limited(&mut text).read_until(b'\n', &mut line)? == 0 {
                break;
            }
            let source = self.source(&line, number)?;
            if !source.text.trim().is_empty() {
                each(&self.json(source)?, is_last)?;
            }
        }
        Ok(())
    }

    fn document(
        self,
        source: Source<'_>,
        format: Option<Format>,
        each: Each<'_>,
    ) -> Result<Format> {
        let (options, is_sequence) = (self.rules.options(), self.rules.seq);
        if source.text.trim().is_empty() && !is_sequence {
            return Err(Failure::Data("the input is empty".into()));
        }
        let mut json = || self.json(source).and_then(|it| each(&it, false)).map(|()| Format::Json);
        let spelled = match format {
            Some(Format::Json) => return json(),
            None if from_json::check_syntax(source.text).is_ok() => return json(),
            None => from_diag::parse(source, false).map_err(|as_diag| match (json(), as_diag) {
                (Err(Failure::Data(json)), Failure::Data(diag)) => {
                    Failure::Data(format!("{json}\n  and {diag}"))
                }
                (_, as_diag) => as_diag,
            })?,
            _ => from_diag::parse(source, is_sequence)?,
        };
        for warning in from_diag::warnings(source, (!self.is_kept_as_spelled).then_some(options)) {
            failure::tell(Some(self.path), format_args!("warning: {warning}"));
        }
        let mut framer = Items::new(Cursor::new(spelled), Framer::of_mode::<Lenient>(options));
        for number in 1u64.. {
            let fault = |error: Error| match is_sequence {
                true => fault(error.prefixed(&format!("item {number}: "))),
                false => fault(error),
            };
            match framer.next_item().map_err(fault)? {
                Some(item) if self.is_kept_as_spelled => each(item, false)?,
                Some(item) => each(&options.canonicalize(item).map_err(fault)?, false)?,
                None => break,
            }
        }
        Ok(Format::Diag)
    }
}
