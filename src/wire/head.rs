//! Heads (RFC 8949 section 3) and the rule that each is as short as it can be.

use alloc::vec::Vec;

use super::unchecked;
use crate::error::{Error, ErrorKind, Result};

// Major types, in the position they have in the initial byte.
pub(crate) const UNSIGNED: u8 = 0x00;
pub(crate) const NEGATIVE: u8 = 0x20;
pub(crate) const BYTES: u8 = 0x40;
pub(crate) const TEXT: u8 = 0x60;
pub(crate) const ARRAY: u8 = 0x80;
pub(crate) const MAP: u8 = 0xa0;
pub(crate) const TAG: u8 = 0xc0;
pub(crate) const SIMPLE: u8 = 0xe0;

// Initial bytes of major type 7.
pub(crate) const FALSE: u8 = 0xf4;
pub(crate) const TRUE: u8 = 0xf5;
pub(crate) const NULL: u8 = 0xf6;
pub(crate) const UNDEFINED: u8 = 0xf7;
pub(crate) const HALF: u8 = 0xf9;
pub(crate) const SINGLE: u8 = 0xfa;
pub(crate) const DOUBLE: u8 = 0xfb;
pub(crate) const BREAK: u8 = 0xff;

/// The additional information from which on the argument follows the initial byte.
pub(crate) const WIDE: u8 = 24;
/// The additional information of an indefinite length.
pub(crate) const INDEFINITE: u8 = 31;

/// The size of the longest head.
pub(crate) const LONGEST: usize = 9;

/// The least argument that needs 1, 2, 4 and 8 bytes of its own.
pub(crate) const LEAST: [u64; 4] = [WIDE as u64, 1 << 8, 1 << 16, 1 << 32];

/// How many bytes follow an initial byte, by its additional information.
pub(crate) const FOLLOWING: [u8; 32] = {
    let mut following = [0; 32];
    (following[24], following[25], following[26], following[27]) = (1, 2, 4, 8);
    following
};

/// The major type of an initial byte.
#[inline]
pub(crate) const fn major(initial: u8) -> u8 {
    initial & 0xe0
}

/// An initial byte and its argument. The argument of a float is its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Head {
    pub(crate) initial: u8,
    pub(crate) argument: u64,
}

impl Head {
    /// The shortest head for `argument`.
    #[inline]
    pub(crate) fn new(major: u8, argument: u64) -> Self {
        let info = if argument < LEAST[0] { argument as u8 } else { WIDE + width_class(argument) };
        Self { initial: major | info, argument }
    }

    /// Reads the head at `at`, in any well-formed spelling.
    pub(crate) fn read(input: &[u8], at: usize) -> Result<Self> {
        let cut = || Error::at(ErrorKind::UnexpectedEnd, at);
        let initial = *input.get(at).ok_or_else(cut)?;
        let mut head = Self { initial, argument: 0 };
        match head.info() {
            info @ ..WIDE => head.argument = info.into(),
            WIDE..28 => {
                let bytes = input.get(at + 1..at + head.size()).ok_or_else(cut)?;
                head.argument = bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            }
            INDEFINITE if !matches!(head.major(), UNSIGNED | NEGATIVE | TAG) => {}
            _ => return Err(Error::malformed(format_args!("{initial:#04x} is reserved"), at)),
        }
        if initial == SIMPLE | WIDE && head.argument < 32 {
            return Err(Error::malformed("a simple value below 32 has no two-byte form", at));
        }
        Ok(head)
    }

    #[inline]
    pub(crate) fn major(self) -> u8 {
        major(self.initial)
    }

    #[inline]
    pub(crate) fn info(self) -> u8 {
        self.initial & 0x1f
    }

    /// How many bytes the head takes.
    #[inline]
    pub(crate) fn size(self) -> usize {
        match self.info() {
            info @ WIDE..28 => 1 + (1 << (info - WIDE)),
            _ => 1,
        }
    }

    pub(crate) fn is_indefinite(self) -> bool {
        self.info() == INDEFINITE
    }

    pub(crate) fn is_float(self) -> bool {
        matches!(self.initial, HALF..=DOUBLE)
    }

    /// Whether this head, which is not a float's, is definite and as short as it can be.
    pub(crate) fn is_shortest(self) -> bool {
        self == Self::new(self.major(), self.argument)
    }

    pub(crate) fn bytes(self) -> impl Iterator<Item = u8> {
        let following = self.argument.to_be_bytes().into_iter().skip(LONGEST - self.size());
        [self.initial].into_iter().chain(following)
    }

    #[inline(always)]
    pub(crate) fn write(self, out: &mut Vec<u8>) {
        match self.size() {
            1 => self.write_with::<0>(out),
            2 => self.write_with::<1>(out),
            3 => self.write_with::<2>(out),
            5 => self.write_with::<4>(out),
            _ => self.write_with::<8>(out),
        }
    }

    /// Appends the head as `write` does, but without a branch on its size. That
    /// is faster where the size changes at random.
    #[inline(always)]
    pub(crate) fn write_any_size(self, out: &mut Vec<u8>) {
        self.store(out, usize::from(FOLLOWING[usize::from(self.info())]), false);
    }

    /// Appends a head with `N` bytes after its initial one. Unless `N` is 8, that takes a single store.
    #[inline(always)]
    pub(crate) fn write_with<const N: usize>(self, out: &mut Vec<u8>) {
        self.store(out, N, N < 8);
    }

    /// Appends the initial byte and the `following` bytes, by moves of a fixed width.
    #[inline(always)]
    fn store(self, out: &mut Vec<u8>, following: usize, as_one_word: bool) {
        if !unchecked::has_room(out, LONGEST) {
            return self.write_growing(out);
        }
        let argument = self.argument.wrapping_shl(64 - 8 * following as u32);
        unchecked::append(
            out,
            LONGEST,
            #[inline(always)]
            |_, tail| {
                if as_one_word {
                    let bytes = u64::from(self.initial) | argument.swap_bytes() << 8;
                    tail.push(&bytes.to_le_bytes(), 1 + following);
                } else {
                    tail.push(&[self.initial], 1);
                    tail.push(&argument.to_be_bytes(), following);
                }
            },
        );
    }

    #[cold]
    fn write_growing(self, out: &mut Vec<u8>) {
        out.extend(self.bytes());
    }
}

/// The index in `LEAST` of the width that an argument of 24 or more needs.
#[inline]
fn width_class(argument: u64) -> u8 {
    LEAST[1..].iter().take_while(|&&least| argument >= least).count() as u8
}

/// Appends the shortest head for `argument`.
#[inline]
pub(crate) fn write(out: &mut Vec<u8>, major: u8, argument: u64) {
    if argument < LEAST[0] {
        out.push(major | argument as u8);
    } else {
        write_wide(out, major, argument);
    }
}

/// Appends a byte string or a text string as it is.
#[inline]
pub(crate) fn write_string(out: &mut Vec<u8>, major: u8, content: &[u8]) {
    write(out, major, content.len() as u64);
    out.extend_from_slice(content);
}

/// Appends an unsigned integer below 256. There is no branch, as the bytes of a hash are random.
#[inline]
pub(crate) fn write_byte(out: &mut Vec<u8>, value: u8) {
    static HEADS: [[u8; 2]; 256] = {
        let (mut heads, mut value) = ([[0; 2]; 256], 0);
        while value < heads.len() {
            heads[value] =
                if value < WIDE as usize { [value as u8, 0] } else { [WIDE, value as u8] };
            value += 1;
        }
        heads
    };
    unchecked::append(out, 2, |_, tail| {
        tail.push(&HEADS[usize::from(value)], 1 + usize::from(value >= WIDE));
    });
}

#[inline(always)]
fn write_wide(out: &mut Vec<u8>, major: u8, argument: u64) {
    let class = width_class(argument);
    let head = Head { initial: major | (WIDE + class), argument };
    match class {
        0 => head.write_with::<1>(out),
        1 => head.write_with::<2>(out),
        2 => head.write_with::<4>(out),
        _ => head.write_with::<8>(out),
    }
}

/// The unsigned integer with which `input` begins, if it is below 256 and shortest, and the rest.
#[inline(always)]
pub(crate) fn split_byte(input: &[u8]) -> Option<(u8, &[u8])> {
    match *input {
        [WIDE, value @ WIDE..=u8::MAX, ref rest @ ..] | [value @ ..WIDE, ref rest @ ..] => {
            Some((value, rest))
        }
        _ => None,
    }
}

/// The argument and size of a head that has `info` of 24 or more and is followed by the bytes
/// `next`, if that head is definite and shortest. Any `info` from 28 on gives `None`.
#[inline]
pub(crate) fn shortest_wide(info: u8, next: [u8; 8]) -> Option<(u64, usize)> {
    let of_class = |class: usize| {
        let argument = u64::from_be_bytes(next) >> (64 - (8 << class));
        (argument >= LEAST[class]).then_some((argument, 1 + (1 << class)))
    };
    // With a branch for each width, the processor goes on to the next item on a guess.
    match info - WIDE {
        0 => of_class(0),
        1 => of_class(1),
        2 => of_class(2),
        3 => of_class(3),
        _ => None,
    }
}
