//! The settings that every part of the crate reads.

#[cfg(feature = "alloc")]
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::profile::Profile;
use crate::wire::stack::StackLimit;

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
    pub(crate) max_stack: usize,
    pub(crate) max_item_size: usize,
    pub(crate) normalize_text: bool,
    pub(crate) opaque_bignums: bool,
    pub(crate) trust_hidden_order: bool,
}

impl Options {
    /// Returns the defaults, which are dCBOR and the limits that each setting names.
    pub const fn new() -> Self {
        Self {
            profile: Profile::Dcbor,
            max_depth: if cfg!(target_os = "none") { 16 } else { 256 },
            max_stack: if cfg!(any(for_speed, for_size)) { 768 << 10 } else { 1664 << 10 },
            max_item_size: 256 << 20,
            normalize_text: true,
            opaque_bignums: false,
            trust_hidden_order: false,
        }
    }

    /// Sets which rules apply.
    pub const fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Sets how many arrays, maps, tags and embedded items may be inside one another, in encoding
    /// and decoding alike. The default is 256, or 16 on a target with no operating system.
    pub const fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Sets how many bytes of stack one call may use before it stops with
    /// [`DepthLimit`](crate::ErrorKind::DepthLimit).
    ///
    /// How much a level takes depends on your type, and a sender chooses how many levels there are. The default is
    /// 768 KiB in a release build and 1,664 KiB in a debug build, so it fits the 2 MiB of a spawned thread. The limit is
    /// tested as each level begins, so leave room for one more. The manual says [how to choose the
    /// limits](crate::manual::security#choosing-the-limits).
    ///
    /// ```
    /// let deep = [vec![0x81; 200], vec![0]].concat();
    /// let error = dcbor::Options::new().max_stack(1000).from_slice::<dcbor::Value>(&deep).unwrap_err();
    /// assert_eq!(error.kind(), dcbor::ErrorKind::DepthLimit);
    /// ```
    pub const fn max_stack(self, max_stack: usize) -> Self {
        Self { max_stack, ..self }
    }

    /// Sets the size in bytes of the largest item that is taken from a reader or given to a writer.
    /// Slices and vectors are in memory already, and have no limit. The default is 256 MiB.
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

    /// Sets whether a list is written in the order in which it comes, where the encoder cannot see its type.
    ///
    /// Serde hides the type in a variant of a flattened enum and in an enum inside an internally tagged one, and so does
    /// `erased-serde`. A `HashSet` would get random bytes there, so by default a list of two or more elements is an
    /// error. Set this only if you know that no such list is a hash set.
    ///
    /// ```
    /// #[derive(serde::Serialize)]
    /// enum Grant { To { ids: Vec<u8> } }
    ///
    /// #[derive(serde::Serialize)]
    /// struct Token { #[serde(flatten)] grant: Grant }
    ///
    /// let token = Token { grant: Grant::To { ids: vec![2, 1] } };
    /// assert!(dcbor::to_vec(&token).is_err());
    /// assert_eq!(dcbor::Options::new().trust_hidden_order(true).to_vec(&token)?, b"\xa1\x62To\xa1\x63ids\x82\x02\x01");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub const fn trust_hidden_order(self, trust_hidden_order: bool) -> Self {
        Self { trust_hidden_order, ..self }
    }

    /// Lifts the limits on depth, for data that has been held to them already.
    #[cfg(feature = "alloc")]
    pub(crate) const fn at_any_depth(self) -> Self {
        self.max_depth(usize::MAX).max_stack(usize::MAX)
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

    #[inline]
    pub(crate) fn cursor(self, input: &[u8]) -> Cursor<'_> {
        let Self { profile, max_depth: depth_left, opaque_bignums, .. } = self;
        Cursor {
            input,
            pos: 0,
            profile,
            opaque_bignums,
            depth_left,
            stack: StackLimit::from_here(self.max_stack),
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
