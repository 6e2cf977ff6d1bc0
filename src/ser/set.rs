//! Collections without an order of their own, which are sorted by encoded element.

use super::Serializer;
use super::output::{Collection, Output};
use crate::bridge::foreign::Unordered;
use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{ARRAY, Head, NULL};

impl<O: Output> Serializer<O> {
    /// Sorts the array that `write` writes. Null may stand in its place.
    pub(super) fn unordered(
        &mut self,
        unordered: Unordered,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let start = self.out.len();
        let collection = match unordered {
            _ if self.places.unordered_at == Some(start) => return write(self),
            Unordered::Set => Collection::Set,
            Unordered::Bag => Collection::Bag,
            Unordered::Derived => return Err(in_hash_order()),
        };
        self.places.unordered_at = Some(start);
        let written = write(self);
        self.places.unordered_at = None;
        written.and_then(|()| self.sort_array(start, collection))
    }

    /// Tells the sorter of all entries so far of the array or the map at `start`.
    #[inline(never)]
    pub(super) fn index_entries(
        &mut self,
        collection: Collection,
        start: usize,
    ) -> Result<O::Batch> {
        let mut next = start + Head::read(self.out.bytes(), start)?.size();
        let mut batch = self.out.open_entries(collection, next);
        while next < self.out.len() {
            self.out.add_entry(&mut batch, next)?;
            next = collection.end(self.out.bytes(), next);
        }
        Ok(batch)
    }

    /// Sorts the elements of the array that reaches from `start` to the end of the output.
    fn sort_array(&mut self, start: usize, collection: Collection) -> Result<()> {
        let head = match Head::read(self.out.bytes(), start) {
            Ok(head) if head.major() == ARRAY => head,
            Ok(head) if head.initial == NULL => return Ok(()),
            _ => {
                self.out.truncate(start);
                let message = "a set must be a sequence: a map is sorted as it is, \
                               and `dcbor::set` writes it as an array of pairs";
                return Err(Error::new(ErrorKind::Custom, message));
            }
        };
        // The array counts as open until it is in order.
        self.descend()?;
        if !self.out.sort_numbers(collection, start + head.size())? {
            self.index_entries(collection, start)
                .and_then(|batch| self.out.close_entries(batch))?;
        }
        self.depth_left += 1;
        Ok(())
    }
}

#[cold]
fn in_hash_order() -> Error {
    Error::new(
        ErrorKind::Custom,
        "this sequence is made from a hash table or heap, so its order is random; \
         collect it and write it with `dcbor::set`, or sort it yourself",
    )
}
