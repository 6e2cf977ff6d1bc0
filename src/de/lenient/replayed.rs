//! Keeping keys and set elements distinct when an adapter reads them from its own copy of serde's buffer.
//!
//! The copy is encoded again, so that its conversions are noted and compared as those of the decoder are.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use super::conversions::Conversions;
use super::{Converted, keys};
use crate::error::Result;
use crate::options::Options;
use crate::wire::cursor::Cursor;
use crate::wire::integer::Integer;
use crate::wire::order::Collection;
use crate::wire::profile::Profile;
use crate::wire::walk;

/// The decoder has made the conversions of its profile, and these options add none.
const OPTIONS: Options = Options::new().profile(Profile::Cde).opaque_bignums(true);

/// An item in the encoding of a set or a map that is being replayed.
#[derive(Clone)]
pub(crate) struct Replayed {
    bytes: Rc<[u8]>,
    conversions: Rc<RefCell<Conversions>>,
    item: Range<usize>,
}

impl Replayed {
    pub(crate) fn new(bytes: Vec<u8>) -> Self {
        Self { item: 0..bytes.len(), bytes: bytes.into(), conversions: Rc::default() }
    }

    /// Iterates over the items directly inside this one.
    pub(crate) fn parts(&self) -> impl Iterator<Item = Self> {
        self.spans().map(|item| Self { item, ..self.clone() })
    }

    /// Returns a cursor at the end of this item.
    fn cursor(&self) -> Cursor<'_> {
        Cursor { pos: self.item.end, ..OPTIONS.cursor(&self.bytes) }
    }

    fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        walk::parts(&self.bytes, self.item.start, |_| None)
    }

    /// Notes that this item has been read as `value`.
    pub(crate) fn note(&self, value: Integer) {
        self.conversions.borrow_mut().note(
            &self.cursor(),
            self.item.start,
            Converted::Integer(value),
        );
    }

    /// Lets `read` read this set or map, and then requires that its elements or its keys differ.
    pub(crate) fn comparing<T>(
        &self,
        collection: Collection,
        read: impl FnOnce() -> T,
    ) -> Result<T> {
        self.conversions.borrow_mut().open += 1;
        let (value, mut conversions) = (read(), self.conversions.borrow_mut());
        conversions.open -= 1;
        let cursor = self.cursor();
        if collection == Collection::Map {
            self.spans().step_by(2).for_each(|key| conversions.add_key(key));
            conversions.close_map(&cursor, self.item.start)?;
        } else {
            keys::check_set(&cursor, self.spans())?;
            conversions.close_set(&cursor, self.item.start, self.spans())?;
        }
        Ok(value)
    }
}
