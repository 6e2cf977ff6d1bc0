//! Looking inside strings: embedded CBOR, and text that spells an item.

use super::item::Item;
use super::miss::{Cause, Miss};
use super::run::Run;
use super::{Matcher, Mode, Outcome};
use crate::cddl::encoding::Encoding;
use crate::cddl::program::Use;
use crate::de::lenient::survey::Survey;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, ARRAY, BYTES, Head};
use crate::wire::profile::Profile;
use crate::wire::{text, walk};

impl Matcher<'_> {
    #[inline(never)]
    pub(super) fn embedded(
        &mut self,
        wanted: &Use,
        profile: Option<Profile>,
        is_sequence: bool,
        content: &Use,
        item: &Item,
        mode: Mode,
    ) -> Outcome {
        if item.head.is_indefinite() {
            let joined = head::string(BYTES, &self.string(item, mode).unwrap_or_default());
            return self.in_buffer(wanted, &joined, item, mode);
        }
        let end = item.body + item.head.argument as usize;
        self.work.pass(end - item.body);
        let (count, inside) =
            match self.read_items(profile, is_sequence, item.body, end, mode.inside()) {
                Ok(read) => read,
                Err(error) if error.kind() == ErrorKind::DepthLimit => {
                    return Err(self.work.give_up(|| error));
                }
                Err(error) => {
                    let at = error.offset().filter(|&at| at < end).unwrap_or(item.start);
                    let cause = || Cause::Content(profile, error.without_offset().to_string());
                    return Err(Miss::new(wanted.span, at, mode, cause).with_progress(1));
                }
            };
        let outcome = match is_sequence {
            // The string counts as the array, and as the one level.
            true => {
                let array = Item { head: Head::new(ARRAY, count), ..*item };
                self.item(content, &array, Mode { depth: mode.depth, ..inside })
            }
            false => self.at(content, item.body, inside),
        };
        outcome.map(|_| end).map_err(|miss| miss.with_progress(1))
    }

    /// Checks the items from `start` to `end`, and returns their number and what holds for them.
    fn read_items(
        &self,
        profile: Option<Profile>,
        is_sequence: bool,
        start: usize,
        end: usize,
        mode: Mode,
    ) -> Result<(u64, Mode)> {
        let depth_left = self.options.max_depth.checked_sub(mode.depth as usize);
        let depth_left = depth_left.ok_or_else(|| Error::at(ErrorKind::DepthLimit, start))?;
        let input = &self.data[..end];
        let options = self.options.profile(profile.unwrap_or(Profile::Cde));
        let cursor = Cursor { pos: start, depth_left, ..options.cursor(input) };
        let strict =
            if is_sequence { cursor.count_items() } else { cursor.skip_last().map(|()| 1) };
        let mode = Mode {
            is_deterministic: strict.is_ok(),
            has_distinct_keys: true,
            is_reduced: profile == Some(Profile::Dcbor),
            ..mode
        };
        if profile.is_some() || strict.is_ok() {
            return Ok((strict?, mode));
        }
        let (mut pos, mut count, mut mode) = (start, 0, mode);
        while if is_sequence { pos < end } else { count == 0 } {
            let item = Cursor { pos, depth_left, ..options.opaque_bignums(true).cursor(input) };
            mode.has_distinct_keys = mode.has_distinct_keys && Survey::of(&item).is_ok();
            (pos, count) = (walk::well_formed_end(input, pos, depth_left)?, count + 1);
        }
        if pos < end { Err(Error::at(ErrorKind::TrailingBytes, pos)) } else { Ok((count, mode)) }
    }

    #[inline(never)]
    pub(super) fn encoded(
        &mut self,
        encoding: &Encoding,
        content: &Use,
        item: &Item,
        mode: Mode,
    ) -> Outcome {
        let decoded =
            self.string(item, mode).and_then(|it| encoding.decode(text::utf8(&it, 0).ok()?));
        let decoded = decoded.ok_or_else(Miss::default)?;
        self.in_buffer(content, &decoded, item, Mode { is_reduced: false, ..mode })
    }

    /// Matches the item in `data`, which stands for the string `item`.
    fn in_buffer(&mut self, wanted: &Use, data: &[u8], item: &Item, mode: Mode) -> Outcome {
        let Self { rules, program, options, .. } = *self;
        let run = Run { rules, program, options, data };
        let outcome =
            self.work.in_buffer(item.start, |work| run.matcher(work).at(wanted, 0, mode))?;
        match outcome {
            Ok(_) => Ok(self.end(item.start)),
            Err(miss) => Err(miss.decoded_from(item.start, data).with_progress(1)),
        }
    }
}
