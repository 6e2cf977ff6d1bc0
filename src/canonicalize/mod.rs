//! Converting any well-formed CBOR in one pass, which copies whatever is canonical already.
//!
//! This is also the one place that decides whether two spellings are the same item. The lenient decoder
//! compares keys and set elements by their *common form*, which this converter writes.
//!
//! Without the forced inlining here, the benchmark's `canada` takes 35% more instructions to convert.

pub(crate) mod distinct;
pub(crate) mod references;

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Advice, Error, ErrorKind, Result};
use crate::options::Options;
use crate::ser::Serializer;
use crate::wire::cursor::Cursor;
use crate::wire::head::{
    self, ARRAY, BREAK, BYTES, DOUBLE, FALSE, Head, MAP, NEGATIVE, NULL, SINGLE, TAG, TEXT,
    UNDEFINED, UNSIGNED,
};
use crate::wire::integer::{self, Integer};
use crate::wire::order::{KeyOrder, ZeroKeys};
use crate::wire::profile::Profile;
use crate::wire::{float, simple, text, unchecked, walk, word};

/// The spare capacity in which the maps of a small item are sorted.
const SORTING_ROOM: usize = 256;

/// What a conversion aims at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// The one encoding that the profile allows.
    Canonical,
    /// The canonical form, as far as a lenient read makes the same changes. Text is not normalized, and
    /// `undefined` is null under dCBOR. Anything else that the profile forbids is kept.
    Common,
}

pub(crate) fn canonicalize(input: &[u8], options: Options) -> Result<Vec<u8>> {
    convert_checked(input, options, Goal::Canonical)
}

/// Converts the one item in `input` to its common form, provided that this is valid in one of the profiles.
pub(crate) fn to_raw_value(input: &[u8], options: Options) -> Result<Vec<u8>> {
    let convert = |input: &[u8], options: Options| {
        let mut output = convert_checked(input, options, Goal::Common)?;
        output.shrink_to_fit();
        Ok::<_, Error>((options.cursor(&output).skip(), output))
    };
    match convert(input, options)? {
        (Ok(()), output) => Ok(output),
        // Text that is not NFC and the other simple values are valid in CDE.
        (Err(_), output) => {
            let converted = convert(&output, options.profile(Profile::Cde));
            converted
                .and_then(|(verdict, output)| verdict.map(|()| output))
                .map_err(Error::without_offset)
        }
    }
}

/// Appends the common form of the well-formed item at the cursor. Two items have the same common form
/// exactly if they are spellings of one item. It is an error if a map inside the item has a key twice.
pub(crate) fn append_common_form(out: &mut Vec<u8>, cursor: &Cursor<'_>) -> Result<()> {
    let cursor = Cursor { depth_left: usize::MAX, ..*cursor };
    let mut converter = Converter::new(cursor, Options::new(), Goal::Common, 0);
    core::mem::swap(converter.ser.output(), out);
    let converted = converter.any_item();
    *out = converter.finish();
    converted
}

/// Returns what `append_common_form` appends.
pub(crate) fn common_form(cursor: &Cursor<'_>) -> Result<Box<[u8]>> {
    let mut form = Vec::new();
    append_common_form(&mut form, cursor).map(|()| form.into())
}

/// Requires that converting the one item in `input` to its common form leaves each reference with its target.
pub(crate) fn check_references(input: &[u8], options: Options) -> Result<()> {
    convert_checked(input, options, Goal::Common).map(drop)
}

/// Converts the one item in `input`, unless that changes what a reference in it refers to.
fn convert_checked(input: &[u8], options: Options, goal: Goal) -> Result<Vec<u8>> {
    let (output, has_references) = convert(input, options, goal)?;
    if has_references && output != input {
        references::check(input, options, |input, options| Ok(convert(input, options, goal)?.0))?;
    }
    Ok(output)
}

/// Returns the output, and whether it has a tag that refers to another item.
fn convert(input: &[u8], options: Options, goal: Goal) -> Result<(Vec<u8>, bool)> {
    let mut converter = Converter::new(options.cursor(input), options, goal, input.len());
    match converter.any_item().and_then(|()| converter.cursor.expect_end()) {
        Ok(()) => Ok((converter.finish(), converter.has_references)),
        Err(error) => {
            // Input that is not well-formed is reported as that, wherever the fault is.
            walk::whole(input, options.max_depth, |_| {})?;
            Err(error.beyond_repair().with_path_in(input, 0))
        }
    }
}

struct Converter<'a> {
    cursor: Cursor<'a>,
    options: Options,
    goal: Goal,
    ser: Serializer,
    /// The input from here to the cursor is canonical, and has yet to be copied to the output.
    copied: usize,
    /// About how large the output will be.
    size: usize,
    has_references: bool,
}

impl<'a> Converter<'a> {
    fn new(cursor: Cursor<'a>, options: Options, goal: Goal, size: usize) -> Self {
        let ser = Serializer::appending_to(Vec::new(), options);
        Self { copied: cursor.pos, size, cursor, options, goal, ser, has_references: false }
    }

    fn finish(&mut self) -> Vec<u8> {
        core::mem::take(self.flush())
    }

    /// Copies the input up to the cursor.
    fn flush(&mut self) -> &mut Vec<u8> {
        self.replace(self.cursor.pos)
    }

    /// Leaves out the input from the cursor to `end`, and gives the output for its replacement.
    fn replace(&mut self, end: usize) -> &mut Vec<u8> {
        let canonical = &self.cursor.input[self.copied..self.cursor.pos];
        (self.copied, self.cursor.pos) = (end, end);
        let out = self.ser.output();
        if out.capacity() == 0 {
            // An eighth more lets the output grow a little, and the sorter needs room behind it too.
            out.reserve(self.size + self.size / 8 + SORTING_ROOM);
        }
        out.extend_from_slice(canonical);
        out
    }

    /// Where the item at the cursor will be in the output.
    #[cfg_attr(for_speed, inline(always))]
    fn place(&mut self) -> usize {
        self.ser.output().len() + (self.cursor.pos - self.copied)
    }

    /// Passes `sent` if it is the `canonical` head, and otherwise writes that one in its place.
    #[cfg_attr(for_speed, inline(always))]
    fn head(&mut self, sent: Head, canonical: Head, end: usize) {
        if sent == canonical {
            self.cursor.pos = end;
        } else {
            canonical.write(self.replace(end));
        }
    }

    #[inline(never)]
    fn any_item(&mut self) -> Result<()> {
        self.item()
    }

    #[cfg_attr(for_speed, inline(always))]
    fn item(&mut self) -> Result<()> {
        let initial = self.cursor.peek()?;
        // The fast paths of the cursor pass only items that are canonical, and those are copied later in one piece.
        let is_plain = match head::major(initial) {
            TEXT => self.cursor.plain_text().is_some(),
            UNSIGNED => self.cursor.plain_unsigned().is_some(),
            ARRAY => return self.array(),
            MAP => return self.map(),
            TAG => return self.tag(),
            _ => match initial {
                FALSE..=NULL => {
                    self.cursor.pos += 1;
                    true
                }
                DOUBLE => self.cursor.plain_double().is_some(),
                SINGLE => self.cursor.plain_single().is_some(),
                _ => false,
            },
        };
        if is_plain { Ok(()) } else { self.scalar() }
    }

    #[inline(never)]
    fn scalar(&mut self) -> Result<()> {
        let Cursor { input, pos: start, profile, .. } = self.cursor;
        let (head, end) = walk::head(input, start)?;
        match head.major() {
            BYTES | TEXT => return self.string(head),
            NEGATIVE if !integer::allows_negative(head.argument, profile) => {
                return self.integer(Integer::of_head(head), end);
            }
            major @ (UNSIGNED | NEGATIVE) => self.head(head, Head::new(major, head.argument), end),
            _ if head.is_float() => {
                self.head(head, float::encode(float::decode(head), profile), end)
            }
            _ if head.initial == BREAK => return Err(walk::stray_break(start)),
            _ if self.goal == Goal::Common => {
                let is_null = head.initial == UNDEFINED && profile == Profile::Dcbor;
                self.head(head, if is_null { Head::simple(NULL) } else { head }, end);
            }
            _ => {
                simple::check(head, profile).map_err(|error| error.or_at(start))?;
                self.cursor.pos = end;
            }
        }
        Ok(())
    }

    fn string(&mut self, head: Head) -> Result<()> {
        let Cursor { input, pos: start, profile, .. } = self.cursor;
        let (content, end) = walk::string(input, start)?;
        if head.major() == TEXT && unchecked::ascii(&content).is_none() {
            let text = text::utf8(&content, start)?;
            if self.goal == Goal::Canonical && !text::is_allowed(text, profile) {
                self.replace(end);
                return self.ser.write_text_as(text, profile).map_err(|error| error.or_at(start));
            }
        }
        if head.is_shortest() {
            self.cursor.pos = end;
        } else {
            head::write_string(self.replace(end), head.major(), &content);
        }
        Ok(())
    }

    /// Writes an integer in place of the item that reaches to `end`.
    fn integer(&mut self, value: Integer, end: usize) -> Result<()> {
        let profile = self.cursor.profile;
        if value.plain(profile).is_none() {
            // A bignum is a tag, and so a level.
            self.cursor.clone().descend()?;
        }
        value.write(self.replace(end), profile);
        Ok(())
    }

    /// Goes into an array, a map or a tag. An indefinite length is given one byte for now.
    #[cfg_attr(for_speed, inline(always))]
    fn open(&mut self) -> Result<(Head, usize)> {
        let (head, end) = walk::head(self.cursor.input, self.cursor.pos)?;
        self.cursor.descend()?;
        let place = self.place();
        // A head of one byte is the shortest, or else indefinite and so corrected by `close`.
        if head.size() == 1 {
            self.cursor.pos = end;
        } else {
            self.head(head, Head::new(head.major(), head.argument), end);
        }
        Ok((head, place))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn close(&mut self, head: Head, place: usize, len: u64) -> Result<()> {
        self.cursor.close();
        if head.is_indefinite() {
            self.close_indefinite(place, len)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn close_indefinite(&mut self, place: usize, len: u64) -> Result<()> {
        self.replace(self.cursor.pos + 1);
        self.ser.correct_length(place, 0, len as usize)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn has_more(&self, head: Head, done: u64) -> bool {
        walk::has_more(self.cursor.input, self.cursor.pos, head, done)
    }

    fn array(&mut self) -> Result<()> {
        let ((head, place), mut len) = (self.open()?, 0);
        while self.has_more(head, len) {
            self.item()?;
            len += 1;
        }
        self.close(head, place, len)
    }

    fn tag(&mut self) -> Result<()> {
        let Cursor { input, pos: start, profile: outer, opaque_bignums, .. } = self.cursor;
        let (head, content) = walk::head(input, start)?;
        if integer::is_bignum(head.argument) && !opaque_bignums {
            self.cursor.clone().descend()?;
            if walk::head(input, content)?.0.major() == BYTES {
                return self.bignum(head.argument, content);
            } else if self.goal == Goal::Canonical {
                let error = self.cursor.error(ErrorKind::InvalidBignum);
                return Err(error.advising(Some(Advice::OpaqueBignums)));
            }
        }
        self.has_references |= references::is_reference(head);
        self.open()?;
        self.cursor.profile = outer.inside_tag(head.argument);
        self.any_item()?;
        self.cursor.profile = outer;
        self.cursor.close();
        Ok(())
    }

    #[inline(never)]
    fn bignum(&mut self, tag: u64, content: usize) -> Result<()> {
        let (digits, end) = walk::string(self.cursor.input, content)?;
        let digits = integer::without_leading_zeros(&digits);
        match Integer::of_bignum(tag, digits) {
            Some(value) => return self.integer(value, end),
            None => integer::write_bignum(self.replace(end), tag, digits),
        }
        Ok(())
    }

    fn map(&mut self) -> Result<()> {
        let ((head, place), mut len) = (self.open()?, 0);
        let (first, base) = (self.cursor.pos, self.ser.entry_starts().len());
        let (mut order, mut zeros, mut is_sorted) =
            (KeyOrder::default(), ZeroKeys::default(), true);
        while self.has_more(head, len) {
            let (input, start, key_place) = (self.cursor.input, self.cursor.pos, self.place());
            self.ser.entry_starts().push(key_place as u64);
            let prefix = match self.cursor.plain_text() {
                Some((_, prefix)) => Some(prefix),
                None => self.other_key(key_place, &mut zeros)?,
            };
            // Keys are compared in the input, so a key that has changed leaves the order to the sorter.
            is_sorted = is_sorted
                && prefix
                    .is_some_and(|it| order.advance(input, start..self.cursor.pos, it).is_gt());
            self.item()?;
            len += 1;
        }
        if is_sorted {
            self.ser.entry_starts().truncate(base);
        } else {
            self.flush();
            let entries = first..self.cursor.pos;
            self.ser.sort_entries(base).map_err(|error| self.locate_duplicate(error, entries))?;
        }
        self.close(head, place, len)
    }

    /// Converts a key, and gives its prefix for `KeyOrder` unless it has changed.
    #[inline(never)]
    fn other_key(&mut self, place: usize, zeros: &mut ZeroKeys) -> Result<Option<u64>> {
        let (input, start) = (self.cursor.input, self.cursor.pos);
        self.item()?;
        let is_unchanged = self.copied <= start;
        let key =
            if is_unchanged { &input[start..self.cursor.pos] } else { &self.flush()[place..] };
        zeros.check(key).map_err(|error| error.or_at(start))?;
        Ok(is_unchanged.then(|| word::prefix(input, start, self.cursor.pos - start)))
    }

    /// The sorter cannot tell where a duplicate came from, so this finds the first key that repeats.
    #[cold]
    fn locate_duplicate(&self, error: Error, entries: Range<usize>) -> Error {
        let (mut keys, cursor) = (BTreeSet::new(), Cursor { pos: entries.start, ..self.cursor });
        let mut again = Self::new(cursor, self.options, self.goal, 0);
        while again.cursor.pos < entries.end {
            let start = again.cursor.pos;
            if again.any_item().is_err() || !keys.insert(again.finish().into_boxed_slice()) {
                return error.or_at(start);
            }
            if again.any_item().is_err() {
                break;
            }
            again.finish();
        }
        error
    }
}
