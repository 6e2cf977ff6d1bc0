//! The items of a reader, as slices.

use std::io::{self, BufRead, Read};

use serde::de::DeserializeOwned;

use super::framer::Framer;
use crate::de::{self, Mode};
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
