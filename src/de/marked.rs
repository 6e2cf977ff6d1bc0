//! The deserializer's side of the marker protocol.
//!
//! Any other deserializer answers `deserialize_newtype_struct` with `visit_newtype_struct`. This one
//! calls another method, which tells the adapter that the item has been checked.

use serde::de::{DeserializeSeed, Deserializer as _, Visitor};

use super::Deserializer;
use super::mismatch::Wanted;
use crate::bridge::marker::Marker;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::NULL;
use crate::wire::profile::Profile;
use crate::wire::{order, walk};

impl<'de> Deserializer<'de> {
    pub(super) fn marked<V: Visitor<'de>>(
        &mut self,
        marker: Marker,
        visitor: V,
    ) -> Result<V::Value> {
        match marker {
            Marker::Tag => self.tag::<true, V>(self.expect(Wanted::Tag, &visitor)?, visitor),
            Marker::Embedded { profile, is_sequence } => {
                let content = self.cursor.clone().bytes(self.expect(Wanted::Bytes, &visitor)?)?;
                self.embedded(content.len(), profile, is_sequence, visitor)
            }
            Marker::Raw => {
                let start = self.cursor.pos;
                self.cursor.skip()?;
                visitor.visit_borrowed_bytes(&self.cursor.input[start..self.cursor.pos])
            }
            Marker::SET => {
                if self.cursor.peek()? != NULL {
                    check_ascending(self.cursor.clone(), self.expect(Wanted::Array, &visitor)?)?;
                }
                self.wrapped(|de| visitor.visit_some(de))
            }
            Marker::Direct => self.wrapped(|de| visitor.visit_some(de)),
            // Version 1 of the format wrote it as a map.
            Marker::JsonRawValue => self.deserialize_map(visitor),
            _ => Err(self.mismatch(&visitor)),
        }
    }

    /// Reads on inside the next item, a byte string of `len` bytes, as one level deeper.
    fn embedded<V: Visitor<'de>>(
        &mut self,
        len: usize,
        profile: Profile,
        is_sequence: bool,
        visitor: V,
    ) -> Result<V::Value> {
        let Cursor { input, pos: start, profile: outer, .. } = self.cursor;
        let end = walk::item_end(input, start);
        self.cursor.descend()?;
        self.cursor = Cursor { input: &input[..end], pos: end - len, profile, ..self.cursor };
        // What is known of the input around the byte string tells nothing of its content.
        let ends = core::mem::take(&mut self.ends);
        let result = self.embedded_content(is_sequence, start, visitor);
        self.ends = ends;
        self.cursor = Cursor { input, pos: end, profile: outer, ..self.cursor };
        self.leave(start, result)
    }

    /// Shows `visitor` the rest of the input, which is the content of the byte string at `string`: a
    /// sequence by `visit_seq`, an item by `visit_some`.
    pub(crate) fn embedded_content<V: Visitor<'de>>(
        &mut self,
        is_sequence: bool,
        string: usize,
        visitor: V,
    ) -> Result<V::Value> {
        let len = check_embedded(self.cursor.clone(), is_sequence, string)?;
        if is_sequence {
            let len = self.claim(len)?;
            self.elements(len, visitor)
        } else {
            self.item(AsSome(visitor))
        }
    }
}

/// Checks the content of the embedding byte string at `string`, and counts its items.
fn check_embedded(content: Cursor<'_>, is_sequence: bool, string: usize) -> Result<u64> {
    let end = content.input.len();
    let count = match is_sequence {
        true => content.count_items(),
        false => content.skip_last().map(|()| 1),
    };
    // More input would not help here, so this must not pass for input that ends early.
    count.map_err(|error| match (error.kind(), error.offset()) {
        (ErrorKind::UnexpectedEnd, Some(offset)) => {
            let error = Error::malformed("the byte string ends inside an embedded item", offset);
            // What stands at its end is the next item.
            if offset < end { error } else { error.blaming(string) }
        }
        // `canonicalize` keeps a byte string as it is.
        _ => error.beyond_repair(),
    })
}

/// Requires the elements of the next item, an array, to be strictly ascending.
fn check_ascending(mut cursor: Cursor<'_>, initial: u8) -> Result<()> {
    let mut latest: &[u8] = &[];
    for _ in 0..cursor.open(initial)? {
        let start = cursor.pos;
        cursor.skip()?;
        let element = &cursor.input[start..cursor.pos];
        order::check_element(element, latest).map_err(|error| error.or_at(start))?;
        latest = element;
    }
    Ok(())
}

struct AsSome<V>(V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for AsSome<V> {
    type Value = V::Value;

    fn deserialize<D: serde::Deserializer<'de>>(self, content: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(content)
    }
}
