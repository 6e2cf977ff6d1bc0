//! Finding a repeated key or set element by comparing each with all before it, where they lie in the input.
//!
//! Two items count as the same here exactly if `canonicalize` gives them one common form. The test `lenient_anywhere`
//! holds both to the same cases.

use core::ops::Range;

use super::extents::extent;
use super::numbers::bignum_at;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{ARRAY, BYTES, HALF, Head, MAP, NULL, SIMPLE, TAG, TEXT, UNDEFINED};
use crate::wire::integer::{self, Integer};
use crate::wire::order::{Collection, ZeroKeys};
use crate::wire::profile::Profile;
use crate::wire::{float, walk};

/// How many keys or elements there may be, unless they are deterministic and sorted. The work grows with the square of this.
const MOST_UNSORTED: usize = 256;

/// The keys are found again when their map ends, so nothing is kept here.
#[derive(Default)]
pub(super) struct Keys;

/// Where an open map starts.
pub(super) struct Open(usize);

impl Keys {
    pub(super) fn open(&self, start: usize) -> Open {
        Open(start)
    }

    pub(super) fn add_plain_text(&self, _: &mut Open, _: &[u8], _: usize) -> Option<usize> {
        None
    }

    pub(super) fn add(&self, _: &mut Open, _: &Cursor<'_>) -> Result<()> {
        Ok(())
    }

    pub(super) fn close(
        &self,
        map: Open,
        collection: Collection,
        cursor: &Cursor<'_>,
    ) -> Result<()> {
        check(collection, cursor, parts(cursor.input, map.0).step_by(2))
    }
}

/// Requires that the `elements` of a set differ, in the input and under the profile of `cursor`.
pub(super) fn check_set(
    cursor: &Cursor<'_>,
    _elements: impl Iterator<Item = Range<usize>>,
) -> Result<()> {
    check(Collection::Set, cursor, parts(cursor.input, cursor.pos).step_by(1))
}

fn parts(input: &[u8], start: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    walk::parts(input, start, |at| Some(extent(input, at)?.end))
}

/// Whether each of the `items` is deterministic and comes after the one before it. Then they all differ.
pub(super) fn are_deterministic(
    cursor: &Cursor<'_>,
    mut items: impl Iterator<Item = Range<usize>>,
) -> bool {
    let (mut latest, mut zeros) = (&[][..], ZeroKeys::default());
    items.all(|item| {
        let (is_valid, item) =
            (Cursor { pos: item.start, ..*cursor }.skip().is_ok(), &cursor.input[item]);
        is_valid && zeros.check(item).is_ok() && core::mem::replace(&mut latest, item) < item
    })
}

/// This is not inlined, so that its array is not on the stack at each level of the survey.
#[inline(never)]
fn check(
    collection: Collection,
    cursor: &Cursor<'_>,
    items: impl Iterator<Item = Range<usize>> + Clone,
) -> Result<()> {
    if are_deterministic(cursor, items.clone()) {
        return Ok(());
    }
    let (mut starts, mut zeros) = ([0; MOST_UNSORTED], ZeroKeys::default());
    for (index, Range { start, .. }) in items.enumerate() {
        let item = Cursor { pos: start, ..*cursor };
        *starts.get_mut(index).ok_or_else(|| item.error(ErrorKind::NeedsAlloc))? = start;
        if let (Collection::Map, Head { initial: HALF, argument }) =
            (collection, Token::at(&item)?.head)
        {
            zeros
                .check(&[HALF, (argument >> u8::BITS) as u8, argument as u8])
                .map_err(|error| error.or_at(start))?;
        }
        for &earlier in starts.iter().take(index) {
            if is_same(&item, earlier)? {
                collection.repeated(item.rest()).map_err(|error| error.or_at(start))?;
            }
        }
    }
    Ok(())
}

/// Whether the item at the cursor and the one at `other` are spellings of one item.
fn is_same(item: &Cursor<'_>, other: usize) -> Result<bool> {
    let (ours, theirs) = (Token::at(item)?, Token::at(&Cursor { pos: other, ..*item })?);
    if (ours.head, ours.content) != (theirs.head, theirs.content) {
        return Ok(false);
    }
    let profile = match ours.head.major() {
        ARRAY => item.profile,
        TAG if ours.content.is_empty() => item.profile.inside_tag(ours.head.argument),
        // Two maps would have to be sorted.
        MAP if ours.head.argument > 1 => return Err(item.error(ErrorKind::NeedsAlloc)),
        MAP => item.profile,
        _ => return Ok(true),
    };
    for (part, other) in parts(item.input, item.pos).zip(parts(item.input, other)) {
        if !is_same(&Cursor { pos: part.start, profile, ..*item }, other.start)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The beginning of an item in its common form.
pub(super) struct Token<'a> {
    pub(super) head: Head,
    /// The content of a string, or the digits of a bignum beyond 64 bits.
    content: &'a [u8],
}

impl<'a> Token<'a> {
    pub(super) fn at(
        &Cursor { input, pos, profile, opaque_bignums, .. }: &Cursor<'a>,
    ) -> Result<Self> {
        let is_number = |&(tag, digits, _): &_| {
            !opaque_bignums || integer::is_preferred_bignum(tag, digits, profile)
        };
        if let Some((tag, digits, _)) = bignum_at(input, pos).filter(is_number) {
            let content = integer::without_leading_zeros(digits);
            return Ok(
                match Integer::of_bignum(tag, content).and_then(|value| value.plain(Profile::Cde)) {
                    Some(head) => Self { head, content: &[] },
                    None => Self { head: Head::new(TAG, tag), content },
                },
            );
        }
        let (sent, _) = walk::head(input, pos)?;
        let content =
            if let BYTES | TEXT = sent.major() { walk::string(input, pos)?.0 } else { &[] };
        let head = match sent.major() {
            _ if sent.is_float() => float::encode(float::decode(sent), profile),
            SIMPLE if sent.initial == UNDEFINED && profile == Profile::Dcbor => Head::simple(NULL),
            major if sent.is_indefinite() => {
                Head::new(major, extent(input, pos).ok_or_else(Error::ignored)?.len)
            }
            major => Head::new(major, sent.argument),
        };
        Ok(Self { head, content })
    }
}
