//! Types and `#[serde(with)]` modules for what CBOR has and serde lacks.

#[macro_use]
pub(crate) mod macros;

pub(crate) mod as_array;
pub(crate) mod ask;
#[cfg(feature = "alloc")]
pub mod buffered;
pub mod embedded;
pub mod epoch;
pub(crate) mod maybe_tagged;
#[cfg(feature = "alloc")]
pub(crate) mod original;
pub(crate) mod raw;
#[cfg(feature = "alloc")]
pub(crate) mod replay;
pub(crate) mod request;
#[cfg(feature = "serde_with")]
pub(crate) mod serde_as;
pub mod set;
#[cfg(feature = "alloc")]
pub(crate) mod snapshot;
pub(crate) mod spelling;
pub(crate) mod tag;
#[cfg(feature = "alloc")]
pub(crate) mod unbuffer;
pub mod verbatim;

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

#[cfg(not(feature = "alloc"))]
fn needs_alloc<E: serde::de::Error>() -> E {
    E::custom("inside serde's buffer, this type needs the feature `alloc` of serde_dcbor")
}
