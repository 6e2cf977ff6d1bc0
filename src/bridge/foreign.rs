//! All that is known of other crates' types by their names.
//!
//! Serde does not say that a sequence is a hash set or that a visitor fills a buffer, so the name of a
//! type is all there is to go by. A test that is on a hot path only compares prefixes of constants,
//! which the compiler folds away.

use core::any::type_name;

use serde::Serializer;
use serde::de::{Deserializer, IgnoredAny};

use super::derived;
use super::name::{self, has_prefix, is_same, opening, starts_with};
use crate::error::{Error, LenientError};

include!(concat!(env!("OUT_DIR"), "/std_names.rs"));

// Whose data it is.

/// Whether the data comes from or goes to this crate. A buffer may claim to be human-readable
/// whatever it holds, but it keeps the format's error type.
#[inline(always)]
pub(crate) fn is_ours<E>() -> bool {
    is::<E, Error>() || is::<E, LenientError>()
}

/// Whether `T` stands in for a type that `erased-serde` hides.
#[inline(always)]
pub(crate) fn is_erased<T>() -> bool {
    has_prefix(type_name::<T>(), "erased_serde::")
}

/// Whether `serializer` writes CBOR of this crate. Serde's buffers claim to be human-readable, but they keep the error
/// type of the format. Behind `erased-serde`, any binary format has to count as ours.
#[inline(always)]
pub(crate) fn writes_cbor<S: Serializer>(serializer: &S) -> bool {
    is_ours::<S::Error>()
        || is_merging::<S>()
        || is_erased::<S::Error>() && !serializer.is_human_readable()
}

/// Whether `deserializer` is known to hold CBOR of this crate, by the rule of [`writes_cbor`].
#[inline(always)]
pub(crate) fn holds_cbor<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    is_ours::<D::Error>()
        || is_decoder::<D>()
        || is_erased::<D::Error>() && !deserializer.is_human_readable()
}

/// Whether `deserializer` may hold dCBOR. Behind `erased-serde` the error type is hidden, and this is
/// all that can be told.
#[inline(always)]
#[cfg(feature = "alloc")]
pub(crate) fn may_be_ours<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    is_ours::<D::Error>() || !deserializer.is_human_readable()
}

/// Whether `D` reads from a buffer that this crate may have filled.
#[inline(always)]
pub(crate) fn may_be_our_buffer<'de, D: Deserializer<'de>>() -> bool {
    is_ours::<D::Error>() || (is_erased::<D::Error>() && is_buffer::<D>())
}

/// Whether `deserializer` may hold CBOR of this crate, directly or in a buffer.
#[inline(always)]
pub(crate) fn reads_cbor<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    holds_cbor(deserializer) || may_be_our_buffer::<D>()
}

/// Whether a `Some` or a newtype that `deserialize_any` shows with the error `E` is a signal.
#[inline(always)]
#[cfg(feature = "alloc")]
pub(crate) fn is_signal<E>() -> bool {
    is_ours::<E>() || is_erased::<E>()
}

// The modules of these types import this one, so their names are spelled out. A test beside each type
// fails if it is moved or renamed.
pub(super) const OWN_VALUE: &str = "dcbor::value::Value";
pub(super) const OWN_DECODER: &str = "&mut dcbor::de::Deserializer<";
const OWN_ORIGINAL: &str = "dcbor::adapters::original::Original<";
const OWN_VALUES: &str = "dcbor::value::";
const OWN_BUFFER: &str = "dcbor::bridge::recording::Recording";

/// Whether `D` is the decoder itself, or passes everything on to it.
#[inline(always)]
pub(crate) fn is_decoder<D>() -> bool {
    starts_with!(
        type_name::<D>(),
        OWN_DECODER,
        "dcbor::bridge::transient::",
        "dcbor::derive::view::View<"
    )
}

/// Whether `deserializer` leads to the decoder, which answers a [`Request`](super::request::Request). A wrapper from
/// another crate does if it is not human-readable, because every buffer claims to be that.
#[inline(always)]
pub(crate) fn answers_requests<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    is_decoder::<D>()
        || !has_prefix(type_name::<D>(), "dcbor::") && !deserializer.is_human_readable()
}

/// Whether `S` is the serializer by which the derive writes a flattened field.
#[inline(always)]
pub(crate) fn is_merging<S>() -> bool {
    has_prefix(type_name::<S>(), "dcbor::derive::merge::Merge<")
}

/// Whether the visitor `V` is one of the derive, which takes only the entries of a map that it knows.
#[inline(always)]
#[cfg(feature = "derive")]
pub(crate) fn picks_entries<V>() -> bool {
    starts_with!(
        type_name::<V>(),
        "dcbor::derive::maps::",
        "dcbor::derive::variants::",
        "dcbor::derive::tagged::",
        "dcbor::derive::view::Fields<"
    )
}

/// Whether `A` are the entries of a map as a view of the derive shows them.
#[inline(always)]
#[cfg(feature = "derive")]
pub(crate) fn is_view<A>() -> bool {
    has_prefix(type_name::<A>(), "dcbor::derive::view::Entries<")
}

/// Whether `A` is the variant that the derive shows to a flattened enum, or the visitor that does so.
#[inline(always)]
#[cfg(feature = "derive")]
pub(crate) fn is_flattened_variant<A>() -> bool {
    has_prefix(type_name::<A>(), "dcbor::derive::view::OneVariant<")
}

/// Whether `T` is a buffer or reads from one: serde's, for `flatten` and enums, or another crate's.
#[inline(always)]
pub(crate) fn is_buffer<T>() -> bool {
    derived::is_buffer::<T>()
        || starts_with!(type_name::<T>(), OWN_BUFFER, "serde_with::content::", "typetag::content::")
}

/// Whether a visitor that yields `T` knows what a signal is, or drops it.
#[inline(always)]
pub(crate) fn takes_signals<T>() -> bool {
    is_same(type_name::<T>(), OWN_VALUE) || is::<T, IgnoredAny>()
}

/// Whether `T` is a `Value` or a `Map`, which sort what they read.
#[inline(always)]
pub(crate) fn is_value<T>() -> bool {
    has_prefix(type_name::<T>(), OWN_VALUES)
}

/// What a visitor yields if a lenient read is to show it a whole float as an integer, under CDE too.
pub(crate) struct Reduced<T>(pub(crate) T);

/// Whether `T` is a [`Reduced`].
#[inline(always)]
pub(crate) fn is_reduced<T>() -> bool {
    has_prefix(type_name::<T>(), opening::<Reduced<()>>())
}

/// Whether `T` is `U`, apart from lifetimes.
#[inline(always)]
pub(crate) fn is<T, U>() -> bool {
    is_same(type_name::<T>(), type_name::<U>())
}

/// Whether `T` is the name of a field or variant. Data comes as a `String` or behind a reference.
#[inline(always)]
pub(crate) fn is_name<T: ?Sized>() -> bool {
    is_same(type_name::<T>(), type_name::<str>())
}

// Other formats' reserved names.

/// The struct, and its one field, as which serde_json shows a number under `arbitrary_precision`.
pub(crate) const JSON_NUMBER: &str = "$serde_json::private::Number";
pub(crate) const JSON_RAW_VALUE: &str = "$serde_json::private::RawValue";
/// The newtype around the content of serde_cbor's tags. The number is in a private thread-local.
pub(crate) const SERDE_CBOR_TAG: &str = "\0cbor_tag";

/// The newtypes around the bytes of cbor2's `RawValue`, and the enum as which it shows a simple value.
pub(crate) const CBOR2_RAW: &str = "@@RAW@@";
pub(crate) const CBOR2_SIMPLE: &str = "@@SIMPLE@@";

/// An enum as which another crate shows a tag.
#[derive(Clone, Copy)]
pub(crate) struct TagEnum {
    /// The variant that holds the number and the content.
    pub(crate) tagged: &'static str,
    /// The variant that holds an item without a tag.
    pub(crate) untagged: &'static str,
}

impl TagEnum {
    /// The enum of ciborium, which cbor2 uses too.
    pub(crate) const CIBORIUM: Self = Self { tagged: "@@TAGGED@@", untagged: "@@UNTAGGED@@" };
    const MINICBOR: Self =
        Self { tagged: "$#minicbor_serde_tag#$", untagged: "$#minicbor_serde_no_tag#$" };

    #[inline(always)]
    pub(crate) fn named(name: &str) -> Option<Self> {
        if is_same(name, "@@TAG@@") {
            Some(Self::CIBORIUM)
        } else {
            is_same(name, "$#minicbor_serde_tag_container#$").then_some(Self::MINICBOR)
        }
    }
}

/// Whether a visitor that yields `T` takes a tag as [`TagEnum::CIBORIUM`].
#[inline(always)]
pub(crate) fn takes_tag_enum<T>() -> bool {
    starts_with!(type_name::<T>(), "ciborium::value::", "cbor2::value::")
}

/// Whether the visitor `V` would take a tag for an array.
#[inline(always)]
pub(crate) fn loses_tags<'de, V: serde::de::Visitor<'de>>() -> bool {
    has_prefix(type_name::<V::Value>(), "serde_cbor::")
        || has_prefix(type_name::<V>(), "serde_transcode::")
}

/// Whether `K` is [`JSON_NUMBER`] as the key of a map, on its way through `serde_transcode`.
#[inline(always)]
pub(crate) fn is_json_number_key<K: ?Sized>() -> bool {
    has_prefix(name::of::<K>(), "serde_transcode::Transcoder<serde_json::number::")
}

/// Whether the error type `E` belongs to a format that does not store the type of a number, so that `deserialize_any` fails.
/// Serde has no way to ask a format for that.
#[inline(always)]
pub(crate) fn lacks_types<E>() -> bool {
    starts_with!(
        name::after(type_name::<E>(), BOX),
        "postcard::",
        "bincode::",
        "bcs::",
        "bitcode::"
    )
}

// Values that the encoder has to look at.

/// Whether `T` is an `Option`, which counts as a collection of none or one.
pub(crate) fn is_option<T>() -> bool {
    name::of::<T>().starts_with(opening::<Option<()>>())
}

/// Whether the name of `T` may be needed while it is written: for a set, a path or an `Ipld`, also behind a pointer.
#[cfg_attr(any(for_speed, for_size), inline(always))]
pub(crate) fn has_telling_name<T: ?Sized>() -> bool {
    match type_name::<T>().as_bytes() {
        // These hand their content to the encoder, which then sees its type.
        [.., b'>'] => {
            !starts_with!(name::of::<T>(), "alloc::vec::", opening::<Option<()>>(), "dcbor::")
        }
        [.., b'P', b'a', b't', b'h']
        | [.., b'h', b'B', b'u', b'f']
        | [.., b'I', b'p', b'l', b'd'] => true,
        _ => false,
    }
}

/// Whether the type with this `name` is the path of a file, or points to one.
pub(crate) fn is_path(name: &str) -> bool {
    let mut types = name.as_bytes().split(|byte| matches!(byte, b'<' | b'>'));
    types.any(|it| it.ends_with(b"Path") || it.ends_with(b"PathBuf"))
}

/// Whether the type with this `name` is an `Ipld`, which takes a CID without its tag for a byte string.
pub(crate) fn is_ipld(name: &str) -> bool {
    name::last_arguments(name).any(|it| name::last_part(it) == "Ipld")
}

/// Whether `T` is an IPv6 socket address, or points to one.
#[cfg_attr(any(for_speed, for_size), inline(always))]
pub(crate) fn is_socket_address<T: ?Sized>() -> bool {
    let name = type_name::<T>().as_bytes();
    let name = if let [rest @ .., b'>', b'>'] | [rest @ .., b'>'] = name { rest } else { name };
    matches!(name, [.., b'A', b'd', b'd', b'r', b'V', b'6'])
}

/// Whether serde's buffer cannot give `T` what it asks for.
#[cfg_attr(any(for_speed, for_size), inline(always))]
pub(crate) fn is_lost_in_buffer<T: ?Sized>() -> bool {
    let name = name::of::<T>();
    let name = name::after(name, name::before::<core::num::NonZero<u8>>("u8>"));
    matches!(
        name.as_bytes(),
        [b'u' | b'i', b'1', b'2', b'8'] | [b'u' | b'i', b'1', b'2', b'8', b'>']
    ) || starts_with!(name, "core::net::", OWN_ORIGINAL)
}

/// Whether `S` passes a value on without its type.
#[inline(always)]
pub(crate) fn hides_types<S: Serializer>() -> bool {
    derived::fills_buffer::<S>() || is_erased::<S::Error>()
}

/// Whether `T` is a buffer for writing, which has forgotten the type that filled it.
#[inline(always)]
pub(super) fn is_written_buffer<T>() -> bool {
    is_same(name::of::<T>(), derived::WRITTEN_CONTENT)
        || is_same(name::of::<T>(), "typetag::ser::Content")
}

/// Whether `T` is a value whose type `erased-serde` hides.
#[inline(always)]
pub(super) fn is_erased_value<T: ?Sized>() -> bool {
    has_prefix(name::of::<T>(), "dyn erased_serde::")
}

/// Whether `T` is a value behind `serde_path_to_error`, which hands over the elements of every list one by one.
#[inline(always)]
pub(super) fn is_tracked<T: ?Sized>() -> bool {
    has_prefix(name::of::<T>(), "serde_path_to_error::")
}
