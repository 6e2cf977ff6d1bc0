// The kinds that version 2 of the format added, as a continuation of `kinds.rs`.

use format::embedded::DcborOrEmpty;
use format::{AsArray, Epoch, IntEnum, Set as SetOf, UntaggedEpoch};

types! {
    struct Row(AsArray<Labels>);
    #[serde(tag = "1")]
    enum Key { #[serde(rename = "2")] A(Labels), #[serde(rename = "-3")] B, C }
    enum Curve { #[serde(rename = "1")] A, Other }
    struct Header {
        #[serde(rename = "1")]
        algorithm: i64,
        #[serde(flatten, with = "format::int_keys::rest")]
        rest: BTreeMap<i64, u64>,
    }
    #[serde(tag = "type")]
    enum Buffered {
        A {
            #[serde(with = "format::buffered")]
            content: (u128, std::net::Ipv4Addr, HashSet<u64>),
        },
    }
}

fn cases_of_version_2(options: Options) -> impl Iterator<Item = Case> {
    let labels = || (argument(), text(), float()).prop_map(|(a, b, c)| Labels { a, b, c });
    kinds! {
        options;
        "Epoch" => time().prop_map(|Time(time)| (Epoch(time), UntaggedEpoch(time))),
        "Set" => vec(text(), 0..5).prop_map(SetOf),
        "AsArray" => labels().prop_map(|labels| Row(AsArray(labels))),
        "IntEnum" => labels().prop_map(|labels| {
            ([Key::A(labels), Key::B, Key::C].map(IntEnum), [Curve::A, Curve::Other].map(IntEnum))
        }),
        "DcborOrEmpty" => proptest::option::of(float()).prop_map(DcborOrEmpty),
        "rest" => (any::<i64>(), vec((-300..300i64, argument()), 0..9)).prop_map(|(algorithm, rest)| {
            IntKeys(Header { algorithm, rest: rest.into_iter().collect() })
        }),
        "buffered" => (any::<u128>(), any::<u32>(), hash_set(argument(), 0..9)).prop_map(|(a, b, c)| {
            Buffered::A { content: (a, b.into(), c) }
        }),
        "ciborium's tags" => argument().prop_map(ciborium::tag::Required::<u64, 7>),
        "serde_json::Number" => (argument(), -1e9..1e9f64).prop_map(|(n, x)| serde_json::json!([n, x])),
    }
}
