//! A rule with all that it reaches, in the form that the matcher runs: no names and no generics.

use core::ops::Bound;

use regex_automata::meta::Regex;

use super::constant::Number;
use super::controls::encoding::Encoding;
use super::intervals::Intervals;
use super::source::Span;
use super::syntax::Occurrence;
use crate::wire::profile::Profile;

#[derive(Debug, Default)]
pub(super) struct Program {
    pub(super) root: Use,
    pub(super) types: Vec<Type>,
    pub(super) groups: Vec<Group>,
    /// What tags and strings hold. As with groups, a type can have an index into it before it is
    /// known, which is how a rule contains itself.
    pub(super) contents: Vec<Use>,
}

/// A type, and the text that asks for it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Use {
    pub(super) id: usize,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Type {
    pub(super) kind: Kind,
    /// For each initial byte of deterministic CBOR, the verdict, if that byte decides it.
    pub(super) by_initial: [Option<bool>; 256],
    /// The text that defines it.
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) enum Kind {
    Any,
    Choice(Vec<Use>),
    Both([Use; 2]),
    Not(Use),
    /// An index into the groups.
    Array(usize),
    Map(usize),
    /// The numbers, and an index into the contents.
    Tag(Intervals, usize),
    /// A byte string that holds CBOR, which follows the profile if there is one.
    Embedded {
        profile: Option<Profile>,
        is_sequence: bool,
        content: usize,
    },
    /// Text that spells a byte string or a number.
    Encoded(Encoding, usize),
    Leaf(Leaf),
}

/// A type that is made of no other.
#[derive(Debug)]
pub(super) enum Leaf {
    Integers(Intervals),
    /// The floats that fit the width with this initial byte.
    Width(u8),
    Float(f64),
    /// The floats between two bounds.
    Floats([Bound<Number>; 2]),
    /// The integers and floats between two bounds.
    Numbers([Bound<Number>; 2]),
    Simple(Intervals),
    /// A major type and the content.
    String(u8, Vec<u8>),
    /// Strings, arrays or maps of a major type, by their length.
    Length(u8, Intervals),
    /// The byte strings and unsigned integers in which only these bits are set.
    Bits(Intervals),
    Pattern(Regex),
}

#[derive(Debug, Default)]
pub(super) struct Group {
    /// Alternatives, each a list of entries.
    pub(super) choices: Vec<Vec<Entry>>,
    pub(super) span: Span,
    /// The same as a table, if this is the group of a map and is simple enough.
    pub(super) table: Option<Table>,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub(super) occurs: Occurrence,
    pub(super) part: Part,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    Element(Use),
    Member(Member),
    Group(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub(super) key: Use,
    pub(super) has_cut: bool,
    pub(super) value: Use,
}

/// The entries of a map that can be matched in one pass over its members.
#[derive(Debug, Default)]
pub(super) struct Table {
    pub(super) rows: Vec<Row>,
    /// The bit of each entry that must occur.
    pub(super) required: u128,
}

#[derive(Debug)]
pub(super) struct Row {
    pub(super) member: Member,
    /// The bit of its entry. The alternatives of a repeated choice share one.
    pub(super) entry: u128,
    pub(super) is_repeated: bool,
}

impl Program {
    pub(super) fn kind(&self, of: Use) -> &Kind {
        &self.types[of.id].kind
    }

    /// Whether the type has few enough values that a match with it says something.
    pub(super) fn is_specific(&self, of: Use) -> bool {
        match self.kind(of) {
            Kind::Leaf(Leaf::Integers(set)) => set.bounds().all(|(low, high)| low == high),
            kind => matches!(kind, Kind::Leaf(Leaf::String(..))),
        }
    }
}
