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
use crate::de::lenient::{self, survey::Survey};
use crate::error::LenientError;
use crate::options::Options;
use crate::wire::integer::{self, Integer};
use crate::wire::order;
use crate::wire::profile::Profile;

impl<'de> Recording<'de> {
    /// Returns a deserializer of the content. It frees each part as it goes, so that a type that records
    /// itself at every level never holds more than one copy of its input.
    pub(crate) fn replay<E>(self, is_human_readable: bool) -> Replay<'de, E> {
        Replay {
            recording: self,
            is_human_readable,
            has_links: false,
            is_key: false,
            error: PhantomData,
        }
    }
}

pub(crate) struct Replay<'de, E> {
    recording: Recording<'de>,
    is_human_readable: bool,
    /// Whether a CID is tag 42, as it is inside `Links`.
    pub(crate) has_links: bool,
    /// Whether this is the key of a map.
    is_key: bool,
    error: PhantomData<E>,
}

impl<'de, E> Replay<'de, E> {
    /// Makes the deserializers of the parts.
    fn parts(&self) -> impl Fn(Recording<'de>) -> Self + Copy + use<'de, E> {
        let Self { is_human_readable, has_links, .. } = *self;
        move |part| Self { has_links, ..part.replay(is_human_readable) }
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

    fn bignum(&self) -> Option<Integer> {
        match self.recording.as_tag() {
            Some((tag, Recording::Bytes(digits))) if integer::is_bignum(tag) => {
                Integer::of_bignum(tag, digits)
            }
            _ => None,
        }
    }
}

impl<'de, E: Error> IntoDeserializer<'de, E> for Replay<'de, E> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// Requires the elements of a set to ascend, or for a lenient read only to differ.
fn check_set<E: Error>(set: &Recording<'_>) -> Result<(), E> {
    let elements = match set {
        Recording::Seq(elements) if elements.len() > 1 && set.as_tag().is_none() => elements,
        Recording::Seq(_) | Recording::Unit if set.as_tag().is_none() => return Ok(()),
        _ => {
            let found = Unexpected::Other("item that is not an array");
            return Err(E::invalid_type(found, &"a sorted array"));
        }
    };
    if foreign::is::<E, LenientError>() {
        // The decoder has made the conversions of its profile, so these options add none.
        let options = Options::new().profile(Profile::Cde).opaque_bignums(true);
        let verdict = lenient::check_distinct(&options.cursor(&set.to_bytes()), &Survey::default());
        return verdict.map_err(|error| E::custom(error.without_offset()));
    }
    // The order is that of the input, which the elements' own type may not give back.
    let elements = Vec::from_iter(elements.iter().map(Recording::to_bytes));
    elements
        .windows(2)
        .try_for_each(|pair| order::check_element(&pair[1], &pair[0]))
        .map_err(E::custom)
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
        let of = self.parts();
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
            Recording::Map(entries) => {
                let entry = |(key, value)| (Self { is_key: true, ..of(key) }, of(value));
                MapDeserializer::new(entries.into_iter().map(entry)).deserialize_any(visitor)
            }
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
        match (name, self.link()) {
            (link::CID, Some(content)) => link::visit(content, visitor),
            (link::CID, None) if self.has_links => {
                Err(E::invalid_type(Unexpected::Other("another item"), &link::EXPECTING))
            }
            (_, Some(_))
                if matches!(
                    Marker::named(name),
                    Some(Marker::Tag | Marker::AnyTag | Marker::MaybeBignumTag)
                ) =>
            {
                visitor.visit_newtype_struct(self.without_links())
            }
            _ if name == Marker::SET.name() && foreign::is_ours::<E>() => {
                check_set(&self.recording).and_then(|()| visitor.visit_some(self))
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    /// The first field may be the tag of an adjacently tagged enum, whose content serde would buffer.
    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value, E> {
        if let (Recording::Map(entries), [first, _]) = (&mut self.recording, fields) {
            entries.sort_by_key(|(key, _)| !matches!(key, Recording::Text(key) if key == first));
        }
        self.deserialize_any(visitor)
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
        let of = self.parts();
        match self.recording {
            Recording::Text(name) => visitor.visit_enum(name.into_deserializer()),
            Recording::Map(entries) if entries.len() == 1 => {
                let entry = entries.into_iter().map(|(key, value)| (of(key), of(value)));
                visitor.visit_enum(MapAccessDeserializer::new(MapDeserializer::new(entry)))
            }
            other => of(other).deserialize_any(visitor),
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
