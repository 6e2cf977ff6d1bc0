//! Checked reading of single items: the steps that the checker and the deserializer share.
//!
//! A method that fails leaves the position where it was.
//!
//! The methods whose names begin with `plain` are fast paths. Each reads only items that are certain to follow every
//! rule, and returns `None` for all others, so only the general methods ever report a fault. A fast path looks at a
//! window of a fixed size, and so it also declines near the end of the input. `decodes` and `refuses` in
//! `tests/common/mod.rs` read each case both there and in front of more bytes.

use super::head::{
    self, BREAK, BYTES, DOUBLE, HALF, Head, LONGEST, NEGATIVE, SINGLE, TAG, TEXT, WIDE,
};
use super::profile::Profile;
use super::stack::StackLimit;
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
    pub(crate) stack: StackLimit,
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

    /// Returns the next `N` bytes for a fast path, if the input has so many. A build that is optimized for size has no
    /// fast paths.
    #[cfg_attr(for_speed, inline(always))]
    fn window<const N: usize>(&self) -> Option<&'de [u8; N]> {
        if cfg!(for_size) {
            return None;
        }
        // If the end wraps, the range is backwards and `get` returns `None`.
        self.input.get(self.pos..self.pos.wrapping_add(N))?.first_chunk()
    }

    /// Returns the argument and the end of the next head, which is not of major type 7. The head must be as short as it
    /// can be.
    #[cfg_attr(for_speed, inline(always))]
    fn peek_argument(&self, initial: u8) -> Result<(u64, usize)> {
        let info = head::info(initial);
        if info < WIDE {
            return Ok((info.into(), self.pos + 1));
        }
        let wide =
            self.window::<LONGEST>().and_then(|&[_, next @ ..]| head::shortest_wide(info, next));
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

    /// A fast path for `unsigned`, which also finds out whether the next item is an unsigned integer.
    ///
    /// Without it, the benchmark's `integer_map` takes 25% longer to decode.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn plain_unsigned(&mut self) -> Option<u64> {
        let &[initial, ref next @ ..] = self.window::<LONGEST>()?;
        // Major type 0 adds no bits, so the initial byte is its own additional information. That of any other type is
        // too large for `shortest_wide`.
        let (value, size) =
            if initial < WIDE { (initial.into(), 1) } else { head::shortest_wide(initial, *next)? };
        self.pos += size;
        Some(value)
    }

    /// A fast path for `unsigned` and `negative`, for an integer key that fits `i64`. Both profiles allow all of those.
    /// It also returns the first word of the key, for `KeyOrder`.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn plain_label(&mut self) -> Option<(i64, u64)> {
        let initial = *self.input.get(self.pos).filter(|&&initial| initial < BYTES)?;
        let (argument, size, prefix) = match head::info(initial) {
            info @ ..WIDE => (info.into(), 1, word::of_byte(initial)),
            info => {
                let &[_, next @ ..] = self.window::<LONGEST>()?;
                let (argument, size) = head::shortest_wide(info, next)?;
                (i64::try_from(argument).ok()?, size, word::prefix(self.input, self.pos, size))
            }
        };
        self.pos += size;
        // Major type 1 stands for `-1 - argument`, which is the complement.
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

    /// A fast path for `text`, for ASCII of up to 23 bytes, as nearly every key is. It also returns the first word of
    /// the item, for `KeyOrder`.
    ///
    /// Such text has only one head, and ASCII is both UTF-8 and NFC. Without this, the benchmark's `twitter` takes 30%
    /// longer to decode, and `mesh` twice as long.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn plain_text(&mut self) -> Option<(&'de str, u64)> {
        let window = self.window()?;
        // For any other item, the difference is a length that does not fit the window.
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

    /// A fast path for `float`, for a double that `stays_double` shows to have no other encoding.
    #[inline]
    pub(crate) fn plain_double(&mut self) -> Option<f64> {
        let &[DOUBLE, ref bytes @ ..] = self.window::<LONGEST>()? else {
            return None;
        };
        let value = f64::from_be_bytes(*bytes);
        float::fast::stays_double(value).then(|| {
            self.pos += 1 + bytes.len();
            value
        })
    }

    /// A fast path for `float`, for a single that `stays_single` shows to have no other encoding.
    #[inline]
    pub(crate) fn plain_single(&mut self) -> Option<f32> {
        let &[SINGLE, ref bytes @ ..] = self.window::<{ 1 + size_of::<f32>() }>()? else {
            return None;
        };
        let bits = u32::from_be_bytes(*bytes);
        float::fast::stays_single(bits).then(|| {
            self.pos += 1 + bytes.len();
            f32::from_bits(bits)
        })
    }

    /// A fast path for `float`, for a half that `fractional_half` shows to have no other encoding.
    #[inline]
    pub(crate) fn plain_half(&mut self) -> Option<f64> {
        let &[HALF, bytes @ ..] = self.window::<{ 1 + size_of::<u16>() }>()? else { return None };
        float::fast::fractional_half(u16::from_be_bytes(bytes))
            .inspect(|_| self.pos += 1 + bytes.len())
    }

    /// A fast path for reading a float that has been shortened or reduced: a plain half, a plain single or an integer
    /// of up to 32 bits.
    ///
    /// A double holds each of these exactly, so no test for exactness is needed. The float tests in
    /// `tests/encoding/exhaustive.rs` decode whole arrays, and so go through it. Without it, the benchmark's
    /// `round_floats` take 59% longer to decode.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn plain_round_number(&mut self) -> Option<f64> {
        let &[initial, ref next @ ..] = self.window::<LONGEST>()?;
        let (is_negative, info) = (initial >= NEGATIVE, head::info(initial));
        let (argument, size) = match initial {
            HALF => return self.plain_half(),
            SINGLE => return self.plain_single().map(f64::from),
            // CDE reduces no float, and an integer of eight bytes may not be exact.
            _ if initial >= BYTES || info > WIDE + 2 || self.profile == Profile::Cde => {
                return None;
            }
            _ if info < WIDE => (info.into(), 1),
            _ => head::shortest_wide(info, *next)?,
        };
        self.pos += size;
        // This takes the complement of a negative argument without a branch.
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
        if self.depth_left == 0 || self.stack.is_reached() {
            return Err(Error::too_deep(self.depth_left).or_at(self.pos));
        }
        self.depth_left -= 1;
        Ok(())
    }

    /// Reads the head of an array, map or tag and goes down into it.
    #[cfg_attr(for_speed, inline(always))]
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
