//! The wire form of each type in serde's data model.

use core::fmt::Display;

use serde::ser::{self, Serialize, SerializeMap};

use super::output::Output;
use super::set::List;
use super::structs::Struct;
use super::variant::{TupleVariant, Variant};
use super::{Array, Map, Serializer, losses, marked};
use crate::bridge::foreign::{self, CBOR2_SIMPLE, TagEnum};
use crate::bridge::marker::{Marker, Order};
use crate::bridge::name::is_same;
use crate::bridge::{collections, link};
use crate::error::{Error, Result};
use crate::wire::head::{FALSE, NULL, TRUE, UNSIGNED};
use crate::wire::integer;

impl<'a, O: Output> ser::Serializer for &'a mut Serializer<O> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = List<'a, O>;
    type SerializeTuple = Array<'a, O>;
    type SerializeTupleStruct = Array<'a, O>;
    type SerializeTupleVariant = TupleVariant<'a, O>;
    type SerializeMap = Map<'a, O>;
    type SerializeStruct = Struct<'a, O>;
    type SerializeStructVariant = Variant<Struct<'a, O>>;

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.is_readable
    }

    serialize! {
        fn serialize_bool(self, value: bool) => self.out.push(if value { TRUE } else { FALSE });
        fn serialize_i8(self, value: i8) => self.serialize_i64(value.into());
        fn serialize_i16(self, value: i16) => self.serialize_i64(value.into());
        fn serialize_i32(self, value: i32) => self.serialize_i64(value.into());
        fn serialize_i128(self, value: i128) => self.write_integer(value.into());
        fn serialize_u8(self, value: u8) => self.out.small_integer(value);
        fn serialize_u16(self, value: u16) => self.serialize_u64(value.into());
        fn serialize_u32(self, value: u32) => self.serialize_u64(value.into());
        fn serialize_u64(self, value: u64) => self.out.head(UNSIGNED, value);
        fn serialize_u128(self, value: u128) => self.write_integer(value.into());
        fn serialize_f32(self, value: f32) => self.out.single(value, self.profile);
        fn serialize_f64(self, value: f64) => self.out.double(value, self.profile);
        fn serialize_char(self, value: char) => self.write_char(value);
        fn serialize_str(self, value: &str) => self.write_text(value);
        fn serialize_bytes(self, value: &[u8]) => self.write_bytes(value);
        fn serialize_none(self) => self.serialize_unit();
        fn serialize_some<T>(self, value: &T) => self.some(value);
        fn serialize_unit(self) => self.out.push(NULL);
        fn serialize_unit_struct(self, _: &str) => self.serialize_unit();
        fn serialize_unit_variant(self, _: &str, _: u32, name: &'static str) => self.write_variant_name(name);
        fn serialize_seq(self, len: Option<usize>) -> SerializeSeq => List::open(self, len.unwrap_or(0));
        fn serialize_tuple(self, len: usize) -> SerializeTuple => Array::open(self, len);
        fn serialize_tuple_struct(self, _: &str, len: usize) -> SerializeTuple => Array::open(self, len);
    }

    #[inline]
    fn serialize_i64(self, value: i64) -> Result<()> {
        let (major, argument) = integer::split(value);
        self.out.head(major, argument)
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<()> {
        self.write_formatted(format_args!("{value}"))
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        match Marker::named(name) {
            Some(Marker::MaybeTag) => self.unbuffered(|ser| ser.untagged(name, value)),
            Some(marker) => self.marked_newtype(marker, value),
            None if is_same(name, link::CID) && foreign::is_ipld(self.type_at(self.out.len())) => {
                Err(losses::link_without_tag())
            }
            None => self.wrapped(value),
        }
    }

    #[inline]
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, elements: I) -> Result<()> {
        let write = |ser: &mut Serializer<O>| {
            let mut elements = elements.into_iter();
            if elements.size_hint().1 != Some(0) {
                return Array::collect(ser, elements);
            }
            // The iterator says that it is empty. That is only a hint, so it is asked for an element all the same.
            match elements.next() {
                None => Array::open(ser, 0).map(drop),
                Some(first) => {
                    collect_unannounced(ser, &mut core::iter::once(first).chain(elements))
                }
            }
        };
        match collections::order_of::<I>() {
            Order::Kept => write(self),
            order => self.in_order(order, write),
        }
    }

    #[cfg_attr(for_speed, inline(always))]
    fn serialize_map(self, len: Option<usize>) -> Result<Map<'a, O>> {
        Map::open(self, len)
    }

    fn collect_map<K: Serialize, V: Serialize, I>(self, entries: I) -> Result<()>
    where
        I: IntoIterator<Item = (K, V)>,
    {
        let entries = entries.into_iter();
        let mut map = Map::open(self, Some(entries.size_hint().0))?;
        for (key, value) in entries {
            map.serialize_entry(&key, &value)?;
        }
        map.close()
    }

    #[cfg_attr(for_speed, inline(always))]
    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Struct<'a, O>> {
        Struct::open(self, Marker::named(name), len).map(|it| it.named(name))
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        of: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        if TagEnum::named(of).is_some_and(|it| it.untagged == name) {
            return self.wrapped(value);
        } else if is_same(of, CBOR2_SIMPLE) {
            return Err(marked::cbor2_simple());
        }
        Variant::newtype(self, name, value)
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        of: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<TupleVariant<'a, O>> {
        if TagEnum::named(of).is_some_and(|it| it.tagged == name) {
            if self.places.is_in_tagged_enum {
                return Err(losses::lost_in_buffer());
            }
            return Struct::open(self, Some(Marker::AnyTag), len).map(TupleVariant::Tag);
        }
        Variant::open(self, name, |ser| Array::open(ser, len)).map(TupleVariant::Plain)
    }

    #[inline]
    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Variant<Struct<'a, O>>> {
        Variant::open(self, name, |ser| Struct::open(ser, None, len))
    }
}

/// Writes the elements of an iterator that claimed to have none.
#[cold]
fn collect_unannounced<O: Output, T: Serialize>(
    ser: &mut Serializer<O>,
    elements: &mut dyn Iterator<Item = T>,
) -> Result<()> {
    Array::collect(ser, elements)
}
