//! `deserialize_any`: showing a visitor whatever comes next.

use serde::de::value::{BorrowedBytesDeserializer, BytesDeserializer, U64Deserializer};
use serde::de::{DeserializeSeed, Deserializer as _, SeqAccess, Visitor};

use super::mismatch::{self, Wanted};
use super::mode::Content;
use super::numbers::{show_negative, show_unsigned};
use super::{Countdown, Deserializer, Mode};
use crate::bridge::foreign::TagEnum;
use crate::bridge::other_tag::OpenTag;
use crate::bridge::{derived, foreign, object};
use crate::error::{Error, Result};
use crate::wire::head::{self, ARRAY, BYTES, FALSE, MAP, NULL, TAG, TEXT, TRUE, UNSIGNED};
use crate::wire::integer::Integer;
use crate::wire::profile::ENCLOSED_DCBOR;

impl<'de, M: Mode> Deserializer<'de, M> {
    #[inline]
    pub(super) fn any<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, M::Error> {
        let initial = self.cursor.peek()?;
        if foreign::is_buffer::<V::Value>() || derived::is_tag_and_content::<V::Value>() {
            M::before_copy(self, true)?;
            return self.fill_buffer(initial, visitor);
        } else if foreign::is_value::<V::Value>() {
            M::before_copy(self, false)?;
        } else if foreign::is_erased::<V::Value>() {
            // A visitor that is hidden may well fill a buffer.
            self.may_fill_buffer(initial);
        }
        self.show(initial, visitor)
    }

    /// Shows the item that begins with `initial`.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn show<V: Visitor<'de>>(
        &mut self,
        initial: u8,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let for_buffer = foreign::is_buffer::<V::Value>() || foreign::is_erased::<V::Value>();
        match head::major(initial) {
            // Serde would take the elements for the tag and the fields.
            ARRAY | TAG if derived::is_tag_and_content::<V::Value>() => {
                Err(mismatch::error(&self.cursor, Some(Wanted::Struct), &visitor).into())
            }
            ARRAY => self.deserialize_seq(visitor),
            MAP => self.deserialize_map(visitor),
            TAG => self.any_tag(initial, visitor),
            _ => self.any_scalar(initial, for_buffer, visitor),
        }
    }

    /// Shows an item that holds no others. This is not part of `any`, so that its local variables are not on the stack
    /// at each level of a recursion.
    #[inline]
    pub(super) fn any_scalar<V: Visitor<'de>>(
        &mut self,
        initial: u8,
        for_buffer: bool,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        match (head::major(initial), initial) {
            (TEXT, _) if for_buffer => self.buffered_text(visitor),
            (TEXT, _) => self.deserialize_str(visitor),
            // Serde would take the bytes for a name.
            (BYTES, _) if derived::is_tag_or_field::<V::Value>() => {
                Err(self.mismatch(&"a field name").into())
            }
            (BYTES, _) => self.deserialize_bytes(visitor),
            (_, FALSE | TRUE) => self.deserialize_bool(visitor),
            (_, NULL) => self.deserialize_unit(visitor),
            _ => M::scalar(self, initial, for_buffer, visitor),
        }
    }

    /// Shows a bignum that has been read as a number if serde has a type for it, which its buffer has not.
    pub(super) fn show_bignum<V: Visitor<'de>>(
        &mut self,
        tag: u64,
        digits: M::Bytes<'de>,
        is_key: bool,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let is_buffer = foreign::is_buffer::<V::Value>();
        let for_buffer = is_buffer || foreign::is_erased::<V::Value>();
        let value = Integer::of_bignum(tag, &digits);
        match value.and_then(|value| value.plain(self.cursor.profile)) {
            Some(head) if head.major() == UNSIGNED => {
                return show_unsigned(head.argument, for_buffer && is_key, visitor);
            }
            Some(head) => return show_negative(head.argument, for_buffer, visitor),
            None => {}
        }
        let value = value.filter(|_| !is_buffer);
        match (value.and_then(Integer::to_u128), value.and_then(Integer::to_i128)) {
            (Some(value), _) => visitor.visit_u128(value),
            (_, Some(value)) => visitor.visit_i128(value),
            _ => match digits.into_borrowed() {
                Ok(digits) => visitor.visit_seq(OpenTag::new(
                    tag,
                    &mut Some(BorrowedBytesDeserializer::new(digits)),
                )),
                Err(digits) => {
                    visitor.visit_seq(OpenTag::new(tag, &mut Some(BytesDeserializer::new(&digits))))
                }
            },
        }
    }

    /// Shows text to a visitor that may put it in a buffer, where only its address can tell that it came from CBOR.
    #[inline]
    pub(super) fn buffered_text<V: Visitor<'de>>(
        &mut self,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let text = self.text(Wanted::Text, &visitor)?;
        match object::branded(&text).map_or_else(|| text.into_borrowed(), Ok) {
            Ok(text) => visitor.visit_borrowed_str(text),
            Err(text) => visitor.visit_str(&text),
        }
    }

    fn any_tag<V: Visitor<'de>>(&mut self, initial: u8, visitor: V) -> Result<V::Value, M::Error> {
        let is_foreign = foreign::takes_tag_enum::<V::Value>() || foreign::loses_tags::<V>();
        let (before, is_key) = (self.cursor.clone(), self.is_at_key());
        if let Some((tag, digits)) = M::bignum(self)? {
            let value = Integer::of_bignum(tag, &digits);
            if value.is_some_and(|it| it.to_u128().is_some() || it.to_i128().is_some())
                || !is_foreign
            {
                let shown = self.show_bignum(tag, digits, is_key, visitor);
                return shown.map_err(|error| mismatch::of_tag(error.into(), tag).into());
            }
            self.cursor = before;
        }
        if self.has_links && self.is_at_link() && !foreign::takes_signals::<V::Value>() {
            self.link(visitor)
        } else if foreign::takes_tag_enum::<V::Value>() {
            self.tag_enum(TagEnum::CIBORIUM, visitor)
        } else if foreign::loses_tags::<V>() {
            let expected = "no tag, which serde_cbor and serde_transcode would turn into an array: use `dcbor::Value`";
            Err(self.mismatch(&expected).into())
        } else {
            self.tag::<true, V>(initial, visitor)
        }
    }

    /// Shows a tag as the sequence `[signal, content]`, which survives serde's buffer, or else with
    /// a plain number.
    pub(super) fn tag<const IS_SIGNAL: bool, V: Visitor<'de>>(
        &mut self,
        initial: u8,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let (start, outer) = (self.cursor.pos, self.cursor.profile);
        // Tags 2 and 3 have rules of their own, also for a type that reads them as tags.
        M::bignum(self)?;
        self.cursor.pos = start;
        let number = M::open(self, initial)?;
        if number == ENCLOSED_DCBOR {
            // The type that reads this tag changes the profile in the context, which must be that of this decoder.
            self.publish();
        }
        self.cursor.profile = outer.inside_tag(number);
        let mut parts =
            TagParts { de: self, number, is_signal: IS_SIGNAL, countdown: Countdown::new(2) };
        let mut result = visitor.visit_seq(&mut parts);
        if parts.countdown.left == 2 {
            result = result.map_err(|error| mismatch::of_tag(error.into(), number).into());
        }
        let done = parts.countdown.expect_done(2, "parts of a tag");
        self.cursor.profile = outer;
        self.leave(start, result.and_then(|value| Ok(done.map(|()| value)?)))
    }
}

struct TagParts<'a, 'de, M: Mode> {
    de: &'a mut Deserializer<'de, M>,
    number: u64,
    is_signal: bool,
    countdown: Countdown,
}

impl<'de, M: Mode> SeqAccess<'de> for TagParts<'_, 'de, M> {
    type Error = M::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        if !self.countdown.begin() {
            return Ok(None);
        }
        let value = match self.countdown.left {
            2 if self.is_signal => {
                seed.deserialize(M::signal(self.de, self.number).deserializer())?
            }
            2 => seed.deserialize(U64Deserializer::<Error>::new(self.number))?,
            _ => self.de.item(seed)?,
        };
        self.countdown.finish();
        Ok(Some(value))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.countdown.left)
    }
}
