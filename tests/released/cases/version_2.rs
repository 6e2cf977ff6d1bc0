//! The wrapper types for protocols, and `buffered`.

use std::collections::HashSet;
use std::net::IpAddr;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use dcbor::embedded::DcborOrEmpty;
use dcbor::{AsArray, Epoch, Set, UntaggedEpoch};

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
    super::labels::version_2::cases(corpus);
}
