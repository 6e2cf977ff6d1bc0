//! Matching bytes against a program, by appendix C of RFC 8610.
//!
//! Without the forced inlining in this folder, checking the SUIT manifests of the benchmark `protocols` takes 17%
//! more instructions.

mod array;
mod blame;
mod content;
mod item;
mod leaf;
mod map;
mod members;
mod misfit;
mod miss;
mod orders;
mod picks;
mod run;
mod work;

use item::Item;
use map::MatchedMaps;
use misfit::Literals;
use miss::Miss;
pub(super) use run::Run;
use work::{Memo, Work};

use super::intervals::Intervals;
use super::program::{Kind, Leaf, Program, Type, Use};
use super::rules::Rules;
use crate::options::Options;
use crate::wire::head::{self, ARRAY, BYTES, MAP, TAG, TEXT, WIDE};
use crate::wire::profile::{ENCLOSED_DCBOR, Profile};
use crate::wire::word;

/// Where the item ends that matched.
type Outcome = Result<usize, Miss>;

/// What holds at a place in the data.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Mode {
    /// Whether it is known to follow a profile, and not just to be well-formed.
    is_deterministic: bool,
    /// Whether it is known that no map has a key twice, so that the keys need not be compared at each level.
    has_distinct_keys: bool,
    /// Whether it is dCBOR, where an integer may stand for a float.
    is_reduced: bool,
    /// Whether a miss is to say why.
    explains: bool,
    /// Whether the explanation looks past a fault, to compare alternatives by their literals.
    compares: bool,
    /// How many arrays, maps, tags and embedded items are around it.
    depth: u32,
}

impl Mode {
    fn inside(self) -> Self {
        Self { depth: self.depth.saturating_add(1), ..self }
    }

    fn profile(self) -> Profile {
        if self.is_reduced { Profile::Dcbor } else { Profile::Cde }
    }

    /// Whether only the verdict on deterministic CBOR is wanted.
    fn is_fast(self) -> bool {
        self.is_deterministic && !self.explains
    }

    fn quiet(self) -> Self {
        Self { explains: false, compares: false, ..self }
    }
}

struct Matcher<'a> {
    rules: &'a Rules,
    program: &'a Program,
    options: Options,
    data: &'a [u8],
    /// Outcomes by type, place and initial byte.
    memo: Memo<(usize, usize, u8, Mode), Outcome>,
    maps: MatchedMaps,
    literals: Literals,
    work: &'a mut Work,
}

impl<'a> Matcher<'a> {
    /// The verdict on the item with this initial byte, if that is enough to give one. In any CBOR, a
    /// head of one byte rules out what it does in deterministic CBOR.
    #[cfg_attr(for_speed, inline(always))]
    fn by_initial(&self, wanted: &Use, initial: u8, mode: Mode) -> Option<bool> {
        let verdict = self.program.verdicts(wanted)[usize::from(initial)];
        verdict.filter(|&matches| mode.is_deterministic || !matches && head::info(initial) < WIDE)
    }

    /// Matches the item that starts at `start`.
    #[cfg_attr(for_speed, inline(always))]
    fn at(&mut self, wanted: &Use, start: usize, mode: Mode) -> Outcome {
        match self.by_initial(wanted, self.data[start], mode) {
            Some(true) => Ok(self.end(start)),
            Some(false) => Err(Miss::expected(wanted, start, mode)),
            None => self.undecided_at(wanted, start, mode),
        }
    }

    /// Most such items are arrays and maps, which go a shorter way while only the verdict is wanted.
    #[inline(never)]
    fn undecided_at(&mut self, wanted: &Use, start: usize, mode: Mode) -> Outcome {
        let is_fast = mode.is_fast() && !self.work.remembers();
        match *self.program.kind(*wanted) {
            Kind::Array(group) if is_fast => self.array_at(group, start, mode),
            Kind::Map(group) if is_fast => self.map_at(group, start, mode),
            _ => self.other_at(wanted, start, mode),
        }
    }

    /// Begins that shorter way, and gives the array or map with the mode inside it. It ends with `ascend`.
    #[cfg_attr(for_speed, inline(always))]
    fn enter(&mut self, start: usize, mode: Mode) -> Result<(Item, Mode), Miss> {
        self.work.spend(1, start)?;
        self.work.descend(start)?;
        // The mode is known to be so, and the compiler is to know it too.
        let inside =
            Mode { is_deterministic: true, explains: false, compares: false, ..mode.inside() };
        Ok((Item::at(self.data, start), inside))
    }

    #[inline(never)]
    fn other_at(&mut self, wanted: &Use, start: usize, mode: Mode) -> Outcome {
        let Type { spellings, kind, .. } = &self.program.types[wanted.id];
        let end = match kind {
            _ if !mode.is_deterministic => {
                return self.undecided_item(wanted, &Item::at(self.data, start), mode);
            }
            _ if !spellings.is_empty() => {
                let word = word::word(self.data, start);
                let is_here = |(first, bytes): &&(u64, Vec<u8>)| {
                    word & word::first_bytes(bytes.len()) == *first
                        && (bytes.len() <= 8 || self.data[start..].starts_with(bytes))
                };
                spellings.iter().find(is_here).map(|(_, bytes)| start + bytes.len())
            }
            Kind::Leaf(Leaf::Length(BYTES | TEXT, lengths)) => {
                let Item { head, body, .. } = Item::at(self.data, start);
                lengths.contains(head.argument).then(|| body + head.argument as usize)
            }
            _ => return self.undecided(wanted, &Item::at(self.data, start), mode),
        };
        end.ok_or_else(|| Miss::expected(wanted, start, mode))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn item(&mut self, wanted: &Use, item: &Item, mode: Mode) -> Outcome {
        match self.by_initial(wanted, item.head.initial, mode) {
            Some(true) => Ok(self.end(item.start)),
            Some(false) => Err(Miss::expected(wanted, item.start, mode)),
            None => self.undecided_item(wanted, item, mode),
        }
    }

    #[inline(never)]
    fn undecided_item(&mut self, wanted: &Use, item: &Item, mode: Mode) -> Outcome {
        self.undecided(wanted, item, mode)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn undecided(&mut self, wanted: &Use, item: &Item, mode: Mode) -> Outcome {
        self.work.spend(1, item.start)?;
        let outcome = match self.program.kind(*wanted) {
            Kind::Leaf(leaf) => self.leaf(leaf, item, mode),
            // A tag is no choice, and the depth of the data limits how many are inside one another.
            Kind::Tag(numbers, content) => self.tag(wanted, numbers, *content, item, mode),
            kind => {
                self.work.descend(item.start)?;
                let outcome = match self.work.remembers() {
                    true => self.remembered(wanted, kind, item, mode),
                    false => self.composite(wanted, kind, item, mode),
                };
                self.work.ascend();
                outcome
            }
        };
        // What did not get into the item is best told by the outermost name for it.
        outcome.map_err(|miss| {
            if miss.progress() > 0 { miss } else { Miss::expected(wanted, item.start, mode) }
        })
    }

    #[cold]
    fn remembered(&mut self, wanted: &Use, kind: &'a Kind, item: &Item, mode: Mode) -> Outcome {
        let key = (wanted.id, item.start, item.head.initial, mode);
        if let Some(outcome) = self.memo.get(&key) {
            return outcome.clone();
        }
        let outcome = self.composite(wanted, kind, item, mode);
        self.memo.insert(self.work, key, &outcome);
        outcome
    }

    #[cfg_attr(for_speed, inline(always))]
    fn composite(&mut self, wanted: &Use, kind: &'a Kind, item: &Item, mode: Mode) -> Outcome {
        match (kind, item.head.major()) {
            (Kind::Any, _) => Ok(self.end(item.start)),
            (Kind::Choice(choices), _) => self.choice(choices, item, mode),
            (Kind::Both(both), _) => self.both(both, item, mode),
            (Kind::Not(inner), _) => match self.item(inner, item, mode.quiet()) {
                Ok(_) => Err(Miss::default()),
                Err(_) => Ok(self.end(item.start)),
            },
            (&Kind::Array(group), ARRAY) => self.array(group, item, mode.inside()),
            (&Kind::Map(group), MAP) => self.map(group, item, mode.inside()),
            (&Kind::Embedded { profile, is_sequence, content }, BYTES) => self.embedded(
                wanted,
                profile,
                is_sequence,
                &self.program.contents[content],
                item,
                mode,
            ),
            (Kind::Encoded(encoding, content), TEXT) => {
                self.encoded(encoding, &self.program.contents[*content], item, mode)
            }
            _ => Err(Miss::default()),
        }
    }

    fn both(&mut self, [target, constraint]: &[Use; 2], item: &Item, mode: Mode) -> Outcome {
        if self.by_initial(constraint, item.head.initial, mode) == Some(true) {
            return self.item(target, item, mode);
        }
        let outer = self.maps.begin(item.start);
        let outcome = self.item(target, item, mode).and_then(|_| self.item(constraint, item, mode));
        self.maps.end(outer);
        outcome
    }

    fn choice(&mut self, choices: &[Use], item: &Item, mode: Mode) -> Outcome {
        self.work.count(choices.len() / 16);
        let mut furthest = Miss::default();
        for choice in choices {
            let outcome = match (
                self.by_initial(choice, item.head.initial, mode),
                self.program.kind(*choice),
            ) {
                (Some(false), _) => continue,
                (Some(true), _) => return Ok(self.end(item.start)),
                (None, Kind::Tag(numbers, content)) => {
                    self.tag(choice, numbers, *content, item, mode)
                }
                (None, _) => self.undecided_item(choice, item, mode),
            };
            match outcome {
                Ok(end) => return Ok(end),
                Err(miss) => furthest.or_alternative(miss, &self.literals),
            }
        }
        Err(furthest)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn tag(
        &mut self,
        tag: &Use,
        numbers: &Intervals,
        content: usize,
        item: &Item,
        mode: Mode,
    ) -> Outcome {
        if item.head.major() != TAG || !numbers.contains(item.head.argument) {
            return Err(Miss::default());
        }
        let is_reduced = mode.is_reduced || item.head.argument == ENCLOSED_DCBOR;
        let (content, mode) =
            (&self.program.contents[content], Mode { is_reduced, ..mode.inside() });
        self.part(content, item.body, mode).map_err(|miss| {
            // The line of `time` or `uri` in the prelude would not help anyone.
            let is_prelude = mode.explains && self.rules.source.is_prelude(content.span.start);
            if is_prelude { Miss::expected(tag, item.start, mode) } else { miss.with_progress(1) }
        })
    }
}
