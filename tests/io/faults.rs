//! Readers, writers and serde implementations that misbehave. None may yield wrong bytes, let
//! unchecked input through, or affect the next call.

use std::error::Error as _;
use std::fmt;
use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::common::*;
use dcbor::ErrorKind::*;
use dcbor::Value;
use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeMap, SerializeSeq, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A value whose `serialize` has the given body.
macro_rules! serializing {
    (|$serializer:ident| $body:expr) => {{
        struct Odd;
        impl Serialize for Odd {
            fn serialize<S: Serializer>(&self, $serializer: S) -> Result<S::Ok, S::Error> {
                $body
            }
        }
        Odd
    }};
}

/// Defines a type whose visitor has the given body for a sequence or map.
macro_rules! visiting {
    ($name:ident, $method:ident($access:ident: $trait:ident) $body:block) => {
        #[derive(Debug)]
        struct $name;
        impl<'de> Visitor<'de> for $name {
            type Value = Self;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("anything")
            }
            fn $method<A: $trait<'de>>(self, mut $access: A) -> Result<Self, A::Error> {
                $body;
                Ok(self)
            }
        }
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_any(Self)
            }
        }
    };
}

/// Writes half of a struct, then fails or panics.
struct Midway {
    panics: bool,
}

impl Serialize for Midway {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_struct("Midway", 2)?.serialize_field("z", &1)?;
        assert!(!self.panics, "on purpose");
        Err(ser::Error::custom("on purpose"))
    }
}

const FAILS: Midway = Midway { panics: false };
const PANICS: Midway = Midway { panics: true };

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::ConnectionReset.into())
    }
}

#[test]
fn a_reader_that_fails_at_any_point() {
    let bytes = unhex("82 6161 01");
    for len in 0..=bytes.len() {
        let error = dcbor::from_reader::<_, Value>(bytes[..len].chain(Broken)).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (Io, Some(len)));
        let source = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
        assert_eq!(source.kind(), io::ErrorKind::ConnectionReset);
    }
}

#[test]
fn a_reader_that_overstates_what_it_read() {
    struct Boastful;
    impl Read for Boastful {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(buffer.len() + 1)
        }
    }
    assert_eq!(dcbor::from_reader::<_, Value>(Boastful).unwrap_err().kind(), Io);
}

#[test]
fn writers_that_write_short_or_fail() {
    struct Short(Vec<u8>, bool);
    impl Write for Short {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 = !self.1;
            if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { self.0.write(&bytes[..1]) }
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut short = Short(Vec::new(), false);
    dcbor::to_writer(&mut short, &("a", 1)).unwrap();
    assert_eq!(short.0, unhex("82 6161 01"));
    assert_eq!(dcbor::to_writer(&mut [0; 3][..], &("a", 1)).unwrap_err().kind(), Io);
}

#[test]
fn a_wrong_length_is_corrected() {
    struct Announces(usize);
    impl Serialize for Announces {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            struct Part<const KIND: u8>(usize);
            impl<const KIND: u8> Serialize for Part<KIND> {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    if KIND == 0 {
                        let mut seq = serializer.serialize_seq(Some(self.0))?;
                        [1, 2].iter().try_for_each(|it| seq.serialize_element(it))?;
                        seq.end()
                    } else if KIND == 1 {
                        let mut map = serializer.serialize_map(Some(self.0))?;
                        [2, 1].iter().try_for_each(|it| map.serialize_entry(it, &0))?;
                        map.end()
                    } else {
                        let mut fields = serializer.serialize_struct("Part", self.0)?;
                        ["b", "a"].iter().try_for_each(|it| fields.serialize_field(it, &0))?;
                        fields.end()
                    }
                }
            }
            (Part::<0>(self.0), Part::<1>(self.0), Part::<2>(self.0)).serialize(serializer)
        }
    }
    for len in [0, 1, 2, 3, 24, 1 << 16, usize::MAX] {
        let parts = "83 820102 a201000200 a2616100616200";
        let nested = Fields(vec![("z", Announces(len)), ("y", Announces(len))]);
        let extra = if len < 24 { 0 } else { 8 };
        crate::common::encodes_with_room(
            DCBOR,
            &[nested],
            &format!("81 a2 6179 {parts} 617a {parts}"),
            extra,
        );
    }
}

#[test]
fn a_failure_or_panic_does_not_affect_the_next_call() {
    let error = cannot_encode(DCBOR, &Holder { v: [FAILS] }, Custom);
    assert_eq!(error.to_string(), "on purpose (in .v[0])");
    assert!(catch_unwind(|| dcbor::to_vec(&Holder { v: PANICS })).is_err());
    encodes(DCBOR, &Fields(vec![("b", 1), ("a", 2)]), "a2 616102 616201");
}

#[test]
fn a_swallowed_error_or_panic_fails_the_whole() {
    let in_seq = serializing!(|serializer| {
        let mut seq = serializer.serialize_seq(None)?;
        let _ = seq.serialize_element(&FAILS);
        let _ = seq.serialize_element(&1);
        seq.end()
    });
    let in_key = serializing!(|serializer| {
        let mut map = serializer.serialize_map(None)?;
        let _ = map.serialize_key(&FAILS);
        let _ = map.serialize_value(&1);
        map.end()
    });
    let in_value = serializing!(|serializer| {
        let mut map = serializer.serialize_map(None)?;
        let _ = map.serialize_entry(&1, &FAILS);
        map.end()
    });
    let in_field = serializing!(|serializer| {
        let mut fields = serializer.serialize_struct("Odd", 2)?;
        let _ = catch_unwind(AssertUnwindSafe(|| fields.serialize_field("b", &PANICS)));
        let _ = fields.serialize_field("a", &1);
        fields.end()
    });
    cannot_encode(DCBOR, &in_seq, Custom);
    cannot_encode(DCBOR, &in_key, Custom);
    cannot_encode(DCBOR, &in_value, Custom);
    cannot_encode(DCBOR, &in_field, Custom);
}

#[test]
fn keys_and_values_out_of_turn() {
    let lone_key = serializing!(|serializer| {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_key(&1)?;
        map.end()
    });
    let lone_value = serializing!(|serializer| {
        let mut map = serializer.serialize_map(None)?;
        let _ = map.serialize_value(&1);
        map.end()
    });
    cannot_encode(DCBOR, &lone_key, Custom);
    cannot_encode(DCBOR, &lone_value, Custom);

    visiting!(OnlyKeys, visit_map(map: MapAccess) { while map.next_key::<IgnoredAny>()?.is_some() {} });
    visiting!(OnlyValue, visit_map(map: MapAccess) { map.next_value::<IgnoredAny>()? });
    mismatches::<OnlyKeys>(DCBOR, "a1 01 02");
    mismatches::<OnlyValue>(DCBOR, "a1 01 02");
}

#[test]
fn a_serialize_that_encodes_something_itself() {
    let reentrant = || {
        serializing!(|serializer| {
            let inner = dcbor::to_vec(&Fields(vec![("y", 1), ("x", 2)])).unwrap();
            serializer.serialize_bytes(&inner)
        })
    };
    let hex = "a2 6161 47a2617802617901 6162 47a2617802617901";
    encodes(DCBOR, &Fields(vec![("b", reentrant()), ("a", reentrant())]), hex);
}

#[test]
fn a_visitor_that_stops_early_or_swallows_an_error() {
    visiting!(FirstElement, visit_seq(seq: SeqAccess) { seq.next_element::<u8>()? });
    visiting!(FirstKey, visit_map(map: MapAccess) { map.next_key::<u8>()? });
    visiting!(Elements, visit_seq(seq: SeqAccess) { (0..9).for_each(|_| drop(seq.next_element::<u8>())) });
    visiting!(Pairs, visit_map(map: MapAccess) { (0..9).for_each(|_| drop(map.next_entry::<u8, u8>())) });
    visiting!(Catches, visit_seq(seq: SeqAccess) {
        drop(catch_unwind(AssertUnwindSafe(|| seq.next_element::<Panics>().is_ok())))
    });
    visiting!(Panics, visit_seq(seq: SeqAccess) { assert!(seq.next_element::<u8>()?.is_none()) });

    mismatches::<FirstElement>(DCBOR, "82 01 02");
    mismatches::<FirstKey>(DCBOR, "a1 01 02");
    mismatches::<Elements>(DCBOR, "82 f6 01");
    mismatches::<Pairs>(DCBOR, "a1 01 f6");
    mismatches::<Catches>(DCBOR, "81 81 01");
    assert_eq!(
        dcbor::from_slice::<Elements>(&unhex("82 1801 01")).unwrap_err().kind(),
        NotShortest
    );
    assert_eq!(dcbor::from_slice::<Pairs>(&unhex("a2 0200 0100")).unwrap_err().kind(), UnsortedKey);
}

#[test]
fn an_item_that_a_type_gives_up_on_or_never_reads_is_still_checked() {
    #[derive(Debug, PartialEq)]
    struct OrNone<T>(Option<T>);
    impl<'de, T: Deserialize<'de>> Deserialize<'de> for OrNone<T> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Ok(Self(T::deserialize(deserializer).ok()))
        }
    }
    #[derive(Debug, PartialEq)]
    struct Unread;
    impl<'de> de::Deserialize<'de> for Unread {
        fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
            Ok(Self)
        }
    }
    decodes(DCBOR, "82 8201f6 8102", &vec![OrNone(None), OrNone(Some(vec![2u8]))]);
    decodes(DCBOR, "82 8201f6 03", &(Unread, 3u8));
    for hex in ["81 82f61801", "81 1801", "81 a202000100", "81 f94000", "81 6365cc81"] {
        let kind = dcbor::validate(&unhex(hex)).unwrap_err().kind();
        macro_rules! for_types {
            ($($type:ty),*) => {$(
                for decoded in decodings::<Vec<$type>>(DCBOR, &unhex(hex)) {
                    assert_eq!(decoded.unwrap_err().kind(), kind, "{hex}");
                }
            )*};
        }
        for_types!(Unread, OrNone<Vec<u8>>, OrNone<f64>, OrNone<String>, OrNone<Value>, OrNone<u8>);
    }
}

#[test]
fn a_panic_leaves_the_vector_with_its_old_content() {
    struct Panics;
    impl Serialize for Panics {
        fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            std::panic::resume_unwind(Box::new(()))
        }
    }
    let mut out = vec![1, 2, 3];
    let append = || dcbor::append_to_vec(&mut out, &("a".repeat(1000), Panics));
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(append)).unwrap_err();
    assert_eq!(out, [1, 2, 3]);
}
