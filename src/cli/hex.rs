//! Reading hex as people copy it: in either case, with blanks, commas, colons, line breaks and `#`
//! comments, after `0x` or `\x`, or inside `X'...'`.

use std::io;

use super::input::Input;
use super::text::{self, Place};
use super::transcode::{Transcoder, transcoded};

const BLANKS: [char; 3] = [' ', '\t', ','];

pub(super) fn open(input: Input) -> io::Result<Input> {
    Ok(transcoded(text::open(input)?, Hex::default()))
}

/// Whether `text` has hex digits and nothing that hex does not, even if they do not pair up.
pub(super) fn has_only_digits(text: &str) -> bool {
    let code = text.lines().map(|line| line.split('#').next().unwrap_or_default());
    let code = code.collect::<String>().replace("0x", "").replace("0X", "").replace(BLANKS, "");
    let (mut hex, mut out) = (Hex::default(), Vec::new());
    !code.is_empty() && code.bytes().all(|byte| byte.is_ascii_hexdigit())
        || text.bytes().all(|byte| hex.push(byte, &mut out).is_ok()) && !out.is_empty()
}

#[derive(Default)]
struct Hex {
    place: Place,
    /// The first digit of a byte, and where it was.
    half: Option<(u8, Place)>,
    state: State,
    /// How many digits have followed the last separator or prefix on this line.
    digits: usize,
    /// How many times `\x` has occurred since the last blank.
    escapes: usize,
    is_quoted: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Digits,
    Comment,
    AfterBackslash,
    AfterX,
    AfterColon,
    /// After a colon and so many blanks, where only the end of the line may follow.
    Trailing(usize),
}

impl Hex {
    /// The error for the character that led to `state`, so many columns `back`.
    fn stray(&self, state: State, back: usize) -> String {
        let character = match state {
            State::AfterBackslash => b'\\',
            State::AfterColon | State::Trailing(_) => b':',
            _ => b'x',
        };
        text::not_a_digit(
            character,
            "hex",
            Place { column: self.place.column - back, ..self.place },
        )
    }

    /// Ends a run of digits. In a string such as `\xa1aa\x01`, the letters between escapes are not hex.
    fn end_run(&mut self, escapes: usize) -> Result<(), String> {
        if let Some((_, place)) = self.half {
            return Err(format!("odd number of hex digits: half a byte at {place}"));
        }
        if self.escapes.max(escapes) > 1 && self.digits != 2 {
            return Err(format!("expected two hex digits after each \\x, before {}", self.place));
        }
        (self.digits, self.escapes) = (0, escapes);
        Ok(())
    }
}

impl Transcoder for Hex {
    fn push(&mut self, byte: u8, out: &mut Vec<u8>) -> Result<(), String> {
        self.place.column += 1;
        let (state, digit) = (std::mem::take(&mut self.state), char::from(byte).to_digit(16));
        match (state, byte) {
            (State::AfterBackslash, b'\\') => self.state = state,
            (State::AfterBackslash, b'x') => self.end_run(self.escapes + 1)?,
            (State::AfterX, b'\'') => self.is_quoted = true,
            (State::AfterBackslash | State::AfterX, _) => return Err(self.stray(state, 1)),
            // Wrapping can split a byte. A blank cannot: `1 2` may mean `01 02` as well as `12`.
            (_, b'\n') => {
                if self.half.is_none() {
                    self.end_run(0)?;
                }
                self.place = Place { line: self.place.line + 1, column: 0 };
            }
            (State::Comment, _) => self.state = state,
            // A colon after more digits, or before a blank, ends the offset in a line of a dump.
            (State::AfterColon, b' ' | b'\t') => self.state = State::Trailing(1),
            (State::Trailing(blanks), b' ' | b'\t') => self.state = State::Trailing(blanks + 1),
            (State::Trailing(blanks), _) => return Err(self.stray(state, blanks + 1)),
            _ if digit.is_some() => {
                let digit = digit.unwrap_or_default() as u8;
                self.digits += 1;
                match self.half.take() {
                    Some((high, _)) => out.push(high << 4 | digit),
                    None => self.half = Some((digit, self.place)),
                }
            }
            (State::AfterColon, _) => return Err(self.stray(state, 1)),
            (_, b':') if self.digits == 2 => {
                self.state = self.end_run(0).map(|()| State::AfterColon)?
            }
            (_, b'x' | b'X') if matches!(self.half, Some((0, _))) => {
                (self.half, self.digits) = (None, 0)
            }
            (_, b'x' | b'X') if self.digits == 0 && !self.is_quoted => self.state = State::AfterX,
            (_, b'\'') if self.is_quoted => self.is_quoted = self.end_run(0).map(|()| false)?,
            (_, b'\\') if self.digits == 0 || self.escapes > 0 => {
                self.state = State::AfterBackslash
            }
            (_, b'#') => self.state = self.end_run(0).map(|()| State::Comment)?,
            _ if BLANKS.contains(&byte.into()) => self.end_run(0)?,
            _ => return Err(text::not_a_digit(byte, "hex", self.place)),
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), String> {
        self.end_run(0)?;
        match self.state {
            State::AfterBackslash | State::AfterX => Err(self.stray(self.state, 0)),
            _ if self.is_quoted => Err("the hex ends before the quote that closes X'".into()),
            _ => Ok(()),
        }
    }
}
