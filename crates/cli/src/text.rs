//! Text as people save it, made into UTF-8 with line feeds.

use std::fmt;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::failure::{Failure, Result};
use crate::input::{self, Input};

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

pub(crate) fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

/// Drops a byte-order mark, decodes UTF-16, and makes every line end in a line feed.
pub(crate) fn open(input: Input) -> io::Result<Input> {
    let (start, mut input) = input::peek(input, 4)?;
    // Without a mark, UTF-16 shows in the first character, which is ASCII in all our formats.
    let (encoding, mark) = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..0x80, 0, 0, 0] | [0, 0, 0, 1..0x80] => {
            return Err(invalid(format!("the text is UTF-32; {SAVE_AS_UTF8}")));
        }
        [1..0x80, 0, ..] => (UTF_16LE, 0),
        [0, 1..0x80, ..] => (UTF_16BE, 0),
        _ => Encoding::for_bom(&start).unwrap_or((UTF_8, 0)),
    };
    input.read_exact(&mut [0; 3][..mark])?;
    if encoding != UTF_8 {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes)?;
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        let text =
            text.ok_or_else(|| invalid("the text is UTF-16, with half a character in it".into()))?;
        input = Box::new(Cursor::new(text.into_owned()));
    }
    Ok(Box::new(BufReader::new(LineFeeds { input, is_after_return: false })))
}

struct LineFeeds {
    input: Input,
    is_after_return: bool,
}

impl Read for LineFeeds {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.is_after_return) && self.input.fill_buf()?.starts_with(b"\n") {
            self.input.consume(1);
        }
        let piece = self.input.fill_buf()?;
        let piece = &piece[..piece.len().min(buffer.len())];
        let len =
            piece.split_inclusive(|&byte| byte == b'\r').next().unwrap_or_default().read(buffer)?;
        self.input.consume(len);
        if let Some(last @ b'\r') = buffer[..len].last_mut() {
            (*last, self.is_after_return) = (b'\n', true);
        }
        Ok(len)
    }
}

/// A piece of the input that begins with a line.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) text: &'a str,
    first_line: usize,
}

impl<'a> Source<'a> {
    pub(crate) fn of(text: &'a str) -> Self {
        Self { text, first_line: 1 }
    }

    pub(crate) fn new(bytes: &'a [u8], first_line: usize) -> Result<Self> {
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

    pub(crate) fn place(self, offset: usize) -> Place {
        let before = (0..=offset.min(self.text.len())).rev().find_map(|end| self.text.get(..end));
        let before = before.unwrap_or_default();
        let column = 1 + before.chars().rev().take_while(|&character| character != '\n').count();
        Place { line: self.first_line - 1 + before.matches('\n').count(), column }
    }

    pub(crate) fn fault(self, offset: usize, message: impl fmt::Display) -> Failure {
        Failure::Data(format!("{message} at {}", self.place(offset)))
    }
}

/// A place in a text.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// How many lines come before.
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line + 1, self.column)
    }
}

/// Returns the error for a `character` at `place` that is no digit of the `format`.
pub(crate) fn not_a_digit(character: char, format: &str, place: Place) -> io::Error {
    invalid(format!("{character:?} is not a {format} digit at {place}"))
}
