//! Diagnostic notation with comments and embedded items, and for input that is damaged.

use super::tag_names;
use crate::error::Result;
use crate::wire::head::{BYTES, TAG, TEXT};
use crate::wire::integer;
use crate::wire::notation::{Printer, put};
use crate::wire::walk::{self, Item, Step};

/// How many levels the parser of the notation reads back, less one for a tag around a date.
const MAX_READABLE_DEPTH: usize = 254;

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) pretty: bool,
    pub(super) comments: bool,
    pub(super) embedded: bool,
}

/// The text for `bytes`, which ends at the first place where they are not well-formed.
pub(super) fn print(bytes: &[u8], style: Style, max_depth: usize) -> (String, Result<()>) {
    let printer = if style.pretty { Printer::indented() } else { Printer::default() };
    let mut writer = Writer { printer, style, is_embedded: false };
    let outcome = writer.item(bytes, max_depth, max_depth.min(MAX_READABLE_DEPTH));
    (writer.printer.text, outcome)
}

struct Writer {
    printer: Printer,
    style: Style,
    is_embedded: bool,
}

impl Writer {
    /// A comment follows a tag around one value, and opens a tag around more. Embedded items are
    /// shown as far as they fit in `room` levels.
    fn item(&mut self, bytes: &[u8], max_depth: usize, room: usize) -> Result<()> {
        let mut due = None;
        walk::whole(bytes, max_depth, |step| match step {
            Step::Item(item) => {
                let tag = item.parent.map(|parent| parent.head).filter(|head| head.major() == TAG);
                due = tag
                    .filter(|_| self.style.comments)
                    .and_then(|tag| tag_names::comment(tag.argument, item));
                let room = room
                    .checked_sub(item.depth + 1)
                    .filter(|&room| self.style.embedded && holds_item(item, room));
                let holds_more = walk::is_level(item.head.initial)
                    || item.head.is_indefinite()
                    || room.is_some();
                if let Some(comment) = due.take_if(|_| holds_more) {
                    put(&mut self.printer.text, format_args!("/ {comment} / "));
                }
                if !room.is_some_and(|room| self.embedded(item, room)) {
                    self.printer.print(step);
                }
            }
            Step::Close(_) => {
                self.printer.print(step);
                if let Some(comment) = due.take() {
                    put(&mut self.printer.text, format_args!(" / {comment} /"));
                }
            }
        })
    }

    /// Prints `<<...>>`, unless that would not read back as the same bytes.
    fn embedded(&mut self, item: Item<'_>, room: usize) -> bool {
        let (before, is_inner) =
            (self.printer.text.len(), std::mem::replace(&mut self.is_embedded, true));
        self.printer.open_embedded(item);
        let start = self.printer.text.len();
        let is_whole = self.item(item.content, room, room).is_ok();
        self.is_embedded = is_inner;
        let reads_back =
            || cbor2::cdn_to_vec(&self.printer.text[start..]).is_ok_and(|it| it == item.content);
        let is_kept = is_whole && (is_inner || reads_back());
        match is_kept {
            true => self.printer.close_embedded(item),
            false => self.printer.text.truncate(before),
        }
        is_kept
    }
}

/// Whether `item` is a byte string that holds one item, and is not a chunk or the digits of a number.
fn holds_item(item: Item<'_>, max_depth: usize) -> bool {
    let is_part = item.parent.is_some_and(|parent| {
        walk::is_string(parent.head)
            || parent.head.major() == TAG && integer::is_bignum(parent.head.argument)
    });
    // The notation cannot be read back with text that is not UTF-8.
    let mut is_readable = true;
    let check = |step| {
        is_readable &= !matches!(step, Step::Item(it) if it.head.major() == TEXT && str::from_utf8(it.content).is_err());
    };
    item.head.major() == BYTES
        && !is_part
        && walk::whole(item.content, max_depth, check).is_ok()
        && is_readable
}
