//! Reading base64 in either alphabet, with or without padding, over any number of lines.
//!
//! A line may end in the middle of a group of four digits because a long text was wrapped, or because the line is
//! a whole text without padding. It is the latter if the line ends where an item ends, as all lines before it did.

use std::io;

use super::input::Input;
use super::text::{self, Place};
use super::transcode::{Transcoder, transcoded};
use crate::de::Lenient;
use crate::options::Options;
use crate::stream::framer::Framer;

pub(super) fn open(input: Input, options: Options) -> io::Result<Input> {
    let framer = Framer::of_mode::<Lenient>(options);
    let reader = Base64 { framer, is_at_item: true, ..Base64::default() };
    Ok(transcoded(text::open(input)?, reader))
}

#[derive(Default)]
struct Base64 {
    place: Place,
    /// Where the latest digit was.
    last: Place,
    /// The `count` bits that do not make a byte yet.
    bits: u16,
    count: u8,
    /// How many more `=` may follow.
    padding: u8,
    framer: Framer,
    /// Whether the bytes so far are whole items.
    is_at_item: bool,
    /// Whether an item has gone on after white space.
    is_wrapped: bool,
    /// Whether the latest white space may or may not have ended a text.
    is_in_doubt: bool,
}

impl Base64 {
    /// Notes white space, which may end a text.
    fn pause(&mut self) {
        let could_end = self.is_at_item && self.finish().is_ok();
        self.is_wrapped |= !could_end;
        match self.is_wrapped {
            false => self.count = 0,
            true => self.is_in_doubt = could_end && self.count > 0,
        }
    }
}

fn digit(byte: u8) -> Option<u8> {
    Some(match byte {
        b'A'..=b'Z' => byte - b'A',
        b'a'..=b'z' => byte - b'a' + 26,
        b'0'..=b'9' => byte - b'0' + 52,
        b'+' | b'-' => 62,
        b'/' | b'_' => 63,
        _ => return None,
    })
}

impl Transcoder for Base64 {
    fn push(&mut self, byte: u8, out: &mut Vec<u8>) -> Result<(), String> {
        self.place.column += 1;
        match (byte, digit(byte)) {
            (b'\n', _) => {
                self.pause();
                self.place = Place { line: self.place.line + 1, column: 0 };
            }
            (b' ' | b'\t', _) => self.pause(),
            (_, Some(_)) if self.is_in_doubt => {
                let advice = "end each item with its `=` padding, or join the lines";
                return Err(format!(
                    "the base64 may or may not begin anew at {}; {advice}",
                    self.place
                ));
            }
            (_, Some(digit)) => {
                (self.bits, self.count) = (self.bits << 6 | u16::from(digit), self.count + 6);
                (self.last, self.padding) = (self.place, self.count % 8 / 2);
                if self.count >= 8 {
                    self.count -= 8;
                    let byte = (self.bits >> self.count) as u8;
                    out.push(byte);
                    self.is_at_item = matches!(self.framer.feed(&[byte]), Ok(Some(_)));
                    self.bits &= (1 << self.count) - 1;
                }
            }
            (b'=', _) if self.padding > 0 => {
                self.finish()?;
                (self.count, self.padding, self.is_in_doubt) = (0, self.padding - 1, false);
            }
            (b'=', _) => return Err(format!("the base64 has too much padding at {}", self.place)),
            _ => return Err(text::not_a_digit(byte, "base64", self.place)),
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), String> {
        match self.count == 6 || self.bits != 0 {
            true => Err(format!("the base64 ends inside a byte at {}", self.last)),
            false => Ok(()),
        }
    }
}
