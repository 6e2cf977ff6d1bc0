//! Each attribute of the derive, `Original` and `Timestamp`.

use std::collections::BTreeMap;

use dcbor::tags::DateTime;
use dcbor::{Epoch, Original, Timestamp, UntaggedEpoch};

use super::Corpus;

types! {
    dcbor:
    struct Plain { name: u8, z: Option<f64>, #[serde(rename = "i")] id: u8 }
    #[dcbor(tag = 18, array, crate = "dcbor")]
    struct Row { #[dcbor(tag = 32)] a: f64, b: Option<u8>, #[dcbor(optional)] c: Option<u8> }
    struct Header {
        #[dcbor(key = 4)] id: Option<u8>,
        #[dcbor(key = -1)] curve: i8,
        #[serde(rename = "text")] text: Option<u8>,
        #[dcbor(rest)] rest: BTreeMap<i64, u8>,
    }
    struct Bytes {
        #[dcbor(bytes)] vector: Vec<u8>,
        #[dcbor(bytes)] array: [u8; 2],
        #[dcbor(bytes)] absent: Option<Vec<u8>>,
    }
    struct Embedded { #[dcbor(embedded)] a: f64, #[dcbor(embedded, tag = 24)] b: u8 }
    struct Until { #[dcbor(tag = 1004)] until: Option<String> }
    struct Sealed { #[dcbor(embedded)] content: Option<u8> }
    enum Keyed {
        #[dcbor(key = -7)] Unit,
        #[dcbor(key = 1)] Newtype(u8),
        #[dcbor(key = 2)] Tuple(u8, u8),
        #[dcbor(key = 3)] Struct { #[dcbor(key = 1)] a: u8 },
        #[dcbor(key = 4, array)] Array { b: u8, a: u8 },
        #[dcbor(tag = 121)] Tag(u8),
        #[dcbor(tag = 122)] TaggedUnit,
        #[serde(rename = "text")] Text,
        #[dcbor(other)] Other(i64),
    }
    #[dcbor(array)]
    enum Script { #[dcbor(key = 0)] Never, #[dcbor(key = 4)] Between(u8, u8) }
    struct Curve { #[dcbor(key = -1)] curve: u8 }
    #[dcbor(variant_key = 1)]
    enum Key {
        #[dcbor(key = 0)] Unit,
        #[dcbor(key = 2)] Newtype(Curve),
        #[dcbor(key = 4)] Struct { #[dcbor(key = -1, bytes)] secret: Vec<u8> },
    }
}

buffered_forms!(dcbor);

pub fn cases(corpus: &mut impl Corpus) {
    buffered_forms(corpus);
    corpus.add("derive_plain", Plain { name: 1, z: Some(2.0), id: 3 });
    corpus.add("derive_array", [None, Some(3)].map(|c| Row { a: 2.0, b: None, c }));
    let header = |id| Header { id, curve: -1, text: None, rest: [(2, 3), (-9, 4)].into() };
    corpus.add("derive_keys_and_rest", [None, Some(7)].map(header));
    corpus.add("derive_bytes", Bytes { vector: vec![1], array: [2, 3], absent: None });
    corpus.add("derive_embedded", Embedded { a: 2.0, b: 1 });
    corpus.add("derive_tagged_some", Until { until: Some("2024-02-29".into()) });
    corpus.add("derive_tagged_none", Until { until: None });
    corpus.add("derive_embedded_option", [None, Some(1)].map(|content| Sealed { content }));
    corpus.add(
        "derive_variants",
        [
            Keyed::Unit,
            Keyed::Newtype(1),
            Keyed::Tuple(1, 2),
            Keyed::Struct { a: 1 },
            Keyed::Array { b: 1, a: 2 },
            Keyed::Tag(1),
            Keyed::TaggedUnit,
            Keyed::Text,
            Keyed::Other(9),
        ],
    );
    corpus.add("derive_array_enum", [Script::Never, Script::Between(1, 2)]);
    let keys = [Key::Unit, Key::Newtype(Curve { curve: 1 }), Key::Struct { secret: vec![1] }];
    corpus.add("derive_variant_key", keys);
    corpus.add("original", Original::new((1u8, "a".to_owned())).unwrap());
    let time = Timestamp::new(-2, 500_000_000).unwrap();
    corpus.add("timestamp", (Epoch(time), UntaggedEpoch(time), DateTime(time)));
}
