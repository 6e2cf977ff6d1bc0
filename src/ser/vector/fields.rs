//! The order of the fields of a struct.
//!
//! This is a fast path for sorting them as the entries of a map. Their names are constants, so once this is inlined the
//! compiler knows whether they are in order, and a struct whose fields are in order costs nothing. The test
//! `any_struct_gets_the_bytes_of_the_model` tries generated names in any order, with any of them skipped.

use super::Vector;
use super::sort::{self, Entry, HANDFUL, Shape};
use crate::error::Result;
use crate::wire::word;

#[derive(Debug)]
pub struct Fields {
    /// The word and the name of the latest field.
    latest: (u64, &'static str),
    is_sorted: bool,
    shape: Shape,
    /// The latest fields, with as many empty ones in front as make a handful. Each new field moves them down by one,
    /// because an index would keep them out of registers.
    ///
    /// A skipped field is an empty one too, so that one order serves whichever fields are there. A larger struct gives
    /// its fields to the sorter a handful at a time.
    handful: [Entry; HANDFUL],
    /// How many fields have been written or skipped.
    declared: usize,
}

impl Fields {
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn new(start: usize) -> Self {
        // The words of the empty fields are below that of any name, and do not tie.
        let handful = sort::array(|index| Entry { word: (index as u64) << 8, start });
        Self { latest: (0, ""), is_sorted: true, shape: Shape::default(), handful, declared: 0 }
    }

    /// Notes that a field begins, or would have.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn declare(&mut self, out: &mut Vector, name: &'static str) {
        let word = word(name);
        let (latest_word, latest) = core::mem::replace(&mut self.latest, (word, name));
        // Encoded text sorts by its length first, and then by its bytes.
        self.is_sorted &= word > latest_word
            || (word == latest_word && (name.len(), name) > (latest.len(), latest));
        self.shape.add(word);
        self.push(out, word);
    }

    #[cfg_attr(for_speed, inline(always))]
    fn push(&mut self, out: &mut Vector, word: u64) {
        if self.declared > 0 && self.declared % HANDFUL == 0 {
            *out.sorter.next_fields() = self.handful;
        }
        let [_, rest @ ..] = self.handful;
        let [older @ .., latest] = &mut self.handful;
        (*older, *latest) = (rest, Entry { word, start: out.bytes.len() });
        self.declared += 1;
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn sort(mut self, out: &mut Vector) -> Result<()> {
        let declared = self.declared;
        if self.is_sorted {
            if declared > HANDFUL {
                out.sorter.drop_fields((declared - 1) / HANDFUL);
            }
        } else if cfg!(for_size)
            || declared > HANDFUL
            || !sort::sort_handful(&mut out.bytes, self.handful)
        {
            // One more entry says where the last field ends.
            self.push(out, u64::MAX);
            let (fields, used) = (self.handful, declared % HANDFUL + 1);
            out.sorter.next_fields()[..used].copy_from_slice(&fields[HANDFUL - used..]);
            out.sorter.sort_fields(&mut out.bytes, declared, self.shape)?;
        }
        Ok(())
    }
}

/// Returns a number that sorts as the encoding of `name` does, or ties. It has the length in its top byte, and then the
/// first seven bytes.
#[cfg_attr(for_speed, inline(always))]
fn word(name: &str) -> u64 {
    // One is added to the length, so that even an empty name sorts after the empty fields of `Fields::new`.
    match u8::try_from(name.len() + 1) {
        Ok(len) => word::of_byte(len) | word::word(name.as_bytes(), 0) >> u8::BITS,
        Err(_) => u64::MAX,
    }
}
