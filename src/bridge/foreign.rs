//! All that is known of other crates' types by their names.
//!
//! Serde does not say that a sequence is a hash set or that a visitor fills a buffer, so the name of a
//! type is all there is to go by. A test that is on a hot path only compares prefixes of constants,
//! which the compiler folds away.

use core::any::type_name;
use core::cell::RefCell;
use core::{array, iter, option, slice};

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

/// Whether the data is CBOR of this crate. Serde's buffers claim to be human-readable, but they keep the error
/// type `E` of the format. Behind `erased-serde`, any binary format has to count as ours.
#[inline(always)]
#[cfg(any(feature = "alloc", feature = "derive"))]
pub(crate) fn is_wire<E>(is_human_readable: bool) -> bool {
    is_ours::<E>() || is_erased::<E>() && !is_human_readable
}

/// Whether `deserializer` may hold dCBOR. Behind `erased-serde` the error type is hidden, and this is
/// all that can be told.
#[inline(always)]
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
#[cfg(feature = "alloc")]
pub(crate) fn reads_cbor<'de, D: Deserializer<'de>>(deserializer: &D) -> bool {
    is_wire::<D::Error>(deserializer.is_human_readable()) || may_be_our_buffer::<D>()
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
const OWN_VALUES: &str = "dcbor::value::";
const OWN_BUFFER: &str = "dcbor::bridge::recording::Recording";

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
#[cfg(feature = "alloc")]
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

/// The enum as which ciborium and cbor2 show a tag, and its variants.
pub(crate) const TAG_ENUM: &str = "@@TAG@@";
pub(crate) const TAGGED: &str = "@@TAGGED@@";
pub(crate) const UNTAGGED: &str = "@@UNTAGGED@@";

/// Whether a visitor that yields `T` takes a tag as [`TAG_ENUM`].
#[inline(always)]
pub(crate) fn takes_tag_enum<T>() -> bool {
    starts_with!(type_name::<T>(), "ciborium::value::", "cbor2::value::")
}

/// Whether a visitor that yields `T` would take a tag for an array.
#[inline(always)]
pub(crate) fn loses_tags<T>() -> bool {
    has_prefix(type_name::<T>(), "serde_cbor::")
}

/// Whether `K` is [`JSON_NUMBER`] as the key of a map, on its way through `serde_transcode`.
#[inline(always)]
pub(crate) fn is_json_number_key<K: ?Sized>() -> bool {
    name::of::<K>().starts_with("serde_transcode::Transcoder<serde_json::number::")
}

// Times.

/// The seconds since 1970 that `T` holds, if it panics when it is converted from any others.
#[cfg(feature = "std")]
pub(crate) fn seconds_held_by<T>() -> Option<core::ops::RangeInclusive<i64>> {
    const END_OF_9999: i64 = 253_402_300_799;
    match name::path(name::of::<T>()) {
        "time::offset_date_time::OffsetDateTime"
        | "time::utc_date_time::UtcDateTime"
        | "time::timestamp::Timestamp" => Some(-377_705_116_800..=END_OF_9999),
        "chrono::datetime::DateTime" => Some(-8_334_601_228_800..=8_210_266_876_799),
        "httpdate::date::HttpDate" => Some(0..=END_OF_9999),
        _ => None,
    }
}

// Collections.

/// A sequence whose order is an accident.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unordered {
    Set,
    /// It may hold an element more than once.
    Bag,
    /// It is made from a hash table, and may have to stay in step with another list made from that.
    Derived,
}

/// Whether `T` is an `Option`, which counts as a collection of none or one.
pub(crate) fn is_option<T>() -> bool {
    name::of::<T>().starts_with(opening::<Option<()>>())
}

/// Whether `T` is a hash set that hands over its elements one by one, so that `unordered` never sees it.
#[inline(always)]
pub(crate) fn is_unannounced_set<T: ?Sized>() -> bool {
    // This runs for every value in a debug build, and so it ends early for the commonest.
    if type_name::<T>().len() < "im::hash::set::".len() {
        return false;
    }
    let name = pointee(pointee(name::of::<T>()));
    starts_with!(
        name,
        "dashmap::set::",
        "im::hash::set::",
        "im_rc::hash::set::",
        "imbl::hash::set::"
    )
}

/// Returns the name of what is in a box, cell or lock, with whatever follows it. Any other name stays as it is.
#[inline(always)]
fn pointee(name: &str) -> &str {
    name.strip_prefix(BOX)
        .or(name.strip_prefix(RC))
        .or(name.strip_prefix(COW))
        .or(name.strip_prefix(opening::<RefCell<()>>()))
        .or(name.strip_prefix(ARC))
        .or(name.strip_prefix(MUTEX))
        .or(name.strip_prefix(RW_LOCK))
        .unwrap_or(name)
}

/// Whether the order of the collection or iterator `I` is an accident.
#[inline(always)]
pub(crate) fn unordered<I>() -> Option<Unordered> {
    let name = name::of::<I>();
    if is_hash_set(name) {
        Some(Unordered::Set)
    } else if is_hash_map(name) || is_heap(name) || is_adapter(name) {
        unordered_by_name(name)
    } else {
        None
    }
}

#[inline(always)]
fn is_hash_set(name: &str) -> bool {
    starts_with!(
        name,
        HASH_SET_MODULE,
        "hashbrown::set::",
        "ahash::hash_set::",
        "dashmap::set::",
        "dashmap::iter_set::",
        "im::hash::set::",
        "im_rc::hash::set::",
        "imbl::hash::set::",
    )
}

#[inline(always)]
fn is_hash_map(name: &str) -> bool {
    starts_with!(
        name,
        HASH_MAP_MODULE,
        "hashbrown::map::",
        "ahash::hash_map::",
        "dashmap::DashMap<",
        "dashmap::iter::",
        "im::hash::map::",
        "im_rc::hash::map::",
        "imbl::hash::map::",
    )
}

#[inline(always)]
fn is_heap(name: &str) -> bool {
    name.starts_with(HEAP_MODULE)
}

/// Whether this may be an iterator made from others.
#[inline(always)]
fn is_adapter(name: &str) -> bool {
    let adapters = name::before::<iter::Fuse<()>>("fuse::Fuse<()>");
    starts_with!(name, adapters, BOX, "itertools::", "either::")
}

/// The modules of itertools in which the first argument of each type is its source.
const ITERTOOLS_ADAPTERS: &str = "adaptors duplicates_impl flatten_ok intersperse merge_join \
                                  pad_tail tuple_impl unique_impl with_position zip_eq zip_longest";

/// The type of the elements, if this is an iterator over a list or an `Option`.
fn element_of(name: &str) -> Option<&str> {
    let lists = [
        type_name::<slice::Iter<'_, ()>>(),
        type_name::<array::IntoIter<(), 0>>(),
        VECTOR_ITERATOR,
        type_name::<option::Iter<'_, ()>>(),
        type_name::<option::IntoIter<()>>(),
    ];
    name::arguments(name).next().filter(|_| lists.map(name::path).contains(&name::path(name)))
}

fn unordered_by_name(name: &str) -> Option<Unordered> {
    let path = name::path(name);
    if is_hash_set(name) {
        return Some(Unordered::Set);
    } else if is_hash_map(name) {
        return Some(if path.contains("Values") { Unordered::Derived } else { Unordered::Set });
    } else if is_heap(name) {
        return Some(Unordered::Bag);
    } else if !is_adapter(name) {
        return None;
    }
    let is = |adapter: &str| path == name::path(adapter);
    // Only an argument that is known to be a source of elements is followed. Any other may be state.
    let mut arguments = name::arguments(name);
    let (first, second) = (arguments.next()?, arguments.next().unwrap_or_default());
    let has_source = |module: &str| ITERTOOLS_ADAPTERS.split(' ').any(|it| module.starts_with(it));
    if path.starts_with("either::") {
        return unordered_by_name(first).and(unordered_by_name(second)).map(|_| Unordered::Derived);
    } else if path.strip_prefix("itertools::").is_some_and(|module| !has_source(module)) {
        return None;
    }
    let Some(source) = unordered_by_name(first) else {
        let has_two_sources = [
            type_name::<iter::Chain<(), ()>>(),
            type_name::<iter::Zip<(), ()>>(),
            type_name::<iter::FlatMap<(), [(); 0], ()>>(),
        ];
        let other = match is(type_name::<iter::Flatten<iter::Empty<[(); 0]>>>()) {
            true => element_of(first),
            false => has_two_sources.into_iter().any(is).then_some(second),
        };
        return other.and_then(unordered_by_name).map(|_| Unordered::Derived);
    };
    let yields_elements = [
        type_name::<iter::Copied<()>>(),
        type_name::<iter::Cloned<()>>(),
        type_name::<iter::Filter<(), ()>>(),
        type_name::<iter::Fuse<()>>(),
        type_name::<iter::Inspect<(), ()>>(),
        type_name::<iter::Peekable<iter::Empty<()>>>(),
        type_name::<iter::Rev<()>>(),
        BOX,
    ];
    // With `serde_as`, each element is only given another form.
    let is_serde_as = is(type_name::<iter::Map<(), ()>>()) && second.starts_with("serde_with::");
    Some(if is_serde_as || yields_elements.into_iter().any(is) {
        source
    } else {
        Unordered::Derived
    })
}
