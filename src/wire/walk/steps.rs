//! Walking over any well-formed CBOR (RFC 8949 appendix C), deterministic or not.

use alloc::vec::Vec;

use super::{check_chunk, children, content, is_level, is_string, stray_break};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{BREAK, Head, MAP};

/// The size of the item at `at`, if its first `known` bytes tell it.
pub(crate) fn size_by_head(bytes: &[u8], at: usize, known: usize) -> Option<usize> {
    let head = Head::read(bytes, at).ok().filter(|&head| children(head) == 0)?;
    match is_string(head) {
        true => (head.size() <= known).then(|| head.size() + head.argument as usize),
        false => (known > 0).then(|| head.size()),
    }
}

/// An array, map, tag or string of chunks that the walk is inside.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Open {
    pub(crate) head: Head,
    /// How many of its items have begun. Keys and values each count.
    pub(crate) begun: u64,
    /// Where its latest key starts, if it is a map.
    pub(crate) key: usize,
    /// How many items it is in.
    pub(crate) depth: usize,
}

impl Open {
    pub(crate) fn is_complete(&self) -> bool {
        self.begun == children(self.head)
    }
}

/// A head, with its content if it is a string of definite length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Item<'a> {
    pub(crate) start: usize,
    pub(crate) head: Head,
    pub(crate) content: &'a [u8],
    /// What the item is in, with the item already counted.
    pub(crate) parent: Option<Open>,
    /// How many items it is in.
    pub(crate) depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Item(Item<'a>),
    /// The end of an item that holds others.
    Close(Open),
}

/// Goes through one item head by head, without recursion.
#[derive(Debug)]
pub(crate) struct Walker {
    pub(crate) pos: usize,
    pub(crate) open: Vec<Open>,
    started: bool,
    max_depth: usize,
}

impl Walker {
    pub(crate) fn new(pos: usize, max_depth: usize) -> Self {
        Self { pos, open: Vec::new(), started: false, max_depth }
    }

    /// The next step, or `None` after the item's end.
    pub(crate) fn step<'a>(&mut self, input: &'a [u8]) -> Result<Option<Step<'a>>> {
        let start = self.pos;
        let parent = self.open.last().copied();
        match parent {
            None if self.started => return Ok(None),
            Some(open) if open.is_complete() => return Ok(self.open.pop().map(Step::Close)),
            _ => {}
        }

        let head = Head::read(input, start)?;
        if head.initial == BREAK {
            let lacks_value = |open: Open| open.head.major() == MAP && open.begun % 2 == 1;
            if !parent.is_some_and(|open| open.head.is_indefinite() && !lacks_value(open)) {
                return Err(stray_break(start));
            }
            self.pos += 1;
            return Ok(self.open.pop().map(Step::Close));
        }
        if let Some(outer) = parent.map(|open| open.head).filter(|&outer| is_string(outer)) {
            check_chunk(head, outer, start)?;
        }
        let is_level = is_level(head.initial);
        let depth = self.open.len();
        if is_level && depth >= self.max_depth {
            return Err(Error::at(ErrorKind::DepthLimit, start));
        }
        let len = if is_string(head) { head.argument } else { 0 };
        let content = content(input, start + head.size(), len)
            .ok_or_else(|| Error::at(ErrorKind::UnexpectedEnd, start))?;

        self.started = true;
        self.pos += head.size() + content.len();
        let parent = self.open.last_mut().map(|parent| {
            if parent.begun % 2 == 0 {
                parent.key = start;
            }
            parent.begun += 1;
            *parent
        });
        if is_level || head.is_indefinite() {
            self.open.push(Open { head, begun: 0, key: start, depth });
        }
        Ok(Some(Step::Item(Item { start, head, content, parent, depth })))
    }
}

/// Shows `each` every step of the one well-formed item that `input` must be.
pub(crate) fn whole<'a>(
    input: &'a [u8],
    max_depth: usize,
    mut each: impl FnMut(Step<'a>),
) -> Result<()> {
    let mut walker = Walker::new(0, max_depth);
    while let Some(step) =
        walker.step(input).map_err(|error| error.with_path_in(input, 0).or_json(input))?
    {
        each(step);
    }
    if walker.pos < input.len() {
        return Err(Error::at(ErrorKind::TrailingBytes, walker.pos).or_json(input));
    }
    Ok(())
}

/// Returns where the item at `start` ends, if it is well-formed and within `max_depth`.
#[cfg(feature = "cddl")]
pub(crate) fn well_formed_end(input: &[u8], start: usize, max_depth: usize) -> Result<usize> {
    let mut walker = Walker::new(start, max_depth);
    while walker.step(input)?.is_some() {}
    Ok(walker.pos)
}
