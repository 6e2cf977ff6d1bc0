//! CBOR sequences (RFC 8742): items one after another, with nothing between them.

use core::iter::FusedIterator;
use core::marker::PhantomData;
#[cfg(feature = "std")]
use std::io::Read;

use serde::Deserialize;
#[cfg(feature = "std")]
use serde::de::DeserializeOwned;

#[cfg(feature = "std")]
use super::{framer::Framer, reader::Items};
use crate::de::{self, Mode, Strict};
#[cfg(feature = "std")]
use crate::error::ErrorKind;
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

/// The items of a sequence in a reader. See [`sequence_from_reader`](crate::sequence_from_reader).
#[cfg(feature = "std")]
#[derive(Debug)]
#[must_use]
pub struct ReaderSequence<R, T, M = Strict> {
    /// Gone after the end, or an error in the data.
    items: Option<Items<R>>,
    /// Whether reading has failed, and the caller has not asked to go on.
    is_paused: bool,
    offset: u64,
    options: Options,
    item: PhantomData<fn() -> (T, M)>,
}

#[cfg(feature = "std")]
impl<R: Read, T, M: Mode> ReaderSequence<R, T, M> {
    pub(crate) fn new(reader: R, options: Options) -> Self {
        let items = Some(Items::new(reader, Framer::of_mode::<M>(options)));
        Self { items, is_paused: false, offset: 0, options, item: PhantomData }
    }

    /// Returns the offset at which the last item that was read ends.
    ///
    /// Do not truncate a log here after an error, because valid items may follow. An item can fail only
    /// because it has a variant that your type does not know, and a damaged length looks like a cut-off
    /// end. `examples/append_only_log.rs` shows how to recover a log safely.
    pub fn offset(&self) -> usize {
        self.offset.try_into().unwrap_or(usize::MAX)
    }

    /// Returns the offset as a `u64`. On a 32-bit target, a stream can be too long for
    /// [`offset`](Self::offset).
    pub fn stream_offset(&self) -> u64 {
        self.offset
    }

    /// Continues after an I/O error such as `WouldBlock` or `TimedOut`, without losing data.
    ///
    /// Returns whether more items can follow. None can follow after the end of the stream or after an
    /// error in the data.
    ///
    /// ```
    /// # use std::io::{self, Read};
    /// # struct Stall(bool);
    /// # impl Read for Stall {
    /// #     fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
    /// #         if std::mem::take(&mut self.0) { Err(io::ErrorKind::TimedOut.into()) } else { Ok(0) }
    /// #     }
    /// # }
    /// # let socket = b"\x62h".chain(Stall(true)).chain(&b"i"[..]);
    /// let mut words = dcbor::sequence_from_reader::<_, String>(socket);
    /// let error = io::Error::from(words.next().unwrap().unwrap_err());
    /// assert_eq!(error.kind(), io::ErrorKind::TimedOut);
    /// assert!(words.resume());
    /// assert_eq!(words.next().unwrap()?, "hi");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn resume(&mut self) -> bool {
        self.is_paused = false;
        self.items.is_some()
    }
}

#[cfg(feature = "std")]
impl<R: Read, T: DeserializeOwned, M: Mode> Iterator for ReaderSequence<R, T, M> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let items = self.items.as_mut().filter(|_| !self.is_paused)?;
        let last = match items.next_item() {
            Ok(Some(bytes)) => match de::decode_as::<M, T>(bytes, self.options) {
                Ok(value) => {
                    self.offset = items.offset();
                    return Some(Ok(value));
                }
                Err(error) => Some(error.offset_by(self.offset)),
            },
            Ok(None) => None,
            Err(error) => Some(error),
        };
        self.is_paused = last.as_ref().is_some_and(|error| error.kind() == ErrorKind::Io);
        if !self.is_paused {
            self.items = None;
        }
        last.map(Err)
    }
}

/// Only [`resume`](ReaderSequence::resume) makes it go on.
#[cfg(feature = "std")]
impl<R: Read, T: DeserializeOwned, M: Mode> FusedIterator for ReaderSequence<R, T, M> {}
