//! The wrappers as adapters of `serde_with`.

use std::collections::{BTreeMap, HashSet};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::common::*;
use dcbor::embedded::{Cde, CdeOrEmpty, CdeSeq, Dcbor, DcborOrEmpty, DcborSeq};
use dcbor::{AsArray, Enclosed, Epoch, Set, Tagged, UntaggedEpoch};
use serde::{Deserialize, Serialize};
use serde_with::{DisplayFromStr, serde_as};

/// Each case is a field, a field in serde's buffer, and a field in JSON.
macro_rules! cases {
    ($($type:ty as $adapter:literal = $value:expr => $hex:literal;)*) => {$({
        #[serde_as]
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        struct Plain { #[serde_as(as = $adapter)] v: $type }
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        struct Flat { #[serde(flatten)] inner: Plain }

        let plain = Plain { v: $value };
        assert_eq!(serde_json::from_value::<Plain>(serde_json::json!(plain)).unwrap(), plain);
        round_trips(plain.clone(), concat!("a16176", $hex));
        round_trips(Flat { inner: plain }, concat!("a16176", $hex));
    })*};
}

#[test]
fn adapters_nest_as_the_type_does() {
    let time = UNIX_EPOCH + Duration::from_secs(10);
    cases! {
        Vec<Option<SystemTime>> as "Vec<Option<Epoch>>" = vec![Some(time), None] => "82 c10a f6";
        chrono::DateTime<chrono::Utc> as "Epoch" = time.into() => "c10a";
        BTreeMap<u8, SystemTime> as "BTreeMap<_, UntaggedEpoch<_>>" = [(1, time)].into() => "a1 01 0a";
        Vec<String> as "Vec<Tagged<32, _>>" = vec!["a".into()] => "81 d820 6161";
        u8 as "Enclosed<Tagged<32, DisplayFromStr>>" = 7 => "d8c9 d820 6137";
        Vec<SystemTime> as "Set<Vec<Epoch>>" = vec![UNIX_EPOCH, time] => "82 c100 c10a";
        Vec<HashSet<u8>> as "Vec<Set<_>>" = vec![[3, 1, 2].into()] => "81 83010203";
        Vec<Holder<u8>> as "Vec<AsArray<_>>" = vec![Holder { v: 1 }] => "81 8101";
        SystemTime as "Dcbor<Epoch>" = time => "42 c10a";
        Option<f64> as "CdeOrEmpty<_>" = Some(2.0) => "43 f94000";
        Option<u8> as "DcborOrEmpty<_>" = None => "40";
        Vec<SystemTime> as "DcborSeq<Epoch>" = vec![time, time] => "44 c10a c10a";
        (f64, Vec<f64>) as "(Cde<_>, CdeSeq<_>)" = (1.0, vec![2.0]) => "82 43f93c00 43f94000";
    }
}

#[test]
fn a_set_is_sorted_and_checked() {
    #[serde_as]
    #[derive(Debug, Serialize, Deserialize)]
    struct Numbers(#[serde_as(as = "Set<Vec<DisplayFromStr>>")] Vec<u8>);

    encodes(DCBOR, &Numbers(vec![10, 9]), "82 6139 623130");
    mismatches::<Numbers>(DCBOR, "82 623130 6139");
}
