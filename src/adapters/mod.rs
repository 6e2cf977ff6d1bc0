//! Types and `#[serde(with)]` modules for what CBOR has and serde lacks.

#[macro_use]
pub(crate) mod macros;

pub(crate) mod as_array;
#[cfg(feature = "alloc")]
pub mod buffered;
pub mod embedded;
pub mod epoch;
pub mod int_keys;
pub(crate) mod maybe_tagged;
#[cfg(feature = "alloc")]
pub(crate) mod original;
pub(crate) mod raw;
#[cfg(feature = "alloc")]
pub(crate) mod replay;
#[cfg(feature = "serde_with")]
pub(crate) mod serde_as;
pub mod set;
#[cfg(feature = "alloc")]
pub(crate) mod snapshot;
pub(crate) mod tag;

/// Byte strings for `Vec<u8>`, `&[u8]` and `[u8; N]`, which serde would write as arrays. This is
/// the crate `serde_bytes`.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Digest(#[serde(with = "dcbor::bytes")] [u8; 2]);
///
/// assert_eq!(dcbor::to_vec(&Digest([1, 2]))?, [0x42, 1, 2]);
/// assert_eq!(dcbor::to_vec(&[1u8, 2])?, [0x82, 1, 2]);
/// # Ok::<(), dcbor::Error>(())
/// ```
pub mod bytes {
    #[cfg(feature = "alloc")]
    pub use serde_bytes::ByteBuf;
    pub use serde_bytes::{ByteArray, Bytes, deserialize, serialize};
}

/// Copies the item in serde's buffer into our own, which checks it as the decoder would.
#[cfg(feature = "alloc")]
pub(crate) fn rebuffer<'de, D: serde::Deserializer<'de>>(
    buffer: D,
    is_human_readable: bool,
) -> Result<replay::Replay<'de, D::Error>, D::Error> {
    let item: crate::bridge::recording::Recording<'de> = serde::Deserialize::deserialize(buffer)?;
    Ok(item.replay(is_human_readable))
}

/// Another crate has turned on serde's buffer, but without an allocator its content cannot be checked.
#[cfg(not(feature = "alloc"))]
pub(crate) fn rebuffer<'de, D: serde::Deserializer<'de>>(_: D, _: bool) -> Result<D, D::Error> {
    Err(serde::de::Error::custom(
        "inside serde's buffer, this type needs the feature `alloc` of serde_dcbor",
    ))
}
