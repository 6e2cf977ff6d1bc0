//! The size of an encoding, without the encoding.
//!
//! The encoder reads its own output back, so it cannot run without one. This serializer takes the same calls and only
//! adds up sizes, which do not depend on order. `encodes` in `tests/common/mod.rs` compares the two on every case.

mod formatted;

use core::fmt::Display;

use serde::ser::{self, Serialize};

use super::marked::{self, misused, refused};
use crate::bridge::foreign::{self, CBOR2_SIMPLE, TagEnum};
use crate::bridge::key::{self, Key, Scalar};
use crate::bridge::marker::{Embedding, Marker};
use crate::bridge::name::is_same;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::wire::head::{Head, UNSIGNED};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;
use crate::wire::stack::StackLimit;
use crate::wire::{float, nfc, text};

type Name = &'static str;

/// Returns how many bytes the encoding of `value` has.
pub(crate) fn encoded_len<T: Serialize + ?Sized>(value: &T, options: Options) -> Result<usize> {
    let sizer = Sizer {
        profile: options.profile,
        depth_left: options.max_depth,
        wrappers_left: options.max_wrappers(),
        stack: StackLimit::from_here(options.max_stack),
        is_readable: false,
        is_bare: false,
    };
    value.serialize(sizer)
}

fn head_len(argument: u64) -> usize {
    Head::new(UNSIGNED, argument).size()
}

fn string_len(content: usize) -> usize {
    head_len(content as u64) + content
}

fn text_len(text: &str, profile: Profile) -> usize {
    if text::is_allowed(text, profile) { text.len() } else { nfc::normalized_len(text) }
}

/// A serializer that returns the size of one item. Each part of the item gets a copy of it.
#[derive(Clone, Copy)]
struct Sizer {
    profile: Profile,
    depth_left: usize,
    wrappers_left: usize,
    stack: StackLimit,
    is_readable: bool,
    /// Whether the item is the array of an embedded sequence, which has no head and is no level of its own.
    is_bare: bool,
}

impl Sizer {
    fn open(mut self, form: Form, len: usize) -> Result<Parts> {
        let is_bare = core::mem::take(&mut self.is_bare);
        if !is_bare && (self.depth_left == 0 || self.stack.is_reached()) {
            return Err(Error::too_deep(self.depth_left));
        }
        self.depth_left -= usize::from(!is_bare);
        Ok(Parts { sizer: self, form: if is_bare { Form::Bare } else { form }, count: 0, len })
    }

    /// Opens the content of a variant, inside the map of one entry that has its `name`.
    fn open_variant(self, name: Name) -> Result<Parts> {
        self.open(Form::Counted, 0)?.sizer.open(Form::Counted, 1 + string_len(name.len()))
    }

    fn wrapped<T: Serialize + ?Sized>(self, value: &T) -> Result<usize> {
        let wrappers_left =
            self.wrappers_left.checked_sub(1).ok_or_else(|| Error::of(ErrorKind::DepthLimit))?;
        value.serialize(Self { wrappers_left, ..self })
    }

    fn integer(self, value: Integer) -> usize {
        let digits = || integer::without_leading_zeros(&value.argument.to_be_bytes()).len();
        value
            .plain(self.profile)
            .map_or_else(|| head_len(value.tag()) + string_len(digits()), Head::size)
    }

    fn marked<T: Serialize + ?Sized>(self, marker: Marker, value: &T) -> Result<usize> {
        match marker {
            Marker::Raw | Marker::Bignum => key::probe_scalar(value, |scalar| match scalar {
                Scalar::Bytes(item) if marker == Marker::Raw => Some(item.len()),
                Scalar::Bytes([tag, digits @ ..]) => {
                    Integer::of_bignum((*tag).into(), digits).map(|it| self.integer(it))
                }
                _ => None,
            })
            .ok_or_else(misused),
            Marker::Readable => value.serialize(Self { is_readable: true, ..self }),
            Marker::MaybeTag => self.wrapped(value),
            Marker::Only(profile) if profile != self.profile => Err(refused(marker)),
            Marker::IpldLink | Marker::JsonRawValue | Marker::SerdeCborTag | Marker::Cbor2Raw => {
                Err(refused(marker))
            }
            // A simple value takes as many bytes as its number, and the other markers change no size.
            _ => value.serialize(self),
        }
    }

    /// Returns the size of the number that serde_json has given as `text`.
    fn json_number<T: Serialize + ?Sized>(self, text: &T) -> Result<usize> {
        let measure = |key: Key<'_>| match key {
            #[cfg(feature = "alloc")]
            Key::Name(text) => crate::bridge::json::Number::parse::<Error>(text)?.serialize(self),
            _ => Err(misused()),
        };
        key::probe(text, measure)?.ok_or_else(misused)?
    }
}

impl ser::Serializer for Sizer {
    type Ok = usize;
    type Error = Error;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    fn is_human_readable(&self) -> bool {
        self.is_readable
    }

    serialize! {
        fn serialize_bool(self, _: bool) => Ok(1);
        fn serialize_i8(self, value: i8) => self.serialize_i64(value.into());
        fn serialize_i16(self, value: i16) => self.serialize_i64(value.into());
        fn serialize_i32(self, value: i32) => self.serialize_i64(value.into());
        fn serialize_i64(self, value: i64) => Ok(head_len(integer::split(value).1));
        fn serialize_i128(self, value: i128) => Ok(self.integer(value.into()));
        fn serialize_u8(self, value: u8) => self.serialize_u64(value.into());
        fn serialize_u16(self, value: u16) => self.serialize_u64(value.into());
        fn serialize_u32(self, value: u32) => self.serialize_u64(value.into());
        fn serialize_u64(self, value: u64) => Ok(head_len(value));
        fn serialize_u128(self, value: u128) => Ok(self.integer(value.into()));
        fn serialize_f32(self, value: f32) => self.serialize_f64(float::widen(value));
        fn serialize_f64(self, value: f64) => Ok(float::encode(value, self.profile).size());
        fn serialize_char(self, value: char) => self.serialize_str(value.encode_utf8(&mut [0; 4]));
        fn serialize_str(self, value: &str) => Ok(string_len(text_len(value, self.profile)));
        fn serialize_bytes(self, value: &[u8]) => Ok(string_len(value.len()));
        fn serialize_none(self) => Ok(1);
        fn serialize_some<T>(self, value: &T) => self.wrapped(value);
        fn serialize_unit(self) => Ok(1);
        fn serialize_unit_struct(self, _: Name) => Ok(1);
        fn serialize_unit_variant(self, _: Name, _: u32, name: Name) => Ok(string_len(name.len()));
        fn serialize_newtype_struct<T>(self, name: Name, value: &T) =>
            Marker::named(name).map_or_else(|| self.wrapped(value), |marker| self.marked(marker, value));
        fn serialize_seq(self, _: Option<usize>) -> SerializeSeq => self.open(Form::Counted, 0);
        fn serialize_tuple(self, _: usize) -> SerializeTuple => self.open(Form::Counted, 0);
        fn serialize_tuple_struct(self, _: Name, _: usize) -> SerializeTuple => self.open(Form::Counted, 0);
        fn serialize_map(self, _: Option<usize>) -> SerializeMap => self.open(Form::Counted, 0);
        fn serialize_struct_variant(self, _: Name, _: u32, name: Name, _: usize) -> SerializeStruct => self.open_variant(name);
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<usize> {
        formatted::len(format_args!("{value}"), self.profile).map(string_len)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        of: Name,
        _: u32,
        name: Name,
        value: &T,
    ) -> Result<usize> {
        if TagEnum::named(of).is_some_and(|it| it.untagged == name) {
            return self.wrapped(value);
        } else if is_same(of, CBOR2_SIMPLE) {
            return Err(marked::cbor2_simple());
        }
        Ok(1 + string_len(name.len()) + value.serialize(self.open(Form::Counted, 0)?.sizer)?)
    }

    fn serialize_tuple_variant(self, of: Name, _: u32, name: Name, _: usize) -> Result<Parts> {
        if TagEnum::named(of).is_some_and(|it| it.tagged == name) {
            self.open(Form::Tag, 0)
        } else {
            self.open_variant(name)
        }
    }

    fn serialize_struct(self, name: Name, _: usize) -> Result<Parts> {
        match Marker::named(name).map(|marker| marker.in_force(self.profile)) {
            None => self.open(Form::Counted, 0),
            Some(Marker::Tag | Marker::AnyTag) => self.open(Form::Tag, 0),
            Some(Marker::JsonNumber) => {
                Ok(Parts { sizer: self, form: Form::JsonNumber, count: 0, len: 0 })
            }
            Some(Marker::Embedded(Embedding { profile, is_sequence })) => {
                let parts = self.open(Form::Embedded, 0)?;
                Ok(Parts { sizer: Self { profile, is_bare: is_sequence, ..parts.sizer }, ..parts })
            }
            Some(marker) => Err(refused(marker)),
        }
    }
}

/// What the parts of a compound become.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// An array or a map.
    Counted,
    /// The items of an embedded sequence.
    Bare,
    /// The number of a tag, which takes as many bytes as its head, and then the content.
    Tag,
    Embedded,
    JsonNumber,
}

struct Parts {
    sizer: Sizer,
    form: Form,
    count: u64,
    len: usize,
}

impl Parts {
    fn add<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.len += if self.form == Form::JsonNumber {
            self.sizer.json_number(value)?
        } else {
            value.serialize(self.sizer)?
        };
        self.count += 1;
        if (self.form, self.count) == (Form::Tag, 1) {
            let profile = self.sizer.profile;
            let inside = |key: Key<'_>| {
                if let Key::Label(tag) = key { profile.inside_tag(tag as u64) } else { profile }
            };
            self.sizer.profile = key::probe(value, inside)?.unwrap_or(profile);
        }
        Ok(())
    }

    fn add_field<T: Serialize + ?Sized>(&mut self, name: Name, value: &T) -> Result<()> {
        self.len += if self.form == Form::Counted { string_len(name.len()) } else { 0 };
        self.add(value)
    }

    fn close(self) -> Result<usize> {
        Ok(match self.form {
            Form::Counted => head_len(self.count) + self.len,
            Form::Embedded => string_len(self.len),
            Form::Bare | Form::Tag | Form::JsonNumber => self.len,
        })
    }
}

macro_rules! compounds {
    ($($trait:ident::$method:ident($($name:ident)?) => $add:ident;)*) => {$(
        impl ser::$trait for Parts {
            type Ok = usize;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($name: Name,)? value: &T) -> Result<()> {
                self.$add($($name,)? value)
            }

            fn end(self) -> Result<usize> {
                self.close()
            }
        }
    )*};
}

compounds! {
    SerializeSeq::serialize_element() => add;
    SerializeTuple::serialize_element() => add;
    SerializeTupleStruct::serialize_field() => add;
    SerializeTupleVariant::serialize_field() => add;
    SerializeStruct::serialize_field(name) => add_field;
    SerializeStructVariant::serialize_field(name) => add_field;
}

impl ser::SerializeMap for Parts {
    type Ok = usize;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        if foreign::is_json_number_key::<T>() {
            self.form = Form::JsonNumber;
        } else {
            self.len += key.serialize(self.sizer)?;
        }
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.add(value)
    }

    fn end(self) -> Result<usize> {
        self.close()
    }
}
