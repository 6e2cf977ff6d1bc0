//! Each attribute, with bytes from the RFCs, from minicbor's derive and from the wrappers.

use std::collections::BTreeMap;

use dcbor::ErrorKind::*;
use dcbor::bytes::ByteBuf;
use dcbor::embedded::Dcbor;
use dcbor::{AsArray, Map, Tagged, Value, dcbor};

use crate::common::*;

shaped! {
    #[dcbor(tag = 18, array)]
    struct Sign1 {
        #[dcbor(embedded)] protected: Header,
        unprotected: Header,
        #[dcbor(bytes)] payload: Vec<u8>,
        #[dcbor(bytes)] signature: [u8; 64],
    }

    #[derive(Default)]
    struct Header {
        #[dcbor(key = 1)] algorithm: Option<Algorithm>,
        #[dcbor(key = 4, bytes)] key_id: Option<Vec<u8>>,
        #[dcbor(rest)] rest: Map,
    }

    enum Algorithm { #[dcbor(key = -7)] Es256, #[dcbor(key = -8)] EdDsa, #[dcbor(other)] Other(i64) }

    #[dcbor(variant_key = 1)]
    enum Key {
        #[dcbor(key = 2)] Ec2 { #[dcbor(key = -1)] curve: u8, #[dcbor(key = 0)] first: Option<u8> },
        #[dcbor(key = 4)] Symmetric(Secret),
        #[dcbor(key = 0)] Reserved,
    }

    #[serde(deny_unknown_fields)]
    struct Secret { #[dcbor(key = -1, bytes)] secret: Vec<u8> }

    enum Message {
        #[dcbor(tag = 18)] Signed(Secret),
        #[dcbor(tag = 2)] Big(#[dcbor(bytes)] Vec<u8>),
        #[dcbor(tag = 121, array)] Constructor { a: u8 },
        #[dcbor(tag = 7)] Unit,
        #[dcbor(key = 1)] Pair(u8, bool),
        #[dcbor(key = 2)] Bare,
        #[serde(rename = "text")] Text,
    }

    #[dcbor(array)]
    struct Tail { first: u8, #[dcbor(optional)] second: Option<u8>, #[dcbor(optional, tag = 1)] third: Option<u8> }
}

/// RFC 9052, appendix C.2.1.
const SIGNATURE: &str = "8eb33e4ca31d1c465ab05aac34cc6b23d58fef5c083106c4d25a91aef0b0117e\
                         2af9a291aa32e14ab834dc56ed2a223444547e01f11d3b0916e5a4c345cacb36";

#[test]
fn the_cose_example_of_the_rfc_round_trips() {
    let message = Sign1 {
        protected: Header { algorithm: Some(Algorithm::Es256), ..Header::default() },
        unprotected: Header { key_id: Some(b"11".into()), ..Header::default() },
        payload: b"This is the content.".into(),
        signature: unhex(SIGNATURE).try_into().unwrap(),
    };
    let hex =
        format!("d284 43a10126 a104423131 54{} 5840{SIGNATURE}", hex::encode(&message.payload));
    round_trips(message.clone(), &hex);
    round_trips_with(CDE, message.clone(), &hex);
    let wrapped = (
        Dcbor(dcbor!({1: -7})),
        &message.unprotected,
        ByteBuf::from(&*message.payload),
        ByteBuf::from(message.signature),
    );
    encodes(DCBOR, &Tagged::<18, _>(wrapped), &hex);
    assert!(mismatches::<Sign1>(DCBOR, &hex[2..]).contains("expected tag 18"));

    let json = serde_json::to_value(&message).unwrap();
    assert_eq!(
        json["protected"],
        serde_json::json!({"algorithm": "Es256", "key_id": null, "rest": {}})
    );
    assert_eq!(serde_json::from_value::<Sign1>(json).unwrap(), message);
}

#[test]
fn the_rest_is_sorted_in_and_repeats_no_key() {
    let header = |rest: Value| Header {
        algorithm: None,
        key_id: Some(vec![]),
        rest: rest.as_map().unwrap().clone(),
    };
    round_trips(
        header(dcbor!({3: 0, 5: 0, "a": 0, [1]: 0, -1: 0})),
        "a6 0300 0440 0500 2000 616100 810100",
    );
    for rest in [dcbor!({4: 0}), dcbor!({1: 0})] {
        cannot_encode(DCBOR, &header(rest), DuplicateKey);
    }
    shaped! { struct Typed { #[dcbor(key = 1)] a: u8, #[dcbor(rest)] rest: BTreeMap<String, u8> } }
    round_trips(Typed { a: 1, rest: [("b".into(), 2)].into() }, "a2 0101 616202");
    mismatches::<Typed>(DCBOR, "a2 0101 416202");
}

#[test]
fn a_variant_is_chosen_by_its_key_or_its_tag() {
    round_trips(Algorithm::EdDsa, "27");
    round_trips(Algorithm::Other(-35), "3822");
    cannot_encode(DCBOR, &Algorithm::Other(-7), Custom);
    round_trips(Message::Signed(Secret { secret: vec![1] }), "d2 a1 204101");
    round_trips(Message::Big(vec![1; 9]), "c249 010101010101010101");
    round_trips(Message::Constructor { a: 1 }, "d879 8101");
    round_trips(Message::Unit, "c7f6");
    round_trips(Message::Pair(1, true), "a1 01 8201f5");
    round_trips(Message::Bare, "02");
    round_trips(Message::Text, "6474657874");
    for hex in ["01", "a102f6", "a0", "a2 018201f5 0200", "8212a1204101", "6442617265"] {
        mismatches::<Message>(DCBOR, hex);
    }
    round_trips(Key::Ec2 { curve: 1, first: Some(9) }, "a3 0009 0102 2001");
    round_trips(Key::Symmetric(Secret { secret: vec![] }), "a2 0104 2040");
    round_trips(Key::Reserved, "a1 0100");
}

#[test]
fn errors_have_their_own_cause_and_place() {
    let error = dcbor::from_slice::<Vec<Message>>(&unhex("81 d2 a1 2001")).unwrap_err();
    assert_eq!((error.kind(), error.offset(), error.path()), (TypeMismatch, Some(4), "[0][-1]"));
    let error = dcbor::from_slice::<Key>(&unhex("a2 0102 20f5")).unwrap_err();
    assert_eq!((error.kind(), error.offset(), error.path()), (TypeMismatch, Some(4), "[-1]"));
    for (message, part) in [
        (mismatches::<Message>(DCBOR, "d3 00"), "tag 19, expected enum Message with tag 18 or 2"),
        (
            mismatches::<Message>(DCBOR, "28"),
            "unknown variant `-9`, expected one of `1`, `2`, `text`",
        ),
        (
            mismatches::<Key>(DCBOR, "a1 0109"),
            "unknown variant `9`, expected one of `2`, `4`, `0` at byte 2",
        ),
        (mismatches::<Key>(DCBOR, "a1 2001"), "missing field `1`"),
        (mismatches::<Secret>(DCBOR, "a2 0700 2040"), "unknown field `7`, expected `-1` at byte 1"),
    ] {
        assert!(message.contains(part), "{message}");
    }
    assert_eq!(dcbor::from_slice::<Secret>(&[0xa0]).unwrap_err().missing_field(), Some("secret"));
    assert_eq!(dcbor::from_slice::<Tail>(&[0x80]).unwrap_err().missing_field(), Some("first"));
}

#[test]
fn none_has_one_encoding() {
    round_trips(Tail { first: 1, second: None, third: None }, "8101");
    round_trips(Tail { first: 1, second: Some(2), third: Some(3) }, "83 01 02 c103");
    let gap = cannot_encode(DCBOR, &Tail { first: 1, second: None, third: Some(3) }, Custom);
    assert!(gap.to_string().contains("`second` is `None`, so `third`"));
    mismatches::<Tail>(DCBOR, "82 01 f6");
    mismatches::<Tail>(DCBOR, "84 01 02 c103 04");
    mismatches::<Header>(DCBOR, "a1 04f6");
    assert_eq!(dcbor::lenient::from_slice::<Header>(&unhex("a1 04f6")).unwrap(), Header::default());

    type Hidden = Option<Value>;
    shaped! { struct Nullable { #[dcbor(key = 0)] value: Hidden } }
    round_trips(Nullable { value: None }, "a0");
    round_trips(Nullable { value: Some(Value::Null) }, "a1 00f6");
}

#[test]
fn an_embedded_item_follows_the_profile_in_force() {
    shaped! { struct Wrapped(#[dcbor(embedded)] f64); }
    round_trips(Wrapped(2.0), "4102");
    round_trips_with(CDE, Wrapped(2.0), "43f94000");
    round_trips_with(CDE, dcbor::Enclosed(Wrapped(2.0)), "d8c9 4102");
    mismatches::<Wrapped>(DCBOR, "43f94000");
    mismatches::<Wrapped>(CDE, "4102");
}

#[test]
fn a_lenient_read_of_a_buffered_field_keeps_the_profile_in_force() {
    shaped! {
        struct Wrapped<T>(#[dcbor(embedded)] T);
    }
    fn read<T: serde::de::DeserializeOwned>(options: dcbor::Options, hex: &str) -> Option<T> {
        #[derive(serde::Deserialize)]
        #[serde(untagged, bound = "T: serde::de::DeserializeOwned")]
        enum Buffered<T> {
            Field(#[serde(with = "dcbor::buffered")] T),
        }
        options.lenient().from_slice(&unhex(hex)).ok().map(|Buffered::Field(it)| it)
    }
    assert_eq!(read(DCBOR, "4102"), Some(Wrapped(2.0)));
    assert_eq!(read(CDE, "43f94000"), Some(Wrapped(2.0)));
    assert_eq!(read(CDE, "44 43f94000"), Some(Wrapped(Wrapped(2.0))));
    let unsorted = BTreeMap::from([(0, Wrapped(2.0)), (1, Wrapped(3.0))]);
    assert_eq!(read(DCBOR, "bf 01 4103 00 4102 ff"), Some(unsorted));
    let named = (Dcbor(2.0), dcbor::embedded::Cde(2.0));
    assert_eq!(read(DCBOR, "82 4102 43f94000"), Some(named));
}

#[test]
fn bytes_are_borrowed_and_are_only_a_byte_string() {
    shaped! {
        #[dcbor(array)]
        struct Borrowed<'a> { #[dcbor(bytes)] a: &'a [u8], #[dcbor(bytes)] b: Option<&'a [u8]>, c: &'a str }
    }
    let value = Borrowed { a: b"a", b: None, c: "c" };
    encodes(DCBOR, &value, "83 4161 f6 6163");
    assert_eq!(dcbor::from_slice::<Borrowed>(&unhex("83 4161 f6 6163")).unwrap(), value);
    derived! { #[serde(untagged)] enum Buffered { Secret(Secret) } }
    for hex in ["a1 20 8101", "a1 20 6161"] {
        mismatches::<Secret>(DCBOR, hex);
        mismatches::<Buffered>(DCBOR, hex);
    }
}

#[test]
fn minicbor_writes_the_same_bytes() {
    shaped! {
        #[derive(minicbor::Encode)]
        #[cbor(map, tag(1000))]
        #[dcbor(tag = 1000)]
        struct Record {
            #[n(0)] #[dcbor(key = 0)] list: Listed,
            #[n(2)] #[dcbor(key = 2)] absent: Option<u8>,
            #[n(300)] #[cbor(tag(32))] #[dcbor(key = 300, tag = 32)] link: String,
            #[n(301)] #[dcbor(key = 301)] certificates: Vec<Certificate>,
        }

        #[derive(minicbor::Encode)]
        #[dcbor(array)]
        struct Listed { #[n(0)] a: i32, #[n(1)] #[dcbor(optional)] b: Option<bool> }

        #[derive(minicbor::Encode)]
        #[cbor(flat)]
        #[dcbor(array)]
        enum Certificate {
            #[n(0)] #[dcbor(key = 0)] Empty,
            #[n(1)] #[dcbor(key = 1)] One(#[n(0)] u8),
            #[n(25)] #[dcbor(key = 25)] Two { #[n(0)] a: u8, #[n(1)] b: String },
        }
    }
    let certificates =
        vec![Certificate::Empty, Certificate::One(1), Certificate::Two { a: 2, b: "b".into() }];
    let record =
        Record { list: Listed { a: -1, b: None }, absent: None, link: "a:b".into(), certificates };
    round_trips(record.clone(), &hex::encode(minicbor::to_vec(&record).unwrap()));
}

#[test]
fn a_wrapper_around_a_shaped_type_is_an_error() {
    let error = cannot_encode(DCBOR, &AsArray(Secret { secret: vec![] }), Custom);
    assert!(error.to_string().contains("remove the `AsArray`"));
    mismatches::<AsArray<Header>>(DCBOR, "a1 0126");
}

#[test]
fn nesting_is_limited() {
    shaped! {
        #[dcbor(variant_key = 9)]
        enum Chain { #[dcbor(key = 0)] Link { #[dcbor(key = 0)] next: Option<Box<Self>> } }
    }
    let nested =
        |levels: usize| unhex(&format!("{}a10900{}", "a200".repeat(levels), "0900".repeat(levels)));
    dcbor::from_slice_exact::<Chain>(&nested(255)).unwrap();
    assert_eq!(dcbor::from_slice::<Chain>(&nested(100_000)).unwrap_err().kind(), DepthLimit);
}

#[test]
fn an_imitation_of_the_derive_cannot_break_the_order() {
    let keys = [0, 1, 23, 24, 256, i64::MAX, -1, -25, i64::MIN];
    for choice in 0..keys.len().pow(4) {
        let chosen = [0, 1, 2, 3].map(|place| keys[choice / keys.len().pow(place) % keys.len()]);
        struct Imitation([i64; 4]);
        impl serde::Serialize for Imitation {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.0.map(|key| (dcbor::__derive::Label(key), [key])))
            }
        }
        let plain = dcbor::to_vec(&Entries(chosen.map(|key| (key, [key])).into()));
        assert_eq!(
            dcbor::to_vec(&Imitation(chosen)).map_err(|it| it.kind()),
            plain.map_err(|it| it.kind())
        );
    }
}
