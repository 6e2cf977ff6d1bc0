//! The keys of derived types, as the derive, the encoder and the decoder pass them to each other.

#[cfg(feature = "derive")]
use serde::de::Unexpected;
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, Visitor};
use serde::forward_to_deserialize_any;
use serde::ser::{Impossible, Serialize, Serializer};

use super::marker::Marker;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::float;

/// A key that can belong to a field or a variant.
#[derive(Clone, Copy, Debug)]
pub enum Key<'a> {
    /// An integer key.
    Label(i64),
    /// A text key.
    Name(&'a str),
}

/// An integer key that is expected to come in order. The encoder still checks that it does.
#[derive(Debug)]
pub struct Label(pub i64);

impl Serialize for Label {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_i64(self.0)
    }
}

impl<'a> Key<'a> {
    #[cfg(feature = "derive")]
    pub(crate) fn unexpected(self) -> Unexpected<'a> {
        match self {
            Self::Label(label) => Unexpected::Signed(label),
            Self::Name(name) => Unexpected::Str(name),
        }
    }
}

/// The seed for a key that is expected next, and its own result. If the decoder finds another key, it yields `None` and
/// stays in front of that one. It learns of the key from the call that the seed makes.
#[derive(Clone, Copy)]
pub(crate) struct Expected(pub(crate) Key<'static>);

impl<'de> DeserializeSeed<'de> for Expected {
    type Value = Self;

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, asking: D) -> Result<Self, D::Error> {
        match self.0 {
            Key::Name(name) => asking.deserialize_unit_struct(name, IgnoredAny),
            // A label goes as a length, with its sign.
            Key::Label(label) => match isize::try_from(label) {
                Ok(label) => asking.deserialize_tuple(label as usize, IgnoredAny),
                Err(_) => asking.deserialize_any(IgnoredAny),
            },
        }
        .map(|_| self)
    }
}

/// The deserializer by which the decoder asks an [`Expected`] for its key.
pub(crate) struct Asking<'a>(pub(crate) &'a mut Option<Key<'static>>);

impl<'de> Deserializer<'de> for Asking<'_> {
    type Error = Error;

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        *self.0 = Some(Key::Name(name));
        visitor.visit_unit()
    }

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize_tuple<V: Visitor<'de>>(self, label: usize, visitor: V) -> Result<V::Value> {
        *self.0 = Some(Key::Label(label as isize as i64));
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        newtype_struct seq tuple_struct map struct enum identifier ignored_any
    }
}

/// The index of the field or variant that a key belongs to. A seed that yields this wants only a [`Key`].
#[cfg_attr(not(feature = "derive"), expect(dead_code, reason = "only derived types make one"))]
pub(crate) struct Index(pub(crate) Option<usize>);

#[cfg(feature = "derive")]
impl Index {
    /// Returns the index, for a seed that refuses an unknown key.
    #[inline]
    pub(crate) fn known(self) -> usize {
        self.0.unwrap_or(usize::MAX)
    }
}

/// Lets `look` see `value` if that is written as a [`Key`]. Returns `None` for an integer beyond `i64`, and an
/// error for any other item.
#[inline]
pub(crate) fn probe<T: Serialize + ?Sized, R>(
    value: &T,
    look: impl FnOnce(Key<'_>) -> R,
) -> Result<Option<R>> {
    value.serialize(Probe::<_, false>(|scalar: Scalar<'_>| match scalar {
        Scalar::Key(key) => Ok(key.map(look)),
        _ => Probe::<_, false>(()).refuse(),
    }))
}

/// Returns the verdict of `judge` on the text that `value` is in a human-readable format, or false if it is no text.
pub(crate) fn probe_readable<T: Serialize + ?Sized>(value: &T, judge: fn(&str) -> bool) -> bool {
    let look = |scalar: Scalar<'_>| {
        Ok(matches!(scalar, Scalar::Key(Some(Key::Name(text))) if judge(text)))
    };
    value.serialize(Probe::<_, true>(look)).unwrap_or(false)
}

/// Lets `look` see `value` if that is written as a [`Scalar`]. Nothing is copied, so this needs no room.
pub(crate) fn probe_scalar<T: Serialize + ?Sized, R>(
    value: &T,
    look: impl FnOnce(Scalar<'_>) -> Option<R>,
) -> Option<R> {
    value.serialize(Probe::<_, false>(|scalar: Scalar<'_>| Ok(look(scalar)))).ok()?
}

pub(crate) enum Scalar<'a> {
    /// Text or an integer. It is `None` if the integer does not fit an `i64`.
    Key(Option<Key<'a>>),
    Bytes(&'a [u8]),
    None,
}

struct Probe<F, const IS_READABLE: bool>(F);

impl<F, const IS_READABLE: bool> Probe<F, IS_READABLE> {
    fn refuse<T>(self) -> Result<T> {
        Err(Error::of(ErrorKind::TypeMismatch))
    }
}

macro_rules! integers {
    ($($method:ident($type:ty))*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<R> {
            self.0(Scalar::Key(TryInto::try_into(value).ok().map(Key::Label)))
        }
    )*};
}

impl<R, F: FnOnce(Scalar<'_>) -> Result<R>, const IS_READABLE: bool> Serializer
    for Probe<F, IS_READABLE>
{
    type Ok = R;
    type Error = Error;
    type SerializeMap = Impossible<R, Error>;
    type SerializeStruct = Self::SerializeMap;

    fn is_human_readable(&self) -> bool {
        IS_READABLE
    }

    integers! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    serialize! {
        fn serialize_f32(self, value: f32) => self.serialize_f64(value.into());
        fn serialize_char(self, value: char) => self.serialize_str(value.encode_utf8(&mut [0; 4]));
        fn serialize_str(self, name: &str) => self.0(Scalar::Key(Some(Key::Name(name))));
        fn serialize_bytes(self, bytes: &[u8]) => self.0(Scalar::Bytes(bytes));
        fn serialize_unit_variant(self, _: &str, _: u32, name: &str) => self.serialize_str(name);
        fn serialize_none(self) => self.0(Scalar::None);
        fn serialize_some<T>(self, value: &T) => value.serialize(self);
    }

    /// dCBOR writes a float with a whole value as an integer.
    fn serialize_f64(self, value: f64) -> Result<R> {
        match float::integer_value(value).and_then(|whole| whole.to_i128()) {
            Some(whole) => self.serialize_i128(whole),
            None => self.refuse(),
        }
    }

    #[cfg(not(feature = "alloc"))]
    fn collect_str<T: core::fmt::Display + ?Sized>(self, _: &T) -> Result<R> {
        self.refuse()
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Result<R> {
        match Marker::named(name) {
            Some(Marker::Simple) => self.refuse(),
            _ => value.serialize(self),
        }
    }

    refuse! {
        serialize_map(Option<usize>) -> SerializeMap;
        serialize_struct(&str, usize) -> SerializeStruct;
    }

    refuse!(the others);
}
