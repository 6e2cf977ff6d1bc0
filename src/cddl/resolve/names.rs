//! What names and generic parameters stand for.

use core::hash::{Hash, Hasher};
use std::collections::HashMap;

use super::Resolver;
use crate::cddl::source::{Fault, Result, Span};
use crate::cddl::syntax::{Expr, Form};

/// How many times the argument of a generic rule may be built from that of another.
const MAX_GENERATIONS: usize = 256;

/// How many names in a row may each stand for just the next.
const MAX_ALIASES: usize = 1024;

/// An expression, with the arguments of the rule that it is in.
#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    pub(in crate::cddl) expr: &'a Expr,
    scope: usize,
}

impl<'a> Term<'a> {
    pub(super) fn closed(expr: &'a Expr) -> Self {
        Self { expr, scope: 0 }
    }

    /// An expression inside this one. If it has no parameter, it is the same term in every scope.
    pub(super) fn part(self, expr: &'a Expr) -> Self {
        Self { expr, scope: if expr.is_generic { self.scope } else { 0 } }
    }

    fn identity(self) -> (*const Expr, usize) {
        (self.expr, self.scope)
    }
}

impl PartialEq for Term<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Term<'_> {}

impl Hash for Term<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// Each list of arguments once, so that a generic rule that contains itself comes to an end.
pub(super) struct Scopes<'a> {
    /// The arguments, and their generation.
    lists: Vec<(Vec<Term<'a>>, usize)>,
    indices: HashMap<Vec<Term<'a>>, usize>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new() -> Self {
        Self { lists: vec![(Vec::new(), 0)], indices: HashMap::from([(Vec::new(), 0)]) }
    }

    /// The argument, if `term` is a parameter. No argument is a parameter itself.
    pub(super) fn substitute(&self, term: Term<'a>) -> Term<'a> {
        match term.expr.form {
            Form::Parameter(index) => self.lists[term.scope].0[index],
            _ => term,
        }
    }

    fn enter(&mut self, arguments: Vec<Term<'a>>) -> Option<usize> {
        let generation = arguments.iter().map(|it| self.lists[it.scope].1 + 1).max().unwrap_or(0);
        (generation <= MAX_GENERATIONS).then(|| {
            *self.indices.entry(arguments).or_insert_with_key(|arguments| {
                self.lists.push((arguments.clone(), generation));
                self.lists.len() - 1
            })
        })
    }
}

impl<'a> Resolver<'a> {
    /// The type or group that `term` stands for. A socket with no plug stands for nothing.
    pub(super) fn follow(&mut self, start: Term<'a>) -> Result<Option<Term<'a>>> {
        let mut term = start;
        for _ in 0..MAX_ALIASES {
            term = self.scopes.substitute(term);
            let next = match &term.expr.form {
                Form::Name(name, arguments) => self.call(term, name, arguments)?,
                Form::Unwrap(name) => {
                    self.deeper(term.expr.span, |it| it.unwrap(term.part(name)))?
                }
                _ => return Ok(Some(term)),
            };
            let Some(next) = next else { return Ok(None) };
            term = next;
        }
        Err(self.blame(
            start.expr.span,
            "is defined only by other names, in a circle or a very long chain",
        ))
    }

    fn call(
        &mut self,
        term: Term<'a>,
        name: &str,
        arguments: &'a [Expr],
    ) -> Result<Option<Term<'a>>> {
        let span = term.expr.span;
        let Some(body) = self.rule(span, name, arguments.len())? else { return Ok(None) };
        self.grow(span, 16 + name.len() + 64 * arguments.len())?;
        let arguments = arguments.iter().map(|it| self.scopes.substitute(term.part(it))).collect();
        match self.scopes.enter(arguments) {
            Some(scope) => Ok(Some(Term { scope, ..term }.part(body))),
            None => Err(self.error(span, format_args!("the arguments of {name} grow without end"))),
        }
    }

    /// The body of the rule that `name` stands for, when it has `given` arguments.
    pub(super) fn rule(&self, span: Span, name: &str, given: usize) -> Result<Option<&'a Expr>> {
        let Some(&index) = self.rules.by_name.get(name) else {
            if name.starts_with('$') {
                return Ok(None);
            }
            let advice = match name.contains("..") {
                true => "; a range needs spaces after a name".into(),
                false => self.rules.missing_modules(Some(name)),
            };
            return Err(self.error(span, format_args!("{name} is not defined{advice}")));
        };
        let rule = &self.rules.definitions[index];
        let (body, wanted) = (rule.body.as_ref().map_err(Fault::clone)?, rule.parameters);
        if wanted != given {
            let cause = format!("the number of arguments of {name} is {wanted}, not {given}");
            return Err(self.error(span, cause));
        }
        Ok(Some(body))
    }

    fn unwrap(&mut self, name: Term<'a>) -> Result<Option<Term<'a>>> {
        let Some(term) = self.follow(name)? else { return Ok(None) };
        match &term.expr.form {
            Form::Array(inner) | Form::Map(inner) | Form::Tag { content: inner, .. } => {
                Ok(Some(term.part(inner)))
            }
            _ => Err(self
                .blame(name.expr.span, "is not an array, a map or a tag, so `~` cannot unwrap it")),
        }
    }
}
