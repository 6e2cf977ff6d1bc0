//! The two sets of rules, and the tag that switches between them.

/// The tag that declares its content to be dCBOR (draft section 3).
pub(crate) const ENCLOSED_DCBOR: u64 = 201;

/// Which set of determinism rules applies.
///
/// ```
/// use dcbor::{Options, Profile};
///
/// assert_eq!(Options::new().to_vec(&2.0)?, [0x02]);
/// assert_eq!(Options::new().profile(Profile::Cde).to_vec(&2.0)?, [0xf9, 0x40, 0x00]);
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// dCBOR, `draft-mcnally-deterministic-cbor-14`.
    #[default]
    Dcbor,
    /// Common Deterministic Encoding, `draft-ietf-cbor-cde-13`. Floats stay floats, NaNs keep
    /// their bits, text is not normalized, and every simple value is allowed.
    Cde,
}

impl Profile {
    /// The profile that governs the content of `tag`.
    pub(crate) fn inside_tag(self, tag: u64) -> Self {
        if tag == ENCLOSED_DCBOR { Self::Dcbor } else { self }
    }
}
