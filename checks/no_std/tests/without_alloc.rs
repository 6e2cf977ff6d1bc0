//! The library without its feature `alloc`. Run it alone, as `cargo test -p firmware`, because other members of the
//! workspace turn that feature on. Serde's own `alloc` is on here, as any crate may turn it on.

#![allow(unsafe_code, reason = "an allocator that counts")]

#[path = "../../../tests/common"]
mod common {
    pub mod random;
    pub mod respell;
}
#[path = "../../../tests/encoding/lenient_anywhere.rs"]
mod lenient_anywhere;
#[path = "../../../tests/common/tables.rs"]
mod tables;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt::Debug;

use dcbor::bytes::Bytes;
use dcbor::embedded::{Dcbor, DcborOrEmpty};
use dcbor::{
    AsArray, Epoch, ErrorKind, MaybeTagged, Mismatch, Options, Profile, RawValue, Set, Tagged,
    Timestamp,
};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

const DCBOR: Options = Options::new();
const CDE: Options = Options::new().profile(Profile::Cde);

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: each call goes to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn without_allocating<T>(work: impl FnOnce() -> T) -> T {
    let (before, result) = (ALLOCATIONS.get(), work());
    assert_eq!(ALLOCATIONS.get(), before);
    result
}

fn unhex(digits: &str) -> &'static [u8] {
    hex::decode(digits.replace(' ', "")).unwrap().leak()
}

#[track_caller]
fn encodes(options: Options, value: &impl Serialize, bytes: &[u8]) {
    let mut buffer = vec![0; bytes.len()];
    assert_eq!(options.to_slice(value, &mut buffer).unwrap(), bytes);
    assert_eq!(without_allocating(|| options.encoded_len(value)).unwrap(), bytes.len());
}

#[track_caller]
fn round_trips<T: Serialize + Deserialize<'static> + PartialEq + Debug>(
    options: Options,
    value: T,
    hex: &str,
) {
    let bytes = unhex(hex);
    encodes(options, &value, bytes);
    assert_eq!(options.from_slice::<T>(bytes).unwrap(), value);
    assert_eq!(options.take_from_slice::<T>(bytes).unwrap().0, value);
    assert_eq!(options.sequence_from_slice::<T>(bytes).next().unwrap().unwrap(), value);
    assert_eq!(options.lenient().from_slice::<T>(bytes).unwrap(), value);
    options.validate(bytes).unwrap();
}

#[test]
fn the_tables_of_the_drafts_hold() {
    for (options, rows) in [(DCBOR, tables::DCBOR_INTEGERS), (CDE, tables::CDE_INTEGERS)] {
        rows.iter().for_each(|&(value, hex)| round_trips(options, value, hex));
    }
    for (options, rows) in [(DCBOR, tables::DCBOR_FLOATS), (CDE, tables::CDE_FLOATS)] {
        for &(notation, hex) in rows {
            let read: f64 = options.from_slice(unhex(hex)).unwrap();
            assert!(
                notation.parse::<f64>().map_or(read.is_nan(), |it| it == read || it.is_nan()),
                "{hex}"
            );
            encodes(options, &read, unhex(hex));
        }
    }
    for &(hex, kind) in tables::NOT_DCBOR {
        assert_eq!(dcbor::validate(unhex(hex)).unwrap_err().kind(), kind);
    }
    for &(hex, kind, offset, _) in tables::NOT_CDE {
        let error = CDE.from_slice::<IgnoredAny>(unhex(hex)).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, Some(offset)));
    }
}

fn vectors(name: &str) -> String {
    let folder = std::env::var("DCBOR_TEST_DATA").expect("DCBOR_TEST_DATA names the test data");
    std::fs::read_to_string(format!("{folder}/vectors/{name}")).unwrap()
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn the_outside_vectors_hold() {
    for (name, is_valid) in [("dcbor-valid.json", true), ("dcbor-invalid.json", false)] {
        for row in serde_json::from_str::<Vec<serde_json::Value>>(&vectors(name)).unwrap() {
            let bytes = unhex(row["hex"].as_str().unwrap());
            assert_eq!(dcbor::validate(bytes).is_ok(), is_valid, "{row}");
            row.get("decoded")
                .filter(|_| is_valid)
                .into_iter()
                .for_each(|it| encodes(DCBOR, it, bytes));
        }
    }
    let character = |code: &str| char::from_u32(u32::from_str_radix(code, 16).unwrap()).unwrap();
    for line in
        vectors("NormalizationTest.txt").lines().filter(|line| !line.starts_with(['#', '@']))
    {
        let columns: Vec<String> =
            line.split(';').take(5).map(|it| it.split(' ').map(character).collect()).collect();
        for (source, normal) in columns.iter().zip([1, 1, 1, 3, 3].map(|index| &columns[index])) {
            encodes(DCBOR, source, CDE.to_slice(normal, &mut [0; 128]).unwrap());
            assert_eq!(
                dcbor::validate(CDE.to_slice(source, &mut [0; 128]).unwrap()).is_ok(),
                source == normal
            );
        }
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Pair {
    #[serde(rename = "-1")]
    first: u8,
    #[serde(rename = "10")]
    second: u8,
}

#[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
struct Keyed {
    #[dcbor(key = -1)]
    first: u8,
    #[dcbor(key = 10)]
    second: u8,
}

const PAIR: Pair = Pair { first: 1, second: 2 };

#[test]
fn the_adapters_and_the_containers_of_heapless_work() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        A(u128),
    }
    type Numbers = heapless::Vec<i8, 4>;
    type Names = heapless::LinearMap<heapless::String<4>, u8, 2>;
    let names = Names::from_iter(
        [("bb", 1), ("c", 2)].map(|(key, value)| (key.try_into().unwrap(), value)),
    );
    round_trips(DCBOR, names, "a2 616302 62626201");
    round_trips(DCBOR, Set(Numbers::from([1, -1])), "82 01 20");
    encodes(DCBOR, &Set(Numbers::from([-1, 1])), unhex("82 01 20"));
    round_trips(DCBOR, Tagged::<7, _>(Keyed { first: 1, second: 2 }), "c7 a2 0a02 2001");
    round_trips(DCBOR, MaybeTagged::<7, _>::Untagged(AsArray(PAIR)), "82 01 02");
    round_trips(
        DCBOR,
        (Dcbor("a"), DcborOrEmpty::<u8>(None), Bytes::new(b"b")),
        "83 426161 40 4162",
    );
    round_trips(DCBOR, RawValue::new(unhex("8101")).unwrap(), "8101");
    round_trips(DCBOR, Epoch(Timestamp::new(1, 500_000_000).unwrap()), "c1 f93e00");
    round_trips(DCBOR, Adjacent::A(1 << 64), "a2 6163 c249010000000000000000 6174 6141");
}

#[test]
fn a_derived_type_needs_no_allocation() {
    #[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
    #[dcbor(variant_key = 1)]
    enum Key {
        #[dcbor(key = 2)]
        Pair {
            #[dcbor(key = 0, bytes)]
            x: [u8; 1],
            #[dcbor(rest)]
            rest: heapless::LinearMap<i8, Choice, 2>,
        },
    }
    #[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
    enum Choice {
        #[dcbor(tag = 7)]
        Tagged(#[dcbor(embedded)] u8),
    }
    let (bytes, mut buffer) = (unhex("a3 004109 0102 20c74105"), [0; 10]);
    without_allocating(|| {
        let key: Key = dcbor::from_slice(bytes).unwrap();
        assert_eq!(dcbor::to_slice(&key, &mut buffer).unwrap(), bytes);
    });
}

#[test]
fn choices_and_flattened_fields_need_no_allocation() {
    #[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
    #[serde(tag = "t")]
    enum Message<'a> {
        A {
            #[serde(flatten)]
            keyed: Option<Keyed>,
            #[serde(borrow)]
            v: Choice<'a>,
        },
    }
    #[derive(Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)]
    #[serde(untagged)]
    enum Choice<'a> {
        Text(&'a str),
        Bytes(#[dcbor(bytes)] heapless::Vec<u8, 2>),
        Wide(i128),
    }
    for hex in [
        "a4 0a02 2001 61746141 61764101",
        "a2 61746141 61766178",
        "a2 61746141 6176c249010000000000000000",
    ] {
        let (bytes, mut buffer) = (unhex(hex), [0; 32]);
        without_allocating(|| {
            let message: Message<'_> = dcbor::from_slice(bytes).unwrap();
            assert_eq!(dcbor::to_slice(&message, &mut buffer).unwrap(), bytes);
        });
    }
}

#[test]
fn a_lenient_read_needs_no_allocation_and_says_what_would() {
    let bytes = unhex("bf 3800 f93c00 6178 7f6161ff 0a 1802 ff 00");
    let read = without_allocating(|| CDE.lenient().take_from_slice::<Keyed>(bytes).unwrap());
    assert_eq!(read, (Keyed { first: 1, second: 2 }, &[0][..]));

    let map = |keys: &mut dyn Iterator<Item = u16>| {
        let entries = keys.map(|key| format!("19{:04x}00", key + 256));
        dcbor::lenient::from_slice::<IgnoredAny>(unhex(&format!(
            "bf{}ff",
            String::from_iter(entries)
        )))
    };
    map(&mut (0..256).rev()).unwrap();
    map(&mut (0..60_000)).unwrap();
    for error in [
        map(&mut (0..257).rev()).unwrap_err(),
        dcbor::lenient::from_slice::<heapless::String<4>>(unhex("7f 6161 6162 ff")).unwrap_err(),
        dcbor::lenient::from_slice::<IgnoredAny>(unhex("a2 a201000200 00 a202000100 00"))
            .unwrap_err(),
    ] {
        assert!(
            error.kind() == ErrorKind::NeedsAlloc && error.to_string().contains("`alloc`"),
            "{error}"
        );
    }
}

#[test]
fn a_mismatch_tells_its_reason() {
    #[derive(Debug, dcbor::Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Request {
        #[dcbor(key = 1)]
        _algorithms: heapless::Vec<Algorithm, 1>,
        #[dcbor(key = 2)]
        _count: Option<u8>,
        #[dcbor(key = 3, bytes)]
        _hash: Option<[u8; 1]>,
    }
    #[derive(Debug, dcbor::Deserialize)]
    enum Algorithm {
        #[dcbor(key = -7)]
        Es256,
    }
    for (hex, reason) in [
        ("a2 0180 026161", Some(Mismatch::Type)),
        ("a2 0180 0220", Some(Mismatch::Value)),
        ("a1 01822626", Some(Mismatch::Length)),
        ("a2 0180 0340", Some(Mismatch::Length)),
        ("a1 018127", Some(Mismatch::UnknownVariant)),
        ("a2 0180 0900", Some(Mismatch::UnknownField)),
        ("a0", Some(Mismatch::MissingField)),
        ("a1 01", None),
    ] {
        for read in [CDE.from_slice::<Request>(unhex(hex)), CDE.lenient().from_slice(unhex(hex))] {
            assert_eq!(read.unwrap_err().mismatch(), reason, "{hex}");
        }
    }
}

#[test]
fn a_part_of_a_raw_value_is_found_without_allocation() {
    let raw = RawValue::new(unhex("a2 0100 6161 8207 6178")).unwrap();
    assert_eq!(without_allocating(|| raw.get("a")?.get(1)).unwrap().into_bytes(), b"\x61x");
}

#[test]
fn backtracking_is_bounded() {
    #[derive(Debug, dcbor::Deserialize)]
    #[serde(untagged)]
    #[expect(dead_code, reason = "the type is only read")]
    enum Node {
        A(Box<Node>, bool),
        B(Box<Node>, u8),
        Leaf(u8),
    }
    let read = dcbor::from_slice::<Node>(unhex(&("82".repeat(60) + &"00".repeat(61))));
    assert!(read.err().is_none_or(|error| error.kind() == ErrorKind::WorkLimit));
}

#[test]
fn an_error_keeps_its_kind_its_offset_and_the_missing_field() {
    let error = dcbor::from_slice::<(u8, Keyed)>(unhex("82 00 a1 0a02")).unwrap_err();
    assert_eq!(
        (error.kind(), error.offset(), error.missing_field()),
        (ErrorKind::TypeMismatch, Some(2), Some("first"))
    );
    // With `alloc` there is a path, and the message says more.
    if error.path().is_empty() {
        assert_eq!(error.to_string(), "item does not fit the type at byte 2");
    }
}

#[test]
fn serdes_buffer_lets_nothing_unchecked_in() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Buffered<T> {
        Only(T),
    }
    round_trips(DCBOR, Buffered::Only(Tagged::<7, _>(PAIR)), "c7 a2 622d3101 62313002");
    dcbor::from_slice::<Buffered<Tagged<7, u8>>>(unhex("82 07 01")).unwrap_err();
    dcbor::from_slice::<Buffered<Set<[u8; 2]>>>(unhex("82 02 01")).unwrap_err();
    dcbor::from_slice::<Buffered<Dcbor<u8>>>(unhex("42 1801")).unwrap_err();
    // Types of `std` are known by name without that feature.
    encodes(DCBOR, &Box::new(std::collections::HashSet::from([3, 1, 2, 0])), unhex("84 00010203"));
}

#[test]
fn a_ctap_request_is_answered_with_the_bytes_of_cbor_smol() {
    use ctap_types::ctap2::get_assertion::{Request, ResponseBuilder};
    use ctap_types::webauthn::PublicKeyCredentialDescriptor;

    // {1: "example.com", 2: h'…', 3: [{"id": h'0102', "type": "public-key"}], 5: {"up": true}}
    let request = unhex(&format!(
        "a4 016b6578616d706c652e636f6d 025820{} 0381a2626964420102 64747970656a7075626c69632d6b6579 05a1627570f5",
        "07".repeat(32)
    ));
    let (mut ours, mut theirs) = ([0; 256], [0; 256]);
    without_allocating(|| {
        let read: Request<'_> = dcbor::cde::from_slice(request).unwrap();
        assert_eq!(read, cbor_smol::cbor_deserialize(request).unwrap());
        let allowed = &read.allow_list.as_ref().unwrap()[0];
        let mut response = ResponseBuilder {
            credential: PublicKeyCredentialDescriptor {
                id: ctap_types::Bytes::from_slice(allowed.id).unwrap(),
                key_type: allowed.key_type.into(),
            },
            auth_data: ctap_types::Bytes::from_slice(&[1; 37]).unwrap(),
            signature: ctap_types::Bytes::from_slice(&[2; 70]).unwrap(),
        }
        .build();
        response.number_of_credentials = Some(1);
        let expected = cbor_smol::cbor_serialize(&response, &mut theirs).unwrap();
        assert_eq!(dcbor::cde::to_slice(&response, &mut ours).unwrap(), expected);
    });
}
