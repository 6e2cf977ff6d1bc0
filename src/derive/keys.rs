//! Finding the field or the variant that a key belongs to.

use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Unexpected, Visitor};

use crate::bridge::foreign;
use crate::bridge::key::{Index, Key};
use crate::bridge::marker::Marker;
use crate::error::LenientError;
use crate::wire::digits::Digits;

/// What happens to a key that belongs to nothing.
#[derive(Clone, Copy)]
pub enum Unknown {
    /// Its entry is passed over. Unless the read is lenient, the key must still be text or an integer.
    Ignored,
    /// Its entry is passed over, whatever the key is. Another field may take it.
    Any,
    /// It is an error, which lists these keys of fields.
    Field(&'static [&'static str]),
    /// It is an error, which lists these keys of variants.
    Variant(&'static [&'static str]),
    /// It is an error, because a map takes every other key that is text.
    #[cfg(feature = "alloc")]
    NotText,
}

impl Unknown {
    /// Returns what happens in a map that two types share. If one refuses unknown keys, that holds for both.
    #[inline]
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Ignored, _) | (Self::Any, Self::Field(_)) => other,
            _ => self,
        }
    }

    #[inline]
    pub(super) fn is_refused(&self) -> bool {
        matches!(self, Self::Field(_) | Self::Variant(_))
    }

    /// Returns the error for `key`, if it is one.
    #[cold]
    pub(super) fn refusal<E: Error>(self, key: Key<'_>) -> Option<E> {
        let (Self::Field(keys) | Self::Variant(keys)) = self else { return None };
        let shown;
        let text = match key {
            // The message would be dropped, and formatting takes a lot of code.
            _ if cfg!(not(feature = "alloc")) => "",
            // Text that looks like the integer of a known key gets quotes.
            Key::Name(name) if keys.contains(&name) => {
                shown = Digits::of(format_args!("\"{name}\"")).unwrap_or_default();
                shown.as_str()
            }
            Key::Name(name) => name,
            Key::Label(label) => {
                shown = Digits::of(format_args!("{label}")).unwrap_or_default();
                shown.as_str()
            }
        };
        Some(if let Self::Field(_) = self {
            E::unknown_field(text, keys)
        } else {
            E::unknown_variant(text, keys)
        })
    }
}

/// Reads a key, and looks it up with the function `find`.
#[derive(Clone, Copy)]
pub(super) struct Find<'a, F> {
    pub(super) find: F,
    pub(super) unknown: &'a Unknown,
}

impl<F: Fn(Key<'_>) -> Option<usize> + Copy> Find<'_, F> {
    #[cfg_attr(for_speed, inline(always))]
    fn key<E: Error>(self, key: Key<'_>) -> Result<Index, E> {
        match ((self.find)(key), self.unknown) {
            (None, Unknown::Field(_) | Unknown::Variant(_)) => {
                self.unknown.refusal(key).map_or(Ok(Index(None)), Err)
            }
            #[cfg(feature = "alloc")]
            (None, Unknown::NotText) => Err(E::invalid_type(key.unexpected(), &"a string")),
            (found, _) => Ok(Index(found)),
        }
    }
}

impl<'de, F: Fn(Key<'_>) -> Option<usize> + Copy> DeserializeSeed<'de> for Find<'_, F> {
    type Value = Index;

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Index, D::Error> {
        deserializer.deserialize_newtype_struct(Marker::Key.name(), self)
    }
}

impl<'de, F: Fn(Key<'_>) -> Option<usize> + Copy> Visitor<'de> for Find<'_, F> {
    type Value = Index;

    expecting!("a key that is text or a signed 64-bit integer");

    visit! {
        #[cfg_attr(for_speed, inline(always))]
        fn visit_i64(self, label: i64) => self.key(Key::Label(label));
        #[cfg_attr(for_speed, inline(always))]
        fn visit_str(self, name: &str) => self.key(Key::Name(name));
        #[cfg_attr(for_speed, inline(always))]
        fn visit_borrowed_str(self, name: &'de str) => self.key(Key::Name(name));
    }

    #[inline]
    fn visit_u64<E: Error>(self, label: u64) -> Result<Index, E> {
        label.try_into().map_or_else(|_| self.visit_unit(), |label| self.visit_i64(label))
    }

    /// A unit stands for every item that is no [`Key`].
    fn visit_unit<E: Error>(self) -> Result<Index, E> {
        match self.unknown {
            Unknown::Any => Ok(Index(None)),
            Unknown::Ignored if foreign::is::<E, LenientError>() => Ok(Index(None)),
            #[cfg(feature = "alloc")]
            Unknown::NotText => {
                Err(E::invalid_type(Unexpected::Other("another item"), &"a string"))
            }
            _ => Err(E::invalid_type(Unexpected::Other("another item"), &self)),
        }
    }

    /// A lenient read shows a struct these bytes in place of a key that is not text.
    fn visit_bytes<E: Error>(self, _: &[u8]) -> Result<Index, E> {
        if let Unknown::Ignored = self.unknown { Ok(Index(None)) } else { self.visit_unit() }
    }

    #[cfg(feature = "alloc")]
    fn visit_newtype_struct<D: Deserializer<'de>>(self, buffer: D) -> Result<Index, D::Error> {
        use crate::bridge::recording::Recording;
        match serde::Deserialize::deserialize(buffer)? {
            Recording::I64(label) => self.visit_i64(label),
            Recording::U64(label) => self.visit_u64(label),
            Recording::Text(name) => self.visit_str(&name),
            _ => self.visit_unit(),
        }
    }
}

pub(super) enum Sorted<S, K> {
    Wanted(K),
    /// The key has been passed over, and this is the seed that was not used.
    Other(S),
}

/// Reads the next key, and gives it to `seed` only if it is text that `is_wanted`.
#[cfg_attr(for_speed, inline(always))]
pub(super) fn next_if<'de, A: MapAccess<'de>, S: DeserializeSeed<'de>>(
    entries: &mut A,
    is_wanted: impl Fn(&str) -> bool,
    seed: S,
) -> Result<Option<Sorted<S, S::Value>>, A::Error> {
    entries.next_key_seed(Sort { is_wanted, seed })
}

struct Sort<F, S> {
    is_wanted: F,
    seed: S,
}

impl<'de, F: Fn(&str) -> bool, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Sort<F, S> {
    type Value = Sorted<S, S::Value>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_newtype_struct(Marker::Key.name(), self)
    }
}

impl<'de, F: Fn(&str) -> bool, S: DeserializeSeed<'de>> Visitor<'de> for Sort<F, S> {
    type Value = Sorted<S, S::Value>;

    expecting!("a key");

    visit! {
        fn visit_unit(self) => Ok(Sorted::Other(self.seed));
        fn visit_i64(self, _label: i64) => self.visit_unit();
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
        match (self.is_wanted)(name) {
            true => self.seed.deserialize(StrDeserializer::new(name)).map(Sorted::Wanted),
            false => self.visit_unit(),
        }
    }
}
