//! The private types of serde's derived code, which the decoder recognizes by name.
//!
//! `build/serde_names.rs` learns the names from the serde in this build. Each function compares
//! constants, so the compiler folds it away.

use core::any::type_name;

use super::name::{has_prefix, is_same, starts_with};

include!(concat!(env!("OUT_DIR"), "/serde_names.rs"));

/// Whether `T` is serde's buffer, or reads from it.
#[inline(always)]
pub(super) fn is_buffer<T>() -> bool {
    let name = type_name::<T>();
    is_content::<T>()
        || is_tag_or_field::<T>()
        || starts_with!(name, OWNED_READER, BORROWED_READER, FLATTENED_READER, FLATTENED_ENTRIES)
}

/// Whether `T` is serde's buffer for a whole item, which an untagged enum asks for.
#[inline(always)]
pub(crate) fn is_content<T>() -> bool {
    is_same(type_name::<T>(), CONTENT)
}

/// Whether a visitor that yields `T` reads an internally tagged enum, as its tag and the rest.
#[inline(always)]
pub(crate) fn is_tag_and_content<T>() -> bool {
    let name = type_name::<T>();
    name.starts_with('(') && name.strip_suffix(')').is_some_and(|pair| pair.ends_with(CONTENT))
}

/// Whether `T` is a key of an internally tagged enum.
#[inline(always)]
pub(crate) fn is_tag_or_field<T>() -> bool {
    is_same(type_name::<T>(), INTERNAL_KEY)
}

/// Whether `T` is a key of an adjacently tagged enum.
#[inline(always)]
pub(crate) fn is_adjacent_key<T>() -> bool {
    is_same(type_name::<T>(), ADJACENT_KEY) || is_same(type_name::<T>(), CLOSED_ADJACENT_KEY)
}

/// Whether `T` is a key of a derived struct, or the variant of a derived enum.
#[inline(always)]
pub(crate) fn is_field<T>() -> bool {
    let name = type_name::<T>();
    name.ends_with(FIELD) || name.ends_with(FLATTENED_FIELD) || name.ends_with(VARIANT)
}

/// Whether `T` is one of serde's own keys. These take text as it comes, and bytes that name no field.
#[inline(always)]
pub(crate) fn takes_any_key<T>() -> bool {
    is_field::<T>() || is_content::<T>() || is_tag_or_field::<T>() || is_adjacent_key::<T>()
}

/// Whether `T` is the serializer or the deserializer of a field that serde flattens.
#[inline(always)]
#[cfg(feature = "derive")]
pub(crate) fn is_flattening<T>() -> bool {
    starts_with!(type_name::<T>(), FLATTENED_WRITER, FLATTENED_READER)
}

/// Whether `S` fills serde's buffer for writing, which holds the fields of a flattened variant.
#[inline(always)]
pub(crate) fn fills_buffer<S>() -> bool {
    has_prefix(type_name::<S>(), BUFFERING_WRITER)
}

/// Whether `S` writes the entries of a value into a map that is open already: for a flattened field, or beside the tag
/// of an enum.
#[inline(always)]
#[cfg(feature = "alloc")]
pub(crate) fn merges_into_map<S>() -> bool {
    starts_with!(type_name::<S>(), FLATTENED_WRITER, TAGGED_WRITER)
}
