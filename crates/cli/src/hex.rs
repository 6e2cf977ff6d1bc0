//! Reading hex as people copy it: in either case, with blanks, commas, colons, line breaks and `#` comments, after `0x` or
//! `\x`, or inside `X'...'`.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use data_encoding::HEXLOWER_PERMISSIVE;

use crate::input::Input;
use crate::text::{self, Place};

/// What stands for `\x` and for a colon while a line is taken apart. Both go between single bytes.
const JOINT: char = '\0';

pub(crate) fn open(input: Input) -> io::Result<Input> {
    let hex = Hex {
        text: text::open(input)?,
        bytes: Cursor::default(),
        fault: None,
        line: 0,
        half: None,
        is_quoted: false,
    };
    Ok(Box::new(BufReader::new(hex)))
}

/// Returns the digits of a line in their places, with a blank or a `JOINT` for all that may stand between them.
fn digits_of(line: &str) -> String {
    let code = line.split('#').next().unwrap_or_default().replace(JOINT, "?");
    let blanks = [("0x", "  "), ("0X", "  "), ("x'", "  "), ("X'", "  "), ("'", " "), (",", " ")];
    let joints = [("\\\\x", "\0\0\0"), ("\\x", "\0\0")];
    let code =
        joints.into_iter().chain(blanks).fold(code, |code, (mark, gap)| code.replace(mark, gap));
    // A colon before a blank ends the offset in a line of a dump.
    if code.trim_end().contains(": ") { code } else { code.replace(':', "\0") }
}

/// Whether `text` has hex digits and nothing that hex does not, even if they do not pair up.
pub(crate) fn has_only_digits(text: &str) -> bool {
    let digits = String::from_iter(text.lines().map(digits_of))
        .replace(|it: char| it == JOINT || it.is_ascii_whitespace(), "");
    let is_diagnostic_string = text.trim_start().starts_with('\'');
    !digits.is_empty()
        && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
        && !is_diagnostic_string
}

/// Decodes a line at a time. A fault is held back until all before it has been read.
struct Hex {
    text: Input,
    bytes: Cursor<Vec<u8>>,
    fault: Option<io::Error>,
    line: usize,
    /// The last digit of the line before, if wrapping has split a byte. A blank cannot: `1 2` may mean `01 02` or `12`.
    half: Option<(char, Place)>,
    is_quoted: bool,
}

impl Hex {
    fn decode(&mut self, line: &str) -> io::Result<()> {
        let (code, number) = (digits_of(line), self.line);
        let place = |part: &str| Place {
            line: number,
            column: code[..part.as_ptr().addr() - code.as_ptr().addr()].chars().count() + 1,
        };
        let marks = line.get(..code.len()).unwrap_or(line);
        self.is_quoted ^= marks.matches('\'').count() % 2 == 1;
        if marks.contains(['x', 'X']) {
            self.require_whole_byte()?;
        }
        for word in code.split_ascii_whitespace() {
            let groups = Vec::from_iter(word.split(JOINT).filter(|group| !group.is_empty()));
            if let Some(group) = groups.iter().find(|group| group.len() != 2 && groups.len() > 1) {
                return Err(text::invalid(format!(
                    "expected two hex digits after each \\x or colon, at {}",
                    place(group)
                )));
            }
            for group in groups {
                let (digits, stray) = group.split_at(
                    group.find(|it: char| !it.is_ascii_hexdigit()).unwrap_or(group.len()),
                );
                if self.half.is_some_and(|(_, place)| place.line == number) {
                    self.require_whole_byte()?;
                }
                let mut run = String::from_iter(self.half.take().map(|(digit, _)| digit)) + digits;
                if run.len() % 2 == 1 {
                    self.half = run
                        .pop()
                        .map(|digit| (digit, place(&group[digits.len().saturating_sub(1)..])));
                }
                self.bytes
                    .get_mut()
                    .extend(HEXLOWER_PERMISSIVE.decode(run.as_bytes()).map_err(io::Error::other)?);
                if let Some(character) = stray.chars().next() {
                    return Err(text::not_a_digit(character, "hex", place(stray)));
                }
            }
        }
        Ok(())
    }

    fn require_whole_byte(&self) -> io::Result<()> {
        self.half.map_or(Ok(()), |(_, place)| {
            Err(text::invalid(format!("odd number of hex digits: half a byte at {place}")))
        })
    }
}

impl Read for Hex {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.bytes.fill_buf()?.is_empty() {
            self.fault.take().map_or(Ok(()), Err)?;
            let mut line = Vec::new();
            if self.text.read_until(b'\n', &mut line)? == 0 {
                let unclosed =
                    || text::invalid("the hex ends before the quote that closes X'".into());
                return if self.is_quoted {
                    Err(unclosed())
                } else {
                    self.require_whole_byte().map(|()| 0)
                };
            }
            self.bytes = Cursor::default();
            self.fault = self.decode(&String::from_utf8_lossy(&line)).err();
            self.line += 1;
        }
        self.bytes.read(buffer)
    }
}
