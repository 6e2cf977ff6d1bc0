//! The lenient form of each step of [`Mode`]. The `survey` has checked the whole item before any of them.
//!
//! Without the forced inlining in this folder, the benchmark's structs take 5% more instructions to read on average,
//! and `canada` takes 12% more. It stays because the mean for lenient reading cannot spare that.

#![allow(private_interfaces, reason = "`Mode` has no public name")]

mod conversions;
mod copies;
mod keys;
mod numbers;
pub(crate) mod replayed;
mod root;
pub(crate) mod survey;

use alloc::borrow::{Cow, ToOwned};
use core::ops::Range;

use serde::de::{Deserialize, DeserializeSeed, Expected, Visitor};

use self::conversions::Conversions;
use self::survey::Survey;
use super::mode::{Content, EarlierKeys, Indefinite, Mode};
use super::{Deserializer, Strict};
use crate::bridge::marker::{Embedding, OTHER_KEY};
use crate::bridge::signal::Signal;
use crate::bridge::transient::{Loans, Transient};
use crate::error::{Error, LenientError, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, ARRAY, Head, INDEFINITE, NULL, TAG, TEXT, UNDEFINED};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;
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

type LenientDecoder<'de> = Deserializer<'de, Lenient>;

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
    type Text<'de> = Cow<'de, str>;
    type Bytes<'de> = Cow<'de, [u8]>;

    const ALLOWS_INDEFINITE: bool = true;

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
        match de.raw_value()? {
            Cow::Borrowed(item) => visitor.visit_borrowed_bytes(item),
            Cow::Owned(converted) => visitor.visit_byte_buf(converted),
        }
    }

    #[inline]
    fn before_copy(de: &mut LenientDecoder<'_>, is_buffer: bool) -> Result<()> {
        // A `Value` takes any tag, so it need not be read to find that out.
        if !is_buffer && de.cursor.pos == 0 && de.mode.offered_tag.is_some() {
            return Err(Error::ignored());
        }
        if de.mode.survey.has_references { de.check_references(is_buffer) } else { Ok(()) }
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
        let (start, count) = (de.cursor.pos, de.mode.conversions.keys.len());
        let map = read(de);
        if de.mode.conversions.keys.len() == count {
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
        let set = de.noting(read)?;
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
        let key = de.noting(|de| de.item(seed))?;
        de.mode.conversions.keys.push(start..de.cursor.pos);
        Ok(key)
    }

    #[inline]
    fn other_field<'de>(
        de: &mut LenientDecoder<'de>,
        order: EarlierKeys,
    ) -> Result<(Option<Cow<'de, str>>, EarlierKeys)> {
        match de.cursor.peek()? {
            initial if head::major(initial) == TEXT => Ok((Some(Self::text(de, initial)?), order)),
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
    fn is_name(key: &Cursor<'_>, end: usize, name: &str) -> bool {
        if key.input[key.pos] != TEXT | INDEFINITE {
            return Strict::is_name(key, end, name);
        }
        walk::string(key.input, key.pos).is_ok_and(|(text, _)| text == name.as_bytes())
    }

    fn label(cursor: &Cursor<'_>) -> Option<i64> {
        Strict::label(cursor).or_else(|| numbers::respelled_label(cursor))
    }

    fn indefinite(&self, input: &[u8], at: usize) -> Option<Indefinite> {
        self.survey.indefinite(input, at)
    }

    fn text<'de>(de: &mut LenientDecoder<'de>, initial: u8) -> Result<Cow<'de, str>> {
        let start = de.cursor.pos;
        Ok(match Self::bytes(de, initial)? {
            Cow::Borrowed(text) => {
                unchecked::ascii(text).map_or_else(|| text::utf8(text, start), Ok)?.into()
            }
            Cow::Owned(joined) => text::utf8(&joined, start)?.to_owned().into(),
        })
    }

    #[inline]
    fn bytes<'de>(de: &mut LenientDecoder<'de>, initial: u8) -> Result<Cow<'de, [u8]>> {
        let is_digits = initial < TEXT && de.mode.digits_at == Some(de.cursor.pos);
        let content;
        (content, de.cursor.pos) = walk::string(de.cursor.input, de.cursor.pos)?;
        Ok(if is_digits { numbers::without_leading_zeros(content) } else { content })
    }

    /// The content is read strictly, because writing it again must give the same byte string.
    fn embedded<'de, V: Visitor<'de>>(
        de: &LenientDecoder<'de>,
        (start, content): (usize, Cow<'de, [u8]>),
        form: Embedding,
        visitor: V,
    ) -> Result<V::Value> {
        match content {
            Cow::Borrowed(content) => de.embedded_in_place(start, content.len(), form, visitor),
            Cow::Owned(joined) => de
                .inner(&joined, 0, form)?
                .embedded_content(form, 0, Transient::new(visitor, &Loans::default()))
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
            Ok((head, next)) if head.major() == ARRAY && !walk::has_more(input, next, head, 0) => {
                de.take_as_null(next + usize::from(head.is_indefinite()));
                true
            }
            _ => Self::take_none(de),
        }
    }

    fn integer(de: &mut LenientDecoder<'_>, expected: &dyn Expected) -> Result<Integer> {
        de.any_integer(expected)
    }

    fn bignum<'de>(de: &mut LenientDecoder<'de>) -> Result<Option<(u64, Cow<'de, [u8]>)>> {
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

impl LenientDecoder<'_> {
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

    /// Lets `read` read a key or a set, and notes the conversions in it.
    #[inline]
    fn noting<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.mode.conversions.open += 1;
        let result = read(self);
        self.mode.conversions.open -= 1;
        result
    }

    /// Moves to `end`, past an item that is read as null.
    #[inline]
    fn take_as_null(&mut self, end: usize) {
        let start = core::mem::replace(&mut self.cursor.pos, end);
        if self.cursor.input[start] != NULL {
            self.mode.conversions.note(start..end, |out| out.push(NULL));
        }
    }
}
