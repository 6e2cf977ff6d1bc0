//! Maps and sets that are large or awkward enough to reach every path of the sorter.

use crate::common::*;
use crate::model::Item;
use dcbor::{ErrorKind, Profile};

/// Each number below `len` once, out of order.
fn scrambled(len: u64) -> impl Iterator<Item = u64> {
    (0..len).map(move |index| (index * 1_000_003 + 7) % len)
}

fn number(value: u64) -> Item {
    Item::Integer(value.into())
}

#[track_caller]
fn check(entries: impl Iterator<Item = (Item, Item)>) {
    let mut entries: Vec<_> = entries.collect();
    let map = Item::Array(vec![number(1), Item::Map(entries.clone()), number(2)]);
    assert!(dcbor::to_vec(&map).ok() == map.encode(Profile::Dcbor), "{} entries", entries.len());
    // The same key once more, with another value.
    for repeated in [0, entries.len() / 2, entries.len() - 1] {
        entries.push((entries[repeated].0.clone(), Item::Simple(22)));
        let error = dcbor::to_vec(&Entries(entries.clone())).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DuplicateKey);
        entries.pop();
    }
}

/// What the model takes a struct of these fields for.
fn struct_of(fields: &[(&str, u64)]) -> Item {
    Item::Map(fields.iter().map(|&(name, n)| (Item::Text(name.into()), number(n))).collect())
}

#[test]
fn maps_of_every_small_size() {
    for len in 1..70 {
        check(
            scrambled(len).map(|n| (Item::Text(format!("k{n}")), Item::Bytes(vec![7; n as usize]))),
        );
    }
}

#[test]
fn many_small_entries() {
    for len in [4095, 4096, 4097, 13_000] {
        check(scrambled(len).map(|n| (number(n), number(n % 3))));
    }
}

#[test]
fn many_entries_that_are_in_order_for_a_long_time() {
    check((1..9000).map(|n| (number(n), number(0))));
    check((1..9000).chain([0]).map(|n| (number(n), number(0))));
    check((0..9000).rev().map(|n| (number(n), number(0))));
}

#[test]
fn many_entries_with_maps_in_them() {
    let inner =
        |n: u64| Item::Map(vec![(number(n + 1), number(0)), (number(n), Item::Bytes(vec![0; 30]))]);
    check(scrambled(6000).map(|n| (Item::Text(format!("user:{n}")), inner(n))));
}

#[test]
fn keys_that_share_prefixes() {
    for shared in [0, 5, 6, 7, 8, 9, 16, 100] {
        let stretch = "p".repeat(shared);
        check(scrambled(300).map(|n| (Item::Text(format!("{stretch}{n:03}")), number(n))));
        // A tree of keys, whose branches each go on alike for a while.
        let branches = |n: u64| (0..8).map(|bit| format!("{stretch}{}", n >> bit & 1)).collect();
        check(scrambled(256).map(|n| (Item::Text(branches(n)), number(n))));
    }
}

#[test]
fn keys_that_are_zeros_but_for_one_bit() {
    for first in 0..30 {
        let key = |n: u64| {
            let mut bytes = vec![0; 33];
            bytes[first + n as usize / 8] = 1 << (n % 8);
            Item::Bytes(bytes)
        };
        check(scrambled(32).map(|n| (key(n), number(n))));
    }
}

#[test]
fn one_entry_that_is_most_of_its_map() {
    for size in [500, 512, 5000] {
        for large in 0..5 {
            let value = move |n: u64| {
                Item::Bytes((0..if n == large { size } else { n }).map(|it| it as u8).collect())
            };
            check(scrambled(5).map(|n| (number(n), value(n))));
            check(scrambled(5).map(|n| (number(n), value(n / 2))));
        }
    }
}

#[test]
fn large_sets_and_heaps() {
    let sorted = Item::Array((0..10_000).map(number).collect()).encode(Profile::Dcbor);
    let set: std::collections::HashSet<u64> = (0..10_000).collect();
    assert!(dcbor::to_vec(&set).ok() == sorted);

    let sorted =
        Item::Array((0..10_000).map(|n| number(n / 1000)).collect()).encode(Profile::Dcbor);
    let heap: std::collections::BinaryHeap<u64> = scrambled(10_000).map(|n| n / 1000).collect();
    assert!(dcbor::to_vec(&heap).ok() == sorted);
}

#[test]
fn two_entries_that_are_each_half_of_their_map() {
    check([2, 1].into_iter().map(|n| (number(n), Item::Bytes(vec![n as u8; 600]))));
}

/// Names that begin alike have the same words, so a remembered order is offered to structs that it does not fit.
#[test]
fn structs_whose_shapes_hash_alike() {
    let [a, b, c, d, e, f] =
        ["a", "b", "c", "d", "e", "f"].map(|first| &*format!("same_beginning_{first}").leak());
    let rows = [[c, a, b], [e, f, d]].repeat(30);
    let items = rows.iter().map(|row| struct_of(&row.map(|name| (name, 0))));
    let structs: Vec<_> = rows.iter().map(|row| Fields(row.map(|name| (name, 0)).into())).collect();
    assert!(dcbor::to_vec(&structs).ok() == Item::Array(items.collect()).encode(Profile::Dcbor));
}

/// Names are sorted by their length and their first seven bytes, and only a tie is broken by the rest.
#[test]
fn structs_whose_names_differ_at_each_place() {
    for (len, count) in (1..=26).flat_map(|len| [2, 3, 16, 17, 70].map(|count| (len, count))) {
        for place in 0..len.min(9) {
            let name = |n: u64| {
                let mut name = vec![b'm'; len];
                name[place] = b'0' + n as u8;
                &*String::from_utf8(name).unwrap().leak()
            };
            let mut fields: Vec<_> = scrambled(count).map(|n| (name(n), n)).collect();
            let expected = struct_of(&fields).encode(Profile::Dcbor);
            assert_eq!(dcbor::to_vec(&Fields(fields.clone())).ok(), expected);

            fields.push((fields[0].0, 1000));
            let error = dcbor::to_vec(&Fields(fields)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::DuplicateKey);
        }
    }
}

#[test]
fn structs_whose_shorter_names_have_later_initials() {
    for count in 2..=17 {
        let name = |n: u64| &*char::from(b'z' - n as u8).to_string().repeat(n as usize).leak();
        let fields: Vec<_> = scrambled(count).map(|n| (name(n), n)).collect();
        let expected = struct_of(&fields).encode(Profile::Dcbor);
        assert_eq!(dcbor::to_vec(&Fields(fields)).ok(), expected);
    }
}

#[test]
fn a_handful_of_entries_around_the_width_of_one_move() {
    for len in 2..=9 {
        for (first, second, size) in
            (0..len * len * 6).map(|n| (n % len, n / len % len, n / len / len))
        {
            let size = |key| {
                if key == first || key == second {
                    [27, 28, 29, 30, 70, 600][size as usize]
                } else {
                    key
                }
            };
            check(
                scrambled(len)
                    .map(|key| (number(key), Item::Bytes(vec![key as u8; size(key) as usize]))),
            );
        }
    }
}

#[test]
fn a_struct_with_more_fields_than_it_announces() {
    struct Announces<'a>(usize, &'a [(&'static str, u64)]);
    impl serde::Serialize for Announces<'_> {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            use serde::ser::SerializeStruct;
            let mut fields = serializer.serialize_struct("Announces", self.0)?;
            self.1.iter().try_for_each(|(name, n)| fields.serialize_field(name, n))?;
            fields.end()
        }
    }
    let fields: Vec<_> = "k c a j b e d i f h g".split(' ').zip(0..).collect();
    for (announced, len) in (0..12).flat_map(|announced| (0..12).map(move |len| (announced, len))) {
        let bytes = dcbor::to_vec(&Announces(announced, &fields[..len])).ok();
        assert_eq!(bytes, struct_of(&fields[..len]).encode(Profile::Dcbor));
    }
}

#[test]
fn large_maps_and_sets_of_random_numbers() {
    for bits in [12, 22, 23, 32, 33, 64] {
        let random = |n: u64| n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits);
        // Half of them share their first bits, and so tie after the first passes.
        let numbers = (0..5000).map(|n| if n % 2 == 0 { random(n) } else { random(1) ^ n });
        let set: std::collections::HashSet<u64> = numbers.collect();
        check(set.iter().map(|&key| (number(key), Item::Bytes(vec![0; 8]))));
        let sorted = std::collections::BTreeSet::from_iter(set.clone()).into_iter().map(number);
        assert!(dcbor::to_vec(&set).ok() == Item::Array(sorted.collect()).encode(Profile::Dcbor));
    }
}

#[test]
fn a_handful_of_entries_in_every_order() {
    fn each_order(rest: &mut [u64], done: &mut Vec<u64>, each: &impl Fn(&[u64])) {
        if rest.is_empty() {
            each(done);
        }
        for index in 0..rest.len() {
            rest.swap(0, index);
            done.push(rest[0]);
            each_order(&mut rest[1..], done, each);
            done.pop();
            rest.swap(0, index);
        }
    }
    const NAMES: [&str; 8] = ["a", "b", "z", "aa", "ab", "abcdefg", "abcdefghi", "bbcdefghi"];
    for len in 2..=8 {
        let field = |&n: &u64| (NAMES[n as usize], 1 << (8 * n));
        let mut numbers = Vec::from_iter(0..len);
        let sorted = struct_of(&Vec::from_iter(numbers.iter().map(field))).encode(Profile::Dcbor);
        each_order(&mut numbers, &mut Vec::new(), &|order| {
            let fields = Vec::from_iter(order.iter().map(field));
            assert_eq!(dcbor::to_vec(&Entries(fields.clone())).ok(), sorted, "{order:?}");
            assert_eq!(dcbor::to_vec(&Fields(fields)).ok(), sorted, "{order:?}");
        });
    }
}

#[test]
fn structs_with_any_of_their_fields_skipped() {
    macro_rules! check {
        ($($field:ident $(as $name:literal)?),*) => {{
            #[derive(serde::Serialize)]
            struct Sparse {$(
                #[serde(skip_serializing_if = "Option::is_none" $(, rename = $name)?)]
                $field: Option<String>,
            )*}
            let names = [$(*[stringify!($field) $(, $name)?].last().unwrap()),*];
            for (present, size) in (0..1 << names.len()).flat_map(|bits| [(bits, 1), (bits, 7)]) {
                let text = |index: usize| (present >> index & 1 == 1).then(|| "x".repeat(size * index));
                let mut texts = (0..).map(text);
                let sparse = Sparse { $($field: texts.next().unwrap()),* };
                let entries = names.iter().enumerate().filter_map(|(index, &name)| {
                    Some((Item::Text(name.into()), Item::Text(text(index)?)))
                });
                let expected = Item::Map(entries.collect()).encode(Profile::Dcbor);
                assert_eq!(dcbor::to_vec(&sparse).ok(), expected, "{names:?}, {present:b}");
            }
        }};
    }
    check!(b, a);
    check!(a, b, cc);
    check!(a, hh, c, gg, b, fff, e, d);
    check!(same_start_b, z, same_start_a, same_start_c);
    check!(b as "twice", a, c as "twice");
    check!(j, i, h, g, f, e, d, c, b, a);
    check!(a, b, c, d, e, f, g, h, i, j);
    check!(a, b, c, d, e, f, g, h, same_start_b, same_start_a, i);
}

#[test]
fn names_of_every_length_with_an_accent_at_each_place() {
    for (len, place) in (0..26).flat_map(|len| (0..=len + 1).map(move |place| (len, place))) {
        let with = |accent: &str| {
            let mut name = "abcdefghijklmnopqrstuvwxyz"[..len].to_owned();
            if place <= len {
                name.insert_str(place, accent);
            }
            vec![(&*name.leak(), 1), ("last", 2)]
        };
        let fields = with("\u{e9}");
        let expected = struct_of(&fields).encode(Profile::Dcbor);
        assert_eq!(dcbor::to_vec(&Fields(fields)).ok(), expected);
        let decomposed = dcbor::to_vec(&Fields(with("e\u{301}")));
        assert_eq!(
            decomposed.err().map(|it| it.kind()),
            (place <= len).then_some(ErrorKind::NotNfc)
        );
    }
}
