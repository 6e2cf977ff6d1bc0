//! The reserved type names by which the adapters get past serde's data model. Other formats ignore
//! them.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::foreign::{CBOR2_RAW, JSON_NUMBER, JSON_RAW_VALUE, SERDE_CBOR_TAG};
use super::name::{has_prefix, is_same};
use super::object::TAG_FIELDS;
use crate::wire::profile::Profile;

/// What a lenient read shows a struct in place of a key that is not text. It is not UTF-8, so no field has it.
pub(crate) const OTHER_KEY: &[u8] = b"\xff$dcbor::Key";

/// The message for a map that has been given [`OTHER_KEY`], from which it cannot restore the key.
#[cfg(feature = "alloc")]
pub(crate) const DISGUISED_KEY: &str =
    "a flattened map cannot have a byte string, an array, a map or a tag as a key";

/// What a byte string of embedded CBOR holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Embedding {
    pub(crate) profile: Profile,
    pub(crate) is_sequence: bool,
}

/// What is known about the order of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// The order is part of the value.
    Kept,
    /// The order is an accident.
    Set,
    /// The order is an accident, and an element may be there more than once.
    Bag,
    /// The list is made from a hash table, and may have to stay in step with another list made from that.
    Derived,
    /// The list is a set with an order of its own, which may follow from the spelling of its text.
    Sorted,
    /// The type of the list cannot be seen.
    Hidden,
}

/// A reserved type name: one of ours, or one of another crate that must not reach the bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    /// A struct of `TAG_FIELDS`.
    Tag,
    /// Like `Tag`, for a type that takes a tag whatever its number is.
    AnyTag,
    /// A struct of `EMBEDDED_FIELDS`.
    Embedded(Embedding),
    /// A struct of `EMBEDDED_FIELDS` whose item follows the profile in force.
    EmbeddedInForce,
    /// A newtype that asks for the [`Key`](super::key::Key) that an item is, or a unit if it is none.
    Key,
    /// A newtype that asks for a tag as `MaybeTag` does, and also takes tags 2 and 3 for tags.
    MaybeBignumTag,
    /// A newtype around the first field of those structs. Serde drops a struct's name when it
    /// flattens it, and this is how the serializer finds out.
    Guard,
    /// A newtype around the bytes of an encoded item.
    Raw,
    /// A newtype around a sequence, which tells its order.
    Order(Order),
    /// A newtype around the path of a file, which is never normalized.
    Path,
    /// A newtype around a CID that an `Ipld` holds.
    IpldLink,
    /// A newtype around an item that would be read back as another under every profile but this one.
    Only(Profile),
    /// A newtype that asks whether the item is inside a key or an element of a set.
    Compared,
    /// A newtype around the number of a simple value.
    Simple,
    /// A newtype around the tag of a bignum and its digits, as one byte string.
    Bignum,
    /// A newtype inside which the encoder and the decoder claim to be human-readable, as serde's buffer does.
    Readable,
    /// A newtype that asks whether this crate's deserializer is read directly. For writing, it says that its content
    /// is not read from serde's buffer.
    Direct,
    /// A newtype that asks for a tag if there is one. For writing, see [`Untagged`].
    MaybeTag,
    /// A newtype that asks for a sequence of an item, its bytes, and whether an integer in it was read as a float.
    Original,
    /// A newtype inside which a CID is tag 42.
    Links,
    /// A newtype around a time whose fraction has been rounded, for `check_deterministic` to report.
    RoundedTime,
    JsonNumber,
    JsonRawValue,
    SerdeCborTag,
    Cbor2Raw,
}

/// Defines the name of each marker and the marker of each name from one list.
macro_rules! names {
    ($([$($marker:tt)*] = $name:tt,)*) => {
        pub(crate) const fn name(self) -> &'static str {
            match self { $(Self::$($marker)* => $name,)* }
        }

        /// Returns the marker that is called `name`. For a constant name, the compiler works this out.
        #[inline(always)]
        pub(crate) fn named(name: &str) -> Option<Self> {
            if !matches!(name.as_bytes(), [b'$' | b'@' | 0, ..]) {
                return None;
            }
            $(if is_same(name, $name) {
                return Some(Self::$($marker)*);
            })*
            if has_prefix(name, UNTAGGED) { Some(Self::MaybeTag) } else { None }
        }
    };
}

impl Marker {
    pub(crate) const SET: Self = Self::Order(Order::Set);

    /// Settles the profile of `EmbeddedInForce`. Any other marker stays as it is.
    #[inline]
    pub(crate) fn in_force(self, profile: Profile) -> Self {
        if self == Self::EmbeddedInForce {
            Self::Embedded(Embedding { profile, is_sequence: false })
        } else {
            self
        }
    }

    names! {
        [Tag] = "$dcbor::Tag",
        [AnyTag] = "$dcbor::AnyTag",
        [Embedded(Embedding { profile: Profile::Dcbor, is_sequence: false })] = "$dcbor::Dcbor",
        [Embedded(Embedding { profile: Profile::Dcbor, is_sequence: true })] = "$dcbor::DcborSeq",
        [Embedded(Embedding { profile: Profile::Cde, is_sequence: false })] = "$dcbor::Cde",
        [Embedded(Embedding { profile: Profile::Cde, is_sequence: true })] = "$dcbor::CdeSeq",
        [EmbeddedInForce] = "$dcbor::Embedded",
        [Key] = "$dcbor::Key",
        [MaybeBignumTag] = "$dcbor::MaybeBignumTag",
        [Guard] = "$dcbor::Guard",
        [Raw] = "$dcbor::Raw",
        [Order(Order::Kept)] = "$dcbor::List",
        [Order(Order::Set)] = "$dcbor::Set",
        [Order(Order::Bag)] = "$dcbor::Bag",
        [Order(Order::Derived)] = "$dcbor::Derived",
        [Order(Order::Sorted)] = "$dcbor::Sorted",
        [Order(Order::Hidden)] = "$dcbor::Hidden",
        [Path] = "$dcbor::Path",
        [IpldLink] = "$dcbor::IpldLink",
        [Only(Profile::Dcbor)] = "$dcbor::OnlyDcbor",
        [Only(Profile::Cde)] = "$dcbor::OnlyCde",
        [Compared] = "$dcbor::Compared",
        [Simple] = "$dcbor::Simple",
        [Bignum] = "$dcbor::Bignum",
        [Readable] = "$dcbor::Readable",
        [Direct] = "$dcbor::Direct",
        [MaybeTag] = "$dcbor::MaybeTag",
        [Original] = "$dcbor::Original",
        [Links] = "$dcbor::Links",
        [RoundedTime] = "$dcbor::RoundedTime",
        [JsonNumber] = JSON_NUMBER,
        [JsonRawValue] = JSON_RAW_VALUE,
        [SerdeCborTag] = SERDE_CBOR_TAG,
        [Cbor2Raw] = CBOR2_RAW,
    }
}

const UNTAGGED: &str = "$dcbor::MaybeTag:";
const TAG_DIGITS: usize = u64::BITS as usize / 4;

/// The newtype around an item that could have had tag `N` and has not. Its name ends with `N` in hexadecimal.
pub(crate) struct Untagged<const N: u64>;

impl<const N: u64> Untagged<N> {
    const BYTES: &[u8; UNTAGGED.len() + TAG_DIGITS] = &{
        let (mut bytes, mut index) = ([0; UNTAGGED.len() + TAG_DIGITS], 0);
        while index < bytes.len() {
            bytes[index] = match index < UNTAGGED.len() {
                true => UNTAGGED.as_bytes()[index],
                false => b"0123456789abcdef"[(N >> (4 * (bytes.len() - 1 - index)) & 0xf) as usize],
            };
            index += 1;
        }
        bytes
    };

    pub(crate) const NAME: &str = match core::str::from_utf8(Self::BYTES) {
        Ok(name) => name,
        Err(_) => UNTAGGED,
    };
}

/// Returns the `N` of the [`Untagged`] that is called `name`.
pub(crate) fn absent_tag(name: &str) -> Option<u64> {
    u64::from_str_radix(name.strip_prefix(UNTAGGED)?, 16).ok()
}

/// A value inside the newtype that a marker names.
pub(crate) struct Marked<T>(pub(crate) Marker, pub(crate) T);

impl<T: Serialize> Serialize for Marked<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(self.0.name(), &self.1)
    }
}

/// Serializes tag `number` around `content`. The marker is `Tag` or `AnyTag`.
pub(crate) fn serialize_tag<T: Serialize, S: Serializer>(
    marker: Marker,
    number: u64,
    content: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut object = serializer.serialize_struct(marker.name(), TAG_FIELDS.len())?;
    object.serialize_field(TAG_FIELDS[0], &Marked(Marker::Guard, number))?;
    object.serialize_field(TAG_FIELDS[1], content)?;
    object.end()
}
