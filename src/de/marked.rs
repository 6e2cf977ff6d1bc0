//! The deserializer's side of the marker protocol.
//!
//! Any other deserializer answers `deserialize_newtype_struct` with `visit_newtype_struct`. This one
//! calls another method, which tells the adapter that the item has been checked.

use alloc::borrow::Cow;
use core::mem;

use serde::de::{DeserializeSeed, Deserializer as _, Visitor};

use super::adjacent::Ends;
use super::mismatch::Wanted;
use super::{Deserializer, Mode, Strict};
use crate::bridge::link;
use crate::bridge::marker::Marker;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{NULL, TAG, UNDEFINED};
use crate::wire::profile::Profile;
use crate::wire::{integer, loose, order};

impl<'de, M: Mode> Deserializer<'de, M> {
    pub(super) fn marked<V: Visitor<'de>>(
        &mut self,
        marker: Marker,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        match marker {
            Marker::Tag => self.tag::<true, V>(self.expect(Wanted::Tag, &visitor)?, visitor),
            Marker::MaybeTag => match loose::head(self.cursor.input, self.cursor.pos)?.0 {
                head if head.major() == TAG && !integer::is_bignum(head.argument) => {
                    self.tag::<true, V>(head.initial, visitor)
                }
                _ => self.wrapped(|de| visitor.visit_some(de)),
            },
            Marker::Embedded { profile, is_sequence } => {
                self.embedded(profile, is_sequence, visitor)
            }
            Marker::Raw => {
                let mut after = self.cursor.clone();
                match after.skip() {
                    Ok(()) => {
                        let start = mem::replace(&mut self.cursor.pos, after.pos);
                        visitor.visit_borrowed_bytes(&after.input[start..after.pos])
                    }
                    Err(error) if !M::IS_LENIENT => Err(error.into()),
                    // The adapter rebuilds the item, under dCBOR or else as it does in a buffer.
                    Err(_) if after.profile == Profile::Dcbor => visitor.visit_some(self),
                    Err(_) => visitor.visit_newtype_struct(self),
                }
            }
            Marker::SET => {
                let initial = self.cursor.peek()?;
                if !(initial == NULL || M::IS_LENIENT && initial == UNDEFINED) {
                    self.expect(Wanted::Array, &visitor)?;
                    match M::IS_LENIENT {
                        true => loose::check_distinct(&self.cursor, self.mode.lengths())?,
                        false => check_ascending(self.cursor.clone(), initial)?,
                    }
                }
                self.wrapped(|de| visitor.visit_some(de))
            }
            Marker::Direct => self.wrapped(|de| visitor.visit_some(de)),
            Marker::Links => {
                let outer = mem::replace(&mut self.has_links, true);
                let result = self.wrapped(|de| visitor.visit_some(de));
                self.has_links = outer;
                result
            }
            // Version 1 of the format wrote it as a map.
            Marker::JsonRawValue => self.deserialize_map(visitor),
            _ => Err(self.mismatch(&visitor).into()),
        }
    }

    pub(super) fn is_at_link(&self) -> bool {
        let head = loose::head(self.cursor.input, self.cursor.pos);
        head.is_ok_and(|(head, _)| head.major() == TAG && head.argument == link::TAG)
    }

    /// Shows the next item, which must be tag 42, as the crate `cid` expects a CID.
    pub(super) fn link<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, M::Error> {
        if !self.is_at_link() {
            return Err(self.mismatch(&link::EXPECTING).into());
        }
        let (start, initial) = (self.cursor.pos, self.cursor.peek()?);
        self.open(initial)?;
        let content = serde_bytes::deserialize::<Cow<'_, [u8]>, _>(&mut *self);
        self.leave(start, content.and_then(|content| link::visit(&content, visitor)))
    }

    /// Reads the content of the next item, a byte string, strictly and as one level deeper.
    fn embedded<V: Visitor<'de>>(
        &mut self,
        profile: Profile,
        is_sequence: bool,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let (initial, start) = (self.expect(Wanted::Bytes, &visitor)?, self.cursor.pos);
        if !M::IS_LENIENT {
            self.cursor.clone().bytes(initial)?;
        }
        let (Cow::Borrowed(content), end) = loose::string(self.cursor.input, start)? else {
            // Chunks cannot be borrowed, so the adapter reads them as it does in a buffer.
            return visitor.visit_newtype_struct(self);
        };
        self.cursor.descend()?;
        let (input, pos) = (&self.cursor.input[..end], end - content.len());
        let mut inner = Deserializer {
            cursor: Cursor { input, pos, profile, ..self.cursor },
            max_depth: self.max_depth,
            wrappers_left: self.wrappers_left,
            parts_left: content.len(),
            key_at: None,
            buffered_at: None,
            ends: Ends::default(),
            has_links: self.has_links,
            mode: Strict,
        };
        let result = inner.embedded_content(is_sequence, start, visitor).map_err(M::Error::from);
        self.cursor.pos = end;
        self.leave(start, result)
    }
}

impl<'de> Deserializer<'de> {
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
        _ => error.in_embedded_item(),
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
