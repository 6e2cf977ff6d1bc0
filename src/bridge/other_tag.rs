//! Reading the two parts of a tag, and offering a tag that has been opened to a type that may ask for it.

use core::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, Expected, SeqAccess, Unexpected, Visitor,
};
use serde::forward_to_deserialize_any;

use super::foreign;
use super::marker::Marker;
use super::signal::{Received, Signal};
use crate::wire::digits::Digits;

/// A tag whose number has been read, and whose `content` has not.
///
/// As a sequence it is `[signal, content]`, like any tag. As a deserializer it answers only a type that names
/// the tags it takes, or a buffer, for the variants of an untagged enum to ask for it. A type that takes any tag,
/// such as `Value`, is refused.
pub(crate) struct OpenTag<'a, D> {
    number: u64,
    is_number_due: bool,
    content: &'a mut Option<D>,
}

impl<'a, D> OpenTag<'a, D> {
    pub(crate) fn new(number: u64, content: &'a mut Option<D>) -> Self {
        Self { number, is_number_due: true, content }
    }
}

impl<'de, D: Deserializer<'de>> SeqAccess<'de> for OpenTag<'_, D> {
    type Error = D::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, D::Error> {
        if !core::mem::take(&mut self.is_number_due) {
            return self.content.take().map(|content| seed.deserialize(content)).transpose();
        }
        let signal = seed.deserialize(Signal::Tag(self.number).deserializer());
        signal.map(Some).map_err(crate::error::Error::passed_on)
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for OpenTag<'_, D> {
    type Error = D::Error;

    fn is_human_readable(&self) -> bool {
        self.content.as_ref().is_some_and(D::is_human_readable)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if foreign::is_buffer::<V::Value>() {
            visitor.visit_seq(self)
        } else {
            Err(unexpected_tag(self.number, &visitor))
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        match Marker::named(name) {
            Some(Marker::Tag | Marker::MaybeTag | Marker::MaybeBignumTag) => {
                visitor.visit_seq(self)
            }
            Some(Marker::Direct) => visitor.visit_some(self),
            Some(Marker::Links | Marker::Compared) | None => visitor.visit_newtype_struct(self),
            Some(_) => Err(unexpected_tag(self.number, &visitor)),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// Returns the error for a tag that is not the `expected` one.
#[cold]
pub(crate) fn unexpected_tag<E: Error>(number: u64, expected: &dyn Expected) -> E {
    if cfg!(not(feature = "alloc")) && foreign::is_ours::<E>() {
        // The message would be dropped, and formatting takes a lot of code.
        return E::invalid_value(Unexpected::Other("tag"), expected);
    }
    let found = Digits::of(format_args!("tag {number}")).unwrap_or_default();
    E::invalid_value(Unexpected::Other(found.as_str()), expected)
}

/// Gives the content of a tag to `seed`, after its number has been read.
#[inline]
pub(crate) fn read_content<'de, A: SeqAccess<'de>, S: DeserializeSeed<'de>>(
    tag: &mut A,
    seed: S,
) -> Result<S::Value, A::Error> {
    tag.next_element_seed(seed)?.ok_or_else(|| Error::invalid_length(1, &"a tag"))
}

/// Takes the content of a tag, and offers the whole tag to `T`.
pub(crate) struct Reopened<'a, T> {
    pub(crate) number: u64,
    /// What the error says if `T` does not ask for the tag.
    pub(crate) expected: &'a dyn Expected,
    pub(crate) value: PhantomData<T>,
}

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for Reopened<'_, T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, content: D) -> Result<T, D::Error> {
        let (Self { number, expected, .. }, mut content) = (self, Some(content));
        let value = T::deserialize(OpenTag::new(number, &mut content));
        // A type that hides errors gives a value although it has been refused.
        if content.is_some() { Err(unexpected_tag(number, expected)) } else { value }
    }
}

/// The first element of a sequence that stands for a tag.
pub(crate) enum Start {
    Tag(u64),
    /// The first byte of a CID, which `Links` has put in a buffer.
    #[cfg(feature = "alloc")]
    Link(u8),
}

/// Reads the element with which a tag begins, and which no array has.
pub(crate) struct TagStart;

impl<'de> Visitor<'de> for TagStart {
    type Value = Start;

    expecting!("a tag number");

    fn visit_newtype_struct<D: Deserializer<'de>>(self, signal: D) -> Result<Start, D::Error> {
        match Received::deserialize(signal)? {
            Received::Signal(Signal::Tag(number) | Signal::FaultyTag(number)) => {
                Ok(Start::Tag(number))
            }
            _ => Err(Error::invalid_type(Unexpected::NewtypeStruct, &self)),
        }
    }

    #[cfg(feature = "alloc")]
    fn visit_u8<E: Error>(self, first: u8) -> Result<Start, E> {
        let other = || E::invalid_type(Unexpected::Unsigned(first.into()), &self);
        foreign::is_ours::<E>().then_some(Start::Link(first)).ok_or_else(other)
    }
}
