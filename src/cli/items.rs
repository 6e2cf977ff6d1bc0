//! The well-formed items of binary, hex or base64 input, one at a time.

use std::io::Cursor;

use super::arguments::{Format, Rules};
use super::failure::{Failure, Result};
use super::input::Input;
use super::{base64, hex, report};
use crate::de::Lenient;
use crate::error::{Error, ErrorKind};
use crate::options::Options;
use crate::stream::framer::Framer;
use crate::stream::reader::Items;
use crate::wire::walk;

pub(super) struct Item<'a> {
    pub(super) bytes: &'a [u8],
    /// Where the item is in the input.
    pub(super) offset: u64,
    /// Whether the next item has yet to arrive, so that output should not wait for it.
    pub(super) is_last_at_hand: bool,
    /// Whether bytes follow that should not.
    pub(super) has_trailer: bool,
    options: Options,
}

impl Item<'_> {
    pub(super) fn check(&self) -> Result<()> {
        self.options.validate(self.bytes).map_err(|error| {
            let is_convertible = !self.has_trailer && self.options.canonicalize(self.bytes).is_ok();
            report::fault(error.offset_by(self.offset), self.bytes, self.offset, is_convertible)
        })
    }

    pub(super) fn fault(&self, error: Error) -> Failure {
        report::fault(error.offset_by(self.offset), self.bytes, self.offset, false)
    }
}

/// Shows `each` the one item of the input, or with `--seq` all of them.
pub(super) fn for_each(
    input: Input,
    format: Format,
    rules: Rules,
    each: impl FnMut(Item<'_>) -> Result<()>,
) -> Result<()> {
    read(input, format, rules, &mut Vec::new(), each)
}

/// Does what `for_each` does. If an item is damaged, what was read of it is left in `damaged`.
pub(super) fn read(
    input: Input,
    format: Format,
    rules: Rules,
    damaged: &mut Vec<u8>,
    mut each: impl FnMut(Item<'_>) -> Result<()>,
) -> Result<()> {
    let options = rules.options();
    let (input, spelling) = match format {
        Format::Hex => (hex::open(input)?, "the hex "),
        Format::Base64 => (base64::open(input, options)?, "the base64 "),
        _ => (input, ""),
    };
    let mut items = Items::new(input, Framer::of_mode::<Lenient>(options));
    for number in 1u64.. {
        let offset = items.offset();
        let bytes = match items.next_item() {
            Ok(Some(bytes)) => bytes.to_vec(),
            Ok(None) if rules.seq => return Ok(()),
            Ok(None) => return Err(Failure::Data("the input is empty".into())),
            Err(error) => {
                if error.kind() != ErrorKind::DepthLimit {
                    damaged.extend(items.pending());
                }
                return Err(match error.kind() {
                    ErrorKind::UnexpectedEnd => report::cut(
                        error.prefixed(spelling),
                        items.pending(),
                        offset,
                        rules.seq.then_some(number),
                    ),
                    _ => report::fault(error, items.pending(), offset, false),
                });
            }
        };
        if let Err(error) = walk::whole(&bytes, options.max_depth, |_| {}) {
            damaged.extend(&bytes);
            return Err(report::fault(error.offset_by(offset), &bytes, offset, false));
        }
        let end = if rules.seq { Ok(()) } else { items.expect_end() };
        let end = match end {
            Err(error) if error.kind() == ErrorKind::Io => return Err(error.into()),
            end => end,
        };
        let (is_last_at_hand, has_trailer) = (items.pending().is_empty(), end.is_err());
        each(Item { bytes: &bytes, offset, is_last_at_hand, has_trailer, options })?;
        if !rules.seq {
            return end.map_err(|error| {
                report::fault(error, &[&bytes, items.pending()].concat(), 0, false)
            });
        }
    }
    Ok(())
}

/// Whether all of `sample` reads as well-formed items in `format`.
pub(super) fn are_in(sample: &[u8], format: Format, rules: Rules) -> bool {
    for_each(Box::new(Cursor::new(sample.to_vec())), format, rules, |_| Ok(())).is_ok()
}
