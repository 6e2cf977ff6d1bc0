//! The order of a hash table never reaches the bytes.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, hash_map};
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};

use crate::common::*;
use dashmap::DashSet;
use dcbor::ErrorKind;
use itertools::{Either, Itertools};
use serde::{Deserialize, Serialize};
use serde_with::{DisplayFromStr, Same, Seq, SetPreventDuplicates, serde_as};

const SORTED: &str = "94 000102030405060708090a0b0c0d0e0f10111213";

fn many<C: FromIterator<u8>>() -> C {
    (0..20).rev().collect()
}

/// Serializes by `collect_seq` of the iterator that it makes.
struct Collect<F>(F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for Collect<F> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

#[test]
fn an_iterator_over_the_elements_or_entries_is_sorted() {
    let set: HashSet<u8> = many();
    let map: HashMap<u8, u8> = set.iter().map(|&n| (n, n)).collect();
    encodes(DCBOR, &Collect(|| set.iter().copied()), SORTED);
    encodes(DCBOR, &Collect(|| set.iter().cloned().fuse().peekable()), SORTED);
    encodes(DCBOR, &Collect(|| set.iter().filter(|&&n| n < 3)), "83 000102");
    encodes(DCBOR, &Collect(|| set.clone()), SORTED);
    encodes(DCBOR, &Collect(|| set.union(&set).copied()), SORTED);
    encodes(DCBOR, &Collect(|| map.iter().filter(|entry| *entry.0 < 2)), "82 820000 820101");
}

#[test]
fn any_other_iterator_over_a_hash_table_is_an_error() {
    #[track_caller]
    fn refused<I: IntoIterator<Item: Serialize>>(make: impl Fn() -> I) {
        let error = cannot_encode(DCBOR, &Holder { v: Collect(make) }, ErrorKind::Custom);
        assert!(error.to_string().contains("`dcbor::set`") && error.path() == ".v", "{error}");
    }
    let (set, map) = (many::<HashSet<u8>>(), HashMap::from([(1, 2), (3, 4)]));
    let sets = [set.clone()];
    let brown: hashbrown::HashMap<u8, u8> = map.clone().into_iter().collect();
    refused(|| map.keys());
    refused(|| map.clone().into_keys());
    refused(|| brown.keys().copied());
    refused(|| map.values());
    refused(|| map.values().copied());
    refused(|| map.clone().into_values());
    refused(|| set.iter().map(|n| n + 1));
    refused(|| set.iter().enumerate());
    refused(|| set.iter().take(3));
    refused(|| [1].iter().chain(&set));
    refused(|| (0..).zip(&set));
    refused(|| sets.iter().flatten());
    refused(|| set.iter().unique());
    refused(|| set.iter().dedup());
    refused(|| Either::<_, hash_map::Keys<u8, u8>>::Left(set.iter()));
    refused(|| sets.iter().flat_map(|set| set.iter().copied()));
}

#[test]
fn the_adapter_takes_such_an_iterator() {
    struct Values(HashMap<u8, u8>);
    impl Serialize for Values {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            dcbor::set::serialize(self.0.values(), serializer)
        }
    }
    encodes(DCBOR, &Values((0..20).map(|n| (n + 1, n)).collect()), SORTED);
}

#[test]
fn an_ordered_collection_keeps_its_order_whatever_it_holds() {
    let sets = vec![HashSet::from([2]), HashSet::from([1])];
    let by_key: BTreeMap<_, _> = (0..).zip(sets.clone()).collect();
    encodes(DCBOR, &Collect(|| sets.iter().cloned()), "82 8102 8101");
    encodes(DCBOR, &Collect(|| sets.iter().map(|set| (set,))), "82 818102 818101");
    encodes(DCBOR, &Collect(|| by_key.values()), "82 8102 8101");
    encodes(DCBOR, &Collect(|| [2, 1].map(|n| DashSet::<u8>::from_iter([n]))), "82 8102 8101");
    encodes(DCBOR, &Holder { v: im::Vector::from(sets.clone()) }, "a1 6176 82 8102 8101");
    encodes(DCBOR, &Holder { v: imbl::OrdSet::<i8>::from_iter([0i8, -1]) }, "a1 6176 82 20 00");
    encodes(DCBOR, &Collect(|| BTreeSet::from([0, -1]).into_iter().map(|n| n * 2)), "82 21 00");
}

#[test]
fn serde_as_hides_no_set() {
    #[serde_as]
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct All(
        #[serde_as(as = "HashSet<DisplayFromStr>")] HashSet<u8>,
        #[serde_as(as = "SetPreventDuplicates<_>")] HashSet<u8>,
        #[serde_as(as = "Seq<(_, _)>")] HashMap<u8, u8>,
        #[serde_as(as = "Vec<DisplayFromStr>")] Vec<u8>,
    );
    #[serde_as]
    #[derive(Serialize)]
    struct Heap(#[serde_as(as = "BinaryHeap<Same>")] BinaryHeap<u8>);
    for _ in 0..30 {
        let all = All([10, 2, 1].into(), many(), [(3, 0), (2, 1), (1, 2)].into(), vec![2, 1]);
        round_trips(
            all,
            &format!("84 83 6131 6132 623130 {SORTED} 83 820102 820201 820300 82 6132 6131"),
        );
    }
    encodes(DCBOR, &Heap([1, 2, 1].into()), "83 010102");
}

#[test]
fn sets_that_hand_over_their_elements_one_by_one_are_sorted() {
    #[track_caller]
    fn sorted<T: Serialize>(v: T) {
        assert_eq!(dcbor::to_vec(&v).unwrap(), unhex(SORTED));
        encodes(DCBOR, &vec![Some(&v)], &format!("81 {SORTED}"));
        encodes(DCBOR, &Holder { v }, &format!("a1 6176 {SORTED}"));
    }
    sorted(many::<DashSet<u8>>());
    sorted(many::<im::HashSet<u8>>());
    sorted(many::<imbl::HashSet<u8>>());
    sorted(Arc::new(many::<DashSet<u8>>()));
    sorted(Rc::new(Box::new(many::<im::HashSet<u8>>())));
    sorted(Arc::new(Mutex::new(many::<imbl::HashSet<u8>>())));
    sorted(RwLock::new(many::<im::HashSet<u8>>()));
    sorted(many::<rpds::HashTrieSet<u8>>());
    sorted(Arc::new(parking_lot::RwLock::new(many::<imbl::HashSet<u8>>())));
    sorted(Arc::new(Mutex::new(Box::new(many::<imbl::HashSet<u8>>()))));

    #[derive(dcbor::Serialize)]
    #[dcbor(tag = 258)]
    struct Tagged(imbl::HashSet<u8>);
    encodes(DCBOR, &Tagged(many()), &format!("d90102 {SORTED}"));

    let mut serializer = dcbor::Serializer::new();
    serde_path_to_error::serialize(&Holder { v: many::<HashSet<u8>>() }, &mut serializer).unwrap();
    assert_eq!(serializer.into_vec().unwrap(), unhex(&format!("a1 6176 {SORTED}")));
}

#[test]
fn a_list_whose_type_is_hidden_is_refused_and_each_way_out_works() {
    derived! {
        struct Flat<T> { #[serde(flatten)] inner: T }
        #[serde(tag = "t")]
        enum Internal<T> { A(T) }
        enum Variant<T> { A { v: T } }
        enum Sorted { A { #[serde(with = "dcbor::set")] v: HashSet<u8> } }
        enum Buffered { A { #[serde(with = "dcbor::buffered")] v: HashSet<u8> } }
    }
    #[derive(dcbor::Serialize)]
    struct Ours<T> {
        #[serde(flatten)]
        inner: T,
    }
    let set: HashSet<u8> = many();
    for error in [
        cannot_encode(DCBOR, &Flat { inner: Variant::A { v: &set } }, ErrorKind::NotDeterministic),
        cannot_encode(DCBOR, &Internal::A(Variant::A { v: &set }), ErrorKind::NotDeterministic),
        cannot_encode(DCBOR, &set as &dyn erased_serde::Serialize, ErrorKind::NotDeterministic),
    ] {
        let ways = ["dcbor::set", "dcbor::buffered", "dcbor::Serialize", "trust_hidden_order"];
        assert!(ways.iter().all(|way| error.to_string().contains(way)), "{error}");
    }
    let expected = format!("a1 6141 a1 6176 {SORTED}");
    encodes(DCBOR, &Flat { inner: Sorted::A { v: many() } }, &expected);
    encodes(DCBOR, &Flat { inner: Buffered::A { v: many() } }, &expected);
    encodes(DCBOR, &Ours { inner: Variant::A { v: &set } }, &expected);
    encodes(
        DCBOR.trust_hidden_order(true),
        &Flat { inner: Variant::A { v: vec![2, 1] } },
        "a1 6141 a1 6176 820201",
    );
    encodes(
        DCBOR,
        &Flat { inner: Variant::A { v: (vec![2], [2, 1]) } },
        "a1 6141 a1 6176 82 8102 820201",
    );
}

#[test]
fn a_hash_table_that_is_not_the_source_of_an_iterator_makes_no_difference() {
    let first_seen = || [9, 2, 9].into_iter().scan(HashSet::new(), |seen, n| Some(seen.insert(n)));
    encodes(DCBOR, &Collect(first_seen), "83 f5f5f4");
    encodes(DCBOR, &Collect(|| first_seen().chain([true]).take(4)), "84 f5f5f4f5");
    let map = || HashMap::from([(1, 2)]);
    encodes(DCBOR, &Collect(|| itertools::repeat_n(map(), 2)), "82 a10102 a10102");
    encodes(DCBOR, &Collect(|| itertools::repeat_n(Box::new(map()), 1)), "81 a10102");
    encodes(DCBOR, &Collect(|| itertools::iterate(map(), |it| it.clone()).take(1)), "81 a10102");
    encodes(DCBOR, &Collect(|| itertools::intersperse([map()], map())), "81 a10102");
    let lists = || [2, 1].into_iter().scan(HashSet::<u8>::new(), |_, n| Some([n])).flatten();
    encodes(DCBOR, &Collect(lists), "82 0201");
    let by_list = BTreeMap::from([(vec![2, 1], HashSet::from([0]))]);
    encodes(DCBOR, &Collect(|| by_list.keys().flatten()), "82 0201");
    type Hashed = std::collections::hash_set::IntoIter<u8>;
    encodes(DCBOR, &Collect(|| Either::<Hashed, _>::Right([2u8, 1].into_iter())), "82 0201");
    encodes(DCBOR, &Collect(|| Either::<_, Hashed>::Left([2u8, 1].into_iter())), "82 0201");
}
