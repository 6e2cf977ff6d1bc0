//! One recursive type that stands for every nesting of maps, sets, adapters and serde's buffers. A plan says
//! what each level is.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::fmt;

use dcbor::bytes::ByteBuf;
use dcbor::embedded::{Cde, DcborSeq};
use dcbor::tags::{BigInt, Date, DateTime, Decimal, Links};
use dcbor::{
    AnyTagged, AsArray, Enclosed, Epoch, MaybeTagged, Original, RawValue, Set, Tagged, Timestamp,
    UntaggedEpoch, Value,
};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

thread_local! {
    static PLAN: RefCell<Vec<Kind>> = const { RefCell::new(Vec::new()) };
    static LEVEL: Cell<usize> = const { Cell::new(0) };
}

pub fn set_plan(plan: &[Kind]) {
    PLAN.set(plan.to_vec());
}

/// What a type has read, in a form in which two values are equal exactly if they are equal in that type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Node {
    Leaf(String),
    Raw(Vec<u8>),
    List(Vec<Node>),
    /// The keys of a map or the elements of a set, sorted, with any repeats.
    Distinct(Vec<Node>),
}

impl Node {
    /// Whether a real map or set would have dropped a part.
    pub fn loses_a_part(&self) -> bool {
        match self {
            Self::Distinct(parts) if BTreeSet::from_iter(parts).len() < parts.len() => true,
            Self::Distinct(parts) | Self::List(parts) => parts.iter().any(Self::loses_a_part),
            _ => false,
        }
    }

    pub fn raw_values(&self) -> Vec<&Vec<u8>> {
        match self {
            Self::Raw(bytes) => vec![bytes],
            Self::Distinct(parts) | Self::List(parts) => {
                parts.iter().flat_map(Self::raw_values).collect()
            }
            Self::Leaf(_) => Vec::new(),
        }
    }
}

fn leaf(value: impl fmt::Debug) -> Node {
    Node::Leaf(format!("{value:?}"))
}

fn distinct(mut parts: Vec<Node>) -> Node {
    parts.sort();
    Node::Distinct(parts)
}

struct Keys(Vec<Node>);

impl<'de> Deserialize<'de> for Keys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Keys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, true)) = map.next_entry()? {
            self.0.push(key);
        }
        Ok(self)
    }
}

#[derive(Deserialize)]
struct Field {
    v: Node,
}

#[derive(Deserialize)]
struct Flat {
    #[serde(flatten)]
    inner: Field,
}

#[derive(Deserialize)]
#[serde(tag = "t")]
enum Internal {
    #[serde(rename = "4")]
    A { v: Node },
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    A(Node),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Untagged {
    A(Node),
}

#[derive(Deserialize)]
struct Buffered(#[serde(with = "dcbor::buffered")] Node);

#[derive(dcbor::Deserialize)]
#[dcbor(tag = 6)]
struct OwnMap {
    #[dcbor(key = 1)]
    v: Node,
}

#[derive(dcbor::Deserialize)]
#[dcbor(array)]
struct OwnEmbedded {
    #[dcbor(embedded)]
    v: Node,
}

#[derive(dcbor::Deserialize)]
struct OwnFlat {
    #[serde(flatten)]
    inner: Field,
}

#[derive(dcbor::Deserialize)]
#[serde(untagged)]
enum OwnUntagged {
    A(Node),
}

#[derive(dcbor::Deserialize)]
struct OwnRest {
    #[dcbor(key = 9)]
    _v: bool,
    #[dcbor(rest)]
    rest: dcbor::Map,
}

#[derive(dcbor::Deserialize)]
enum KeyVariant {
    #[dcbor(key = 1)]
    A(Node),
}

#[derive(dcbor::Deserialize)]
enum TagVariant {
    #[dcbor(tag = 6)]
    A(Node),
}

#[derive(dcbor::Deserialize)]
#[dcbor(array)]
enum ArrayVariant {
    #[dcbor(key = 1)]
    A(Node),
}

#[derive(dcbor::Deserialize)]
#[dcbor(variant_key = 1)]
enum EntryVariant {
    #[dcbor(key = 4)]
    A {
        #[dcbor(key = 2)]
        v: Node,
    },
}

#[derive(Debug, dcbor::Deserialize)]
enum UnitVariant {
    #[dcbor(key = 1)]
    A,
    #[dcbor(other)]
    Other(#[expect(dead_code, reason = "`Debug` shows it")] i64),
}

/// Lists each kind with its type, how that becomes a `Node`, and its data, in which `_` is the next level.
macro_rules! kinds {
    ($($kind:ident($type:ty) $data:literal $to_node:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Kind { $($kind),* }

        pub const KINDS: &[(Kind, &str)] = &[$((Kind::$kind, $data)),*];

        impl<'de> Deserialize<'de> for Node {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let level = LEVEL.replace(LEVEL.get() + 1);
                let node = match PLAN.with_borrow(|plan| plan[level]) {
                    $(Kind::$kind => <$type>::deserialize(deserializer).map($to_node)),*
                };
                LEVEL.set(level);
                node
            }
        }
    };
}

// The wrappers of `dcbor::tags` take several contents for one value in a strict read too, as their docs say. That is
// no lenient conversion, so their data has no such pairs.
kinds! {
    Map(Keys) "a2 _ f5 _ f5" |keys| distinct(keys.0);
    Set(Set<Vec<Node>>) "82 _ _" |set| distinct(set.0);
    List(Vec<Node>) "82 _ _" Node::List;
    Field(Field) "a1 6176 _" |it| it.v;
    Tagged(Tagged<55799, Node>) "d9d9f7 _" |it| it.0;
    MaybeTagged(MaybeTagged<55799, Field>) "d9d9f7 a1 6176 _" |it| Node::List(vec![leaf(it.is_tagged()), it.into_inner().v]);
    AnyTagged(AnyTagged<Node>) "c6 _" |it| it.1;
    Original(Original<Node>) "_" Original::into_inner;
    Enclosed(Enclosed<Node>) "d8c9 _" |it| it.0;
    Embedded(Cde<Node>) "< _ >" |it| it.0;
    Sequence(DcborSeq<Node>) "< _ _ >" |it| Node::List(it.0);
    Links(Links<Field>) "a1 6176 _" |it| it.0.v;
    AsArray(AsArray<Field>) "81 _" |it| it.0.v;
    Internal(Internal) "a2 6174 6134 6176 _" |Internal::A { v }| v;
    OwnFlat(OwnFlat) "a1 6176 _" |it| it.inner.v;
    OwnUntagged(OwnUntagged) "_" |OwnUntagged::A(node)| node;
    Adjacent(Adjacent) "a2 6163 _ 6174 6141" |Adjacent::A(node)| node;
    Flat(Flat) "a1 6176 _" |it| it.inner.v;
    Untagged(Untagged) "_" |Untagged::A(node)| node;
    Buffered(Buffered) "_" |it| it.0;
    OwnMap(OwnMap) "c6 a1 01 _" |it| it.v;
    OwnEmbedded(OwnEmbedded) "81 < _ >" |it| it.v;
    KeyVariant(KeyVariant) "a1 01 _" |KeyVariant::A(node)| node;
    TagVariant(TagVariant) "c6 _" |TagVariant::A(node)| node;
    ArrayVariant(ArrayVariant) "82 01 _" |ArrayVariant::A(node)| node;
    EntryVariant(EntryVariant) "a2 0104 02 _" |EntryVariant::A { v }| v;
    UnitVariant(UnitVariant) "01 02 f93c00 f94000 c24101 c24102" leaf;
    OwnRest(OwnRest) "a2010009f5 a2f93c000009f5 a2c241010009f5 a201f609f5 a201f709f5" |it| leaf(it.rest);
    Time(Epoch<Timestamp>) "c101 c1f93c00 c1f93e00 c1c24101 c100 c1f98000" leaf;
    Seconds(UntaggedEpoch<Timestamp>) "01 f93c00 f93e00 c24101 00 f98000" leaf;
    Date(Date) "d903ec6a323030302d30312d3031 d903ec6a323030302d30312d3032" leaf;
    DateTime(DateTime<Timestamp>) "c074323030302d30312d30315430303a30303a30305a" leaf;
    BigInt(BigInt) "01 f93c00 c24101 3bffffffffffffffff c249010000000000000000" leaf;
    Decimal(Decimal) "c4820101 c482f93c0001 c48201f93c00 c48201c24101 c482c2410101" leaf;
    Byte(u8) "00 01 f90000 f98000 f93c00 c24101" leaf;
    Wide(i128) "01 c24101 f93c00 3bffffffffffffffff c348ffffffffffffffff fadf800000" leaf;
    Double(f64) "01 f93c00 c24101 f93e00" leaf;
    Single(f32) "01 f93c00 f97e00 fb7ff8000000000001 fb3fb999999999999a" leaf;
    Optional(Option<u8>) "f6 f7 01" leaf;
    Unit(()) "f6 f7 80" leaf;
    Text(String) "6161 62c3a9 6365cc81" leaf;
    Bytes(ByteBuf) "40 4101" leaf;
    Any(Option<Value>) "f6 f7 f0 01 f93c00 c24101 81f90000 81f98000 a201020304 c201 d9d9f701" leaf;
    Raw(RawValue) "f6 f7 01 f93c00 c24101 6365cc81 a203040102 c201 d9d9f701" |it| Node::Raw(it.into_bytes());
}
