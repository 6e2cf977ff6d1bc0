//! The serializer's side of the marker protocol. The content of a marked type is written as
//! usual, and then turned into the item it stands for.

use alloc::string::String;

use serde::Serialize;

use super::Serializer;
use crate::bridge::foreign::JSON_NUMBER;
use crate::bridge::json::Number;
use crate::bridge::marker::{Embedding, Marker};
use crate::bridge::object::{EMBEDDED_FIELDS, TAG_FIELDS};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, ARRAY, BYTES, Head, SIMPLE, TAG, TEXT, UNSIGNED};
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
fn misused() -> Error {
    Error::new(ErrorKind::Custom, "a type uses a reserved name with the wrong content")
}

#[cold]
fn refused(marker: Marker) -> Error {
    let message = match marker {
        Marker::JsonRawValue => {
            "`serde_json::value::RawValue` is JSON text: parse it to a `dcbor::Value`, or keep a `String`"
        }
        Marker::SerdeCborTag => {
            "`serde_cbor::tags::Tagged` and `serde_cbor::Value::Tag` hide their tag from other crates: \
             use `dcbor::AnyTagged` or `dcbor::Value`"
        }
        _ => return misused(),
    };
    Error::new(ErrorKind::Custom, message)
}

impl Serializer {
    pub(super) fn marked_newtype<T: Serialize + ?Sized>(
        &mut self,
        marker: Marker,
        value: &T,
    ) -> Result<()> {
        let start = self.out.len();
        match marker {
            Marker::Guard if self.guard_at.take() != Some(start) => Err(merged_into_map()),
            Marker::Guard | Marker::Label | Marker::RoundedTime => self.write(value),
            Marker::MaybeTag => {
                self.wrapped(value)?;
                match Head::read(&self.out, start) {
                    Ok(tag) if tag.major() == TAG && !integer::is_bignum(tag.argument) => {
                        self.out.truncate(start);
                        Err(bare_tag(tag.argument))
                    }
                    _ => Ok(()),
                }
            }
            Marker::Name => self.as_name(value),
            Marker::Unordered(unordered) => self.unordered(unordered, |ser| ser.write(value)),
            Marker::Raw | Marker::Simple | Marker::Bignum => {
                self.write(value)?;
                self.convert(marker, start).inspect_err(|_| self.out.truncate(start))
            }
            _ => Err(refused(marker)),
        }
    }

    /// Turns the item at `start` into the one that it stands for.
    fn convert(&mut self, marker: Marker, start: usize) -> Result<()> {
        if marker == Marker::Simple {
            let number = self.marked_head(start, UNSIGNED)?.argument;
            self.out.truncate(start);
            return self.write_simple(number);
        }
        let head = self.marked_head(start, BYTES)?;
        self.out.drain(start..start + head.size());
        if marker == Marker::Raw {
            // It may have been checked under another profile or at another depth.
            return self.cursor(start).validate().map_err(Error::in_output);
        }
        let (&tag, digits) = self.out[start..].split_first().ok_or_else(misused)?;
        let value = Integer::of_bignum(tag.into(), digits).ok_or_else(misused)?;
        self.out.truncate(start);
        self.write_integer(value)
    }

    /// Replaces all from `start` on by the number that the text at `digits` spells.
    pub(super) fn json_number(&mut self, start: usize, digits: usize) -> Result<()> {
        let content = digits + self.marked_head(digits, TEXT)?.size();
        let number = Number::parse::<Error>(&String::from_utf8_lossy(&self.out[content..]));
        self.out.truncate(start);
        match number? {
            Number::Unsigned(value) => self.write(&value),
            Number::Negative(value) => self.write(&value),
            Number::Float(value) => self.write(&value),
        }
    }

    /// The head at `start`, which must be of the major type that the marker stands for.
    fn marked_head(&self, start: usize, major: u8) -> Result<Head> {
        Head::read(&self.out, start).ok().filter(|head| head.major() == major).ok_or_else(misused)
    }

    /// The output from `start` on, to be read under the rules in force.
    fn cursor(&self, start: usize) -> Cursor<'_> {
        self.options_in_force().max_depth(self.depth_left).cursor(&self.out[start..])
    }

    pub(super) fn write_simple(&mut self, number: u64) -> Result<()> {
        let head = Head::new(SIMPLE, number);
        simple::check(head, self.profile)?;
        head.write(&mut self.out);
        Ok(())
    }

    fn begin_tag(&mut self, number: u64) {
        head::write(&mut self.out, TAG, number);
        self.profile = self.profile.inside_tag(number);
    }

    pub(super) fn open_marked(&mut self, marker: Marker) -> Result<usize> {
        if !matches!(marker, Marker::Tag | Marker::Embedded(_) | Marker::JsonNumber) {
            return Err(refused(marker));
        }
        if is_level(marker) {
            self.descend()?;
        }
        Ok(self.out.len())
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
                self.begin_tag(number);
            }
            Marker::Embedded(Embedding { profile, .. }) => {
                (self.profile, self.guard_at) = (profile, Some(start))
            }
            Marker::Tag => self.guard_at = Some(start),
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
            self.replace_head(start, old_size, Head::new(BYTES, len as u64));
        } else if marker == Marker::JsonNumber {
            self.json_number(start, start)?;
        } else {
            let tag = Cursor { depth_left: 1, ..self.cursor(start) };
            tag.peek_bignum(tag.peek()?).map_err(Error::in_output)?;
        }
        self.depth_left += usize::from(is_level(marker));
        Ok(())
    }
}

/// Whether the marked struct counts as a level. For an embedded sequence its array does.
fn is_level(marker: Marker) -> bool {
    matches!(marker, Marker::Tag | Marker::Embedded(Embedding { is_sequence: false, .. }))
}
