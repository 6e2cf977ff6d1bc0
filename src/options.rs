//! The settings that every part of the crate reads.

#[cfg(feature = "alloc")]
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::profile::Profile;

/// A profile and limits. Each function of the crate is also a method of this type.
///
/// No setting makes a type accept a second encoding of a value.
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
    pub(crate) opaque_bignums: bool,
}

impl Options {
    /// The defaults: dCBOR, a depth of 256, items of 256 MiB, and text normalized.
    pub const fn new() -> Self {
        Self {
            profile: Profile::Dcbor,
            max_depth: 256,
            max_item_size: 256 << 20,
            normalize_text: true,
            opaque_bignums: false,
        }
    }

    /// Sets which rules apply.
    pub const fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Sets how many arrays, maps, tags and embedded items may be inside one another, in encoding
    /// and decoding alike.
    ///
    /// Each level uses stack, and how much depends on your type. With `Value` and small recursive
    /// types, the default fits a stack of 2 MiB in a debug build. The manual says [how to choose the
    /// limit](crate::manual::security#choosing-the-depth-limit).
    pub const fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Sets the size in bytes of the largest item that is taken from a reader or given to a writer.
    /// Slices and vectors are in memory already, and have no limit.
    pub const fn max_item_size(self, max_item_size: usize) -> Self {
        Self { max_item_size, ..self }
    }

    /// Sets whether the encoder normalizes text that is not NFC, or returns an error for it.
    pub const fn normalize_text(self, normalize_text: bool) -> Self {
        Self { normalize_text, ..self }
    }

    /// Sets whether tags 2 and 3 are tags like any other, for data in which the reference crate has
    /// written a small number as a bignum.
    ///
    /// [`Value`](crate::Value), [`RawValue`](crate::RawValue), `validate` and `canonicalize` then keep
    /// these tags as they are. An integer type still accepts only the canonical form of each number.
    ///
    /// ```
    /// let (opaque, bignum) = (dcbor::Options::new().opaque_bignums(true), [0xc2, 0x42, 1, 0]);
    /// assert!(dcbor::validate(&bignum).is_err());
    /// assert_eq!(opaque.from_slice::<dcbor::Value>(&bignum)?.to_string(), "2(h'0100')");
    /// assert!(opaque.from_slice::<u128>(&bignum).is_err());
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub const fn opaque_bignums(self, opaque_bignums: bool) -> Self {
        Self { opaque_bignums, ..self }
    }

    /// How many `Some`s and newtypes may be inside one another. They are no levels of the encoding,
    /// but they do use the stack.
    pub(crate) const fn max_wrappers(self) -> usize {
        self.max_depth.saturating_mul(4).saturating_add(16)
    }

    #[inline]
    #[cfg(feature = "alloc")]
    pub(crate) fn check_size(self, size: u64) -> Result<()> {
        if size > self.max_item_size as u64 { Err(self.too_large()) } else { Ok(()) }
    }

    #[cold]
    #[cfg(feature = "alloc")]
    pub(crate) fn too_large(self) -> Error {
        let limit = self.max_item_size;
        Error::new(
            ErrorKind::SizeLimit,
            format_args!("item exceeds the size limit of {limit} bytes"),
        )
    }

    /// Guesses the profile of an item that has been in serde's buffer, which does not keep that.
    #[cfg(feature = "alloc")]
    pub(crate) fn profile_of(self, item: &[u8]) -> Profile {
        if self.cursor(item).skip_last().is_ok() { Profile::Dcbor } else { Profile::Cde }
    }

    #[inline]
    pub(crate) fn cursor(self, input: &[u8]) -> Cursor<'_> {
        let Self { profile, max_depth: depth_left, opaque_bignums, .. } = self;
        Cursor { input, pos: 0, profile, opaque_bignums, depth_left }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
