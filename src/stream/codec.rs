//! Items over an asynchronous connection.

use std::marker::PhantomData;
use std::{fmt, io, mem};

use bytes::{Buf, Bytes, BytesMut};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio_util::codec;

use super::encoder::Encoder;
use super::framer::Framer;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::{de, ser};

/// Lending the buffer to the encoder takes an allocation, which a copy of a smaller item costs less than.
const IN_PLACE_FROM: usize = 4 << 10;

/// A codec for tokio-util's `Framed`, which sends and receives a CBOR sequence of `T`.
///
/// Items need no length prefix. An item that announces more than
/// [`max_item_size`](Options::max_item_size) is rejected at once, and a stream that ends inside an item
/// is an error. For a
/// different type in each direction, give a `FramedRead` and a `FramedWrite` a codec each.
///
/// `FramedRead` yields `None` after an error, so a plain loop ends at an item that does not fit `T`. To go on after such an item,
/// receive each as a [`RawValue`](crate::RawValue) and decode it yourself:
///
/// ```
/// use futures_util::StreamExt;
///
/// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
/// let mut items = tokio_util::codec::FramedRead::new(&b"\x01\xf5\x02"[..], dcbor::Codec::<dcbor::RawValue>::new());
/// let mut numbers = Vec::new();
/// while let Some(item) = items.next().await {
///     numbers.push(dcbor::from_slice::<u8>(item?.as_bytes()).ok());
/// }
/// assert_eq!(numbers, [Some(1), None, Some(2)]);
/// # Ok::<(), dcbor::Error>(()) })?;
/// # Ok::<(), dcbor::Error>(())
/// ```
///
/// Under `UdpFramed`, a datagram that is cut or malformed gives one error. The rest of that datagram is
/// dropped, and the next one is read as usual.
///
/// ```
/// use futures_util::{SinkExt, StreamExt};
/// use tokio_util::codec::Framed;
///
/// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
/// let (here, there) = tokio::io::duplex(64);
/// Framed::new(here, dcbor::Codec::<Vec<u8>>::new()).send(vec![1, 2]).await?;
/// let received = Framed::new(there, dcbor::Codec::<Vec<u8>>::new()).next().await;
/// assert_eq!(received.transpose()?, Some(vec![1, 2]));
/// # Ok::<(), dcbor::Error>(()) })?;
/// # Ok::<(), dcbor::Error>(())
/// ```
pub struct Codec<T> {
    framer: Framer,
    encoder: Encoder,
    /// The size of the latest item that was sent, as a guess for the next.
    latest_len: usize,
    item: PhantomData<fn(T) -> T>,
}

impl<T> Codec<T> {
    /// A codec with the default options. [`Options::codec`] makes a codec with other options.
    pub fn new() -> Self {
        Self::with_options(Options::new())
    }

    pub(crate) fn with_options(options: Options) -> Self {
        let (framer, encoder) = (Framer::with_options(options), Encoder::with_options(options));
        Self { framer, encoder, latest_len: 0, item: PhantomData }
    }
}

impl<T: DeserializeOwned> codec::Decoder for Codec<T> {
    type Item = T;
    type Error = Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> Result<Option<T>> {
        let (start, taken) = (self.framer.start, self.framer.taken());
        let lost =
            || io::Error::other("bytes were removed from the buffer in the middle of an item");
        let end = self.framer.feed(buffer.get(taken..).ok_or_else(lost)?);
        let Some(len) = end.map_err(|error| self.framer.explain(error, buffer))? else {
            return Ok(None);
        };
        let item = de::decode(&buffer[..taken + len], self.framer.options);
        buffer.advance(taken + len);
        item.map(Some).map_err(|error| error.offset_by(start))
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> Result<Option<T>> {
        let item = self.decode(buffer);
        let Err(unfinished) = self.framer.finish() else { return item };
        let error = item.err().unwrap_or_else(|| self.framer.explain(unfinished, buffer));
        // `UdpFramed` calls this for each datagram, and calls it again until the buffer is used up.
        self.framer.restart_after(buffer.len());
        buffer.clear();
        Err(error)
    }
}

impl<T: Serialize> codec::Encoder<T> for Codec<T> {
    type Error = Error;

    fn encode(&mut self, item: T, buffer: &mut BytesMut) -> Result<()> {
        let (options, before) = (self.framer.options, buffer.len());
        if self.latest_len < IN_PLACE_FROM || before > 0 {
            buffer.extend_from_slice(self.encoder.encode_item(&item)?);
        } else {
            // The allocation changes hands without a copy. An error or a panic leaves it empty, as it was.
            let mut bytes = Vec::from(mem::take(buffer));
            ser::append(&mut bytes, &item, options)?;
            options.check_size(bytes.len() as u64)?;
            *buffer = Bytes::from(bytes).into();
        }
        self.latest_len = buffer.len() - before;
        Ok(())
    }
}

impl<T> Default for Codec<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Codec<T> {
    fn clone(&self) -> Self {
        Self { framer: self.framer.clone(), ..Self::with_options(self.framer.options) }
    }
}

impl<T> fmt::Debug for Codec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec").field("framer", &self.framer).finish_non_exhaustive()
    }
}
