//! Finding where items end in a stream, so that each can be decoded as a slice.

use std::io::{self, Read};

use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::wire::walk::{Step, Walker};

const MIN_BUFFER: usize = 8 << 10;

/// Splits a stream into items. It reads only while the item at hand is incomplete.
#[derive(Debug)]
pub(crate) struct Framer<R> {
    reader: R,
    options: Options,
    /// Whether items need only be well-formed.
    is_lenient: bool,
    /// `buffer[start..end]` has been read and not yet handed out.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Where `start` is in the stream.
    offset: usize,
}

impl<R: Read> Framer<R> {
    pub(crate) fn new(reader: R, options: Options) -> Self {
        Self { reader, options, is_lenient: false, buffer: Vec::new(), start: 0, end: 0, offset: 0 }
    }

    /// A framer for any well-formed CBOR.
    #[cfg(feature = "cli")]
    pub(crate) fn lenient(reader: R, options: Options) -> Self {
        Self { is_lenient: true, ..Self::new(reader, options) }
    }

    /// How much of the stream has been handed out.
    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    /// What has been read beyond `offset`.
    pub(crate) fn pending(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The bytes of the next item, or `None` at a clean end. An error's offset counts from the
    /// item's start.
    pub(crate) fn next_item(&mut self) -> Result<Option<&[u8]>> {
        if self.pending().is_empty() && !self.fill()? {
            return Ok(None);
        }
        let len = self.measure().map_err(|error| self.explain(error))?;
        self.start += len;
        self.offset = self.offset.saturating_add(len);
        Ok(Some(&self.buffer[self.start - len..self.start]))
    }

    pub(crate) fn expect_end(&mut self) -> Result<()> {
        if self.pending().is_empty()
            && !self.fill().map_err(|error| error.offset_by(self.offset))?
        {
            return Ok(());
        }
        Err(Error::at(ErrorKind::TrailingBytes, self.offset))
    }

    fn measure(&mut self) -> Result<usize> {
        let options = self.options;
        let check_size = |size: u64| options.check_size(size).map_err(|error| error.or_at(0));
        let mut walker = Walker::new(0, options.max_depth);
        loop {
            match walker.step(self.pending()) {
                Ok(Some(Step::Item(item))) if item.head.is_indefinite() && !self.is_lenient => {
                    return Err(Error::at(ErrorKind::IndefiniteLength, item.start));
                }
                Ok(Some(_)) => {}
                Ok(None) => return check_size(walker.pos as u64).map(|()| walker.pos),
                Err(error) if error.kind() == ErrorKind::UnexpectedEnd => {
                    check_size(walker.least_len(self.pending()))?;
                    if !self.fill()? {
                        return Err(error);
                    }
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// Prefers a rule that the item breaks earlier on, as the decoder of a slice would report it.
    fn explain(&self, error: Error) -> Error {
        if error.kind() == ErrorKind::Io {
            return error;
        }
        let earlier = self.options.cursor(self.pending()).skip().err();
        let earlier =
            earlier.filter(|it| !self.is_lenient && it.kind() != ErrorKind::UnexpectedEnd);
        earlier.unwrap_or(error).with_path_in(self.pending(), 0)
    }

    /// Reads once, and tells whether there was more.
    fn fill(&mut self) -> Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            let growth = self.end.min(self.options.max_item_size.saturating_sub(self.end));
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
        Err(Error::io(failure).or_at(self.end))
    }
}
