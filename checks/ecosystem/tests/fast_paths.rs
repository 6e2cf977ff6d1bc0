//! The fast paths of the derive must read what the general path reads, and nothing else.
//!
//! They are taken only with the decoder itself. So each generated map is read once directly, and once through the wrapper
//! of `serde_path_to_error`.

#[path = "../../../tests/common/mod.rs"]
mod common;

use std::any::type_name;
use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;

use dcbor::ErrorKind;
use serde::de::{Deserialize, DeserializeOwned, Deserializer};

use crate::common::random::Random;
use crate::common::{respell, unhex};

macro_rules! derived {
    ($($item:item)*) => {$(#[derive(Debug, PartialEq, dcbor::Deserialize)] $item)*};
}

derived! {
    struct Names {
        b: u8,
        #[serde(alias = "a", alias = "prefixed_c")]
        prefixed_a: u8,
        prefixed_bb: Option<u8>,
        #[serde(default, rename = "é")]
        accented: u8,
        a_name_with_a_head_of_two: Option<u8>,
    }
    #[serde(deny_unknown_fields)]
    struct OnlyNames { b: u8, d: Option<u8>, prefixed_b: u8 }
    struct Labels {
        #[dcbor(key = 0)] zero: Option<u8>,
        #[dcbor(key = 24)] #[serde(alias = "c")] two_bytes: u8,
        #[dcbor(key = 70000)] five_bytes: Option<u8>,
        #[dcbor(key = -1)] negative: u8,
        #[serde(rename = "b")] name: Option<u8>,
    }
    #[serde(deny_unknown_fields)]
    struct OnlyLabels { #[dcbor(key = 1)] one: u8, #[dcbor(key = -300)] negative: Option<u8> }
    struct WideLabel { #[dcbor(key = 4294967296)] wide: u8, #[serde(rename = "prefixed_b")] name: Option<u8> }
    struct NoFields {}

    #[serde(tag = "t")]
    enum Tagged { X { b: u8, prefixed_a: Option<u8> }, Y(OnlyNames), Z }
    #[serde(tag = "t")]
    enum Open { X { b: u8, prefixed_a: Option<u8> }, Y(Names), Z }
    #[serde(tag = "t")]
    enum Loose { X(BTreeMap<String, u8>), Y(Option<WideLabel>), Z(Rest) }
    #[dcbor(variant_key = 2)]
    enum ByLabel { #[dcbor(key = 1)] X(Labels), #[dcbor(key = 2)] Y { #[dcbor(key = 24)] label: u8 } }

    struct Shared { d: Option<u8>, #[serde(flatten)] names: Names, #[serde(flatten)] labels: Labels }
    struct Nested { #[serde(flatten)] wide: WideLabel, #[serde(flatten)] shared: Shared, c: Option<u8> }
    #[serde(deny_unknown_fields)]
    struct Closed { #[serde(skip_deserializing)] d: u8, #[serde(flatten)] names: Names }
    struct WithEnum { d: u8, #[serde(flatten)] tagged: Open, #[serde(flatten)] labels: Labels }
    struct ClosedFirst { #[serde(flatten)] tagged: Tagged, #[serde(flatten)] labels: OnlyLabels }
    struct ClosedLast { #[serde(flatten)] labels: OnlyLabels, #[serde(flatten)] tagged: Tagged }
    #[serde(tag = "t", deny_unknown_fields)]
    enum OnlyTagged { X { b: u8, prefixed_a: Option<u8> }, Y(Names), Z { #[serde(flatten)] wide: Option<WideLabel> } }
    struct ClosedVariants { #[serde(flatten)] tagged: OnlyTagged, #[serde(flatten)] labels: Labels }
    struct ClosedInside { #[serde(flatten)] closed: Closed, #[serde(flatten)] labels: Labels }
    struct Optional { #[serde(flatten)] wide: Option<WideLabel>, #[serde(flatten)] labels: Option<OnlyLabels> }
    struct Rest { #[serde(flatten)] wide: Option<WideLabel>, #[serde(flatten)] rest: BTreeMap<String, u8> }
    struct KeyedRest { #[dcbor(key = 1)] one: u8, #[dcbor(rest)] rest: HashMap<String, u8> }
    #[serde(deny_unknown_fields)]
    struct RestLast { #[serde(flatten)] tagged: Open, #[serde(flatten)] rest: Rest }
    #[serde(tag = "t")]
    enum AroundFlat { X(Shared), Y(Closed), Z { d: u8, #[serde(flatten)] labels: Labels } }

    #[serde(untagged)]
    enum Untagged {
        Only(OnlyNames),
        Long { prefixed_a: u8, prefixed_b: u8, d: u8 },
        Text { t: String, c: u8 },
        Labelled(OnlyLabels),
        Optional { a: u8, b: Option<u8> },
        Last(Labels),
    }
}

/// Keys in their order, with letters by which a test picks them. Some share their first eight bytes.
const KEYS: &[(&str, &str)] = &[
    ("00", "l"),
    ("01", "o1"),
    ("02", "v"),
    ("17", ""),
    ("1818", "l"),
    ("190100", ""),
    ("1a00011170", "l"),
    ("1b0000000100000000", "w"),
    ("1b0000000100000001", ""),
    ("1bffffffffffffffff", ""),
    ("20", "l"),
    ("39012b", "o"),
    ("4162", ""),
    ("60", ""),
    ("6161", "a"),
    ("6162", "b"),
    ("6163", "c"),
    ("6164", "d"),
    ("6174", "t"),
    ("62c3a9", "n"),
    // This is the name above in another form than NFC.
    ("6365cc81", ""),
    ("6a 70726566697865645f 61", "n"),
    ("6a 70726566697865645f 62", "p"),
    ("6a 70726566697865645f 63", ""),
    ("6b 70726566697865645f 6261", ""),
    ("6b 70726566697865645f 6262", "n"),
    ("7819 615f6e616d655f776974685f615f686561645f6f665f74776f", "n"),
    ("80", ""),
    ("f6", ""),
];

impl Random {
    /// Returns a map that has most of the keys with one of these `letters`, a few others, and sometimes a fault.
    fn map(&mut self, letters: &str) -> Vec<u8> {
        let mut entries = Vec::new();
        for (index, &(key, letter)) in KEYS.iter().enumerate() {
            let is_likely = letter.chars().any(|it| letters.contains(it));
            if self.below(32) < if is_likely { 28 } else { 1 } {
                let value = match (letter, self.below(24)) {
                    (_, 0) => unhex(["f6", "1800", "8100", "a2 0100 0000"][self.below(4)]),
                    ("t", choice) => vec![0x61, b"XYZ"[choice % 3]],
                    ("v", choice) => vec![1 + choice as u8 % 2],
                    _ => vec![0x18, 24 + index as u8],
                };
                entries.push([unhex(key), value].concat());
            }
        }
        let len = entries.len();
        match self.below(8) {
            _ if len == 0 => {}
            0 => entries.swap(self.below(len), self.below(len)),
            1 => entries.insert(self.below(len + 1), entries[self.below(len)].clone()),
            _ => {}
        }
        let mut map = [vec![0xa0 + entries.len() as u8], entries.concat()].concat();
        let at = self.below(map.len());
        match self.below(16) {
            0 => map.truncate(at),
            1 => map[at] = self.below(256) as u8,
            _ => {}
        }
        map
    }
}

/// Reads a `T` through a wrapper around the decoder.
struct Wrapped<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Wrapped<T> {
    fn deserialize<D: Deserializer<'de>>(decoder: D) -> Result<Self, D::Error> {
        serde_path_to_error::deserialize(decoder).map(Self).map_err(|error| error.into_inner())
    }
}

fn compare<T: DeserializeOwned + PartialEq + Debug>(letters: &str) {
    let (mut random, mut accepted) = (Random(1), 0);
    for map in (0..10_000).map(|_| random.map(letters)) {
        let case = format!("{} from {}", type_name::<T>(), hex::encode(&map));
        let (strict, lenient) =
            (dcbor::from_slice::<T>(&map), dcbor::lenient::from_slice::<T>(&map));
        for (direct, general) in
            [(&strict, dcbor::from_slice(&map)), (&lenient, dcbor::lenient::from_slice(&map))]
        {
            let general = general.map(|Wrapped::<T>(value)| value);
            assert_eq!(
                direct.as_ref().ok(),
                general.as_ref().ok(),
                "{case}: {direct:?}, {general:?}"
            );
        }
        match (strict, dcbor::validate(&map)) {
            (Ok(value), verdict) => {
                assert!(verdict.is_ok(), "{case}");
                let spelling = respell::respell(&map, accepted, true);
                for read in [lenient, dcbor::lenient::from_slice(&spelling)] {
                    assert_eq!(
                        read.ok().as_ref(),
                        Some(&value),
                        "{case}, {}",
                        hex::encode(&spelling)
                    );
                }
                accepted += 1;
            }
            // A rule of the encoding is blamed only if the input breaks one.
            (Err(error), verdict) => assert!(
                verdict.is_err()
                    || matches!(error.kind(), ErrorKind::TypeMismatch | ErrorKind::Custom),
                "{case}: {error}"
            ),
        }
    }
    assert!((500..9_500).contains(&accepted), "{}: {accepted}", type_name::<T>());
}

#[test]
fn keys_that_are_asked_for_in_order_give_what_keys_that_are_shown_give() {
    compare::<Names>("bn");
    compare::<OnlyNames>("bdp");
    compare::<Labels>("bl");
    compare::<OnlyLabels>("o");
    compare::<WideLabel>("pw");
    compare::<NoFields>("ab");
}

#[test]
fn one_pass_over_a_map_gives_what_a_pass_for_each_field_gives() {
    compare::<Tagged>("bpt");
    compare::<Loose>("atw");
    compare::<Loose>("at");
    compare::<ByLabel>("blv");
    compare::<Shared>("bdln");
    compare::<Nested>("bdlnw");
    compare::<Closed>("bdn");
    compare::<WithEnum>("bdlnt");
    compare::<ClosedFirst>("bopt");
    compare::<ClosedLast>("bopt");
    compare::<ClosedVariants>("blt");
    compare::<ClosedInside>("bdln");
    compare::<Optional>("w");
    compare::<Optional>("ao");
    compare::<Rest>("abw");
    compare::<KeyedRest>("1ab");
    compare::<RestLast>("bcntw");
    compare::<AroundFlat>("bdlnt");
    compare::<AroundFlat>("bdnt");
}

#[test]
fn passing_over_variants_for_their_outline_gives_what_trying_them_gives() {
    for letters in ["bdp", "dnp", "ct", "o", "ab", "l", "acdlnpt"] {
        compare::<Untagged>(letters);
    }
}
