//! What holds for all values, tried on generated ones against the model.

use std::collections::{BTreeMap, HashMap};

use crate::common::{Entries, Fields, Sparse};
use crate::model::Item;
use crate::model::generate::{item, seeded, spell, text};
use dcbor::{Options, Profile, Value};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

fn profile() -> impl Strategy<Value = Profile> {
    select(&[Profile::Dcbor, Profile::Cde][..])
}

/// Requires every entry point to judge `bytes` as the model does.
fn judged_as_by_the_model(bytes: &[u8], profile: Profile) {
    let options = Options::new().profile(profile);
    let verdicts = crate::common::verdicts(options, bytes).into_iter();
    let messages: Vec<_> = verdicts.map(|it| it.err().map(|error| error.to_string())).collect();
    assert_eq!(messages[0].is_none(), crate::model::is_valid(bytes, profile), "{:?}", messages[0]);
    assert!(messages.iter().all(|it| it.is_none() == messages[0].is_none()), "{messages:#?}");
    assert_eq!(options.canonicalize(bytes).ok(), crate::model::canonicalize(bytes, profile));
    if let Ok(value) = options.from_slice::<Value>(bytes) {
        assert_eq!(options.to_vec(&value).unwrap(), bytes);
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Empty,
    Scalar(f32),
    Pair(i128, u128),
    Named { width: f64, by: Option<String>, counts: BTreeMap<i64, u16> },
    Group(Vec<Shape>),
}

fn shape() -> impl Strategy<Value = Shape> {
    let name = proptest::option::of(text().prop_map(|text| text.nfc().collect()));
    let leaf = prop_oneof![
        Just(Shape::Empty),
        any::<f32>().prop_map(Shape::Scalar),
        (any::<i128>(), any::<u128>(), 0..128).prop_map(|(a, b, n)| Shape::Pair(a >> n, b >> n)),
        (any::<f64>(), name, btree_map(any::<i64>(), any::<u16>(), 0..5))
            .prop_map(|(width, by, counts)| Shape::Named { width, by, counts }),
    ];
    leaf.prop_recursive(3, 20, 5, |inner| vec(inner, 0..5).prop_map(Shape::Group))
}

/// Names that tie in length, in their first seven or eight bytes, or in both.
fn names() -> Vec<&'static str> {
    let long = [23, 24, 254, 255, 256, 257].map(|len| ["a", "b"].map(|end| "n".repeat(len) + end));
    let long = long.into_iter().flatten().map(|name| &*name.leak());
    let short = ["", "a", "b", "é", "aa", "id", "prefix_", "prefix_a", "prefix_b", "prefix_aa"];
    short.into_iter().chain(["prefix_ab", "profile_link", "profile_text"]).chain(long).collect()
}

proptest! {
    #![proptest_config(seeded(1000))]

    /// Structs with the same words but other names, or other skipped fields, share a remembered order.
    #[test]
    fn a_kept_encoder_sorts_any_fields_whichever_are_skipped(
        declared in subsequence(names(), 0..25).prop_shuffle(),
        rounds in vec((any::<u32>(), any::<Index>(), any::<Index>(), 0..60usize), 1..8),
    ) {
        let (mut encoder, mut declared) = (dcbor::Encoder::new(), declared);
        for (skipped, a, b, len) in rounds {
            if let count @ 1.. = declared.len() {
                declared.swap(a.index(count), b.index(count));
            }
            for skipped in [0, skipped & skipped >> 1, skipped] {
                let value = |index: usize| (skipped >> index & 1 == 0).then(|| "v".repeat(len * (index % 3)));
                let fields: Vec<_> = declared.iter().zip(0..).map(|(name, index)| (*name, value(index))).collect();
                let written = fields.iter().filter_map(|(name, value)| Some((Item::Text((*name).into()), Item::Text(value.clone()?))));
                let expected = Item::Map(written.collect()).encode(Profile::Dcbor);
                let sparse = Sparse { announced: fields.len(), fields: &fields };
                prop_assert_eq!(encoder.encode(&sparse).ok(), expected.as_deref());
            }
        }
    }

    #[test]
    fn the_encoder_agrees_with_the_model(item in item(), profile in profile()) {
        let options = Options::new().profile(profile);
        prop_assert_eq!(options.to_vec(&item).ok(), item.encode(profile));
    }

    #[test]
    fn derived_types_round_trip(shape in shape(), profile in profile()) {
        let options = Options::new().profile(profile);
        let bytes = options.to_vec(&shape).unwrap();
        prop_assert!(crate::model::is_valid(&bytes, profile));
        prop_assert_eq!(options.from_slice_exact::<Shape>(&bytes).unwrap(), shape);
    }

    #[test]
    fn insertion_order_never_changes_the_bytes(
        entries in btree_map("[a-c]{0,12}", any::<u32>(), 0..40)
            .prop_flat_map(|map| Just(Vec::from_iter(map)).prop_shuffle()),
    ) {
        let items = entries.iter().map(|(k, v)| (Item::Text(k.clone()), Item::Integer((*v).into())));
        let expected = Item::Map(items.collect()).encode(Profile::Dcbor);
        let hashed: HashMap<_, _> = entries.iter().cloned().collect();
        prop_assert_eq!(&dcbor::to_vec(&hashed).ok(), &expected);
        prop_assert_eq!(&dcbor::to_vec(&Entries(entries)).ok(), &expected);
    }

    #[test]
    fn only_one_spelling_is_accepted(
        item in item(),
        choices in vec(any::<u8>(), 0..60),
        profile in profile(),
    ) {
        judged_as_by_the_model(&spell(&item, &choices), profile);
        if let Some(canonical) = item.encode(profile) {
            judged_as_by_the_model(&canonical, profile);
            judged_as_by_the_model(&spell(&Item::parse(&canonical).unwrap(), &choices), profile);
        }
    }

    #[test]
    fn a_changed_byte_is_refused_or_is_another_value(
        item in item(),
        (place, byte) in (any::<Index>(), any::<u8>()),
        profile in profile(),
    ) {
        if let Some(mut bytes) = item.encode(profile) {
            *place.get_mut(&mut bytes) = byte;
            judged_as_by_the_model(&bytes, profile);
        }
    }

    #[test]
    fn values_compare_as_their_encodings(a in item(), b in item()) {
        if let (Some(a), Some(b)) = (a.encode(Profile::Dcbor), b.encode(Profile::Dcbor)) {
            let [x, y] = [&a, &b].map(|bytes| dcbor::from_slice::<Value>(bytes).unwrap());
            prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Many structs in one output, so that orders remembered from one are tried on the others.
    #[test]
    fn field_order_never_changes_the_bytes(
        shapes in vec(subsequence(names(), 0..=20).prop_shuffle(), 1..5),
        rows in vec((any::<Index>(), any::<Index>(), 0..700usize), 1..30),
    ) {
        let row = |&(outer, inner, size): &(Index, Index, usize)| {
            let sizes = inner.get(&shapes).iter().zip(0..).map(|(&name, n)| (name, "x".repeat(size >> n)));
            let inner: Vec<_> = sizes.collect();
            outer.get(&shapes).iter().take(4).map(|&name| (name, inner.clone())).collect::<Vec<_>>()
        };
        fn as_item<V>(fields: &[(&str, V)], value: impl Fn(&V) -> Item) -> Item {
            Item::Map(fields.iter().map(|(k, v)| (Item::Text(k.to_string()), value(v))).collect())
        }
        let rows: Vec<_> = rows.iter().map(row).collect();
        let items = rows.iter().map(|row| as_item(row, |it| as_item(it, |v| Item::Text(v.clone()))));
        let expected = Item::Array(items.collect()).encode(Profile::Dcbor);
        let structs = rows.into_iter().map(|row| Fields(row.into_iter().map(|(k, v)| (k, Fields(v))).collect()));
        prop_assert!(dcbor::to_vec(&structs.collect::<Vec<_>>()).ok() == expected);
    }
}
