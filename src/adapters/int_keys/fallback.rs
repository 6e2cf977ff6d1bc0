//! Reading an `IntEnum` that has `#[serde(untagged)]` variants.
//!
//! Serde buffers the whole item for such an enum, and does not say which names it has or where its tag
//! is. So each integer that could be the tag is tried as a name, before the item is read as it is.

use alloc::string::{String, ToString};
use alloc::vec;
use core::mem::discriminant;

use serde::de::{Deserialize, Error};

use super::budget::Budget;
use crate::bridge::recording::Recording;

/// How many integers of a map are tried. Each try costs a copy of the item.
const MAX_TRIES: usize = 16;

pub(super) fn read<'de, T: Deserialize<'de>, E: Error>(
    item: Recording<'de>,
    is_human_readable: bool,
) -> Result<T, E> {
    let budget = Budget::charge(&item);
    let value = (!budget.is_spent()).then(|| try_each_tag(item, is_human_readable));
    // Serde hides the error of an inner enum and goes on to the next variant, so even a value can be wrong.
    value.filter(|_| !budget.is_spent()).unwrap_or_else(|| {
        Err(E::custom(
            "too many `IntEnum`s with `#[serde(untagged)]` variants are inside one another",
        ))
    })
}

fn try_each_tag<'de, T: Deserialize<'de>, E: Error>(
    mut item: Recording<'de>,
    is_human_readable: bool,
) -> Result<T, E> {
    // Serde would take an unsigned integer for the index of a variant.
    for tag in tags(&mut item) {
        if let Recording::U64(label) = *tag {
            *tag = label.try_into().map_or(Recording::U64(label), Recording::I64);
        }
    }
    let is_bare = matches!(item, Recording::I64(_));
    for index in 0..MAX_TRIES {
        let label = match tags(&mut item).nth(index) {
            Some(Recording::I64(label)) => label.to_string(),
            Some(_) => continue,
            None => break,
        };
        let with_name = |name: String| {
            // An untagged variant that holds text or a JSON value takes neither of these forms.
            let name = Recording::Bytes(name.into_bytes().into());
            let mut item = item.clone();
            *tags(&mut item).nth(index)? =
                if is_bare { Recording::Map(vec![(name, Recording::Unit)]) } else { name };
            T::deserialize(item.replay::<E>(is_human_readable)).ok()
        };
        // A variant that an unknown name leads to as well was not chosen by its name.
        let is_by_name = |named: &T| {
            with_name("?".into()).is_none_or(|other| discriminant(&other) != discriminant(named))
        };
        if let Some(named) = with_name(label).filter(is_by_name) {
            return Ok(named);
        }
    }
    T::deserialize(item.replay(is_human_readable))
}

/// The integers in `item` that could be the tag.
fn tags<'a, 'de>(item: &'a mut Recording<'de>) -> impl Iterator<Item = &'a mut Recording<'de>> {
    let (first, entries) = match item {
        Recording::Map(entries) => (None, &mut entries[..]),
        Recording::Seq(elements) => (elements.first_mut(), &mut [][..]),
        bare => (Some(bare), &mut [][..]),
    };
    let parts = first.into_iter().chain(entries.iter_mut().map(|(_, value)| value));
    parts.filter(|part| matches!(part, Recording::U64(_) | Recording::I64(_)))
}
