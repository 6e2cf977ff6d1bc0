//! Making a [`Request`](crate::bridge::request::Request) of any deserializer, and reading a choice by trying its variants.

use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};

use crate::bridge::outline::{Due, Outline};
use crate::bridge::{foreign, hints};
use crate::error::LenientError;

/// Shows `visitor` the answer to the request `name`. Serde's buffer has none, so its item goes to a new decoder.
#[cfg_attr(for_speed, inline(always))]
pub(crate) fn request<'de, V: Visitor<'de>, D: Deserializer<'de>>(
    name: &'static str,
    len: usize,
    visitor: V,
    deserializer: D,
) -> Result<V::Value, D::Error> {
    let request = Request { name, len, visitor };
    if foreign::answers_requests(&deserializer) {
        return request.deserialize(deserializer);
    }
    #[cfg(feature = "alloc")]
    return super::unbuffer::read(request, deserializer, true);
    #[cfg(not(feature = "alloc"))]
    Err(super::needs_alloc())
}

struct Request<V> {
    name: &'static str,
    len: usize,
    visitor: V,
}

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Request<V> {
    type Value = V::Value;

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<V::Value, D::Error> {
        deserializer.deserialize_tuple_struct(self.name, self.len, self.visitor)
    }
}

/// A type that is read as the first of its variants that fits.
pub trait Choice<'de>: Sized {
    /// The name of the request.
    const REQUEST: &'static str;
    /// How many variants are tried.
    const LEN: usize;

    /// Returns `false` if a strict read of the item as the variant with this index is certain to fail.
    #[inline]
    fn may_fit(_index: usize, _item: Outline<'_>) -> bool {
        true
    }

    /// Reads the variant with this index.
    ///
    /// # Errors
    ///
    /// Fails if the item does not fit that variant.
    fn variant<D: Deserializer<'de>>(index: usize, deserializer: D) -> Result<Self, D::Error>;
}

/// Reads the first variant that fits.
///
/// # Errors
///
/// Fails if none does.
#[cfg_attr(for_speed, inline(always))]
pub fn read_choice<'de, T: Choice<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    request(T::REQUEST, T::LEN, Variants(PhantomData), deserializer)
}

struct Variants<T>(PhantomData<T>);

impl<'de, T: Choice<'de>> Visitor<'de> for Variants<T> {
    type Value = T;

    expecting!("any CBOR item");

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, mut tries: A) -> Result<T, A::Error> {
        while let Some(attempt) = tries.size_hint() {
            let is_first_round = attempt < T::LEN;
            let index = if is_first_round { attempt } else { attempt - T::LEN };
            let has_outline =
                hints::shows_outline::<A>() && !foreign::is::<A::Error, LenientError>();
            if has_outline
                && tries
                    .next_element_seed(Glance::<T>(index, is_first_round, PhantomData))?
                    .is_none()
            {
                continue;
            }
            if let Some(value) = tries.next_element_seed(Variant(index, PhantomData))? {
                return Ok(value);
            }
        }
        Err(Error::invalid_length(0, &"an enum with a variant"))
    }
}

/// Fails unless the outline of the item gives this verdict on the variant with this index.
struct Glance<T>(usize, bool, PhantomData<T>);

impl<'de, T: Choice<'de>> DeserializeSeed<'de> for Glance<T> {
    type Value = Due;

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Due, D::Error> {
        let item = Outline::of(Deserialize::deserialize(input)?);
        if T::may_fit(self.0, item) == self.1 { Ok(Due) } else { Err(Error::custom("")) }
    }
}

struct Variant<T>(usize, PhantomData<T>);

impl<'de, T: Choice<'de>> DeserializeSeed<'de> for Variant<T> {
    type Value = T;

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::variant(self.0, deserializer)
    }
}
