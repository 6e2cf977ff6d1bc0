//! A schema as it is written. Whether a name stands for a type or a group is not yet known.

use std::collections::HashMap;

use super::constant::Constant;
use super::source::{Fault, Result, Source, Span};

#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub(super) form: Form,
    pub(super) span: Span,
    /// Whether it may mention a parameter of its rule.
    pub(super) is_generic: bool,
}

impl Expr {
    /// The expressions directly inside this one, each with whether it must be a type.
    pub(super) fn parts(&self) -> Vec<(&Self, bool)> {
        match &self.form {
            Form::Constant(_) | Form::Parameter(_) | Form::Any => Vec::new(),
            Form::Name(_, arguments) => arguments.iter().map(|it| (it, false)).collect(),
            Form::Choice(choices) => choices.iter().map(|it| (it, true)).collect(),
            Form::Range { bounds: both, .. } | Form::Control(_, both) => {
                both.iter().map(|it| (it, true)).collect()
            }
            Form::Group(choices) => {
                let entries = choices.iter().flatten();
                let keys = entries.clone().filter_map(|it| Some((it.key.as_ref()?, true)));
                keys.chain(entries.map(|it| (&it.value, it.key.is_some()))).collect()
            }
            Form::Array(inner) | Form::Map(inner) | Form::Unwrap(inner) | Form::Values(inner) => {
                vec![(inner, false)]
            }
            Form::Tag { number, content } => {
                number.iter().chain([content]).map(|it| (&**it, true)).collect()
            }
            Form::Major(_, number) => number.iter().map(|it| (&**it, true)).collect(),
        }
    }

    fn rename(&mut self, keys: &HashMap<&str, String>) {
        let parts: Vec<&mut Self> = match &mut self.form {
            Form::Constant(_) | Form::Parameter(_) | Form::Any => Vec::new(),
            Form::Name(name, arguments) => {
                if let Some(key) = keys.get(&**name) {
                    name.clone_from(key);
                }
                arguments.iter_mut().collect()
            }
            Form::Choice(choices) => choices.iter_mut().collect(),
            Form::Range { bounds: both, .. } | Form::Control(_, both) => both.iter_mut().collect(),
            Form::Group(choices) => {
                let entries = choices.iter_mut().flatten();
                entries.flat_map(|it| it.key.iter_mut().chain([&mut it.value])).collect()
            }
            Form::Array(inner) | Form::Map(inner) | Form::Unwrap(inner) | Form::Values(inner) => {
                vec![inner]
            }
            Form::Tag { number, content } => {
                number.iter_mut().chain([content]).map(|it| &mut **it).collect()
            }
            Form::Major(_, number) => number.iter_mut().map(|it| &mut **it).collect(),
        };
        parts.into_iter().for_each(|part| part.rename(keys));
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

#[derive(Clone, Debug, PartialEq)]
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

#[derive(Clone, Debug, PartialEq)]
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
#[derive(Clone, Debug)]
pub(super) struct Statement {
    /// The name by which other rules know it, which for a rule of a module may have a prefix.
    pub(super) key: String,
    pub(super) name: Span,
    pub(super) parameters: usize,
    pub(super) assignment: Assignment,
    pub(super) body: Result<Expr>,
}

impl Statement {
    /// The names of the rules that it uses.
    pub(super) fn mentions(&self) -> impl Iterator<Item = &str> {
        let mut due = Vec::from_iter(self.body.as_ref().ok());
        let all = core::iter::from_fn(move || {
            due.pop().inspect(|expr| due.extend(expr.parts().into_iter().map(|(part, _)| part)))
        });
        all.filter_map(|expr| match &expr.form {
            Form::Name(name, _) => Some(&**name),
            _ => None,
        })
    }

    pub(super) fn renamed(&self, keys: &HashMap<&str, String>) -> Self {
        let mut renamed = Self { key: keys[&*self.key].clone(), ..self.clone() };
        renamed.body.iter_mut().for_each(|body| body.rename(keys));
        renamed
    }

    /// A measure of the memory that it takes.
    pub(super) fn size(&self) -> usize {
        64 + self.key.len() + self.body.as_ref().map_or(0, |it| 8 * (it.span.end - it.span.start))
    }
}

/// What became of the search for a module that is nowhere.
pub(super) const NOT_FOUND: &str = "was not found";

/// An `import` or an `include`.
#[derive(Debug)]
pub(super) struct Directive {
    pub(super) at: usize,
    pub(super) is_import: bool,
    /// What stands before `from`.
    pub(super) names: Vec<Span>,
    pub(super) module: String,
    /// What follows `as`, with a dot, or nothing.
    pub(super) prefix: String,
    /// The index of the module's file, or what became of the search for it.
    pub(super) file: Result<usize, String>,
}

impl Directive {
    pub(super) fn takes_all(&self, source: &Source) -> bool {
        self.names.is_empty() && !self.is_import || self.lists(source, "*")
    }

    pub(super) fn lists(&self, source: &Source, name: &str) -> bool {
        self.names.iter().any(|&it| source.get(it) == name)
    }
}

#[derive(Debug, Default)]
pub(super) struct File {
    pub(super) name: String,
    pub(super) statements: Vec<Statement>,
    pub(super) directives: Vec<Directive>,
    /// The faults of its directives. To basic CDDL those are comments, so they stop nothing.
    pub(super) remarks: Vec<Fault>,
}

impl File {
    pub(super) fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.statements.iter().filter_map(|it| it.body.as_ref().err())
    }
}
