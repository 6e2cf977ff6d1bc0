//! The common form of a key: bytes that are equal for all spellings of the key, and only for those.

use alloc::vec::Vec;
use core::ops::Range;

use super::{has_more, string};
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::head::{
    self, ARRAY, BREAK, BYTES, INDEFINITE, MAP, NULL, SIMPLE, TAG, TEXT, UNDEFINED,
};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;
use crate::wire::{float, order};

/// The input, with the profile that says which keys are the same.
pub(super) struct Former<'a>(pub(super) Cursor<'a>);

impl Former<'_> {
    /// Appends the form of the well-formed item at `at`, and gives the item's end.
    pub(super) fn write(&self, out: &mut Vec<u8>, at: usize) -> Result<usize> {
        let Cursor { input, profile, opaque_bignums, .. } = self.0;
        let (head, mut next) = super::head(input, at)?;
        match head.major() {
            BYTES | TEXT => {
                let (content, end) = string(input, at)?;
                head::write(out, head.major(), content.len() as u64);
                out.extend_from_slice(&content);
                return Ok(end);
            }
            ARRAY | MAP => return self.write_parts(out, at),
            TAG if integer::is_bignum(head.argument)
                && head::major(input[next]) == BYTES
                && !opaque_bignums =>
            {
                let digits;
                (digits, next) = string(input, next)?;
                let digits = integer::without_leading_zeros(&digits);
                match Integer::of_bignum(head.argument, digits) {
                    Some(value) => value.write(out, Profile::Cde),
                    None => integer::write_bignum(out, head.argument, digits),
                }
            }
            TAG => {
                head::write(out, TAG, head.argument);
                return self.write(out, next);
            }
            SIMPLE if head.is_float() => {
                let value = float::decode(head);
                // CDE counts 0.0 and -0.0 as one key.
                float::encode(if value == 0.0 { 0.0 } else { value }, profile).write(out);
            }
            SIMPLE if head.initial == UNDEFINED && profile == Profile::Dcbor => out.push(NULL),
            major => head::write(out, major, head.argument),
        }
        Ok(next)
    }

    /// The form has an indefinite length, so that nothing needs to be counted.
    fn write_parts(&self, out: &mut Vec<u8>, at: usize) -> Result<usize> {
        let input = self.0.input;
        let (head, mut at) = super::head(input, at)?;
        let (mut entries, mut done) = (Vec::new(), 0);
        out.push(head.major() | INDEFINITE);
        let first = out.len();
        while has_more(input, at, head, done) {
            let (sent, start) = (at, out.len() - first);
            (at, done) = (self.write(out, at)?, done + 1);
            if head.major() == MAP {
                let key = start..out.len() - first;
                at = self.write(out, at)?;
                entries.push((key, out.len() - first, sent));
            }
        }
        if entries.len() > 1 {
            let forms = out.split_off(first);
            entries.sort_by_key(|(key, ..)| &forms[key.clone()]);
            let is_repeated =
                |a: &Range<usize>, b: &Range<usize>| forms[a.clone()] == forms[b.clone()];
            if let Some([_, (.., sent)]) =
                entries.windows(2).find(|it| is_repeated(&it[0].0, &it[1].0))
            {
                return Err(order::duplicate_key(&input[*sent..]).or_at(*sent));
            }
            entries.iter().for_each(|(key, end, _)| out.extend_from_slice(&forms[key.start..*end]));
        }
        out.push(BREAK);
        Ok(at + usize::from(head.is_indefinite()))
    }
}
