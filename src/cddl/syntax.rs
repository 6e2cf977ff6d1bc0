//! A schema as it is written. Whether a name stands for a type or a group is not yet known.

use std::collections::HashMap;

use super::constant::Constant;
use super::source::{Source, Span};
use crate::error::Result;

#[derive(Debug)]
pub(super) struct Expr {
    pub(super) form: Form,
    pub(super) span: Span,
    /// Whether it may mention a parameter of its rule.
    pub(super) is_generic: bool,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

#[derive(Debug, PartialEq)]
pub(super) enum Form {
    Constant(Constant),
    /// A rule, with its arguments.
    Name(String, Vec<Expr>),
    Parameter(usize),
    Choice(Vec<Expr>),
    Range {
        bounds: Box<[Expr; 2]>,
        is_inclusive: bool,
    },
    /// An operator's name, its target and its controller.
    Control(String, Box<[Expr; 2]>),
    /// Alternatives, each a list of entries.
    Group(Vec<Vec<Entry>>),
    Array(Box<Expr>),
    Map(Box<Expr>),
    /// `~name`
    Unwrap(Box<Expr>),
    /// `&group`
    Values(Box<Expr>),
    /// `#6.number(content)`
    Tag {
        number: Option<Box<Expr>>,
        content: Box<Expr>,
    },
    /// `#major.number`, with the major type where an initial byte has it.
    Major(u8, Option<Box<Expr>>),
    /// `#`
    Any,
}

/// How often an entry occurs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Occurrence {
    pub(super) min: u64,
    pub(super) max: u64,
}

impl Occurrence {
    pub(super) const ONCE: Self = Self { min: 1, max: 1 };
    pub(super) const UNBOUNDED: u64 = u64::MAX;
}

#[derive(Debug, PartialEq)]
pub(super) struct Entry {
    pub(super) occurs: Occurrence,
    pub(super) key: Option<Expr>,
    pub(super) has_cut: bool,
    pub(super) value: Expr,
}

impl Entry {
    pub(super) fn plain(value: Expr) -> Self {
        Self { occurs: Occurrence::ONCE, key: None, has_cut: false, value }
    }

    pub(super) fn is_plain(&self) -> bool {
        self.occurs == Occurrence::ONCE && self.key.is_none()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Assignment {
    /// `=`
    Define,
    /// `/=`
    AddType,
    /// `//=`
    AddGroup,
}

/// One rule as it stands in the text.
#[derive(Debug)]
pub(super) struct Statement {
    pub(super) name: Span,
    pub(super) parameters: usize,
    pub(super) assignment: Assignment,
    pub(super) body: Expr,
}

/// All that the statements say of one name.
#[derive(Debug)]
pub(super) struct Definition {
    pub(super) name: Span,
    pub(super) parameters: usize,
    pub(super) body: Expr,
}

#[derive(Debug)]
pub(super) struct Syntax {
    pub(super) source: Source,
    pub(super) definitions: Vec<Definition>,
    pub(super) by_name: HashMap<String, usize>,
    /// The name of each statement, in the order of the text.
    names: Vec<Span>,
}

impl Syntax {
    pub(super) fn new(source: Source, statements: Vec<Statement>) -> Result<Self> {
        let names = statements.iter().map(|statement| statement.name).collect();
        let mut by_name = HashMap::new();
        let mut sorted: Vec<Vec<Statement>> = Vec::new();
        for statement in statements {
            let name = source.get(statement.name).to_owned();
            match *by_name.entry(name).or_insert(sorted.len()) {
                new if new == sorted.len() => sorted.push(vec![statement]),
                known => sorted[known].push(statement),
            }
        }
        let definitions = sorted.into_iter().map(|it| join(&source, it)).collect::<Result<_>>()?;
        Ok(Self { source, definitions, by_name, names })
    }

    /// The name of the first rule after the prelude.
    pub(super) fn first_name(&self) -> Option<&str> {
        let first = self.names.iter().find(|name| !self.source.is_prelude(name.start))?;
        Some(self.source.get(*first))
    }

    /// The name of the rule in whose text `at` lies.
    pub(super) fn name_at(&self, at: usize) -> &str {
        let after = self.names.partition_point(|name| name.start <= at);
        self.source.get(self.names[after.saturating_sub(1)])
    }
}

/// Makes one definition of the statements about one name, of which there is at least one.
fn join(source: &Source, statements: Vec<Statement>) -> Result<Definition> {
    let Statement { name, parameters, .. } = statements[0];
    let (mut bodies, mut defined, mut adds) = (Vec::<Expr>::new(), None, None);
    for statement in statements {
        let conflict = |cause: &str| {
            let (text, line) = (source.get(name), source.line(name.start));
            Err(source.error(statement.name.start, format_args!("{text} {cause} in {line}")))
        };
        if statement.parameters != parameters {
            return conflict("has another number of parameters");
        }
        match (statement.assignment, defined) {
            (Assignment::Define, None) => defined = Some(bodies.len()),
            (Assignment::Define, Some(index)) if bodies[index] == statement.body => continue,
            (Assignment::Define, _) => return conflict("is already defined differently"),
            (assignment, _) if *adds.get_or_insert(assignment) == assignment => {}
            _ => return conflict("gets both type and group choices. It is first named"),
        }
        bodies.push(statement.body);
    }
    let form = match adds {
        Some(Assignment::AddGroup) => {
            Form::Group(bodies.into_iter().map(|body| vec![Entry::plain(body)]).collect())
        }
        _ if bodies.len() == 1 => {
            return Ok(Definition { name, parameters, body: bodies.remove(0) });
        }
        _ => Form::Choice(bodies),
    };
    // No one stretch of text has all the choices, so the name stands for them.
    Ok(Definition { name, parameters, body: Expr { form, span: name, is_generic: parameters > 0 } })
}
