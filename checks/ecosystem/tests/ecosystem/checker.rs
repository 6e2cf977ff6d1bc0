//! `check_deterministic`: what it finds on every run, and what raises no alarm.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::net::Ipv4Addr;
use std::sync::atomic::{AtomicUsize, Ordering};

use dcbor::embedded::Dcbor;
use dcbor::{AsArray, Set, Tagged, check_deterministic};
use indexmap::IndexSet;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::common::*;

derived! {
    struct Flat<T> { #[serde(flatten)] inner: T }
    enum Variant<T> { A { x: T } }
    #[serde(tag = "t")]
    enum Internal<T> { A { x: T } }
    struct Shifted { #[serde(skip_serializing, default)] a: u8, b: u8 }
    struct Skipped { #[serde(skip)] a: u8 }
    #[serde(untagged)]
    enum Number { Integer(u8), Float(f64) }
    #[serde(tag = "t")]
    enum Mixed { List { x: Vec<u8> }, Hidden { x: IndexSet<u8> } }
}

/// A hash set that hands over its elements in a loop, under a name that nobody knows.
#[derive(PartialEq, Deserialize)]
struct Unknown(HashSet<u8>);

impl Serialize for Unknown {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Vec::from_iter(&self.0).serialize(serializer)
    }
}

#[track_caller]
fn finds<T: Serialize + DeserializeOwned + PartialEq>(value: T, path: &str, text: &str) {
    let error = check_deterministic(&value).unwrap_err();
    assert!(error.path() == path && error.to_string().contains(text), "{error}");
}

#[test]
fn a_value_that_does_not_read_back_as_itself() {
    finds(Holder { v: vec![None, Some(None::<u8>)] }, ".v[1]", "`Some`");
    finds(Dcbor(Holder { v: Some(()) }), ".v", "`Some`");
    finds(Internal::A { x: Ipv4Addr::LOCALHOST }, ".x", "dcbor::buffered");
    finds(AsArray(Shifted { a: 1, b: 2 }), "", "does not read back");
    finds(Skipped { a: 1 }, "", "skipped field");
    finds([Number::Float(2.0)], "[0]", "tagged enum");
    finds(HashMap::from([(1, "e\u{301}".to_owned())]), "[1]", "NFC");
    finds(Holder { v: (1, f64::NAN) }, ".v[1]", "not equal to itself, as it holds a NaN");
    CDE.check_deterministic(&(Number::Float(2.0), "e\u{301}".to_owned())).unwrap();
}

#[test]
fn a_hidden_set_of_two_is_found_on_every_run() {
    for _ in 0..200 {
        let hidden = Flat { inner: Variant::A { x: HashSet::from([1, 2]) } };
        assert_eq!(
            DCBOR.trust_hidden_order(true).check_deterministic(&hidden).unwrap_err().path(),
            ".A.x"
        );
        finds(
            Holder { v: vec![IndexSet::from([1]), IndexSet::from([1, 2])] },
            ".v[1]",
            "dcbor::set",
        );
        finds((BTreeSet::from([1, 2]), Unknown([1, 2].into())), "[1]", "dcbor::set");
        finds(Tagged::<7, _>(Dcbor(Holder { v: Unknown([1, 2].into()) })), ".v", "dcbor::set");
    }
    check_deterministic(&Flat { inner: Variant::A { x: Set(HashSet::from([1, 2])) } }).unwrap();
    check_deterministic(&Set(IndexSet::from([2, 1]))).unwrap();
}

#[test]
fn ordered_and_sorted_collections_raise_no_alarm() {
    let lists = (vec![2, 1, 2], [3u8; 40].to_vec(), BTreeSet::from([-1, 0, 100]));
    let sets = (HashSet::from([vec![2, 1], vec![1, 2]]), Set(vec![1, 2]));
    let map = HashMap::<_, _>::from_iter((0..100).map(|n| (n, vec![n, 0])));
    check_deterministic(&(lists, sets, Holder { v: map })).unwrap();
}

#[test]
fn one_set_among_many_records_is_found_in_linear_work() {
    static READ: AtomicUsize = AtomicUsize::new(0);
    #[derive(PartialEq, Serialize)]
    struct Counted;
    impl<'de> Deserialize<'de> for Counted {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            READ.fetch_add(1, Ordering::Relaxed);
            <()>::deserialize(deserializer).map(|()| Self)
        }
    }
    let records = |hidden: usize| {
        let mixed = |n| match n == hidden {
            true => Mixed::Hidden { x: [1, 2].into() },
            false => Mixed::List { x: vec![1, 2] },
        };
        BTreeMap::from_iter((0..20_000).map(|n| (n, (Counted, BTreeSet::from([n, 0]), mixed(n)))))
    };
    check_deterministic(&records(usize::MAX)).unwrap();
    assert!(READ.load(Ordering::Relaxed) < 5 * 20_000, "{READ:?}");
    finds(records(12_345), "[12345][2].x", "dcbor::set");
}

#[test]
fn a_tag_is_called_a_tag_whatever_the_visitor_calls_it() {
    for message in [
        mismatches::<rust_decimal::Decimal>(DCBOR, "c48221196ab3"),
        mismatches::<Internal<rust_decimal::Decimal>>(DCBOR, "a2 6174 6141 6178 c48221196ab3"),
        mismatches::<serde_json::Value>(DCBOR, "c48221196ab3"),
    ] {
        assert!(
            message.starts_with("invalid type: tag 4,") && !message.contains("buffered"),
            "{message}"
        );
    }
}

#[test]
fn every_position_is_tried_however_large_the_value_is() {
    fn deep<T>(set: T) -> Vec<Vec<Vec<Vec<Vec<T>>>>> {
        vec![vec![vec![vec![vec![set]]]]]
    }
    let (sorted, hidden) = (|| BTreeSet::from([1, 2]), || IndexSet::from([1, 2]));
    for size in [60_000, 1_000_000] {
        let bytes = || dcbor::bytes::ByteBuf::from(vec![7; size]);
        finds((bytes(), sorted(), sorted(), sorted(), hidden()), "[4]", "dcbor::set");
        finds(
            (bytes(), deep(sorted()), deep(hidden()), deep(sorted())),
            "[2][0][0][0][0][0]",
            "dcbor::set",
        );
    }
}
