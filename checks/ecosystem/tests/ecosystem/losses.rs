//! A value that would come back as another is refused, and the fix that its error names works.

use std::collections::{BTreeMap, BTreeSet};
use std::net::SocketAddr;
use std::path::PathBuf;

use dcbor::ErrorKind::*;
use dcbor::bytes::ByteBuf;
use dcbor::embedded::Dcbor;
use dcbor::tags::{DateTime, Decimal, Links};
use dcbor::{Epoch, MaybeTagged, Original, Timestamp, Value, cde};
use ipld_core::ipld::Ipld;

use crate::common::*;

derived! {
    struct Flat<T> { #[serde(flatten)] inner: T }
    #[serde(tag = "t")]
    enum Internal<T> { A { v: T } }
}

#[test]
fn some_around_null() {
    derived! {
        struct Unit;
        struct Change {
            #[serde(default, skip_serializing_if = "Option::is_none", with = "serde_with::rust::double_option")]
            v: Option<Option<u8>>,
        }
    }
    cannot_encode(DCBOR, &Some(None::<u8>), Custom);
    cannot_encode(CDE, &Some(()), Custom);
    cannot_encode(DCBOR, &Some(Box::new(Unit)), Custom);
    cannot_encode(DCBOR, &Some(Value::Null), Custom);
    assert_eq!(
        cannot_encode(DCBOR, &Holder { v: Some(serde_json::Value::Null) }, Custom).path(),
        ".v"
    );
    round_trips([None, Some(None), Some(Some(1))].map(|v| Change { v }), "83 a0 a16176f6 a1617601");
    round_trips(Some((None::<u8>,)), "81f6");
}

#[test]
fn a_path_that_is_not_in_nfc() {
    derived! { struct Kept(#[serde(with = "dcbor::verbatim")] PathBuf, #[serde(with = "dcbor::verbatim")] String); }
    let path = PathBuf::from("e\u{301}");
    assert!(cannot_encode(DCBOR, &path, NotNfc).to_string().contains("dcbor::verbatim"));
    cannot_encode(DCBOR, &BTreeMap::from([(&path, 0)]), NotNfc);
    round_trips_with(CDE, path.clone(), "63 65cc81");
    let kept = Kept(path, "e\u{301}".into());
    assert_eq!(serde_json::to_string(&kept).unwrap(), "[\"e\u{301}\",\"e\u{301}\"]");
    round_trips(kept, "82 4365cc81 4365cc81");
}

#[test]
fn a_sorted_set_that_normalization_changes() {
    dcbor::to_vec(&BTreeSet::from(["é", "e\u{301}"])).unwrap_err();
    dcbor::to_vec(&BTreeSet::from(["e\u{301}", "z"])).unwrap_err();
    encodes(DCBOR, &BTreeSet::from(["é", "z"]), "82 617a 62c3a9");
    encodes(CDE, &BTreeSet::from(["e\u{301}", "z"]), "82 6365cc81 617a");
}

#[test]
fn the_scope_of_an_address() {
    cannot_encode(DCBOR, &"[fe80::1%3]:80".parse::<SocketAddr>().unwrap(), Custom);
    dcbor::check_deterministic(&"[fe80::1]:80".parse::<SocketAddr>().unwrap()).unwrap();
}

#[test]
fn a_link() {
    let cid = cid::Cid::new_v1(0x71, Default::default());
    let ipld = Ipld::List(vec![Ipld::Link(cid)]);
    assert!(cannot_encode(DCBOR, &ipld, Custom).to_string().contains("Links"));
    round_trips(Links(ipld), "81 d82a 450001710000");
    dcbor::check_deterministic(&Internal::A { v: Links(Dcbor(cid)) }).unwrap();
}

#[test]
fn a_tag_that_is_transcoded() {
    let mut deserializer = dcbor::Deserializer::from_slice(&[0xc7, 0x01]);
    let error =
        serde_transcode::transcode(&mut deserializer, &mut dcbor::Serializer::new()).unwrap_err();
    assert!(error.to_string().contains("dcbor::Value"), "{error}");
}

#[test]
fn two_spellings_of_one_key() {
    mismatches::<BTreeMap<Decimal<String>, u8>>(DCBOR, "a2 c482200f 01 c482211896 02");
    let times = ["2000-01-01T01:00:00Z", "2000-01-01T02:00:00+01:00"]
        .map(|text| (dcbor::Tagged::<0, _>(text), 0));
    let hex = hex::encode(dcbor::to_vec(&Entries(times.into())).unwrap());
    mismatches::<BTreeMap<DateTime<Timestamp>, u8>>(DCBOR, &hex);
    decodes(DCBOR, "c482211896", &Decimal("1.5".to_owned()));
}

#[test]
fn an_original_under_another_profile() {
    cde::to_vec(&Original::new(2.0).unwrap()).unwrap_err();
    encodes(CDE, &Original::new(2).unwrap(), "02");
    round_trips_with(CDE, Original::new(1.5).unwrap(), "f93e00");
}

#[test]
fn a_time_in_a_format_without_types() {
    let times =
        [Timestamp::new(-1, 0), Timestamp::new(1, 500_000_000)].map(|time| Epoch(time.unwrap()));
    assert_eq!(postcard::from_bytes(&postcard::to_stdvec(&times).unwrap()).ok(), Some(times));
}

#[test]
fn the_corners_of_bignums_times_and_limits() {
    round_trips(MaybeTagged::<2, _>::Tagged(ByteBuf::from([1; 9])), "c249 010101010101010101");

    let late = dcbor::to_vec(&dcbor::Tagged::<0, _>("9999-12-31T23:59:59-05:00")).unwrap();
    let error = dcbor::from_slice::<DateTime<Timestamp>>(&late).unwrap_err();
    assert!(!error.to_string().contains("leap"), "{error}");

    let read: Flat<BTreeMap<u64, u8>> =
        dcbor::lenient::from_slice(&unhex("a1 c248ffffffffffffffff 01")).unwrap();
    assert_eq!(read.inner, [(u64::MAX, 1)].into());
    for read in lenient_decodings::<Vec<u8>>(DCBOR.max_depth(1), &unhex("d9d9f7 8101")) {
        assert_eq!(read.unwrap(), [1]);
    }
}
