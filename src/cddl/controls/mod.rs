//! The control operators. Most make a type that an item must match as well as the target.

mod abnf;
mod regexp;

use core::ops::Bound::{Excluded, Included, Unbounded};

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

use super::constant::Constant;
use super::encoding::Encoding;
use super::intervals::Intervals;
use super::program::{Kind, Leaf, Use};
use super::resolve::{Resolver, Term};
use super::source::{Fault, Result, Span};
use crate::wire::head::{BYTES, TEXT};
use crate::wire::profile::Profile;

/// How many bytes the automaton of one pattern may take.
const MAX_PATTERN_SIZE: usize = 32 << 20;

/// How many brackets or rules of a pattern may be inside one another.
const MAX_PATTERN_NESTING: usize = 32;

/// The controls that neither look inside a string nor spell an item.
const PLAIN: &str =
    "default feature plus cat det size and within eq ne bits lt le gt ge regexp abnf abnfb";

fn is_known(name: &str) -> bool {
    PLAIN.split(' ').any(|it| it == name)
        || embedding(name).is_some()
        || Encoding::named(name).is_some()
}

/// The profile of the CBOR that the control `name` finds in a string, and whether it is a sequence.
fn embedding(name: &str) -> Option<(Option<Profile>, bool)> {
    let single = name.strip_suffix("seq");
    let profile = match single.unwrap_or(name) {
        "cbor" => None,
        "cde" => Some(Profile::Cde),
        "dcbor" => Some(Profile::Dcbor),
        _ => return None,
    };
    Some((profile, single.is_some()))
}

impl<'a> Resolver<'a> {
    pub(super) fn check_control(&self, span: Span, name: &str) -> Result<()> {
        if is_known(name) { Ok(()) } else { Err(self.unknown(span, name)) }
    }

    fn unknown(&self, span: Span, name: &str) -> Fault {
        self.error(span, format_args!("the control .{name} is not supported"))
    }

    pub(super) fn control(
        &mut self,
        span: Span,
        name: &str,
        operands: [Term<'a>; 2],
    ) -> Result<Use> {
        let target = self.resolve(operands[0])?;
        let constraint = match self.container(name, operands[1]) {
            Some(kind) => self.add(span, kind)?,
            None => {
                let controller = self.resolve(operands[1])?;
                match name {
                    "default" | "feature" => return Ok(target),
                    "plus" | "cat" | "det" => {
                        return self.compute(span, name, [target, controller]);
                    }
                    "size" => return self.size(span, target, controller),
                    _ => self.constraint(span, name, controller)?,
                }
            }
        };
        // In `bytes .cbor x` the target says nothing that the control does not.
        let mut verdicts =
            self.program.verdicts(&target).iter().zip(self.program.verdicts(&constraint));
        if verdicts.all(|(&outer, &inner)| outer == Some(true) || inner == Some(false)) {
            return Ok(constraint);
        }
        self.add(span, Kind::Both([target, constraint]))
    }

    /// The type of the strings that hold `content`, if the control is one that looks inside.
    fn container(&mut self, name: &str, content: Term<'a>) -> Option<Kind> {
        match embedding(name) {
            Some((profile, is_sequence)) => {
                Some(Kind::Embedded { profile, is_sequence, content: self.content(content) })
            }
            None => Encoding::named(name).map(|it| Kind::Encoded(it, self.content(content))),
        }
    }

    fn constraint(&mut self, span: Span, name: &str, controller: Use) -> Result<Use> {
        let leaf = match name {
            "and" | "within" => return Ok(controller),
            "eq" => return self.equal(span, controller),
            "ne" => {
                return self.equal(span, controller).and_then(|it| self.add(span, Kind::Not(it)));
            }
            "bits" => Leaf::Bits(self.unsigned(controller)?),
            "lt" => Leaf::Numbers([Unbounded, Excluded(self.number(controller)?)]),
            "le" => Leaf::Numbers([Unbounded, Included(self.number(controller)?)]),
            "gt" => Leaf::Numbers([Excluded(self.number(controller)?), Unbounded]),
            "ge" => Leaf::Numbers([Included(self.number(controller)?), Unbounded]),
            "regexp" => {
                let pattern = self.pattern(controller, regexp::translate)?;
                let text = self.leaf(span, Leaf::Length(TEXT, Intervals::unsigned()))?;
                let pattern = self.leaf(controller.span, pattern)?;
                if regexp::has_anchor(&self.pattern_text(controller)?) {
                    self.program.anchored.push(pattern.id);
                }
                return self.add(span, Kind::Both([text, pattern]));
            }
            "abnf" => self.pattern(controller, |text| abnf::translate(text, abnf::Unit::Scalar))?,
            "abnfb" => self.pattern(controller, |text| abnf::translate(text, abnf::Unit::Byte))?,
            _ => return Err(self.unknown(span, name)),
        };
        self.leaf(span, leaf)
    }

    /// Strings have one of the sizes, and an unsigned integer fits the greatest.
    fn size(&mut self, span: Span, target: Use, controller: Use) -> Result<Use> {
        let sizes = self.unsigned(controller)?;
        if let Kind::Leaf(Leaf::Length(major @ (BYTES | TEXT), lengths)) = self.program.kind(target)
        {
            return self.leaf(span, Leaf::Length(*major, lengths.intersection(&sizes)));
        }
        let greatest = sizes.greatest().map_or(-1, |size| (1 << (8 * size.min(8))) - 1);
        let choices = vec![
            self.leaf(span, Leaf::Length(BYTES, sizes.clone()))?,
            self.leaf(span, Leaf::Length(TEXT, sizes))?,
            self.leaf(span, Leaf::Integers(Intervals::new(0..=greatest)))?,
        ];
        let sized = self.choice(span, choices)?;
        self.add(span, Kind::Both([target, sized]))
    }

    /// An integer equals the float of the same value, though not inside an array, a map or a tag.
    fn equal(&mut self, span: Span, value: Use) -> Result<Use> {
        let (mut choices, mut due) = (Vec::new(), vec![value]);
        while let Some(next) = due.pop() {
            self.grow(span, size_of::<Use>())?;
            match self.program.kind(next) {
                Kind::Choice(inner) => due.extend(inner),
                Kind::Leaf(Leaf::Integers(_) | Leaf::Float(_)) => {
                    // A set that is too large to spell out has only its integers.
                    let Ok(constants) = self.constants(next) else {
                        choices.push(next);
                        continue;
                    };
                    for constant in constants {
                        let Constant::Number(number) = constant else { continue };
                        choices.push(self.leaf(span, Leaf::Numbers([Included(number); 2]))?);
                    }
                }
                _ => choices.push(next),
            }
        }
        self.choice(span, choices)
    }

    fn pattern_text(&mut self, controller: Use) -> Result<String> {
        let text = match <[Constant; 1]>::try_from(self.constants(controller)?) {
            Ok([Constant::String(_, content)]) => String::from_utf8(content).ok(),
            _ => None,
        };
        text.ok_or_else(|| self.blame(controller.span, "is not one string of text"))
    }

    fn pattern(
        &mut self,
        controller: Use,
        translate: fn(&str) -> Result<String, String>,
    ) -> Result<Leaf> {
        let (span, text) = (controller.span, self.pattern_text(controller)?);
        let pattern = translate(&text).map_err(|cause| self.error(span, cause))?;
        // A class takes a few bytes to name, and kilobytes to hold.
        self.grow(span, 64 * pattern.len() + 8192 * pattern.matches("\\p").count())?;
        let regex = Regex::builder()
            .syntax(syntax::Config::new().utf8(false))
            .configure(Regex::config().utf8_empty(false).nfa_size_limit(Some(MAX_PATTERN_SIZE)))
            .build(&format!("^(?:{pattern})$"))
            .map_err(|_| self.error(span, "this pattern is too large"))?;
        self.grow(span, regex.memory_usage())?;
        Ok(Leaf::Pattern(regex))
    }

    /// The computed literals of RFC 9165, for each pair of values.
    fn compute(&mut self, span: Span, name: &str, operands: [Use; 2]) -> Result<Use> {
        let (targets, controllers) = (self.constants(operands[0])?, self.constants(operands[1])?);
        let mut results = Vec::new();
        for (target, controller) in
            targets.iter().flat_map(|a| controllers.iter().map(move |b| (a, b)))
        {
            let result = match (name, target, controller) {
                ("plus", Constant::Number(a), Constant::Number(b)) => {
                    a.plus(*b).map(Constant::Number).ok_or("has too many bits")
                }
                ("plus", ..) => Err("needs two numbers"),
                ("cat", Constant::String(major, a), Constant::String(_, b)) => join(*major, a, b),
                (_, Constant::String(major, a), Constant::String(_, b)) => {
                    join(*major, &dedent(a), &dedent(b))
                }
                _ => Err("needs two strings"),
            };
            let result = result.map_err(|cause| self.blame(span, cause))?;
            results.push(self.constant(span, result)?);
        }
        self.choice(span, results)
    }
}

fn join(major: u8, a: &[u8], b: &[u8]) -> Result<Constant, &'static str> {
    let content = [a, b].concat();
    if major == TEXT && core::str::from_utf8(&content).is_err() {
        return Err("is text that is not UTF-8");
    }
    Ok(Constant::String(major, content))
}

/// Takes from each line the indentation that all lines have that are not blank.
fn dedent(text: &[u8]) -> Vec<u8> {
    let lines = || text.split_inclusive(|&byte| byte == b'\n');
    let indent = |line: &[u8]| line.iter().take_while(|&&byte| byte == b' ').count();
    let is_blank = |line: &[u8]| matches!(line[indent(line)..], [] | [b'\n'] | [b'\r', b'\n']);
    let common = lines().filter(|line| !is_blank(line)).map(indent).min().unwrap_or(usize::MAX);
    lines().flat_map(|line| &line[indent(line).min(common)..]).copied().collect()
}
