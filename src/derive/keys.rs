//! Finding the field or the variant that a key belongs to.

use serde::de::{DeserializeSeed, Deserializer, Error, SeqAccess, Unexpected, Visitor};

use crate::bridge::foreign;
use crate::bridge::key::{Index, Key};
use crate::bridge::marker::Marker;
#[cfg(feature = "alloc")]
use crate::bridge::recording::Recording;
use crate::bridge::seeds::AsText;
use crate::error::LenientError;
use crate::wire::digits::Digits;

/// What happens to a key that belongs to nothing.
#[derive(Clone, Copy)]
pub enum Unknown {
    /// Its entry is passed over. Unless the read is lenient, the key must still be text or an integer.
    Ignored,
    /// Its entry goes to the rest, whatever the key is.
    ToRest,
    /// It is an error, which lists these keys of fields.
    Field(&'static [&'static str]),
    /// It is an error, which lists these keys of variants.
    Variant(&'static [&'static str]),
}

impl Unknown {
    /// Returns the error for `key`, if it is one.
    #[cold]
    pub(super) fn refusal<E: Error>(self, key: Key<'_>) -> Option<E> {
        let digits;
        let text = match key {
            Key::Name(name) => name,
            // The message would be dropped, and formatting takes a lot of code.
            Key::Label(_) if cfg!(not(feature = "alloc")) => "",
            Key::Label(label) => {
                digits = Digits::of_integer(label);
                digits.as_str()
            }
        };
        match self {
            Self::Ignored | Self::ToRest => None,
            Self::Field(keys) => Some(E::unknown_field(text, keys)),
            Self::Variant(keys) => Some(E::unknown_variant(text, keys)),
        }
    }
}

/// Reads a key, and looks it up with the function `find`.
#[derive(Clone, Copy)]
pub(super) struct Find<F> {
    pub(super) find: F,
    pub(super) unknown: Unknown,
}

impl<F: Fn(Key<'_>) -> Option<usize> + Copy> Find<F> {
    #[cfg_attr(for_speed, inline(always))]
    fn key<E: Error>(self, key: Key<'_>) -> Result<Index, E> {
        match (self.find)(key) {
            None => self.unknown.refusal(key).map_or(Ok(Index(None)), Err),
            found => Ok(Index(found)),
        }
    }

    /// Looks up the key that the decoder shows first when it shows an item twice.
    #[inline]
    pub(super) fn first_of<'de, A: SeqAccess<'de>>(self, twice: &mut A) -> Result<Index, A::Error> {
        twice.next_element_seed(AsText(self))?.ok_or_else(|| Error::invalid_length(0, &self))
    }

    /// Looks up a key that has been in a buffer.
    #[cfg(feature = "alloc")]
    pub(super) fn recorded<E: Error>(self, key: &Recording<'_>) -> Result<Index, E> {
        match *key {
            Recording::I64(label) => self.visit_i64(label),
            Recording::U64(label) => self.visit_u64(label),
            Recording::Text(ref name) => self.visit_str(name),
            _ => self.visit_unit(),
        }
    }
}

impl<'de, F: Fn(Key<'_>) -> Option<usize> + Copy> DeserializeSeed<'de> for Find<F> {
    type Value = Index;

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Index, D::Error> {
        deserializer.deserialize_newtype_struct(Marker::Key.name(), self)
    }
}

impl<'de, F: Fn(Key<'_>) -> Option<usize> + Copy> Visitor<'de> for Find<F> {
    type Value = Index;

    expecting!("a key that is text or a signed 64-bit integer");

    visit! {
        #[cfg_attr(for_speed, inline(always))]
        fn visit_i64(self, label: i64) => self.key(Key::Label(label));
        #[cfg_attr(for_speed, inline(always))]
        fn visit_str(self, name: &str) => self.key(Key::Name(name));
    }

    fn visit_u64<E: Error>(self, label: u64) -> Result<Index, E> {
        label.try_into().map_or_else(|_| self.visit_unit(), |label| self.visit_i64(label))
    }

    /// A unit stands for every item that is no [`Key`].
    fn visit_unit<E: Error>(self) -> Result<Index, E> {
        match self.unknown {
            Unknown::ToRest => Ok(Index(None)),
            Unknown::Ignored if foreign::is::<E, LenientError>() => Ok(Index(None)),
            _ => Err(E::invalid_type(Unexpected::Other("another item"), &self)),
        }
    }

    /// A lenient read shows a struct these bytes in place of a key that is not text.
    fn visit_bytes<E: Error>(self, _: &[u8]) -> Result<Index, E> {
        if let Unknown::Ignored = self.unknown { Ok(Index(None)) } else { self.visit_unit() }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut twice: A) -> Result<Index, A::Error> {
        self.first_of(&mut twice)
    }

    #[cfg(feature = "alloc")]
    fn visit_newtype_struct<D: Deserializer<'de>>(self, buffer: D) -> Result<Index, D::Error> {
        self.recorded(&serde::Deserialize::deserialize(buffer)?)
    }
}
