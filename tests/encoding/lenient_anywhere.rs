//! A lenient read gives the value that ciborium reads, and refuses each repeated key. The firmware's tests include this
//! file, so both hold with and without an allocator. Without one, `NeedsAlloc` is the only other outcome.

use std::collections::BTreeSet;
use std::path::Path;

use ciborium::Value;
use dcbor::ErrorKind::{DuplicateElement, DuplicateKey, NeedsAlloc};
use dcbor::{Options, Profile};
use serde::de::IgnoredAny;

use crate::common::random::Random;
use crate::common::respell::respell;

const DCBOR: Options = Options::new();
const CDE: Options = Options::new().profile(Profile::Cde);

fn unhex(digits: &str) -> Vec<u8> {
    hex::decode(digits.replace(' ', "")).unwrap()
}

/// Makes items with few different keys, so that many maps have one twice.
struct Generator {
    random: Random,
    has_repeat: bool,
}

impl Generator {
    fn leaf(&mut self) -> Vec<u8> {
        let leaves = "00 01 09 20 1864 f93e00 f6 f5 6161 4161 80 8101 820102 c701 a10102 c249010000000000000000";
        unhex(leaves.split(' ').nth(self.random.below(16)).unwrap())
    }

    fn item(&mut self, depth: usize) -> Vec<u8> {
        let len = self.random.below(5);
        match if depth == 0 { 0 } else { self.random.below(4) } {
            0 => self.leaf(),
            1 => (0..len)
                .fold(vec![0x80 + len as u8], |array, _| [array, self.item(depth - 1)].concat()),
            _ => {
                let keys = Vec::from_iter((0..len).map(|_| self.leaf()));
                self.has_repeat |= BTreeSet::from_iter(&keys).len() < len;
                keys.into_iter().fold(vec![0xa0 + len as u8], |map, key| {
                    [map, key, self.item(depth - 1)].concat()
                })
            }
        }
    }
}

/// Shows `value` with the entries of each map sorted.
fn shown(value: &Value) -> String {
    match value {
        Value::Array(elements) => format!("{:?}", Vec::from_iter(elements.iter().map(shown))),
        Value::Map(entries) => format!(
            "{:?}",
            BTreeSet::from_iter(entries.iter().map(|it| (shown(&it.0), shown(&it.1))))
        ),
        // ciborium keeps the leading zeros of a long bignum.
        Value::Tag(number @ (2 | 3), content) if content.is_bytes() => {
            let digits = content.as_bytes().unwrap().iter().skip_while(|&&digit| digit == 0);
            format!("{number}({:?})", Vec::from_iter(digits))
        }
        Value::Tag(number, content) => format!("{number}({})", shown(content)),
        other => format!("{other:?}"),
    }
}

#[test]
fn generated_items_in_any_spelling() {
    let (mut accepted, mut repeats) = (0, 0);
    for seed in 0..20_000 {
        let mut generator = Generator { random: Random(seed), has_repeat: false };
        let (item, options) = (generator.item(2), [DCBOR, CDE][generator.random.below(2)]);
        let spelled = respell(&item, seed, options == DCBOR);
        let ignored = options
            .lenient()
            .from_slice::<IgnoredAny>(&spelled)
            .map(drop)
            .map_err(|error| error.kind());
        let expected = if generator.has_repeat { Err(DuplicateKey) } else { Ok(()) };
        assert!(
            ignored == expected || ignored == Err(NeedsAlloc),
            "{ignored:?} for {spelled:02x?}"
        );
        repeats += usize::from(ignored == Err(DuplicateKey));
        match options.lenient().from_slice::<Value>(&spelled) {
            Ok(value) => {
                assert_eq!(
                    shown(&value),
                    shown(&ciborium::from_reader(&item[..]).unwrap()),
                    "{spelled:02x?}"
                );
                accepted += 1;
            }
            Err(error) => assert!(
                generator.has_repeat || error.kind() == NeedsAlloc,
                "{error} for {spelled:02x?}"
            ),
        }
    }
    // Without an allocator, a key in chunks or a container as a key often ends the read before the repeat is found.
    let least_repeats = if env!("CARGO_PKG_NAME") == "serde_dcbor" { 2000 } else { 800 };
    assert!(accepted > 10_000 && repeats > least_repeats, "{accepted} {repeats}");
}

#[test]
fn a_key_in_two_spellings_is_one_key() {
    for (options, hex) in [
        (CDE, "a3 0900 0101 180900"),
        (CDE, "a2 f9800000 fa0000000000"),
        (DCBOR, "81 a2 f600 f700"),
    ] {
        assert_eq!(
            options.lenient().from_slice::<IgnoredAny>(&unhex(hex)).unwrap_err().kind(),
            DuplicateKey,
            "{hex}"
        );
    }
    let set = |hex| {
        CDE.lenient()
            .from_slice::<dcbor::Set<[u8; 2]>>(&unhex(hex))
            .map(|set| set.0)
            .map_err(|it| it.kind())
    };
    assert_eq!([set("9f 02 1801 ff"), set("82 01 1801")], [Ok([2, 1]), Err(DuplicateElement)]);
    assert!(matches!(set("82 01 f93c00"), Err(DuplicateElement | NeedsAlloc)));
}

fn each_file(folder: &Path, check: &mut impl FnMut(&Path)) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            each_file(&path, check);
        } else if path.extension().is_some_and(|extension| extension == "cbor") {
            check(&path);
        }
    }
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn the_published_examples_of_protocols() {
    let (folder, mut unsorted) =
        (std::env::var_os("DCBOR_TEST_DATA").expect("DCBOR_TEST_DATA names the test data"), 0);
    each_file(&Path::new(&folder).join("cddl"), &mut |path| {
        let bytes = std::fs::read(path).unwrap();
        let Ok(expected) = ciborium::from_reader::<Value, _>(&bytes[..]) else { return };
        let (value, _) = CDE
            .lenient()
            .take_from_slice(&bytes)
            .unwrap_or_else(|error| panic!("{path:?}: {error}"));
        assert_eq!(shown(&value), shown(&expected), "{path:?}");
        unsorted += usize::from(CDE.validate(&bytes).is_err());
    });
    assert!(unsorted >= 130, "{unsorted}");
}
