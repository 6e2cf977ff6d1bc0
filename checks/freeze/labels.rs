//! The cases of `tests/released/cases/labels.rs`, with the wrappers that the versions 1 to 4 had for integer keys.

pub mod version_1 {
    use dcbor::IntKeys;

    use crate::cases::Corpus;

    types! {
        serde:
        struct Labels {
            #[serde(rename = "-1")] a: u8,
            #[serde(rename = "4")] b: Option<u8>,
            #[serde(rename = "70000", skip_serializing_if = "Option::is_none")] c: Option<u8>,
            text: f64,
        }
        struct Token { #[serde(with = "dcbor::int_keys")] claims: Option<Labels> }
        struct Head { #[serde(rename = "1")] algorithm: i8, #[serde(flatten)] labels: Labels }
    }

    pub fn cases(corpus: &mut impl Corpus) {
        let labels = |b, c| Labels { a: 1, b, c, text: 2.0 };
        corpus.add("int_keys", [labels(Some(2), Some(3)), labels(None, None)].map(IntKeys));
        corpus.add(
            "int_keys_attribute",
            [Some(labels(Some(2), None)), None].map(|claims| Token { claims }),
        );
        corpus.add(
            "int_keys_flattened",
            IntKeys(Head { algorithm: -8, labels: labels(None, Some(3)) }),
        );
    }
}

#[cfg(not(before_version_2))]
pub mod version_2 {
    use std::collections::BTreeMap;

    use dcbor::{AsArray, IntEnum, IntKeys, Map, Value, dcbor};

    use crate::cases::Corpus;

    types! {
        serde:
        struct Curve { #[serde(rename = "-1")] curve: IntEnum<Algorithm> }
        #[serde(tag = "1")]
        enum Key {
            #[serde(rename = "2")] Newtype(Curve),
            #[serde(rename = "-3")] Unit,
            #[serde(rename = "4")] Struct { #[serde(rename = "-1")] secret: Option<u8>, name: u8 },
            Text,
        }
        #[serde(tag = "type")]
        enum Message { #[serde(rename = "1")] Ping { #[serde(rename = "2")] id: u8 }, Pong }
        #[serde(tag = "type")]
        enum Script { #[serde(rename = "4")] After { slot: u8 }, #[serde(rename = "5")] Never }
        enum Algorithm { #[serde(rename = "-7")] Es256, Custom }
        struct Header {
            #[serde(rename = "1")] algorithm: i8,
            #[serde(flatten, with = "dcbor::int_keys::rest")] rest: BTreeMap<i64, u8>,
        }
        struct Claims { #[serde(rename = "1")] issuer: u8, #[serde(flatten, with = "dcbor::int_keys::rest")] rest: Map }
    }

    pub fn cases(corpus: &mut impl Corpus) {
        let curve = Curve { curve: IntEnum(Algorithm::Es256) };
        let keys =
            [Key::Newtype(curve), Key::Unit, Key::Struct { secret: None, name: 1 }, Key::Text];
        corpus.add("int_enum", keys.map(IntEnum));
        corpus.add("int_enum_text_key", [Message::Ping { id: 7 }, Message::Pong].map(IntEnum));
        corpus.add(
            "int_enum_array",
            [Script::After { slot: 9 }, Script::Never].map(|it| AsArray(IntEnum(it))),
        );
        corpus.add("int_enum_units", [Algorithm::Es256, Algorithm::Custom].map(IntEnum));
        let rest = BTreeMap::from([(-1, 2), (8, 3)]);
        corpus.add("int_keys_rest", IntKeys(Header { algorithm: -8, rest }));
        let Value::Map(rest) = dcbor!({8: true, "8": false}) else { unreachable!() };
        corpus.add("int_keys_rest_map", IntKeys(Claims { issuer: 1, rest }));
    }
}

#[cfg(not(before_version_3))]
pub mod version_3 {
    use dcbor::IntEnum;

    use crate::cases::Corpus;

    types! {
        serde:
        enum Algorithm {
            #[serde(rename = "-7")] Es256,
            #[serde(untagged)] Number(i64),
            #[serde(untagged)] Name(String),
        }
    }

    pub fn cases(corpus: &mut impl Corpus) {
        let algorithms = [Algorithm::Es256, Algorithm::Number(9), Algorithm::Name("x".into())];
        corpus.add("int_enum_fallback", algorithms.map(IntEnum));
    }
}
