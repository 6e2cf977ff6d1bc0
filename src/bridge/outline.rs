//! Telling from a glance at an item that it cannot be a variant of an untagged enum, in a strict read.
//!
//! This is a fast path for trying the variant. That would read part of the item, and then allocate an error. Without
//! it, an enum of scalars or of small structs takes about twice as long to decode.
//! `checks/ecosystem/tests/fast_paths.rs` compares the two ways.

use core::any::type_name;
use core::cmp::Ordering;

use super::key::Key;
use super::name::has_prefix;
use crate::wire::head::{ARRAY, BYTES, MAP, NEGATIVE, SIMPLE, TAG, TEXT, UNSIGNED};
use crate::wire::walk;

/// A seed that yields this is shown the input from an item on, and fails if its variant is to be passed over.
pub(crate) struct Due;

/// An item that has not been checked. Each method returns `false` only if reading the item is certain to fail.
#[derive(Debug)]
pub struct Outline<'a> {
    input: &'a [u8],
    /// Where the next key of a map is, and how many keys and values are left.
    at: usize,
    left: u64,
}

#[cfg_attr(
    not(feature = "derive"),
    expect(dead_code, reason = "only derived types know their variants")
)]
impl<'a> Outline<'a> {
    #[inline]
    pub(crate) fn of(input: &'a [u8]) -> Self {
        Self { input, at: 0, left: 0 }
    }

    #[inline(always)]
    fn is_one_of(&self, majors: &[u8]) -> bool {
        let bit = |initial: u8| 1 << (initial / NEGATIVE);
        let bits: u8 = majors.iter().fold(0, |bits, &major| bits | bit(major));
        self.input.first().is_some_and(|&initial| bits & bit(initial) != 0)
    }

    /// Whether the item may be a `T`, as far as the name of that type tells.
    #[inline(always)]
    pub fn may_be<T>(&self) -> bool {
        majors::<T>().is_none_or(|majors| self.is_one_of(majors))
    }

    /// Whether the item may be a field with `#[dcbor(bytes)]`, which is also on lists and on an `Option`.
    #[inline]
    pub fn may_be_bytes(&self) -> bool {
        self.is_one_of(&[BYTES, ARRAY, SIMPLE])
    }

    /// Whether the item is an array.
    #[inline]
    pub fn is_array(&self) -> bool {
        self.is_one_of(&[ARRAY])
    }

    /// Whether the item is a map. If so, this moves to its first key.
    #[inline]
    pub fn open_map(&mut self) -> bool {
        self.is_one_of(&[MAP])
            && walk::token(self.input, 0).map(|first| (self.at, self.left) = first).is_some()
    }

    /// Whether the map may have `key`, or can do without it because its field is a `T`. Keys must be asked for in order.
    #[cfg_attr(for_speed, inline(always))]
    pub fn may_have<T>(&mut self, key: Key<'_>) -> bool {
        // Only an `Option` can be missing, but a type of which nothing is known may wrap one.
        if majors::<T>().is_none() {
            return true;
        }
        while self.left > 0 {
            match key.known().compare_word(self.input, self.at) {
                Ordering::Less => match short_entry_end(self.input, self.at) {
                    Some(end) => (self.at, self.left) = (end, self.left.saturating_sub(2)),
                    None => return true,
                },
                ordering => return ordering.is_eq(),
            }
        }
        false
    }
}

/// Returns where the entry at `at` ends, if it is short. Passing a long value at each level of a recursive enum would take
/// longer than it saves.
#[cfg_attr(for_speed, inline(always))]
fn short_entry_end(input: &[u8], at: usize) -> Option<usize> {
    let end = |at: usize| Some(at + walk::short_size(*input.get(at)?)?);
    end(end(at)?)
}

/// Returns the major types that a `T` can have, if it is one of the common types of the standard library.
#[inline(always)]
fn majors<T>() -> Option<&'static [u8]> {
    match type_name::<T>() {
        "bool" | "()" => Some(&[SIMPLE]),
        "u8" | "u16" | "u32" | "u64" | "usize" => Some(&[UNSIGNED]),
        "i8" | "i16" | "i32" | "i64" | "isize" => Some(&[UNSIGNED, NEGATIVE]),
        "i128" | "u128" => Some(&[UNSIGNED, NEGATIVE, TAG]),
        "f32" | "f64" => Some(&[UNSIGNED, NEGATIVE, SIMPLE]),
        "&str" | "alloc::string::String" => Some(&[TEXT]),
        "&[u8]" => Some(&[BYTES]),
        name => has_prefix(name, "alloc::vec::Vec<").then_some(&[ARRAY]),
    }
}
