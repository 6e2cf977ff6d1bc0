//! The encoder writes and sorts in the spare capacity of its vector. How much there is must not matter.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use serde::Serialize;

use crate::common::{Entries, Sparse};
use crate::model::Item;
use crate::model::generate::seeded;
use dcbor::Profile;

/// Names in wire order, of each size that is written in its own way. Some begin alike.
fn names() -> Vec<&'static str> {
    let name = |len: usize, last: char| &*format!("{}{last}", "n".repeat(len - 1)).leak();
    let lengths = [1, 2, 6, 7, 8, 9, 15, 16, 17, 23, 24, 25, 30, 31, 255, 256];
    lengths.into_iter().flat_map(|len| ['a', 'b', 'c'].map(|last| name(len, last))).collect()
}

/// Some of the names, either shuffled or with two stretches exchanged, which leaves few runs.
fn declared_names() -> impl Strategy<Value = Vec<&'static str>> {
    let distinct = names().into_iter().step_by(3).collect::<Vec<_>>();
    let sorted = prop_oneof![subsequence(distinct, 0..=16), subsequence(names(), 0..=48)];
    let exchanged = (sorted.clone(), [0..49usize, 0..49, 0..49]).prop_map(|(mut names, cuts)| {
        let mut cuts = cuts.map(|cut| cut % (names.len() + 1));
        cuts.sort_unstable();
        names[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);
        names
    });
    prop_oneof![sorted.prop_shuffle(), exchanged]
}

fn value() -> impl Strategy<Value = Option<Item>> {
    let bytes = |len: usize| Some(Item::Bytes((0..len).map(|it| (it * 7 + len) as u8).collect()));
    prop_oneof![
        3 => Just(None),
        10 => (0..64u32).prop_map(|bits| Some(Item::Integer(1 << bits))),
        6 => (0..70usize).prop_map(bytes),
        1 => (400..3000usize).prop_map(bytes),
    ]
}

/// What `append_to_vec` writes after a prefix, with `room` bytes of spare capacity.
fn appended(value: &impl Serialize, room: usize) -> Vec<u8> {
    let mut out = Vec::with_capacity(3 + room);
    out.extend(b"pre");
    dcbor::append_to_vec(&mut out, value).unwrap();
    out.strip_prefix(b"pre").unwrap().into()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_struct_gets_the_bytes_of_the_model(
        names in declared_names(),
        values in vec(value(), 48),
        more in 0..70usize,
    ) {
        let fields: Vec<_> = names.into_iter().zip(values).collect();
        let entries = fields.iter().filter_map(|(name, it)| Some((Item::Text((*name).into()), it.clone()?)));
        let expected = Item::Map(entries.collect()).encode(Profile::Dcbor).unwrap();
        let announced = fields.iter().filter(|(_, value)| value.is_some()).count();
        for room in [more, expected.len() + more, 2 * expected.len() + more] {
            prop_assert_eq!(&appended(&Sparse { announced, fields: &fields }, room), &expected);
        }
    }
}

/// The compiler orders the fields of a derived struct, and so this is a test of its own when optimized.
#[test]
fn derived_structs_of_each_size_get_the_bytes_of_the_model() {
    macro_rules! check {
        ($($field:ident)*) => {{
            #[derive(serde::Serialize)]
            struct Derived { $($field: String),* }
            for (long, size) in (0..34).flat_map(|long| [1, 40, 3000].map(|size| (long, size))) {
                let mut texts = (0..).map(|n| n.to_string().repeat(if n % 17 == long { size } else { 1 }));
                let derived = Derived { $($field: texts.next().unwrap()),* };
                let entries = [$((stringify!($field), &derived.$field)),*];
                let entries = entries.map(|(name, it)| (Item::Text(name.into()), Item::Text(it.clone())));
                let expected = Item::Map(entries.into()).encode(Profile::Dcbor).unwrap();
                for room in [0, expected.len(), 10_000] {
                    assert_eq!(appended(&derived, room), expected);
                }
            }
        }};
    }
    check!(a c b d);
    check!(a e f d b c g);
    check!(p o n m l k j i h g f e d c b a);
    check!(b c d e f g h i j k l m n o p q a);
    check!(z y x w v u t s r q p o n m l k j i h g f e d c b a same_start_b same_start_a aa bb cc dd);
}

#[test]
fn an_item_that_needs_no_sorting_fits_a_vector_of_its_own_size() {
    #[derive(serde::Serialize)]
    struct Sorted<T> {
        v: T,
    }
    fn check(value: impl Serialize, hex: &str) {
        let expected = crate::common::unhex(&format!("a16176{hex}"));
        let mut out = Vec::with_capacity(expected.len());
        dcbor::append_to_vec(&mut out, &Sorted { v: value }).unwrap();
        assert_eq!((out.capacity(), &out), (expected.len(), &expected));
    }
    // These are from appendix A of RFC 8949.
    check(100u32, "1864");
    check(1000, "1903e8");
    check(1_000_000, "1a000f4240");
    check(1_000_000_000_000u64, "1b000000e8d4a51000");
    check(f32::MAX, "fa7f7fffff");
    check(1.1, "fb3ff199999999999a");
    check("IETF", "6449455446");
    // Each size has its own way of sorting. These keys tie in their first word or differ in it.
    for (len, prefix) in [(3, ""), (20, ""), (20, "a long shared prefix"), (5000, "")] {
        let keys = (0..len).map(|n| format!("{prefix}{n:04}"));
        let entries = keys.clone().map(|key| (Item::Text(key), Item::Simple(22)));
        let expected = Item::Map(entries.collect()).encode(dcbor::Profile::Dcbor).unwrap();
        check(Entries(keys.map(|key| (key, ())).collect()), &hex::encode(expected));
    }
}
