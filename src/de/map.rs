//! The entries of a map or struct.

use core::marker::PhantomData;
use core::mem;

use serde::de::value::{BytesDeserializer, I64Deserializer};
use serde::de::{Deserialize, DeserializeSeed, MapAccess, Visitor};

use super::in_order::InOrder;
use super::look_ahead::EarlyEntry;
use super::mismatch::{self, Wanted};
use super::mode::EarlierKeys;
use super::variant::{self, Name};
use super::{Countdown, Deserializer, Holder, Mode};
use crate::bridge::expected::Expected;
use crate::bridge::key::Key;
use crate::bridge::marker::OTHER_KEY;
use crate::bridge::{derived, hints, object};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Shows the next `len` entries to `visitor`, which must read them all. The keys of a struct
    /// are text and nothing else.
    #[inline]
    pub(super) fn entries<const IS_STRUCT: bool, V: Visitor<'de>>(
        &mut self,
        len: usize,
        early: EarlyEntry,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let mut countdown = Countdown::new(len);
        let value = visitor.visit_map(Entries::<M, IS_STRUCT> {
            de: self,
            countdown: &mut countdown,
            len,
            has_key: false,
            holder: Holder::of::<V::Value>(true),
            early,
            in_order: None,
            order: EarlierKeys::default(),
        })?;
        countdown.expect_done(len, "entries")?;
        Ok(value)
    }
}

/// The entries of one map. The visitor gets this by value and all its methods are inlined, so it can stay in registers.
struct Entries<'a, 'de, M: Mode, const IS_STRUCT: bool> {
    de: &'a mut Deserializer<'de, M>,
    countdown: &'a mut Countdown,
    len: usize,
    /// Whether a key has been read and its value is due.
    has_key: bool,
    /// The type that is read, in case it turns out to have flattened fields.
    holder: Holder,
    early: EarlyEntry,
    in_order: Option<InOrder>,
    order: EarlierKeys,
}

impl<'de, M: Mode, const IS_STRUCT: bool> Entries<'_, 'de, M, IS_STRUCT> {
    /// Reads the next key of a struct, and returns it if it is text.
    #[cfg_attr(for_speed, inline(always))]
    fn name(&mut self) -> Result<Option<M::Text<'de>>> {
        let (input, start) = (self.de.cursor.input, self.de.cursor.pos);
        if let Some((name, prefix)) = self.de.cursor.plain_text() {
            M::plain_key(&mut self.order, input, start..self.de.cursor.pos, prefix)?;
            return Ok(Some(name.into()));
        }
        let name;
        (name, self.order) = M::other_field(self.de, self.order)?;
        Ok(name)
    }

    /// Reads the next key if it is plain text, and `S` is known to want no more than that text.
    ///
    /// This and `plain_label` are fast paths for `Mode::other_key`. The seed would ask the deserializer for the same
    /// value, and `Mode::plain_key` makes the same test of the order. `decodes` and `refuses` in `tests/common/mod.rs`
    /// read each case with and without the input after it that the fast path needs.
    #[cfg_attr(for_speed, inline(always))]
    fn plain_key<S: DeserializeSeed<'de>>(&mut self) -> Option<(&'de str, u64)> {
        if hints::takes_text::<S>() || hints::takes_key::<S::Value>() {
            self.de.cursor.plain_text()
        } else if derived::takes_any_key::<S::Value>() {
            self.de.cursor.plain_text().map(|(text, prefix)| (object::brand(text), prefix))
        } else {
            None
        }
    }

    /// Reads the next key if it is a plain integer, and `S` is the key of a derived type.
    #[cfg_attr(for_speed, inline(always))]
    fn plain_label<S: DeserializeSeed<'de>>(&mut self) -> Option<(i64, u64)> {
        if hints::takes_key::<S::Value>() { self.de.cursor.plain_label() } else { None }
    }

    /// Does what `seed`, an [`Expected`], asks for. In a lenient read, keys cannot be asked for in order.
    #[cfg_attr(for_speed, inline(always))]
    fn expected<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let (expected, result) = Expected::of(seed);
        let is_done = match (expected, &mut self.in_order) {
            // The order of keys that were read before would be forgotten.
            (Expected::Start { may_pass }, None)
                if !M::IS_LENIENT && self.countdown.left == self.len =>
            {
                self.in_order = Some(InOrder::new(may_pass, IS_STRUCT));
                true
            }
            (Expected::Ahead(name), _) => self.look_ahead(name).is_some(),
            (Expected::Key(key), Some(in_order)) => {
                self.has_key = in_order.seek(self.de, self.countdown, key)?;
                self.has_key
            }
            (Expected::End, Some(in_order)) => {
                in_order.finish(self.de, self.countdown).map(|()| true)?
            }
            _ => false,
        };
        Ok(result.filter(|_| is_done))
    }

    /// Makes the value under the key `name` the next one that is shown, and returns where that key is.
    #[cfg_attr(for_speed, inline(always))]
    fn look_ahead(&mut self, name: &str) -> Option<usize> {
        let (_, key) =
            self.de.find_key(Key::Name(name), self.de.cursor.pos, self.countdown.left as u64)?;
        self.early = EarlyEntry::Due { key: key.start, value: key.end };
        Some(key.start)
    }

    /// Looks for the entry that names the variant of an adjacently tagged enum, and returns its key if that is due out
    /// of turn.
    #[cfg_attr(for_speed, inline(always))]
    fn early_key(&mut self) -> Result<Option<&'static str>> {
        match self.early {
            EarlyEntry::Named(name) => {
                if self.look_ahead(name).is_some_and(|key| key > self.de.cursor.pos) {
                    return Ok(Some(name));
                }
                self.early = EarlyEntry::None;
            }
            EarlyEntry::Read { key, end }
                if key == self.de.cursor.pos && self.countdown.begin() =>
            {
                self.name()?;
                self.de.cursor.pos = end;
                self.countdown.finish();
            }
            _ => {}
        }
        Ok(None)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn early_value<S: DeserializeSeed<'de>>(
        &mut self,
        key: usize,
        value: usize,
        seed: S,
    ) -> Result<S::Value, M::Error> {
        let turn = mem::replace(&mut self.de.cursor.pos, value);
        let read = self.de.item(seed);
        let end = mem::replace(&mut self.de.cursor.pos, turn);
        self.early = if read.is_ok() { EarlyEntry::Read { key, end } } else { EarlyEntry::None };
        read
    }
}

impl<'de, M: Mode, const IS_STRUCT: bool> MapAccess<'de> for Entries<'_, 'de, M, IS_STRUCT> {
    type Error = M::Error;

    #[cfg_attr(for_speed, inline(always))]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, M::Error> {
        if self.has_key {
            return Err(out_of_turn().into());
        }
        if hints::is_expected_key::<S::Value>() {
            return Ok(self.expected(seed)?);
        }
        if IS_STRUCT && derived::is_adjacent_key::<S::Value>() {
            if let Some(name) = self.early_key()? {
                return Ok(Some(seed.deserialize(Name(name))?));
            }
        }
        if !self.countdown.begin() {
            return Ok(None);
        }
        let (input, start) = (self.de.cursor.input, self.de.cursor.pos);
        let key = if IS_STRUCT {
            match self.name()? {
                Some(name) => variant::show_name(name, seed).map_err(|error| error.or_at(start))?,
                None => show_other_key(&self.de.cursor, start, seed)?,
            }
        } else if let Some((label, prefix)) = self.plain_label::<S>() {
            M::plain_key(&mut self.order, input, start..self.de.cursor.pos, prefix)?;
            seed.deserialize(I64Deserializer::<Error>::new(label))
                .map_err(|error| error.or_at(start))?
        } else if let Some((text, prefix)) = self.plain_key::<S>() {
            M::plain_key(&mut self.order, input, start..self.de.cursor.pos, prefix)?;
            seed.deserialize(Name(text)).map_err(|error| error.or_at(start))?
        } else {
            self.de.key_at = Some(start);
            let is_compared = usize::from(!hints::is_leaf::<S::Value>());
            self.de.compared += is_compared;
            let key = M::other_key(self.de, &mut self.order, seed);
            self.de.compared -= is_compared;
            key?
        };
        // After keys have been asked for in order, the order of this one is not known. So it can only be refused.
        self.has_key = self.in_order.is_none();
        Ok(Some(key))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, M::Error> {
        if !mem::take(&mut self.has_key) {
            // Only the name of a variant comes out of turn. The test keeps a second copy of other seeds out of the program.
            let may_be_early = IS_STRUCT || hints::takes_key::<S::Value>();
            return match self.early {
                EarlyEntry::Due { key, value } if may_be_early => {
                    self.early_value(key, value, seed)
                }
                _ => Err(out_of_turn().into()),
            };
        }
        if derived::is_content::<S::Value>() {
            self.de.buffers.holder = self.holder;
        }
        let value = self.de.item(seed)?;
        self.countdown.finish();
        Ok(value)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn next_key<K: Deserialize<'de>>(&mut self) -> Result<Option<K>, M::Error> {
        self.next_key_seed(PhantomData)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn next_value<V: Deserialize<'de>>(&mut self) -> Result<V, M::Error> {
        self.next_value_seed(PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        // An entry takes at least two bytes, so the hint never claims more than the input can hold.
        Some(self.countdown.left.min(self.de.cursor.rest().len() / 2))
    }
}

/// Shows the key at `start`, which is not text, as a name that no field has.
#[cold]
fn show_other_key<'de, S: DeserializeSeed<'de>>(
    cursor: &Cursor<'_>,
    start: usize,
    seed: S,
) -> Result<S::Value> {
    seed.deserialize(BytesDeserializer::<Error>::new(OTHER_KEY)).map_err(|_| {
        mismatch::error(&Cursor { pos: start, ..*cursor }, Some(Wanted::FieldName), &"a field name")
    })
}

#[cold]
fn out_of_turn() -> Error {
    Error::new(ErrorKind::Custom, "a visitor did not ask for map keys and values in turn")
}
