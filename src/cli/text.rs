//! Text as people save it, made into UTF-8 with line feeds.

use std::fmt;
use std::io;

use super::failure::{Failure, Result};
use super::input::{self, Input};
use super::transcode::{Transcoder, transcoded};

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// Drops a byte-order mark, decodes UTF-16, and makes every line end in a line feed.
pub(super) fn open(input: Input) -> io::Result<Input> {
    let (start, mut input) = input::peek(input, 4)?;
    // Without a mark, UTF-16 shows in the first character, which is ASCII in all our formats.
    let (mark, unit): (u64, Option<Unit>) = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..0x80, 0, 0, 0] | [0, 0, 0, 1..0x80] => {
            let message = format!("the text is UTF-32; {SAVE_AS_UTF8}");
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
        [1..0x80, 0, ..] => (0, Some(u16::from_le_bytes)),
        [0, 1..0x80, ..] => (0, Some(u16::from_be_bytes)),
        _ => (0, None),
    };
    io::copy(&mut io::Read::take(&mut input, mark), &mut io::sink())?;
    if let Some(unit) = unit {
        input = transcoded(input, Utf16 { unit, pending: Vec::new(), line: 1 });
    }
    Ok(transcoded(input, LineFeeds { after_return: false }))
}

type Unit = fn([u8; 2]) -> u16;

struct Utf16 {
    unit: Unit,
    /// The bytes so far of one character.
    pending: Vec<u8>,
    line: usize,
}

impl Transcoder for Utf16 {
    fn push(&mut self, byte: u8, out: &mut Vec<u8>) -> std::result::Result<(), String> {
        self.pending.push(byte);
        if self.pending.len() % 2 == 1 {
            return Ok(());
        }
        let units = self.pending.chunks(2).map(|pair| (self.unit)([pair[0], pair[1]]));
        match char::decode_utf16(units).next() {
            Some(Ok(character)) => {
                out.extend(character.encode_utf8(&mut [0; 4]).bytes());
                self.line += usize::from(character == '\n');
                self.pending.clear();
                Ok(())
            }
            _ if self.pending.len() == 2 => Ok(()),
            _ => self.finish(),
        }
    }

    fn finish(&mut self) -> std::result::Result<(), String> {
        match self.pending.is_empty() {
            true => Ok(()),
            false => {
                Err(format!("the text is UTF-16, with half a character in line {}", self.line))
            }
        }
    }
}

struct LineFeeds {
    after_return: bool,
}

impl Transcoder for LineFeeds {
    fn push(&mut self, byte: u8, out: &mut Vec<u8>) -> std::result::Result<(), String> {
        match (std::mem::replace(&mut self.after_return, byte == b'\r'), byte) {
            (true, b'\n') => {}
            (_, b'\r') => out.push(b'\n'),
            _ => out.push(byte),
        }
        Ok(())
    }
}

/// A piece of the input that begins with a line.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) text: &'a str,
    first_line: usize,
}

impl<'a> Source<'a> {
    pub(super) fn new(bytes: &'a [u8], first_line: usize) -> Result<Self> {
        let Some(chunk) = bytes.utf8_chunks().next() else {
            return Ok(Self { text: "", first_line });
        };
        let source = Self { text: chunk.valid(), first_line };
        match chunk.invalid() {
            [] => Ok(source),
            [byte, ..] => Err(Failure::Data(format!(
                "the text is not UTF-8: byte {byte:#04x} at {}; \
                 if it is in a legacy encoding such as Windows-1252, {SAVE_AS_UTF8}",
                source.place(source.text.len())
            ))),
        }
    }

    pub(super) fn place(self, offset: usize) -> Place {
        let before = (0..=offset.min(self.text.len())).rev().find_map(|end| self.text.get(..end));
        let before = before.unwrap_or_default();
        let column = 1 + before.chars().rev().take_while(|&character| character != '\n').count();
        Place { line: self.first_line - 1 + before.matches('\n').count(), column }
    }

    pub(super) fn fault(self, offset: usize, message: impl fmt::Display) -> Failure {
        Failure::Data(format!("{message} at {}", self.place(offset)))
    }
}

/// A place in a text. The default is before its first character.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// How many lines come before.
    pub(super) line: usize,
    pub(super) column: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line + 1, self.column)
    }
}

pub(super) fn not_a_digit(byte: u8, format: &str, place: Place) -> String {
    match byte {
        ..0x80 => format!("{:?} is not a {format} digit at {place}", char::from(byte)),
        _ => format!("byte {byte:#04x} is not ASCII, so not a {format} digit, at {place}"),
    }
}
