//! The wire forms of a single field, and what happens when it is `None` or missing.

#[cfg(feature = "alloc")]
use alloc::borrow::Cow;
use core::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Unexpected};
use serde::ser::{self, Serialize, Serializer};

use crate::adapters::embedded;
use crate::bridge::foreign;
use crate::bridge::marker::Marker;
#[cfg(feature = "alloc")]
use crate::bridge::recording::Recording;
#[cfg(feature = "alloc")]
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

/// `#[dcbor(bytes)]`.
pub struct Bytes<T>(pub T);

#[inline]
pub fn bytes<T: serde_bytes::Serialize + ?Sized>(value: &T) -> Bytes<&T> {
    Bytes(value)
}

impl<T: serde_bytes::Serialize> Serialize for Bytes<T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: serde_bytes::Deserialize<'de>> Deserialize<'de> for Bytes<T> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !foreign::is_buffer::<D>() {
            return T::deserialize(deserializer).map(Self);
        }
        // A buffer would also hand over text and arrays.
        #[cfg(feature = "alloc")]
        if let item @ (Recording::Bytes(_) | Recording::Unit) =
            Recording::deserialize(deserializer)?
        {
            return T::deserialize(item.replay(false)).map(Self);
        }
        Err(de::Error::invalid_type(Unexpected::Other("another item"), &"a byte string"))
    }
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

    /// Returns the value of the field for what [`Present`] has read.
    pub fn complete(self, read: Option<T>) -> Option<Option<T>> {
        Some(read)
    }
}

pub trait Required<T>: Sized {
    fn present(self, value: &T) -> Option<&T> {
        Some(value)
    }

    fn absent(self) -> Option<T> {
        None
    }

    fn complete(self, read: Option<T>) -> Option<T> {
        read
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

pub fn optional<T: Optional>(field: &T) -> Option<&T::Content> {
    field.content()
}

/// Reads a field that is left out when it is `None`. Null would be a second encoding of `None`, so only a lenient
/// read takes it for that.
pub struct Present<T> {
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "there is no lenient read"))]
    is_option: bool,
    value: PhantomData<T>,
}

impl<T> Present<T> {
    #[inline]
    pub fn new(is_option: bool) -> Self {
        Self { is_option, value: PhantomData }
    }
}

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for Present<T> {
    type Value = Option<T>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<T>, D::Error> {
        #[cfg(feature = "alloc")]
        if self.is_option && foreign::is::<D::Error, LenientError>() {
            // A type that can hold null gets it, as it does from the strict decoder.
            let null = || T::deserialize(Recording::Unit.replay::<D::Error>(false)).ok();
            return Ok(Option::deserialize(deserializer)?.or_else(null));
        }
        T::deserialize(deserializer).map(Some)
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
