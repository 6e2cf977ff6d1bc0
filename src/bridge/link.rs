//! Content identifiers (CIDs) as tag 42, in the form that DAG-CBOR gives them.

use serde::de::value::{BytesDeserializer, SeqDeserializer};
use serde::de::{Error, Unexpected, Visitor};

use super::foreign;

/// The newtype around the bytes of a CID. The crate `cid` publishes this name for formats to use.
pub(crate) const CID: &str = "$__private__serde__identifier__for__cid";

pub(crate) const TAG: u64 = 42;

/// The byte before the CID, which is the multibase prefix for "not encoded".
const PREFIX: u8 = 0;

pub(crate) const EXPECTING: &str = "a link: tag 42 around a zero byte and one CID";

/// Shows `visitor` the CID in the `content` of tag 42.
///
/// A buffer gets the CID as a sequence of `u8`. The crate `cid` reads that as it reads bytes. Our own types
/// still recognize it as a link after a newtype struct has removed the outer layer, because the decoder
/// shows the elements of a real array as `u64`.
pub(crate) fn visit<'de, V: Visitor<'de>, E: Error>(
    content: &[u8],
    visitor: V,
) -> Result<V::Value, E> {
    match content {
        [PREFIX, cid @ ..] if is_one_cid(cid) && foreign::is_buffer::<V::Value>() => {
            visitor.visit_newtype_struct(SeqDeserializer::new(cid.iter().copied()))
        }
        [PREFIX, cid @ ..] if is_one_cid(cid) => {
            visitor.visit_newtype_struct(BytesDeserializer::new(cid))
        }
        _ => Err(E::invalid_value(Unexpected::Bytes(content), &EXPECTING)),
    }
}

/// Returns the content of tag 42 for `cid`.
#[cfg(feature = "alloc")]
pub(crate) fn content(cid: &[u8]) -> alloc::vec::Vec<u8> {
    [&[PREFIX], cid].concat()
}

/// Whether `cid` is exactly one CID, in its only encoding. The crate `cid` ignores bytes after a CID and
/// bits that overflow a number, and either would give one link many encodings.
pub(crate) fn is_one_cid(mut cid: &[u8]) -> bool {
    // Version 0 is a bare SHA-256 multihash. Version 1 has a version and a codec before its multihash.
    let numbers = if cid.starts_with(&[0x12, 0x20]) { 2 } else { 4 };
    let digest_len = (0..numbers).try_fold(0, |_, _| take_varint(&mut cid));
    digest_len == Some(cid.len() as u64)
}

/// Takes a number in its shortest form, with seven bits in each byte and the lowest bits first.
///
/// The multiformats specification allows nine bytes. A tenth byte is accepted only if it is 1, because the
/// crate `cid` writes a code of 2^63 or more in that way, and such a link must stay readable.
fn take_varint(rest: &mut &[u8]) -> Option<u64> {
    let len = 1 + rest.iter().take(10).position(|&byte| byte < 0x80)?;
    let digits;
    (digits, *rest) = rest.split_at(len);
    let value = digits.iter().rfold(0, |value: u128, &digit| value << 7 | u128::from(digit & 0x7f));
    let is_shortest = len == 1 || digits[len - 1] != 0;
    value.try_into().ok().filter(|_| is_shortest)
}
