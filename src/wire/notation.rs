//! Diagnostic notation (RFC 8949 section 8), in which errors and `Display` show items.
//!
//! Whatever is not preferred serialization gets an encoding indicator (section 8.1), so different
//! bytes never look alike.

use alloc::format;
use alloc::string::String;
use core::fmt::{Arguments, Write};

use super::head::{
    ARRAY, BYTES, FALSE, Head, MAP, NEGATIVE, NULL, TAG, TEXT, TRUE, UNDEFINED, UNSIGNED, WIDE,
};
use super::integer::{self, Integer};
use super::profile::Profile;
use super::walk::{Item, Open, Step, Walker};
use super::{float, nfc};
use crate::error::escape;

/// Turns the steps of a walk into text.
#[derive(Debug, Default)]
pub(crate) struct Printer {
    pub(crate) text: String,
    indented: bool,
    /// How many arrays and maps are open.
    level: usize,
    /// Whether the open tag was printed as a number, so that it has nothing to close.
    in_bignum: bool,
}

impl Printer {
    pub(crate) fn indented() -> Self {
        Self { indented: true, ..Self::default() }
    }

    pub(crate) fn print(&mut self, step: Step<'_>) {
        match step {
            Step::Item(item) if self.bignum(item) => {}
            Step::Item(item) => {
                if let Some(parent) = item.parent {
                    self.separator(parent);
                }
                self.item(item);
            }
            Step::Close(_) if core::mem::take(&mut self.in_bignum) => {}
            Step::Close(open) => self.close(open),
        }
    }

    /// Replaces the `2(` or `3(` just printed by a number, if `item` is the digits of one that
    /// every profile writes in this way.
    fn bignum(&mut self, item: Item<'_>) -> bool {
        let Some(Open { head: tag, .. }) = item.parent else { return false };
        self.in_bignum = tag.major() == TAG
            && integer::is_bignum(tag.argument)
            && item.head.major() == BYTES
            && tag.is_shortest()
            && item.head.is_shortest()
            && integer::is_preferred_bignum(tag.argument, item.content, Profile::Cde)
            && Integer::of_bignum(tag.argument, item.content).and_then(decimal).is_some_and(|n| {
                self.text.truncate(self.text.len() - "2(".len());
                self.text += &n;
                true
            });
        self.in_bignum
    }

    fn separator(&mut self, parent: Open) {
        let is_first = parent.begun == 1;
        match parent.head.major() {
            TAG => {}
            BYTES | TEXT => self.text += if is_first { "(_ " } else { ", " },
            MAP if parent.begun % 2 == 0 => self.text += ": ",
            _ => {
                if !is_first {
                    self.text.push(',');
                }
                if self.indented {
                    new_line(&mut self.text, self.level);
                } else if !is_first || !parent.head.is_shortest() {
                    self.text.push(' ');
                }
            }
        }
    }

    fn item(&mut self, Item { head, content, .. }: Item<'_>) {
        let text = &mut self.text;
        match head.major() {
            BYTES | TEXT if head.is_indefinite() => {}
            ARRAY | MAP => {
                self.level += 1;
                text.push(if head.major() == ARRAY { '[' } else { '{' });
                *text += indicator(head);
            }
            TAG => put(text, format_args!("{}{}(", head.argument, indicator(head))),
            _ => scalar(text, head, content),
        }
    }

    fn close(&mut self, Open { head, begun, .. }: Open) {
        match head.major() {
            ARRAY | MAP => {
                self.level -= 1;
                if begun > 0 && self.indented {
                    new_line(&mut self.text, self.level);
                } else if begun == 0 && !head.is_shortest() {
                    self.text.push(' ');
                }
                self.text.push(if head.major() == ARRAY { ']' } else { '}' });
            }
            BYTES if begun == 0 => self.text += "''_",
            TEXT if begun == 0 => self.text += "\"\"_",
            _ => self.text.push(')'),
        }
    }
}

fn new_line(text: &mut String, level: usize) {
    text.push('\n');
    text.extend(core::iter::repeat_n("  ", level));
}

/// Appends to a string, which cannot fail.
pub(crate) fn put(text: &mut String, arguments: Arguments<'_>) {
    let _ = text.write_fmt(arguments);
}

pub(crate) fn put_hex(text: &mut String, bytes: &[u8]) {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
    text.extend(digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])));
}

fn decimal(value: Integer) -> Option<String> {
    Some(match value.negative {
        false => format!("{}", value.argument),
        true => format!("-{}", value.argument.checked_add(1)?),
    })
}

/// The encoding indicator of a head, which is empty if the head is the preferred one.
fn indicator(head: Head) -> &'static str {
    match float::is_preferred(head) {
        true => "",
        false => ["_0", "_1", "_2", "_3"].get(usize::from(head.info() - WIDE)).unwrap_or(&"_"),
    }
}

/// Appends an item that holds no other.
pub(crate) fn scalar(text: &mut String, head: Head, content: &[u8]) {
    match (head.major(), head.initial) {
        (UNSIGNED | NEGATIVE, _) => text.extend(decimal(Integer::of_head(head))),
        (BYTES, _) => byte_string(text, content),
        (TEXT, _) => match core::str::from_utf8(content) {
            Ok(content) => text_string(text, content),
            // The extended notation's way to give a text string by its bytes.
            Err(_) => {
                *text += "t1<<";
                byte_string(text, content);
                *text += ">>";
            }
        },
        (_, FALSE) => *text += "false",
        (_, TRUE) => *text += "true",
        (_, NULL) => *text += "null",
        (_, UNDEFINED) => *text += "undefined",
        _ if head.is_float() => floating(text, head),
        _ => put(text, format_args!("simple({})", head.argument)),
    }
    *text += indicator(head);
}

fn byte_string(text: &mut String, content: &[u8]) {
    *text += "h'";
    put_hex(text, content);
    text.push('\'');
}

fn text_string(text: &mut String, content: &str) {
    // Text that is not NFC would look just like its normal form, so it is spelled out.
    let spell_out = !nfc::is_nfc(content);
    text.push('"');
    for character in content.chars() {
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            _ if spell_out && !character.is_ascii() => escape::push_escaped(text, character),
            _ => escape::push_inert(text, character),
        }
    }
    text.push('"');
}

fn floating(text: &mut String, head: Head) {
    let value = float::decode(head);
    if value.is_nan() {
        if float::encode(value, Profile::Cde) == float::encode(value, Profile::Dcbor) {
            *text += "NaN";
        } else {
            put(text, format_args!("float'{:x}'", head.argument));
        }
    } else if value.is_infinite() {
        *text += if value < 0.0 { "-Infinity" } else { "Infinity" };
    } else {
        finite(text, value);
    }
}

/// Appends the shortest digits that read back as `value`, laid out as in RFC 8949 appendix A.
fn finite(text: &mut String, value: f64) {
    let is_positional = value == 0.0 || (1e-6..1e21).contains(&value.abs());
    let digits = if is_positional { format!("{value}") } else { format!("{value:e}") };
    let (mantissa, exponent) = digits.split_once('e').unwrap_or((&digits, ""));
    *text += mantissa;
    if !mantissa.contains('.') {
        *text += ".0";
    }
    if !is_positional {
        *text += if exponent.starts_with('-') { "e" } else { "e+" };
        *text += exponent;
    }
}

/// The item with which `bytes` begin, as far as it is well-formed, and cut off after `limit`
/// characters.
pub(crate) fn leading_item(bytes: &[u8], limit: usize) -> String {
    let mut printer = Printer::default();
    let mut walker = Walker::new(0, usize::MAX);
    while printer.text.len() / 4 <= limit {
        let Ok(Some(step)) = walker.step(bytes) else { break };
        printer.print(step);
    }
    escape::shorten(printer.text, limit)
}

/// The item with which `bytes` begin, short enough for an error message.
pub(crate) fn preview(bytes: &[u8]) -> String {
    leading_item(bytes, 64)
}
