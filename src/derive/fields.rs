//! The wire forms of a single field, and what happens when it is `None` or missing.

#[cfg(feature = "alloc")]
use alloc::borrow::Cow;
use core::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Unexpected, Visitor};
use serde::forward_to_deserialize_any;
use serde::ser::{self, Serialize, Serializer};

use crate::adapters::embedded;
use crate::bridge::foreign;
use crate::bridge::key::Key;
use crate::bridge::marker::Marker;
use crate::bridge::null::Null;
use crate::bridge::outline::Outline;
use crate::error::LenientError;

/// A part of a value that generated code writes, such as the content of a tag.
pub trait WritePart<const PART: usize> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

pub struct Part<'a, T: ?Sized, const PART: usize>(pub &'a T);

impl<T: WritePart<PART> + ?Sized, const PART: usize> Serialize for Part<'_, T, PART> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

/// A part of a value that generated code reads as a `V`.
pub trait ReadPart<'de, V, const PART: usize> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<V, D::Error>;
}

pub struct Read<T, V, const PART: usize>(pub V, PhantomData<T>);

impl<'de, T: ReadPart<'de, V, PART>, V, const PART: usize> Deserialize<'de> for Read<T, V, PART> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read(deserializer).map(|value| Self(value, PhantomData))
    }
}

/// A field that generated code writes for another format.
pub trait WriteField<V: ?Sized, const PART: usize> {
    fn write<S: Serializer>(value: &V, serializer: S) -> Result<S::Ok, S::Error>;
}

/// Writes a value with nothing around it. The encoder sees the type of a newtype's content, and so finds a hash set.
#[inline]
pub fn write_alone<T: Serialize + ?Sized, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_newtype_struct("", value)
}

/// `#[dcbor(embedded)]`.
pub struct Embedded<T>(pub T);

impl<T: Serialize> Serialize for Embedded<T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        embedded::serialize(Marker::EmbeddedInForce, &self.0, serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Embedded<T> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        embedded::deserialize(Marker::EmbeddedInForce, deserializer).map(Self)
    }
}

/// `#[serde(borrow)]` on a `Cow<str>`.
#[cfg(feature = "alloc")]
pub fn borrow_cow_str<'de: 'a, 'a, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Cow<'a, str>, D::Error> {
    #[derive(serde::Deserialize)]
    #[serde(transparent)]
    struct Borrowed<'a>(#[serde(borrow)] Cow<'a, str>);

    Borrowed::deserialize(deserializer).map(|text| text.0)
}

#[cfg(feature = "alloc")]
pub use serde_bytes::deserialize as borrow_cow_bytes;

/// Tells whether the type `T` of a field is an `Option`, also if an alias hides that.
///
/// For an `Option`, the compiler finds the inherent methods first. For any other type it finds those of
/// [`Required`].
pub struct Field<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Field<T> {
    #[expect(clippy::new_without_default, reason = "generated code has no use for it")]
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<T> Field<Option<T>> {
    /// Returns what is written for the field, if anything.
    pub fn present(self, value: &Option<T>) -> Option<&T> {
        value.as_ref()
    }

    /// Returns the value of the field if the input lacks it.
    pub fn absent(self) -> Option<Option<T>> {
        Some(None)
    }

    /// Returns the type that is on the wire if the field is left out when it is `None`.
    pub fn content(self) -> PhantomData<T> {
        PhantomData
    }

    /// Returns the value of the field for such a content.
    pub fn wrap(self, content: T) -> Option<T> {
        Some(content)
    }

    /// Requires that a function of the user has not read `None`, which is written by leaving the field out.
    pub fn not_none<E: de::Error>(self, read: Option<T>) -> Result<Option<T>, E> {
        if read.is_none() && !foreign::is::<E, LenientError>() {
            return Err(E::invalid_type(Unexpected::Unit, &"a value, because `None` is left out"));
        }
        Ok(read)
    }
}

impl<T> Field<&Option<T>> {
    pub fn present<'a>(self, value: &&'a Option<T>) -> Option<&'a T> {
        value.as_ref()
    }

    pub fn content(self) -> PhantomData<T> {
        PhantomData
    }
}

impl<T: Default> Field<T> {
    pub fn default_value(self) -> Option<T> {
        Some(T::default())
    }
}

pub trait Required<T>: Sized {
    fn present(self, value: &T) -> Option<&T> {
        Some(value)
    }

    fn absent(self) -> Option<T> {
        None
    }

    fn content(self) -> PhantomData<T> {
        PhantomData
    }

    fn wrap(self, content: T) -> T {
        content
    }

    fn not_none<E>(self, read: T) -> Result<T, E> {
        Ok(read)
    }

    fn default_value(self) -> Option<T> {
        None
    }

    fn has_key(self, _: Key<'_>) -> bool {
        false
    }

    #[inline(always)]
    fn may_fit(self, item: Outline<'_>) -> bool {
        item.may_be::<T>()
    }

    fn read_flat<D, R>(
        self,
        deserializer: D,
        _: Option<Key<'_>>,
        passes: impl FnOnce(D) -> Result<T, R>,
    ) -> Result<T, R> {
        passes(deserializer)
    }
}

impl<T> Required<T> for Field<T> {}

#[diagnostic::on_unimplemented(
    message = "an `optional` field must be an `Option`, and this one is `{Self}`",
    label = "make the field an `Option`, or remove this"
)]
pub trait Optional {
    type Content;

    fn content(&self) -> Option<&Self::Content>;
}

impl<T> Optional for Option<T> {
    type Content = T;

    fn content(&self) -> Option<&T> {
        self.as_ref()
    }
}

impl<T> Optional for &Option<T> {
    type Content = T;

    fn content(&self) -> Option<&T> {
        self.as_ref()
    }
}

pub fn optional<T: Optional>(field: &T) -> Option<&T::Content> {
    field.content()
}

/// Reads a `T`, or null for a field that is an `Option`. It yields `None` for null.
pub struct OrNull<T> {
    takes_null: [bool; 2],
    value: PhantomData<T>,
}

impl<T> OrNull<T> {
    /// `None` is left out, so null would be a second encoding of it. Only a lenient read takes it for that.
    #[inline]
    pub fn left_out(is_option: bool) -> Self {
        Self { takes_null: [false, is_option], value: PhantomData }
    }

    /// `None` is written as null.
    #[inline]
    pub fn written(is_option: bool) -> Self {
        Self { takes_null: [is_option; 2], value: PhantomData }
    }
}

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for OrNull<T> {
    type Value = Option<T>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<T>, D::Error> {
        let [strictly, leniently] = self.takes_null;
        if !(if foreign::is::<D::Error, LenientError>() { leniently } else { strictly }) {
            return T::deserialize(deserializer).map(Some);
        }
        // A type that can hold null gets it, as it does from the strict decoder.
        Ok(Option::deserialize(deserializer)?
            .or_else(|| T::deserialize(Null::<D::Error>::new()).ok()))
    }
}

/// A deserializer for a field that the input lacks. Only an `Option` can be read from it.
pub struct Missing<E>(&'static str, PhantomData<E>);

impl<E> Missing<E> {
    #[inline]
    pub fn new(name: &'static str) -> Self {
        Self(name, PhantomData)
    }
}

impl<'de, E: de::Error> Deserializer<'de> for Missing<E> {
    type Error = E;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, E> {
        missing(self.0)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_none()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

#[cold]
pub fn missing<T, E: de::Error>(name: &'static str) -> Result<T, E> {
    Err(E::missing_field(name))
}

#[cold]
pub fn none_is_not_default<T, E: ser::Error>(name: &str) -> Result<T, E> {
    Err(E::custom(format_args!(
        "the field `{name}` is `None`, which is left out and would be read back as its `default`"
    )))
}

#[cold]
pub fn refuse<T, E: ser::Error>(message: &str) -> Result<T, E> {
    Err(E::custom(message))
}
