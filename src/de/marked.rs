//! The deserializer's side of the marker protocol.
//!
//! Any other deserializer answers `deserialize_newtype_struct` with `visit_newtype_struct`. This one
//! calls another method, which tells the adapter that the item has been checked.

use core::mem;

use serde::de::{Deserializer as _, Visitor};

use super::mismatch::Wanted;
use super::{Deserializer, Mode};
use crate::bridge::link;
use crate::bridge::marker::{Embedding, Marker};
use crate::bridge::seeds::AsSome;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, TAG, TEXT};
use crate::wire::{integer, walk};

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Answers `marker`. That is a constant, so inlining leaves only one of the arms.
    #[cfg_attr(for_speed, inline)]
    #[cfg_attr(for_size, inline(always))]
    pub(super) fn marked<V: Visitor<'de>>(
        &mut self,
        marker: Marker,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        match marker.in_force(self.cursor.profile) {
            Marker::Tag | Marker::AnyTag => {
                self.tag::<true, V>(self.expect(Wanted::Tag, &visitor)?, visitor)
            }
            Marker::MaybeTag => match walk::head(self.cursor.input, self.cursor.pos)?.0 {
                head if head.major() == TAG && !integer::is_bignum(head.argument) => {
                    self.tag::<true, V>(head.initial, visitor)
                }
                _ => self.wrapped(|de| visitor.visit_some(de)),
            },
            Marker::MaybeBignumTag => match self.cursor.peek()? {
                initial if head::major(initial) == TAG && M::label(&self.cursor).is_none() => {
                    self.tag::<true, V>(initial, visitor)
                }
                _ => self.wrapped(|de| visitor.visit_some(de)),
            },
            // Whoever has asked for the item passes over it afterwards, unless that happens here.
            Marker::Key if head::major(self.cursor.peek()?) == TEXT => {
                self.deserialize_str(visitor)
            }
            Marker::Key => {
                match self.cursor.plain_label().map(|it| it.0).or_else(|| M::label(&self.cursor)) {
                    Some(label) => visitor.visit_i64(label),
                    None => visitor.visit_unit(),
                }
            }
            Marker::Original if self.is_input_original => self.item_and_bytes(visitor),
            Marker::Original => visitor.visit_newtype_struct(self),
            Marker::Embedded(form) => {
                let (initial, start) = (self.expect(Wanted::Bytes, &visitor)?, self.cursor.pos);
                let content = M::bytes(self, initial)?;
                M::embedded(
                    self,
                    (start, content),
                    (form, marker != Marker::EmbeddedInForce),
                    visitor,
                )
                .map_err(|error| self.rewind(start, error).into())
            }
            Marker::Raw => M::raw(self, visitor),
            Marker::SET if !M::is_none(self) => {
                self.expect(Wanted::Array, &visitor)?;
                self.compared += 1;
                let set = M::set(self, |de| de.wrapped(|de| visitor.visit_some(de)));
                self.compared -= 1;
                set
            }
            Marker::SET => self.wrapped(|de| visitor.visit_some(de)),
            Marker::Direct | Marker::Readable => self.readable(marker == Marker::Readable, visitor),
            Marker::Compared if self.compared > 0 => visitor.visit_some(self),
            // Earlier releases wrote the bytes of cbor2's raw value as a byte string.
            Marker::Compared | Marker::Cbor2Raw => visitor.visit_newtype_struct(self),
            Marker::Links => {
                // The type that reads the links says so in the context, which must be that of this decoder.
                self.publish();
                let outer = mem::replace(&mut self.has_links, true);
                let result = self.readable(false, visitor);
                self.has_links = outer;
                result
            }
            // Version 1 of the format wrote it as a map.
            Marker::JsonRawValue => self.deserialize_map(visitor),
            _ => Err(self.mismatch(&visitor).into()),
        }
    }

    /// Shows the next item through a deserializer that claims to be human-readable, or does not.
    fn readable<V: Visitor<'de>>(
        &mut self,
        is_readable: bool,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let outer = mem::replace(&mut self.is_readable, is_readable);
        let result = self.wrapped(|de| visitor.visit_some(de));
        self.is_readable = outer;
        result
    }

    pub(super) fn is_at_link(&self) -> bool {
        let head = walk::head(self.cursor.input, self.cursor.pos);
        head.is_ok_and(|(head, _)| head.major() == TAG && head.argument == link::TAG)
    }

    /// Shows the next item, which must be tag 42, as the crate `cid` expects a CID.
    pub(super) fn link<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, M::Error> {
        if !self.is_at_link() {
            return Err(self.mismatch(&link::EXPECTING).into());
        }
        let (start, initial) = (self.cursor.pos, self.cursor.peek()?);
        M::open(self, initial)?;
        let content =
            self.expect(Wanted::Bytes, &link::EXPECTING).and_then(|it| M::bytes(self, it));
        let link =
            content.map_err(M::Error::from).and_then(|content| link::visit(&content, visitor));
        self.leave(start, link)
    }

    /// Lets `read` read the `len` bytes of embedded items that have just been passed.
    pub(super) fn embedded_in_place<N: Mode, T>(
        &mut self,
        len: usize,
        form: Embedding,
        read: impl FnOnce(&mut Deserializer<'de, N>) -> Result<T>,
    ) -> Result<T> {
        let input = &self.cursor.input[..self.cursor.pos];
        self.inside(input, input.len() - len, form, read)
    }

    /// Gives `read` a deserializer, one level deeper, for the embedded items from `pos` to the end of `input`.
    pub(super) fn inside<'a, N: Mode, T>(
        &mut self,
        input: &'a [u8],
        pos: usize,
        form: Embedding,
        read: impl FnOnce(&mut Deserializer<'a, N>) -> Result<T>,
    ) -> Result<T> {
        let mut inner = Deserializer::<N>::with_options(&input[pos..], Options::new());
        inner.cursor = Cursor { input, pos, profile: form.profile, ..self.cursor };
        inner.cursor.descend().map_err(Error::without_offset)?;
        (inner.max_depth, inner.wrappers_left, inner.compared) =
            (self.max_depth, self.wrappers_left, self.compared);
        (inner.has_links, inner.is_readable, inner.is_exact) =
            (self.has_links, self.is_readable, self.is_exact);
        inner.trials.budget = self.trials.budget;
        let read = read(&mut inner);
        self.trials.budget = inner.trials.budget;
        let value = read.map_err(|error| inner.explain_root(error))?;
        inner.check_buffers().map(|()| value)
    }
}

impl<'de> Deserializer<'de> {
    /// Shows `visitor` the whole input, which is the content of a byte string in serde's buffer.
    #[cfg(feature = "alloc")]
    pub(crate) fn embedded_whole<V: Visitor<'de>>(
        mut self,
        form: Marker,
        visitor: V,
    ) -> Result<V::Value> {
        let Marker::Embedded(form) = form.in_force(self.cursor.profile) else {
            return Err(Error::ignored());
        };
        self.inside(self.cursor.input, 0, form, |inner| inner.embedded_content(form, 0, visitor))
    }

    /// Shows `visitor` the rest of the input, which is the content of the byte string at `string`: a
    /// sequence by `visit_seq`, an item by `visit_some`.
    pub(super) fn embedded_content<V: Visitor<'de>>(
        &mut self,
        Embedding { is_sequence, .. }: Embedding,
        string: usize,
        visitor: V,
    ) -> Result<V::Value> {
        let len = check_embedded(self.cursor.clone(), is_sequence, string)?;
        match is_sequence {
            true => self.claim(len).and_then(|len| self.elements(len, visitor)),
            false => self.item(AsSome(visitor)),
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
    count.map_err(|error| in_byte_string(error, string, end))
}

/// Makes `error` one about the content of the byte string that reaches from `string` to `end`.
#[cold]
pub(super) fn in_byte_string(error: Error, string: usize, end: usize) -> Error {
    match (error.kind(), error.offset()) {
        // More input would not help here, so this must not pass for input that ends early.
        (ErrorKind::UnexpectedEnd, Some(offset)) => {
            let error = Error::malformed("the byte string ends inside an embedded item", offset);
            // What stands at its end is the next item.
            if offset < end { error } else { error.blaming(string) }
        }
        // `canonicalize` keeps a byte string as it is.
        _ => error.in_embedded_item(),
    }
}
