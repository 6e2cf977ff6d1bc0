//! Reading from a reader: one item, or a sequence of them.

use std::io::{self, BufRead, Read};
use std::iter::FusedIterator;
use std::marker::PhantomData;

use serde::de::DeserializeOwned;

use super::framer::Framer;
use crate::de::{self, Mode, Strict};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;

const MIN_BUFFER: usize = 8 << 10;

/// Splits a reader into items. It reads only while the item at hand is incomplete, and loses nothing
/// when reading fails. The offsets of its errors count from the start of the stream.
#[derive(Debug)]
pub(crate) struct Items<R> {
    reader: R,
    framer: Framer,
    /// `buffer[start..end]` has been read and not yet handed out.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl<R: Read> Items<R> {
    pub(crate) fn new(reader: R, framer: Framer) -> Self {
        Self { reader, framer, buffer: Vec::new(), start: 0, end: 0 }
    }

    /// How much of the stream has been handed out.
    pub(crate) fn offset(&self) -> u64 {
        self.framer.start
    }

    /// What has been read beyond `offset`.
    pub(crate) fn pending(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The bytes of the next item, or `None` at a clean end.
    pub(crate) fn next_item(&mut self) -> Result<Option<&[u8]>> {
        loop {
            let unseen = self.start + self.framer.taken();
            let fault = match self.framer.feed(&self.buffer[unseen..self.end]) {
                Ok(Some(len)) => {
                    let start = std::mem::replace(&mut self.start, unseen + len);
                    return Ok(Some(&self.buffer[start..self.start]));
                }
                Ok(None) if self.fill()? => continue,
                Ok(None) => self.framer.finish(),
                Err(error) => Err(error),
            };
            return fault
                .map(|()| None)
                .map_err(|error| self.framer.explain(error, self.pending()));
        }
    }

    pub(crate) fn expect_end(&mut self) -> Result<()> {
        if self.pending().is_empty() && !self.fill()? {
            return Ok(());
        }
        let error = Error::at(ErrorKind::TrailingBytes, 0).offset_by(self.offset());
        let has_start = self.offset() == self.start as u64;
        Err(if has_start { error.or_json(&self.buffer[..self.end]) } else { error })
    }

    /// Reads once, and tells whether there was more.
    fn fill(&mut self) -> Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            let growth = self.end.min(self.framer.options.max_item_size.saturating_sub(self.end));
            self.buffer.reserve_exact(growth.max(MIN_BUFFER));
            self.buffer.resize(self.buffer.capacity(), 0);
        }
        let room = &mut self.buffer[self.end..];
        let failure = loop {
            match self.reader.read(room) {
                Ok(len) if len <= room.len() => {
                    self.end += len;
                    return Ok(len > 0);
                }
                Ok(_) => {
                    break io::Error::other("the reader claims more bytes than it had room for");
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => break error,
            }
        };
        Err(Error::from(failure).or_at(self.end).offset_by(self.offset()))
    }
}

/// Decodes one item, after which the reader must end.
pub(crate) fn read<M: Mode, T: DeserializeOwned>(reader: impl Read, options: Options) -> Result<T> {
    let mut items = Items::new(reader, Framer::of_mode::<M>(options));
    let value = de::decode_as::<M, T>(items.next_item()?.unwrap_or_default(), options)?;
    items.expect_end()?;
    Ok(value)
}

/// Decodes the next item, and consumes no byte after it.
pub(crate) fn take<M: Mode, T: DeserializeOwned>(
    reader: &mut (impl BufRead + ?Sized),
    options: Options,
) -> Result<T> {
    let (mut framer, mut item) = (Framer::of_mode::<M>(options), Vec::new());
    loop {
        let piece = match reader.fill_buf() {
            Ok([]) => return de::decode_as::<M, T>(&item, options),
            Ok(piece) => piece,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(Error::from(error).or_at(item.len())),
        };
        let end =
            framer.feed(piece).map_err(|error| framer.explain(error, &[&item, piece].concat()))?;
        let piece = &piece[..end.unwrap_or(piece.len())];
        let is_in_one_piece = end.is_some() && item.is_empty();
        if !is_in_one_piece {
            item.extend_from_slice(piece);
        }
        let value = end
            .map(|_| de::decode_as::<M, T>(if is_in_one_piece { piece } else { &item }, options));
        let len = piece.len();
        reader.consume(len);
        if let Some(value) = value {
            return value;
        }
    }
}

/// The items of a sequence in a reader. See [`sequence_from_reader`](crate::sequence_from_reader).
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
impl<R: Read, T: DeserializeOwned, M: Mode> FusedIterator for ReaderSequence<R, T, M> {}
