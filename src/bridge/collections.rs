//! Whether the order of a list is an accident, as far as the names of its types tell.
//!
//! Serde does not say that a sequence is a set. The tests for the lists of `alloc` and `std` compare only prefixes of
//! constants, which the compiler folds away. Any other name is taken apart when the list is written.

use core::any::type_name;
use core::{array, iter, option, slice};

use serde::{Serialize, Serializer};

use super::foreign::{self, BOX, HASH_SET_MODULE, HEAP_MODULE, VECTOR_ITERATOR};
use super::marker::{Marked, Marker, Order};
use super::name::{self, has_prefix, starts_with};

/// Returns the order of the collection or iterator `I`, which is handed over as a whole.
#[inline(always)]
pub(crate) fn order_of<I: IntoIterator>() -> Order {
    let iterator = type_name::<I::IntoIter>();
    if has_prefix(iterator, name::before::<slice::Iter<'_, ()>>("Iter<'_, ()>")) {
        // Serde's buffer for writing hands over every list as a vector of its own type.
        if foreign::is_written_buffer::<I::Item>() { Order::Hidden } else { Order::Kept }
    } else if has_prefix(iterator, HASH_SET_MODULE) {
        Order::Set
    } else if has_prefix(iterator, "alloc::collections::btree::set::") {
        Order::Sorted
    } else {
        order_by_name(name::of::<I>())
    }
}

/// Returns the order of a list whose elements of type `E` come one by one. `source` is the name of the type that writes
/// the list, or is empty if that is not known.
#[inline(always)]
pub(crate) fn order_of_parts<E: ?Sized>(source: &str) -> Order {
    let is_hidden = foreign::is_erased_value::<E>();
    match source.is_empty() {
        true if is_hidden || foreign::is_tracked::<E>() => Order::Hidden,
        true => Order::Kept,
        false => order_behind_pointers(source, type_name::<E>(), foreign::is_tracked::<E>()),
    }
}

/// Looks for a set in `source` and in the last argument of each type on the way, as in `Arc<Mutex<HashSet<u8>>>`.
fn order_behind_pointers(source: &str, element: &str, is_tracked: bool) -> Order {
    if !is_tracked && !source.contains("Set") {
        return Order::Kept;
    }
    for name in name::last_arguments(source) {
        // A list of sets looks the same, but its elements are those sets.
        if element.contains(name) {
            break;
        } else if let Some(order) = order_of_set(name) {
            return order;
        } else if starts_with!(name, "[", "alloc::vec::", "alloc::collections::") {
            return if has_prefix(name, HEAP_MODULE) { Order::Bag } else { Order::Kept };
        }
    }
    if is_tracked { Order::Hidden } else { Order::Kept }
}

/// The rule for sets, which goes by the last part of the name. That of a hash set has `Hash`, or `Dash` for dashmap,
/// before `Set`. A linked hash set has an order of its own, as has every other set.
fn order_of_set(name: &str) -> Option<Order> {
    let last = name::last_part(name);
    let kind = last.strip_suffix("Set").or(last.strip_suffix("SetRef"))?;
    let is_hashed = (kind.contains("Hash") || kind == "Dash") && !kind.contains("Linked");
    Some(if is_hashed { Order::Set } else { Order::Sorted })
}

/// Returns the order of a hash table or a heap, or of an iterator that the module of one defines.
fn order_of_table(name: &str) -> Option<Order> {
    let (path, last) = (name::path(name), name::last_part(name));
    let is_in =
        |modules: &[&str]| !path.contains("linked") && modules.iter().any(|it| path.contains(it));
    if has_prefix(name, HEAP_MODULE) {
        Some(Order::Bag)
    } else if order_of_set(name) == Some(Order::Set)
        || is_in(&["hash::set::", "hash_set::", "hashbrown::set::", "dashmap::iter_set::"])
    {
        Some(Order::Set)
    } else if is_in(&[
        "hash::map::",
        "hash_map::",
        "hash_trie_map::",
        "hashbrown::map::",
        "dashmap::",
    ]) {
        // A list of the keys or of the values may have to stay in step with a list of the others.
        Some(if last.contains("Keys") || last.contains("Values") {
            Order::Derived
        } else {
            Order::Set
        })
    } else {
        None
    }
}

fn order_by_name(name: &str) -> Order {
    unordered_by_name(name).or_else(|| order_of_set(name)).unwrap_or(Order::Kept)
}

/// Whether this may be an iterator made from others.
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

/// Returns the order of `name` if that is an accident, by following an iterator to its sources.
fn unordered_by_name(name: &str) -> Option<Order> {
    let path = name::path(name);
    if !is_adapter(name) {
        return order_of_table(name);
    }
    let is = |adapter: &str| path == name::path(adapter);
    // Only an argument that is known to be a source of elements is followed. Any other may be state.
    let mut arguments = name::arguments(name);
    let (first, second) = (arguments.next()?, arguments.next().unwrap_or_default());
    let has_source = |module: &str| ITERTOOLS_ADAPTERS.split(' ').any(|it| module.starts_with(it));
    if path.starts_with("either::") {
        return unordered_by_name(first).and(unordered_by_name(second)).map(|_| Order::Derived);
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
        return other.and_then(unordered_by_name).map(|_| Order::Derived);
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
    Some(if is_serde_as || yields_elements.into_iter().any(is) { source } else { Order::Derived })
}

/// Writes a `list` of this crate whose order has a meaning, and says so if `serializer` would hide its type.
#[inline]
pub(crate) fn serialize_in_order<S: Serializer>(
    list: impl Serialize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match foreign::hides_types::<S>() {
        true => Marked(Marker::Order(Order::Kept), list).serialize(serializer),
        false => list.serialize(serializer),
    }
}
