//! The serializer's side of the marker protocol. The content of a marked type is written as
//! usual, and then turned into the item it stands for.

use serde::Serialize;

use super::Serializer;
use super::sort::Entries;
use crate::bridge::marker::{EMBEDDED_FIELDS, Marker, TAG_FIELDS};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::cursor::Cursor;
use crate::wire::head::{self, ARRAY, BYTES, Head, SIMPLE, TAG, UNSIGNED};
use crate::wire::profile::Profile;
use crate::wire::simple;

fn fields_of(marker: Marker) -> &'static [&'static str] {
    if marker == Marker::Tag { TAG_FIELDS } else { EMBEDDED_FIELDS }
}

#[cold]
fn merged_into_map() -> Error {
    Error::new(
        ErrorKind::Custom,
        "a tag or an embedded item is not a map, so it can be neither flattened \
         nor the whole content of an internally tagged variant",
    )
}

#[cold]
fn misused() -> Error {
    Error::new(ErrorKind::Custom, "a type uses a reserved name with the wrong content")
}

impl Serializer {
    pub(super) fn marked_newtype<T: Serialize + ?Sized>(
        &mut self,
        marker: Marker,
        value: &T,
    ) -> Result<()> {
        let start = self.out.len();
        if marker == Marker::Guard && self.guard_at.take() != Some(start) {
            return Err(merged_into_map());
        }
        value.serialize(&mut *self)?;
        let result = match marker {
            Marker::Guard => Ok(()),
            Marker::Raw => self.unwrap_raw(start),
            Marker::Set => self.sort_array(start, Entries::Set),
            Marker::Simple => self.marked_head(start, UNSIGNED).and_then(|number| {
                self.out.truncate(start);
                self.write_simple(number.argument)
            }),
            Marker::Tag | Marker::Embedded { .. } => Err(misused()),
        };
        result.inspect_err(|_| self.out.truncate(start))
    }

    /// The head at `start`, which must be of the major type that the marker stands for.
    pub(super) fn marked_head(&self, start: usize, major: u8) -> Result<Head> {
        Head::read(&self.out, start).ok().filter(|head| head.major() == major).ok_or_else(misused)
    }

    /// The output from `start` on, to be read under the rules in force.
    fn cursor(&self, start: usize) -> Cursor<'_> {
        Cursor::new(&self.out[start..], self.profile, self.depth_left)
    }

    /// Replaces a byte string by its content, which is checked anew: it may have been checked under
    /// another profile or at another depth.
    fn unwrap_raw(&mut self, start: usize) -> Result<()> {
        let head = self.marked_head(start, BYTES)?;
        self.out.drain(start..start + head.size());
        self.cursor(start).validate().map_err(Error::without_offset)
    }

    pub(crate) fn write_simple(&mut self, number: u64) -> Result<()> {
        let head = Head::new(SIMPLE, number);
        simple::check(head, self.profile)?;
        head.write(&mut self.out);
        Ok(())
    }

    /// Writes tag `number` around the item that `content` writes.
    pub(crate) fn write_tag(
        &mut self,
        number: u64,
        content: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (start, outer) = (self.open_marked(Marker::Tag)?, self.profile);
        self.begin_tag(number);
        content(self)?;
        self.close_marked(Marker::Tag, start, TAG_FIELDS.len(), outer)
    }

    fn begin_tag(&mut self, number: u64) {
        head::write(&mut self.out, TAG, number);
        self.profile = self.profile.inside_tag(number);
    }

    pub(super) fn open_marked(&mut self, marker: Marker) -> Result<usize> {
        match marker {
            Marker::Tag => {}
            Marker::Embedded { profile, .. } => self.profile = profile,
            _ => return Err(misused()),
        }
        if is_level(marker) {
            self.descend()?;
        }
        Ok(self.out.len())
    }

    pub(super) fn begin_marked_field(
        &mut self,
        marker: Marker,
        start: usize,
        index: usize,
        name: &str,
    ) -> Result<()> {
        if fields_of(marker).get(index) != Some(&name) {
            return Err(merged_into_map());
        }
        if index == 0 {
            self.guard_at = Some(start);
        } else {
            let number = self.marked_head(start, UNSIGNED)?.argument;
            self.out.truncate(start);
            self.begin_tag(number);
        }
        Ok(())
    }

    pub(super) fn close_marked(
        &mut self,
        marker: Marker,
        start: usize,
        fields: usize,
        outer: Profile,
    ) -> Result<()> {
        if fields != fields_of(marker).len() {
            return Err(misused());
        }
        self.profile = outer;
        if let Marker::Embedded { is_sequence, .. } = marker {
            // A sequence was written as an array, and the byte string's head takes that one's place.
            let old_size = if is_sequence { self.marked_head(start, ARRAY)?.size() } else { 0 };
            let len = self.out.len() - start - old_size;
            self.replace_head(start, old_size, Head::new(BYTES, len as u64));
        } else {
            let tag = Cursor { depth_left: 1, ..self.cursor(start) };
            tag.peek_bignum(tag.peek()?).map_err(|error| error.without_offset())?;
        }
        self.depth_left += usize::from(is_level(marker));
        Ok(())
    }
}

/// Whether the marked struct counts as a level. For an embedded sequence its array does.
fn is_level(marker: Marker) -> bool {
    !matches!(marker, Marker::Embedded { is_sequence: true, .. })
}
