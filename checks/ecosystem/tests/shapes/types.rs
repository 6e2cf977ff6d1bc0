//! One type that stands for each nesting of derived types. A plan says which derived type each level is,
//! so that the compiler need not build thousands of them.

use std::cell::Cell;
use std::collections::{BTreeMap, HashSet};
use std::net::Ipv4Addr;
use std::time::{Duration, UNIX_EPOCH};

use dcbor::bytes::ByteBuf;
use dcbor::embedded::Dcbor;
use dcbor::tags::{Decimal, Links};
use dcbor::{AsArray, Epoch, MaybeTagged, Set, Tagged};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub positions: [Position; 3],
    pub leaf: LeafKind,
}

thread_local! {
    static PLAN: Cell<Option<Plan>> = const { Cell::new(None) };
}

impl Plan {
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        PLAN.set(Some(self));
        work()
    }
}

fn plan() -> Plan {
    PLAN.get().unwrap()
}

pub trait Part: Serialize + DeserializeOwned {
    fn make() -> Self;
}

macro_rules! derived {
    ($($item:item)*) => {$(#[derive(Debug, PartialEq, Serialize, Deserialize)] $item)*};
}

derived! {
    pub struct Field<T> { #[serde(rename = "7", alias = "old")] v: T, #[serde(skip)] cache: u8 }
    #[serde(deny_unknown_fields, rename_all = "UPPERCASE")]
    pub struct Closed<T> { c: T }
    pub struct Sparse<T> {
        s: T,
        #[serde(default, skip_serializing_if = "Option::is_none")] more: Option<u8>,
    }
    pub struct Newtype<T>(T);
    #[serde(transparent)]
    pub struct Transparent<T> { v: T }
    pub struct Flat<T> { #[serde(flatten)] inner: T }
    pub enum External<T> { N(T), T(u8, T), S { e: T } }
    #[serde(tag = "i")]
    pub enum Internal<T> { #[serde(rename = "4")] N(T), #[serde(rename = "5")] S { f: T }, #[serde(other)] Other }
    #[serde(tag = "t", content = "a")]
    pub enum Adjacent<T> { N(T) }
    #[serde(untagged)]
    pub enum Untagged<T> { N(T) }
    #[serde(untagged)]
    pub enum UntaggedStruct<T> { S { u: T } }
    #[serde(transparent)]
    pub struct Buffered<T: Serialize>(#[serde(with = "dcbor::buffered", bound = "T: DeserializeOwned")] T);
}

macro_rules! shaped {
    ($($item:item)*) => {$(#[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)] $item)*};
}

shaped! {
    pub struct Keyed<T> { #[dcbor(key = 7)] v: T }
    #[dcbor(variant_key = 1)]
    pub enum ByEntry<T> { #[dcbor(key = 4)] S { #[dcbor(key = 2)] f: T } }
    pub struct Rest<T> { #[dcbor(rest)] rest: BTreeMap<i64, T> }
}

/// Defines an enum of types that is serialized as the one that the plan chooses, with no trace of itself.
macro_rules! choice {
    (
        $name:ident[$($generics:tt)*][$($arguments:tt)*], $kind:ident, $all:ident, $chosen:expr;
        $($variant:ident($type:ty) = $value:expr,)*
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $kind { $($variant),* }

        pub const $all: &[$kind] = &[$($kind::$variant),*];

        #[derive(Debug, PartialEq)]
        pub enum $name<$($generics)*> { $($variant($type)),* }

        impl<$($generics)*> Part for $name<$($arguments)*> {
            fn make() -> Self {
                match $chosen { $($kind::$variant => Self::$variant($value)),* }
            }
        }

        impl<$($generics)*> Serialize for $name<$($arguments)*> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match self { $(Self::$variant(value) => value.serialize(serializer)),* }
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $name<$($arguments)*> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                match $chosen {
                    $($kind::$variant => <$type>::deserialize(deserializer).map(Self::$variant)),*
                }
            }
        }
    };
}

choice! {
    Level[const N: usize, T: Part][N, T], Position, POSITIONS, plan().positions[N];
    Field(Field<T>) = Field { v: T::make(), cache: 0 },
    Closed(Closed<T>) = Closed { c: T::make() },
    Sparse(Sparse<T>) = Sparse { s: T::make(), more: None },
    Newtype(Newtype<T>) = Newtype(T::make()),
    Transparent(Transparent<T>) = Transparent { v: T::make() },
    Some(Option<T>) = Some(T::make()),
    List(Vec<T>) = vec![T::make()],
    TextMap(BTreeMap<String, T>) = [("k".into(), T::make())].into(),
    IntegerMap(BTreeMap<u8, T>) = [(0, T::make())].into(),
    Flat(Flat<T>) = Flat { inner: T::make() },
    NewtypeVariant(External<T>) = External::N(T::make()),
    TupleVariant(External<T>) = External::T(1, T::make()),
    StructVariant(External<T>) = External::S { e: T::make() },
    InternalNewtype(Internal<T>) = Internal::N(T::make()),
    InternalStruct(Internal<T>) = Internal::S { f: T::make() },
    Adjacent(Adjacent<T>) = Adjacent::N(T::make()),
    Untagged(Untagged<T>) = Untagged::N(T::make()),
    UntaggedStruct(UntaggedStruct<T>) = UntaggedStruct::S { u: T::make() },
    Buffered(Buffered<T>) = Buffered(T::make()),
    Tagged(Tagged<99, T>) = Tagged(T::make()),
    Bare(MaybeTagged<98, T>) = MaybeTagged::Untagged(T::make()),
    Links(Links<T>) = Links(T::make()),
    Embedded(Dcbor<T>) = Dcbor(T::make()),
    Set(Set<Vec<T>>) = Set(vec![T::make()]),
    Keyed(Keyed<T>) = Keyed { v: T::make() },
    ByEntry(ByEntry<T>) = ByEntry::S { f: T::make() },
    AsArray(AsArray<T>) = AsArray(T::make()),
    Rest(Rest<T>) = Rest { rest: [(-3, T::make())].into() },
}

derived! {
    pub enum Unit { #[serde(rename = "2")] A }
    pub struct Point { x: u8, #[serde(rename = "1")] y: String }
}

choice! {
    Leaf[][], LeafKind, LEAVES, plan().leaf;
    Integer(i64) = -5,
    Float(f64) = 2.0,
    Text(String) = "x".into(),
    Bytes(ByteBuf) = ByteBuf::from([1]),
    Variant(Unit) = Unit::A,
    Struct(Point) = Point { x: 1, y: "y".into() },
    Time(Epoch) = Epoch(UNIX_EPOCH + Duration::from_millis(1500)),
    Decimal(Decimal) = Decimal("-1844674407370955161.6".into()),
    Wide(u128) = u128::MAX,
    Address(Ipv4Addr) = Ipv4Addr::LOCALHOST,
    HashSet(HashSet<u8>) = [1, 2].into(),
    None(Option<u8>) = None,
}

impl LeafKind {
    /// Whether serde's buffer keeps the leaf intact. It loses a `None` inside a `Some`.
    pub fn is_intact(self) -> bool {
        !matches!(self, Self::Wide | Self::Address | Self::HashSet | Self::None)
    }
}
