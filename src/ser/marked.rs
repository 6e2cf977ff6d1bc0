//! The serializer's side of the marker protocol. The content of a marked type is written as
//! usual, and then turned into the item it stands for.

use serde::Serialize;

use super::Serializer;
use super::output::Output;
use crate::bridge::foreign::JSON_NUMBER;
#[cfg(feature = "alloc")]
use crate::bridge::json::Number;
use crate::bridge::key::{self, Scalar};
use crate::bridge::marker::{self, Embedding, Marker, Order};
use crate::bridge::object::{EMBEDDED_FIELDS, TAG_FIELDS};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{ARRAY, BYTES, Head, SIMPLE, TAG, UNSIGNED};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;
use crate::wire::simple;

fn fields_of(marker: Marker) -> &'static [&'static str] {
    match marker {
        Marker::Tag => TAG_FIELDS,
        Marker::JsonNumber => &[JSON_NUMBER],
        _ => EMBEDDED_FIELDS,
    }
}

#[cold]
pub(super) fn misused() -> Error {
    Error::new(ErrorKind::Custom, "a type uses a reserved name with the wrong content")
}

#[cold]
fn merged_into_map() -> Error {
    Error::new(
        ErrorKind::Custom,
        "a tag or an embedded item is not a map, so it can be neither flattened \
         nor the whole content of an internally tagged variant",
    )
}

#[cold]
fn bare_tag(number: u64) -> Error {
    let advice = "which could not be read back; use `MaybeTagged::Tagged`";
    Error::new(
        ErrorKind::Custom,
        format_args!("`MaybeTagged::Untagged` holds tag {number}, {advice}"),
    )
}

#[cold]
pub(super) fn cbor2_simple() -> Error {
    Error::new(
        ErrorKind::Custom,
        "a simple value of cbor2 would be written as a map: use `dcbor::Value::Simple`",
    )
}

#[cold]
pub(super) fn refused(marker: Marker) -> Error {
    let message = match marker {
        Marker::JsonRawValue => {
            "`serde_json::value::RawValue` is JSON text: parse it to a `dcbor::Value`, or keep a `String`"
        }
        Marker::SerdeCborTag => {
            "`serde_cbor::tags::Tagged` and `serde_cbor::Value::Tag` hide their tag from other crates: \
             use `dcbor::AnyTagged` or `dcbor::Value`"
        }
        Marker::Cbor2Raw => {
            "`cbor2::RawValue` would be written as a byte string: use `dcbor::RawValue`"
        }
        Marker::Only(Profile::Dcbor) => {
            "this `Original` holds a float as an integer, which CDE does not read back: \
             make it with `Original::with_options` and the CDE profile"
        }
        Marker::Only(_) => {
            "under dCBOR this key is the same as that of a field or variant, and would be read back as that one"
        }
        Marker::IpldLink => return super::losses::link_without_tag(),
        _ => return misused(),
    };
    Error::new(ErrorKind::Custom, message)
}

impl<O: Output> Serializer<O> {
    /// Writes the content of a `MaybeTagged::Untagged`, whose newtype is called `name`. If that content is a tag,
    /// it can be read back only if its type asks for that very tag.
    pub(super) fn untagged<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
        let start = self.out.len();
        let outer = self.places.untagged_at.replace((start, false));
        let written = self.wrapped(value);
        let is_fixed =
            core::mem::replace(&mut self.places.untagged_at, outer) == Some((start, true));
        written?;
        match Head::read(self.out.bytes(), start)? {
            tag if tag.major() != TAG => {}
            tag if integer::is_bignum(tag.argument)
                && marker::absent_tag(name) != Some(tag.argument) => {}
            tag if is_fixed && marker::absent_tag(name) != Some(tag.argument) => {
                self.places.untagged_at = outer.map(|(at, is_fixed)| (at, is_fixed || at == start));
            }
            tag => {
                self.out.truncate(start);
                return Err(bare_tag(tag.argument));
            }
        }
        Ok(())
    }

    pub(super) fn marked_newtype<T: Serialize + ?Sized>(
        &mut self,
        marker: Marker,
        value: &T,
    ) -> Result<()> {
        let start = self.out.len();
        match marker {
            Marker::Guard if self.places.guard_at.take() != Some(start) => Err(merged_into_map()),
            Marker::Guard | Marker::RoundedTime => self.write(value),
            Marker::Readable => {
                let outer = core::mem::replace(&mut self.is_readable, true);
                let written = self.write(value);
                self.is_readable = outer;
                written
            }
            Marker::Path => self.as_path(value),
            Marker::Direct => self.unbuffered(|ser| ser.write(value)),
            Marker::Only(profile) if profile == self.profile => self.write(value),
            Marker::SET => self.unbuffered(|ser| ser.in_order(Order::Set, |ser| ser.write(value))),
            Marker::Order(order) => self.in_order(order, |ser| ser.write(value)),
            Marker::Raw | Marker::Bignum => key::probe_scalar(value, |scalar| match scalar {
                Scalar::Bytes(bytes) => Some(self.marked_bytes(marker, bytes)),
                _ => None,
            })
            .ok_or_else(misused)?,
            Marker::Simple => {
                self.write(value)?;
                let number = self.marked_head(start, UNSIGNED);
                self.out.truncate(start);
                let head = Head::new(SIMPLE, number?.argument);
                simple::check(head, self.profile).and_then(|()| self.out.put(head))
            }
            _ => Err(refused(marker)),
        }
    }

    /// Writes the item that `bytes` stand for, as the content of `Marker::Raw` or `Marker::Bignum`.
    fn marked_bytes(&mut self, marker: Marker, bytes: &[u8]) -> Result<()> {
        if marker == Marker::Raw {
            // It may have been checked under another profile or at another depth.
            self.cursor(bytes).validate().map_err(Error::in_output)?;
            return self.out.extend(bytes);
        }
        let (&tag, digits) = bytes.split_first().ok_or_else(misused)?;
        self.write_integer(Integer::of_bignum(tag.into(), digits).ok_or_else(misused)?)
    }

    /// Replaces all from `start` on by the number that the text at `digits` spells.
    #[cfg(feature = "alloc")]
    pub(super) fn json_number(&mut self, start: usize, digits: usize) -> Result<()> {
        let content = digits + self.marked_head(digits, crate::wire::head::TEXT)?.size();
        let number = Number::parse::<Error>(&alloc::string::String::from_utf8_lossy(
            &self.out.bytes()[content..],
        ));
        self.out.truncate(start);
        self.write(&number?)
    }

    /// Without an allocator this is an error, which keeps the parser of floats out of firmware.
    #[cfg(not(feature = "alloc"))]
    pub(super) fn json_number(&mut self, _: usize, _: usize) -> Result<()> {
        Err(misused())
    }

    /// The head at `start`, which must be of the major type that the marker stands for.
    fn marked_head(&self, start: usize, major: u8) -> Result<Head> {
        Head::read(self.out.bytes(), start)
            .ok()
            .filter(|head| head.major() == major)
            .ok_or_else(misused)
    }

    /// Returns a cursor that reads `bytes` under the rules in force.
    fn cursor<'a>(&self, bytes: &'a [u8]) -> Cursor<'a> {
        Cursor {
            stack: self.stack,
            ..self.options.profile(self.profile).max_depth(self.depth_left).cursor(bytes)
        }
    }

    /// Begins the struct that `marker` names, and returns the marker by which it is written.
    #[inline]
    pub(super) fn open_marked(&mut self, marker: Marker) -> Result<Marker> {
        // The number of a `Marker::Tag` is part of its type.
        if let (Marker::Tag, Some((at, is_fixed))) = (marker, &mut self.places.untagged_at) {
            *is_fixed |= *at == self.out.len();
        }
        let marker = match marker.in_force(self.profile) {
            Marker::Tag | Marker::AnyTag => Marker::Tag,
            marker @ (Marker::Embedded(_) | Marker::JsonNumber) => marker,
            _ => return Err(refused(marker)),
        };
        if is_level(marker) {
            self.descend()?;
        }
        Ok(marker)
    }

    pub(super) fn begin_marked_field(
        &mut self,
        marker: Marker,
        start: usize,
        index: usize,
        name: &str,
    ) -> Result<()> {
        if fields_of(marker).get(index) != Some(&name) {
            return Err(merged_into_map());
        }
        match marker {
            Marker::Tag if index > 0 => {
                let number = self.marked_head(start, UNSIGNED)?.argument;
                self.out.truncate(start);
                self.profile = self.profile.inside_tag(number);
                self.out.head(TAG, number)?;
            }
            Marker::Embedded(Embedding { profile, .. }) => {
                (self.profile, self.places.guard_at) = (profile, Some(start))
            }
            Marker::Tag => self.places.guard_at = Some(start),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn close_marked(
        &mut self,
        marker: Marker,
        start: usize,
        fields: usize,
        outer: Profile,
    ) -> Result<()> {
        if fields != fields_of(marker).len() {
            return Err(misused());
        }
        self.profile = outer;
        if let Marker::Embedded(Embedding { is_sequence, .. }) = marker {
            // A sequence was written as an array, and the byte string's head takes that one's place.
            let old_size = if is_sequence { self.marked_head(start, ARRAY)?.size() } else { 0 };
            let len = self.out.len() - start - old_size;
            self.out.replace_head(start, old_size, Head::new(BYTES, len as u64))?;
        } else if marker == Marker::JsonNumber {
            self.json_number(start, start)?;
        } else {
            let mut tag = Cursor { depth_left: 1, ..self.cursor(&self.out.bytes()[start..]) };
            tag.bignum().map_err(Error::in_output)?;
        }
        self.depth_left += usize::from(is_level(marker));
        Ok(())
    }
}

/// Whether the marked struct counts as a level. For an embedded sequence its array does.
fn is_level(marker: Marker) -> bool {
    matches!(marker, Marker::Tag | Marker::Embedded(Embedding { is_sequence: false, .. }))
}
