//! Laying out the group of a map as a table, where that does not change what it matches.
//!
//! Nearly every map is a list of members, some optional and some repeated, and of repeated choices
//! between single members, as sockets are. It does not matter there whether each entry looks for its
//! members, or each member for its entry.

use crate::cddl::program::{Entry, Group, Member, Part, Row, Table};
use crate::cddl::syntax::Occurrence;

/// How many entries are looked at before a map is left to the general matcher.
const MAX_WORK: usize = 2048;

/// How many groups may be inside one another.
const MAX_DEPTH: usize = 16;

/// The table if there is one, and how many entries were looked at.
pub(super) fn of(groups: &[Group], map: usize) -> (Option<Table>, usize) {
    let mut builder = Builder { groups, table: Table::default(), entries: 0, work: 0 };
    let is_done = builder.entry(&Entry { occurs: Occurrence::ONCE, part: Part::Group(map) }, 0);
    (is_done.map(|()| builder.table), builder.work)
}

struct Builder<'a> {
    groups: &'a [Group],
    table: Table,
    entries: u32,
    work: usize,
}

impl Builder<'_> {
    fn spend(&mut self, depth: usize) -> Option<()> {
        self.work += 1;
        (self.work <= MAX_WORK && depth <= MAX_DEPTH).then_some(())
    }

    fn entry(&mut self, entry: &Entry, depth: usize) -> Option<()> {
        self.spend(depth)?;
        let Occurrence { min, max } = entry.occurs;
        if let Part::Group(group) = entry.part {
            match &self.groups[group].choices[..] {
                [] if min == 0 => return Some(()),
                [entries] if entry.occurs == Occurrence::ONCE => {
                    return entries.iter().try_for_each(|entry| self.entry(entry, depth + 1));
                }
                _ => {}
            }
        }
        let (is_repeated, mut members) = (max == Occurrence::UNBOUNDED, Vec::new());
        let is_required =
            !self.alternatives(entry.part, is_repeated, &mut members, depth)? && min == 1;
        if min > 1
            || members.is_empty() && is_required
            || !is_repeated && (max != 1 || members.len() > 1)
        {
            return None;
        }
        let bit = 1u128.checked_shl(self.entries)?;
        self.entries += 1;
        self.table.required |= if is_required { bit } else { 0 };
        self.table.rows.extend(members.into_iter().map(|member| Row {
            member,
            entry: bit,
            is_repeated,
        }));
        Some(())
    }

    /// Collects the members that `part` is a choice between, and tells if it may also match nothing.
    fn alternatives(
        &mut self,
        part: Part,
        is_repeated: bool,
        members: &mut Vec<Member>,
        depth: usize,
    ) -> Option<bool> {
        let group = match part {
            Part::Element(_) => return None,
            Part::Member(member) => {
                members.push(member);
                return Some(false);
            }
            Part::Group(group) => &self.groups[group],
        };
        group.choices.iter().try_fold(false, |may_be_empty, entries| {
            self.spend(depth)?;
            match entries[..] {
                [Entry { occurs: Occurrence { min: min @ ..=1, max }, part }]
                    if max == 1 || max > 1 && is_repeated =>
                {
                    let inner = self.alternatives(part, is_repeated, members, depth + 1)?;
                    Some(may_be_empty || inner || min == 0)
                }
                _ => None,
            }
        })
    }
}
