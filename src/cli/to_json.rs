//! To JSON, by RFC 8949 section 6.1, except that bignums stay numbers.

use std::borrow::Cow;
use std::collections::HashSet;

use data_encoding::{BASE64, BASE64URL_NOPAD, HEXUPPER};
use num_bigint::BigUint;

use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{self, ARRAY, BYTES, FALSE, Head, MAP, NULL, SIMPLE, TAG, TEXT};
use crate::wire::integer::{self, NEGATIVE_BIGNUM};
use crate::wire::{float, notation, walk};

/// What JSON cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Loss {
    Bytes,
    Tag,
    Key,
    Float,
    Simple,
    RepeatedKey,
    Text,
}

impl Loss {
    pub(super) fn warning(self) -> &'static str {
        match self {
            Self::Bytes => {
                "JSON has no byte strings: they are written as text, in base64url unless a tag says otherwise"
            }
            Self::Tag => "JSON has no tags: they are left out",
            Self::Key => "JSON has only text keys: others are written as text",
            Self::Float => "JSON has no NaN or infinity: they are written as null",
            Self::Simple => "JSON has no other simple values: they are written as null",
            Self::RepeatedKey => {
                "an object has a key twice, and a reader of the JSON may keep only one"
            }
            Self::Text => "text that is not UTF-8 is written with replacement characters",
        }
    }
}

/// Converts one well-formed item. The first loss of each kind is added to `losses`, with its offset. Keys that
/// collide are an error, unless the conversion is lenient.
pub(super) fn convert(
    bytes: &[u8],
    is_indented: bool,
    is_lenient: bool,
    losses: &mut Vec<(Loss, usize)>,
) -> Result<String> {
    let level = is_indented.then_some(0);
    let mut writer = Writer { bytes, pos: 0, text: String::new(), level, is_lenient, losses };
    writer.item(AS_BASE64URL).map_err(|error| error.with_path_in(bytes, 0))?;
    Ok(writer.text)
}

// The tags that say how the byte strings inside them are to be written.
const AS_BASE64URL: u64 = 21;
const AS_BASE64: u64 = 22;
const AS_BASE16: u64 = 23;

struct Writer<'a> {
    bytes: &'a [u8],
    pos: usize,
    text: String,
    /// The level of indentation, if there is any.
    level: Option<usize>,
    is_lenient: bool,
    losses: &'a mut Vec<(Loss, usize)>,
}

impl<'a> Writer<'a> {
    fn lose(&mut self, loss: Loss, at: usize) {
        if self.losses.iter().all(|&(known, _)| known != loss) {
            self.losses.push((loss, at));
        }
    }

    /// The next head, and its content if it is a string's.
    fn next(&mut self) -> Result<(Head, Cow<'a, [u8]>)> {
        let (head, end) = walk::head(self.bytes, self.pos)?;
        let content;
        (content, self.pos) = if walk::is_string(head) {
            walk::string(self.bytes, self.pos)?
        } else {
            (Cow::default(), end)
        };
        Ok((head, content))
    }

    fn item(&mut self, encoding: u64) -> Result<()> {
        let start = self.pos;
        let (head, content) = self.next()?;
        match head.major() {
            ARRAY => self.list(['[', ']'], head, |writer| writer.item(encoding))?,
            MAP => {
                let mut keys = HashSet::new();
                self.list(['{', '}'], head, |writer| writer.entry(&mut keys, encoding))?;
            }
            TAG if integer::is_bignum(head.argument)
                && head::major(self.bytes[self.pos]) == BYTES =>
            {
                let argument = BigUint::from_bytes_be(&self.next()?.1);
                self.text += &match head.argument {
                    NEGATIVE_BIGNUM => format!("-{}", argument + 1u8),
                    _ => argument.to_string(),
                };
            }
            TAG => {
                self.lose(Loss::Tag, start);
                let is_hint = (AS_BASE64URL..=AS_BASE16).contains(&head.argument);
                self.item(if is_hint { head.argument } else { encoding })?;
            }
            BYTES => {
                self.lose(Loss::Bytes, start);
                notation::text_string(&mut self.text, &as_text(&content, encoding));
            }
            SIMPLE if head.is_float() && !float::decode(head).is_finite() => {
                self.null(Loss::Float, start)
            }
            SIMPLE if !head.is_float() && !matches!(head.initial, FALSE..=NULL) => {
                self.null(Loss::Simple, start)
            }
            TEXT => {
                let text = self.text_of(&content, start);
                notation::text_string(&mut self.text, &text);
            }
            // The notation of a number in its shortest form is JSON.
            _ if head.is_float() => notation::finite(&mut self.text, float::decode(head)),
            major => notation::scalar(&mut self.text, Head::new(major, head.argument), &[]),
        }
        Ok(())
    }

    fn text_of(&mut self, content: &[u8], at: usize) -> String {
        let text = String::from_utf8_lossy(content);
        if matches!(text, Cow::Owned(_)) {
            self.lose(Loss::Text, at);
        }
        text.into()
    }

    fn null(&mut self, loss: Loss, at: usize) {
        self.lose(loss, at);
        self.text += "null";
    }

    fn entry(&mut self, keys: &mut HashSet<String>, encoding: u64) -> Result<()> {
        let start = self.pos;
        let (head, content) = self.next()?;
        let key = match head.major() {
            TEXT => self.text_of(&content, start),
            BYTES => as_text(&content, encoding),
            _ => notation::leading_item(&self.bytes[start..], usize::MAX),
        };
        if head.major() != TEXT {
            self.lose(Loss::Key, start);
            self.pos = walk::well_formed_end(self.bytes, start, usize::MAX)?;
        }
        notation::text_string(&mut self.text, &key);
        let is_repeated = !keys.insert(key);
        if is_repeated && self.is_lenient {
            self.lose(Loss::RepeatedKey, start);
        } else if is_repeated {
            let key = notation::preview(&self.bytes[start..]);
            let message = alloc::format!("map key {key} would collide with another in JSON");
            return Err(Error::new(ErrorKind::DuplicateKey, message).or_at(start));
        }
        self.text += if self.level.is_some() { ": " } else { ":" };
        self.item(encoding)
    }

    fn list(
        &mut self,
        [open, close]: [char; 2],
        head: Head,
        mut part: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = self.level;
        self.text.push(open);
        self.level = outer.map(|level| level + 1);
        let mut len = 0;
        while walk::has_more(self.bytes, self.pos, head, len) {
            self.text.extend((len > 0).then_some(','));
            self.new_line();
            part(self)?;
            len += 1;
        }
        self.pos += usize::from(head.is_indefinite());
        self.level = outer;
        if len > 0 {
            self.new_line();
        }
        self.text.push(close);
        Ok(())
    }

    fn new_line(&mut self) {
        if let Some(level) = self.level {
            notation::new_line(&mut self.text, level);
        }
    }
}

fn as_text(bytes: &[u8], encoding: u64) -> String {
    match encoding {
        AS_BASE64 => BASE64.encode(bytes),
        AS_BASE16 => HEXUPPER.encode(bytes),
        _ => BASE64URL_NOPAD.encode(bytes),
    }
}
