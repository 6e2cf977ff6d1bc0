//! The well-formed items of binary, hex or base64 input, one at a time.

use std::io::{self, BufRead, Cursor};

use dcbor::{Error, ErrorKind, Options};

use crate::arguments::{Format, Rules};
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::walk::{Stop, Walker};
use crate::{base64, hex, report};

pub(crate) struct Item<'a> {
    pub(crate) bytes: &'a [u8],
    /// Where the item is in the input.
    pub(crate) offset: u64,
    /// Whether the next item has yet to arrive, so that output should not wait for it.
    pub(crate) is_last_at_hand: bool,
    /// Whether bytes follow that should not.
    pub(crate) has_trailer: bool,
    options: Options,
}

impl Item<'_> {
    pub(crate) fn check(&self) -> Result<()> {
        let Err(error) = self.options.validate(self.bytes) else { return Ok(()) };
        let is_convertible = !self.has_trailer && self.options.canonicalize(self.bytes).is_ok();
        let advice = if is_convertible {
            "\n  `dcbor encode` can convert this item to the deterministic form"
        } else {
            ""
        };
        Err(self.fault(error).reworded(|message| message + advice))
    }

    pub(crate) fn fault(&self, error: Error) -> Failure {
        report::fault(error, self.bytes, self.offset)
    }
}

/// An input, with the bytes that have been read from it and not used yet.
struct Buffered {
    input: Input,
    buffer: Vec<u8>,
    start: usize,
}

impl Buffered {
    fn pending(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Reads more, and tells whether there was any.
    fn fill(&mut self) -> io::Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        let len = self.input.fill_buf().inspect(|piece| self.buffer.extend(*piece))?.len();
        self.input.consume(len);
        Ok(len > 0)
    }

    /// Reads until the next item is whole, and returns its size or why it has none.
    fn frame(&mut self, rules: Rules) -> Result<std::result::Result<usize, Stop>> {
        let mut walker = Walker::new(rules.max_depth.into());
        loop {
            let end = walker.finish(self.pending(), drop);
            rules.check_size(
                end.unwrap_or_else(|stop| if stop == Stop::Cut { self.pending().len() } else { 0 }),
            )?;
            if end != Err(Stop::Cut) || !self.fill()? {
                return Ok(end);
            }
        }
    }
}

/// Shows `each` the one item of the input, or with `--seq` all of them.
pub(crate) fn for_each(
    input: Input,
    format: Format,
    rules: Rules,
    each: impl FnMut(Item<'_>) -> Result<()>,
) -> Result<()> {
    read(input, format, rules, &mut Vec::new(), each)
}

/// Does what `for_each` does. If an item is damaged, what was read of it is left in `damaged`.
pub(crate) fn read(
    input: Input,
    format: Format,
    rules: Rules,
    damaged: &mut Vec<u8>,
    mut each: impl FnMut(Item<'_>) -> Result<()>,
) -> Result<()> {
    let options = rules.options();
    let (input, spelling) = match format {
        Format::Hex => (hex::open(input)?, "the hex "),
        Format::Base64 => (base64::open(input, rules.seq)?, "the base64 "),
        _ => (input, ""),
    };
    let (mut input, mut offset) = (Buffered { input, buffer: Vec::new(), start: 0 }, 0);
    for number in 1u64.. {
        let len = match input.frame(rules).inspect_err(|_| damaged.extend(input.pending()))? {
            Ok(len) => len,
            Err(_) if input.pending().is_empty() && rules.seq => break,
            Err(_) if input.pending().is_empty() => {
                return Err(Failure::Data("the input is empty".into()));
            }
            Err(_) => {
                let bytes = input.pending();
                let error = options.canonicalize(bytes).expect_err("the item is damaged");
                let (kind, failure) = (error.kind(), report::fault(error, bytes, offset));
                damaged.extend(if kind == ErrorKind::DepthLimit { &[] } else { bytes });
                return Err(failure.reworded(|message| match kind {
                    ErrorKind::UnexpectedEnd => format!(
                        "{spelling}{message}\n  {}",
                        report::cut(bytes, rules.seq.then_some(number))
                    ),
                    _ => message,
                }));
            }
        };
        let is_last_at_hand = input.pending().len() == len;
        let has_trailer = !rules.seq && (!is_last_at_hand || input.fill()?);
        each(Item {
            bytes: &input.pending()[..len],
            offset,
            is_last_at_hand,
            has_trailer,
            options,
        })?;
        if !rules.seq {
            return if has_trailer { Err(report::trailer(input.pending(), len)) } else { Ok(()) };
        }
        (input.start, offset) = (input.start + len, offset + len as u64);
    }
    Ok(())
}

/// Whether all of `sample` reads as well-formed items in `format`.
pub(crate) fn are_in(sample: &[u8], format: Format, rules: Rules) -> bool {
    for_each(Box::new(Cursor::new(sample.to_vec())), format, rules, |_| Ok(())).is_ok()
}
