//! A struct as the array of its fields.

use core::{fmt, mem};

use serde::de::value::UnitDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::forward_to_deserialize_any;
use serde::ser::{self, Serialize, SerializeSeq, SerializeStruct, Serializer};

use crate::bridge::marker::Marker;
use crate::bridge::{collections, derived, foreign};

/// Writes a struct as an array of its fields in their declared order, as COSE does for its messages.
///
/// The wrapper applies to one struct with named fields, which may be inside an `Option` or a newtype.
/// It also applies to an internally tagged enum, whose tag becomes the first element. Structs in the
/// fields stay maps. Every field has a fixed position. So it is an error if `skip_serializing_if` skips
/// a field, and a shorter array is rejected even if the fields have `default`. Other formats see the
/// same array.
///
/// ```
/// use dcbor::AsArray;
///
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Point {
///     y: u8,
///     x: u8,
/// }
///
/// assert_eq!(dcbor::to_vec(&AsArray(Point { y: 1, x: 2 }))?, [0x82, 1, 2]);
/// assert_eq!(dcbor::from_slice::<AsArray<Point>>(&[0x82, 1, 2])?.x, 2);
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AsArray<T>(pub T);

wrapper!([T] AsArray<T>, T);

const MISPLACED: &str = "`AsArray` applies to a struct with named fields, none of which is \
                         flattened, or to an enum with `#[serde(tag = \"...\")]`";

impl<T: Serialize> Serialize for AsArray<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        collections::serialize_in_order(Fields(&self.0), serializer)
    }
}

struct Fields<T>(T);

impl<T: Serialize> Serialize for Fields<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Positional(serializer))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for AsArray<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(Positional(deserializer)).map(Self)
    }
}

/// Wraps a serializer, a deserializer, or one of their parts.
struct Positional<T>(T);

/// Whether `T` is the serializer or the deserializer of an `AsArray`. Like each test of a name in `bridge`, it is
/// inlined so that the compiler works it out.
#[inline(always)]
#[cfg(any(feature = "derive", feature = "tags"))]
pub(crate) fn is_positional<T>() -> bool {
    use crate::bridge::name::{has_prefix, opening};
    has_prefix(core::any::type_name::<T>(), opening::<Positional<()>>())
}

impl<S: Serializer> Positional<S> {
    fn refuse<T>(self) -> Result<T, S::Error> {
        Err(ser::Error::custom(MISPLACED))
    }
}

impl<S: Serializer> Serializer for Positional<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeMap = Self::SerializeSeq;
    type SerializeStruct = Positional<S::SerializeSeq>;

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    serialize! {
        fn serialize_none(self) => self.0.serialize_none();
        fn serialize_some<T>(self, value: &T) => self.0.serialize_some(&AsArray(value));
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        match Marker::named(name) {
            Some(Marker::Direct) | None => self.0.serialize_newtype_struct(name, &AsArray(value)),
            Some(_) => self.refuse(),
        }
    }

    fn serialize_struct(self, name: &str, len: usize) -> Result<Self::SerializeStruct, S::Error> {
        match Marker::named(name) {
            Some(_) => self.refuse(),
            None => self.0.serialize_seq(Some(len)).map(Positional),
        }
    }

    refuse! { serialize_map(Option<usize>) -> SerializeMap; }
    refuse!(integers);
    refuse!(text);
    refuse!(floats and chars);
    refuse!(bytes);
    refuse!(the others);
}

impl<S: SerializeSeq> SerializeStruct for Positional<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        _: &str,
        value: &T,
    ) -> Result<(), S::Error> {
        self.0.serialize_element(value)
    }

    fn skip_field(&mut self, name: &str) -> Result<(), S::Error> {
        Err(ser::Error::custom(format_args!(
            "`AsArray` cannot skip the field `{name}`, as the later ones would move into its place; \
             with dcbor's derive, the last fields of an `array` can be `#[dcbor(optional)]`"
        )))
    }

    fn end(self) -> Result<S::Ok, S::Error> {
        self.0.end()
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Positional<D> {
    type Error = D::Error;

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if derived::is_tag_and_content::<V::Value>() {
            self.0.deserialize_seq(Buffering(visitor))
        } else if foreign::is_buffer::<V::Value>() {
            self.0.deserialize_option(Buffering(visitor))
        } else {
            Err(de::Error::custom(MISPLACED))
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_option(Positional(visitor))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        match Marker::named(name) {
            Some(Marker::Direct) => visitor.visit_some(self),
            Some(Marker::Links) | None => {
                self.0.deserialize_newtype_struct(name, Positional(visitor))
            }
            Some(_) => Err(de::Error::custom(MISPLACED)),
        }
    }

    /// The list of fields does not tell their number, as it has the aliases too.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_seq(Positional(visitor))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Positional<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)?;
        f.write_str(" as an array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<V::Value, A::Error> {
        self.0.visit_seq(AllFields { elements, read: 0, is_after_tag: false })
    }

    visit! {
        fn visit_none(self) => self.0.visit_none();
        fn visit_unit(self) => self.0.visit_unit();
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(Positional(content))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.0.visit_newtype_struct(Positional(content))
    }
}

/// Wraps the visitor of an enum that buffers the array, and so reads it to its end.
struct Buffering<V>(V);

impl<'de, V: Visitor<'de>> Visitor<'de> for Buffering<V> {
    type Value = V::Value;

    expecting!("an enum as an array");

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<V::Value, A::Error> {
        self.0.visit_seq(elements)
    }

    visit! {
        fn visit_none(self) => self.0.visit_unit();
        fn visit_unit(self) => self.0.visit_unit();
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        content.deserialize_seq(self)
    }
}

/// Fails where the array ends, so that no default fills in for an element.
struct AllFields<A> {
    elements: A,
    read: usize,
    /// Whether the latest element was the tag of an adjacently tagged enum.
    is_after_tag: bool,
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for AllFields<A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let is_content = mem::replace(&mut self.is_after_tag, derived::is_field::<S::Value>());
        let mut seed = Some(seed);
        let element = self.elements.next_element_seed(Lent(&mut seed))?.flatten();
        let element = match seed {
            // Serde writes no content for a unit variant, but asks an array for it.
            Some(seed) if is_content => seed.deserialize(UnitDeserializer::<A::Error>::new()).ok(),
            _ => element,
        };
        let too_short = || de::Error::invalid_length(self.read, &"an element for each field");
        let element = element.ok_or_else(too_short)?;
        self.read += 1;
        Ok(Some(element))
    }
}

/// A seed that stays with its owner if there is no element for it.
struct Lent<'a, S>(&'a mut Option<S>);

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Lent<'_, S> {
    type Value = Option<S::Value>;

    fn deserialize<D: Deserializer<'de>>(self, element: D) -> Result<Self::Value, D::Error> {
        self.0.take().map(|seed| seed.deserialize(element)).transpose()
    }
}
