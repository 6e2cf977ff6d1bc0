//! The remedy with which a message ends.

use super::ErrorKind;

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(crate) enum Advice {
    #[error("`dcbor::canonicalize` can repair this")]
    Repair,
    #[error("`Options::opaque_bignums` accepts it")]
    OpaqueBignums,
    #[error("`dcbor::canonicalize` can repair this, and `Options::opaque_bignums` accepts it")]
    RepairOrOpaqueBignums,
    #[error("serde buffers this item, so a field may need `#[serde(with = \"dcbor::buffered\")]`")]
    Buffered,
}

impl Advice {
    /// For input that breaks the rule `kind`.
    pub(crate) fn for_input(kind: ErrorKind) -> Option<Self> {
        match kind {
            ErrorKind::IndefiniteLength
            | ErrorKind::NotShortest
            | ErrorKind::UnsortedKey
            | ErrorKind::UnreducedFloat
            | ErrorKind::NonCanonicalNan
            | ErrorKind::NegativeOutOfRange
            | ErrorKind::NotNfc => Some(Self::Repair),
            ErrorKind::InvalidBignum => Some(Self::OpaqueBignums),
            _ => None,
        }
    }

    pub(super) fn without_repair(self) -> Option<Self> {
        match self {
            Self::Repair => None,
            Self::RepairOrOpaqueBignums => Some(Self::OpaqueBignums),
            _ => Some(self),
        }
    }

    /// For serde's `message`, if it is one that the limits of a buffer lead to: a 128-bit integer, or
    /// the compact form of a type that expects its readable one.
    pub(super) fn for_buffer(message: &str) -> Option<Self> {
        let found = message.strip_prefix("invalid type: ").unwrap_or_default();
        let is_limit = message.ends_with("128 is not supported")
            || message.starts_with("data did not match any variant")
            || ["sequence", "byte array", "map", "integer"].iter().any(|it| found.starts_with(it));
        is_limit.then_some(Self::Buffered)
    }
}
