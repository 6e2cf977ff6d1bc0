//! The keys of derived types, as the derive, the encoder and the decoder pass them to each other.

#[cfg(feature = "derive")]
use serde::de::Unexpected;
use serde::ser::{Impossible, Serialize, Serializer};

use super::marker::Marker;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::float;
use crate::wire::head::TEXT;
use crate::wire::known::Known;

/// A key that can belong to a field or a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn known(self) -> Known<'a> {
        match self {
            Self::Label(label) => Known::integer(label),
            Self::Name(name) => Known::string(TEXT, name.as_bytes()),
        }
    }

    #[cfg(feature = "derive")]
    pub(crate) fn unexpected(self) -> Unexpected<'a> {
        match self {
            Self::Label(label) => Unexpected::Signed(label),
            Self::Name(name) => Unexpected::Str(name),
        }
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
