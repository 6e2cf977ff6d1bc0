//! What existing protocols need: optional tags, the original bytes, unknown keys and plain messages.

use std::collections::BTreeMap;

use dcbor::ErrorKind::*;
use dcbor::MaybeTagged::{Tagged as With, Untagged as Without};
use dcbor::bytes::{ByteBuf, Bytes};
use dcbor::embedded::Dcbor;
use dcbor::{AnyTagged, MaybeTagged, Original, Set, Tagged, Value, cde, lenient};

use crate::common::*;

derived! {
    struct Body { a: u8 }
    #[serde(deny_unknown_fields)]
    struct Closed { a: u8 }
    struct Flat<T> { #[serde(flatten)] inner: T }
    #[serde(untagged)]
    enum Buffered<T> { Only(T) }
}

#[test]
fn the_lenient_functions_of_cde_keep_floats() {
    let bytes = unhex("a1 6178 f94000");
    assert_eq!(cde::to_vec(&cde::lenient::from_slice::<Value>(&bytes).unwrap()).unwrap(), bytes);
    assert_eq!(
        cde::to_vec(&cde::lenient::from_reader::<_, Value>(&bytes[..]).unwrap()).unwrap(),
        bytes
    );
}

#[test]
fn another_tag_reaches_a_type_that_asks_for_it() {
    type Cwt = MaybeTagged<61, MaybeTagged<18, u8>>;
    let forms: [(Cwt, &str); 4] = [
        (With(With(1)), "d83d d2 01"),
        (With(Without(1)), "d83d 01"),
        (Without(With(1)), "d2 01"),
        (Without(Without(1)), "01"),
    ];
    for (value, hex) in forms {
        round_trips(value, hex);
        round_trips(Buffered::Only(value), hex);
        assert_eq!(
            serde_json::from_value::<Cwt>(serde_json::to_value(value).unwrap()).unwrap(),
            value
        );
    }
    round_trips(MaybeTagged::<61, _>::Untagged(Some(Tagged::<18, _>(1))), "d2 01");
    round_trips(MaybeTagged::<61, _>::Untagged(Buffered::Only(Tagged::<18, _>(1))), "d2 01");
    assert!(mismatches::<Cwt>(DCBOR, "d3 01").contains("tag 19, expected tag 18 or no tag"));
    mismatches::<Cwt>(DCBOR, "d2 d83d 01");
    mismatches::<MaybeTagged<61, Value>>(DCBOR, "d2 01");
    mismatches::<MaybeTagged<61, AnyTagged<u8>>>(DCBOR, "d2 01");
    mismatches::<MaybeTagged<61, dcbor::RawValue>>(DCBOR, "d2 01");
    cannot_encode(DCBOR, &MaybeTagged::<61, _>::Untagged(AnyTagged(18, 1)), Custom);
    cannot_encode(DCBOR, &MaybeTagged::<61, _>::Untagged(Tagged::<61, _>(1)), Custom);
    cannot_encode(
        DCBOR,
        &MaybeTagged::<61, _>::Untagged(MaybeTagged::<18, _>::Untagged(Tagged::<61, _>(1))),
        Custom,
    );
}

#[test]
fn an_original_has_the_bytes_that_were_sent() {
    let (body, rest): (Original<Body>, u8) =
        lenient::from_slice(&unhex("82 bf61621801616102ff 07")).unwrap();
    assert_eq!((body.a, body.bytes(), rest), (2, &unhex("bf61621801616102ff")[..], 7));
    cannot_encode(DCBOR, &body, IndefiniteLength);
    assert_eq!(serde_json::to_string(&body).unwrap(), r#"{"a":2}"#);
    assert_eq!(body.into_inner(), Body { a: 2 });

    let newer = unhex("a2 616102 616201");
    assert_eq!(dcbor::from_slice_exact::<Original<Body>>(&newer).unwrap().bytes(), newer);
    let made = Original::new(Body { a: 2 }).unwrap();
    assert_eq!(serde_json::from_str::<Original<Body>>(r#"{"a":2}"#).unwrap(), made);
    encodes(DCBOR, &Dcbor(&made), "44 a1616102");
    decodes(DCBOR, "44 a1616102", &Dcbor(made));
    assert_eq!(Original::with_options(2.0, CDE).unwrap().bytes(), unhex("f94000"));
}

#[test]
fn an_original_in_serdes_buffer_is_right_or_is_an_error() {
    derived! { struct Field { #[serde(with = "dcbor::buffered")] v: Original<Body> } }
    let bytes = unhex("a1 6176 a2 616102 616201");
    assert!(
        dcbor::from_slice::<Flat<Holder<Original<Body>>>>(&bytes)
            .unwrap_err()
            .to_string()
            .contains("buffer")
    );
    assert_eq!(dcbor::from_slice::<Flat<Field>>(&bytes).unwrap().inner.v.bytes(), &bytes[3..]);
    lenient::from_slice::<Flat<Field>>(&unhex("a1 6176 bf 616102 ff")).unwrap_err();
}

#[test]
fn a_lenient_struct_ignores_unknown_keys_of_any_type() {
    // Serde would take the first two for the index and the name of the field.
    for key in [
        "00",
        "4161",
        "20",
        "1bffffffffffffffff",
        "8101",
        "a0",
        "c101",
        "c249010000000000000000",
        "f93e00",
        "f6",
        "f7",
        "f0",
        "f820",
    ] {
        let bytes = unhex(&format!("a2 {key} 02 6161 01"));
        assert_eq!(lenient::from_slice::<Body>(&bytes).unwrap(), Body { a: 1 }, "{key}");
        assert_eq!(
            cde::lenient::from_slice::<Flat<Body>>(&bytes).unwrap().inner,
            Body { a: 1 },
            "{key}"
        );
        assert_eq!(lenient::from_slice::<Closed>(&bytes).unwrap_err().offset(), Some(1));
        assert!(dcbor::from_slice::<Body>(&bytes).is_err());
        let alone = lenient::from_slice::<Body>(&unhex(&format!("a1 {key} 02"))).unwrap_err();
        assert_eq!(alone.missing_field(), Some("a"));
    }
    let bytes = unhex("a1 8101 02");
    lenient::from_slice::<Flat<dcbor::Map>>(&bytes).unwrap_err();
    lenient::from_slice::<Flat<BTreeMap<String, u8>>>(&bytes).unwrap_err();
}

#[test]
fn bytes_become_a_byte_string() {
    assert_eq!(Value::from(ByteBuf::from([1])), Value::Bytes(vec![1]));
    assert_eq!(Value::from(Bytes::new(&[1])), Value::Bytes(vec![1]));
}

#[test]
fn an_error_without_advice_names_nothing_of_this_crate() {
    for error in [
        dcbor::from_slice::<u8>(&unhex("1801")).unwrap_err(),
        dcbor::from_slice::<u8>(&unhex("c101")).unwrap_err(),
        dcbor::from_slice::<Flat<Holder<Set<Vec<u8>>>>>(&unhex("a1 6176 820201")).unwrap_err(),
        dcbor::from_slice::<Flat<Holder<Dcbor<u8>>>>(&unhex("a1 6176 42c101")).unwrap_err(),
    ] {
        let (before, place) = (error.to_string(), (error.kind(), error.offset()));
        let error = error.without_advice();
        assert!(before.contains("dcbor::") && !error.to_string().contains("dcbor::"), "{before}");
        assert_eq!((error.kind(), error.offset()), place);
    }
}
