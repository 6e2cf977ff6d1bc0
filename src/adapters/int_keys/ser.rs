//! Turning field names into integer labels, in front of any serializer.

use serde::ser::{Error, Impossible, Serialize, SerializeMap, SerializeStruct, Serializer};

use super::label;
use super::wrapper::IntKeys;
use crate::bridge::foreign;
use crate::bridge::marker::{Marked, Marker};

/// What a [`Labeler`] is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A struct, which becomes a map of labels.
    Struct,
    /// The name of a field, which becomes its label.
    Name,
    /// A key of the rest, which is a label already.
    Label,
}

pub(super) struct Labeler<S>(pub(super) S, pub(super) Role);

impl<S: Serializer> Labeler<S> {
    fn refuse<T>(self) -> Result<T, S::Error> {
        Err(Error::custom(match self.1 {
            Role::Struct => "integer keys apply to a struct: put `IntKeys` directly around it",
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
                Ok(label) if self.1 == Role::Label => self.0.serialize_i64(label),
                _ => self.refuse(),
            }
        }
    )*};
}

macro_rules! refuse {
    ($($method:ident($($type:ty),*) -> $ok:ident;)*) => {$(
        fn $method(self, $(_: $type),*) -> Result<Self::$ok, S::Error> {
            self.refuse()
        }
    )*};
}

impl<S: Serializer> Serializer for Labeler<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeSeq = Impossible<S::Ok, S::Error>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeStructVariant = Self::SerializeSeq;
    type SerializeMap = Entries<S::SerializeMap>;
    type SerializeStruct = Self::SerializeMap;

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    fn serialize_str(self, name: &str) -> Result<S::Ok, S::Error> {
        match (self.1, label(name)) {
            (Role::Struct, _) => self.refuse(),
            (Role::Name, Some(label)) => self.0.serialize_i64(label),
            _ => self.0.serialize_str(name),
        }
    }

    fn serialize_none(self) -> Result<S::Ok, S::Error> {
        if self.1 != Role::Struct { self.refuse() } else { self.0.serialize_none() }
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        if self.1 != Role::Struct { self.refuse() } else { self.0.serialize_some(&IntKeys(value)) }
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        match self.1 {
            Role::Struct => self.0.serialize_newtype_struct(name, &IntKeys(value)),
            Role::Name if name != Marker::Label.name() => self.refuse(),
            _ => value.serialize(Self(self.0, Role::Label)),
        }
    }

    /// A struct with flattened fields comes this way.
    fn serialize_map(self, len: Option<usize>) -> Result<Self::SerializeMap, S::Error> {
        if self.1 != Role::Struct { self.refuse() } else { self.0.serialize_map(len).map(Entries) }
    }

    fn serialize_struct(
        self,
        name: &'static str,
        len: usize,
    ) -> Result<Self::SerializeMap, S::Error> {
        if Marker::named(name).is_some() { self.refuse() } else { self.serialize_map(Some(len)) }
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        _: &str,
        _: &T,
    ) -> Result<S::Ok, S::Error> {
        self.refuse()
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

    refuse! {
        serialize_bool(bool) -> Ok;
        serialize_f32(f32) -> Ok;
        serialize_f64(f64) -> Ok;
        serialize_char(char) -> Ok;
        serialize_bytes(&[u8]) -> Ok;
        serialize_unit() -> Ok;
        serialize_unit_struct(&str) -> Ok;
        serialize_unit_variant(&str, u32, &str) -> Ok;
        serialize_seq(Option<usize>) -> SerializeSeq;
        serialize_tuple(usize) -> SerializeSeq;
        serialize_tuple_struct(&str, usize) -> SerializeSeq;
        serialize_tuple_variant(&str, u32, &str, usize) -> SerializeSeq;
        serialize_struct_variant(&str, u32, &str, usize) -> SerializeSeq;
    }
}

struct Label<'a, T: ?Sized>(&'a T);

impl<T: Serialize + ?Sized> Serialize for Label<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Labeler(serializer, Role::Name))
    }
}

pub(super) struct Entries<M>(M);

impl<M: SerializeMap> SerializeMap for Entries<M> {
    type Ok = M::Ok;
    type Error = M::Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, name: &T) -> Result<(), M::Error> {
        if foreign::is_field_name::<T>() && foreign::is_ours::<M::Error>() {
            return self.0.serialize_key(&Marked(Marker::Name, Label(name)));
        }
        self.0.serialize_key(&Label(name))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), M::Error> {
        self.0.serialize_value(value)
    }

    fn end(self) -> Result<M::Ok, M::Error> {
        self.0.end()
    }
}

impl<M: SerializeMap> SerializeStruct for Entries<M> {
    type Ok = M::Ok;
    type Error = M::Error;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<(), M::Error> {
        self.serialize_entry(name, value)
    }

    fn end(self) -> Result<M::Ok, M::Error> {
        self.0.end()
    }
}
