//! Popular types in each position that serde offers. `popular_types.md` has the outcome.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, VecDeque};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::{Duration, UNIX_EPOCH};

use dcbor::embedded::{Dcbor, DcborOrEmpty};
use dcbor::{AsArray, Epoch, RawValue, Set, Tagged, UntaggedEpoch, Value, dcbor};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_with::Same;

macro_rules! types {
    ($($item:item)*) => {$(#[derive(Serialize, Deserialize)] $item)*};
}

types! {
    struct Field<T> { v: T }
    enum External<T> { A(T) }
    #[serde(tag = "t", content = "c")]
    enum Adjacent<T> { A(T) }
    #[serde(tag = "t")]
    enum Internal<T> { A { v: T } }
    #[serde(untagged)]
    enum Untagged<T> { A(T) }
    struct Flat<T> { #[serde(flatten)] inner: T }
    enum Variant<T> { A { v: T } }
    #[serde(transparent)]
    struct Buffered<T: Serialize>(#[serde(with = "dcbor::buffered", bound = "T: DeserializeOwned")] T);
    struct Labels { #[serde(rename = "1")] a: u8 }
}

struct Key<T>(T);

impl<T: Serialize> Serialize for Key<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(&self.0, 0)])
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Key<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut entries: Vec<(T, u8)> =
            serde_with::As::<serde_with::Map<Same, Same>>::deserialize(deserializer)?;
        Ok(Self(entries.remove(0).0))
    }
}

bitflags::bitflags! {
    #[derive(Serialize, Deserialize)]
    struct Flags: u8 { const A = 1; const B = 2; }
}

const POSITIONS: [&str; 8] =
    ["Field", "Key", "Enum", "Adjacent", "Internal", "Untagged", "Flattened", "Flattened variant"];

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Works,
    Error,
    /// The value reads back, but from the bytes of its human-readable form.
    Readable,
    /// Another value comes back, with no error.
    Silent,
}

fn outcome<T: Serialize + DeserializeOwned>(value: T, expected: Value) -> Outcome {
    let expected = dcbor::to_vec(&expected).unwrap();
    let again = |bytes: &[u8]| dcbor::to_vec(&dcbor::from_slice::<T>(bytes)?);
    match dcbor::to_vec(&value).and_then(|bytes| Ok([again(&bytes)?, bytes])) {
        Ok(both) if both.iter().all(|bytes| *bytes == expected) => Outcome::Works,
        Ok([again, bytes]) if again == bytes => Outcome::Readable,
        Ok(_) => Outcome::Silent,
        Err(_) => Outcome::Error,
    }
}

/// In each position, the value must have the bytes `v` and read back.
fn outcomes<T: Serialize + DeserializeOwned>(make: impl Fn() -> T, v: &Value) -> [Outcome; 8] {
    [
        outcome(Field { v: make() }, dcbor!({"v": v})),
        outcome(Key(make()), dcbor!({v: 0})),
        outcome(External::A(make()), dcbor!({"A": v})),
        outcome(Adjacent::A(make()), dcbor!({"t": "A", "c": v})),
        outcome(Internal::A { v: make() }, dcbor!({"t": "A", "v": v})),
        outcome(Untagged::A(make()), v.clone()),
        outcome(Flat { inner: Field { v: make() } }, dcbor!({"v": v})),
        outcome(Flat { inner: Variant::A { v: make() } }, dcbor!({"A": {"v": v}})),
    ]
}

/// The names of the types, by what becomes of them in each position.
#[derive(Default)]
struct Table(indexmap::IndexMap<[&'static str; 8], Vec<&'static str>>);

impl Table {
    fn add<T: Serialize + DeserializeOwned>(&mut self, name: &'static str, make: impl Fn() -> T) {
        let plain = dcbor::to_value(&make()).unwrap();
        let (bare, helped) = (outcomes(&make, &plain), outcomes(|| Buffered(make()), &plain));
        let cell = |index: usize| match (bare[index], helped[index]) {
            (Outcome::Works, Outcome::Works) => "yes",
            (Outcome::Error, Outcome::Works) => "`buffered`",
            (Outcome::Readable, Outcome::Works) => "text",
            (Outcome::Silent, Outcome::Works) => "**`buffered`**",
            _ => panic!("{name} fails with `buffered` as {}", POSITIONS[index]),
        };
        self.0.entry(std::array::from_fn(cell)).or_default().push(name);
    }

    fn markdown(&self) -> String {
        let mut text = format!("| Types | {} |\n|{}\n", POSITIONS.join(" | "), " --- |".repeat(9));
        for (cells, names) in &self.0 {
            text += &format!("| `{}` | {} |\n", names.join("`, `"), cells.join(" | "));
        }
        text
    }
}

fn many<C: FromIterator<u8>>() -> C {
    (0..60).collect()
}

#[test]
fn each_type_has_its_outcome_in_each_position() {
    let mut table = Table::default();
    macro_rules! rows {
        ($($name:literal => $value:expr,)*) => {$(table.add($name, || $value);)*};
    }
    rows! {
        "u64" => u64::MAX,
        "f32" => 0.1f32,
        "String" => String::from("é"),
        "Vec" => many::<Vec<u8>>(),
        "VecDeque" => many::<VecDeque<u8>>(),
        "BTreeSet" => many::<BTreeSet<u8>>(),
        "HashMap" => (0..60u8).map(|n| (n, n)).collect::<HashMap<_, _>>(),
        "BTreeMap" => BTreeMap::from([((1u8, true), 2u8)]),
        "Duration" => Duration::from_millis(1500),
        "SystemTime" => UNIX_EPOCH + Duration::from_millis(1500),
        "chrono::DateTime" => chrono::DateTime::from_timestamp(1_700_000_000, 5).unwrap(),
        "url::Url" => url::Url::parse("https://example.com/a").unwrap(),
        "semver::Version" => semver::Version::new(1, 2, 3),
        "rust_decimal::Decimal" => rust_decimal::Decimal::new(1999, 2),
        "smallvec::SmallVec" => many::<smallvec::SmallVec<[u8; 4]>>(),
        "indexmap::IndexSet" => (0..60u8).rev().collect::<indexmap::IndexSet<_>>(),
        "im::OrdSet" => im::OrdSet::<i8>::from_iter([-1i8, 0, 100]),
        "serde_json::Value" => serde_json::json!({"b": [1.5, null], "a": -1}),
        "uuid::Uuid" => uuid::Uuid::from_u128(1 << 100),
        "ed25519_dalek::Signature" => ed25519_dalek::Signature::from_bytes(&[7; 64]),
        "u128" => u128::MAX,
        "i128" => -(1i128 << 64),
        "IpAddr" => IpAddr::from([192, 0, 2, 1]),
        "Ipv4Addr" => Ipv4Addr::LOCALHOST,
        "SocketAddr" => SocketAddr::from(([192, 0, 2, 1], 443)),
        "bitflags!" => Flags::A | Flags::B,
        "time::OffsetDateTime" => time::macros::datetime!(2023-11-14 22:13:20 UTC),
        "HashMap<time::Month, _>" => HashMap::from([(time::Month::May, 1u8)]),
        "HashSet" => many::<HashSet<u8>>(),
        "BinaryHeap" => many::<BinaryHeap<u8>>(),
        "hashbrown::HashSet" => many::<hashbrown::HashSet<u8>>(),
        "ahash::AHashSet" => many::<ahash::AHashSet<u8>>(),
        "dashmap::DashSet" => many::<dashmap::DashSet<u8>>(),
        "im::HashSet" => many::<im::HashSet<u8>>(),
        "imbl::HashSet" => many::<imbl::HashSet<u8>>(),
        "ciborium::Value" => ciborium::Value::Tag(1, Box::new(5.into())),
        "ciborium::tag::Required" => ciborium::tag::Required::<u8, 1>(5),
        "cid::Cid" => cid::Cid::new_v1(0x71, Default::default()),
        "dcbor::Value" => dcbor!({1: Tagged::<7, _>(u128::MAX)}),
        "RawValue" => RawValue::new(vec![0xa1, 0x01, 0xc1, 0x05]).unwrap(),
        "Tagged" => Tagged::<32, _>(1u8),
        "Dcbor" => Dcbor(1u8),
        "AsArray" => AsArray(Labels { a: 1 }),
        "Set" => Set(vec![-1, 100, 0]),
        "Epoch" => Epoch(UNIX_EPOCH + Duration::from_millis(1500)),
        "UntaggedEpoch" => UntaggedEpoch(UNIX_EPOCH + Duration::from_millis(1500)),
        "DcborOrEmpty" => [DcborOrEmpty(None), DcborOrEmpty(Some(1u8))],
    }
    let table = table.markdown();
    assert!(include_str!("popular_types.md").contains(&table), "it should have:\n{table}");
}
