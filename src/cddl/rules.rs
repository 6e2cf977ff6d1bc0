//! The rules of a schema by name, each joined from the statements about it.

use std::collections::HashMap;

use super::source::{Fault, Result, Source, Span};
use super::syntax::{Assignment, Directive, Entry, Expr, File, Form, Statement};
use crate::error::{Error, ErrorKind};

/// All that the statements say of one name.
#[derive(Debug)]
pub(super) struct Definition {
    pub(super) name: Span,
    pub(super) parameters: usize,
    pub(super) body: Result<Expr>,
}

#[derive(Debug)]
pub(super) struct Rules {
    pub(super) source: Source,
    pub(super) definitions: Vec<Definition>,
    pub(super) by_name: HashMap<String, usize>,
    /// The faults that only `lint` reports.
    pub(super) remarks: Vec<Fault>,
    first: Option<String>,
    /// The name of each statement, in the order of the text.
    names: Vec<Span>,
    /// The directives whose module is missing.
    unmet: Vec<Directive>,
}

impl Rules {
    pub(super) fn new(
        source: Source,
        files: Vec<File>,
        statements: &[Statement],
        remarks: Vec<Fault>,
    ) -> Self {
        let names = files.iter().flat_map(|it| &it.statements).map(|it| it.name).collect();
        let unmet = files.into_iter().flat_map(|it| it.directives).filter(|it| it.file.is_err());
        let first = statements.iter().find(|it| !source.is_prelude(it.name.start));
        let (first, sorted) = (first.map(|it| it.key.clone()), by_key(statements.iter()));
        let by_name =
            sorted.iter().zip(0..).map(|(it, index)| (it[0].key.clone(), index)).collect();
        let definitions = sorted.iter().map(|it| join(&source, it)).collect();
        Self { source, definitions, by_name, remarks, first, names, unmet: unmet.collect() }
    }

    /// The name of the first rule after the prelude.
    pub(super) fn first_name(&self) -> Option<&str> {
        self.first.as_deref()
    }

    /// The name of the rule in whose text `at` lies.
    pub(super) fn name_at(&self, at: usize) -> &str {
        let after = self.names.partition_point(|name| name.start <= at);
        self.source.get(self.names[after.saturating_sub(1)])
    }

    /// The error for a schema that lacks the rule `name`, or has no rule at all.
    pub(super) fn no_rule(&self, name: Option<&str>) -> Error {
        let (spaced, modules) = (name.map(|it| format!(" {it}")), self.missing_modules(name));
        let message = format!("the schema has no rule{}{modules}", spaced.unwrap_or_default());
        Error::new(ErrorKind::InvalidSchema, message)
    }

    /// The end of a message, which names the missing modules that could have defined `name`.
    pub(super) fn missing_modules(&self, name: Option<&str>) -> String {
        let could_define = |it: &&Directive| {
            let is_open = it.names.is_empty() || it.takes_all(&self.source);
            name.is_none_or(|name| {
                let bare = name.strip_prefix(&it.prefix).unwrap_or(name);
                is_open && name.contains(&it.prefix)
                    || [name, bare].iter().any(|name| it.lists(&self.source, name))
            })
        };
        let mut clauses = Vec::new();
        for Directive { module, file, .. } in self.unmet.iter().filter(could_define).take(8) {
            let clause = file.as_ref().err().map(|fate| format!("the module {module} {fate}"));
            clauses.extend(clause.filter(|it| !clauses.contains(it)));
        }
        clauses.iter().map(|clause| format!(", and {clause}")).collect()
    }
}

/// The places at which statements contradict earlier ones.
pub(super) fn conflicts<'a>(
    source: &Source,
    statements: impl Iterator<Item = &'a Statement>,
) -> Vec<Fault> {
    let sorted = by_key(statements.filter(|it| it.body.is_ok()));
    let mut faults = Vec::new();
    for statements in sorted {
        let mut parts = Parts::default();
        faults.extend(
            statements.iter().filter_map(|it| parts.add(source, statements[0], it).err()).take(100),
        );
    }
    faults
}

fn by_key<'a>(statements: impl Iterator<Item = &'a Statement>) -> Vec<Vec<&'a Statement>> {
    let (mut indices, mut sorted) = (HashMap::new(), Vec::<Vec<_>>::new());
    for statement in statements {
        match *indices.entry(&statement.key).or_insert(sorted.len()) {
            new if new == sorted.len() => sorted.push(vec![statement]),
            known => sorted[known].push(statement),
        }
    }
    sorted
}

/// Makes one definition of the statements about one name, of which there is at least one.
fn join(source: &Source, statements: &[&Statement]) -> Definition {
    let (&Statement { name, parameters, .. }, mut parts) = (statements[0], Parts::default());
    let added = statements.iter().try_for_each(|it| parts.add(source, statements[0], it));
    // No one stretch of text has all the choices, so the name stands for them.
    let expr = |form| Expr { form, span: name, is_generic: parameters > 0 };
    let body = added.map(|()| match (parts.adds, &parts.bodies[..]) {
        (Some(Assignment::AddGroup), bodies) => {
            expr(Form::Group(bodies.iter().map(|&it| vec![Entry::plain(it.clone())]).collect()))
        }
        (_, &[only]) => only.clone(),
        (_, bodies) => expr(Form::Choice(bodies.iter().copied().cloned().collect())),
    });
    Definition { name, parameters, body }
}

#[derive(Default)]
struct Parts<'a> {
    bodies: Vec<&'a Expr>,
    /// The body that follows `=`.
    defined: Option<&'a Expr>,
    adds: Option<Assignment>,
}

impl<'a> Parts<'a> {
    fn add(&mut self, source: &Source, first: &Statement, statement: &'a Statement) -> Result<()> {
        let body = statement.body.as_ref().map_err(Fault::clone)?;
        let conflict = |cause: &str| {
            let (text, line) = (source.get(first.name), source.line(first.name.start));
            Err(source.error(statement.name.start, format_args!("{text} {cause} in {line}")))
        };
        if statement.parameters != first.parameters {
            return conflict("has another number of parameters");
        }
        match (statement.assignment, self.defined) {
            (Assignment::Define, None) => self.defined = Some(body),
            (Assignment::Define, Some(defined)) if defined == body => return Ok(()),
            (Assignment::Define, _) => return conflict("is already defined differently"),
            (assignment, _) if *self.adds.get_or_insert(assignment) == assignment => {}
            _ => return conflict("gets both type and group choices. It is first named"),
        }
        self.bodies.push(body);
        Ok(())
    }
}
