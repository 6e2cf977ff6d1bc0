// Seeded values of every kind in docs/format.md, for the crate that is in scope as `format`.

use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use format::bytes::ByteBuf;
use format::embedded::{Cde, CdeSeq, Dcbor, DcborSeq};
use format::{AnyTagged, Enclosed, Options, Profile, RawValue, Tagged, Value};
use proptest::collection::{btree_set, hash_map, hash_set, vec};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Case;
use crate::model::generate::{argument, item, seeded, text};

/// How many values there are of each kind.
pub const EACH: usize = 400;

macro_rules! types {
    ($($item:item)*) => {$(#[derive(Clone, Debug, Serialize, Deserialize)] $item)*};
}

types! {
    struct Unit;
    struct Newtype(f64);
    struct Pair(u64, String);
    struct Record {
        name: String,
        z: f64,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        id: Option<u64>,
    }
    enum Enum { Unit, Newtype(f64), Tuple(u64, String), Struct { b: u64, a: String } }
    #[serde(tag = "type")]
    enum Internal { A(Record), B { n: u64 } }
    #[serde(tag = "t", content = "c")]
    enum Adjacent { A(Record), B }
    struct Flat { zz: u64, #[serde(flatten)] record: Record }
    struct Set(#[serde(with = "format::set")] Vec<String>);
    struct Time(#[serde(with = "format::epoch")] SystemTime);
}

fn float() -> impl Strategy<Value = f64> {
    prop_oneof![
        any::<u64>().prop_map(f64::from_bits),
        any::<f32>().prop_map(f64::from),
        (argument(), -30..4, any::<bool>()).prop_map(|(whole, power, is_negative)| {
            whole as f64 * 2f64.powi(power) * if is_negative { -1.0 } else { 1.0 }
        }),
    ]
}

fn record() -> impl Strategy<Value = Record> {
    (text(), float(), any::<Option<u64>>()).prop_map(|(name, z, id)| Record { name, z, id })
}

fn time() -> impl Strategy<Value = Time> {
    let nanos =
        prop_oneof![Just(0), (0..1000u32).prop_map(|n| n * 1_000_000), 1000..999_999_000u32];
    (any::<u32>(), nanos, any::<bool>()).prop_map(|(seconds, nanos, is_before)| {
        let distance = Duration::new(seconds.into(), nanos);
        Time(if is_before { UNIX_EPOCH - distance } else { UNIX_EPOCH + distance })
    })
}

fn generate<T: Serialize + DeserializeOwned>(
    kind: &'static str,
    options: Options,
    values: impl Strategy<Value = T>,
) -> Vec<Case> {
    let mut runner = TestRunner::new(seeded(0));
    let case = |_| Case {
        kind,
        bytes: options.to_vec(&values.new_tree(&mut runner).unwrap().current()).ok(),
        reread: Box::new(move |bytes| {
            let again = options.from_slice::<T>(bytes).and_then(|value| options.to_vec(&value));
            again.map_err(|error| error.to_string())
        }),
    };
    (0..EACH).map(case).collect()
}

macro_rules! kinds {
    ($options:ident; $($kind:literal => $values:expr,)*) => {
        [$(generate($kind, $options, $values)),*].into_iter().flatten()
    };
}

pub fn cases(is_cde: bool) -> Vec<Case> {
    let options = Options::new().profile(if is_cde { Profile::Cde } else { Profile::Dcbor });
    let profile = if is_cde { dcbor::Profile::Cde } else { dcbor::Profile::Dcbor };
    let encoded = || item().prop_filter_map("no encoding", move |item| item.encode(profile));
    let wide = || (any::<i128>(), 0..128).prop_map(|(bits, shift)| bits >> shift);
    let cases = kinds! {
        options;
        "bool and null" => (any::<Option<bool>>(), Just(()), Just(Unit)),
        "narrow integers" => any::<(u8, u16, u32, i8, i16, i32)>(),
        "64-bit integers" => (argument(), argument().prop_map(|n| !n as i64)),
        "128-bit integers" => (wide(), wide().prop_map(|n| n as u128)),
        "f32" => prop_oneof![any::<u32>().prop_map(f32::from_bits), float().prop_map(|x| x as f32)],
        "f64" => float(),
        "text" => (text(), any::<char>(), vec(any::<char>(), 0..40).prop_map(String::from_iter)),
        "bytes" => (vec(any::<u8>(), 0..300).prop_map(ByteBuf::from), vec(any::<u8>(), 0..40)),
        "newtype" => float().prop_map(|x| Some(Newtype(x))),
        "sequences" => vec((argument(), text()).prop_map(|(a, b)| Pair(a, b)), 0..30),
        "HashSet" => (hash_set(argument(), 0..200), hash_set(text(), 0..5)),
        "HashSet of arrays" => vec(vec(0..3u8, 0..12), 0..30).prop_map(HashSet::<_>::from_iter),
        "BinaryHeap" => vec(-30..300, 0..60).prop_map(BinaryHeap::from),
        "BTreeSet" => btree_set(any::<i16>(), 0..20),
        "HashMap" => (hash_map(any::<i64>(), float(), 0..100), hash_map(text(), argument(), 0..5)),
        "maps of repeating keys" => vec(hash_map("[a-c]{1,2}", argument(), 0..6), 0..80),
        "BTreeMap" => vec(("[a-c]{0,20}", argument()), 0..60).prop_map(BTreeMap::from_iter),
        "struct keys" => vec((any::<(i8, bool)>(), text()), 0..9).prop_map(HashMap::<_, _>::from_iter),
        "structs" => vec(record(), 0..80),
        "variants" => (argument(), text(), float()).prop_map(|(b, a, x)| {
            [Enum::Unit, Enum::Newtype(x), Enum::Tuple(b, a.clone()), Enum::Struct { b, a }]
        }),
        "tagged enums" => (record(), argument()).prop_map(|(record, n)| {
            ([Internal::A(record.clone()), Internal::B { n }], [Adjacent::A(record), Adjacent::B])
        }),
        "flatten" => vec((argument(), record()).prop_map(|(zz, record)| Flat { zz, record }), 0..60),
        "tags" => (argument(), float()).prop_map(|(n, x)| {
            (Tagged::<32, _>(x), AnyTagged(n, x), Enclosed(x))
        }),
        "embedded" => (float(), vec(float(), 0..30)).prop_map(|(x, all)| {
            (Dcbor(x), Cde(x), DcborSeq(all.clone()), CdeSeq(all))
        }),
        "set" => vec(text(), 0..5).prop_map(Set),
        "epoch" => time(),
        "RawValue" => encoded().prop_map(|bytes| options.from_slice::<RawValue>(&bytes).unwrap()),
        "Value" => encoded().prop_map(|bytes| options.from_slice::<Value>(&bytes).unwrap()),
    };
    #[cfg(feature = "version_2")]
    let cases = cases.chain(cases_of_version_2(options));
    cases.collect()
}
