//! Turning field names into integer labels, in front of any serializer.

use core::mem;

use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, Serializer};

use super::label;
use crate::adapters::as_array;
use crate::bridge::foreign;
use crate::bridge::key::{self, Key};
use crate::bridge::marker::{Marked, Marker};

/// What a [`Labeler`] is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A struct, which becomes a map of labels.
    Struct,
    /// An enum, whose variant becomes a label too.
    Enum,
    /// The name of a field, which becomes its label.
    Name,
    /// A key of the rest, which is a label already.
    Label,
}

pub(super) struct Labeler<S>(pub(super) S, pub(super) Role);

const NO_ENUM: &str = "`IntEnum` applies to an enum with a `tag` and no `content`, or to one with only unit variants \
     and `#[serde(untagged)]` variants that hold an integer or text";

impl<S: Serializer> Labeler<S> {
    fn is_key(&self) -> bool {
        matches!(self.1, Role::Name | Role::Label)
    }

    fn refuse<T>(self) -> Result<T, S::Error> {
        Err(Error::custom(match self.1 {
            Role::Struct => "integer keys apply to a struct: put `IntKeys` directly around it",
            Role::Enum => NO_ENUM,
            Role::Name => {
                "with integer keys, a key must be a field name: \
                 a flattened map needs `dcbor::int_keys::rest`"
            }
            Role::Label => "a label must be text or a signed 64-bit integer",
        }))
    }
}

macro_rules! integers {
    ($($method:ident($type:ty);)*) => {$(
        fn $method(self, label: $type) -> Result<S::Ok, S::Error> {
            match i64::try_from(i128::from(label)) {
                Ok(label) if matches!(self.1, Role::Label | Role::Enum) => self.0.serialize_i64(label),
                _ => self.refuse(),
            }
        }
    )*};
}

impl<S: Serializer> Serializer for Labeler<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeMap = Entries<S::SerializeMap>;
    type SerializeStruct = Fields<S>;

    #[cfg(not(feature = "alloc"))]
    fn collect_str<T: core::fmt::Display + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        match crate::wire::digits::Digits::of(format_args!("{value}")) {
            Some(text) => self.serialize_str(text.as_str()),
            // Text of this length spells no label.
            None if self.1 != Role::Struct => self.0.collect_str(value),
            None => self.refuse(),
        }
    }

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    fn serialize_str(self, name: &str) -> Result<S::Ok, S::Error> {
        match (self.1, label(name)) {
            (Role::Struct, _) => self.refuse(),
            (Role::Enum, Some(_)) => Err(Error::custom(format_args!(
                "`IntEnum` cannot write the text {name:?}, as it would be read as a variant"
            ))),
            (Role::Name, Some(label)) => self.0.serialize_i64(label),
            _ => self.0.serialize_str(name),
        }
    }

    fn serialize_none(self) -> Result<S::Ok, S::Error> {
        if self.is_key() { self.refuse() } else { self.0.serialize_none() }
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        if self.is_key() { self.refuse() } else { self.0.serialize_some(&Labeled(value, self.1)) }
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        match self.1 {
            Role::Struct | Role::Enum if Marker::named(name).is_some() => self.refuse(),
            Role::Struct | Role::Enum => {
                self.0.serialize_newtype_struct(name, &Labeled(value, self.1))
            }
            Role::Name if name != Marker::Label.name() => self.refuse(),
            _ => value.serialize(Self(self.0, Role::Label)),
        }
    }

    /// A struct with flattened fields comes this way.
    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap, S::Error> {
        if self.is_key() {
            return self.refuse();
        }
        Ok(Entries { map: self.0.serialize_map(len)?, is_at_variant: self.1 == Role::Enum })
    }

    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Fields<S>, S::Error> {
        if Marker::named(name).is_some() {
            self.refuse()
        } else if self.1 == Role::Enum && as_array::is_positional::<S>() {
            Ok(Fields::Array { fields: self.0.serialize_struct(name, len)?, is_at_variant: true })
        } else {
            self.serialize_map(Some(len)).map(Fields::Map)
        }
    }

    fn serialize_unit_variant(self, _: &str, _: u32, name: &str) -> Result<S::Ok, S::Error> {
        if self.1 == Role::Enum { Name(name).serialize(self.0) } else { self.refuse() }
    }

    integers! {
        serialize_i8(i8);
        serialize_i16(i16);
        serialize_i32(i32);
        serialize_i64(i64);
        serialize_u8(u8);
        serialize_u16(u16);
        serialize_u32(u32);
        serialize_u64(u64);
    }

    refuse!(floats and chars);
    refuse!(bytes);
    refuse!(the others);
}

/// A value that is serialized in a role.
struct Labeled<'a, T: ?Sized>(&'a T, Role);

impl<T: Serialize + ?Sized> Serialize for Labeled<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Labeler(serializer, self.1))
    }
}

/// The name of a field or variant, which is never normalized.
struct Name<'a>(&'a str);

impl Serialize for Name<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let name = Labeled(self.0, Role::Name);
        if foreign::is_ours::<S::Error>() {
            Marked(Marker::Name, name).serialize(serializer)
        } else {
            name.serialize(serializer)
        }
    }
}

/// Lets `write` write the name of the variant, which serde gives as the first value.
///
/// This is compiled for every field. So the serializer that `value` gets must not depend on the outer one, or a
/// type that contains itself would be compiled without end. That is why the probe gets a `dyn` closure.
fn with_variant_name<T: Serialize + ?Sized, E: Error>(
    value: &T,
    mut write: impl FnMut(&Name<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let mut written = None;
    let look: &mut dyn FnMut(Key<'_>) = &mut |key| {
        if let Key::Name(name) = key {
            written = Some(write(&Name(name)));
        }
    };
    let is_name = foreign::is_name::<T>() && key::probe(value, look).is_ok();
    written.filter(|_| is_name).unwrap_or_else(|| Err(E::custom(NO_ENUM)))
}

pub(super) struct Entries<M> {
    map: M,
    /// Whether the next value is the name of the variant, which serde writes first.
    is_at_variant: bool,
}

impl<M: SerializeMap> SerializeMap for Entries<M> {
    type Ok = M::Ok;
    type Error = M::Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, name: &T) -> Result<(), M::Error> {
        self.map.serialize_key(&Labeled(name, Role::Name))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), M::Error> {
        match mem::take(&mut self.is_at_variant) {
            true => with_variant_name(value, |variant| self.map.serialize_value(variant)),
            false => self.map.serialize_value(value),
        }
    }

    fn end(self) -> Result<M::Ok, M::Error> {
        self.map.end()
    }
}

pub(super) enum Fields<S: Serializer> {
    Map(Entries<S::SerializeMap>),
    /// The variant of an enum inside an `AsArray`, which has no keys.
    Array {
        fields: S::SerializeStruct,
        is_at_variant: bool,
    },
}

impl<S: Serializer> SerializeStruct for Fields<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<(), S::Error> {
        match self {
            Self::Map(entries) => {
                // Once this is inlined, the compiler has parsed the label.
                match label(name) {
                    Some(label) => entries.map.serialize_key(&label)?,
                    None => entries.map.serialize_key(&Name(name))?,
                }
                entries.serialize_value(value)
            }
            Self::Array { fields, is_at_variant } => match mem::take(is_at_variant) {
                true => with_variant_name(value, |variant| fields.serialize_field(name, variant)),
                false => fields.serialize_field(name, value),
            },
        }
    }

    fn skip_field(&mut self, name: &'static str) -> Result<(), S::Error> {
        match self {
            Self::Map(_) => Ok(()),
            Self::Array { fields, .. } => fields.skip_field(name),
        }
    }

    fn end(self) -> Result<S::Ok, S::Error> {
        match self {
            Self::Map(entries) => entries.end(),
            Self::Array { fields, .. } => fields.end(),
        }
    }
}
