//! Groups, and the faults that only all of them together show.

use std::collections::HashSet;

use super::{Resolver, Slot, Term, table};
use crate::cddl::program::{Entry, Group, Kind, Member, Part, Use};
use crate::cddl::source::Span;
use crate::cddl::syntax::{self, Form};
use crate::error::Result;

/// What is known of a group as those that it begins with are visited.
#[derive(Clone, Copy)]
enum Visit {
    Due,
    Open,
    Done { may_be_empty: bool },
}

impl<'a> Resolver<'a> {
    /// Queues a group, and returns its index.
    pub(super) fn group(&mut self, term: Term<'a>) -> usize {
        *self.groups.entry(term).or_insert_with(|| {
            let index = self.program.groups.len();
            self.program.groups.push(Group { span: term.expr.span, ..Group::default() });
            self.queue.push_back((Slot::Group(index), term));
            index
        })
    }

    pub(super) fn choices(&mut self, term: Term<'a>) -> Result<Vec<Vec<Entry>>> {
        let entries = |it: &'a Vec<_>| it.iter().map(|entry| self.entry(term, entry)).collect();
        choices_of(term).unwrap_or_default().iter().map(entries).collect()
    }

    fn entry(&mut self, group: Term<'a>, entry: &'a syntax::Entry) -> Result<Entry> {
        let (value, span) = (group.part(&entry.value), entry.value.span);
        self.grow(span, 2 * size_of::<Entry>())?;
        let part = match &entry.key {
            Some(key) => {
                let (key, value) = (self.resolve(group.part(key))?, self.resolve(value)?);
                Part::Member(Member { key, has_cut: entry.has_cut, value })
            }
            None => match self.follow(value)? {
                Some(inner) if choices_of(inner).is_some() => Part::Group(self.group(inner)),
                Some(_) => Part::Element(self.resolve(value)?),
                // A name has no choices, and neither has this socket.
                None => Part::Group(self.group(value)),
            },
        };
        Ok(Entry { occurs: entry.occurs, part })
    }

    /// The choice between the values in a group: `&group`.
    pub(super) fn values(&mut self, span: Span, group: Term<'a>) -> Result<Use> {
        let (mut values, mut due, mut seen) = (Vec::new(), vec![group], HashSet::new());
        while let Some(next) = due.pop() {
            self.grow(span, size_of::<Term<'_>>())?;
            let Some(term) = self.follow(next)?.filter(|&term| seen.insert(term)) else { continue };
            match choices_of(term) {
                Some(choices) => {
                    due.extend(choices.iter().flatten().rev().map(|it| term.part(&it.value)))
                }
                None => values.push(self.resolve(next)?),
            }
        }
        self.choice(span, values)
    }

    pub(super) fn finish_groups(&mut self) -> Result<()> {
        let mut visits = vec![Visit::Due; self.program.groups.len()];
        for group in 0..visits.len() {
            self.may_be_empty(group, &mut visits)?;
        }
        let maps = self.program.types.iter().filter_map(|it| match it.kind {
            Kind::Map(group) => Some(group),
            _ => None,
        });
        let maps: Vec<usize> = maps.collect();
        self.require_keys(maps.clone())?;
        for map in maps {
            let (table, work) = table::of(&self.program.groups, map);
            self.grow(self.program.groups[map].span, work * size_of::<Entry>())?;
            self.program.groups[map].table = table;
        }
        Ok(())
    }

    /// Whether a group can match nothing. It fails on left recursion, which no matcher could end.
    fn may_be_empty(&mut self, group: usize, visits: &mut [Visit]) -> Result<bool> {
        let span = self.program.groups[group].span;
        match core::mem::replace(&mut visits[group], Visit::Open) {
            Visit::Due => {}
            Visit::Open => {
                let rule = self.syntax.name_at(span.start);
                return Err(self.error(span, format_args!("the group {rule} begins with itself")));
            }
            done @ Visit::Done { may_be_empty } => {
                visits[group] = done;
                return Ok(may_be_empty);
            }
        }
        let choices = core::mem::take(&mut self.program.groups[group].choices);
        let mut may_be_empty = false;
        'choices: for entries in &choices {
            for entry in entries {
                let is_empty = match entry.part {
                    Part::Group(inner) => self.deeper(span, |it| it.may_be_empty(inner, visits))?,
                    _ => false,
                };
                if !is_empty && entry.occurs.min > 0 {
                    continue 'choices;
                }
            }
            may_be_empty = true;
        }
        self.program.groups[group].choices = choices;
        visits[group] = Visit::Done { may_be_empty };
        Ok(may_be_empty)
    }

    fn require_keys(&self, mut due: Vec<usize>) -> Result<()> {
        let mut seen = HashSet::new();
        while let Some(group) = due.pop() {
            for entry in self.program.groups[group].choices.iter().flatten() {
                match entry.part {
                    Part::Element(it) => {
                        return Err(self.blame(it.span, "is in a map, and has no key"));
                    }
                    Part::Group(inner) if seen.insert(inner) => due.push(inner),
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

fn choices_of<'a>(term: Term<'a>) -> Option<&'a [Vec<syntax::Entry>]> {
    match &term.expr.form {
        Form::Group(choices) => Some(choices),
        _ => None,
    }
}
