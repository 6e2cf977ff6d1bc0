//! The tests of `type_name` that affect only speed.
//!
//! Each of them chooses a fast path. If a name stopped matching, the general path would run and give the same
//! result. The tests in `derived.rs` and `foreign.rs` are different, because results depend on them.

use core::any::type_name;

use super::derived::{BYTE_ARRAY_VISITOR, BYTE_VECTOR_VISITOR};
use super::expected::Done;
use super::foreign::OWN_VALUE;
use super::key;
use super::name::{self, has_prefix, is_same};
use super::outline::Due;

/// Whether `V` is serde's visitor for a `Vec<u8>` or a `[u8; N]`.
///
/// Without this, the benchmark's `plain_bytes` take 32% more instructions to decode.
#[inline(always)]
pub(crate) fn visits_bytes<V>() -> bool {
    is_same(type_name::<V>(), BYTE_VECTOR_VISITOR)
        || has_prefix(type_name::<V>(), BYTE_ARRAY_VISITOR)
}

/// Whether `T` is a primitive number of up to 64 bits, whose `Serialize` cannot fail or open a level.
///
/// Without this, the benchmark's `canada` takes 25% more instructions to encode.
#[inline(always)]
pub(crate) fn is_scalar<T: ?Sized>() -> bool {
    // The names of all other types have a path, a bracket or more letters.
    matches!(
        name::of::<T>().as_bytes(),
        [b'f' | b'i' | b'u', b'8'] | [b'f' | b'i' | b'u', b'1'..=b'6', _]
    )
}

/// Whether the seed `S` reads a `String` or a `Value` and nothing else, so that it can be handed text directly.
///
/// Without this, the benchmark's `own_value` takes 15% longer to decode.
#[inline(always)]
pub(crate) fn takes_text<S>() -> bool {
    let value = name::after(type_name::<S>(), name::opening::<core::marker::PhantomData<()>>());
    let is = |name: &str| value.len() == name.len() + 1 && has_prefix(value, name);
    cfg!(not(for_size)) && (is("alloc::string::String") || is(OWN_VALUE))
}

/// Whether a seed that yields `T` reads the key of a derived type, so that it can be handed the key directly.
#[inline(always)]
pub(crate) fn takes_key<T>() -> bool {
    is_same(type_name::<T>(), type_name::<key::Index>())
}

/// Whether `K` is an integer key that is expected to come in order.
///
/// Without this, the integer keys of the benchmark `derived` take 2.6 times the instructions to encode.
#[inline(always)]
pub(crate) fn is_label<K: ?Sized>() -> bool {
    is_same(type_name::<K>(), type_name::<key::Label>())
}

/// Whether `T` is a number or a string. Such a type is never null, and never asks for a buffer.
#[inline(always)]
pub(crate) fn is_leaf<T: ?Sized>() -> bool {
    is_scalar::<T>() || is_same(name::of::<T>(), "alloc::string::String")
}

/// Whether a seed that yields `T` is an [`Expected`](super::expected::Expected).
#[inline(always)]
pub(crate) fn is_expected_key<T>() -> bool {
    is_same(type_name::<T>(), type_name::<Done>())
}

/// Whether the entries `A` are those of the decoder, and can be asked for their keys in order.
#[inline(always)]
#[cfg(feature = "derive")]
pub(crate) fn takes_expected_keys<A>() -> bool {
    cfg!(not(any(for_size, target_pointer_width = "16")))
        && has_prefix(type_name::<A>(), "dcbor::de::map::Entries<")
}

/// Whether `D` is the decoder with nothing around it.
#[inline(always)]
#[cfg(feature = "derive")]
pub(crate) fn is_bare_decoder<D>() -> bool {
    has_prefix(type_name::<D>(), super::foreign::OWN_DECODER)
}

/// Whether a seed that yields `T` wants an [`Outline`](super::outline::Outline).
#[inline(always)]
pub(crate) fn takes_outline<T>() -> bool {
    is_same(type_name::<T>(), type_name::<Due>())
}

/// Whether the sequence `A` can show an outline. The decoder's answer to `Request::Tries` can.
#[inline(always)]
pub(crate) fn shows_outline<A>() -> bool {
    cfg!(not(for_size)) && has_prefix(type_name::<A>(), "dcbor::de::tries::Tries<")
}
