//! Mending any well-formed CBOR, by reading it leniently and handing it to the encoder.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::error::{Advice, Error, ErrorKind, Result};
use crate::options::Options;
use crate::ser::{Array, Map, Serializer};
use crate::wire::head::{ARRAY, BREAK, BYTES, Head, MAP, NEGATIVE, TAG, TEXT, UNSIGNED};
use crate::wire::integer::{self, Integer};
use crate::wire::order::ZeroKeys;
use crate::wire::{float, text, walk};

mod references;

pub(crate) fn canonicalize(input: &[u8], options: Options) -> Result<Vec<u8>> {
    let mut has_references = false;
    walk::whole(input, options.max_depth, |step| {
        has_references |=
            matches!(step, walk::Step::Item(item) if references::is_reference(item.head));
    })?;
    let output = convert(input, options)?;
    if has_references && output != input {
        references::check(input, options, convert)?;
    }
    Ok(output)
}

fn convert(input: &[u8], options: Options) -> Result<Vec<u8>> {
    let mut source = Source { input, pos: 0 };
    // The encoder's path has the converted keys, and it is the input that the caller can look at.
    let output = Serializer::with_options(options).run(|ser| source.item(ser));
    output.map_err(|error| error.beyond_repair().without_path().with_path_in(input, 0))
}

/// A position in input that is known to be well-formed and within the depth limit.
struct Source<'a> {
    input: &'a [u8],
    pos: usize,
}

impl<'a> Source<'a> {
    fn item(&mut self, ser: &mut Serializer) -> Result<()> {
        let start = self.pos;
        let head = self.head()?;
        match head.major() {
            ARRAY => self.array(head, ser),
            MAP => self.map(head, ser),
            TAG if integer::is_bignum(head.argument) && !ser.options_in_force().opaque_bignums => {
                self.bignum(head.argument, ser)
            }
            TAG => ser.write_tag(head.argument, |ser| self.item(ser)),
            _ => self.scalar(head, ser),
        }
        .map_err(|error| error.or_at(start))
    }

    fn head(&mut self) -> Result<Head> {
        let head = Head::read(self.input, self.pos)?;
        self.pos += head.size();
        Ok(head)
    }

    /// Whether the item that began with `head` has more than `done` parts. Passes its break.
    fn has_more(&mut self, head: Head, done: u64) -> bool {
        if !head.is_indefinite() {
            return done < head.argument;
        }
        let is_break = self.input[self.pos] == BREAK;
        self.pos += usize::from(is_break);
        !is_break
    }

    fn scalar(&mut self, head: Head, ser: &mut Serializer) -> Result<()> {
        let start = self.pos - head.size();
        match head.major() {
            UNSIGNED | NEGATIVE => ser.write_integer(Integer::of_head(head))?,
            BYTES => ser.write_bytes(&self.string(head)?),
            TEXT => ser.write_text(text::utf8(&self.string(head)?, start)?)?,
            _ if head.is_float() => ser.write_f64(float::decode(head)),
            _ => ser.write_simple(head.argument)?,
        }
        Ok(())
    }

    /// The content of a string, with its chunks joined.
    fn string(&mut self, head: Head) -> Result<Cow<'a, [u8]>> {
        if !head.is_indefinite() {
            let content = &self.input[self.pos..][..head.argument as usize];
            self.pos += content.len();
            return Ok(content.into());
        }
        let mut joined = Vec::new();
        while self.has_more(head, 0) {
            let start = self.pos;
            let chunk = self.head().and_then(|head| self.string(head))?;
            if head.major() == TEXT {
                // No character may span two chunks (RFC 8949 section 3.2.3).
                text::utf8(&chunk, start)?;
            }
            joined.extend_from_slice(&chunk);
        }
        Ok(joined.into())
    }

    fn bignum(&mut self, tag: u64, ser: &mut Serializer) -> Result<()> {
        let head = self.head()?;
        if head.major() != BYTES {
            return Err(Error::of(ErrorKind::InvalidBignum).advising(Some(Advice::OpaqueBignums)));
        }
        let digits = self.string(head)?;
        let digits = integer::without_leading_zeros(&digits);
        match Integer::of_bignum(tag, digits) {
            Some(value) => ser.write_integer(value),
            None => ser.write_tag(tag, |ser| {
                ser.write_bytes(digits);
                Ok(())
            }),
        }
    }

    fn array(&mut self, head: Head, ser: &mut Serializer) -> Result<()> {
        let mut array = Array::open(ser, head.argument as usize)?;
        let mut done = 0;
        while self.has_more(head, done) {
            array.element(|ser| self.item(ser))?;
            done += 1;
        }
        array.close().map(drop)
    }

    fn map(&mut self, head: Head, ser: &mut Serializer) -> Result<()> {
        let (first_key, options) = (self.pos, ser.options_in_force());
        self.entries(head, ser).map_err(|error| {
            // The encoder finds a duplicate as it sorts, and cannot tell where that came from.
            let is_ours = error.kind() == ErrorKind::DuplicateKey && error.offset().is_none();
            self.pos = first_key;
            match is_ours.then(|| self.find_duplicate(head, options)) {
                Some(Ok(Some(offset))) => error.or_at(offset),
                _ => error,
            }
        })
    }

    fn entries(&mut self, head: Head, ser: &mut Serializer) -> Result<()> {
        let mut map = Map::open(ser, Some(head.argument as usize))?;
        let mut done = 0;
        while self.has_more(head, done) {
            map.key(|ser| self.item(ser))?;
            map.value(|ser| self.item(ser))?;
            done += 1;
        }
        map.close()
    }

    /// Where the first key is that repeats an earlier one.
    fn find_duplicate(&mut self, head: Head, options: Options) -> Result<Option<usize>> {
        let (mut keys, mut zeros) = (BTreeSet::new(), ZeroKeys::default());
        while self.has_more(head, keys.len() as u64) {
            let start = self.pos;
            let key = Serializer::with_options(options).run(|ser| self.item(ser))?;
            if zeros.check(&key).is_err() || !keys.insert(key.into_boxed_slice()) {
                return Ok(Some(start));
            }
            Serializer::with_options(options).run(|ser| self.item(ser))?;
        }
        Ok(None)
    }
}
