//! `to_slice` against `to_vec`, which also holds the two sorters against each other. Each case of the other tests
//! goes through `to_slice` too, in `common::encodes`.

use dcbor::{ErrorKind, Set};
use proptest::collection::vec;
use proptest::prelude::*;
use serde::{Serialize, Serializer};

use crate::common::*;
use crate::model::generate::{item, seeded, text};

fn agrees(value: &impl Serialize) {
    for options in [DCBOR, CDE] {
        match options.to_vec(value) {
            Ok(bytes) => {
                let mut buffer = vec![0; bytes.len() + 1];
                for len in 0..=buffer.len() {
                    let written =
                        options.to_slice(value, &mut buffer[..len]).map_err(|it| it.kind());
                    let expected =
                        if len < bytes.len() { Err(ErrorKind::BufferFull) } else { Ok(&bytes[..]) };
                    assert_eq!(written.as_deref().map_err(|kind| *kind), expected);
                }
            }
            Err(error) => drop(cannot_encode(options, value, error.kind())),
        }
    }
}

struct Formatted(String);

impl Serialize for Formatted {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

#[test]
fn many_entries_are_sorted_in_place() {
    let keys = (0..20_000u64).map(|index| (index * 7919 % 20_011).to_string());
    let map = Entries(keys.map(|key| (key, [1u8; 3])).collect());
    let bytes = dcbor::to_vec(&map).unwrap();
    assert!(dcbor::to_slice(&map, &mut vec![0; bytes.len()]).unwrap() == bytes);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_item_is_written_at_every_size(item in item()) {
        agrees(&item);
    }

    #[test]
    fn maps_and_sets_are_written_at_every_size(entries in vec((-300..300i32, text()), 0..24)) {
        agrees(&Set(&entries));
        agrees(&Entries(entries.iter().map(|(number, text)| (text, number)).collect()));
        agrees(&Entries(entries));
    }

    #[test]
    fn formatted_text_needs_room_for_both_forms_only_if_it_changes(text in text()) {
        let bytes = dcbor::to_vec(&text).unwrap();
        let room = bytes.len() + if bytes.ends_with(text.as_bytes()) { 0 } else { text.len() };
        let text = Formatted(text);
        prop_assert_eq!(&dcbor::to_vec(&text).unwrap(), &bytes);
        prop_assert_eq!(dcbor::to_slice(&text, &mut vec![0; room]).unwrap().to_vec(), bytes);
    }
}
