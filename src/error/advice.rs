//! The remedy with which a message ends.

use super::ErrorKind;

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[cfg_attr(
    not(feature = "alloc"),
    expect(dead_code, reason = "without an allocator, errors give no advice")
)]
pub(crate) enum Advice {
    #[error("`dcbor::canonicalize` can convert this input, and `dcbor::lenient` can read it")]
    Repair,
    #[error("`dcbor::lenient` can read it")]
    Lenient,
    #[error("to accept this, read the byte string as bytes and decode those separately")]
    AsBytes,
    #[error("`Options::opaque_bignums` accepts it")]
    OpaqueBignums,
    #[error(
        "`dcbor::canonicalize` can convert this input, `dcbor::lenient` can read it, and \
         `Options::opaque_bignums` accepts it"
    )]
    RepairOrOpaqueBignums,
    #[error("write the number as an integer, which becomes a bignum when it is large enough")]
    WriteInteger,
    #[error(
        "`#[serde(with = \"dcbor::buffered\")]` on the field gets it past serde's buffer, \
         and `dcbor::Serialize` and `dcbor::Deserialize` on the outer type need no buffer"
    )]
    Buffered,
    #[error(
        "`#[serde(with = \"dcbor::set\")]` sorts a set, `#[serde(with = \"dcbor::buffered\")]` or `dcbor::Serialize` on the \
         outer type shows its type, and `Options::trust_hidden_order` writes it as it comes"
    )]
    HiddenOrder,
    #[error("`Options::max_stack` raises that limit, if the thread has more")]
    MaxStack,
    #[error(
        "`#[serde(with = \"dcbor::verbatim\")]` keeps it as it is, and so does the CDE profile"
    )]
    Verbatim,
    #[error("the input looks like JSON, not CBOR")]
    Json,
    #[error("`#[serde(with = \"dcbor::bytes\")]` reads a byte string")]
    Bytes,
    #[error("`dcbor::embedded::Dcbor` reads an item that is embedded in a byte string")]
    Embedded,
    #[error("`dcbor::AsArray` reads a struct or an internally tagged enum from an array")]
    AsArray,
    #[error("`dcbor::Deserialize` reads integer keys, with `#[dcbor(key = N)]` on each field")]
    IntegerKeys,
    #[error(
        "`dcbor::Deserialize` reads a variant from an integer, with `#[dcbor(key = N)]` on each variant"
    )]
    IntegerVariants,
    #[error("`dcbor::UntaggedEpoch` reads a time from a number")]
    UntaggedEpoch,
    #[error("`dcbor::Epoch` reads a time from tag 1")]
    Epoch,
    #[error("`dcbor::tags::{0}` reads this tag, with the feature `tags`")]
    Standard(&'static str),
    #[error("`dcbor::Tagged<{0}, _>` reads this tag")]
    Tagged(u64),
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

    /// For a tag that the type did not ask for.
    #[cfg(feature = "alloc")]
    pub(crate) fn for_tag(number: u64) -> Option<Self> {
        match number {
            1 => Some(Self::Epoch),
            0 => Some(Self::Standard("DateTime")),
            2 | 3 => Some(Self::Standard("BigInt")),
            4 => Some(Self::Standard("Decimal")),
            42 => Some(Self::Standard("Links")),
            1004 => Some(Self::Standard("Date")),
            _ => Some(Self::Tagged(number)),
        }
    }

    /// Whether `text` is a piece of advice.
    #[cfg(feature = "alloc")]
    pub(super) fn is_one(text: &str) -> bool {
        use alloc::string::ToString;
        // All others begin with the name of an item of this crate, or with an attribute.
        ["`dcbor::", "`Options::", "`#[serde("].iter().any(|start| text.starts_with(start))
            || [Self::AsBytes, Self::WriteInteger, Self::Json]
                .iter()
                .any(|it| it.to_string() == text)
    }

    #[cfg(feature = "alloc")]
    pub(super) fn without_repair(self) -> Option<Self> {
        match self {
            Self::Repair | Self::Lenient | Self::AsBytes => None,
            Self::RepairOrOpaqueBignums => Some(Self::OpaqueBignums),
            _ => Some(self),
        }
    }
}
