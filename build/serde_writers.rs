//! Finds the names of the private types by which serde writes a flattened field, as `serde_names` does for reading.

use std::any::type_name;
use std::cell::Cell;

use serde::de::value::Error;
use serde::ser::{Error as _, Impossible, SerializeMap};
use serde::{Serialize, Serializer};

#[derive(Serialize)]
struct Flattened<T> {
    #[serde(flatten)]
    v: T,
}

#[derive(Serialize)]
enum Variant {
    A { v: Leaf },
}

#[derive(Serialize)]
#[serde(tag = "t")]
enum Internal {
    A(Leaf),
}

thread_local! {
    /// The serializer that a `Leaf` was given, and the type of the latest value of a map.
    static SEEN: Cell<[Option<&'static str>; 2]> = Cell::default();
}

/// A type that notes what it is written to.
struct Leaf;

impl Serialize for Leaf {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        SEEN.set([Some(type_name::<S>()), None]);
        serializer.serialize_unit()
    }
}

/// A serializer of a map, which notes the type of each value.
struct Spy;

macro_rules! refuse {
    ($($method:ident$(<$value:ident>)?($($type:ty),*) -> $ok:ident;)*) => {$(
        fn $method$(<$value: ?Sized>)?(self, $(_: $type),*) -> Result<Self::$ok, Error> {
            Err(Error::custom("not a map"))
        }
    )*};
}

impl Serializer for Spy {
    type Ok = ();
    type Error = Error;
    type SerializeMap = Self;
    type SerializeSeq = Impossible<(), Error>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeTupleVariant = Self::SerializeSeq;
    type SerializeStruct = Self::SerializeSeq;
    type SerializeStructVariant = Self::SerializeSeq;

    fn serialize_map(self, _: Option<usize>) -> Result<Self, Error> {
        Ok(self)
    }

    refuse! {
        serialize_bool(bool) -> Ok;
        serialize_i8(i8) -> Ok;
        serialize_i16(i16) -> Ok;
        serialize_i32(i32) -> Ok;
        serialize_i64(i64) -> Ok;
        serialize_u8(u8) -> Ok;
        serialize_u16(u16) -> Ok;
        serialize_u32(u32) -> Ok;
        serialize_u64(u64) -> Ok;
        serialize_f32(f32) -> Ok;
        serialize_f64(f64) -> Ok;
        serialize_char(char) -> Ok;
        serialize_str(&str) -> Ok;
        serialize_bytes(&[u8]) -> Ok;
        serialize_none() -> Ok;
        serialize_some<T>(&T) -> Ok;
        serialize_unit() -> Ok;
        serialize_unit_struct(&str) -> Ok;
        serialize_unit_variant(&str, u32, &str) -> Ok;
        serialize_newtype_struct<T>(&str, &T) -> Ok;
        serialize_newtype_variant<T>(&str, u32, &str, &T) -> Ok;
        serialize_seq(Option<usize>) -> SerializeSeq;
        serialize_tuple(usize) -> SerializeSeq;
        serialize_tuple_struct(&str, usize) -> SerializeSeq;
        serialize_tuple_variant(&str, u32, &str, usize) -> SerializeSeq;
        serialize_struct(&str, usize) -> SerializeSeq;
        serialize_struct_variant(&str, u32, &str, usize) -> SerializeSeq;
    }
}

impl SerializeMap for Spy {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: ?Sized>(&mut self, _: &T) -> Result<(), Error> {
        Ok(())
    }

    fn serialize_value<T: ?Sized>(&mut self, _: &T) -> Result<(), Error> {
        SEEN.set([SEEN.get()[0], Some(type_name::<T>())]);
        Ok(())
    }

    fn end(self) -> Result<(), Error> {
        Ok(())
    }
}

fn probe(value: impl Serialize) -> [Option<&'static str>; 2] {
    value.serialize(Spy).map_or([None; 2], |()| SEEN.take())
}

/// Returns the names of three serializers and of serde's buffer. The serializers are those of a flattened field, of the
/// content of an internally tagged variant, and of the fields of a flattened variant, which fills that buffer.
pub fn names() -> [Option<&'static str>; 4] {
    let [buffering, buffer] = probe(Flattened { v: Variant::A { v: Leaf } });
    [probe(Flattened { v: Leaf })[0], probe(Internal::A(Leaf))[0], buffering, buffer]
}
