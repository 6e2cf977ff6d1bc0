//! The wrapper types for protocols, and `buffered`.

use std::collections::{BTreeMap, HashSet};
use std::net::IpAddr;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use dcbor::embedded::DcborOrEmpty;
use dcbor::{AsArray, Epoch, IntEnum, IntKeys, Map, Set, UntaggedEpoch, Value, dcbor};

use super::Corpus;

types! {
    serde:
    struct Point { y: u8, x: f64 }
    #[serde(tag = "type")]
    enum Shape { Dot { at: u8 } }
    struct Until(#[serde(with = "dcbor::epoch::option")] Option<SystemTime>);
    struct Wide { #[serde(with = "dcbor::buffered")] content: (u128, IpAddr, HashSet<i8>) }
    #[serde(tag = "type")]
    enum Event { Login(Wide) }
    enum Grant { To { #[serde(with = "dcbor::buffered")] content: (u128, IpAddr, HashSet<i8>) } }
    struct Flat { #[serde(flatten)] grant: Grant }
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
    let time = UNIX_EPOCH + Duration::from_millis(1500);
    corpus.add("epoch", (Epoch(time), UntaggedEpoch(time), Until(Some(time)), Until(None)));
    corpus.add("set", Set(vec![0, 100, -1]));
    corpus.add("as_array", (AsArray(Point { y: 1, x: 2.0 }), AsArray(Shape::Dot { at: 3 })));
    corpus.add("dcbor_or_empty", [DcborOrEmpty(Some(2.0)), DcborOrEmpty(None)]);
    let content = || (u128::MAX, IpAddr::from([192, 0, 2, 1]), HashSet::from([-1, 100, 2]));
    corpus.add("buffered_internal", Event::Login(Wide { content: content() }));
    corpus.add("buffered_flattened_enum", Flat { grant: Grant::To { content: content() } });
    corpus.add("ciborium_value", ciborium::Value::Tag(7, Box::new(true.into())));
    labels(corpus);
}

fn labels(corpus: &mut impl Corpus) {
    let curve = Curve { curve: IntEnum(Algorithm::Es256) };
    let keys = [Key::Newtype(curve), Key::Unit, Key::Struct { secret: None, name: 1 }, Key::Text];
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
