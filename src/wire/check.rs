//! The checker, which passes over an item and applies every rule to it. It serves `validate`,
//! ignored fields and raw values, and has the last word on what is wrong with an input.

use super::cursor::Cursor;
use super::head::{
    self, ARRAY, BYTES, DOUBLE, FALSE, HALF, MAP, NEGATIVE, NULL, SINGLE, TAG, TEXT, UNSIGNED,
};
use super::order::{self, KeyOrder, ZeroKeys};
use crate::error::Result;

impl Cursor<'_> {
    /// Checks the next item and moves past it. On failure the cursor stays as it was.
    pub(crate) fn skip(&mut self) -> Result<()> {
        let mut after = self.clone();
        after.check_item()?;
        self.pos = after.pos;
        Ok(())
    }

    /// Checks the next item, with which the input must end.
    pub(crate) fn skip_last(mut self) -> Result<()> {
        self.skip()?;
        self.expect_end()
    }

    /// Checks that the input is exactly one item, and gives an error its path.
    pub(crate) fn validate(self) -> Result<()> {
        let input = self.input;
        self.skip_last().map_err(|error| error.with_path_in(input, 0).or_json(input))
    }

    /// Checks the items up to the end of the input, and counts them.
    pub(crate) fn count_items(mut self) -> Result<u64> {
        let mut count = 0;
        while !self.at_end() {
            self.skip()?;
            count += 1;
        }
        Ok(count)
    }

    /// Checks the next item, an array, and requires that its elements are strictly ascending.
    pub(crate) fn check_set(mut self) -> Result<()> {
        // No item is empty, so the first element comes after this.
        let mut latest: &[u8] = &[];
        for _ in 0..self.open(self.peek()?)? {
            let start = self.pos;
            self.skip()?;
            let element = &self.input[start..self.pos];
            order::check_element(element, latest).map_err(|error| error.or_at(start))?;
            latest = element;
        }
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn check_item(&mut self) -> Result<()> {
        let initial = self.peek()?;
        match head::major(initial) {
            TEXT => self.check_text(initial),
            UNSIGNED => self.unsigned(initial).map(drop),
            NEGATIVE => self.negative(initial).map(drop),
            BYTES => self.bytes(initial).map(drop),
            ARRAY => self.check_array(initial),
            MAP => self.check_map(initial),
            TAG => self.check_tag(initial),
            _ => match initial {
                FALSE..=NULL => {
                    self.pos += 1;
                    Ok(())
                }
                DOUBLE if self.plain_double().is_some() => Ok(()),
                SINGLE if self.plain_single().is_some() => Ok(()),
                HALF..=DOUBLE => self.float().map(drop),
                _ => self.simple().map(drop),
            },
        }
    }

    #[cfg_attr(for_speed, inline(always))]
    fn check_text(&mut self, initial: u8) -> Result<()> {
        if self.plain_text().is_some() { Ok(()) } else { self.text(initial).map(drop) }
    }

    /// Checks a key that is not plain text. This is not inlined, so that the loop over a map has one copy of `check_item`.
    #[inline(never)]
    fn check_other_key(&mut self) -> Result<()> {
        self.check_item()
    }

    fn check_array(&mut self, initial: u8) -> Result<()> {
        for _ in 0..self.open(initial)? {
            self.check_item()?;
        }
        self.close();
        Ok(())
    }

    fn check_map(&mut self, initial: u8) -> Result<()> {
        let mut order = KeyOrder::default();
        let mut zeros = ZeroKeys::default();
        for _ in 0..self.open(initial)? {
            self.check_key(&mut order, &mut zeros)?;
            self.check_item()?;
        }
        self.close();
        Ok(())
    }

    /// Checks the next key of a map, which must come after the earlier ones.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn check_key(&mut self, order: &mut KeyOrder, zeros: &mut ZeroKeys) -> Result<()> {
        let start = self.pos;
        if let Some((_, prefix)) = self.plain_text() {
            return order.check_prefixed(self.input, start..self.pos, prefix);
        }
        self.check_other_key()?;
        zeros.check(&self.input[start..self.pos]).map_err(|error| error.or_at(start))?;
        order.check(self.input, start..self.pos)
    }

    fn check_tag(&mut self, initial: u8) -> Result<()> {
        if self.bignum()?.is_some() {
            return Ok(());
        }
        // The content of tag 201 follows dCBOR, whatever the profile around it is.
        let outer = self.profile;
        self.profile = outer.inside_tag(self.open(initial)?);
        self.skip()?;
        self.profile = outer;
        self.close();
        Ok(())
    }
}
