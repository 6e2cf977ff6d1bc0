//! What is found out about an item or a value without decoding or encoding all of it.

use dcbor::bytes::Bytes;
use dcbor::{Mismatch, RawValue, Value, dcbor};

use crate::common::*;

#[test]
fn a_raw_value_has_the_parts_of_its_value() {
    let value = dcbor!({0: [1, [2], "x"], 24: 3, (u64::MAX): 4, (-1): 5, (Bytes::new(b"a")): 6, "a": {"b": 7}, "aa": 8, [1]: 9});
    let raw = RawValue::new(dcbor::to_vec(&value).unwrap()).unwrap();
    let read = |part: Option<RawValue<&[u8]>>| {
        part.map(|part| dcbor::from_slice::<Value>(part.as_bytes()).unwrap())
    };
    for (key, expected) in value.as_map().unwrap() {
        assert_eq!(
            read(raw.get(RawValue::new(dcbor::to_vec(key).unwrap()).unwrap())).as_ref(),
            Some(expected)
        );
    }
    let found = [
        raw.get(24u8),
        raw.get(u64::MAX),
        raw.get(-1),
        raw.get(&b"a"[..]),
        raw.get("a").unwrap().get("b"),
        raw.get("aa".to_owned()),
    ];
    assert_eq!(found.map(read), [3, 4, 5, 6, 7, 8].map(|number| Some(number.into())));

    let list = raw.get(0).unwrap();
    assert_eq!(read(list.get(2)), Some("x".into()));
    for absent in [
        raw.get(1),
        raw.get(""),
        raw.get("zz"),
        list.get(3),
        list.get(-1),
        list.get("a"),
        list.get(0).unwrap().get(0),
    ] {
        assert_eq!(absent, None);
    }
}

#[test]
fn formatted_text_is_measured_across_its_pieces() {
    struct Pieces(String);
    impl serde::Serialize for Pieces {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(&std::fmt::from_fn(|f| {
                self.0.chars().try_for_each(|it| write!(f, "{it}"))
            }))
        }
    }
    for unit in [
        "e\u{301}",
        "\u{1112}\u{1161}\u{11ab}",
        "\u{b47}\u{b3e}",
        "\u{958}a\u{323}\u{302}",
        "\u{16d67}",
    ] {
        for (shift, options) in (0..12).flat_map(|shift| [(shift, DCBOR), (shift, CDE)]) {
            let text = "x".repeat(shift) + &unit.repeat(201);
            assert_eq!(
                options.encoded_len(&Pieces(text.clone())).unwrap(),
                options.to_vec(&text).unwrap().len(),
                "{unit}"
            );
        }
    }
    dcbor::encoded_len(&Pieces("\u{301}".repeat(200))).unwrap_err();
}

#[test]
fn a_mismatch_tells_its_reason() {
    derived! {
        #[serde(deny_unknown_fields)]
        struct Closed { v: (u8, Unit) }
        enum Unit { A }
    }
    for (hex, reason) in [
        ("a1 6176 82 6161 6141", Mismatch::Type),
        ("a1 6176 82 20 6141", Mismatch::Value),
        ("a1 6176 81 00", Mismatch::Length),
        ("a1 6176 83 00 6141 00", Mismatch::Length),
        ("a1 6176 82 00 6142", Mismatch::UnknownVariant),
        ("a1 6161 00", Mismatch::UnknownField),
        ("a0", Mismatch::MissingField),
    ] {
        let bytes = unhex(hex);
        for read in
            decodings::<Closed>(DCBOR, &bytes).into_iter().chain(lenient_decodings(DCBOR, &bytes))
        {
            assert_eq!(read.unwrap_err().mismatch(), Some(reason), "{hex}");
        }
    }
}
