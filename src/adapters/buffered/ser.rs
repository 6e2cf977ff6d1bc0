//! A serializer in front of serde's buffer, which hands it only what it keeps whole.

use alloc::vec::Vec;

use serde::ser::{
    Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant, Serializer,
};
use serde_bytes::Bytes;

use crate::bridge::foreign;
use crate::bridge::marker::{Marked, Marker};
use crate::wire::integer::Integer;

/// A value that is serialized through a [`Front`].
pub(super) struct Compact<'a, T: ?Sized>(pub(super) &'a T);

impl<T: Serialize + ?Sized> Serialize for Compact<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if foreign::is_unannounced_set::<T>() {
            return Marked(Marker::SET, Unsorted(self.0)).serialize(serializer);
        }
        Unsorted(self.0).serialize(serializer)
    }
}

struct Unsorted<'a, T: ?Sized>(&'a T);

impl<T: Serialize + ?Sized> Serialize for Unsorted<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // A buffer gives itself away by claiming to be human-readable.
        if serializer.is_human_readable() {
            self.0.serialize(Front(serializer))
        } else {
            self.0.serialize(serializer)
        }
    }
}

/// Wraps a serializer or one of its compounds.
struct Front<S>(S);

impl<S: Serializer> Front<S> {
    fn bignum(self, value: Integer) -> Result<S::Ok, S::Error> {
        let (tag, mut digits) = value.bignum();
        digits.insert(0, tag as u8);
        Marked(Marker::Bignum, Bytes::new(&digits)).serialize(self.0)
    }
}

macro_rules! forward {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $method(self, $($argument: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($argument),*)
        }
    )*};
}

macro_rules! forward_with_content {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        fn $method<T: Serialize + ?Sized>(self, $($argument: $type,)* value: &T) -> Result<S::Ok, S::Error> {
            self.0.$method($($argument,)* &Compact(value))
        }
    )*};
}

macro_rules! forward_compounds {
    ($($method:ident($($argument:ident: $type:ty),*) -> $compound:ident;)*) => {$(
        type $compound = Front<S::$compound>;

        fn $method(self, $($argument: $type),*) -> Result<Self::$compound, S::Error> {
            self.0.$method($($argument),*).map(Front)
        }
    )*};
}

type Name = &'static str;

impl<S: Serializer> Serializer for Front<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn is_human_readable(&self) -> bool {
        false
    }

    fn serialize_i128(self, value: i128) -> Result<S::Ok, S::Error> {
        self.bignum(value.into())
    }

    fn serialize_u128(self, value: u128) -> Result<S::Ok, S::Error> {
        self.bignum(value.into())
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<S::Ok, S::Error> {
        let elements: Vec<_> = elements.into_iter().collect();
        let elements: Vec<_> = elements.iter().map(Compact).collect();
        match foreign::unordered::<I>() {
            Some(unordered) => Marked(Marker::Unordered(unordered), elements).serialize(self.0),
            None => elements.serialize(self.0),
        }
    }

    forward! {
        serialize_bool(value: bool);
        serialize_i8(value: i8);
        serialize_i16(value: i16);
        serialize_i32(value: i32);
        serialize_i64(value: i64);
        serialize_u8(value: u8);
        serialize_u16(value: u16);
        serialize_u32(value: u32);
        serialize_u64(value: u64);
        serialize_f32(value: f32);
        serialize_f64(value: f64);
        serialize_char(value: char);
        serialize_str(value: &str);
        serialize_bytes(value: &[u8]);
        serialize_none();
        serialize_unit();
        serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
    }

    forward_with_content! {
        serialize_some();
        serialize_newtype_struct(name: Name);
        serialize_newtype_variant(name: Name, index: u32, variant: Name);
    }

    forward_compounds! {
        serialize_seq(len: Option<usize>) -> SerializeSeq;
        serialize_tuple(len: usize) -> SerializeTuple;
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize) -> SerializeTupleVariant;
        serialize_map(len: Option<usize>) -> SerializeMap;
        serialize_struct(name: Name, len: usize) -> SerializeStruct;
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize) -> SerializeStructVariant;
    }
}

macro_rules! impl_compounds {
    ($($trait:ident: $($method:ident($($name:ident)?)),*;)*) => {$(
        impl<C: $trait> $trait for Front<C> {
            type Ok = C::Ok;
            type Error = C::Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: Name,)? value: &T) -> Result<(), C::Error> {
                self.0.$method($($name,)? &Compact(value))
            })*

            fn end(self) -> Result<C::Ok, C::Error> {
                self.0.end()
            }
        }
    )*};
}

impl_compounds! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key(), serialize_value();
    SerializeStruct: serialize_field(name);
    SerializeStructVariant: serialize_field(name);
}
