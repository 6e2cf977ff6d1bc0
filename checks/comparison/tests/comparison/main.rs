//! Other implementations on seeded values, in both directions. `docs/security.md` lists where they
//! part from the drafts, and those cases are pinned here and left out of the generated ones.

mod ciborium;
#[path = "../../../../tests/common/mod.rs"]
mod common;
mod corpus;
mod foreign_markers;
mod lenient;
mod migration;
#[path = "../../../../tests/model/mod.rs"]
mod model;
mod npm;
mod other_languages;
mod reference;

use model::Item;

/// Whether `test` holds for `item` or any item inside it.
fn has(item: &Item, test: fn(&Item) -> bool) -> bool {
    test(item)
        || match item {
            Item::Array(items) => items.iter().any(|item| has(item, test)),
            Item::Map(entries) => entries.iter().any(|(k, v)| has(k, test) || has(v, test)),
            Item::Tag(_, content) => has(content, test),
            _ => false,
        }
}

/// Generated items, and those inside them, without any that are `disputed`.
fn cases(count: usize, disputed: fn(&Item) -> bool) -> Vec<Item> {
    let mut all = model::generate::items(count);
    let mut index = 0;
    while let Some(item) = all.get(index).cloned() {
        match item {
            Item::Array(items) => all.extend(items),
            Item::Map(entries) => all.extend(entries.into_iter().flat_map(<[Item; 2]>::from)),
            _ => {}
        }
        index += 1;
    }
    let generated = all.len();
    all.retain(|item| !has(item, disputed));
    assert!(all.len() > generated * 2 / 3);
    all
}

/// One of the ways to spell `item`, valid or not.
fn spelling(item: &Item, seed: usize) -> Vec<u8> {
    let choices: Vec<u8> = (0..64).map(|place| ((seed * 31 + place * 7) % 13) as u8).collect();
    model::generate::spell(item, &choices)
}
