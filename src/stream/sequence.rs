//! A CBOR sequence (RFC 8742) in a slice: items one after another, with nothing between them.

use core::iter::FusedIterator;
use core::marker::PhantomData;

use serde::Deserialize;

use crate::de::{self, Mode, Strict};
use crate::error::Result;
use crate::options::Options;

/// The items of a sequence in a slice. See [`sequence_from_slice`](crate::sequence_from_slice).
#[derive(Debug)]
#[must_use]
pub struct SliceSequence<'de, T, M = Strict> {
    rest: &'de [u8],
    offset: usize,
    options: Options,
    item: PhantomData<fn() -> (T, M)>,
}

impl<'de, T, M> SliceSequence<'de, T, M> {
    pub(crate) fn new(bytes: &'de [u8], options: Options) -> Self {
        Self { rest: bytes, offset: 0, options, item: PhantomData }
    }

    /// Returns the offset at which the last item that was read ends.
    ///
    /// Do not truncate a log here after an error, because valid items may follow. An item can fail only
    /// because it has a variant that your type does not know, and a damaged length looks like a cut-off
    /// end. `examples/append_only_log.rs` shows how to recover a log safely.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl<'de, T: Deserialize<'de>, M: Mode> Iterator for SliceSequence<'de, T, M> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let input = core::mem::take(&mut self.rest);
        (!input.is_empty()).then(|| {
            let taken = de::decode_first::<M, T>(input, self.options);
            let (value, rest) = taken.map_err(|error| error.offset_by(self.offset as u64))?;
            self.offset += input.len() - rest.len();
            self.rest = rest;
            Ok(value)
        })
    }
}

impl<'de, T: Deserialize<'de>, M: Mode> FusedIterator for SliceSequence<'de, T, M> {}
