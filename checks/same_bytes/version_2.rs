// The kinds that version 2 of the format added, as a continuation of `kinds.rs`.

use format::embedded::DcborOrEmpty;
use format::{AsArray, Epoch, Set as SetOf, UntaggedEpoch};

types! {
    struct Row(AsArray<Labels>);
    struct Labels { a: u64, b: String, c: f64 }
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
        "DcborOrEmpty" => proptest::option::of(float()).prop_map(DcborOrEmpty),
        "buffered" => (any::<u128>(), any::<u32>(), hash_set(argument(), 0..9)).prop_map(|(a, b, c)| {
            Buffered::A { content: (a, b.into(), c) }
        }),
        "ciborium's tags" => argument().prop_map(ciborium::tag::Required::<u64, 7>),
        "serde_json::Number" => (argument(), -1e9..1e9f64).prop_map(|(n, x)| serde_json::json!([n, x])),
    }
}
