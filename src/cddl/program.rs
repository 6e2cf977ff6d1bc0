//! A rule with all that it reaches, in the form that the matcher runs: no names and no generics.

use core::ops::Bound;
use std::collections::BTreeSet;

use regex_automata::meta::Regex;

use super::constant::Number;
use super::encoding::Encoding;
use super::intervals::Intervals;
use super::source::Span;
use super::syntax::Occurrence;
use crate::wire::profile::Profile;

/// What to tell the author of a pattern in `Program::anchored`.
pub(super) const ANCHORS: &str = "XSD patterns take no anchors, so ^ and $ match those characters; \
    remove them, because a pattern always matches the whole text";

/// How many numbers a type may have and still count as a choice of literals.
const MAX_LITERALS: i128 = 8;

#[derive(Debug, Default)]
pub(super) struct Program {
    pub(super) root: Use,
    pub(super) types: Vec<Type>,
    /// Types share these, and so the few that there are stay in the processor's cache.
    pub(super) verdicts: Vec<Verdicts>,
    pub(super) groups: Vec<Group>,
    /// What tags and strings hold. As with groups, a type can have an index into it before it is
    /// known, which is how a rule contains itself.
    pub(super) contents: Vec<Use>,
    /// The patterns, as indices into the types, that were written as if they took anchors.
    pub(super) anchored: Vec<usize>,
}

/// For each initial byte of deterministic CBOR, whether an item has a type, if that byte decides it.
pub(super) type Verdicts = [Option<bool>; 256];

/// A type, and the text that asks for it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Use {
    pub(super) id: usize,
    /// An index into the verdicts.
    pub(super) verdicts: usize,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Type {
    pub(super) kind: Kind,
    /// The deterministic encoding of each of its values, if those are a few short strings or
    /// integers, as keys are. The first word of each comes with it.
    pub(super) spellings: Vec<(u64, Vec<u8>)>,
    /// The text that defines it.
    pub(super) span: Span,
}

/// With a byte of its own for the variant, a match on this takes no arithmetic.
#[derive(Debug)]
#[repr(u8)]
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
    pub(super) choices: Vec<Sequence>,
    pub(super) span: Span,
    /// The group as a table, if it is the group of a map and is simple enough.
    pub(super) table: Option<Box<Table>>,
}

#[derive(Debug)]
pub(super) struct Sequence {
    pub(super) entries: Vec<Entry>,
    /// Whether none of them is a group.
    pub(super) is_flat: bool,
    /// The bytes with which its first element may begin in deterministic CBOR, unless it needs none.
    pub(super) initials: Option<Initials>,
}

/// A set of initial bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Initials([u64; 4]);

impl Initials {
    pub(super) fn of(all: &Verdicts) -> Self {
        let word = |verdicts: &[_]| {
            verdicts.iter().rfold(0, |bits, it| bits << 1 | u64::from(*it != Some(false)))
        };
        Self(core::array::from_fn(|index| word(&all[64 * index..][..64])))
    }

    pub(super) fn add(&mut self, other: Self) {
        self.0 = core::array::from_fn(|index| self.0[index] | other.0[index]);
    }

    pub(super) fn contains(&self, initial: u8) -> bool {
        self.0[usize::from(initial / 64)] >> (initial % 64) & 1 != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) occurs: Occurrence,
    pub(super) part: Part,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Part {
    Element(Use),
    Member(Member),
    Group(usize),
}

impl Part {
    /// The type that this is in an array, unless it is a group.
    pub(super) fn element(&self) -> Option<&Use> {
        match self {
            Self::Element(value) | Self::Member(Member { value, .. }) => Some(value),
            Self::Group(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub(super) key: Use,
    pub(super) has_cut: bool,
    pub(super) value: Use,
}

/// A set of the rows of a table.
pub(super) type Rows = u128;

#[derive(Debug)]
pub(super) struct Table {
    pub(super) rows: Vec<Row>,
    /// The rows whose key may begin with each byte, in deterministic CBOR.
    pub(super) by_initial: [Rows; 256],
    pub(super) required: Rows,
    pub(super) clauses: Vec<Clause>,
}

#[derive(Debug)]
pub(super) struct Row {
    pub(super) member: Member,
    pub(super) repeats: Repeats,
}

/// Whether a row takes more than one member.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub(super) enum Repeats {
    Never,
    /// Up to a count, or in step with other rows, which a table does not follow.
    Sometimes,
    Freely,
}

/// A rule on which rows have members. A set counts as having one if any of its rows does.
#[derive(Debug)]
pub(super) enum Clause {
    OneOf(Rows),
    Implies(Rows, Rows),
    NotBoth(Rows, Rows),
}

impl Program {
    pub(super) fn verdicts(&self, of: &Use) -> &Verdicts {
        &self.verdicts[of.verdicts]
    }

    pub(super) fn kind(&self, of: Use) -> &Kind {
        &self.types[of.id].kind
    }

    /// The entries of the group of a map, with those of the groups in it.
    pub(super) fn members(&self, group: usize) -> Vec<&Member> {
        let (mut members, mut due, mut seen) = (Vec::new(), vec![group], BTreeSet::from([group]));
        while let Some(group) = due.pop() {
            for entry in self.groups[group].choices.iter().flat_map(|it| &it.entries) {
                match &entry.part {
                    Part::Member(member) => members.push(member),
                    &Part::Group(inner) if seen.insert(inner) => due.push(inner),
                    _ => {}
                }
            }
        }
        members
    }

    /// Whether one of these types is made with a pattern that has an anchor.
    pub(super) fn has_anchor(&self, mut due: Vec<Use>) -> bool {
        let mut seen = BTreeSet::new();
        while let Some(next) = due.pop() {
            match self.kind(next) {
                _ if !seen.insert(next.id) => {}
                Kind::Choice(choices) => due.extend(choices),
                Kind::Both(both) => due.extend(both),
                _ => {}
            }
        }
        self.anchored.iter().any(|id| seen.contains(id))
    }

    /// Whether the type spells out its values, as the types do that tell alternatives apart.
    pub(super) fn is_literal(&self, of: Use) -> bool {
        match self.kind(of) {
            Kind::Leaf(Leaf::Float(_) | Leaf::String(..)) => true,
            Kind::Leaf(Leaf::Simple(set) | Leaf::Integers(set)) => {
                set.bounds()
                    .map(|(low, high)| high.saturating_sub(low).min(MAX_LITERALS) + 1)
                    .sum::<i128>()
                    <= MAX_LITERALS
            }
            Kind::Choice(choices) => choices
                .iter()
                .all(|&it| matches!(self.kind(it), Kind::Leaf(_)) && self.is_literal(it)),
            _ => false,
        }
    }

    /// Whether the type has so few values that a match with it says something.
    pub(super) fn is_specific(&self, of: Use) -> bool {
        !self.types[of.id].spellings.is_empty()
    }
}
