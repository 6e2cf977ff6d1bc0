//! Walking over any well-formed CBOR head by head, for tools that look at an encoding itself.
//!
//! It needs no allocator, and applies no rule of a profile. It checks each head by itself, but does not count the parts of
//! an array or a map. So it goes on from one item of a sequence to the next, and yields a break wherever there is one.
//!
//! ```
//! use dcbor::tokens::{Head, Tokens};
//!
//! // [_ 1_0, "a"]
//! let tokens: Vec<_> = Tokens::new(b"\x9f\x18\x01\x61a\xff").collect::<Result<_, _>>()?;
//! let heads: Vec<_> = tokens.iter().map(|token| (token.offset(), token.head())).collect();
//! assert_eq!(heads, [(0, Head::Array(None)), (1, Head::Unsigned(1)), (3, Head::Text(Some(1))), (5, Head::Break)]);
//! assert!(!tokens[1].is_shortest());
//! assert_eq!(tokens[2].content(), b"a");
//! # Ok::<(), dcbor::Error>(())
//! ```

use core::iter::FusedIterator;

use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{self, ARRAY, BREAK, BYTES, MAP, NEGATIVE, TAG, TEXT, UNSIGNED};
use crate::wire::{float, walk};

/// What a head says. A length is `None` if it is indefinite, and the parts then go on up to a [`Break`](Self::Break).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Head {
    /// An integer from 0 up.
    Unsigned(u64),
    /// The integer that is -1 minus this number.
    Negative(u64),
    /// A byte string with this length.
    Bytes(Option<u64>),
    /// Text with this length in bytes. It is not checked to be UTF-8.
    Text(Option<u64>),
    /// An array. This many items follow as its elements.
    Array(Option<u64>),
    /// A map. This many keys follow, each with its value.
    Map(Option<u64>),
    /// A tag. One item follows as its content.
    Tag(u64),
    /// A simple value. The numbers 20 to 23 are `false`, `true`, `null` and `undefined`.
    Simple(u8),
    /// A float of any width.
    Float(f64),
    /// The end of an item of indefinite length.
    Break,
}

/// A head, with its content if it is that of a string with a definite length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    offset: usize,
    head: head::Head,
    bytes: &'a [u8],
}

impl<'a> Token<'a> {
    /// Returns where the head starts in the input.
    pub fn offset(self) -> usize {
        self.offset
    }

    /// Returns what the head says.
    pub fn head(self) -> Head {
        let (argument, len) =
            (self.head.argument, (!self.head.is_indefinite()).then_some(self.head.argument));
        match self.head.major() {
            UNSIGNED => Head::Unsigned(argument),
            NEGATIVE => Head::Negative(argument),
            BYTES => Head::Bytes(len),
            TEXT => Head::Text(len),
            ARRAY => Head::Array(len),
            MAP => Head::Map(len),
            TAG => Head::Tag(argument),
            _ if self.head.initial == BREAK => Head::Break,
            _ if self.head.is_float() => Head::Float(float::decode(self.head)),
            _ => Head::Simple(argument as u8),
        }
    }

    /// Returns the bytes of the head and the content, as they are in the input.
    pub fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// Returns the content of a string with a definite length. Any other token has none.
    pub fn content(self) -> &'a [u8] {
        &self.bytes[self.head.size()..]
    }

    /// Returns whether the head is definite, and no shorter head says the same.
    pub fn is_shortest(self) -> bool {
        float::is_preferred(self.head)
    }
}

/// An iterator over the tokens of an input. It ends after an error, which is for a head that is cut off or malformed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Tokens<'a> {
    input: &'a [u8],
    offset: usize,
}

impl<'a> Tokens<'a> {
    /// Begins at the start of `input`.
    pub fn new(input: &'a [u8]) -> Self {
        Self::starting_at(input, 0)
    }

    /// Begins with the head at `offset`.
    pub fn starting_at(input: &'a [u8], offset: usize) -> Self {
        Self { input, offset }
    }

    fn read(&self) -> Result<Token<'a>> {
        let (head, offset) = (walk::head(self.input, self.offset)?.0, self.offset);
        let content = if walk::is_string(head) { head.argument } else { 0 };
        let bytes = walk::content(self.input, offset, content.saturating_add(head.size() as u64));
        Ok(Token {
            offset,
            head,
            bytes: bytes.ok_or_else(|| Error::at(ErrorKind::UnexpectedEnd, offset))?,
        })
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let token = (self.offset < self.input.len()).then(|| self.read())?;
        self.offset =
            token.as_ref().map_or(self.input.len(), |token| token.offset + token.bytes.len());
        Some(token)
    }
}

impl FusedIterator for Tokens<'_> {}
