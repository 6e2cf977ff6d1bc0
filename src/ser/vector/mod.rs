//! A vector as the output. It never runs out of room, and has fast paths that write into its spare capacity.

#![allow(private_interfaces, reason = "`Output` has no public name")]

pub(super) mod encode;
mod fields;
mod patch;
mod sort;

use alloc::vec::Vec;

use self::fields::Fields;
use self::sort::{Batch, Sorter};
use super::output::{Collection, Output};
use crate::error::Result;
use crate::wire::head::{self, DOUBLE, Head, SINGLE};
use crate::wire::profile::Profile;
use crate::wire::{float, text, unchecked};

#[derive(Debug)]
pub struct Vector {
    bytes: Vec<u8>,
    sorter: Sorter,
}

impl Vector {
    /// Appends a float that may get shorter. It comes as its bits, so that the caller keeps it in no register
    /// that a call overwrites.
    fn round_float(&mut self, bits: u64, profile: Profile) {
        float::encode(f64::from_bits(bits), profile).write(&mut self.bytes);
    }
}

impl Output for Vector {
    type Batch = Batch;
    type Fields = Fields;

    #[inline]
    fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        self.bytes.truncate(len);
    }

    fn grow(&mut self, len: usize) -> Result<&mut [u8]> {
        let start = self.bytes.len();
        self.bytes.resize(start + len, 0);
        Ok(&mut self.bytes[start..])
    }

    #[inline]
    fn extend(&mut self, bytes: &[u8]) -> Result<()> {
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    #[inline]
    fn push(&mut self, byte: u8) -> Result<()> {
        self.bytes.push(byte);
        Ok(())
    }

    #[inline]
    fn put(&mut self, head: Head) -> Result<()> {
        head.write(&mut self.bytes);
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn head(&mut self, major: u8, argument: u64) -> Result<()> {
        head::write(&mut self.bytes, major, argument);
        Ok(())
    }

    #[inline]
    fn small_integer(&mut self, value: u8) -> Result<()> {
        head::write_byte(&mut self.bytes, value);
        Ok(())
    }

    #[inline]
    fn double(&mut self, value: f64, profile: Profile) -> Result<()> {
        // With the test for room here, this path makes no call at all, and so saves no registers.
        if float::fast::stays_double(value) && unchecked::has_room(&self.bytes, head::LONGEST) {
            Head { initial: DOUBLE, argument: value.to_bits() }.write_with::<8>(&mut self.bytes);
        } else {
            self.round_float(value.to_bits(), profile);
        }
        Ok(())
    }

    #[inline]
    fn single(&mut self, value: f32, profile: Profile) -> Result<()> {
        if float::fast::stays_single(value.to_bits())
            && unchecked::has_room(&self.bytes, head::LONGEST)
        {
            Head { initial: SINGLE, argument: value.to_bits().into() }
                .write_with::<4>(&mut self.bytes);
        } else {
            self.round_float(float::widen(value).to_bits(), profile);
        }
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn short_text(&mut self, text: &str) -> Option<bool> {
        if cfg!(for_size) { None } else { text::write_short(&mut self.bytes, text) }
    }

    #[cfg_attr(for_speed, inline(always))]
    fn constant_text(&mut self, name: &'static str) -> bool {
        !cfg!(for_size)
            && unchecked::ascii(name.as_bytes()).is_some()
            && text::write_constant(&mut self.bytes, name)
    }

    #[inline]
    fn open_entries(&self, collection: Collection, start: usize) -> Batch {
        self.sorter.open(collection, start)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn add_entry(&mut self, batch: &mut Batch, start: usize) -> Result<()> {
        self.sorter.add(batch, &mut self.bytes, start)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn close_entries(&mut self, batch: Batch) -> Result<()> {
        self.sorter.close(batch, &mut self.bytes)
    }

    fn sort_numbers(&mut self, collection: Collection, start: usize) -> Result<bool> {
        if cfg!(for_size) {
            Ok(false)
        } else {
            sort::sort_numbers(collection, &mut self.bytes, start)
        }
    }

    #[cfg_attr(for_speed, inline(always))]
    fn open_fields(&self) -> Fields {
        Fields::new(self.bytes.len())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn add_field(&mut self, fields: &mut Fields, name: &'static str) -> Result<()> {
        fields.declare(self, name);
        Ok(())
    }

    #[cfg_attr(for_speed, inline(always))]
    fn skip_field(&mut self, fields: &mut Fields, name: &'static str) {
        fields.declare(self, name);
    }

    #[cfg_attr(for_speed, inline(always))]
    fn close_fields(&mut self, fields: Fields) -> Result<()> {
        fields.sort(self)
    }
}
