//! The order of map keys (draft sections 2.3 and 2.4): bytewise, and strictly ascending.
//!
//! No encoded item is a prefix of another. Two different keys therefore differ within the shorter
//! one, and what follows a key never affects a comparison between them.

use core::cmp::Ordering;
use core::ops::Range;

use super::notation::preview;
use crate::error::{Error, ErrorKind, Result};

/// The prefix of `0.0`, and the bit in which that of `-0.0` differs.
const ZERO: u64 = 0xf9_00_00 << 40;
const ZERO_SIGN: u64 = 0x00_80_00 << 40;

/// The eight bytes from `at` on, padded with zeros, as a number that sorts as they do.
#[inline]
pub(crate) fn word(bytes: &[u8], at: usize) -> u64 {
    let rest = bytes.get(at..).unwrap_or_default();
    match rest.first_chunk() {
        Some(&word) => u64::from_be_bytes(word),
        None => short_word(rest),
    }
}

#[inline]
fn short_word(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56)
}

/// The first eight bytes of `key`, padded with zeros.
#[inline]
fn prefix(bytes: &[u8], key: &Range<usize>) -> u64 {
    let unused_bytes = 8usize.saturating_sub(key.end - key.start) as u32;
    word(bytes, key.start) & u64::MAX.wrapping_shl(8 * unused_bytes)
}

/// Follows the keys of one map as they go by.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct KeyOrder {
    prefix: u64,
    start: Option<usize>,
}

impl KeyOrder {
    /// Compares `key` with the key before it, whose place it then takes.
    #[inline]
    pub(crate) fn advance(&mut self, bytes: &[u8], key: Range<usize>) -> Ordering {
        let next = Self { prefix: prefix(bytes, &key), start: Some(key.start) };
        let last = core::mem::replace(self, next);
        if next.prefix > last.prefix { Ordering::Greater } else { compare(bytes, key, last.start) }
    }

    /// Requires `key` to come after the key before it.
    #[inline]
    pub(crate) fn check(&mut self, bytes: &[u8], key: Range<usize>) -> Result<()> {
        match self.advance(bytes, key.clone()) {
            Ordering::Greater => Ok(()),
            ordering => Err(misplaced(&bytes[key.clone()], ordering).or_at(key.start)),
        }
    }
}

fn compare(bytes: &[u8], key: Range<usize>, last: Option<usize>) -> Ordering {
    last.map_or(Ordering::Greater, |last| bytes[key.clone()].cmp(&bytes[last..][..key.len()]))
}

/// Catches a map with both `0.0` and `-0.0` as keys, which CDE (section 3.3) counts as one key.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ZeroKeys {
    seen: bool,
}

impl ZeroKeys {
    #[inline]
    pub(crate) fn check(&mut self, key: &[u8]) -> Result<()> {
        let is_zero = key.len() == 3 && short_word(key) & !ZERO_SIGN == ZERO;
        if is_zero && core::mem::replace(&mut self.seen, true) {
            return Err(duplicate_key(key));
        }
        Ok(())
    }
}

#[cold]
fn misplaced(key: &[u8], ordering: Ordering) -> Error {
    match ordering {
        Ordering::Equal => duplicate_key(key),
        _ => {
            let message = format_args!("map key {} is out of order", preview(key));
            Error::new(ErrorKind::UnsortedKey, message)
        }
    }
}

/// The error for a second use of the key with which `entry` begins.
#[cold]
pub(crate) fn duplicate_key(entry: &[u8]) -> Error {
    Error::new(ErrorKind::DuplicateKey, format_args!("duplicate map key {}", preview(entry)))
}

/// Requires an element of a set to come after the one before it.
pub(crate) fn check_element(element: &[u8], before: &[u8]) -> Result<()> {
    match element.cmp(before) {
        Ordering::Greater => Ok(()),
        Ordering::Equal => Err(duplicate_element(element)),
        Ordering::Less => {
            let message = format_args!("set element {} is out of order", preview(element));
            Err(Error::new(ErrorKind::UnsortedElement, message))
        }
    }
}

#[cold]
pub(crate) fn duplicate_element(element: &[u8]) -> Error {
    let message = format_args!("duplicate set element {}", preview(element));
    Error::new(ErrorKind::DuplicateElement, message)
}
