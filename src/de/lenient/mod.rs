//! The lenient form of each step of [`Mode`]. The `survey` has checked the whole item before any of them.
//!
//! Without an allocator, the files in `without_alloc` take the place of those that remember something.
//!
//! Without the forced inlining in this folder, arrays of floats such as the benchmark's `canada` take 12% more
//! instructions to read.

#![allow(private_interfaces, reason = "`Mode` has no public name")]

#[cfg_attr(not(feature = "alloc"), path = "without_alloc/conversions.rs")]
mod conversions;
#[cfg_attr(not(feature = "alloc"), path = "without_alloc/copies.rs")]
mod copies;
#[cfg_attr(not(feature = "alloc"), path = "without_alloc/extents.rs")]
mod extents;
#[cfg_attr(not(feature = "alloc"), path = "without_alloc/keys.rs")]
mod keys;
mod numbers;
#[cfg(feature = "alloc")]
pub(crate) mod replayed;
mod root;
pub(crate) mod survey;

#[cfg(feature = "alloc")]
use alloc::borrow::{Cow, ToOwned};
use core::ops::Range;

use serde::de::{Deserialize, DeserializeSeed, Expected, Visitor};

use self::conversions::Conversions;
use self::survey::Survey;
use super::marked::in_byte_string;
use super::mode::{Content, EarlierKeys, Indefinite, Mode};
use super::{Deserializer, Strict};
use crate::bridge::key::Key;
use crate::bridge::marker::{Embedding, OTHER_KEY};
use crate::bridge::seeds::AsSome;
use crate::bridge::signal::Signal;
#[cfg(feature = "alloc")]
use crate::bridge::transient::{Loans, Transient};
use crate::error::{Error, LenientError, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, ARRAY, Head, INDEFINITE, NULL, TAG, TEXT, UNDEFINED};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;
use crate::wire::walk::Joined;
use crate::wire::{text, unchecked, walk};

/// Reads any well-formed spelling of an item.
#[derive(Debug, Default)]
pub struct Lenient {
    survey: Survey,
    conversions: Conversions,
    /// Whether `undefined` stands for `None` under CDE too, which has it as a value of its own.
    undefined_is_none: bool,
    /// The number that the tag at the start of the input is given, while `root` finds out if the type asks for it.
    offered_tag: Option<u64>,
    /// Where the digits of the latest bignum start that a type has opened as a tag.
    digits_at: Option<usize>,
    references: copies::ReferenceCheck,
}

/// What a type has made of an item.
#[derive(Clone, Copy)]
enum Converted {
    Integer(Integer),
    /// A float or null.
    Head(Head),
}

type LenientDecoder<'de> = Deserializer<'de, Lenient>;

#[cfg(feature = "alloc")]
impl<'de, T: ToOwned + ?Sized> Content<'de, T> for Cow<'de, T>
where
    Self: From<&'de T>,
{
    #[inline]
    fn into_borrowed(self) -> Result<&'de T, Self> {
        if let Self::Borrowed(content) = self { Ok(content) } else { Err(self) }
    }
}

impl Mode for Lenient {
    type Error = LenientError;
    type Text<'de> = Joined<'de, str>;
    type Bytes<'de> = Joined<'de, [u8]>;

    const IS_LENIENT: bool = true;

    fn root<'de, T: Deserialize<'de>>(de: &mut LenientDecoder<'de>) -> Result<T> {
        de.survey_and_read()
    }

    fn prepare(de: &mut LenientDecoder<'_>) -> Result<()> {
        de.mode.survey = Survey::of(&de.cursor)?;
        Ok(())
    }

    #[cold]
    fn explain(root: Cursor<'_>, error: Error) -> Error {
        error.with_path_in(root.input, root.pos)
    }

    fn skip(de: &mut LenientDecoder<'_>) -> Result<()> {
        de.cursor.pos = de.mode.survey.end_of(de.cursor.input, de.cursor.pos);
        Ok(())
    }

    fn raw<'de, V: Visitor<'de>>(
        de: &mut LenientDecoder<'de>,
        visitor: V,
    ) -> Result<V::Value, LenientError> {
        de.show_raw_value(visitor)
    }

    #[inline]
    fn before_copy(de: &mut LenientDecoder<'_>, is_buffer: bool) -> Result<()> {
        // A `Value` takes any tag, so it need not be read to find that out.
        if !is_buffer && de.cursor.pos == 0 && de.mode.offered_tag.is_some() {
            return Err(Error::ignored());
        }
        if de.mode.survey.has_references { de.check_references(is_buffer) } else { Ok(()) }
    }

    fn forget(de: &mut LenientDecoder<'_>, start: usize) {
        de.mode.conversions.forget_from(start);
    }

    #[inline]
    fn open(de: &mut LenientDecoder<'_>, _: u8) -> Result<u64> {
        let (head, end) = walk::head(de.cursor.input, de.cursor.pos)?;
        let is_plain = !head.is_indefinite() && head.major() != TAG;
        let len = if is_plain { head.argument } else { de.open_other(head, end)? };
        de.cursor.descend()?;
        de.cursor.pos = end;
        Ok(len)
    }

    #[inline]
    fn close(de: &mut LenientDecoder<'_>, initial: u8) {
        de.cursor.pos += usize::from(initial & INDEFINITE == INDEFINITE);
    }

    /// The keys must still differ after their conversions.
    #[inline]
    fn map<'de, T>(
        de: &mut LenientDecoder<'de>,
        read: impl FnOnce(&mut LenientDecoder<'de>) -> Result<T, LenientError>,
    ) -> Result<T, LenientError> {
        let (start, mark) = (de.cursor.pos, de.mode.conversions.mark());
        let map = read(de);
        if de.mode.conversions.mark() == mark {
            return map;
        }
        let compared = de.mode.conversions.close_map(&de.cursor, start);
        let map = map?;
        compared.map_err(|error| de.rewind(start, error))?;
        Ok(map)
    }

    fn signal(de: &LenientDecoder<'_>, number: u64) -> Signal {
        if de.is_in_faulty_tag(number) { Signal::FaultyTag(number) } else { Signal::Tag(number) }
    }

    fn set<'de, T>(
        de: &mut LenientDecoder<'de>,
        read: impl FnOnce(&mut LenientDecoder<'de>) -> Result<T, LenientError>,
    ) -> Result<T, LenientError> {
        let Cursor { input, pos: start, .. } = de.cursor;
        keys::check_set(&de.cursor, de.mode.survey.elements(input, start))?;
        de.mode.conversions.open += 1;
        let set = read(de);
        de.mode.conversions.open -= 1;
        let set = set?;
        if de.cursor.pos > start {
            let Self { survey, conversions, .. } = &mut de.mode;
            conversions.close_set(&de.cursor, start, survey.elements(input, start))?;
        }
        Ok(set)
    }

    #[inline]
    fn plain_key(_: &mut EarlierKeys, _: &[u8], _: Range<usize>, _: u64) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn other_key<'de, S: DeserializeSeed<'de>>(
        de: &mut LenientDecoder<'de>,
        _: &mut EarlierKeys,
        seed: S,
    ) -> Result<S::Value, LenientError> {
        let start = de.cursor.pos;
        de.mode.conversions.open += 1;
        let key = de.item(seed);
        de.mode.conversions.open -= 1;
        if key.is_ok() {
            de.mode.conversions.add_key(start..de.cursor.pos);
        }
        key
    }

    #[inline]
    fn other_field<'de>(
        de: &mut LenientDecoder<'de>,
        order: EarlierKeys,
    ) -> Result<(Option<Joined<'de, str>>, EarlierKeys)> {
        match de.cursor.peek()? {
            initial if head::major(initial) == TEXT => Ok((Some(Self::text(de, initial)?), order)),
            _ if de.is_exact => Err(de.mismatch(&"a field name")),
            _ => Self::skip(de).map(|()| (None, order)),
        }
    }

    fn flattened_key<'de, V: Visitor<'de>>(
        de: &mut LenientDecoder<'de>,
        visitor: V,
    ) -> Result<V::Value, LenientError> {
        let start = de.cursor.pos;
        match de.any_integer(&visitor).map(|key| (key.to_i64(), key.to_u128().map(u64::try_from))) {
            Ok((Some(key), _)) => return visitor.visit_i64(key),
            Ok((_, Some(Ok(key)))) => return visitor.visit_u64(key),
            _ => de.cursor.pos = start,
        }
        Self::skip(de)?;
        visitor.visit_bytes(OTHER_KEY)
    }

    #[inline]
    fn is_key(cursor: &Cursor<'_>, key: Key<'_>) -> bool {
        let Cursor { input, pos, .. } = *cursor;
        match key {
            Key::Label(label) => Self::label(cursor) == Some(label),
            Key::Name(name) => {
                head::major(input[pos]) == TEXT
                    && walk::string(input, pos).is_ok_and(|(text, _)| *text == *name.as_bytes())
            }
        }
    }

    fn label(cursor: &Cursor<'_>) -> Option<i64> {
        Strict::label(cursor).or_else(|| numbers::respelled_label(cursor))
    }

    fn indefinite(&self, input: &[u8], at: usize) -> Option<Indefinite> {
        self.survey.indefinite(input, at)
    }

    #[cfg_attr(
        not(feature = "alloc"),
        expect(clippy::useless_conversion, reason = "nothing is joined")
    )]
    fn text<'de>(de: &mut LenientDecoder<'de>, initial: u8) -> Result<Joined<'de, str>> {
        let start = de.cursor.pos;
        match Content::into_borrowed(Self::bytes(de, initial)?) {
            Ok(text) => {
                unchecked::ascii(text).map_or_else(|| text::utf8(text, start), Ok).map(Joined::from)
            }
            #[cfg(feature = "alloc")]
            Err(joined) => Ok(text::utf8(&joined, start)?.to_owned().into()),
            #[cfg(not(feature = "alloc"))]
            Err(_) => Err(Error::ignored()),
        }
    }

    #[inline]
    fn bytes<'de>(de: &mut LenientDecoder<'de>, initial: u8) -> Result<Joined<'de, [u8]>> {
        let is_digits = initial < TEXT && de.mode.digits_at == Some(de.cursor.pos);
        let content;
        (content, de.cursor.pos) = walk::string(de.cursor.input, de.cursor.pos)?;
        Ok(if is_digits { numbers::without_leading_zeros(content) } else { content })
    }

    /// A type that names its profile is read strictly, because writing it again must give the same byte string. So is a
    /// key, which could otherwise be spelled in two ways. For a byte string in chunks, a lenient read would wrap the
    /// visitor anew at each level, and a recursive type would not compile.
    fn embedded<'de, V: Visitor<'de>>(
        de: &mut LenientDecoder<'de>,
        (start, content): (usize, Joined<'de, [u8]>),
        (form, names_profile): (Embedding, bool),
        visitor: V,
    ) -> Result<V::Value> {
        match Content::into_borrowed(content) {
            Ok(content) if names_profile || de.compared > 0 => {
                de.embedded_in_place(content.len(), form, |inner| {
                    inner.embedded_content(form, start, visitor)
                })
            }
            Ok(content) => de.embedded_leniently(start, content.len(), form, visitor),
            #[cfg(not(feature = "alloc"))]
            Err(_) => Err(Error::ignored()),
            #[cfg(feature = "alloc")]
            Err(joined) => de
                .inside(&joined, 0, form, |inner| {
                    inner.embedded_content(form, 0, Transient::new(visitor, &Loans::default()))
                })
                .map_err(|error| error.without_place().or_at(start)),
        }
    }

    #[inline]
    fn is_none(de: &LenientDecoder<'_>) -> bool {
        match de.cursor.input.get(de.cursor.pos) {
            Some(&UNDEFINED) => de.cursor.profile == Profile::Dcbor || de.mode.undefined_is_none,
            initial => initial == Some(&NULL),
        }
    }

    #[inline]
    fn take_none(de: &mut LenientDecoder<'_>) -> bool {
        Self::is_none(de).then(|| de.take_as_null(de.cursor.pos + 1)).is_some()
    }

    /// cbor4ii and minicbor-serde write `()` as an empty array.
    fn take_unit(de: &mut LenientDecoder<'_>) -> bool {
        let Cursor { input, pos: start, .. } = de.cursor;
        match walk::head(input, start) {
            Ok((head, next))
                if head.major() == ARRAY
                    && !de.is_exact
                    && !walk::has_more(input, next, head, 0) =>
            {
                de.take_as_null(next + usize::from(head.is_indefinite()));
                true
            }
            _ => Self::take_none(de),
        }
    }

    fn integer(de: &mut LenientDecoder<'_>, expected: &dyn Expected) -> Result<Integer> {
        de.any_integer(expected)
    }

    fn bignum<'de>(de: &mut LenientDecoder<'de>) -> Result<Option<(u64, Joined<'de, [u8]>)>> {
        Ok(de.take_bignum())
    }

    fn double(de: &mut LenientDecoder<'_>, expected: &dyn Expected) -> Result<f64> {
        de.any_double(expected)
    }

    fn single(de: &mut LenientDecoder<'_>, start: usize, value: f64) -> Option<f32> {
        de.any_single(start, value)
    }

    fn scalar<'de, V: Visitor<'de>>(
        de: &mut LenientDecoder<'de>,
        _: u8,
        for_buffer: bool,
        visitor: V,
    ) -> Result<V::Value, LenientError> {
        de.show_scalar(for_buffer, visitor)
    }
}

impl<'de> LenientDecoder<'de> {
    /// Shows the one item in the byte string at `start`, whose `len` bytes of content have just been passed.
    fn embedded_leniently<V: Visitor<'de>>(
        &mut self,
        start: usize,
        len: usize,
        form: Embedding,
        visitor: V,
    ) -> Result<V::Value> {
        let (undefined_is_none, mut has_undefined) = (self.mode.undefined_is_none, false);
        let read = self.embedded_in_place(len, form, |inner: &mut Self| {
            let end = inner.cursor.input.len();
            let checked = Lenient::prepare(inner)
                .and_then(|()| Cursor { pos: inner.mode.survey.end, ..inner.cursor }.expect_end());
            checked.map_err(|error| in_byte_string(error.without_path(), start, end))?;
            (inner.mode.undefined_is_none, has_undefined) =
                (undefined_is_none, inner.mode.survey.has_undefined);
            Ok(inner.item(AsSome(visitor))?)
        });
        self.mode.survey.has_undefined |= has_undefined;
        read
    }

    /// Returns the length of the indefinite item at the cursor, or the number of its tag. Its `head` reaches to `end`.
    #[inline(never)]
    fn open_other(&mut self, head: Head, end: usize) -> Result<u64> {
        let Cursor { input, pos: start, opaque_bignums, .. } = self.cursor;
        if head.is_indefinite() {
            return Ok(self.mode.indefinite(input, start).ok_or_else(Error::ignored)?.len);
        }
        if integer::is_bignum(head.argument) && !opaque_bignums {
            self.mode.digits_at = Some(end);
        }
        Ok(self.mode.offered_tag.filter(|_| start == 0).unwrap_or(head.argument))
    }

    /// Moves to `end`, past an item that is read as null.
    #[inline]
    fn take_as_null(&mut self, end: usize) {
        let start = core::mem::replace(&mut self.cursor.pos, end);
        if self.cursor.input[start] != NULL {
            self.mode.conversions.note(&self.cursor, start, Converted::Head(Head::simple(NULL)));
        }
    }
}
