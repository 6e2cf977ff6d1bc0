//! To JSON, by RFC 8949 section 6.1, except that bignums stay numbers.

use std::collections::HashSet;

use data_encoding::{BASE64, BASE64URL_NOPAD, HEXUPPER};
use dcbor::tokens::{Head, Token, Tokens};
use num_bigint::BigUint;

use crate::{notation, to_diag, walk};

/// What JSON cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loss {
    Bytes,
    Tag,
    Key,
    Float,
    Simple,
    RepeatedKey,
    Text,
}

impl Loss {
    /// Says what JSON lacks, and what is written all the same.
    pub(crate) fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Bytes => (
                "JSON has no byte strings",
                "they are written as text, in base64url unless a tag says otherwise",
            ),
            Self::Tag => ("JSON has no tags", "they are left out"),
            Self::Key => ("JSON has only text keys", "others are written as text"),
            Self::Float => ("JSON has no NaN or infinity", "they are written as null"),
            Self::Simple => ("JSON has no other simple values", "they are written as null"),
            Self::RepeatedKey => {
                ("an object would have a key twice", "a reader of the JSON may keep only one")
            }
            Self::Text => {
                ("JSON has no text that is not UTF-8", "it is written with replacement characters")
            }
        }
    }
}

/// Converts one well-formed item. It also returns the first loss of each kind, with its offset.
pub(crate) fn convert(bytes: &[u8], is_indented: bool) -> (String, Vec<(Loss, usize)>) {
    let mut writer = Writer {
        bytes,
        offset: 0,
        text: String::new(),
        level: is_indented.then_some(0),
        losses: Vec::new(),
    };
    writer.item(AS_BASE64URL);
    (writer.text, writer.losses)
}

// The tags that say how the byte strings inside them are to be written.
const AS_BASE64URL: u64 = 21;
const AS_BASE64: u64 = 22;
const AS_BASE16: u64 = 23;

struct Writer<'a> {
    bytes: &'a [u8],
    offset: usize,
    text: String,
    /// The level of indentation, if there is any.
    level: Option<usize>,
    losses: Vec<(Loss, usize)>,
}

impl<'a> Writer<'a> {
    fn lose(&mut self, loss: Loss, at: usize) {
        if self.losses.iter().all(|&(known, _)| known != loss) {
            self.losses.push((loss, at));
        }
    }

    fn peek(&self) -> Option<Token<'a>> {
        Tokens::starting_at(self.bytes, self.offset).next()?.ok()
    }

    /// Passes a string, and returns its content.
    fn content(&mut self) -> Vec<u8> {
        let (content, len) = walk::string(&self.bytes[self.offset..]);
        self.offset += len;
        content
    }

    /// Passes a string that has this `head`, and returns it as text.
    fn string(&mut self, head: Head, encoding: u64) -> String {
        let (start, content) = (self.offset, self.content());
        if let Head::Text(_) = head {
            let text = String::from_utf8(content).inspect_err(|_| self.lose(Loss::Text, start));
            return text.unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into());
        }
        self.lose(Loss::Bytes, start);
        match encoding {
            AS_BASE64 => BASE64.encode(&content),
            AS_BASE16 => HEXUPPER.encode(&content),
            _ => BASE64URL_NOPAD.encode(&content),
        }
    }

    fn item(&mut self, encoding: u64) {
        let Some(token) = self.peek() else { return };
        self.offset += if walk::is_string(token.head()) { 0 } else { token.bytes().len() };
        let scalar = match token.head() {
            Head::Array(len) => return self.list(['[', ']'], len, |writer| writer.item(encoding)),
            Head::Map(len) => {
                let mut keys = HashSet::new();
                return self.list(['{', '}'], len, |writer| writer.entry(&mut keys, encoding));
            }
            Head::Tag(tag @ (2 | 3))
                if matches!(self.peek().map(Token::head), Some(Head::Bytes(_))) =>
            {
                let argument = BigUint::from_bytes_be(&self.content());
                if tag == 2 { argument.to_string() } else { format!("-{}", argument + 1u8) }
            }
            Head::Tag(tag) => {
                self.lose(Loss::Tag, token.offset());
                return self.item(if (AS_BASE64URL..=AS_BASE16).contains(&tag) {
                    tag
                } else {
                    encoding
                });
            }
            head @ (Head::Bytes(_) | Head::Text(_)) => notation::of(self.string(head, encoding)),
            Head::Unsigned(number) => number.to_string(),
            Head::Negative(number) => (-1 - i128::from(number)).to_string(),
            Head::Float(number) if number.is_finite() => notation::of(number),
            Head::Simple(number @ 20..=22) => {
                ["false", "true", "null"][usize::from(number - 20)].into()
            }
            head => {
                self.lose(
                    if let Head::Float(_) = head { Loss::Float } else { Loss::Simple },
                    token.offset(),
                );
                "null".into()
            }
        };
        self.text += &scalar;
    }

    fn entry(&mut self, keys: &mut HashSet<String>, encoding: u64) {
        let start = self.offset;
        let key = match self.peek().map(Token::head) {
            Some(head) if walk::is_string(head) => self.string(head, encoding),
            _ => {
                let key = walk::first_item(&self.bytes[start..], usize::MAX).unwrap_or_default();
                self.lose(Loss::Key, start);
                self.offset += key.len();
                to_diag::leading(key, usize::MAX)
            }
        };
        self.text.extend([&*notation::of(&key), if self.level.is_some() { ": " } else { ":" }]);
        if !keys.insert(key) {
            self.lose(Loss::RepeatedKey, start);
        }
        self.item(encoding);
    }

    fn list(
        &mut self,
        [open, close]: [char; 2],
        len: Option<u64>,
        mut part: impl FnMut(&mut Self),
    ) {
        let (outer, mut count) = (self.level, 0);
        self.text.push(open);
        self.level = outer.map(|level| level + 1);
        while len != Some(count) && self.peek().is_some_and(|token| token.head() != Head::Break) {
            self.text.extend((count > 0).then_some(','));
            self.new_line();
            part(self);
            count += 1;
        }
        self.offset += usize::from(len.is_none());
        self.level = outer;
        if count > 0 {
            self.new_line();
        }
        self.text.push(close);
    }

    fn new_line(&mut self) {
        self.text.extend(self.level.map(|level| format!("\n{}", "  ".repeat(level))));
    }
}
