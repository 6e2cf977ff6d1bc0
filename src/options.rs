//! The settings that every part of the crate reads.

#[cfg(feature = "std")]
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::profile::Profile;

/// A profile and limits, with the crate's functions as methods.
///
/// No setting makes the decoder accept a second encoding of a value.
///
/// ```
/// use dcbor::{ErrorKind, Options};
///
/// const SHALLOW: Options = Options::new().max_depth(1);
///
/// assert_eq!(SHALLOW.from_slice::<Vec<u8>>(&[0x81, 0x07])?, [7]);
/// assert_eq!(SHALLOW.to_vec(&[[7]]).unwrap_err().kind(), ErrorKind::DepthLimit);
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) profile: Profile,
    pub(crate) max_depth: usize,
    pub(crate) max_item_size: usize,
    pub(crate) normalize_text: bool,
}

impl Options {
    /// The defaults: dCBOR, a depth of 256, items of 256 MiB, and text normalized.
    pub const fn new() -> Self {
        Self {
            profile: Profile::Dcbor,
            max_depth: 256,
            max_item_size: 256 << 20,
            normalize_text: true,
        }
    }

    /// Sets which rules apply.
    pub const fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Sets how many arrays, maps, tags and embedded items may be inside one another, in encoding
    /// and decoding alike.
    ///
    /// The default is safe on a stack of 2 MiB in a debug build. A higher limit needs a stack in
    /// proportion.
    pub const fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Sets the size in bytes of the largest item that is taken from a reader or given to a writer.
    /// Slices and vectors are in memory already, and have no limit.
    pub const fn max_item_size(self, max_item_size: usize) -> Self {
        Self { max_item_size, ..self }
    }

    /// Sets whether the encoder normalizes text that is not NFC, or refuses it.
    pub const fn normalize_text(self, normalize_text: bool) -> Self {
        Self { normalize_text, ..self }
    }

    /// How many `Some`s and newtypes may be inside one another. They are no levels of the encoding,
    /// but they do use the stack.
    pub(crate) const fn max_wrappers(self) -> usize {
        self.max_depth.saturating_mul(4).saturating_add(16)
    }

    #[cfg(feature = "std")]
    pub(crate) fn check_size(self, size: u64) -> Result<()> {
        let limit = self.max_item_size;
        if size > limit as u64 {
            let message = format_args!("item exceeds the size limit of {limit} bytes");
            return Err(Error::new(ErrorKind::SizeLimit, message));
        }
        Ok(())
    }

    pub(crate) fn cursor(self, input: &[u8]) -> Cursor<'_> {
        Cursor::new(input, self.profile, self.max_depth)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
