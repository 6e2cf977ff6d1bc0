//! Encoding many items with one set of buffers.

use serde::Serialize;

use crate::error::Result;
use crate::options::Options;
use crate::ser::Serializer;

/// Encodes one value after another, and allocates nothing once its buffers are large enough.
///
/// ```
/// let mut encoder = dcbor::Encoder::new();
/// assert_eq!(encoder.encode(&[1, 2])?, [0x82, 1, 2]);
/// assert_eq!(encoder.encode("a")?, b"\x61a");
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Encoder {
    serializer: Serializer,
    pub(super) options: Options,
}

impl Encoder {
    /// An encoder with the default options. [`Options::encoder`] makes an encoder with other options.
    pub fn new() -> Self {
        Self::with_options(Options::new())
    }

    pub(crate) fn with_options(options: Options) -> Self {
        Self { serializer: Serializer::with_options(options), options }
    }

    /// Encodes `value` as [`to_vec`](crate::to_vec) does. The bytes are valid until the next call.
    ///
    /// # Errors
    ///
    /// Returns the errors of `to_vec`. Neither an error nor a panic affects later calls.
    pub fn encode<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<&[u8]> {
        self.serializer.encode_anew(value, self.options)
    }

    /// Encodes an item of a stream, which must keep to the size limit.
    #[cfg(feature = "std")]
    pub(super) fn encode_item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<&[u8]> {
        let options = self.options;
        let bytes = self.encode(value)?;
        options.check_size(bytes.len() as u64).map(|()| bytes)
    }

    /// Returns the buffer that holds the data. The other buffers are in proportion to it.
    #[cfg(feature = "std")]
    pub(super) fn buffer(&mut self) -> &mut Vec<u8> {
        self.serializer.output()
    }
}
