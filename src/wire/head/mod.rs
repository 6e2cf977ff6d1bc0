//! Heads (RFC 8949 section 3) and the rule that each is as short as it can be.

#[cfg(feature = "alloc")]
mod append;

#[cfg(feature = "alloc")]
pub(crate) use self::append::{string, write, write_byte, write_string};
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
#[cfg(feature = "alloc")]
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
#[cfg(feature = "alloc")]
pub(crate) const LONGEST: usize = 9;

/// The least argument that needs 1, 2, 4 and 8 bytes of its own.
pub(crate) const LEAST: [u64; 4] = [WIDE as u64, 1 << 8, 1 << 16, 1 << 32];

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

    /// The head of the simple value with this initial byte.
    #[cfg(feature = "alloc")]
    pub(crate) fn simple(initial: u8) -> Self {
        Self::new(SIMPLE, (initial - SIMPLE).into())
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
    pub(crate) const fn major(self) -> u8 {
        major(self.initial)
    }

    #[inline]
    pub(crate) const fn info(self) -> u8 {
        self.initial & 0x1f
    }

    /// How many bytes the head takes.
    #[inline]
    pub(crate) const fn size(self) -> usize {
        match self.info() {
            info @ WIDE..28 => 1 + (1 << (info - WIDE)),
            _ => 1,
        }
    }

    pub(crate) fn is_indefinite(self) -> bool {
        self.info() == INDEFINITE
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn is_float(self) -> bool {
        matches!(self.initial, HALF..=DOUBLE)
    }

    /// Whether this head, which is not a float's, is definite and as short as it can be.
    pub(crate) fn is_shortest(self) -> bool {
        self == Self::new(self.major(), self.argument)
    }

    pub(crate) fn bytes(self) -> impl Iterator<Item = u8> {
        let last = self.size() - 1;
        (0..last + 1).map(move |index| {
            if index == 0 { self.initial } else { (self.argument >> (8 * (last - index))) as u8 }
        })
    }
}

/// The index in `LEAST` of the width that an argument of 24 or more needs.
#[inline]
fn width_class(argument: u64) -> u8 {
    LEAST[1..].iter().take_while(|&&least| argument >= least).count() as u8
}

/// The unsigned integer with which `input` begins, if it is below 256 and shortest, and the rest.
#[cfg_attr(for_speed, inline(always))]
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
