//! Resolving every part of every rule, to find all the faults of a schema.

use super::{MAX_SIZE, Resolver, Term};
use crate::cddl::program::ANCHORS;
use crate::cddl::rules::Rules;
use crate::cddl::source::{Fault, Result};
use crate::cddl::syntax::{Expr, Form};

pub(in crate::cddl) fn faults(rules: &Rules) -> Vec<Fault> {
    let mut resolver = Resolver { faults: Some(Vec::new()), ..Resolver::new(rules) };
    let bodies = rules.definitions.iter().filter_map(|it| it.body.as_ref().ok());
    let mut due: Vec<(&Expr, bool)> = bodies.map(|body| (body, false)).collect();
    let mut outcome = Ok(());
    while let Some((expr, is_type)) = due.pop().filter(|_| outcome.is_ok()) {
        due.extend(expr.parts());
        let checked = resolver.check(expr, is_type);
        outcome = resolver.tolerate(checked).map(drop);
    }
    let last = outcome.and_then(|()| resolver.finish()).err();
    let anchored = resolver.program.anchored.iter().map(|&id| resolver.program.types[id].span);
    let anchors: Vec<_> = anchored.map(|span| resolver.error(span, ANCHORS)).collect();
    resolver.faults.into_iter().flatten().chain(anchors).chain(last).collect()
}

impl<'a> Resolver<'a> {
    /// Notes a fault and goes on, if all faults are wanted and there is room left.
    pub(super) fn tolerate<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match (result, &mut self.faults) {
            (Err(fault), Some(faults)) if self.size <= MAX_SIZE => {
                faults.push(fault);
                Ok(None)
            }
            (result, _) => result.map(Some),
        }
    }

    /// Checks as much of `expr` as does not depend on the arguments of its rule.
    fn check(&mut self, expr: &'a Expr, is_type: bool) -> Result<()> {
        let term = Term::closed(expr);
        if let Form::Control(name, _) = &expr.form {
            self.check_control(expr.span, name)?;
        }
        match &expr.form {
            Form::Name(name, arguments) if expr.is_generic => {
                self.rule(expr.span, name, arguments.len()).map(drop)
            }
            _ if expr.is_generic => Ok(()),
            _ if is_type => self.resolve(term).map(drop),
            _ => self.part(term).map(drop),
        }
    }
}
