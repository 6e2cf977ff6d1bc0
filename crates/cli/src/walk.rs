//! The structure of an item, from its tokens. This finds that an item is damaged, and the library then says why.

use dcbor::tokens::{Head, Token, Tokens};

pub(crate) const INDEFINITE_ARRAY: u8 = 0x9f;
pub(crate) const INDEFINITE_MAP: u8 = 0xbf;
pub(crate) const BREAK: u8 = 0xff;

/// Why a walk cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The input ends. The walk can go on if it grows.
    Cut,
    /// The input is malformed or too deep.
    Fault,
}

/// An array, a map, a tag or a string in chunks that the walk is inside.
#[derive(Clone, Copy)]
pub(crate) struct Open {
    pub(crate) head: Head,
    pub(crate) is_shortest: bool,
    /// How many of its parts have begun. Keys and values each count.
    pub(crate) begun: u64,
    /// Where its latest key starts, if it is a map.
    pub(crate) key: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) token: Token<'a>,
    /// What the item is in, with the item already counted.
    pub(crate) parent: Option<Open>,
    /// How many items it is in.
    pub(crate) depth: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    Item(Item<'a>),
    /// The end of an item that holds others, and how many items that one is in.
    Close(Open, usize),
}

pub(crate) fn is_indefinite(head: Head) -> bool {
    matches!(head, Head::Bytes(None) | Head::Text(None) | Head::Array(None) | Head::Map(None))
}

pub(crate) fn is_string(head: Head) -> bool {
    matches!(head, Head::Bytes(_) | Head::Text(_))
}

/// Whether other tokens follow `head` as parts of its item.
pub(crate) fn has_parts(head: Head) -> bool {
    is_indefinite(head) || matches!(head, Head::Array(_) | Head::Map(_) | Head::Tag(_))
}

impl Open {
    fn is_complete(&self) -> bool {
        match self.head {
            Head::Array(len) => len == Some(self.begun),
            Head::Map(len) => self.begun.is_multiple_of(2) && len == Some(self.begun / 2),
            Head::Tag(_) => self.begun == 1,
            _ => false,
        }
    }

    fn allows(&self, part: Head) -> bool {
        match (self.head, part) {
            (Head::Map(None), Head::Break) => self.begun.is_multiple_of(2),
            (head, Head::Break) => is_indefinite(head),
            (Head::Bytes(_), _) => matches!(part, Head::Bytes(Some(_))),
            (Head::Text(_), _) => matches!(part, Head::Text(Some(_))),
            _ => true,
        }
    }
}

/// Goes through one item, without recursion.
pub(crate) struct Walker {
    pub(crate) offset: usize,
    pub(crate) open: Vec<Open>,
    max_depth: usize,
}

impl Walker {
    pub(crate) fn new(max_depth: usize) -> Self {
        Self { offset: 0, open: Vec::new(), max_depth }
    }

    /// Returns the next step in the item with which `input` begins, or `None` after its end.
    pub(crate) fn step<'a>(&mut self, input: &'a [u8]) -> Result<Option<Step<'a>>, Stop> {
        let depth = self.open.len();
        if self.open.last().map_or(self.offset > 0, Open::is_complete) {
            return Ok(self.open.pop().map(|open| Step::Close(open, depth - 1)));
        }
        let token = Tokens::starting_at(input, self.offset).next().ok_or(Stop::Cut)?;
        let token = token.map_err(|error| {
            if error.kind() == dcbor::ErrorKind::UnexpectedEnd { Stop::Cut } else { Stop::Fault }
        })?;
        let head = token.head();
        let is_too_deep = has_parts(head) && !is_string(head) && depth >= self.max_depth;
        if is_too_deep
            || !self.open.last().map_or(head != Head::Break, |parent| parent.allows(head))
        {
            return Err(Stop::Fault);
        }
        self.offset += token.bytes().len();
        if head == Head::Break {
            return Ok(self.open.pop().map(|open| Step::Close(open, depth - 1)));
        }
        let parent = self.open.last_mut().map(|parent| {
            parent.key = if parent.begun % 2 == 0 { token.offset() } else { parent.key };
            parent.begun += 1;
            *parent
        });
        self.open.extend(has_parts(head).then(|| Open {
            head,
            is_shortest: token.is_shortest(),
            begun: 0,
            key: 0,
        }));
        Ok(Some(Step::Item(Item { token, parent, depth })))
    }

    /// Shows `each` the steps that are left, and returns where the item ends.
    pub(crate) fn finish<'a>(
        &mut self,
        input: &'a [u8],
        mut each: impl FnMut(Step<'a>),
    ) -> Result<usize, Stop> {
        while let Some(step) = self.step(input)? {
            each(step);
        }
        Ok(self.offset)
    }
}

/// Returns the item with which `input` begins, if that is well-formed.
pub(crate) fn first_item(input: &[u8], max_depth: usize) -> Option<&[u8]> {
    Walker::new(max_depth).finish(input, drop).ok().map(|end| &input[..end])
}

/// Returns the content of the well-formed string with which `input` begins, with its chunks joined, and its end.
pub(crate) fn string(input: &[u8]) -> (Vec<u8>, usize) {
    let item = first_item(input, 0).unwrap_or_default();
    (Tokens::new(item).flatten().flat_map(Token::content).copied().collect(), item.len())
}
