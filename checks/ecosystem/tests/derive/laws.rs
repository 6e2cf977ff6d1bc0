//! Every nesting of three shapes, against three laws: a value comes back, it has one encoding, and its bytes are those
//! of serde's derive where that applies. Each shape has its bytes as a template, so the expected bytes come from no encoder.

use std::cell::Cell;

use crate::common::{CDE, DCBOR, respell, unhex};

thread_local! {
    static PLAN: Cell<[usize; 3]> = const { Cell::new([0; 3]) };
    static LEVEL: Cell<usize> = const { Cell::new(0) };
}

/// Defines the shapes once with each derive of `Serialize`, and a type `Node` that is the shape which the plan
/// chooses for its level. In a template, `_` is the next level and `<_>` is a byte string that holds it.
macro_rules! shapes {
    ($items:tt $($name:ident $template:literal $make:expr;)*) => {
        const TEMPLATES: &[(&str, &str)] = &[$((stringify!($name), $template)),*];
        shapes!(@module ours dcbor::Serialize, $items $($name $make;)*);
        shapes!(@module theirs serde::Serialize, $items $($name $make;)*);
    };
    (@module $module:ident $derive:path, {$($item:item)*} $($name:ident $make:expr;)*) => {
        mod $module {
            use serde::{Deserialize, Deserializer, Serialize, Serializer};

            use super::{Erased as Hidden, LEVEL, PLAN};

            $(#[derive(Debug, PartialEq, $derive, dcbor::Deserialize)] $item)*

            #[derive(Debug, PartialEq)]
            pub enum Node { Leaf(i8), $($name(Box<$name>)),* }

            pub fn make(plan: &[usize]) -> Node {
                let makers: &[fn(Node) -> Node] = &[$(|inner| Node::$name(Box::new($make(inner)))),*];
                plan.iter().rfold(Node::Leaf(-5), |inner, &index| makers[index](inner))
            }

            impl Serialize for Node {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    match self {
                        Self::Leaf(leaf) => leaf.serialize(serializer),
                        $(Self::$name(shape) => shape.serialize(serializer)),*
                    }
                }
            }

            impl<'de> Deserialize<'de> for Node {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let level = LEVEL.replace(LEVEL.get() + 1);
                    let node = match PLAN.get().get(level).map(|&index| super::TEMPLATES[index].0) {
                        $(Some(stringify!($name)) => Box::deserialize(deserializer).map(Self::$name),)*
                        _ => i8::deserialize(deserializer).map(Self::Leaf),
                    };
                    LEVEL.set(level);
                    node
                }
            }
        }
    };
}

/// Writes and reads a `T` behind `erased-serde`.
#[derive(Debug, PartialEq)]
pub struct Erased<T>(T);

impl<T: serde::Serialize> serde::Serialize for Erased<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        erased_serde::serialize(&self.0, serializer)
    }
}

impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Erased<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut erased = <dyn erased_serde::Deserializer>::erase(deserializer);
        erased_serde::deserialize(&mut erased).map(Self).map_err(serde::de::Error::custom)
    }
}

shapes! {
    {
        pub struct Keyed { #[dcbor(key = -1)] a: Option<Node>, #[dcbor(key = 24, bytes)] b: Vec<u8> }
        pub struct Rest { #[dcbor(key = 1)] a: bool, #[dcbor(rest)] rest: std::collections::BTreeMap<i8, Node> }
        #[dcbor(tag = 99)]
        pub struct Named { long: bool, #[dcbor(tag = 98)] a: Node }
        #[dcbor(array)]
        pub struct Array { #[dcbor(optional)] a: Option<Node>, #[dcbor(optional)] b: Option<u8> }
        #[dcbor(array)]
        pub struct Embedded { #[dcbor(embedded)] a: Node }
        pub enum ByKey { #[dcbor(key = -2)] A(Node), #[dcbor(other)] Other(i64) }
        pub enum ByTag { #[dcbor(tag = 97)] A { #[dcbor(key = 0)] a: Node } }
        #[dcbor(array)]
        pub enum Listed { #[dcbor(key = 3)] A(Node) }
        #[dcbor(variant_key = 1)]
        pub enum Inline { #[dcbor(key = 2)] A { #[dcbor(key = 0)] a: Node } }
        #[dcbor(variant_key = 0)]
        pub enum Merged { #[dcbor(key = 2)] A(Keyed) }
        pub struct Flat { #[serde(flatten)] inner: Keyed }
        #[serde(tag = "t")]
        pub enum Internal { A { a: Node } }
        #[serde(untagged)]
        pub enum Untagged { A { a: Node } }
        pub struct FlatText { b: bool, #[serde(flatten)] inner: Option<Internal>, #[serde(flatten)] rest: std::collections::BTreeMap<String, bool> }
        pub struct FlatVariant { #[serde(flatten)] inner: External }
        pub enum External { A(Node), #[serde(untagged)] Other(i64) }
        #[serde(tag = "t", content = "c")]
        pub enum Adjacent { A(Node) }
        #[dcbor(variant_key = 9)]
        pub enum Nested { #[dcbor(key = 3)] A(Inline), #[serde(untagged)] Other(i64) }
        #[dcbor(array)]
        pub struct Growing { a: bool, #[dcbor(rest)] rest: Vec<Node> }
        pub enum Fallback { #[dcbor(key = 0)] Unit, #[serde(untagged)] Flag(Node, bool), #[serde(untagged)] A(Node, u8) }
        pub struct Erased { e: Hidden<Node> }
    }
    Keyed "a2 181840 20_" |a| Keyed { a: Some(a), b: Vec::new() };
    Rest "a2 00_ 01f5" |a| Rest { a: true, rest: [(0, a)].into() };
    Named "d863 a2 6161d862_ 646c6f6e67f5" |a| Named { long: true, a };
    Array "81_" |a| Array { a: Some(a), b: None };
    Embedded "81<_>" |a| Embedded { a };
    ByKey "a1 21_" ByKey::A;
    ByTag "d861 a1 00_" |a| ByTag::A { a };
    Listed "82 03_" Listed::A;
    Inline "a2 00_ 0102" |a| Inline::A { a };
    Merged "a3 0002 181840 20_" |a| Merged::A(Keyed { a: Some(a), b: Vec::new() });
    Flat "a2 181840 20_" |a| Flat { inner: Keyed { a: Some(a), b: Vec::new() } };
    Internal "a2 6161_ 61746141" |a| Internal::A { a };
    Untagged "a1 6161_" |a| Untagged::A { a };
    FlatText "a4 6161_ 6162f5 61746141 617af4" |a| FlatText { b: true, inner: Some(Internal::A { a }), rest: [("z".into(), false)].into() };
    FlatVariant "a1 6141_" |a| FlatVariant { inner: External::A(a) };
    Adjacent "a2 6163_ 61746141" Adjacent::A;
    Nested "a3 00_ 0102 0903" |a| Nested::A(Inline::A { a });
    Growing "82 f5_" |a| Growing { a: true, rest: vec![a] };
    Fallback "82 _01" |a| Fallback::A(a, 1);
    Erased "a1 6165_" |a| Erased { e: Hidden(a) };
}

/// The shapes without `#[dcbor]` attributes.
const PLAIN: &[&str] = &["Internal", "Untagged", "FlatText", "FlatVariant", "Adjacent", "Erased"];

/// The shapes that serde's derive reads from its buffer.
const BUFFERS: &[&str] =
    &["Flat", "Internal", "Untagged", "FlatText", "FlatVariant", "Nested", "Fallback"];

fn expected(plan: &[usize]) -> Vec<u8> {
    unhex(&plan.iter().rfold("24".to_owned(), |inner, &index| {
        let len = unhex(&inner).len();
        let head = if len < 24 { format!("{:02x}", 0x40 + len) } else { format!("58{len:02x}") };
        TEMPLATES[index].1.replace("<_>", &(head + "_")).replace('_', &inner)
    }))
}

#[test]
fn a_shape_has_the_same_bytes_in_every_position_and_serdes_form_in_json() {
    let len = TEMPLATES.len();
    for index in 0..len.pow(3) {
        let plan = [len * len, len, 1].map(|unit| index / unit % len);
        let names = plan.map(|index| TEMPLATES[index].0);
        let is_before = |outer: &[&str], inner: &[&str]| {
            names.iter().skip_while(|it| !outer.contains(it)).skip(1).any(|it| inner.contains(it))
        };
        PLAN.set(plan);
        let (value, bytes) = (ours::make(&plan), expected(&plan));
        for options in [DCBOR, CDE] {
            if is_before(&["Erased"], &["Flat"]) {
                assert!(
                    options.to_vec(&value).unwrap_err().to_string().contains("make it a field")
                );
                continue;
            }
            assert_eq!(
                hex::encode(options.to_vec(&value).unwrap()),
                hex::encode(&bytes),
                "{names:?}"
            );
            assert_eq!(
                options.to_vec(&options.to_value(&value).unwrap()).unwrap(),
                bytes,
                "{names:?}"
            );
            assert_eq!(options.encoded_len(&value).unwrap(), bytes.len(), "{names:?}");
            if names.iter().all(|name| PLAIN.contains(name)) {
                assert_eq!(options.to_vec(&theirs::make(&plan)).unwrap(), bytes, "{names:?}");
            }
            let spelled = respell::respell(&bytes, index as u64, options == DCBOR);
            for read in
                [options.from_slice::<ours::Node>(&bytes), options.lenient().from_slice(&spelled)]
            {
                assert_eq!(
                    read.map_err(|it| it.to_string()).as_ref(),
                    Ok(&value),
                    "{names:?} {spelled:02x?}"
                );
            }
            assert!(
                spelled == bytes || options.from_slice::<ours::Node>(&spelled).is_err(),
                "{names:?}"
            );
        }
        let json = serde_json::to_string(&theirs::make(&plan)).unwrap();
        assert_eq!(serde_json::to_string(&value).unwrap(), json, "{names:?}");
        // Serde's buffer cannot read the integer keys that JSON has as text, and gives a tag to a flattened map as well.
        if !is_before(BUFFERS, &["Rest"]) && !names.contains(&"FlatText") {
            let read = serde_json::from_str::<ours::Node>(&json).map_err(|it| it.to_string());
            assert_eq!(read.as_ref(), Ok(&value), "{names:?}");
        }
    }
}
