//! Finding a repeated key or set element among ones that come in any order and in any spelling.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;

use super::common_form;
use crate::error::Result;
use crate::wire::cursor::Cursor;
use crate::wire::order::{Collection, ZeroKeys};

/// The common form of an item.
pub(crate) type Form = Box<[u8]>;

/// Requires that the items at `starts` are distinct as parts of `collection`, in the input and under the profile of
/// `cursor`.
pub(crate) fn check(
    collection: Collection,
    cursor: &Cursor<'_>,
    starts: impl Iterator<Item = usize>,
) -> Result<()> {
    let forms = starts.map(|pos| (pos, common_form(&Cursor { pos, ..*cursor })));
    sort_forms(collection, cursor.input, forms).map(drop)
}

/// Sorts `forms`, and requires that they are distinct. Each comes with the place in `input` of its item.
pub(crate) fn sort_forms(
    collection: Collection,
    input: &[u8],
    forms: impl Iterator<Item = (usize, Result<Form>)>,
) -> Result<BTreeSet<Form>> {
    let (mut sorted, mut zeros) = (BTreeSet::new(), ZeroKeys::default());
    for (start, form) in forms {
        let form = form?;
        if collection == Collection::Map {
            zeros.check(&form).map_err(|error| error.or_at(start))?;
        }
        if !sorted.insert(form) {
            collection.repeated(&input[start..]).map_err(|error| error.or_at(start))?;
        }
    }
    Ok(sorted)
}
