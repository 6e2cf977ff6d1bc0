//! Sorting the fields of a struct, by a plan remembered from the last one of its shape.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::gather;
use crate::error::Result;
use crate::wire::order;

/// How many plans are remembered, as a power of two.
const SLOT_BITS: u32 = 6;

/// How many slots a shape may take its pick of.
const PROBES: usize = 4;

/// An output shorter than this is not worth the allocations of remembering.
const REMEMBER_FROM: usize = 1024;

/// The most fields that are put in order without a plan.
const FEW: usize = 16;

/// Compares names as their encodings compare.
#[inline(always)]
pub(super) fn compare(a: &str, b: &str) -> Ordering {
    (a.len(), a).cmp(&(b.len(), b))
}

/// Adds `name` to the hash of a struct's names.
#[inline(always)]
pub(super) fn extend_shape(shape: u64, name: &str) -> u64 {
    let sample = order::word(name.as_bytes(), name.len().saturating_sub(8)) ^ name.len() as u64;
    (shape.rotate_right(29) ^ sample).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A field that has been written.
#[derive(Clone, Copy, Debug)]
struct Field {
    name: &'static str,
    start: usize,
}

/// How to put a struct of certain names in order.
#[derive(Clone, Debug, Default)]
struct Plan {
    shape: u64,
    names: Vec<&'static str>,
    /// The fields that are not in place already.
    moved: Range<usize>,
    /// Those fields in their new order, as runs that stay together.
    runs: Vec<Range<usize>>,
}

/// The fields of all open structs, and the plans of earlier ones.
#[derive(Debug, Default)]
pub(super) struct Fields {
    stack: Vec<Field>,
    /// By hash of the names, which only says where to look.
    plans: Vec<Plan>,
}

impl Fields {
    #[inline]
    pub(super) fn push(&mut self, name: &'static str, start: usize) {
        if self.stack.len() == self.stack.capacity() {
            self.grow();
        }
        self.stack.push(Field { name, start });
    }

    #[cold]
    fn grow(&mut self) {
        self.stack.reserve(32);
    }

    #[inline]
    pub(super) fn pop(&mut self, len: usize) {
        self.stack.truncate(self.stack.len() - len);
    }

    /// Sorts and pops the last `len` fields, which reach to the end of `out`.
    pub(super) fn sort(&mut self, out: &mut Vec<u8>, len: usize, shape: u64) -> Result<()> {
        let result = self.rearrange(out, len, shape);
        self.pop(len + 1);
        result
    }

    #[inline(always)]
    fn rearrange(&mut self, out: &mut Vec<u8>, len: usize, shape: u64) -> Result<()> {
        let (first, end) = (self.stack.len() - len, out.len());
        // One more field marks the end of the last, so that finding a span takes no branch.
        self.push("", end);
        let marks = &self.stack[first..];
        let (fields, start) = (&marks[..len], |index: usize| marks[index].start);
        if end < REMEMBER_FROM && len <= FEW {
            let order = &mut [0; FEW][..len];
            if !find_order_by_initials(fields, order) {
                find_order(fields, out, order)?;
            }
            return gather::rearrange(out, start(0)..end, |gather| {
                order.iter().for_each(|&index| gather.push(start(index)..start(index + 1)));
                Ok(())
            });
        }
        let plan = slot(&mut self.plans, shape);
        if !plan.fits(fields) {
            *plan = Plan::new(fields, out, shape)?;
        }
        gather::rearrange(out, start(plan.moved.start)..start(plan.moved.end), |gather| {
            plan.runs.iter().for_each(|run| gather.push(start(run.start)..start(run.end)));
            Ok(())
        })
    }
}

/// The plan with this hash, or else an empty one, or else one that has to make way.
#[inline]
fn slot(plans: &mut Vec<Plan>, shape: u64) -> &mut Plan {
    if plans.is_empty() {
        plans.resize((1 << SLOT_BITS) + PROBES, Plan::default());
    }
    let slots = &mut plans[(shape >> (u64::BITS - SLOT_BITS)) as usize..][..PROBES];
    let found = slots.iter().position(|plan| plan.shape == shape || plan.names.is_empty());
    &mut slots[found.unwrap_or(0)]
}

impl Plan {
    #[cold]
    fn new(fields: &[Field], out: &[u8], shape: u64) -> Result<Self> {
        let mut order = alloc::vec![0; fields.len()];
        find_order(fields, out, &mut order)?;
        let is_moved = |&place: &usize| order[place] != place;
        let first = (0..order.len()).find(is_moved).unwrap_or(0);
        let moved = first..(0..order.len()).rfind(is_moved).map_or(0, |last| last + 1);
        let runs = order[moved.clone()].chunk_by(|a, b| a + 1 == *b);
        let runs = runs.map(|run| run[0]..run[0] + run.len()).collect();
        Ok(Self { shape, names: fields.iter().map(|field| field.name).collect(), moved, runs })
    }

    #[inline]
    fn fits(&self, fields: &[Field]) -> bool {
        let is_same =
            |(&name, field): (&&str, &Field)| core::ptr::eq(name, field.name) || name == field.name;
        self.names.len() == fields.len() && self.names.iter().zip(fields).all(is_same)
    }
}

/// Fills `order` with the indices of `fields` in ascending order.
fn find_order(fields: &[Field], out: &[u8], order: &mut [usize]) -> Result<()> {
    order.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
    order.sort_unstable_by(|&a, &b| compare(fields[a].name, fields[b].name));
    match order.windows(2).find(|pair| fields[pair[0]].name == fields[pair[1]].name) {
        Some(twins) => Err(order::duplicate_key(&out[fields[twins[0]].start..])),
        None => Ok(()),
    }
}

/// The same for a few short names, as a sort of plain numbers. It fails if two of them have the
/// same length and the same first byte.
#[inline]
fn find_order_by_initials(fields: &[Field], order: &mut [usize]) -> bool {
    for (index, (slot, Field { name, .. })) in order.iter_mut().zip(fields).enumerate() {
        let initial = name.bytes().next().unwrap_or(0);
        *slot = (name.len() << 8 | usize::from(initial)) * FEW + index;
    }
    order.sort_unstable();
    let is_settled = order.windows(2).all(|pair| pair[0] / FEW != pair[1] / FEW);
    order.iter_mut().for_each(|slot| *slot %= FEW);
    is_settled
}
