//! Finds the names of serde's private types for `src/bridge/derived.rs`.
//!
//! Serde may rename these types in any release. This module deserializes small derived types and notes
//! which types serde's code brings along.

#![allow(dead_code, reason = "the probes are only deserialized")]

use std::any::type_name;
use std::cell::Cell;
use std::fmt;

use serde::de::value::{Error, MapDeserializer};
use serde::de::{DeserializeOwned, DeserializeSeed, Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};

use crate::{serde_writers, source};

#[derive(Deserialize)]
struct Plain {
    v: Leaf,
}

#[derive(Deserialize)]
struct Flattened {
    #[serde(flatten)]
    v: Leaf,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Untagged {
    A(Leaf),
}

#[derive(Deserialize)]
#[serde(tag = "t")]
enum Internal {
    A(Leaf),
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    A(Leaf),
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "c", deny_unknown_fields)]
enum ClosedAdjacent {
    A(Leaf),
}

/// The types that took part in one probe.
#[derive(Clone, Copy, Default)]
struct Seen {
    /// The outermost visitor, its result, and the result of its first key.
    visitor: Option<&'static str>,
    value: Option<&'static str>,
    key: Option<&'static str>,
    /// The deserializer and the map that a `Leaf` was given.
    reader: Option<&'static str>,
    entries: Option<&'static str>,
}

thread_local! {
    static SEEN: Cell<Seen> = Cell::default();
}

/// A deserializer of a map, which notes what asks for the map and for its first key.
struct Spy;

impl<'de> Deserializer<'de> for Spy {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let (name, value) = (Some(type_name::<V>()), Some(type_name::<V::Value>()));
        SEEN.set(Seen { visitor: name, value, ..SEEN.get() });
        visitor.visit_map(self)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier
        ignored_any
    }
}

impl<'de> MapAccess<'de> for Spy {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, _: K) -> Result<Option<K::Value>, Error> {
        SEEN.set(Seen { key: Some(type_name::<K::Value>()), ..SEEN.get() });
        Err(Error::custom("seen"))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom("seen"))
    }
}

/// A map type that notes what it is read from.
struct Leaf;

impl<'de> Deserialize<'de> for Leaf {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SEEN.set(Seen { reader: Some(type_name::<D>()), ..SEEN.get() });
        deserializer.deserialize_map(Self)
    }
}

impl<'de> Visitor<'de> for Leaf {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, _: A) -> Result<Self, A::Error> {
        SEEN.set(Seen { entries: Some(type_name::<A>()), ..SEEN.get() });
        Ok(self)
    }
}

fn probe<T: DeserializeOwned>() -> Seen {
    SEEN.take();
    // Only the notes matter, so both results are dropped.
    let _ = T::deserialize(MapDeserializer::<_, Error>::new([("t", "A")].into_iter()));
    let _ = T::deserialize(Spy);
    SEEN.take()
}

/// The source code of the constants, or the name of the first one that was not found.
pub fn constants() -> Result<String, &'static str> {
    let (untagged, internal) = (probe::<Untagged>(), probe::<Internal>());
    let (flattened, vector) = (probe::<Flattened>(), probe::<Vec<u8>>());
    // A private type of serde is neither one of the probes nor a tuple, a reference or a primitive.
    let private = |name: Option<&'static str>| {
        name.filter(|it| it.starts_with("serde") && !it.contains(module_path!()))
    };
    let up_to = |name: Option<&'static str>, end: &str| {
        let name = private(name).filter(|it| !it.contains("::de::value::MapDeserializer"))?;
        Some(&name[..name.find(end)? + end.len()])
    };
    let derived = |name: Option<&'static str>| {
        let name = name.filter(|it| it.contains(module_path!()))?;
        Some(&name[name.rfind("::")?..])
    };
    let content = private(untagged.value);
    let pair = internal.value.and_then(|it| it.strip_prefix('(')?.strip_suffix(')'));
    let variant = pair.and_then(|it| it.strip_suffix(content?)?.strip_suffix(", "));
    let [flattened_writer, tagged_writer, buffering_writer, written_content] =
        serde_writers::names();
    let names = [
        ("FLATTENED_WRITER", up_to(flattened_writer, "<")),
        ("TAGGED_WRITER", up_to(tagged_writer, "<")),
        ("BUFFERING_WRITER", up_to(buffering_writer, "<")),
        ("WRITTEN_CONTENT", private(written_content)),
        ("CONTENT", content),
        ("INTERNAL_KEY", private(internal.key)),
        ("ADJACENT_KEY", private(probe::<Adjacent>().key)),
        ("CLOSED_ADJACENT_KEY", private(probe::<ClosedAdjacent>().key)),
        ("OWNED_READER", up_to(internal.reader, "<")),
        ("BORROWED_READER", up_to(untagged.reader, "<")),
        ("FLATTENED_READER", up_to(flattened.reader, "<")),
        ("FLATTENED_ENTRIES", up_to(flattened.entries, "<")),
        ("FIELD", derived(probe::<Plain>().key)),
        ("FLATTENED_FIELD", derived(flattened.key)),
        ("VARIANT", derived(variant)),
        ("BYTE_VECTOR_VISITOR", private(vector.visitor)),
        ("BYTE_ARRAY_VISITOR", up_to(probe::<[u8; 1]>().visitor, "[u8; ")),
    ];
    let line = |(constant, name): (&'static str, Option<&str>)| {
        Ok(source::text(constant, name.ok_or(constant)?))
    };
    names.into_iter().map(line).collect()
}
