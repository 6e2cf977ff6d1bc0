//! A copy of a value as the calls that it makes to a serializer, for `buffered` and for `check_deterministic`.
//!
//! Serde's buffer keeps this copy whole. It is made by a serializer that is not human-readable, and has
//! markers for the wide integers and the sets that the buffer would lose.
//!
//! A wrapper around the buffer would need no copy, but a type that contains itself would then be
//! compiled with wrappers around wrappers without end.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::type_name;

use serde::ser::{
    Serialize, SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant, Serializer,
};

use crate::bridge::marker::{Marker, Order};
use crate::bridge::{collections, foreign, link};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::ser;
use crate::wire::integer::Integer;

type Name = &'static str;

/// The name of an enum, and the index and the name of one of its variants.
type Variant = (Name, u32, Name);

#[derive(Clone, PartialEq)]
pub(crate) enum Snapshot {
    Null,
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    Single(f32),
    Double(f64),
    Char(char),
    Text(String),
    /// The text of a key or a tag that serde has derived.
    Name(String),
    Bytes(Vec<u8>),
    Some(Box<Snapshot>),
    Newtype(Name, Box<Snapshot>),
    UnitVariant(Variant),
    NewtypeVariant(Variant, Box<Snapshot>),
    Compound(Compound),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Compound {
    pub(crate) shape: Shape,
    /// Only fields have names. The keys and values of a map take turns.
    pub(crate) parts: Vec<(Name, Snapshot)>,
    /// The name of the Rust type, by which `check_deterministic` tells positions apart.
    pub(crate) source: Name,
    /// Whether the parts are asked for their readable form.
    pub(crate) is_readable: bool,
}

impl Compound {
    pub(crate) fn new(shape: Shape, parts: Vec<(Name, Snapshot)>) -> Self {
        Self { shape, parts, source: "", is_readable: false }
    }
}

impl Shape {
    pub(crate) fn is_map(self) -> bool {
        matches!(self, Self::Map(_) | Self::Collection)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Array,
    Tuple,
    /// A map that is written entry by entry, as a struct with flattened fields or integer keys is.
    Map(Option<usize>),
    /// A map that is written from an iterator, so that all its values have one type.
    Collection,
    Struct(Name),
    TupleVariant(Variant),
    StructVariant(Variant),
}

impl Snapshot {
    pub(crate) fn of<T: Serialize + ?Sized>(value: &T) -> Result<Self> {
        Self::asking(false, value)
    }

    /// Copies `value` through a serializer that `is_readable` or not.
    fn asking<T: Serialize + ?Sized>(is_readable: bool, value: &T) -> Result<Self> {
        let source = type_name::<T>();
        if foreign::is_socket_address::<T>() && !is_readable {
            // Only the encoder has the rule for its scope.
            ser::encode(value, Options::new())?;
        }
        let telling_name = if foreign::has_telling_name::<T>() { source } else { "" };
        Ok(match value.serialize(Snapshotter { source: telling_name, is_readable })? {
            Self::Text(name) if foreign::is_name::<T>() => Self::Name(name),
            path @ Self::Text(_) if foreign::is_path(telling_name) => path.marked(Marker::Path),
            link @ Self::Newtype(link::CID, _) if foreign::is_ipld(telling_name) => {
                link.marked(Marker::IpldLink)
            }
            Self::Compound(compound) => Self::Compound(Compound { source, ..compound }),
            other => other,
        })
    }

    fn list(elements: Compound, order: Order) -> Self {
        let list = Self::Compound(elements);
        if order == Order::Kept { list } else { list.marked(Marker::Order(order)) }
    }

    /// The content of a `Some`, a newtype or a newtype variant, with the name that the wrapper has.
    pub(crate) fn inner(&self) -> Option<(Name, &Self)> {
        match self {
            Self::Some(inner) => Some(("", inner)),
            Self::Newtype(name, inner) | Self::NewtypeVariant((_, _, name), inner) => {
                Some((name, inner))
            }
            _ => None,
        }
    }

    /// A copy in which `change` has replaced the content of a wrapper.
    pub(crate) fn map_inner(&self, change: impl FnOnce(&Self) -> Self) -> Self {
        match self {
            Self::Some(inner) => Self::Some(change(inner).into()),
            Self::Newtype(name, inner) => Self::Newtype(name, change(inner).into()),
            Self::NewtypeVariant(variant, inner) => {
                Self::NewtypeVariant(*variant, change(inner).into())
            }
            _ => self.clone(),
        }
    }

    /// Whether this is written as a map, apart from the wrappers that leave no trace.
    pub(crate) fn is_map(&self) -> bool {
        match self {
            Self::Some(inner) | Self::Newtype(_, inner) => inner.is_map(),
            Self::Compound(compound) => !matches!(compound.shape, Shape::Array | Shape::Tuple),
            _ => matches!(self, Self::NewtypeVariant(..)),
        }
    }

    fn marked(self, marker: Marker) -> Self {
        Self::Newtype(marker.name(), self.into())
    }

    /// An integer in a form that serde's buffer keeps, although the buffer has no 128-bit integers.
    pub(crate) fn integer(value: Integer) -> Self {
        match value.to_i128().map(|value| (value.try_into(), value.try_into())) {
            Some((Ok(value), _)) => return Self::Unsigned(value),
            Some((_, Ok(value))) => return Self::Signed(value),
            _ => {}
        }
        let (tag, mut digits) = value.bignum();
        digits.insert(0, tag as u8);
        Self::Bytes(digits).marked(Marker::Bignum)
    }
}

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Null => to.serialize_unit(),
            Self::Bool(value) => to.serialize_bool(value),
            Self::Unsigned(value) => to.serialize_u64(value),
            Self::Signed(value) => to.serialize_i64(value),
            Self::Single(value) => to.serialize_f32(value),
            Self::Double(value) => to.serialize_f64(value),
            Self::Char(value) => to.serialize_char(value),
            Self::Text(ref text) | Self::Name(ref text) => to.serialize_str(text),
            Self::Bytes(ref bytes) => to.serialize_bytes(bytes),
            Self::Some(ref inner) => to.serialize_some(inner),
            Self::Newtype(name, ref inner) => to.serialize_newtype_struct(name, inner),
            Self::UnitVariant((of, index, name)) => to.serialize_unit_variant(of, index, name),
            Self::NewtypeVariant((of, index, name), ref inner) => {
                to.serialize_newtype_variant(of, index, name, inner)
            }
            Self::Compound(ref compound) => compound.serialize(to),
        }
    }
}

impl Serialize for Compound {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let (len, mut parts) = (self.parts.len(), self.parts.iter());
        match self.shape {
            Shape::Array | Shape::Tuple => {
                collections::serialize_in_order(Elements(&self.parts), to)
            }
            Shape::Map(_) | Shape::Collection => {
                let announced = if let Shape::Map(len) = self.shape { len } else { Some(len / 2) };
                let mut map = to.serialize_map(announced)?;
                for (index, (_, part)) in parts.enumerate() {
                    if index % 2 == 0 {
                        map.serialize_key(part)?
                    } else {
                        map.serialize_value(part)?
                    }
                }
                map.end()
            }
            Shape::Struct(name) => {
                let mut fields = to.serialize_struct(name, len)?;
                parts.try_for_each(|(name, value)| fields.serialize_field(name, value))?;
                fields.end()
            }
            Shape::TupleVariant((of, index, name)) => {
                let mut fields = to.serialize_tuple_variant(of, index, name, len)?;
                parts.try_for_each(|(_, value)| fields.serialize_field(value))?;
                fields.end()
            }
            Shape::StructVariant((of, index, name)) => {
                let mut fields = to.serialize_struct_variant(of, index, name, len)?;
                parts.try_for_each(|(name, value)| fields.serialize_field(name, value))?;
                fields.end()
            }
        }
    }
}

struct Elements<'a>(&'a [(Name, Snapshot)]);

impl Serialize for Elements<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut list = to.serialize_seq(Some(self.0.len()))?;
        self.0.iter().try_for_each(|(_, element)| list.serialize_element(element))?;
        list.end()
    }
}

struct Snapshotter {
    /// The name of the type that is copied, if it may tell the order of a list.
    source: Name,
    is_readable: bool,
}

/// A list whose elements come one by one.
struct List {
    elements: Compound,
    order: Order,
}

impl SerializeSeq for List {
    type Ok = Snapshot;
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if self.elements.parts.len() == 1 {
            self.order = collections::order_of_parts::<T>(self.elements.source);
        }
        self.elements.serialize_element(value)
    }

    fn end(self) -> Result<Snapshot> {
        Ok(Snapshot::list(self.elements, self.order))
    }
}

macro_rules! compounds {
    ($($method:ident($($argument:tt: $type:ty),*) -> $compound:ident => $shape:expr;)*) => {$(
        type $compound = Compound;

        fn $method(self, $($argument: $type),*) -> Result<Compound> {
            Ok(self.open($shape))
        }
    )*};
}

impl Snapshotter {
    fn open(&self, shape: Shape) -> Compound {
        Compound { shape, parts: Vec::new(), source: self.source, is_readable: self.is_readable }
    }
}

impl Serializer for Snapshotter {
    type Ok = Snapshot;
    type Error = Error;
    type SerializeSeq = List;

    fn is_human_readable(&self) -> bool {
        self.is_readable
    }

    serialize! {
        fn serialize_bool(self, value: bool) => Ok(Snapshot::Bool(value));
        fn serialize_i8(self, value: i8) => Ok(Snapshot::Signed(value.into()));
        fn serialize_i16(self, value: i16) => Ok(Snapshot::Signed(value.into()));
        fn serialize_i32(self, value: i32) => Ok(Snapshot::Signed(value.into()));
        fn serialize_i64(self, value: i64) => Ok(Snapshot::Signed(value));
        fn serialize_i128(self, value: i128) => Ok(Snapshot::integer(value.into()));
        fn serialize_u8(self, value: u8) => Ok(Snapshot::Unsigned(value.into()));
        fn serialize_u16(self, value: u16) => Ok(Snapshot::Unsigned(value.into()));
        fn serialize_u32(self, value: u32) => Ok(Snapshot::Unsigned(value.into()));
        fn serialize_u64(self, value: u64) => Ok(Snapshot::Unsigned(value));
        fn serialize_u128(self, value: u128) => Ok(Snapshot::integer(value.into()));
        fn serialize_f32(self, value: f32) => Ok(Snapshot::Single(value));
        fn serialize_f64(self, value: f64) => Ok(Snapshot::Double(value));
        fn serialize_char(self, value: char) => Ok(Snapshot::Char(value));
        fn serialize_str(self, text: &str) => Ok(Snapshot::Text(text.into()));
        fn serialize_bytes(self, bytes: &[u8]) => Ok(Snapshot::Bytes(bytes.into()));
        fn serialize_none(self) => Ok(Snapshot::Null);
        fn serialize_unit(self) => Ok(Snapshot::Null);
        fn serialize_unit_struct(self, _: Name) => Ok(Snapshot::Null);
        fn serialize_unit_variant(self, of: Name, index: u32, name: Name) => Ok(Snapshot::UnitVariant((of, index, name)));
        fn serialize_some<T>(self, value: &T) => Ok(Snapshot::Some(Snapshot::asking(self.is_readable, value)?.into()));
        fn serialize_newtype_struct<T>(self, name: Name, value: &T) =>
            Ok(Snapshot::Newtype(name, Snapshot::asking(self.is_readable || name == Marker::Readable.name(), value)?.into()));
        fn serialize_newtype_variant<T>(self, of: Name, index: u32, name: Name, value: &T) =>
            Ok(Snapshot::NewtypeVariant((of, index, name), Snapshot::asking(self.is_readable, value)?.into()));
    }

    compounds! {
        serialize_tuple(_: usize) -> SerializeTuple => Shape::Tuple;
        serialize_tuple_struct(_: Name, _: usize) -> SerializeTupleStruct => Shape::Tuple;
        serialize_map(len: Option<usize>) -> SerializeMap => Shape::Map(len);
        serialize_struct(name: Name, _: usize) -> SerializeStruct => Shape::Struct(name);
        serialize_tuple_variant(of: Name, index: u32, name: Name, _: usize) -> SerializeTupleVariant
            => Shape::TupleVariant((of, index, name));
        serialize_struct_variant(of: Name, index: u32, name: Name, _: usize) -> SerializeStructVariant
            => Shape::StructVariant((of, index, name));
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<List> {
        let elements = self.open(Shape::Array);
        Ok(List { elements, order: Order::Kept })
    }

    fn collect_map<K: Serialize, V: Serialize, I>(self, entries: I) -> Result<Snapshot>
    where
        I: IntoIterator<Item = (K, V)>,
    {
        let mut map = self.open(Shape::Collection);
        entries.into_iter().try_for_each(|(key, value)| map.serialize_entry(&key, &value))?;
        Ok(Snapshot::Compound(map))
    }

    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<Snapshot> {
        let parts = elements
            .into_iter()
            .map(|it| Ok(("", Snapshot::asking(self.is_readable, &it)?)))
            .collect::<Result<_>>()?;
        Ok(Snapshot::list(Compound::new(Shape::Array, parts), collections::order_of::<I>()))
    }
}

macro_rules! impl_compounds {
    ($($trait:ident: $($method:ident($($name:ident)?)),*;)*) => {$(
        impl $trait for Compound {
            type Ok = Snapshot;
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: Name,)? value: &T) -> Result<()> {
                self.parts.push(([$($name,)? ""][0], Snapshot::asking(self.is_readable, value)?));
                Ok(())
            })*

            fn end(self) -> Result<Snapshot> {
                Ok(Snapshot::Compound(self))
            }
        }
    )*};
}

impl_compounds! {
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key(), serialize_value();
    SerializeStruct: serialize_field(name);
    SerializeStructVariant: serialize_field(name);
}
