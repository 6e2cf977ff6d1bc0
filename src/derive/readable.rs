//! Keeping the readable form of a type out of CBOR.
//!
//! Behind `erased-serde`, the serializer that serde uses for `flatten` and for internally tagged enums looks
//! like that of JSON, whatever the format is. The serializer of each field tells the truth. By then it is too
//! late to write the wire form, so this returns an error.

use serde::ser::{Error, Serialize, SerializeMap, SerializeStruct, Serializer};

use crate::bridge::foreign;

/// Wraps the serializer that gets the readable form, or one of its parts.
pub struct Readable<T>(pub T);

/// A field of the readable form.
struct Checked<'a, T: ?Sized>(&'a T);

impl<T: Serialize + ?Sized> Serialize for Checked<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if foreign::is_erased::<S::Error>() && !serializer.is_human_readable() {
            return Err(Error::custom(
                "behind `erased-serde`, a type with `#[dcbor]` attributes can be neither flattened \
                 nor the whole content of an internally tagged variant: make it a field",
            ));
        }
        self.0.serialize(serializer)
    }
}

type Name = &'static str;

macro_rules! forward {
    ($($method:ident($($argument:ident: $type:ty),*) -> $ok:ident;)*) => {
        serialize!($(fn $method(self $(, $argument: $type)*) -> $ok => self.0.$method($($argument),*);)*);
    };
}

impl<S: Serializer> Serializer for Readable<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeSeq = S::SerializeSeq;
    type SerializeTuple = S::SerializeTuple;
    type SerializeTupleStruct = S::SerializeTupleStruct;
    type SerializeTupleVariant = S::SerializeTupleVariant;
    type SerializeMap = Readable<S::SerializeMap>;
    type SerializeStruct = Readable<S::SerializeStruct>;
    type SerializeStructVariant = S::SerializeStructVariant;

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    forward! {
        serialize_bool(value: bool) -> Ok;
        serialize_i8(value: i8) -> Ok;
        serialize_i16(value: i16) -> Ok;
        serialize_i32(value: i32) -> Ok;
        serialize_i64(value: i64) -> Ok;
        serialize_i128(value: i128) -> Ok;
        serialize_u8(value: u8) -> Ok;
        serialize_u16(value: u16) -> Ok;
        serialize_u32(value: u32) -> Ok;
        serialize_u64(value: u64) -> Ok;
        serialize_u128(value: u128) -> Ok;
        serialize_f32(value: f32) -> Ok;
        serialize_f64(value: f64) -> Ok;
        serialize_char(value: char) -> Ok;
        serialize_str(value: &str) -> Ok;
        serialize_bytes(value: &[u8]) -> Ok;
        serialize_none() -> Ok;
        serialize_unit() -> Ok;
        serialize_unit_struct(name: Name) -> Ok;
        serialize_unit_variant(of: Name, index: u32, name: Name) -> Ok;
        serialize_seq(len: Option<usize>) -> SerializeSeq;
        serialize_tuple(len: usize) -> SerializeTuple;
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct;
        serialize_tuple_variant(of: Name, index: u32, name: Name, len: usize) -> SerializeTupleVariant;
        serialize_struct_variant(of: Name, index: u32, name: Name, len: usize) -> SerializeStructVariant;
    }

    serialize! {
        fn serialize_some<T>(self, value: &T) => self.0.serialize_some(value);
        fn serialize_newtype_struct<T>(self, name: Name, value: &T) => self.0.serialize_newtype_struct(name, value);
        fn serialize_newtype_variant<T>(self, of: Name, index: u32, name: Name, value: &T) =>
            self.0.serialize_newtype_variant(of, index, name, &Checked(value));
        fn serialize_map(self, len: Option<usize>) -> SerializeMap => self.0.serialize_map(len).map(Readable);
        fn serialize_struct(self, name: Name, len: usize) -> SerializeStruct =>
            self.0.serialize_struct(name, len).map(Readable);
    }

    fn collect_str<T: core::fmt::Display + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.0.collect_str(value)
    }
}

impl<M: SerializeMap> SerializeMap for Readable<M> {
    type Ok = M::Ok;
    type Error = M::Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), M::Error> {
        self.0.serialize_key(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), M::Error> {
        self.0.serialize_value(&Checked(value))
    }

    fn end(self) -> Result<M::Ok, M::Error> {
        self.0.end()
    }
}

impl<S: SerializeStruct> SerializeStruct for Readable<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: Name,
        value: &T,
    ) -> Result<(), S::Error> {
        self.0.serialize_field(name, &Checked(value))
    }

    fn skip_field(&mut self, name: Name) -> Result<(), S::Error> {
        self.0.skip_field(name)
    }

    fn end(self) -> Result<S::Ok, S::Error> {
        self.0.end()
    }
}
