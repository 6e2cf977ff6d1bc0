//! Sets. Those without an order are known by their type's name, which these tests guard.

use std::collections::{BTreeSet, BinaryHeap, HashSet};
use std::hash::{BuildHasherDefault, DefaultHasher};

use crate::common::*;
use dcbor::ErrorKind::*;
use serde::{Deserialize, Serialize};

const NUMBERS: [i32; 12] = [-1, 100, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0];
const SORTED: &str = "8c 00010203040506070809 1864 20";

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound(
    serialize = "for<'a> &'a C: IntoIterator<Item = &'a T>, T: Serialize",
    deserialize = "C: FromIterator<T>, T: Serialize + Deserialize<'de>"
))]
struct Set<C: IntoIterator<Item = T>, T>(#[serde(with = "dcbor::set")] C);

#[test]
fn collections_without_an_order_are_sorted() {
    round_trips(HashSet::from(NUMBERS), SORTED);
    round_trips(HashSet::<_, BuildHasherDefault<DefaultHasher>>::from_iter(NUMBERS), SORTED);
    round_trips(hashbrown::HashSet::<_>::from_iter(NUMBERS), SORTED);
    round_trips(Holder { v: Box::new(HashSet::from(NUMBERS)) }, &format!("a1 6176 {SORTED}"));
    encodes(DCBOR, &BinaryHeap::from(NUMBERS), SORTED);
    encodes(DCBOR, &BinaryHeap::from([1, 2, 1]), "83 010102");
}

#[test]
fn collections_with_an_order_keep_it() {
    round_trips(BTreeSet::from([-1, 100, 0]), "83 20 00 1864");
    round_trips(indexmap::IndexSet::<_>::from_iter([100, -1, 0]), "83 1864 20 00");
    round_trips(vec![HashSet::from([2]), HashSet::from([1])], "82 8102 8101");
}

#[test]
fn elements_that_collide_once_encoded_are_an_error() {
    cannot_encode(DCBOR, &HashSet::from(["é", "e\u{301}"]), DuplicateElement);
    cannot_encode(DCBOR, &Set(vec![1, 2, 1]), DuplicateElement);
}

#[test]
fn the_adapter_sorts_any_collection() {
    encodes(DCBOR, &Set(NUMBERS.to_vec()), SORTED);
    round_trips(Set(BTreeSet::from(NUMBERS)), SORTED);
    round_trips(Set(HashSet::from(NUMBERS)), SORTED);
    round_trips(Set(Vec::<u8>::new()), "80");
}

#[test]
fn the_adapter_reads_only_strictly_ascending_elements() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Flat {
        #[serde(flatten)]
        inner: Holder<Set<Vec<i8>, i8>>,
    }
    for (hex, kind) in [("83 00 20 01", UnsortedElement), ("83 00 01 01", DuplicateElement)] {
        let error = dcbor::from_slice::<Set<Vec<i8>, i8>>(&unhex(hex)).unwrap_err();
        assert_eq!((error.kind(), error.offset(), error.path()), (kind, Some(3), "[2]"));
        assert!(mismatches::<Flat>(DCBOR, &format!("a1 6176 {hex}")).contains("set element 1"));
    }
}

#[test]
fn in_a_buffer_the_order_is_that_of_the_bytes() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flat<T> {
        #[serde(flatten)]
        inner: T,
    }
    type Floats = Flat<Holder<Set<Vec<f64>, f64>>>;
    round_trips(Flat { inner: Holder { v: Set(vec![2.0, 1.5]) } }, "a1 6176 82 02 f93e00");
    mismatches::<Floats>(DCBOR, "a1 6176 82 f93e00 02");
    round_trips_with(
        CDE,
        Flat { inner: Holder { v: Set(vec![1.5, 2.0]) } },
        "a1 6176 82 f93e00 f94000",
    );
    mismatches::<Floats>(CDE, "a1 6176 82 f94000 f93e00");
    mismatches::<Flat<Holder<Set<Vec<(f64,)>, (f64,)>>>>(DCBOR, "a1 6176 82 81f93e00 8102");
    let bytes = unhex("a1 6176 82 6161 6162");
    let borrowed: Flat<Holder<Set<Vec<&str>, &str>>> = dcbor::from_slice(&bytes).unwrap();
    assert_eq!(borrowed.inner.v.0, ["a", "b"]);
}

#[test]
fn an_option_is_not_the_collection() {
    #[derive(Serialize)]
    struct Maybe(#[serde(with = "dcbor::set")] Option<Vec<u8>>);
    encodes(DCBOR, &Maybe(Some(vec![2, 1])), "82 01 02");
    encodes(DCBOR, &Maybe(None), "f6");
}
