//! The message for an item that does not fit its type, with the adapter that would read the item.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::de::{Error as _, Expected, Unexpected};

use super::{Failures, Wanted};
use crate::error::{Advice, Error};
use crate::wire::cursor::Cursor;
use crate::wire::head::{
    ARRAY, BYTES, FALSE, Head, MAP, NEGATIVE, NULL, TAG, TEXT, TRUE, UNSIGNED,
};
use crate::wire::notation::preview;
use crate::wire::walk::{self, Step, Walker};

/// Describes the item at the cursor, which begins with `head`.
#[cold]
pub(super) fn describe(
    cursor: &Cursor<'_>,
    head: Head,
    wanted: Option<Wanted>,
    expected: &dyn Expected,
) -> Error {
    let Cursor { input, pos, .. } = *cursor;
    let shown = |what: &str| format!("{what} {}", preview(&input[pos..]));
    let found = match (head.major(), head.initial) {
        (UNSIGNED | NEGATIVE, _) => shown("integer"),
        (BYTES, _) => "byte string".into(),
        (TEXT, _) => shown("string"),
        (ARRAY, _) => "array".into(),
        (MAP, _) => "map".into(),
        (TAG, _) => format!("tag {}", head.argument),
        (_, FALSE | TRUE) => shown("boolean"),
        (_, NULL) => "null".into(),
        _ if head.is_float() => shown("float"),
        _ => shown("simple value"),
    };
    let is_number = head.major() <= NEGATIVE || head.is_float();
    let embeds = |major: u8| {
        let content = walk::content(input, pos + head.size(), head.argument).unwrap_or_default();
        let is_item = Cursor { input: content, pos: 0, ..*cursor }.skip_last().is_ok();
        is_item && Head::read(content, 0).is_ok_and(|head| head.major() == major)
    };
    let advice = match (head.major(), wanted) {
        (TAG, _) => Advice::for_tag(head.argument),
        (BYTES, Some(Wanted::ArrayOfBytes)) => Some(Advice::Bytes),
        (BYTES, Some(wanted)) if wanted.major() >= ARRAY && embeds(wanted.major()) => {
            Some(Advice::Embedded)
        }
        (ARRAY, Some(Wanted::Struct)) => Some(Advice::AsArray),
        (UNSIGNED | NEGATIVE, Some(Wanted::FieldName)) => Some(Advice::IntegerKeys),
        (UNSIGNED | NEGATIVE, Some(Wanted::VariantName)) => Some(Advice::IntegerVariants),
        _ if is_number && expected.to_string() == "struct SystemTime" => {
            Some(Advice::UntaggedEpoch)
        }
        _ => None,
    };
    Error::invalid_type(Unexpected::Other(&found), expected).advising(advice)
}

/// Returns the error for the item at the cursor, which fits no variant of an untagged enum. The lines of `names` say what
/// is expected and name the variants. The kind and the place are those of the first of the closest `failures`.
#[cold]
pub(in crate::de) fn no_variant(cursor: &Cursor<'_>, names: &str, failures: Failures) -> Error {
    let (expected, variants) = names.split_once('\n').unwrap_or((names, ""));
    let name = |index: usize| variants.lines().nth(index).unwrap_or_default();
    let mut failures = failures.into_iter().flatten();
    let Some((index, closest)) = failures.next() else {
        return super::error(
            cursor,
            None,
            &format!("{expected} ({})", variants.replace('\n', ", ")).as_str(),
        );
    };
    // The enum that is nearest to the fault tells the most about it.
    if closest.is_about_variants() {
        return closest;
    }
    let others: String = failures
        .map(|(index, error)| format!("as {}, {}; ", name(index), error.without_advice()))
        .collect();
    closest.about_variants(&format!("expected {expected}, but {others}as {}, ", name(index)))
}

/// Says that `error` is about tag `number`, if the visitor has refused the form of a tag.
#[cold]
pub(in crate::de) fn of_tag(error: Error, number: u64) -> Error {
    error.about_tag(&format!("tag {number}"), Advice::for_tag(number))
}

/// Explains an error that arose while serde's buffer of the item at `start` was read. The buffer does
/// not tell which part was at fault, so this names the tags that could be.
#[cold]
pub(in crate::de) fn in_buffer(error: Error, input: &[u8], start: usize) -> Error {
    if error.is_about_untagged_enum() {
        return of_untagged_enum(error, input, start);
    }
    let Some(may_be_array) = error.may_be_about_tag() else { return error.in_buffer() };
    let (mut tags, mut has_array) = (BTreeSet::new(), false);
    let mut walker = Walker::new(start, usize::MAX);
    while let Ok(Some(step)) = walker.step(input) {
        let Step::Item(item) = step else { continue };
        let is_in_tag = item.parent.is_some_and(|parent| parent.head.major() == TAG);
        has_array |= may_be_array && item.head.major() == ARRAY && item.depth > 0 && !is_in_tag;
        tags.extend((item.head.major() == TAG && tags.len() < 4).then_some(item.head.argument));
    }
    let mut found: Vec<_> = tags.iter().map(|number| format!("tag {number}")).collect();
    found.extend(has_array.then(|| "an array".into()));
    match tags.first() {
        None => error,
        Some(&number) if found.len() == 1 => of_tag(error, number),
        Some(_) => error.about_tag(&found.join(" or "), None),
    }
}

/// Explains why no variant of an untagged enum fits the item at `start`, as far as the item shows that.
#[cold]
fn of_untagged_enum(error: Error, input: &[u8], start: usize) -> Error {
    let item = input.get(start..).unwrap_or_default();
    match Head::read(item, 0) {
        Ok(head) if head.major() == TAG => {
            error.having_found(format_args!("tag {}", head.argument))
        }
        _ => error,
    }
}
