//! CBOR sequences (RFC 8742): items one after another, with nothing between them.

use core::iter::FusedIterator;
use core::marker::PhantomData;
#[cfg(feature = "std")]
use std::io::Read;

use serde::Deserialize;
#[cfg(feature = "std")]
use serde::de::DeserializeOwned;

#[cfg(feature = "std")]
use super::framer::Framer;
use crate::de;
use crate::error::Result;
use crate::options::Options;

/// The items of a sequence in a slice. See [`sequence_from_slice`](crate::sequence_from_slice).
#[derive(Debug)]
#[must_use]
pub struct SliceSequence<'de, T> {
    rest: &'de [u8],
    offset: usize,
    options: Options,
    item: PhantomData<fn() -> T>,
}

impl<'de, T> SliceSequence<'de, T> {
    pub(crate) fn new(bytes: &'de [u8], options: Options) -> Self {
        Self { rest: bytes, offset: 0, options, item: PhantomData }
    }

    /// Where the last good item ends. After an error, this is where to cut a damaged log.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl<'de, T: Deserialize<'de>> Iterator for SliceSequence<'de, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let input = core::mem::take(&mut self.rest);
        (!input.is_empty()).then(|| {
            let taken = de::decode_first(input, self.options);
            let (value, rest) = taken.map_err(|error| error.offset_by(self.offset))?;
            self.offset += input.len() - rest.len();
            self.rest = rest;
            Ok(value)
        })
    }
}

impl<'de, T: Deserialize<'de>> FusedIterator for SliceSequence<'de, T> {}

/// The items of a sequence in a reader. See [`sequence_from_reader`](crate::sequence_from_reader).
#[cfg(feature = "std")]
#[derive(Debug)]
#[must_use]
pub struct ReaderSequence<R, T> {
    /// Gone after the end or an error.
    framer: Option<Framer<R>>,
    offset: usize,
    options: Options,
    item: PhantomData<fn() -> T>,
}

#[cfg(feature = "std")]
impl<R: Read, T> ReaderSequence<R, T> {
    pub(crate) fn new(reader: R, options: Options) -> Self {
        Self { framer: Some(Framer::new(reader, options)), offset: 0, options, item: PhantomData }
    }

    /// Where the last good item ends. After an error, this is where to cut a damaged log.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

#[cfg(feature = "std")]
impl<R: Read, T: DeserializeOwned> Iterator for ReaderSequence<R, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let mut framer = self.framer.take()?;
        let item =
            framer.next_item().transpose()?.and_then(|bytes| de::decode(bytes, self.options));
        if item.is_ok() {
            self.offset = framer.offset();
            self.framer = Some(framer);
        }
        Some(item.map_err(|error| error.offset_by(self.offset)))
    }
}

#[cfg(feature = "std")]
impl<R: Read, T: DeserializeOwned> FusedIterator for ReaderSequence<R, T> {}
