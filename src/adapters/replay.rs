//! A deserializer of a `Recording`, which answers as the decoder itself would.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, Error, IntoDeserializer, Unexpected, Visitor};
use serde::forward_to_deserialize_any;

use crate::bridge::marker::Marker;
use crate::bridge::recording::Recording;
use crate::bridge::{foreign, link};
use crate::de::lenient::replayed::Replayed;
use crate::error::LenientError;
use crate::wire::integer::{self, Integer};
use crate::wire::order::{self, Collection};
use crate::wire::profile::Profile;

impl<'de> Recording<'de> {
    /// Returns a deserializer of the content. It frees each part as it goes, so that a type that records
    /// itself at every level never holds more than one copy of its input.
    pub(crate) fn replay<E>(self, is_human_readable: bool) -> Replay<'de, E> {
        let (has_links, is_key, replayed, error) = Default::default();
        Replay { recording: self, is_human_readable, has_links, is_key, replayed, error }
    }
}

pub(crate) struct Replay<'de, E> {
    recording: Recording<'de>,
    is_human_readable: bool,
    /// Whether a CID is tag 42, as it is inside `Links`.
    has_links: bool,
    /// Whether this is the key of a map.
    is_key: bool,
    /// Where the item is, if it is inside a set or a map whose parts a lenient read has to compare.
    replayed: Option<Replayed>,
    error: PhantomData<E>,
}

impl<'de, E> Replay<'de, E> {
    /// Makes the deserializers of the parts.
    fn parts(&self) -> impl FnMut(Recording<'de>) -> Self + use<'de, E> {
        let Self { is_human_readable, has_links, .. } = *self;
        // The signal with which a tag begins is no item of the encoding.
        let signal = self.recording.as_tag().map(|_| None);
        let parts = self.replayed.iter().flat_map(Replayed::parts).map(Some);
        let mut places = Vec::from_iter(signal.into_iter().chain(parts)).into_iter();
        move |part| Self {
            has_links,
            replayed: places.next().flatten(),
            ..part.replay(is_human_readable)
        }
    }

    /// Makes the deserializers of the keys and the values, if this is a map.
    fn entries(self) -> Vec<(Self, Self)> {
        let mut of = self.parts();
        let Recording::Map(entries) = self.recording else { return Vec::new() };
        let entry = |(key, value)| (Self { is_key: true, ..of(key) }, of(value));
        entries.into_iter().map(entry).collect()
    }

    /// The content of tag 42, if this is a link.
    fn link(&self) -> Option<&[u8]> {
        let is_in_links = self.has_links || matches!(self.recording, Recording::Link(_));
        match self.recording.as_tag() {
            Some((link::TAG, Recording::Bytes(content))) if is_in_links => Some(content),
            _ => None,
        }
    }

    /// Turns a link into an ordinary tag.
    fn without_links(self) -> Self {
        let recording = match self.recording {
            Recording::Link(content) => Recording::tag(link::TAG, *content),
            other => other,
        };
        Self { recording, has_links: false, ..self }
    }

    /// Parses a key of a format such as JSON, which writes numbers and booleans as text there.
    fn parsed_key<T: core::str::FromStr>(&self) -> Option<T> {
        let is_foreign_key = self.is_key && self.is_human_readable && !foreign::is_ours::<E>();
        match &self.recording {
            Recording::Text(text) if is_foreign_key => text.parse().ok(),
            _ => None,
        }
    }

    /// Returns the value of a bignum. Only a lenient read takes one that stands for a plain integer.
    fn bignum(&self) -> Option<Integer> {
        let (tag, Recording::Bytes(digits)) = self.recording.as_tag()? else { return None };
        let is_allowed = integer::is_preferred_bignum(tag, digits, Profile::Dcbor)
            || foreign::is::<E, LenientError>();
        let value =
            Integer::of_bignum(tag, digits).filter(|_| integer::is_bignum(tag) && is_allowed)?;
        self.replayed.iter().for_each(|item| item.note(value));
        Some(value)
    }
}

impl<'de, E: Error> IntoDeserializer<'de, E> for Replay<'de, E> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de, E: Error> Replay<'de, E> {
    /// Lets `read` read this set or map leniently, and requires that its elements or its keys differ afterwards.
    fn comparing<T>(
        mut self,
        collection: Collection,
        read: impl FnOnce(Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let item =
            self.replayed.get_or_insert_with(|| Replayed::new(self.recording.to_bytes())).clone();
        item.comparing(collection, || read(self))
            .map_err(|error| E::custom(error.without_offset()))?
    }

    /// Shows a set, whose elements must ascend, or for a lenient read only differ.
    fn set<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match (&self.recording, self.recording.as_tag()) {
            (Recording::Unit, _) => {}
            (Recording::Seq(_), None) if foreign::is::<E, LenientError>() => {
                return self.comparing(Collection::Set, |set| visitor.visit_some(set));
            }
            // The order is that of the input, which the elements' own type may not give back.
            (Recording::Seq(elements), None) => {
                let elements = Vec::from_iter(elements.iter().map(Recording::to_bytes));
                let check = |pair: &[Vec<u8>]| order::check_element(&pair[1], &pair[0]);
                elements.windows(2).try_for_each(check).map_err(E::custom)?;
            }
            _ => {
                let found = Unexpected::Other("item that is not an array");
                return Err(E::invalid_type(found, &"a sorted array"));
            }
        }
        visitor.visit_some(self)
    }

    /// Shows a map, with the entry called `first` in front if there is one.
    fn map<V: Visitor<'de>>(self, first: Option<&str>, visitor: V) -> Result<V::Value, E> {
        let is_first = |key: &_| matches!(key, Recording::Text(key) if Some(&**key) == first);
        let read = |map: Self| {
            let mut entries = map.entries();
            entries.sort_by_key(|(key, _)| !is_first(&key.recording));
            MapDeserializer::new(entries.into_iter()).deserialize_any(visitor)
        };
        // Nothing here converts a key that has no parts.
        let has_parts = |key: &Recording<'_>| key.parts().next().is_some();
        match foreign::is::<E, LenientError>() && self.recording.parts().step_by(2).any(has_parts) {
            true => self.comparing(Collection::Map, read),
            false => read(self),
        }
    }
}

/// Defines methods for the types that JSON writes as text when they are keys.
macro_rules! parse_keys {
    ($($method:ident => $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
            match self.parsed_key() {
                Some(key) => visitor.$visit(key),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de, E: Error> Deserializer<'de> for Replay<'de, E> {
    type Error = E;

    fn is_human_readable(&self) -> bool {
        self.is_human_readable
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        if let Some(content) = self.link().filter(|_| !foreign::takes_signals::<V::Value>()) {
            return link::visit(content, visitor);
        }
        let mut of = self.parts();
        match self.recording {
            Recording::Unit => visitor.visit_unit(),
            Recording::Bool(value) => visitor.visit_bool(value),
            Recording::U8(value) => visitor.visit_u8(value),
            Recording::U64(value) => visitor.visit_u64(value),
            Recording::I64(value) => visitor.visit_i64(value),
            Recording::F64(value) => visitor.visit_f64(value),
            Recording::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Recording::Text(Cow::Owned(text)) => visitor.visit_string(text),
            Recording::Bytes(Cow::Borrowed(bytes)) => visitor.visit_borrowed_bytes(bytes),
            Recording::Bytes(Cow::Owned(bytes)) => visitor.visit_byte_buf(bytes),
            Recording::Some(content) => visitor.visit_some(of(*content)),
            Recording::Newtype(content) => visitor.visit_newtype_struct(of(*content)),
            Recording::Link(_) => self.without_links().deserialize_any(visitor),
            Recording::Seq(elements) => {
                SeqDeserializer::new(elements.into_iter().map(of)).deserialize_any(visitor)
            }
            Recording::Map(_) => self.map(None, visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match self.recording {
            Recording::Unit => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, E> {
        let is_tag = self.recording.as_tag().is_some_and(|(tag, _)| !integer::is_bignum(tag));
        match (Marker::named(name), self.link()) {
            (None, Some(content)) if name == link::CID => link::visit(content, visitor),
            (None, None) if name == link::CID && self.has_links => {
                Err(E::invalid_type(Unexpected::Other("another item"), &link::EXPECTING))
            }
            (Some(Marker::Tag | Marker::AnyTag | Marker::MaybeBignumTag), Some(_)) => {
                visitor.visit_newtype_struct(self.without_links())
            }
            (Some(Marker::Links), _) => {
                visitor.visit_some(Self { has_links: true, is_human_readable: false, ..self })
            }
            _ if !foreign::is_ours::<E>() => visitor.visit_newtype_struct(self),
            (Some(Marker::SET), _) => self.set(visitor),
            (Some(Marker::MaybeTag), None) if is_tag => {
                Self { is_human_readable: false, ..self }.deserialize_any(visitor)
            }
            (Some(Marker::MaybeTag), None) => visitor.visit_some(self),
            _ => visitor.visit_newtype_struct(self),
        }
    }

    /// The first field may be the tag of an adjacently tagged enum, whose content serde would buffer.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value, E> {
        match (&self.recording, fields) {
            (Recording::Map(_), [first, _]) => self.map(Some(first), visitor),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match self.bignum().and_then(Integer::to_i128).or_else(|| self.parsed_key()) {
            Some(value) => visitor.visit_i128(value),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        match self.bignum().and_then(Integer::to_u128).or_else(|| self.parsed_key()) {
            Some(value) => visitor.visit_u128(value),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, E> {
        match self.recording {
            Recording::Text(name) => visitor.visit_enum(name.into_deserializer()),
            Recording::Map(ref entries) if entries.len() == 1 => {
                let entry = MapDeserializer::new(self.entries().into_iter());
                visitor.visit_enum(MapAccessDeserializer::new(entry))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    parse_keys! {
        deserialize_bool => visit_bool,
        deserialize_i8 => visit_i64,
        deserialize_i16 => visit_i64,
        deserialize_i32 => visit_i64,
        deserialize_i64 => visit_i64,
        deserialize_u8 => visit_u64,
        deserialize_u16 => visit_u64,
        deserialize_u32 => visit_u64,
        deserialize_u64 => visit_u64,
        deserialize_f32 => visit_f32,
        deserialize_f64 => visit_f64,
    }

    forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map identifier
        ignored_any
    }
}
