//! Reading base64 in either alphabet, with or without padding, over any number of lines.

use std::io;

use super::input::Input;
use super::text::{self, Place};
use super::transcode::{Transcoder, transcoded};

pub(super) fn open(input: Input) -> io::Result<Input> {
    let place = Place::default();
    let reader = Base64 { place, last: place, bits: 0, count: 0, padding: 0 };
    Ok(transcoded(text::open(input)?, reader))
}

struct Base64 {
    place: Place,
    /// Where the latest digit was.
    last: Place,
    /// The `count` bits that do not make a byte yet.
    bits: u16,
    count: u8,
    /// How many more `=` may follow.
    padding: u8,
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
            (b'\n', _) => self.place = Place { line: self.place.line + 1, column: 0 },
            (b' ' | b'\t', _) => {}
            (_, Some(digit)) => {
                (self.bits, self.count) = (self.bits << 6 | u16::from(digit), self.count + 6);
                (self.last, self.padding) = (self.place, self.count % 8 / 2);
                if self.count >= 8 {
                    self.count -= 8;
                    out.push((self.bits >> self.count) as u8);
                    self.bits &= (1 << self.count) - 1;
                }
            }
            (b'=', _) if self.padding > 0 => {
                self.finish()?;
                (self.count, self.padding) = (0, self.padding - 1);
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
