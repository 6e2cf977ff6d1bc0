//! The cases that the versions 1 to 4 wrote with `IntKeys`, `IntEnum` and `int_keys`, after the upgrade that the
//! changelog describes. `checks/freeze/labels.rs` has them as they were.

pub mod version_1 {
    use crate::cases::Corpus;

    types! {
        dcbor:
        struct Labels {
            #[dcbor(key = -1)] a: u8,
            #[dcbor(key = 4, nullable)] b: Option<u8>,
            #[dcbor(key = 70000)] c: Option<u8>,
            #[serde(rename = "text")] text: f64,
        }
        struct Token { claims: Option<Labels> }
        struct Head { #[dcbor(key = 1)] algorithm: i8, #[serde(flatten)] labels: Labels }
    }

    pub fn cases(corpus: &mut impl Corpus) {
        let labels = |b, c| Labels { a: 1, b, c, text: 2.0 };
        corpus.add("int_keys", [labels(Some(2), Some(3)), labels(None, None)]);
        corpus.add(
            "int_keys_attribute",
            [Some(labels(Some(2), None)), None].map(|claims| Token { claims }),
        );
        corpus.add("int_keys_flattened", Head { algorithm: -8, labels: labels(None, Some(3)) });
    }
}

pub mod version_2 {
    use std::collections::BTreeMap;

    use dcbor::{Map, Value, dcbor};

    use crate::cases::Corpus;

    types! {
        dcbor:
        struct Curve { #[dcbor(key = -1)] curve: Algorithm }
        #[dcbor(variant_key = 1)]
        enum Key {
            #[dcbor(key = 2)] Newtype(Curve),
            #[dcbor(key = -3)] Unit,
            #[dcbor(key = 4)] Struct { #[dcbor(key = -1, nullable)] secret: Option<u8>, #[serde(rename = "name")] name: u8 },
            #[serde(rename = "Text")] Text,
        }
        #[dcbor(variant_key = "type")]
        enum Message { #[dcbor(key = 1)] Ping { #[dcbor(key = 2)] id: u8 }, #[serde(rename = "Pong")] Pong }
        #[dcbor(array)]
        enum Script { #[dcbor(key = 4)] After { slot: u8 }, #[dcbor(key = 5)] Never }
        enum Algorithm { #[dcbor(key = -7)] Es256, #[serde(rename = "Custom")] Custom }
        struct Header { #[dcbor(key = 1)] algorithm: i8, #[dcbor(rest)] rest: BTreeMap<i64, u8> }
        struct Claims { #[dcbor(key = 1)] issuer: u8, #[dcbor(rest)] rest: Map }
    }

    pub fn cases(corpus: &mut impl Corpus) {
        let curve = Curve { curve: Algorithm::Es256 };
        corpus.add(
            "int_enum",
            [Key::Newtype(curve), Key::Unit, Key::Struct { secret: None, name: 1 }, Key::Text],
        );
        corpus.add("int_enum_text_key", [Message::Ping { id: 7 }, Message::Pong]);
        corpus.add("int_enum_array", [Script::After { slot: 9 }, Script::Never]);
        corpus.add("int_enum_units", [Algorithm::Es256, Algorithm::Custom]);
        corpus.add("int_keys_rest", Header { algorithm: -8, rest: [(-1, 2), (8, 3)].into() });
        let Value::Map(rest) = dcbor!({8: true, "8": false}) else { unreachable!() };
        corpus.add("int_keys_rest_map", Claims { issuer: 1, rest });
    }
}

pub mod version_3 {
    use crate::cases::Corpus;

    types! {
        dcbor:
        enum Algorithm { #[dcbor(key = -7)] Es256, #[serde(untagged)] Number(i64), #[serde(untagged)] Name(String) }
    }

    pub fn cases(corpus: &mut impl Corpus) {
        corpus.add(
            "int_enum_fallback",
            [Algorithm::Es256, Algorithm::Number(9), Algorithm::Name("x".into())],
        );
    }
}
