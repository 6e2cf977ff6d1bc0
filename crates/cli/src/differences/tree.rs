//! A well-formed item with an index, so that nothing in it has to be passed over twice.

use dcbor::tokens::{Head, Token, Tokens};

use crate::walk::{self, Step, Walker};

pub(super) struct Tree<'a> {
    bytes: &'a [u8],
    /// Every item and chunk, in the order of the bytes.
    spans: Vec<Span>,
}

struct Span {
    start: usize,
    end: usize,
    /// The index of what follows it and all that is in it.
    next: usize,
}

impl<'a> Tree<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        let (mut spans, mut open) =
            (Vec::<Span>::with_capacity(Tokens::new(bytes).count()), Vec::new());
        let mut walker = Walker::new(usize::MAX);
        while let Ok(Some(step)) = walker.step(bytes) {
            let (end, index) = (walker.offset, spans.len());
            match step {
                Step::Item(item) => {
                    spans.push(Span { start: item.token.offset(), end, next: index + 1 });
                    open.extend((walker.open.len() > item.depth).then_some(index));
                }
                Step::Close(..) => {
                    if let Some(outer) = open.pop() {
                        spans[outer] = Span { end, next: index, ..spans[outer] };
                    }
                }
            }
        }
        Self { bytes, spans }
    }

    pub(super) fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Node<'a> {
    pub(super) fn bytes(self) -> &'a [u8] {
        let Span { start, end, .. } = self.tree.spans[self.index];
        &self.tree.bytes[start..end]
    }

    pub(super) fn token(self) -> Token<'a> {
        Tokens::new(self.bytes()).flatten().next().expect("the walk has read this token")
    }

    pub(super) fn head(self) -> Head {
        self.token().head()
    }

    /// Its elements, its keys and values in turn, its content or its chunks.
    pub(super) fn children(self) -> impl Iterator<Item = Node<'a>> {
        let Self { tree, index } = self;
        let within =
            move |child: usize| Some(child).filter(|&child| child < tree.spans[index].next);
        std::iter::successors(within(index + 1), move |&child| within(tree.spans[child].next))
            .map(move |index| Node { tree, index })
    }

    pub(super) fn keys(self) -> impl Iterator<Item = Node<'a>> {
        self.children().step_by(2)
    }

    /// The value that belongs to this key.
    pub(super) fn value(self) -> Self {
        Self { index: self.tree.spans[self.index].next, ..self }
    }

    /// The content of a string, with its chunks joined.
    pub(super) fn content(self) -> Option<Vec<u8>> {
        walk::is_string(self.head()).then(|| walk::string(self.bytes()).0)
    }

    pub(super) fn is_bignum(self) -> bool {
        matches!(self.head(), Head::Tag(2 | 3))
            && self.children().all(|content| matches!(content.head(), Head::Bytes(_)))
    }
}
