//! Finding where two well-formed items differ. A difference is one of encoding only if
//! `canonicalize` would take it away.

mod pairing;
mod tree;

use std::fmt::{self, Display};
use std::mem::discriminant;

use dcbor::bytes::Bytes;
use dcbor::tokens::Head;
use dcbor::{Options, Profile};

use self::pairing::Unpaired;
use self::tree::{Node, Tree};
use crate::arguments::Rules;
use crate::notation::{self, key_segment, preview};
use crate::walk;

/// The tag whose content is dCBOR under either profile.
const ENCLOSED_DCBOR: u64 = 201;

const MAX_LISTED: usize = 50;
const MAX_PATH_CHARS: usize = 400;

/// How many bytes are shown of long strings, before and from their first difference.
const CONTEXT: (usize, usize) = (8, 20);

#[derive(Default)]
pub(super) struct Found {
    pub(super) listed: Vec<Difference>,
    pub(super) of_value: usize,
    pub(super) of_encoding: usize,
}

pub(super) struct Difference {
    pub(super) path: String,
    pub(super) sort: Sort,
    pub(super) sides: [String; 2],
}

#[derive(Clone, Copy)]
pub(super) enum Sort {
    Value,
    Encoding(&'static str),
    KeyEncoding(&'static str),
}

impl Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value => f.write_str("different value"),
            Self::Encoding(cause) => write!(f, "encoding only: {cause}"),
            Self::KeyEncoding(cause) => write!(f, "encoding only, of the key: {cause}"),
        }
    }
}

pub(super) fn between(items: [&[u8]; 2], rules: Rules) -> Found {
    let trees = items.map(Tree::new);
    let (options, has_bignums) = (rules.options(), !rules.opaque_bignums);
    let mut search = Search { options, has_bignums, path: Vec::new(), found: Found::default() };
    search.compare(trees.each_ref().map(Tree::root));
    search.found
}

struct Search<'a> {
    options: Options,
    /// Whether the tags 2 and 3 are numbers.
    has_bignums: bool,
    path: Vec<Segment<'a>>,
    found: Found,
}

#[derive(Clone, Copy)]
enum Segment<'a> {
    Index(usize),
    Key(Node<'a>),
}

impl<'a> Search<'a> {
    fn note(&mut self, sort: Sort, sides: impl FnOnce() -> [String; 2]) {
        match sort {
            Sort::Value => self.found.of_value += 1,
            _ => self.found.of_encoding += 1,
        }
        if self.found.listed.len() < MAX_LISTED {
            let segments = self.path.iter().map(|segment| match segment {
                Segment::Index(index) => format!("[{index}]"),
                Segment::Key(key) => key_segment(key.bytes()),
            });
            let path = notation::shorten(segments.collect(), MAX_PATH_CHARS);
            let path = if path.is_empty() { "the top level".into() } else { path };
            self.found.listed.push(Difference { path, sort, sides: sides() });
        }
    }

    /// Bytes that are the same for all encodings of a value.
    fn value(&self, node: Node<'_>) -> Vec<u8> {
        let canonical = self.options.canonicalize(node.bytes());
        let canonical =
            canonical.or_else(|_| self.options.profile(Profile::Cde).canonicalize(node.bytes()));
        canonical.unwrap_or_else(|_| node.bytes().into())
    }

    fn compare(&mut self, pair @ [a, b]: [Node<'a>; 2]) {
        let is_number = |node: Node<'_>| node.is_bignum() && self.has_bignums;
        match pair.map(Node::head) {
            [Head::Array(_), Head::Array(_)] => self.arrays(pair),
            [Head::Map(_), Head::Map(_)] => self.maps(pair),
            [Head::Tag(tag), Head::Tag(other)]
                if tag == other && !is_number(a) && !is_number(b) =>
            {
                self.heads(pair, true);
                let outer = self.options;
                self.options =
                    if tag == ENCLOSED_DCBOR { outer.profile(Profile::Dcbor) } else { outer };
                a.children().zip(b.children()).for_each(|contents| self.compare(contents.into()));
                self.options = outer;
            }
            _ if a.bytes() == b.bytes() => {}
            _ if self.value(a) == self.value(b) => {
                self.note(Sort::Encoding(cause(pair)), || sides(pair))
            }
            _ => self.note(Sort::Value, || sides(pair)),
        }
    }

    /// Compares how the heads of two arrays, maps or tags are written.
    fn heads(&mut self, pair: [Node<'_>; 2], say_the_same: bool) {
        let [a, b] = pair.map(Node::token);
        if a.bytes()[0] != b.bytes()[0] && (say_the_same || !a.is_shortest() || !b.is_shortest()) {
            self.note(Sort::Encoding(cause(pair)), || sides(pair));
        }
    }

    /// Compares what is at `segment`, where one side may have nothing.
    fn inside(&mut self, segment: Segment<'a>, pair: [Option<Node<'a>>; 2]) {
        self.path.push(segment);
        match pair {
            [Some(a), Some(b)] => self.compare([a, b]),
            _ => self.note(Sort::Value, || {
                pair.map(|it| it.map_or("(missing)".into(), |it| preview(it.bytes())))
            }),
        }
        self.path.pop();
    }

    fn arrays(&mut self, pair: [Node<'a>; 2]) {
        let counts = pair.map(|array| array.children().count());
        self.heads(pair, counts[0] == counts[1]);
        let mut elements = pair.map(Node::children);
        for index in 0..counts[0].max(counts[1]) {
            self.inside(Segment::Index(index), elements.each_mut().map(Iterator::next));
        }
    }

    fn maps(&mut self, pair: [Node<'a>; 2]) {
        let theirs: Vec<Node<'a>> = pair[1].keys().collect();
        self.heads(pair, pair[0].keys().count() == theirs.len());
        let mut unpaired = Unpaired::new(theirs.iter().map(|&key| self.value(key)));
        let partners: Vec<_> = pair[0].keys().map(|key| unpaired.take(&self.value(key))).collect();
        let left = unpaired.into_rest();

        let order = partners.iter().copied().flatten();
        if let Some((first, second)) = order.clone().zip(order.skip(1)).find(|(a, b)| a > b) {
            let before = |a: usize, b: usize| {
                format!("{} before {}", preview(theirs[a].bytes()), preview(theirs[b].bytes()))
            };
            self.note(Sort::Encoding("key order"), || {
                [before(first, second), before(second, first)]
            });
        }
        for (key, partner) in pair[0].keys().zip(partners) {
            let partner = partner.map(|index| theirs[index]);
            if let Some(other) = partner.filter(|other| other.bytes() != key.bytes()) {
                self.path.push(Segment::Key(key));
                self.note(Sort::KeyEncoding(cause([key, other])), || sides([key, other]));
                self.path.pop();
            }
            self.inside(Segment::Key(key), [Some(key.value()), partner.map(Node::value)]);
        }
        for key in left.into_iter().map(|index| theirs[index]) {
            self.inside(Segment::Key(key), [None, Some(key.value())]);
        }
    }
}

/// How two encodings of one value differ.
fn cause(pair @ [a, b]: [Node<'_>; 2]) -> &'static str {
    let heads = pair.map(Node::head);
    let [first, second] = pair.map(|node| node.token().bytes());
    match heads.map(|head| matches!(head, Head::Float(_))) {
        [true, true] if first.len() != second.len() => "the width of a float",
        [true, true] => "the sign of a zero or the bits of a NaN",
        [true, _] | [_, true] => "a float against an integer",
        _ if a.content() != b.content() => "Unicode normalization (NFC)",
        _ if heads.into_iter().any(walk::is_indefinite) => "an indefinite length",
        _ if first != second && discriminant(&heads[0]) == discriminant(&heads[1]) => {
            "a longer head"
        }
        _ if a.is_bignum() || b.is_bignum() => "the form of a bignum",
        _ => "what is inside it",
    }
}

/// Both items, or if they would look alike once cut, the part of their strings that differs.
fn sides(pair: [Node<'_>; 2]) -> [String; 2] {
    let previews = pair.map(|node| preview(node.bytes()));
    let ([Some(a), Some(b)], true) = (pair.map(Node::content), previews[0] == previews[1]) else {
        return previews;
    };
    let (same, is_text) = (
        a.iter().zip(&b).take_while(|(a, b)| a == b).count(),
        matches!(pair[0].head(), Head::Text(_)),
    );
    [a, b].map(|content| {
        let is_boundary =
            |&at: &usize| !is_text || content.get(at).is_none_or(|byte| byte & 0xc0 != 0x80);
        let boundary =
            |near: usize| (near.saturating_sub(3)..=near).rfind(is_boundary).unwrap_or(near);
        let start = boundary(same.saturating_sub(CONTEXT.0));
        let part = &content[start..boundary(content.len().min(same + CONTEXT.1))];
        let shown = match str::from_utf8(part) {
            Ok(text) if is_text => notation::of(text),
            _ => notation::of(Bytes::new(part)),
        };
        format!("{shown}, from byte {start} of {}", content.len())
    })
}
