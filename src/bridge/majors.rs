//! The major types that an item must have to fit a variant of an untagged enum in a strict read.

use core::any::type_name;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, SeqAccess};

use super::name::has_prefix;
use super::{foreign, hints};
use crate::wire::head::{ARRAY, BYTES, MAP, NEGATIVE, SIMPLE, TAG, TEXT, UNSIGNED};

/// A set of major types, with a bit for each.
///
/// As a seed for the answer to `Request::Tries`, this is a fast path: it gets the initial byte of the item, and if it
/// fails, the variant counts as tried. That saves the allocation of an error. Without it, `Scalar` in the benchmark
/// `derived` takes twice the instructions to decode.
#[derive(Clone, Copy, Debug)]
pub struct Majors(u8);

#[cfg_attr(
    not(feature = "derive"),
    expect(dead_code, reason = "only derived types know their variants")
)]
impl Majors {
    /// For a variant of which nothing is known.
    pub const ANY: Self = Self(u8::MAX);
    /// For a variant that is an array.
    pub const ARRAY: Self = Self::of(ARRAY);
    /// For a variant that is a map.
    pub const MAP: Self = Self::of(MAP);
    /// For `#[dcbor(bytes)]`, which is also on lists and on an `Option`.
    pub const BYTES: Self = Self::of(BYTES).or(ARRAY).or(SIMPLE);

    /// Whether a seed that yields `T` is this one.
    #[inline(always)]
    pub(crate) fn is<T>() -> bool {
        foreign::is::<T, Self>()
    }

    /// Whether the sequence `A` knows this seed. The answer of the strict decoder does.
    #[inline(always)]
    pub(crate) fn is_known_to<'de, A: SeqAccess<'de>>() -> bool {
        cfg!(not(for_size))
            && has_prefix(type_name::<A>(), "dcbor::de::tries::Tries<")
            && foreign::is::<A::Error, crate::error::Error>()
    }

    const fn of(initial: u8) -> Self {
        Self(1 << (initial / NEGATIVE))
    }

    const fn or(self, major: u8) -> Self {
        Self(self.0 | Self::of(major).0)
    }

    /// For a variant that is a `T` and nothing else.
    #[inline(always)]
    pub fn of_type<T>() -> Self {
        let (name, integer) = (type_name::<T>(), Self::of(UNSIGNED).or(NEGATIVE));
        match name {
            "bool" | "()" => Self::of(SIMPLE),
            "f32" | "f64" => integer.or(SIMPLE),
            "i128" | "u128" => integer.or(TAG),
            "&str" | "alloc::string::String" => Self::of(TEXT),
            "&[u8]" => Self::of(BYTES),
            _ if hints::is_scalar::<T>() => integer,
            _ if has_prefix(name, "alloc::vec::Vec<") => Self::ARRAY,
            _ => Self::ANY,
        }
    }
}

impl<'de> DeserializeSeed<'de> for Majors {
    type Value = Self;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, initial: D) -> Result<Self, D::Error> {
        let fits = self.0 & Self::of(u8::deserialize(initial)?).0 != 0;
        if fits { Ok(self) } else { Err(Error::custom("")) }
    }
}
