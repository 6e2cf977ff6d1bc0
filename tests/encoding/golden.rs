//! The bytes in `golden.txt`, which cover each row of the wire mapping and each adapter.

use std::collections::{BTreeSet, BinaryHeap, HashMap, HashSet};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::common::{CDE, DCBOR, unhex};
use dcbor::bytes::ByteBuf;
use dcbor::embedded::{Cde, CdeSeq, Dcbor, DcborSeq};
use dcbor::{AnyTagged, Enclosed, Epoch, RawValue, Tagged, Timestamp, Value, dcbor};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

macro_rules! types {
    ($($item:item)*) => {$(#[derive(Serialize, Deserialize)] $item)*};
}

types! {
    struct Unit;
    struct Newtype(u8);
    struct Pair(u8, u8);
    struct Struct { name: u8, z: u8, id: u8 }
    enum Enum { Unit, Newtype(u8), Tuple(u8, u8), Struct { b: u8, a: u8 } }
    struct Set(#[serde(with = "dcbor::set")] Vec<String>);
    struct Time(#[serde(with = "dcbor::epoch")] SystemTime);
}

#[cfg(feature = "derive")]
#[derive(dcbor::Serialize, dcbor::Deserialize)]
struct Labels {
    #[dcbor(key = -1)]
    a: u8,
    #[dcbor(key = 4)]
    b: u8,
    #[serde(rename = "c")]
    c: u8,
}

/// The lines that have not been checked yet, by name.
struct Golden(HashMap<&'static str, &'static str>);

impl Golden {
    fn check<T: Serialize + DeserializeOwned>(&mut self, name: &str, value: T) {
        let hex = self.0.remove(name).unwrap();
        let options = if name.starts_with("cde_") { CDE } else { DCBOR };
        assert_eq!(hex::encode(options.to_vec(&value).unwrap()), hex, "{name}");
        options.from_slice_exact::<T>(&unhex(hex)).unwrap();
    }
}

#[test]
fn the_bytes_are_written_and_read_as_ever() {
    let lines = include_str!("golden.txt").lines().filter(|line| !line.starts_with('#'));
    let words = lines.map(|line| line.split(' ').collect::<Vec<_>>());
    let mut golden = Golden(words.map(|words| (words[0], words[1])).collect());
    golden.check("bool", (false, true));
    golden.check("null", (None::<u8>, (), Unit));
    golden.check("unsigned", (23u8, 24u8, 256u16, 65536u32, 1u64 << 32, u64::MAX));
    golden.check("negative", (-24i8, -25i8, -257i16, i32::MIN, i64::MIN));
    golden.check("wide_integer", (1u128, 1u128 << 64, u128::MAX, i128::MIN));
    golden.check("below_i64", (-(1i128 << 63) - 1, -(1i128 << 64)));
    golden.check("float", (1.5f32, 100000.5f32, 1.1f64, f64::INFINITY, 2f64.powi(64)));
    golden.check("reduced_float", (2.0f32, -0.0f64, -1e15f64, 2f64.powi(63)));
    golden.check("nan", f64::NAN);
    golden.check("text", (String::new(), "a水😀".to_owned(), 'é'));
    golden.check("normalized_text", "e\u{301}\u{1100}\u{1161}".to_owned());
    golden.check("bytes", (ByteBuf::from([1, 2]), vec![1u8, 2]));
    golden.check("some_and_newtype", (Some(1u8), Newtype(2)));
    golden.check("sequences", (Vec::<u8>::new(), (1u8, true), Pair(2, 3)));
    golden.check("hash_set", HashSet::from([-1, 100, 2]));
    golden.check("binary_heap", BinaryHeap::from([2, 1, 2]));
    golden.check("btree_set", BTreeSet::from([-1, 100, 2]));
    golden.check("map", HashMap::from([(-1, 1), (100, 2), (2, 3)]));
    golden.check("struct", Struct { name: 1, z: 2, id: 3 });
    golden.check(
        "variants",
        [Enum::Unit, Enum::Newtype(1), Enum::Tuple(1, 2), Enum::Struct { b: 1, a: 2 }],
    );
    golden.check("tags", (Tagged::<32, _>(1u8), AnyTagged(70000, 2u8), Enclosed(3u8)));
    golden.check(
        "embedded",
        (Dcbor(2.0), DcborSeq(vec![2.0, 1.5]), Cde(2.0), CdeSeq(vec![2.0, 1.5])),
    );
    #[cfg(feature = "derive")]
    golden.check("int_keys", Labels { a: 1, b: 2, c: 3 });
    #[cfg(not(feature = "derive"))]
    golden.check("int_keys", dcbor!({-1: 1, 4: 2, "c": 3}));
    golden.check("set_adapter", Set(vec!["aa".into(), "b".into()]));
    // The `SystemTime` of wasm32 has nothing before 1970.
    let times = (
        Epoch(Timestamp::new(-1, 0).unwrap()),
        Time(UNIX_EPOCH + Duration::from_millis(1363896240500)),
    );
    #[cfg(not(target_family = "wasm"))]
    assert_eq!(
        dcbor::to_vec_exact(&Time(UNIX_EPOCH - Duration::from_secs(1))).unwrap(),
        [0xc1, 0x20]
    );
    golden.check("epoch", times);
    golden.check("raw_value", RawValue::new(vec![0x81, 0x01]).unwrap());
    golden.check("value", dcbor!({"a": [null, 1.5], 1: Tagged::<7, _>(true)}));
    golden.check("cde_float", (2.0f32, -0.0f64, 1e15f64));
    golden.check("cde_below_i64", -(1i128 << 64));
    golden.check("cde_text", "e\u{301}".to_owned());
    golden.check("cde_simple", [Value::Simple(23), Value::Simple(255)]);
    assert_eq!(golden.0, HashMap::new());
}
