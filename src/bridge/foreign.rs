//! All that is known of other crates' types by their names. The compiler folds the comparisons away.

use core::any::type_name;

use serde::Deserializer;

use crate::error::Error;

/// Whether the data comes from or goes to this crate. Serde's buffer claims to be human-readable
/// whatever it holds, but it keeps the format's error type.
pub(crate) fn is_ours<E>() -> bool {
    type_name::<E>() == type_name::<Error>()
}

/// Whether `deserializer` may hold dCBOR. Behind `erased-serde` the error type is hidden, and this is
/// all that can be told.
pub(crate) fn may_be_ours<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    is_ours::<D::Error>() || !deserializer.is_human_readable()
}

/// Whether a `Some` or a newtype that `deserialize_any` shows with the error `E` is a signal.
pub(crate) fn is_signal<E>() -> bool {
    is_ours::<E>() || type_name::<E>().starts_with("erased_serde::")
}

/// Whether a visitor that yields `T` fills serde's buffer, for `flatten` or a buffered enum.
#[inline]
pub(crate) fn is_buffer<T>() -> bool {
    let name = type_name::<T>();
    name.starts_with("serde_core::private::content::") || name.starts_with("serde::private::de::")
}

/// Whether a visitor that yields `T` reads an internally tagged enum, as its tag and the rest.
#[inline]
pub(crate) fn is_tag_and_content<T>() -> bool {
    let name = type_name::<T>();
    name.starts_with('(') && name.contains(", serde_core::private::content::")
}

/// Whether a visitor that yields `T` reads a key of an internally tagged enum.
#[inline]
pub(crate) fn is_tag_or_field<T>() -> bool {
    type_name::<T>().starts_with("serde::private::de::content::TagOrContent")
}

/// A collection whose order is an accident.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unordered {
    Set,
    /// It may hold an element more than once.
    Bag,
}

/// Whether the order of the collection or iterator `I` is an accident.
#[inline]
pub(crate) fn unordered<I>() -> Option<Unordered> {
    let name = type_name::<I>();
    let name = name.strip_prefix('&').unwrap_or(name);
    if name.starts_with(hash_set_module()) || name.starts_with("hashbrown::set::") {
        Some(Unordered::Set)
    } else if name.starts_with(module_of::<alloc::collections::BinaryHeap<()>>("BinaryHeap<()>")) {
        Some(Unordered::Bag)
    } else {
        None
    }
}

/// The path of the module that defines `T`, whose own name is `short`.
#[inline]
fn module_of<T>(short: &str) -> &'static str {
    let name = type_name::<T>();
    name.strip_suffix(short).unwrap_or(name)
}

/// Without `std` the type cannot be named here, although the caller may have it.
#[inline]
fn hash_set_module() -> &'static str {
    #[cfg(feature = "std")]
    return module_of::<std::collections::HashSet<()>>("HashSet<()>");
    #[cfg(not(feature = "std"))]
    return "std::collections::hash::set::";
}
