//! Laying out the group of a map as a table: a row for each member that it names, and clauses on which
//! rows go together. Nearly every map can then be judged in one pass over its members.

use crate::cddl::program::{Clause, Entry, Part, Program, Repeats, Row, Rows, Table};
use crate::cddl::syntax::Occurrence;

/// How many entries are looked at before a map is left without a table.
const MAX_WORK: usize = 1024;

/// How many groups may be inside one another.
const MAX_DEPTH: usize = 16;

pub(super) fn of(program: &Program, map: usize) -> Option<Table> {
    let table = Table { rows: Vec::new(), by_initial: [0; 256], required: 0, clauses: Vec::new() };
    let mut builder = Builder { program, table, work: 0 };
    let whole = builder.entry(
        &Entry { occurs: Occurrence::ONCE, part: Part::Group(map) },
        Repeats::Never,
        0,
    )?;
    let mut table = builder.table;
    for needed in whole.needs {
        match needed.count_ones() {
            1 => table.required |= needed,
            _ => table.clauses.push(Clause::OneOf(needed)),
        }
    }
    for (index, row) in table.rows.iter().enumerate() {
        let verdicts = *program.verdicts(&row.member.key);
        for (rows, verdict) in table.by_initial.iter_mut().zip(verdicts) {
            *rows |= Rows::from(verdict != Some(false)) << index;
        }
    }
    Some(table)
}

struct Builder<'a> {
    program: &'a Program,
    table: Table,
    work: usize,
}

/// A part of a group.
#[derive(Default)]
struct Layout {
    rows: Rows,
    /// For it to match, some row of each of these must have a member.
    needs: Vec<Rows>,
}

impl Builder<'_> {
    fn entry(&mut self, entry: &Entry, outer: Repeats, depth: usize) -> Option<Layout> {
        let Occurrence { min, max } = entry.occurs;
        self.work += 1;
        if self.work > MAX_WORK || depth > MAX_DEPTH || min > 1 || max == 0 {
            return None;
        }
        let repeats = outer.max(match max {
            1 => Repeats::Never,
            Occurrence::UNBOUNDED => Repeats::Freely,
            _ => Repeats::Sometimes,
        });
        let layout = match entry.part {
            Part::Element(_) => return None,
            Part::Member(member) => {
                let rows = Rows::checked_shl(1, self.table.rows.len() as u32)?;
                self.table.rows.push(Row { member, repeats });
                Layout { rows, needs: vec![rows] }
            }
            Part::Group(group) => self.group(group, repeats, depth + 1)?,
        };
        Some(if min == 0 {
            Layout { rows: self.optional(layout), needs: Vec::new() }
        } else {
            layout
        })
    }

    fn group(&mut self, group: usize, repeats: Repeats, depth: usize) -> Option<Layout> {
        let mut choices = Vec::new();
        for entries in self.program.groups[group].choices.iter().map(|choice| &choice.entries) {
            let inner = if entries.len() == 1 { repeats } else { repeats.min(Repeats::Sometimes) };
            let mut sequence = Layout::default();
            for entry in entries {
                let layout = self.entry(entry, inner, depth)?;
                sequence.rows |= layout.rows;
                sequence.needs.extend(layout.needs);
            }
            choices.push(sequence);
            self.work += 1;
        }
        if choices.len() == 1 {
            return choices.pop();
        }
        let may_be_empty = choices.iter().any(|choice| choice.needs.is_empty());
        let mut rows = 0;
        for choice in choices.into_iter().filter(|choice| choice.rows != 0) {
            if repeats != Repeats::Freely && rows != 0 {
                self.table.clauses.push(Clause::NotBoth(rows, choice.rows));
            }
            rows |= self.optional(choice);
        }
        Some(Layout { rows, needs: Vec::from_iter((!may_be_empty).then_some(rows)) })
    }

    /// Makes the needs of a part hold only if it has a member, and returns its rows.
    fn optional(&mut self, Layout { rows, needs }: Layout) -> Rows {
        let others = needs.into_iter().filter(|&needed| needed != rows);
        self.table.clauses.extend(others.map(|needed| Clause::Implies(rows, needed)));
        rows
    }
}
