//! Derived types three positions deep, from serde's attributes and this crate's adapters, against one
//! law: a value is refused, or it round-trips to stable bytes, or reading it fails.
//! `check_deterministic` reports each that does not round-trip, and the manual lists each that comes back as another.

#[path = "../../../../tests/common/random.rs"]
mod random;
#[path = "../../../../tests/common/respell.rs"]
mod respell;
mod types;

use std::collections::BTreeMap;

use random::Random;
use types::{LEAVES, Leaf, Level, POSITIONS, Part, Plan, Position};

type Generated = Level<0, Level<1, Level<2, Leaf>>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Refused,
    RoundTrips,
    Unreadable,
    Changed,
}

fn outcome(plan: Plan) -> Outcome {
    let value = plan.run(Generated::make);
    let Ok(bytes) = dcbor::to_vec(&value) else { return Outcome::Refused };
    assert_eq!(dcbor::encoded_len(&value).unwrap(), bytes.len(), "{plan:?}");
    let read = plan.run(|| dcbor::from_slice::<Generated>(&bytes));
    let is_reported = plan.run(|| dcbor::check_deterministic(&value)).is_err();
    assert_eq!(is_reported, read.as_ref().ok() != Some(&value), "{plan:?} {read:?}");
    if is_reported {
        return if read.is_ok() { Outcome::Changed } else { Outcome::Unreadable };
    }
    let spelled = respell::respell(&bytes, bytes.iter().map(|&byte| u64::from(byte)).sum(), true);
    let lenient = plan.run(|| dcbor::lenient::from_slice::<Generated>(&spelled));
    assert_eq!(
        lenient.map_err(|it| it.to_string()).as_ref(),
        Ok(&value),
        "{plan:?} {spelled:02x?}"
    );
    for _ in 0..3 {
        assert_eq!(dcbor::to_vec(&plan.run(Generated::make)).unwrap(), bytes, "{plan:?}");
    }
    Outcome::RoundTrips
}

/// The row of docs/pitfalls.md that explains why a plan is written and does not come back.
fn listed(plan: Plan, outcome: Outcome) -> Option<&'static str> {
    use Position::*;
    // Whether `inner` lies in `outer`, with nothing between them that has a form of its own.
    let has = |outer: &[Position], inner: &[Position]| {
        let is_thin = |it: &Position| {
            [Newtype, Transparent, Some, Untagged, InternalNewtype, Flat, Buffered, Bare, Links]
                .contains(it)
        };
        [(0, 1), (1, 2), (0, 2)].into_iter().any(|(a, b)| {
            outer.contains(&plan.positions[a])
                && inner.contains(&plan.positions[b])
                && plan.positions[a + 1..b].iter().all(is_thin)
        })
    };
    let buffers = [Flat, InternalNewtype, InternalStruct, Untagged, UntaggedStruct];
    let is_in_buffer = buffers.contains(&plan.positions[0]);
    let rows = [
        (has(&[AsArray], &[UntaggedStruct]), "`AsArray` around an untagged struct variant"),
        (is_in_buffer && has(&[Flat], &[IntegerMap, Rest]), "A flattened map with integer keys"),
        (has(&[Flat, InternalNewtype, AsArray], &[Buffered]), "`buffered` on an item whose form"),
    ];
    if outcome == Outcome::Changed {
        return has(&[Flat], &[Some]).then_some("A flattened `Option`");
    }
    rows.into_iter().find_map(|(applies, row)| applies.then_some(row))
}

#[test]
fn each_shape_is_refused_or_round_trips_or_is_reported() {
    let (mut counts, mut unlisted) = (BTreeMap::new(), Vec::new());
    let mut random = Random(0x9e37_79b9_7f4a_7c15);
    let len = POSITIONS.len();
    for index in 0..len.pow(3) {
        let positions = [len * len, len, 1].map(|unit| POSITIONS[index / unit % len]);
        for _ in 0..3 {
            let plan = Plan { positions, leaf: random.pick(LEAVES) };
            let outcome = outcome(plan);
            *counts.entry(outcome).or_insert(0) += 1;
            if outcome == Outcome::Changed
                || outcome == Outcome::Unreadable && plan.leaf.is_intact()
            {
                match listed(plan, outcome) {
                    Some(row) => {
                        assert!(include_str!("../../../../docs/pitfalls.md").contains(row), "{row}")
                    }
                    None => unlisted.push((outcome, plan)),
                }
            }
        }
    }
    assert!(
        unlisted.is_empty(),
        "{} shapes, such as {:?}",
        unlisted.len(),
        &unlisted[..unlisted.len().min(40)]
    );
    assert!(counts.len() >= 3 && counts[&Outcome::RoundTrips] > len.pow(3), "{counts:?}");
}
