//! Sorting the fields of a struct, by an order remembered from the last one of its shape.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::gather;
use crate::error::Result;
use crate::wire::{order, walk};

/// How many orders are remembered, as a power of two.
const SLOT_BITS: u32 = 6;

/// An output shorter than this is not worth the allocations of remembering.
const REMEMBER_FROM: usize = 1024;

/// A field that has been written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub(super) rank: u64,
    pub(super) start: usize,
}

/// A number that sorts as the encoded `name` does, except that different names can tie.
#[inline]
pub(super) fn rank(name: &str) -> u64 {
    match u8::try_from(name.len()) {
        Ok(len) => u64::from(len) << 56 | order::word(name.as_bytes(), 0) >> 8,
        Err(_) => u64::MAX,
    }
}

#[inline]
pub(super) fn extend_shape(shape: u64, rank: u64) -> u64 {
    (shape.rotate_right(29) ^ rank).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The fields of all open structs, and the orders of earlier ones.
#[derive(Debug, Default)]
pub(super) struct Fields {
    stack: Vec<Field>,
    /// By hash of the shape. An order is only a guess until `is_ascending` confirms it.
    orders: Vec<Vec<usize>>,
}

impl Fields {
    #[inline]
    pub(super) fn push(&mut self, field: Field) {
        if self.stack.len() == self.stack.capacity() {
            self.grow();
        }
        self.stack.push(field);
    }

    #[cold]
    fn grow(&mut self) {
        self.stack.reserve(32);
    }

    #[inline]
    pub(super) fn pop(&mut self, len: usize) {
        self.stack.truncate(self.stack.len() - len);
    }

    /// Sorts the last `len` fields, which reach to the end of `out`.
    pub(super) fn sort(&mut self, out: &mut Vec<u8>, len: usize, shape: u64) -> Result<()> {
        let fields = Written { fields: &self.stack[self.stack.len() - len..], end: out.len() };
        let mut small = [0; 16];
        let order = match small.get_mut(..len) {
            Some(order) if out.len() < REMEMBER_FROM => {
                fields.find_order(out, order)?;
                order
            }
            _ => {
                if self.orders.is_empty() {
                    self.orders.resize(1 << SLOT_BITS, Vec::new());
                }
                let order = &mut self.orders[(shape >> (u64::BITS - SLOT_BITS)) as usize];
                if order.len() != len || !fields.is_ascending(out, order) {
                    order.resize(len, 0);
                    fields.find_order(out, order)?;
                }
                order
            }
        };
        gather::rearrange(out, fields.span(0).start..fields.end, |gather| {
            order.iter().for_each(|&index| gather.push(fields.span(index)));
            Ok(())
        })
    }
}

/// The fields of one struct, in the order in which they were written.
#[derive(Clone, Copy)]
struct Written<'a> {
    fields: &'a [Field],
    end: usize,
}

impl Written<'_> {
    #[inline]
    fn span(self, index: usize) -> Range<usize> {
        self.fields[index].start..self.fields.get(index + 1).map_or(self.end, |next| next.start)
    }

    #[inline]
    fn compare(self, out: &[u8], a: usize, b: usize) -> Ordering {
        let (a, b) = (self.fields[a], self.fields[b]);
        a.rank.cmp(&b.rank).then_with(|| compare_names(out, a.start, b.start))
    }

    #[inline]
    fn is_ascending(self, out: &[u8], order: &[usize]) -> bool {
        order.is_sorted_by(|&a, &b| self.compare(out, a, b).is_lt())
    }

    fn find_order(self, out: &[u8], order: &mut [usize]) -> Result<()> {
        order.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
        order.sort_unstable_by(|&a, &b| self.compare(out, a, b));
        match order.array_windows().find(|&&[a, b]| self.compare(out, a, b).is_eq()) {
            Some(&[twin, _]) => Err(order::duplicate_key(&out[self.span(twin)])),
            None => Ok(()),
        }
    }
}

#[cold]
fn compare_names(out: &[u8], a: usize, b: usize) -> Ordering {
    out[a..walk::item_end(out, a)].cmp(&out[b..walk::item_end(out, b)])
}
