//! `dcbor::lenient` reads what the other serde crates for CBOR write.

use std::collections::{HashMap, HashSet};

use dcbor::bytes::ByteBuf;

use crate::common::derived;

derived! {
    struct Record {
        name: String,
        floats: (f64, f64, f32),
        extremes: (i64, u64),
        blob: ByteBuf,
        note: Option<String>,
        units: ((), std::marker::PhantomData<u8>),
        by_number: HashMap<i16, Vec<External>>,
        #[serde(with = "dcbor::set")]
        set: HashSet<u32>,
        internal: Vec<Internal>,
        adjacent: Adjacent,
        #[serde(flatten)]
        rest: Rest,
    }
    struct Rest { whole: f64, count: u8 }
    enum External { Unit, Newtype(f64), Tuple(u8, String), Struct { z: u8, a: bool } }
    #[serde(tag = "type")]
    enum Internal { A { #[serde(with = "dcbor::set")] set: Vec<u8>, x: f32 }, B }
    #[serde(tag = "t", content = "c")]
    enum Adjacent { A(Rest) }
}

#[test]
fn what_each_peer_writes_is_read() {
    let variants = vec![
        External::Unit,
        External::Newtype(2.0),
        External::Tuple(1, "a".into()),
        External::Struct { z: 1, a: true },
    ];
    let record = Record {
        name: "e\u{301}".into(),
        floats: (2.0, 0.1, -1.5),
        extremes: (i64::MIN, u64::MAX),
        blob: vec![1, 2].into(),
        note: None,
        units: Default::default(),
        by_number: (-20..20).map(|n| (n, variants.clone())).collect(),
        set: (0..100).collect(),
        internal: vec![Internal::A { set: vec![2, 1], x: 3.0 }, Internal::B],
        adjacent: Adjacent::A(Rest { whole: 0.5, count: 1 }),
        rest: Rest { whole: 1e10, count: 200 },
    };
    let (mut ciborium, mut described) = (Vec::new(), serde_cbor::Serializer::new(Vec::new()));
    ciborium::into_writer(&record, &mut ciborium).unwrap();
    described.self_describe().unwrap();
    serde::Serialize::serialize(&record, &mut described).unwrap();
    for bytes in [
        ciborium,
        described.into_inner(),
        serde_cbor::to_vec(&record).unwrap(),
        cbor4ii::serde::to_vec(Vec::new(), &record).unwrap(),
        minicbor_serde::to_vec(&record).unwrap(),
    ] {
        assert!(dcbor::validate(&bytes).is_err());
        assert_eq!(dcbor::lenient::from_slice::<Record>(&bytes).unwrap(), record);
    }
}
