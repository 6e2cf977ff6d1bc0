//! Reading hex: either case, with blanks, commas, line breaks, `0x` and `#` comments.

use std::io;

use super::input::Input;
use super::text::{self, Place};
use super::transcode::{Transcoder, transcoded};

const BLANKS: [char; 3] = [' ', '\t', ','];

pub(super) fn open(input: Input) -> io::Result<Input> {
    let place = Place { line: 1, column: 0 };
    Ok(transcoded(text::open(input)?, Hex { place, half: None, in_comment: false }))
}

/// Whether `text` has hex digits and nothing that hex does not, even if they do not pair up.
pub(super) fn has_only_digits(text: &str) -> bool {
    let code = text.lines().map(|line| line.split('#').next().unwrap_or_default());
    let code = code.collect::<String>().replace("0x", "").replace("0X", "").replace(BLANKS, "");
    !code.is_empty() && code.bytes().all(|byte| byte.is_ascii_hexdigit())
}

struct Hex {
    place: Place,
    /// The first digit of a byte, and where it was.
    half: Option<(u8, Place)>,
    in_comment: bool,
}

impl Transcoder for Hex {
    fn push(&mut self, byte: u8, out: &mut Vec<u8>) -> Result<(), String> {
        self.place.column += 1;
        match (byte, char::from(byte).to_digit(16), self.half) {
            // Wrapping can split a byte. A blank cannot: `1 2` may mean `01 02` as well as `12`.
            (b'\n', ..) => {
                self.place = Place { line: self.place.line + 1, column: 0 };
                self.in_comment = false;
            }
            _ if self.in_comment => {}
            (_, Some(digit), None) => self.half = Some((digit as u8, self.place)),
            (_, Some(digit), Some((high, _))) => {
                out.push(high << 4 | digit as u8);
                self.half = None;
            }
            (b'x' | b'X', _, Some((0, _))) => self.half = None,
            _ if byte == b'#' || BLANKS.contains(&byte.into()) => {
                self.finish()?;
                self.in_comment = byte == b'#';
            }
            (..0x80, ..) => {
                return Err(format!("{:?} is not a hex digit at {}", char::from(byte), self.place));
            }
            _ => {
                return Err(format!(
                    "byte {byte:#04x} is not ASCII, so not a hex digit, at {}",
                    self.place
                ));
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), String> {
        match self.half {
            Some((_, place)) => Err(format!("odd number of hex digits: half a byte at {place}")),
            None => Ok(()),
        }
    }
}
