//! Groups, and the faults that only all of them together show.

use std::collections::HashSet;

use super::{Resolver, Slot, Term, table};
use crate::cddl::program::{Entry, Group, Initials, Kind, Member, Part, Sequence, Table, Use};
use crate::cddl::source::{Result, Span};
use crate::cddl::syntax::{self, Form, Occurrence};

/// What is known of a group as those that it begins with are visited.
#[derive(Clone, Copy)]
enum Visit {
    Due,
    Open,
    Done(Beginning),
}

#[derive(Clone, Copy, Default)]
struct Beginning {
    initials: Initials,
    may_be_empty: bool,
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

    pub(super) fn choices(&mut self, term: Term<'a>) -> Result<Vec<Sequence>> {
        let sequence = |entries: &'a Vec<_>| {
            self.grow(term.expr.span, size_of::<Sequence>())?;
            let resolved = entries.iter().map(|entry| {
                let resolved = self.entry(term, entry);
                self.tolerate(resolved)
            });
            let resolved: Vec<Option<Entry>> = resolved.collect::<Result<_>>()?;
            // In place of a faulty entry stands one that is needed and has no other fault.
            let (key, has_cut, value) = Default::default();
            let stand_in = Entry {
                occurs: Occurrence::ONCE,
                part: Part::Member(Member { key, has_cut, value }),
            };
            let entries: Vec<Entry> =
                resolved.into_iter().map(|it| it.unwrap_or(stand_in)).collect();
            let is_flat = entries.iter().all(|entry| entry.part.element().is_some());
            Ok(Sequence { entries, is_flat, initials: None })
        };
        choices_of(term).unwrap_or_default().iter().map(sequence).collect()
    }

    /// Whether a map of this group takes any members at all, and if so how many.
    pub(super) fn wildcard(&mut self, group: Term<'a>) -> Result<Option<Occurrence>> {
        let Some([entries]) = choices_of(group) else { return Ok(None) };
        let [syntax::Entry { occurs, key: Some(key), value, .. }] = &entries[..] else {
            return Ok(None);
        };
        let mut is_any = |expr| -> Result<bool> {
            Ok(self.follow(group.part(expr))?.is_some_and(|it| it.expr.form == Form::Any))
        };
        Ok((is_any(key)? && is_any(value)?).then_some(*occurs))
    }

    fn entry(&mut self, group: Term<'a>, entry: &'a syntax::Entry) -> Result<Entry> {
        let (value, span) = (group.part(&entry.value), entry.value.span);
        self.grow(span, 2 * size_of::<Entry>())?;
        let part = match &entry.key {
            Some(key) => {
                let (key, value) = (self.resolve(group.part(key))?, self.resolve(value)?);
                Part::Member(Member { key, has_cut: entry.has_cut, value })
            }
            None => self.part(value)?,
        };
        Ok(Entry { occurs: entry.occurs, part })
    }

    /// Resolves what may be a type or a group.
    pub(super) fn part(&mut self, term: Term<'a>) -> Result<Part> {
        Ok(match self.follow(term)? {
            Some(inner) if choices_of(inner).is_some() => Part::Group(self.group(inner)),
            Some(_) => Part::Element(self.resolve(term)?),
            // A name has no choices, and neither has this socket.
            None => Part::Group(self.group(term)),
        })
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
            let beginning = self.beginning(group, &mut visits);
            self.tolerate(beginning)?;
        }
        self.inline_groups()?;
        let maps = self.program.types.iter().filter_map(|it| match it.kind {
            Kind::Map(group) => Some(group),
            _ => None,
        });
        let maps: Vec<usize> = maps.collect();
        self.require_keys(maps.clone())?;
        for map in maps {
            self.grow(self.program.groups[map].span, 2 * size_of::<Table>())?;
            self.program.groups[map].table = table::of(&self.program, map).map(Box::new);
        }
        Ok(())
    }

    /// Puts the entries of each short group without a choice where it occurs once, which saves a call.
    ///
    /// Without this, the real schemas of the benchmark `protocols` take 5% more instructions, and SUIT 12%.
    fn inline_groups(&mut self) -> Result<()> {
        for group in (0..self.program.groups.len()).rev() {
            let mut choices = core::mem::take(&mut self.program.groups[group].choices);
            for choice in &mut choices {
                let inlined = choice.entries.iter().flat_map(|entry| self.inlined(entry));
                choice.entries = inlined.copied().collect();
                self.grow(self.program.groups[group].span, size_of_val(&choice.entries[..]))?;
            }
            self.program.groups[group].choices = choices;
        }
        Ok(())
    }

    fn inlined<'e>(&'e self, entry: &'e Entry) -> &'e [Entry] {
        match *entry {
            Entry { occurs: Occurrence::ONCE, part: Part::Group(inner) } => {
                match &self.program.groups[inner].choices[..] {
                    [only] if only.entries.len() <= 4 => &only.entries,
                    _ => core::slice::from_ref(entry),
                }
            }
            _ => core::slice::from_ref(entry),
        }
    }

    /// How a group can begin. It fails on left recursion, which no matcher could end.
    fn beginning(&mut self, group: usize, visits: &mut [Visit]) -> Result<Beginning> {
        let span = self.program.groups[group].span;
        match visits[group] {
            Visit::Due => visits[group] = Visit::Open,
            Visit::Open => {
                let rule = self.rules.name_at(span.start);
                return Err(self.error(span, format_args!("the group {rule} begins with itself")));
            }
            Visit::Done(beginning) => return Ok(beginning),
        }
        let mut choices = core::mem::take(&mut self.program.groups[group].choices);
        let mut whole = Beginning::default();
        for choice in &mut choices {
            let mut initials = Initials::default();
            for entry in &choice.entries {
                let first = match entry.part {
                    Part::Group(inner) => {
                        let first = self.deeper(span, |it| it.beginning(inner, visits));
                        self.tolerate(first)?.unwrap_or_default()
                    }
                    Part::Element(value) | Part::Member(Member { value, .. }) => Beginning {
                        initials: Initials::of(self.program.verdicts(&value)),
                        may_be_empty: false,
                    },
                };
                initials.add(first.initials);
                if !first.may_be_empty && entry.occurs.min > 0 {
                    choice.initials = Some(initials);
                    break;
                }
            }
            whole.initials.add(initials);
            whole.may_be_empty |= choice.initials.is_none();
        }
        self.program.groups[group].choices = choices;
        visits[group] = Visit::Done(whole);
        Ok(whole)
    }

    fn require_keys(&mut self, mut due: Vec<usize>) -> Result<()> {
        let (mut seen, mut keyless) = (HashSet::new(), Vec::new());
        while let Some(group) = due.pop() {
            for entry in self.program.groups[group].choices.iter().flat_map(|it| &it.entries) {
                match entry.part {
                    Part::Element(it) => keyless.push(it.span),
                    Part::Group(inner) if seen.insert(inner) => due.push(inner),
                    _ => {}
                }
            }
        }
        for span in keyless {
            self.tolerate::<()>(Err(self.blame(span, "is in a map, and has no key")))?;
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
