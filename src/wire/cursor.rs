//! Checked reading of single items: the steps that the checker and the deserializer share.
//!
//! A method that fails leaves the position where it was.
//!
//! The methods whose names begin with `plain` are quick paths. Each reads only items that are certain to follow
//! every rule, and leaves all others to the general method. Most of them decline near the end of the input, so
//! `tests/common/mod.rs` reads each case both there and in front of more bytes.

use super::head::{self, BREAK, BYTES, DOUBLE, HALF, Head, NEGATIVE, SINGLE, TAG, TEXT, WIDE};
use super::profile::Profile;
use super::{float, integer, simple, text, unchecked, walk, word};
use crate::error::{Advice, Error, ErrorKind, Result};

/// A position in the input, with the rules that hold there.
#[derive(Clone, Debug)]
pub(crate) struct Cursor<'de> {
    pub(crate) input: &'de [u8],
    pub(crate) pos: usize,
    pub(crate) profile: Profile,
    /// Whether tags 2 and 3 may hold anything.
    pub(crate) opaque_bignums: bool,
    /// How many more levels may be opened.
    pub(crate) depth_left: usize,
}

impl<'de> Cursor<'de> {
    #[cold]
    pub(crate) fn error(&self, kind: ErrorKind) -> Error {
        Error::at(kind, self.pos)
    }

    /// The initial byte of the next item.
    #[inline]
    pub(crate) fn peek(&self) -> Result<u8> {
        self.input.get(self.pos).copied().ok_or_else(|| self.error(ErrorKind::UnexpectedEnd))
    }

    /// The input from the position on.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn rest(&self) -> &'de [u8] {
        self.input.get(self.pos..).unwrap_or_default()
    }

    /// Moves to where `rest` begins, with which the input ends.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn move_to(&mut self, rest: &[u8]) {
        self.pos = self.input.len() - rest.len();
    }

    /// Returns the next `N` bytes for a quick path, if the input has so many. A
    /// build that is optimized for size has no quick paths.
    #[cfg_attr(for_speed, inline(always))]
    fn window<const N: usize>(&self) -> Option<&'de [u8; N]> {
        if cfg!(for_size) {
            return None;
        }
        self.input.get(self.pos..self.pos.wrapping_add(N))?.first_chunk()
    }

    /// The argument and the end of the next head, which is not of major type 7.
    #[cfg_attr(for_speed, inline(always))]
    fn peek_argument(&self, initial: u8) -> Result<(u64, usize)> {
        let info = initial & 0x1f;
        if info < WIDE {
            return Ok((info.into(), self.pos + 1));
        }
        let wide = self.window::<9>().and_then(|&[_, next @ ..]| head::shortest_wide(info, next));
        if let Some((argument, size)) = wide {
            return Ok((argument, self.pos + size));
        }
        let argument = self.peek_unusual_argument()?;
        Ok((argument, self.pos + Head { initial, argument }.size()))
    }

    /// Deals with a head that is faulty, or too near the end to be read as one word.
    #[cold]
    fn peek_unusual_argument(&self) -> Result<u64> {
        match Head::read(self.input, self.pos)? {
            head if head.is_shortest() => Ok(head.argument),
            head if head.is_indefinite() => Err(self.error(ErrorKind::IndefiniteLength)),
            _ => Err(self.error(ErrorKind::NotShortest)),
        }
    }

    /// Reads the next item if it is an unsigned integer, and not near the end of the input.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn plain_unsigned(&mut self) -> Option<u64> {
        let &[initial, ref next @ ..] = self.window::<9>()?;
        let (value, size) =
            if initial < WIDE { (initial.into(), 1) } else { head::shortest_wide(initial, *next)? };
        self.pos += size;
        Some(value)
    }

    /// Reads the next item if it is an integer that fits `i64` and has the shortest head. Its prefix for
    /// `KeyOrder` comes with it. A wide head near the end of the input is left to the general path.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn plain_label(&mut self) -> Option<(i64, u64)> {
        let initial = *self.input.get(self.pos).filter(|&&initial| initial < BYTES)?;
        let (argument, size, prefix) = match initial & 0x1f {
            info @ ..WIDE => (info.into(), 1, u64::from(initial) << 56),
            info => {
                let &[_, next @ ..] = self.window::<9>()?;
                let (argument, size) = head::shortest_wide(info, next)?;
                (i64::try_from(argument).ok()?, size, word::prefix(self.input, self.pos, size))
            }
        };
        self.pos += size;
        Some((if initial < NEGATIVE { argument } else { !argument }, prefix))
    }

    #[inline]
    pub(crate) fn unsigned(&mut self, initial: u8) -> Result<u64> {
        let (argument, end) = self.peek_argument(initial)?;
        self.pos = end;
        Ok(argument)
    }

    /// Reads an integer of major type 1 and returns its argument.
    #[inline]
    pub(crate) fn negative(&mut self, initial: u8) -> Result<u64> {
        let (argument, end) = self.peek_argument(initial)?;
        if !integer::allows_negative(argument, self.profile) {
            return Err(self.error(ErrorKind::NegativeOutOfRange));
        }
        self.pos = end;
        Ok(argument)
    }

    /// The content and the end of the next string.
    #[inline]
    fn peek_string(&self, initial: u8) -> Result<(&'de [u8], usize)> {
        let (len, start) = self.peek_argument(initial)?;
        match walk::content(self.input, start, len) {
            Some(content) => Ok((content, start + content.len())),
            None => Err(self.error(ErrorKind::UnexpectedEnd)),
        }
    }

    #[inline]
    pub(crate) fn bytes(&mut self, initial: u8) -> Result<&'de [u8]> {
        let (content, end) = self.peek_string(initial)?;
        self.pos = end;
        Ok(content)
    }

    /// Reads the next item if it is short text in ASCII, as nearly every key is. Its prefix for
    /// `KeyOrder` comes with it.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn plain_text(&mut self) -> Option<(&'de str, u64)> {
        let window = self.window()?;
        let (text, prefix) =
            unchecked::ascii_after_head(window, window[0].wrapping_sub(TEXT).into())?;
        self.pos += 1 + text.len();
        Some((text, prefix))
    }

    pub(crate) fn text(&mut self, initial: u8) -> Result<&'de str> {
        let (content, end) = self.peek_string(initial)?;
        let text = match unchecked::ascii(content) {
            Some(text) => text,
            None => text::check(content, self.profile, self.pos)?,
        };
        self.pos = end;
        Ok(text)
    }

    /// Reads the next item if it is a double of the most common sort.
    #[inline]
    pub(crate) fn plain_double(&mut self) -> Option<f64> {
        let &[DOUBLE, ref bytes @ ..] = self.window::<9>()? else {
            return None;
        };
        let value = f64::from_be_bytes(*bytes);
        float::quick::stays_double(value).then(|| {
            self.pos += 9;
            value
        })
    }

    /// Reads the next item if it is a single of the most common sort.
    #[inline]
    pub(crate) fn plain_single(&mut self) -> Option<f32> {
        let &[SINGLE, ref bytes @ ..] = self.window::<5>()? else {
            return None;
        };
        let bits = u32::from_be_bytes(*bytes);
        float::quick::stays_single(bits).then(|| {
            self.pos += 5;
            f32::from_bits(bits)
        })
    }

    /// Reads the next item if it is a half of the most common sort.
    #[inline]
    pub(crate) fn plain_half(&mut self) -> Option<f64> {
        let &[HALF, high, low] = self.window()? else { return None };
        float::quick::fractional_half(u16::from_be_bytes([high, low])).inspect(|_| self.pos += 3)
    }

    /// Reads the next item as a float, if it is a plain half, a plain single or
    /// an integer of up to 32 bits. A double holds each of these exactly.
    /// Without this, the benchmark's `round_floats` take 59% longer to decode.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn round_number(&mut self) -> Option<f64> {
        let &[initial, ref next @ ..] = self.window::<9>()?;
        let (is_negative, info) = (initial >= NEGATIVE, initial & 0x1f);
        let (argument, size) = match initial {
            HALF => return self.plain_half(),
            SINGLE => return self.plain_single().map(f64::from),
            _ if initial >= BYTES || info > WIDE + 2 || self.profile == Profile::Cde => {
                return None;
            }
            _ if info < WIDE => (info.into(), 1),
            _ => head::shortest_wide(info, *next)?,
        };
        self.pos += size;
        Some((argument as i64 ^ -i64::from(is_negative)) as f64)
    }

    /// Reads a float of any width.
    #[inline]
    pub(crate) fn float(&mut self) -> Result<f64> {
        match self
            .plain_double()
            .or_else(|| self.plain_half())
            .or_else(|| self.plain_single().map(f64::from))
        {
            Some(value) => Ok(value),
            None => self.unusual_float(),
        }
    }

    fn unusual_float(&mut self) -> Result<f64> {
        let head = Head::read(self.input, self.pos)?;
        let value = float::check(head, self.profile, self.pos)?;
        self.pos += head.size();
        Ok(value)
    }

    /// Reads an item of major type 7 that is not a float.
    pub(crate) fn simple(&mut self) -> Result<u8> {
        let head = Head::read(self.input, self.pos)?;
        if head.initial == BREAK {
            return Err(walk::stray_break(self.pos));
        }
        simple::check(head, self.profile)
            .map_err(|error| error.or_at(self.pos).advising(Some(Advice::Lenient)))?;
        self.pos += head.size();
        Ok(head.argument as u8)
    }

    /// Goes one level down, for the item at the position.
    #[inline]
    pub(crate) fn descend(&mut self) -> Result<()> {
        let depth_left = self.depth_left.checked_sub(1);
        self.depth_left = depth_left.ok_or_else(|| self.error(ErrorKind::DepthLimit))?;
        Ok(())
    }

    /// Reads the head of an array, map or tag and goes down into it.
    #[inline]
    pub(crate) fn open(&mut self, initial: u8) -> Result<u64> {
        let (argument, end) = self.peek_argument(initial)?;
        self.descend()?;
        self.pos = end;
        Ok(argument)
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.depth_left += 1;
    }

    /// Reads the next item if it is a bignum that stands for a number, and returns its tag and its digits.
    pub(crate) fn bignum(&mut self) -> Result<Option<(u64, &'de [u8])>> {
        let (initial, mut after) = (self.peek()?, self.clone());
        let tag = if head::major(initial) == TAG { after.open(initial)? } else { return Ok(None) };
        if !integer::is_bignum(tag) {
            return Ok(None);
        }
        let initial = after.peek()?;
        let digits = (head::major(initial) == BYTES).then(|| after.bytes(initial)).transpose()?;
        match digits {
            Some(digits) if integer::is_preferred_bignum(tag, digits, self.profile) => {
                self.pos = after.pos;
                Ok(Some((tag, digits)))
            }
            _ if self.opaque_bignums => Ok(None),
            Some(_) => Err(self
                .error(ErrorKind::InvalidBignum)
                .advising(Some(Advice::RepairOrOpaqueBignums))),
            None => Err(self.error(ErrorKind::InvalidBignum)),
        }
    }

    pub(crate) fn at_end(&self) -> bool {
        self.pos == self.input.len()
    }

    pub(crate) fn expect_end(&self) -> Result<()> {
        if self.at_end() { Ok(()) } else { Err(self.trailing_bytes()) }
    }

    #[cold]
    fn trailing_bytes(&self) -> Error {
        self.error(ErrorKind::TrailingBytes).or_json(self.input)
    }
}
