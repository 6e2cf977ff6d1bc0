//! Trying the members of a map in other orders, so that no verdict depends on how its keys sort.
//!
//! The order matters only where an entry takes some of its candidates and leaves the others. Members
//! that all entries treat alike can change places without effect, so only their classes are ordered.

use std::collections::BTreeMap;

use super::picks::Pair;
use super::{Matcher, Mode};
use crate::cddl::program::Member;

/// How many orders are tried, besides one with each class in front. These are all orders of six members.
const MAX_ORDERS: usize = 720;

/// What an entry makes of a member.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reaction {
    Passes,
    Takes,
    Cuts,
}

impl Matcher<'_> {
    pub(super) fn matches_in_another_order(
        &mut self,
        group: usize,
        start: usize,
        pairs: &[Pair],
        mode: Mode,
    ) -> bool {
        let Some(classes) = self.classes(group, pairs, mode).filter(|it| it.len() > 1) else {
            return false;
        };
        let mut matches = |order: &[usize]| {
            let mut left: Vec<_> = classes.iter().map(|class| class.iter()).collect();
            let pairs = order.iter().filter_map(|&class| left[class].next());
            let pairs = pairs.map(|pair| Pair::new(pair.key, pair.value, pair.end));
            self.work.can_spare() && self.in_order(group, start, pairs.collect(), mode).is_ok()
        };
        let labels =
            classes.iter().enumerate().flat_map(|(index, it)| it.iter().map(move |_| index));
        let mut order: Vec<usize> = labels.collect();
        for front in 0..classes.len().min(MAX_ORDERS) {
            let mut order = order.clone();
            order.sort_by_key(|&class| class != front);
            if matches(&order) {
                return true;
            }
        }
        (1..MAX_ORDERS).map_while(|_| advance(&mut order).then(|| matches(&order))).any(|it| it)
    }

    /// The members by class, beginning with those that the fewest entries take. There are none if no
    /// entry takes some member, which no order can change.
    fn classes<'p>(
        &mut self,
        group: usize,
        pairs: &'p [Pair],
        mode: Mode,
    ) -> Option<Vec<Vec<&'p Pair>>> {
        let (entries, mut classes) = (self.program.members(group), BTreeMap::<_, Vec<_>>::new());
        for pair in pairs {
            self.work.count(entries.len());
            self.work.can_spare().then_some(())?;
            let reactions: Vec<_> =
                entries.iter().map(|it| self.reaction(it, pair, mode)).collect();
            let takers = reactions.iter().filter(|&&it| it == Reaction::Takes).count();
            (takers > 0).then_some(())?;
            classes
                .entry((reactions.contains(&Reaction::Cuts), takers, reactions))
                .or_default()
                .push(pair);
        }
        Some(classes.into_values().collect())
    }

    fn reaction(&mut self, entry: &Member, pair: &Pair, mode: Mode) -> Reaction {
        match self.at(&entry.key, pair.key, mode) {
            Ok(_) if self.at(&entry.value, pair.value, mode).is_ok() => Reaction::Takes,
            Ok(_) if entry.has_cut => Reaction::Cuts,
            _ => Reaction::Passes,
        }
    }
}

/// Goes to the next distinct order, changing the front first. Returns false after the last order.
fn advance(order: &mut [usize]) -> bool {
    let Some(pivot) = (1..order.len()).find(|&at| order[at - 1] < order[at]) else { return false };
    let smaller = order[..pivot].partition_point(|&class| class >= order[pivot]);
    order.swap(smaller, pivot);
    order[..pivot].reverse();
    true
}
