//! Making a [`Request`](crate::bridge::request::Request) of any deserializer, and reading a choice by trying its variants.

use core::marker::PhantomData;

use serde::de::{DeserializeSeed, Deserializer, Error, SeqAccess, Visitor};

use crate::bridge::foreign;
use crate::bridge::majors::Majors;

/// Shows `visitor` the answer to the request `name`. Serde's buffer has none, so its item goes to a new decoder.
#[inline]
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

    #[inline]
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

    /// Returns the major types that the variant with this index can have.
    #[inline]
    fn majors(_index: usize) -> Majors {
        Majors::ANY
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
#[inline]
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
        while let Some(index) = tries.size_hint() {
            // The last variant is always tried, because its failure makes the error.
            let may_pass = Majors::is_known_to::<A>() && index + 1 < T::LEN;
            if may_pass && tries.next_element_seed(T::majors(index))?.is_none() {
                continue;
            }
            if let Some(value) = tries.next_element_seed(Variant(index, PhantomData))? {
                return Ok(value);
            }
        }
        Err(Error::invalid_length(0, &"an enum with a variant"))
    }
}

struct Variant<T>(usize, PhantomData<T>);

impl<'de, T: Choice<'de>> DeserializeSeed<'de> for Variant<T> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        T::variant(self.0, deserializer)
    }
}
