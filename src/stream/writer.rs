//! Writing to a writer: one item, or an array or a sequence piece by piece.

use std::cell::Cell;
use std::io::Write;

use serde::Serialize;

use super::encoder::Encoder;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::wire::head::{ARRAY, Head};

/// A buffer up to this size is kept for as long as the thread lives.
const SMALL: usize = 64 << 10;

/// A larger one is kept while it is in use, up to this size.
const LARGE: usize = 8 << 20;

/// A large buffer is freed after so many items in a row have needed less than an eighth of it.
const PATIENCE: u32 = 16;

#[derive(Default)]
struct Spare {
    encoder: Encoder,
    /// The capacity that recent items have needed, which is reserved in one step if it was not kept.
    capacity: usize,
    small_items: u32,
}

thread_local! {
    /// Taken out while it is in use, so that a nested call or a panic finds or leaves nothing.
    static SPARE: Cell<Option<Box<Spare>>> = const { Cell::new(None) };
}

/// Writes one item.
pub(crate) fn write<T: Serialize + ?Sized>(
    mut writer: impl Write,
    value: &T,
    options: Options,
) -> Result<()> {
    let mut spare = Spare::take(options);
    let bytes = spare.encoder.encode_item(value)?;
    let len = bytes.len();
    writer.write_all(bytes)?;
    spare.keep(len);
    Ok(())
}

impl Spare {
    #[inline]
    fn take(options: Options) -> Box<Self> {
        let mut spare = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        spare.encoder.options = options;
        if spare.capacity > LARGE {
            // If there is no room for that, the buffer grows as far as the item needs.
            let _ = spare.encoder.buffer().try_reserve_exact(spare.capacity);
        }
        spare
    }

    /// Keeps the buffer for the next call, within the limits, after an item of `len` bytes.
    #[inline]
    fn keep(mut self: Box<Self>, len: usize) {
        self.capacity = self.encoder.buffer().capacity();
        if self.capacity > SMALL {
            self.small_items = if len < self.capacity / 8 { self.small_items + 1 } else { 0 };
            if self.small_items == PATIENCE || self.capacity > LARGE && self.small_items > 0 {
                return;
            } else if self.capacity > LARGE {
                self.encoder = Encoder::new();
            }
        }
        // A thread that is ending has no more use for it.
        let _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }
}

/// Writes an array or a sequence element by element, holding only one of them at a time.
///
/// An array has the bytes that [`to_vec`](crate::to_vec) gives for a `Vec` of its elements, and no size
/// limit. Each element goes to the writer in one piece, and the writer is never flushed.
///
/// ```
/// let mut squares = dcbor::StreamWriter::array(Vec::new(), 3)?;
/// for n in 1..=3 {
///     squares.write(&(n * n))?;
/// }
/// assert_eq!(squares.finish()?, dcbor::to_vec(&[1, 4, 9])?);
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "an array is only known to be whole after `finish`"]
pub struct StreamWriter<W> {
    writer: W,
    encoder: Encoder,
    /// The length of an array.
    len: Option<u64>,
    written: u64,
    /// Whether the writer may have only a part of an element.
    has_failed: bool,
}

impl<W: Write> StreamWriter<W> {
    /// Begins an array of `len` elements. [`Options::array_writer`] does so with other options.
    ///
    /// # Errors
    ///
    /// Fails if the array's head cannot be written.
    pub fn array(writer: W, len: u64) -> Result<Self> {
        Self::array_with(writer, len, Options::new())
    }

    /// Begins a CBOR sequence. [`Options::sequence_writer`] does so with other options.
    pub fn sequence(writer: W) -> Self {
        Self::sequence_with(writer, Options::new())
    }

    pub(crate) fn array_with(mut writer: W, len: u64, options: Options) -> Result<Self> {
        let depth =
            options.max_depth.checked_sub(1).ok_or_else(|| Error::of(ErrorKind::DepthLimit))?;
        writer.write_all(&Vec::from_iter(Head::new(ARRAY, len).bytes()))?;
        let options = options.max_depth(depth).max_item_size(usize::MAX);
        Ok(Self { len: Some(len), ..Self::sequence_with(writer, options) })
    }

    pub(crate) fn sequence_with(writer: W, options: Options) -> Self {
        Self {
            writer,
            encoder: Encoder::with_options(options),
            len: None,
            written: 0,
            has_failed: false,
        }
    }

    /// Writes the next element.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_writer`](crate::to_writer), and fails if the array is full. Once the
    /// writer has failed, every later call fails too. After any other error nothing has been written,
    /// and you can go on.
    pub fn write<T: Serialize + ?Sized>(&mut self, element: &T) -> Result<()> {
        self.expect_whole()?;
        if self.len == Some(self.written) {
            return Err(self.wrong_length("more"));
        }
        let index = self.written;
        let bytes = self.encoder.encode_item(element).map_err(|error| error.in_element(index))?;
        self.has_failed = true;
        self.writer.write_all(bytes)?;
        (self.has_failed, self.written) = (false, index + 1);
        Ok(())
    }

    /// Returns the writer.
    ///
    /// # Errors
    ///
    /// Fails if the array lacks elements, or the writer has failed before.
    pub fn finish(self) -> Result<W> {
        self.expect_whole()?;
        match self.len {
            Some(len) if len != self.written => Err(self.wrong_length(self.written)),
            _ => Ok(self.writer),
        }
    }

    fn expect_whole(&self) -> Result<()> {
        let failed = || {
            Error::new(
                ErrorKind::Io,
                "the writer failed while writing an earlier element, so the output is incomplete",
            )
        };
        if self.has_failed { Err(failed()) } else { Ok(()) }
    }

    fn wrong_length(&self, given: impl std::fmt::Display) -> Error {
        let len = self.len.unwrap_or_default();
        Error::new(ErrorKind::Custom, format_args!("an array of length {len} was given {given}"))
    }
}
