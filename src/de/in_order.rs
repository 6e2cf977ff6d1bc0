//! Reading a map for a derived type, which asks for its keys one after another in their order.
//!
//! This is a fast path for showing each key to the type, and only a strict read takes it. The keys are constants, so the
//! compiler compares the input with constants, and knows that a key which matches is text in NFC.
//!
//! Such a key is in order too, because the keys that are asked for ascend, and each entry that is passed over on the way
//! is checked to lie between two of them. `checks/ecosystem/tests/fast_paths.rs` compares the two ways.
//! Without this one, the structs of the benchmark `derived` take 1.4 to 2.0 times the instructions to decode.

use core::cmp::Ordering;

use super::{Countdown, Deserializer, Mode};
use crate::bridge::key::Key;
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, TEXT};
use crate::wire::order::{self, KeyOrder, ZeroKeys};
use crate::wire::unchecked;

/// The unknown keys whose entries may be passed over.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    Nothing,
    Names,
    NamesAndLabels,
}

/// The state of a map that is read in this way. The compiler works out all of it.
#[derive(Clone, Copy)]
pub(super) struct InOrder {
    passing: Passing,
    /// The key that was asked for last.
    latest: Option<Key<'static>>,
}

/// The entries between two keys that are asked for. The first gap of a map has no start, and the last has no end.
struct Gap {
    after: Option<Key<'static>>,
    wanted: Option<Key<'static>>,
    passing: Passing,
}

impl InOrder {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn new(may_pass: bool, is_struct: bool) -> Self {
        let passing = if is_struct { Passing::Names } else { Passing::NamesAndLabels };
        Self { passing: if may_pass { passing } else { Passing::Nothing }, latest: None }
    }

    /// Moves past `key` and the entries in front of it, and returns whether the map has that key.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn seek<M: Mode>(
        &mut self,
        de: &mut Deserializer<'_, M>,
        countdown: &mut Countdown,
        key: Key<'static>,
    ) -> Result<bool> {
        let (known, after, input) = (key.known(), self.latest, de.cursor.input);
        if after.is_some_and(|latest| known <= latest.known()) {
            return Ok(false);
        }
        self.latest = Some(key);
        if !countdown.has_next() {
            return Ok(false);
        }
        // ASCII is both UTF-8 and NFC. Any other name is checked as the input has it.
        if unchecked::ascii(known.content).is_some() && known.is_at(input, de.cursor.pos) {
            de.cursor.pos += known.size();
            return Ok(countdown.begin());
        }
        let gap = Gap { after, wanted: Some(key), passing: self.passing };
        Ok(known.compare_word(input, de.cursor.pos).is_le() && gap.pass(de, countdown)?)
    }

    /// Moves past the entries that are left, or up to the first one that may not be passed over.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn finish<M: Mode>(
        &self,
        de: &mut Deserializer<'_, M>,
        countdown: &mut Countdown,
    ) -> Result<()> {
        if countdown.has_next() {
            Gap { after: self.latest, wanted: None, passing: self.passing }.pass(de, countdown)?;
        }
        Ok(())
    }
}

impl Gap {
    /// Checks and passes the entries, and then the key that is wanted. Returns whether that is there. It stops in front of
    /// an entry that it may not pass over.
    #[cfg_attr(for_speed, inline(always))]
    fn pass<M: Mode>(
        self,
        de: &mut Deserializer<'_, M>,
        countdown: &mut Countdown,
    ) -> Result<bool> {
        countdown.begin();
        // The count comes and goes by value, so that it can stay in a register.
        *countdown = self.pass_entries(de, countdown.left)?;
        Ok(countdown.in_part)
    }

    #[cold]
    #[inline(never)]
    fn pass_entries<M: Mode>(
        &self,
        de: &mut Deserializer<'_, M>,
        mut left: usize,
    ) -> Result<Countdown> {
        let Cursor { input, pos: first, .. } = de.cursor;
        let (mut order, mut zeros) = (KeyOrder::default(), ZeroKeys::default());
        let wanted = self.wanted.map(Key::known);
        while left > 0 {
            let at = de.cursor.pos;
            let may_pass = match head::major(de.cursor.peek()?) {
                TEXT => self.passing != Passing::Nothing,
                _ => self.passing == Passing::NamesAndLabels && M::label(&de.cursor).is_some(),
            };
            let place = wanted.map_or(Ordering::Less, |key| key.compare(input, at));
            if place.is_gt() || place.is_lt() && !may_pass {
                break;
            }
            de.cursor.check_key(&mut order, &mut zeros)?;
            if place.is_eq() {
                return Ok(Countdown { left, in_part: true });
            } else if let Some(after) = self.after.filter(|_| at == first) {
                order::require_ascent(input, at, after.known().compare(input, at))?;
            }
            M::skip(de)?;
            left -= 1;
        }
        Ok(Countdown::new(left))
    }
}
