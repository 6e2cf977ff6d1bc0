//! From syntax to a program. Only what the chosen rule reaches is looked at.
//!
//! The inside of an array, a map, a tag or a string waits in a queue. So a type that is met again
//! while it is being resolved contains itself with nothing around it, which is an error.

mod groups;
mod initial;
mod lint;
mod names;
mod sets;
mod table;

use core::fmt::Display;
use core::ops::Bound::{Excluded, Included};
use std::collections::{HashMap, VecDeque};

pub(super) use lint::faults;
pub(super) use names::Term;

use super::constant::{Constant, Number};
use super::intervals::Intervals;
use super::program::{Kind, Leaf, Program, Type, Use, Verdicts};
use super::rules::{Definition, Rules};
use super::source::{Fault, Result, Span};
use super::syntax::{Expr, Form, Occurrence};
use crate::wire::head::{
    BYTES, DOUBLE, HALF, INDEFINITE, MAP, NEGATIVE, SIMPLE, TAG, UNSIGNED, WIDE,
};

/// How many types or groups may be inside one another with no array, map or tag between them.
const MAX_DEPTH: usize = 256;

/// About how many bytes a program may take.
const MAX_SIZE: usize = 128 << 20;

/// A choice with up to so many parts is copied into one around it, which saves a call.
const MAX_FLATTENED: usize = 16;

pub(super) fn resolve(rules: &Rules, rule: &Definition) -> Result<Program> {
    let (mut resolver, body) = (Resolver::new(rules), rule.body.as_ref().map_err(Fault::clone)?);
    if rule.parameters > 0 {
        return Err(resolver.error(rule.name, "data cannot be checked against a generic rule"));
    }
    resolver.program.root = resolver.resolve(Term::closed(body))?;
    if rules.source.is_prelude(body.span.start) || body.span == rule.name {
        resolver.program.root.span = rule.name;
    }
    resolver.finish()?;
    Ok(resolver.program)
}

pub(super) struct Resolver<'a> {
    rules: &'a Rules,
    pub(super) program: Program,
    scopes: names::Scopes<'a>,
    /// Each type, or none while it is being resolved.
    types: HashMap<Term<'a>, Option<Use>>,
    verdicts: HashMap<Verdicts, usize>,
    groups: HashMap<Term<'a>, usize>,
    queue: VecDeque<(Slot, Term<'a>)>,
    depth: usize,
    size: usize,
    /// The faults so far, if the first one is not to end the work.
    faults: Option<Vec<Fault>>,
}

enum Slot {
    Content(usize),
    Group(usize),
}

impl<'a> Resolver<'a> {
    fn new(rules: &'a Rules) -> Self {
        let (program, types, verdicts, groups, queue, depth, size, faults) = Default::default();
        let scopes = names::Scopes::new();
        Self { rules, program, scopes, types, verdicts, groups, queue, depth, size, faults }
    }

    /// Resolves all that waits in the queue.
    fn finish(&mut self) -> Result<()> {
        while let Some((slot, term)) = self.queue.pop_front() {
            match slot {
                Slot::Content(index) => {
                    let content = self.resolve(term);
                    self.program.contents[index] = self.tolerate(content)?.unwrap_or_default();
                }
                Slot::Group(index) => self.program.groups[index].choices = self.choices(term)?,
            }
        }
        self.finish_groups()
    }

    pub(super) fn error(&self, span: Span, cause: impl Display) -> Fault {
        self.rules.source.error(span.start, cause)
    }

    /// An error that begins with the text of `span`.
    pub(super) fn blame(&self, span: Span, cause: impl Display) -> Fault {
        self.error(span, format_args!("{} {cause}", self.rules.source.quote(span)))
    }

    /// Accounts for memory, or for work of about the same amount.
    pub(super) fn grow(&mut self, span: Span, bytes: usize) -> Result<()> {
        self.size = self.size.saturating_add(bytes);
        if self.size > MAX_SIZE {
            let cause = format!("the schema expands to more than {} MiB", MAX_SIZE >> 20);
            return Err(self.error(span, cause));
        }
        Ok(())
    }

    fn deeper<T>(&mut self, span: Span, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            let cause = format!("contains itself, or nests more than {MAX_DEPTH} deep");
            return Err(self.blame(span, cause));
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    pub(super) fn add(&mut self, span: Span, kind: Kind) -> Result<Use> {
        let parts = if let Kind::Choice(choices) = &kind { choices.len() } else { 0 };
        self.grow(span, size_of::<Type>() + 2 * size_of::<Verdicts>() + 64 * parts)?;
        let verdicts = self.verdicts(&kind);
        let spellings = initial::spellings(&self.program, &kind).unwrap_or_default();
        self.program.types.push(Type { spellings, kind, span });
        Ok(Use { id: self.program.types.len() - 1, verdicts, span })
    }

    fn verdicts(&mut self, kind: &Kind) -> usize {
        *self.verdicts.entry(initial::verdicts(&self.program, kind)).or_insert_with_key(|&new| {
            self.program.verdicts.push(new);
            self.program.verdicts.len() - 1
        })
    }

    pub(super) fn leaf(&mut self, span: Span, leaf: Leaf) -> Result<Use> {
        self.add(span, Kind::Leaf(leaf))
    }

    /// Queues the content of a tag or a string, and returns its index.
    pub(super) fn content(&mut self, term: Term<'a>) -> usize {
        let index = self.program.contents.len();
        self.program.contents.push(Use::default());
        self.queue.push_back((Slot::Content(index), term));
        index
    }

    pub(super) fn resolve(&mut self, term: Term<'a>) -> Result<Use> {
        let span = self.scopes.substitute(term).expr.span;
        let Some(term) = self.follow(term)? else {
            return self.choice(span, Vec::new());
        };
        let resolved = match self.types.get(&term) {
            Some(&Some(resolved)) => resolved,
            Some(None) => {
                return Err(self.blame(span, "contains itself outside any array, map or tag"));
            }
            None => {
                self.types.insert(term, None);
                let resolved = self.deeper(span, |it| it.build(term, span));
                let resolved = resolved.inspect_err(|_| _ = self.types.remove(&term))?;
                self.types.insert(term, Some(resolved));
                resolved
            }
        };
        Ok(Use { span, ..resolved })
    }

    fn build(&mut self, term: Term<'a>, used_at: Span) -> Result<Use> {
        let span = term.expr.span;
        let kind = match &term.expr.form {
            Form::Any => Kind::Any,
            Form::Constant(constant) => return self.constant(span, constant.clone()),
            Form::Choice(choices) => return self.choice_of(term, choices),
            Form::Range { bounds, is_inclusive } => return self.range(term, bounds, *is_inclusive),
            Form::Control(name, operands) => {
                return self.control(span, name, operands.each_ref().map(|it| term.part(it)));
            }
            Form::Values(group) => return self.values(span, term.part(group)),
            Form::Major(major, number) => return self.major(term, *major, number.as_deref()),
            Form::Array(group) => Kind::Array(self.group(term.part(group))),
            Form::Map(group) => return self.map(span, term.part(group)),
            Form::Tag { number, content } => Kind::Tag(
                self.head_numbers(term, number.as_deref())?,
                self.content(term.part(content)),
            ),
            // Names have been followed.
            _ => return Err(self.blame(used_at, "is a group, and a type is needed here")),
        };
        self.add(span, kind)
    }

    fn map(&mut self, span: Span, group: Term<'a>) -> Result<Use> {
        let kind = Kind::Map(self.group(group));
        let mut map = self.add(span, kind)?;
        // `.and {+ any => any}` is how schemas say that a map is not empty.
        if let Some(Occurrence { min, max }) = self.wildcard(group)? {
            let lengths = Kind::Leaf(Leaf::Length(MAP, Intervals::new(min.into()..=max.into())));
            map.verdicts = self.verdicts(&lengths);
        }
        Ok(map)
    }

    pub(super) fn constant(&mut self, span: Span, constant: Constant) -> Result<Use> {
        let leaf = match constant {
            Constant::Number(Number::Integer(value)) => {
                Leaf::Integers(Intervals::new(value..=value))
            }
            Constant::Number(Number::Float(value)) => Leaf::Float(value),
            Constant::String(major, content) => {
                self.grow(span, content.len())?;
                Leaf::String(major, content)
            }
        };
        self.leaf(span, leaf)
    }

    fn choice_of(&mut self, term: Term<'a>, choices: &'a [Expr]) -> Result<Use> {
        let mut resolved = Vec::with_capacity(choices.len());
        for choice in choices {
            resolved.push(self.resolve(term.part(choice))?);
        }
        self.choice(term.expr.span, resolved)
    }

    /// A choice. One between integers alone becomes a set, which is searched and not tried in turn.
    pub(super) fn choice(&mut self, span: Span, choices: Vec<Use>) -> Result<Use> {
        if let [only] = choices[..] {
            return Ok(only);
        }
        let is_integers =
            |&it: &Use| matches!(self.program.kind(it), Kind::Leaf(Leaf::Integers(_)));
        if !choices.iter().all(is_integers) {
            let flattened = choices.into_iter().flat_map(|it| match self.program.kind(it) {
                Kind::Choice(inner) if inner.len() <= MAX_FLATTENED => inner.clone(),
                _ => vec![it],
            });
            return self.add(span, Kind::Choice(flattened.collect()));
        }
        let set = self.integers_of_all(&choices)?;
        self.leaf(span, Leaf::Integers(set))
    }

    fn range(&mut self, term: Term<'a>, bounds: &'a [Expr; 2], is_inclusive: bool) -> Result<Use> {
        let span = term.expr.span;
        let low = self.resolve(term.part(&bounds[0]))?;
        let high = self.resolve(term.part(&bounds[1]))?;
        let leaf = match (self.number(low)?, self.number(high)?) {
            (Number::Integer(low), Number::Integer(high)) => {
                Leaf::Integers(Intervals::new(low..=high - i128::from(!is_inclusive)))
            }
            (low @ Number::Float(_), high @ Number::Float(_)) => Leaf::Floats([
                Included(low),
                if is_inclusive { Included(high) } else { Excluded(high) },
            ]),
            _ => return Err(self.blame(span, "needs two integers or two floats as its bounds")),
        };
        self.leaf(span, leaf)
    }

    fn head_numbers(&mut self, term: Term<'a>, number: Option<&'a Expr>) -> Result<Intervals> {
        let Some(number) = number else { return Ok(Intervals::unsigned()) };
        let number = self.resolve(term.part(number))?;
        self.unsigned(number)
    }

    /// The values that can be written with a head (RFC 8610 section 2.2.3, RFC 9682 section 3.2).
    fn major(&mut self, term: Term<'a>, major: u8, number: Option<&'a Expr>) -> Result<Use> {
        let (span, numbers) = (term.expr.span, self.head_numbers(term, number)?);
        if major == TAG {
            let any = self.add(span, Kind::Any)?;
            self.program.contents.push(any);
            return self.add(span, Kind::Tag(numbers, self.program.contents.len() - 1));
        }
        if major == SIMPLE {
            let two_bytes = numbers.contains(WIDE).then_some((32, 255));
            let simple = Leaf::Simple(numbers.bounds().chain(two_bytes).collect());
            let widest = (HALF..=DOUBLE).rfind(|initial| numbers.contains(initial - SIMPLE));
            let leaves = [simple].into_iter().chain(widest.map(Leaf::Width));
            let choices = leaves.map(|leaf| self.leaf(span, leaf)).collect::<Result<_>>()?;
            return self.choice(span, choices);
        }
        let (low, high) = match number.and(numbers.greatest()).map(u8::try_from) {
            None => (0, u64::MAX.into()),
            Some(Ok(info @ ..WIDE)) => (info.into(), info.into()),
            Some(Ok(info @ WIDE..28)) => (0, (1 << (8 << (info - WIDE))) - 1),
            Some(Ok(INDEFINITE)) if major >= BYTES => (0, u64::MAX.into()),
            _ => return Err(self.blame(span, "does not describe any CBOR item")),
        };
        let leaf = match major {
            UNSIGNED => Leaf::Integers(Intervals::new(low..=high)),
            NEGATIVE => Leaf::Integers(Intervals::new(!high..=!low)),
            _ => Leaf::Length(major, Intervals::new(low..=high)),
        };
        self.leaf(span, leaf)
    }
}
