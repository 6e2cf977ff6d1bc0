//! Structs. Their keys are constants, so once this is inlined the compiler has encoded the keys
//! and knows whether they are in order.

use serde::ser::{Serialize, SerializeStruct};

use super::sort::{self, Entry, HANDFUL, Shape};
use super::{Progress, Serializer};
use crate::bridge::marker::{Embedding, Marker};
use crate::error::{Error, Result};
use crate::wire::head::MAP;
use crate::wire::profile::Profile;
use crate::wire::word;

/// A struct that is being written.
#[derive(Debug)]
pub struct Struct<'a> {
    ser: &'a mut Serializer,
    start: usize,
    announced: usize,
    progress: Progress,
    /// The word and the name of the latest field.
    latest: (u64, &'static str),
    is_sorted: bool,
    shape: Shape,
    /// The latest fields, after as many empty ones as make a handful. They move down by one for each new
    /// field: an index would keep them out of registers. A skipped field is an empty one too, so that one
    /// order serves whichever are there. A larger struct gives them to the sorter a handful at a time.
    handful: [Entry; HANDFUL],
    /// How many fields have been written or skipped.
    declared: usize,
    /// Set if the struct stands for a tag or an embedded item, with the profile around it.
    marked: Option<(Marker, Profile)>,
}

impl<'a> Struct<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(
        ser: &'a mut Serializer,
        marker: Option<Marker>,
        announced: usize,
    ) -> Result<Self> {
        let marker = marker.map(|marker| match marker {
            Marker::EmbeddedInForce => {
                Marker::Embedded(Embedding { profile: ser.profile, is_sequence: false })
            }
            other => other,
        });
        let marked = marker.map(|marker| (marker, ser.profile));
        let start = match marker {
            Some(marker) => ser.open_marked(marker)?,
            None => ser.open(MAP, announced)?,
        };
        let progress = Progress::default();
        let empty = |index: usize| Entry { word: (index as u64) << 8, start: ser.out.len() };
        let handful = sort::array(empty);
        Ok(Self {
            ser,
            start,
            announced,
            progress,
            latest: (0, ""),
            is_sorted: true,
            shape: Shape::default(),
            handful,
            declared: 0,
            marked,
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.progress.finished == 0
    }

    /// Notes that a field begins, or would have.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn declare(&mut self, name: &'static str) {
        let word = word(name);
        let (latest_word, latest) = core::mem::replace(&mut self.latest, (word, name));
        self.is_sorted &= word > latest_word
            || (word == latest_word && (name.len(), name) > (latest.len(), latest));
        self.shape.add(word);
        self.push(word);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, word: u64) {
        if self.declared > 0 && self.declared % HANDFUL == 0 {
            *self.ser.sorter.next_fields() = self.handful;
        }
        let [_, rest @ ..] = self.handful;
        let [older @ .., latest] = &mut self.handful;
        (*older, *latest) = (rest, Entry { word, start: self.ser.out.len() });
        self.declared += 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close(mut self) -> Result<&'a mut Serializer> {
        let (len, declared) = (self.progress.count()?, self.declared);
        if let Some((marker, outer)) = self.marked {
            self.ser.close_marked(marker, self.start, len, outer)?;
            return Ok(self.ser);
        }
        if self.is_sorted {
            if declared > HANDFUL {
                self.ser.sorter.drop_fields((declared - 1) / HANDFUL);
            }
        } else if declared > HANDFUL || !sort::sort_handful(&mut self.ser.out, self.handful) {
            // One more entry marks the end of the last field.
            self.push(u64::MAX);
            let (fields, used) = (self.handful, declared % HANDFUL + 1);
            self.ser.sorter.next_fields()[..used].copy_from_slice(&fields[HANDFUL - used..]);
            self.ser.sorter.sort_fields(&mut self.ser.out, declared, self.shape)?;
        }
        self.ser.close(self.start, self.announced, len)?;
        Ok(self.ser)
    }
}

impl SerializeStruct for Struct<'_> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        self.progress.begin()?;
        let key = self.ser.out.len();
        match self.marked {
            Some((marker, _)) => {
                self.ser.begin_marked_field(marker, self.start, self.progress.finished, name)?;
            }
            None => {
                self.declare(name);
                self.ser.write_name(name)?;
            }
        }
        match (self.ser.write(value), self.marked) {
            (Ok(()), _) => self.progress.finish(),
            (Err(error), None) => return Err(error.in_entry(&self.ser.out, key)),
            (Err(error), Some((_, outer))) => {
                self.ser.profile = outer;
                return Err(error);
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_field(&mut self, name: &'static str) -> Result<()> {
        if self.marked.is_none() {
            self.declare(name);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(self) -> Result<()> {
        self.close().map(drop)
    }
}

/// A number that sorts as the encoding of `name` does, or ties: its length, then its first bytes.
#[inline(always)]
fn word(name: &str) -> u64 {
    match u8::try_from(name.len() + 1) {
        Ok(len) => u64::from(len) << 56 | word::word(name.as_bytes(), 0) >> 8,
        Err(_) => u64::MAX,
    }
}
