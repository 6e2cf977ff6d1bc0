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
pub(crate) const UNDEFINED: u8 = 0xf7;
pub(crate) const HALF: u8 = 0xf9;
pub(crate) const SINGLE: u8 = 0xfa;
pub(crate) const DOUBLE: u8 = 0xfb;
pub(crate) const BREAK: u8 = 0xff;

/// The tag that only says that CBOR follows (RFC 8949 section 3.4.6).
pub(crate) const SELF_DESCRIBED: u64 = 55799;

/// The bits of an initial byte that hold its additional information. The others hold the major type.
const INFO_BITS: u8 = 0x1f;

/// The additional information from which on the argument follows the initial byte.
pub(crate) const WIDE: u8 = 24;
/// The first additional information after the four widths. It is reserved, as are the next two.
const RESERVED: u8 = 28;
/// The additional information of an indefinite length.
pub(crate) const INDEFINITE: u8 = 31;

/// The least simple value that has a head of two bytes.
const LEAST_WIDE_SIMPLE: u64 = 32;

/// The size of the longest head.
pub(crate) const LONGEST: usize = 9;

/// The least argument that needs 1, 2, 4 and 8 bytes of its own.
pub(crate) const LEAST: [u64; 4] = [WIDE as u64, 1 << 8, 1 << 16, 1 << 32];

/// The major type of an initial byte.
#[inline]
pub(crate) const fn major(initial: u8) -> u8 {
    initial & !INFO_BITS
}

/// The additional information of an initial byte.
#[inline]
pub(crate) const fn info(initial: u8) -> u8 {
    initial & INFO_BITS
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
            WIDE..RESERVED => {
                let bytes = input.get(at + 1..at + head.size()).ok_or_else(cut)?;
                head.argument = bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            }
            INDEFINITE if !matches!(head.major(), UNSIGNED | NEGATIVE | TAG) => {}
            _ => return Err(Error::malformed(format_args!("{initial:#04x} is reserved"), at)),
        }
        if initial == SIMPLE | WIDE && head.argument < LEAST_WIDE_SIMPLE {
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
        info(self.initial)
    }

    /// How many bytes the head takes.
    #[inline]
    pub(crate) const fn size(self) -> usize {
        match self.info() {
            info @ WIDE..RESERVED => 1 + (1 << (info - WIDE)),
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
        let last = self.size() - 1;
        (0..last + 1).map(move |index| {
            if index == 0 { self.initial } else { (self.argument >> (8 * (last - index))) as u8 }
        })
    }
}

/// Returns the width class of an argument of 24 or more. An argument of class `c` takes `1 << c` bytes, and is at least
/// `LEAST[c]`.
#[inline]
fn width_class(argument: u64) -> u8 {
    LEAST[1..].iter().take_while(|&&least| argument >= least).count() as u8
}

/// Splits off the unsigned integer with which `input` begins, if it is below 256 and has the shortest head.
///
/// This is a fast path for `Cursor::unsigned`. The two patterns are the only encodings that such a number has. The test
/// `a_list_of_bytes_is_read_as_any_other_list` compares the two.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn split_byte(input: &[u8]) -> Option<(u8, &[u8])> {
    match *input {
        [WIDE, value @ WIDE..=u8::MAX, ref rest @ ..] | [value @ ..WIDE, ref rest @ ..] => {
            Some((value, rest))
        }
        _ => None,
    }
}

/// Returns the argument and the size of a head with `info` of 24 or more, from the eight bytes that come `next`.
///
/// This is a fast path for `Head::read` followed by `is_shortest`, and returns `None` if either would fail. The test
/// `every_initial_byte_as_an_integer_with_input_after_it` compares it with the model at the bounds of each width.
#[inline]
pub(crate) fn shortest_wide(info: u8, next: [u8; 8]) -> Option<(u64, usize)> {
    let of_class = |class: usize| {
        let argument = leading_argument(u64::from_be_bytes(next), class);
        (argument >= LEAST[class]).then_some((argument, 1 + (1 << class)))
    };
    // Each width has its own branch, in which the size is a constant. The processor can then predict where the next
    // item starts, and need not wait for the load.
    match info - WIDE {
        0 => of_class(0),
        1 => of_class(1),
        2 => of_class(2),
        3 => of_class(3),
        _ => None,
    }
}

/// Returns the argument of this width class with which `word` begins.
#[inline]
pub(super) fn leading_argument(word: u64, class: usize) -> u64 {
    word >> (u64::BITS - (u8::BITS << class))
}
