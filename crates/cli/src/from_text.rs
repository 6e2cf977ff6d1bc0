//! The items that JSON or diagnostic notation spells, one at a time.

use std::io::{BufRead, Read};
use std::path::Path;

use crate::arguments::{Format, Rules};
use crate::failure::{self, Failure, Result};
use crate::input::Input;
use crate::text::{self, Source};
use crate::{from_diag, from_json, walk};

/// Takes an item, and whether the next one has yet to arrive.
type Each<'a> = &'a mut dyn FnMut(&[u8], bool) -> Result<()>;

#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub(crate) path: &'a Path,
    pub(crate) rules: Rules,
    /// Whether diagnostic notation stays as it is spelled. Otherwise it is brought under the profile.
    pub(crate) is_kept_as_spelled: bool,
}

impl Text<'_> {
    /// Shows `each` the items, and tells which format they were in. With no format given, the text
    /// is one value of JSON or else of diagnostic notation.
    pub(crate) fn for_each(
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
        text.take((self.rules.max_item_size as u64).saturating_add(2))
    }

    fn source(self, bytes: &[u8], line: usize) -> Result<Source<'_>> {
        let bytes = bytes.strip_suffix(b"\n").unwrap_or(bytes);
        self.rules.check_size(bytes.len())?;
        Source::new(bytes, line)
    }

    fn json(self, source: Source<'_>) -> Result<Vec<u8>> {
        from_json::encode(source, self.rules.options())
    }

    /// Reads a value from each line. An indented value goes on up to the line that begins with its closing bracket.
    fn json_lines(self, mut text: Input, each: Each<'_>) -> Result<()> {
        let (mut value, mut number) = (Vec::new(), 1);
        loop {
            let at_hand = text.fill_buf()?;
            let end = at_hand.iter().position(|&byte| byte == b'\n');
            let is_last = end.is_none_or(|end| at_hand[end..].iter().all(u8::is_ascii_whitespace));
            let mut lines = self.limited(&mut text);
            if lines.read_until(b'\n', &mut value)? == 0 {
                return Ok(());
            }
            let mut is_open = matches!(value.trim_ascii().last(), Some(b'[' | b'{' | b','));
            while is_open {
                let start = value.len();
                is_open =
                    lines.read_until(b'\n', &mut value)? > 0 && !b"]}".contains(&value[start]);
            }
            let source = self.source(&value, number)?;
            if !source.text.trim().is_empty() {
                each(&self.json(source)?, is_last)?;
            }
            number += value.drain(..).filter(|&byte| byte == b'\n').count();
        }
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
        let (mut rest, mut number) = (&spelled[..], 1);
        while let Some(item) = walk::first_item(rest, usize::MAX) {
            let numbered =
                |message| if is_sequence { format!("item {number}: {message}") } else { message };
            self.rules.check_size(item.len())?;
            match self.is_kept_as_spelled {
                true => each(item, false)?,
                false => each(
                    &options
                        .canonicalize(item)
                        .map_err(|error| failure::in_text(error).reworded(numbered))?,
                    false,
                )?,
            }
            (rest, number) = (&rest[item.len()..], number + 1);
        }
        if !rest.is_empty() {
            options.canonicalize(rest).map_err(failure::in_text)?;
        }
        Ok(Format::Diag)
    }
}
