//! Lists whose order is an accident, or could change when they are read back.

use serde::ser::{Serialize, SerializeSeq};

use super::output::{Collection, Output};
use super::{Array, Serializer};
use crate::bridge::collections;
use crate::bridge::marker::Order;
use crate::error::{Advice, Error, ErrorKind, Result};
use crate::wire::head::{ARRAY, Head, NULL, TEXT};
use crate::wire::walk;

/// The place at which a list begins.
#[derive(Clone, Copy, Debug)]
struct Start {
    at: usize,
    /// How many texts had been normalized before.
    normalized: usize,
    /// Whether an adapter around the list has given it an order, whatever it is made from.
    is_settled: bool,
}

/// A list whose elements come one by one. Its order is found when the second one shows that there is one.
#[derive(Debug)]
pub struct List<'a, O: Output> {
    array: Array<'a, O>,
    start: Start,
    /// The name of the type that writes the list, if that is known.
    source: &'static str,
    order: Order,
}

impl<'a, O: Output> List<'a, O> {
    #[inline]
    pub(super) fn open(ser: &'a mut Serializer<O>, announced: usize) -> Result<Self> {
        let (start, source) = (ser.start_of_list(), ser.type_at(ser.out.len()));
        Ok(Self { array: Array::open(ser, announced)?, start, source, order: Order::Kept })
    }
}

impl<O: Output> SerializeSeq for List<'_, O> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(for_speed, inline(always))]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if self.array.len() == 1 && !self.start.is_settled {
            self.order = collections::order_of_parts::<T>(self.source);
        }
        self.array.element(value)
    }

    #[inline]
    fn end(self) -> Result<()> {
        let ser = self.array.close()?;
        if self.order == Order::Kept { Ok(()) } else { ser.settle(self.order, self.start) }
    }
}

impl<O: Output> Serializer<O> {
    #[inline]
    fn start_of_list(&self) -> Start {
        let at = self.out.len();
        Start { at, normalized: self.normalized, is_settled: self.places.order_at == Some(at) }
    }

    /// Gives `order` to the array that `write` writes. Null may stand in its place.
    pub(super) fn in_order(
        &mut self,
        order: Order,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let start = self.start_of_list();
        // Serde hands over the fields of a flattened tuple variant as a list, right after the name of the variant.
        let is_tuple = order == Order::Hidden && self.places.lone_value_at == Some(start.at);
        if start.is_settled || is_tuple {
            return write(self);
        }
        self.places.order_at = Some(start.at);
        let written = write(self);
        self.places.order_at = None;
        written.and_then(|()| self.settle(order, start))
    }

    /// Sorts or checks the array that reaches from `start` to the end of the output. A list that is refused is removed,
    /// in case the error is ignored.
    fn settle(&mut self, order: Order, start: Start) -> Result<()> {
        let head = Head::read(self.out.bytes(), start.at)?;
        let refusal = match order {
            _ if head.initial == NULL => return Ok(()),
            Order::Set | Order::Bag if head.major() != ARRAY => not_a_sequence(),
            Order::Set => return self.sort_array(start.at, head, Collection::Set),
            Order::Bag => return self.sort_array(start.at, head, Collection::Bag),
            Order::Derived => in_hash_order(),
            _ if head.argument < 2 => return Ok(()),
            Order::Hidden if !self.options.trust_hidden_order => in_hidden_order(),
            Order::Sorted
                if self.normalized != start.normalized
                    && !self.is_ascending_text(start.at, head) =>
            {
                changed_by_normalizing()
            }
            Order::Kept | Order::Hidden | Order::Sorted => return Ok(()),
        };
        self.out.truncate(start.at);
        Err(refusal)
    }

    /// Whether the array at `start` holds only text, in the order of a set of strings.
    #[cold]
    fn is_ascending_text(&self, start: usize, array: Head) -> bool {
        let (bytes, mut at, mut latest) = (self.out.bytes(), start + array.size(), None);
        (0..array.argument).all(|_| {
            let Ok((head, content)) = walk::head(bytes, at) else { return false };
            let text =
                walk::content(bytes, content, head.argument).filter(|_| head.major() == TEXT);
            at = content + text.map_or(0, <[u8]>::len);
            core::mem::replace(&mut latest, text) < text
        })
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
    fn sort_array(&mut self, start: usize, head: Head, collection: Collection) -> Result<()> {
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
fn not_a_sequence() -> Error {
    let message = "a set must be a sequence: a map is sorted as it is, and `dcbor::set` writes it as an array of pairs";
    Error::new(ErrorKind::Custom, message)
}

#[cold]
fn in_hash_order() -> Error {
    Error::new(
        ErrorKind::Custom,
        "this sequence is made from a hash table or heap, so its order is random; \
         collect it and write it with `dcbor::set`, or sort it yourself",
    )
}

#[cold]
fn in_hidden_order() -> Error {
    let message = "the type of this list is hidden from the encoder, so it could be a hash set in random order";
    Error::new(ErrorKind::NotDeterministic, message).advising(Some(Advice::HiddenOrder))
}

#[cold]
fn changed_by_normalizing() -> Error {
    Error::new(
        ErrorKind::NotNfc,
        "this set holds text that is not in NFC, and normalizing that could merge or reorder its elements; \
         normalize the text before you insert it, or use the CDE profile",
    )
}
