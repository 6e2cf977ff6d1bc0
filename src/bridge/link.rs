//! Content identifiers (CIDs) as tag 42, in the form that DAG-CBOR gives them.

use serde::de::value::BytesDeserializer;
use serde::de::{Error, Unexpected, Visitor};

/// The newtype around the bytes of a CID. The crate `cid` publishes this name for formats to use.
pub(crate) const CID: &str = "$__private__serde__identifier__for__cid";

pub(crate) const TAG: u64 = 42;

/// The byte before the CID, which is the multibase prefix for "not encoded".
pub(crate) const PREFIX: u8 = 0;

pub(crate) const EXPECTING: &str = "a link: tag 42 around a zero byte and one CID";

/// Shows `visitor` the CID in the `content` of tag 42.
pub(crate) fn visit<'de, V: Visitor<'de>, E: Error>(
    content: &[u8],
    visitor: V,
) -> Result<V::Value, E> {
    match content {
        [PREFIX, cid @ ..] if is_one_cid(cid) => {
            visitor.visit_newtype_struct(BytesDeserializer::new(cid))
        }
        _ => Err(E::invalid_value(Unexpected::Bytes(content), &EXPECTING)),
    }
}

/// The crate `cid` ignores bytes after a CID, which would give one link many encodings.
fn is_one_cid(cid: &[u8]) -> bool {
    // Version 0 is a bare SHA-256 multihash. Version 1 has a version and a codec before its multihash.
    let mut rest = cid;
    let mut varint = || {
        let len = 1 + rest.iter().take(10).position(|&byte| byte < 0x80)?;
        let (digits, after) = rest.split_at(len);
        rest = after;
        Some(digits.iter().rfold(0, |value: u128, &digit| value << 7 | u128::from(digit & 0x7f)))
    };
    let numbers = if cid.starts_with(&[0x12, 0x20]) { 2 } else { 4 };
    let digest_len = (0..numbers).try_fold(0, |_, _| varint());
    digest_len == Some(rest.len() as u128)
}
