//! Diagnostic notation with comments and embedded items, and for input that is damaged. The library shows each value.

use dcbor::diag;
use dcbor::tokens::{Head, Token, Tokens};

use crate::tag_names;
use crate::walk::{self, Item, Open, Step, Walker};

/// How many levels the parser of the notation reads back, less one for a tag around a date.
const MAX_READABLE_DEPTH: usize = 254;

#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    pub(crate) pretty: bool,
    pub(crate) comments: bool,
    pub(crate) embedded: bool,
}

/// Returns the text for `bytes`, which ends at the first place where they are not well-formed.
pub(crate) fn print(bytes: &[u8], style: Style, max_depth: usize) -> String {
    let mut writer = Writer { style, limit: usize::MAX, ..Writer::default() };
    writer.item(bytes, max_depth, max_depth.min(MAX_READABLE_DEPTH));
    writer.text
}

/// Returns the text for the item with which `bytes` begin. It may end early once it has `limit` characters.
pub(crate) fn leading(bytes: &[u8], limit: usize) -> String {
    let mut writer = Writer { limit, ..Writer::default() };
    writer.item(bytes, usize::MAX, 0);
    writer.text
}

#[derive(Default)]
struct Writer {
    text: String,
    style: Style,
    limit: usize,
    /// How many arrays and maps are open.
    level: usize,
    is_embedded: bool,
}

impl Writer {
    /// A comment follows a tag around one value, and opens a tag around more. Embedded items are shown as far as they fit
    /// in `room` levels.
    fn item(&mut self, bytes: &[u8], max_depth: usize, room: usize) {
        let (mut walker, mut comment, mut is_in_bignum) = (Walker::new(max_depth), None, false);
        while let (Ok(Some(step)), true) = (walker.step(bytes), self.text.len() / 4 <= self.limit) {
            let item = match step {
                Step::Item(item) => item,
                Step::Close(open, _) => {
                    if !std::mem::take(&mut is_in_bignum) {
                        self.close(open);
                    }
                    self.text.extend(comment.take().map(|comment| format!(" / {comment} /")));
                    continue;
                }
            };
            comment = match item.parent {
                Some(Open { head: Head::Tag(tag), .. }) if self.style.comments => {
                    tag_names::comment(tag, item.token)
                }
                _ => None,
            };
            if is_in_bignum {
                continue;
            }
            let room = room
                .checked_sub(item.depth + 1)
                .filter(|&room| self.style.embedded && holds_item(item, room));
            let opening = comment.take_if(|_| walk::has_parts(item.token.head()) || room.is_some());
            self.text.extend(opening.map(|comment| format!("/ {comment} / ")));
            item.parent.into_iter().for_each(|parent| self.separator(parent));
            if let Some(number) = bignum(bytes, item.token) {
                (self.text, is_in_bignum) = (std::mem::take(&mut self.text) + &number, true);
            } else if !room.is_some_and(|room| self.embedded(item.token, room)) {
                self.token(item.token);
            }
        }
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.level));
    }

    fn separator(&mut self, parent: Open) {
        let is_first = parent.begun == 1;
        match parent.head {
            Head::Tag(_) => {}
            Head::Bytes(_) | Head::Text(_) => self.text += if is_first { "(_ " } else { ", " },
            Head::Map(_) if parent.begun.is_multiple_of(2) => self.text += ": ",
            _ => {
                self.text.extend((!is_first).then_some(','));
                match self.style.pretty {
                    true => self.new_line(),
                    false => self.text.extend((!is_first || !parent.is_shortest).then_some(' ')),
                }
            }
        }
    }

    fn token(&mut self, token: Token<'_>) {
        self.level += usize::from(matches!(token.head(), Head::Array(_) | Head::Map(_)));
        match token.head() {
            Head::Bytes(None) | Head::Text(None) => {}
            Head::Array(_) => self.text.extend(["[", indicator(token)]),
            Head::Map(_) => self.text.extend(["{", indicator(token)]),
            Head::Tag(number) => self.text.extend([&number.to_string(), indicator(token), "("]),
            _ => self.text.extend(diag::compact(token.bytes())),
        }
    }

    fn close(&mut self, Open { head, is_shortest, begun, .. }: Open) {
        if let Head::Array(_) | Head::Map(_) = head {
            self.level -= 1;
            match begun {
                0 => self.text.extend((!is_shortest).then_some(' ')),
                _ if self.style.pretty => self.new_line(),
                _ => {}
            }
        }
        self.text += match (head, begun) {
            (Head::Array(_), _) => "]",
            (Head::Map(_), _) => "}",
            (Head::Bytes(_), 0) => "''_",
            (Head::Text(_), 0) => "\"\"_",
            _ => ")",
        };
    }

    /// Prints `<<...>>`, unless that would not read back as the same bytes.
    fn embedded(&mut self, string: Token<'_>, room: usize) -> bool {
        let (before, is_inner) = (self.text.len(), std::mem::replace(&mut self.is_embedded, true));
        self.text += "<<";
        self.item(string.content(), room, room);
        self.is_embedded = is_inner;
        let is_kept = is_inner
            || cbor2::cdn_to_vec(&self.text[before + "<<".len()..])
                .is_ok_and(|it| it == string.content());
        match is_kept {
            true => self.text.extend([">>", indicator(string)]),
            false => self.text.truncate(before),
        }
        is_kept
    }
}

/// Returns the encoding indicator of a head, which is empty if the head is the preferred one.
fn indicator(token: Token<'_>) -> &'static str {
    match token.bytes().len() - token.content().len() - 1 {
        _ if token.is_shortest() => "",
        0 => "_",
        width => ["_0", "_1", "_2", "_3"][width.ilog2() as usize],
    }
}

/// Returns the number that `tag` begins, if the library shows it as one.
fn bignum(bytes: &[u8], tag: Token<'_>) -> Option<String> {
    let (Head::Tag(2 | 3), start) = (tag.head(), tag.offset()) else { return None };
    let digits = Tokens::starting_at(bytes, start + tag.bytes().len()).next()?.ok()?;
    diag::compact(&bytes[start..digits.offset() + digits.bytes().len()])
        .ok()
        .filter(|text| !text.ends_with(')'))
}

/// Whether `item` is a byte string that holds one item, and is not a chunk or the digits of a number.
fn holds_item(Item { token, parent, .. }: Item<'_>, max_depth: usize) -> bool {
    // The notation cannot be read back with text that is not UTF-8.
    let is_readable =
        |it: Token<'_>| !matches!(it.head(), Head::Text(_)) || str::from_utf8(it.content()).is_ok();
    matches!(token.head(), Head::Bytes(_))
        && !parent.is_some_and(|parent| matches!(parent.head, Head::Bytes(_) | Head::Tag(2 | 3)))
        && walk::first_item(token.content(), max_depth) == Some(token.content())
        && Tokens::new(token.content()).flatten().all(is_readable)
}
