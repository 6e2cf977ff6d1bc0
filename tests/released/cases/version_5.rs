//! The shapes that combine, `verbatim` and `CdeOrEmpty`.

use std::path::PathBuf;

use dcbor::embedded::CdeOrEmpty;

use super::Corpus;

types! {
    dcbor:
    struct Path(#[serde(with = "dcbor::verbatim")] PathBuf);
    #[dcbor(array)]
    struct Growing { first: u8, #[dcbor(rest)] rest: Vec<i8> }
    struct Lists { #[dcbor(key = 0, bytes)] all: Vec<Vec<u8>>, #[dcbor(key = 1)] change: Option<Option<u8>> }
    #[dcbor(variant_key = 1)]
    enum Key { #[dcbor(key = 2)] Curve(Curve), #[serde(untagged)] Unknown(dcbor::Map) }
    #[dcbor(variant_key = -1)]
    enum Curve { #[dcbor(key = 1)] P256 { #[dcbor(key = -2, bytes)] x: [u8; 1] } }
}

pub fn cases(corpus: &mut impl Corpus) {
    corpus.add("verbatim", Path("Cafe\u{301}".into()));
    corpus.add("cde_or_empty", [CdeOrEmpty(Some(2.0)), CdeOrEmpty(None)]);
    corpus.add("derive_array_rest", [vec![], vec![2, -1]].map(|rest| Growing { first: 1, rest }));
    let changes = [None, Some(None), Some(Some(1))];
    corpus.add("derive_lists", changes.map(|change| Lists { all: vec![vec![1]], change }));
    let unknown = Key::Unknown([(1, 9)].into_iter().collect());
    corpus.add("derive_nested_variant_key", [Key::Curve(Curve::P256 { x: [7] }), unknown]);
}
