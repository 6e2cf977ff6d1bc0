//! The values of a type, for the operators that take numbers or strings.

use core::ops::Bound;

use super::Resolver;
use crate::cddl::constant::{Constant, Number};
use crate::cddl::intervals::Intervals;
use crate::cddl::program::{Kind, Leaf, Use};
use crate::cddl::source::Result;

/// How many values an operand of `.plus`, `.cat` or `.det` may have.
const MAX_CONSTANTS: usize = 256;

impl Resolver<'_> {
    /// The values of a type that has few, and spells them all out.
    pub(in crate::cddl) fn constants(&mut self, of: Use) -> Result<Vec<Constant>> {
        let (mut constants, mut due) = (Vec::new(), vec![of]);
        while let Some(next) = due.pop() {
            let mut size = size_of::<Constant>();
            match self.program.kind(next) {
                Kind::Choice(choices) => due.extend(choices.iter().rev()),
                Kind::Leaf(Leaf::Integers(set)) => {
                    let values =
                        set.bounds().flat_map(|(low, high)| low..=high).take(MAX_CONSTANTS + 1);
                    constants.extend(values.map(|value| Constant::Number(Number::Integer(value))));
                }
                Kind::Leaf(Leaf::Float(value)) => {
                    constants.push(Constant::Number(Number::Float(*value)))
                }
                Kind::Leaf(Leaf::String(major, content)) => {
                    size += content.len();
                    constants.push(Constant::String(*major, content.clone()));
                }
                _ => return Err(self.blame(of.span, "is not a constant")),
            }
            if constants.len() > MAX_CONSTANTS {
                return Err(self.blame(of.span, "is not a constant"));
            }
            self.grow(of.span, size)?;
        }
        Ok(constants)
    }

    pub(in crate::cddl) fn number(&mut self, of: Use) -> Result<Number> {
        match self.constants(of)?[..] {
            [Constant::Number(number)] => Ok(number),
            _ => Err(self.blame(of.span, "is not one number")),
        }
    }

    /// The unsigned integers in a type that says how large something is or which number it has.
    pub(in crate::cddl) fn unsigned(&mut self, of: Use) -> Result<Intervals> {
        let set = self.integers(of)?.intersection(&Intervals::unsigned());
        let is_empty_on_purpose = matches!(self.program.kind(of), Kind::Leaf(Leaf::Integers(_)));
        if set.greatest().is_none() && !is_empty_on_purpose {
            return Err(self.blame(of.span, "has no unsigned integer"));
        }
        Ok(set)
    }

    pub(super) fn integers_of_all(&mut self, choices: &[Use]) -> Result<Intervals> {
        let mut bounds = Vec::new();
        for &choice in choices {
            bounds.extend(self.integers(choice)?.bounds());
        }
        Ok(bounds.into_iter().collect())
    }

    fn integers(&mut self, of: Use) -> Result<Intervals> {
        let set = self.deeper(of.span, |this| {
            Ok(match *this.program.kind(of) {
                Kind::Any => Intervals::default().complement(),
                Kind::Choice(ref choices) => this.integers_of_all(&choices.clone())?,
                Kind::Both([a, b]) => this.integers(a)?.intersection(&this.integers(b)?),
                Kind::Not(inner) => this.integers(inner)?.complement(),
                Kind::Leaf(Leaf::Integers(ref set)) => set.clone(),
                Kind::Leaf(Leaf::Numbers([low, high])) => {
                    Intervals::new(first_within(low, 1)..=first_within(high, -1))
                }
                Kind::Leaf(Leaf::Bits(_)) => {
                    return Err(this.blame(of.span, "is not supported as a set of numbers"));
                }
                _ => Intervals::default(),
            })
        })?;
        self.grow(of.span, 32 * (1 + set.bounds().len()))?;
        Ok(set)
    }
}

/// The first integer that `bound` lets in, going up if `step` is 1 and down if it is -1.
pub(super) fn first_within(bound: Bound<Number>, step: i128) -> i128 {
    let (Bound::Included(number) | Bound::Excluded(number)) = bound else {
        return if step > 0 { i128::MIN } else { i128::MAX };
    };
    let whole = match number {
        Number::Integer(value) => value,
        Number::Float(value) => (if step > 0 { value.ceil() } else { value.floor() }) as i128,
    };
    let is_on_bound = number.compare(Number::Integer(whole)).is_some_and(|it| it.is_eq());
    whole.saturating_add(if is_on_bound && bound == Bound::Excluded(number) { step } else { 0 })
}
