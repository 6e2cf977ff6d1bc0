//! Tags that refer to an earlier item by its position, whose meaning a conversion can change.
//!
//! Sorting a map moves items. Joining chunks, normalizing text and shrinking a bignum also change which
//! strings are counted. So each such tag is labelled with its offset, the labelled item is converted,
//! and each reference must lead to the same target before and after.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use alloc::{format, vec};

use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::wire::head::{self, ARRAY, BREAK, Head, TAG, TEXT, UNSIGNED};
use crate::wire::profile::Profile;
use crate::wire::walk::{self, Item, Step};
use crate::wire::{nfc, text};

// The numbers are those of the IANA registry of CBOR tags.
const STRING_REFERENCE: u64 = 25;
const STRING_NAMESPACE: u64 = 256;
const SHAREABLE: u64 = 28;
const SHARED_REFERENCE: u64 = 29;
const SHARED_NAMESPACE: u64 = 296;
const INLINE_RECORD: u64 = 57343;
const FIRST_RECORD: u64 = 57344;
const LAST_RECORD: u64 = 57599;

pub(crate) fn is_reference(head: Head) -> bool {
    head.major() == TAG
        && matches!(head.argument, STRING_REFERENCE | SHARED_REFERENCE | FIRST_RECORD..=LAST_RECORD)
}

fn is_labelled(head: Head) -> bool {
    is_reference(head) || head.major() == TAG && matches!(head.argument, SHAREABLE | INLINE_RECORD)
}

#[derive(Clone, Copy)]
enum Target<'a> {
    String(Item<'a>),
    /// A shareable value or the definition of a record, by its index among the labelled tags.
    Tag(usize),
}

/// Requires that `convert` leaves each reference in `input`, which it accepts, with its target.
pub(super) fn check(
    input: &[u8],
    options: Options,
    convert: impl Fn(&[u8], Options) -> Result<Vec<u8>>,
) -> Result<()> {
    let labelled = label(input)?;
    let converted = convert(&labelled, options.at_any_depth())?;
    let (before, after) = (Links::of(&labelled)?, Links::of(&converted)?);
    let after: BTreeMap<_, _> = after.resolved().map(|(at, _, target)| (at, target)).collect();
    // A long string can be the target of many references, and is compared once.
    let mut compared = BTreeSet::new();
    for (at, tag, old) in before.resolved() {
        let is_same = match (old, after.get(&at)) {
            (Target::Tag(old), Some(&Target::Tag(new))) => old == new,
            (Target::String(old), Some(&Target::String(new))) => {
                !compared.insert((old.start, new.start)) || is_converted(old, new, options.profile)
            }
            _ => false,
        };
        if !is_same {
            let message = format!(
                "tag {tag} refers to an earlier item by its position, and converting the input would \
                 change which item that is; resolve the references first"
            );
            let error = Error::new(ErrorKind::OrderDependentTag, message);
            return Err(error.or_at(at).with_path_in(input, 0));
        }
    }
    Ok(())
}

fn is_converted(old: Item<'_>, new: Item<'_>, profile: Profile) -> bool {
    let is_normalized = || match (text::utf8(old.content, 0), text::utf8(new.content, 0)) {
        (Ok(old), Ok(new)) => nfc::normalized(old) == new,
        _ => false,
    };
    old.head.major() == new.head.major()
        && (old.content == new.content
            || old.head.major() == TEXT && profile == Profile::Dcbor && is_normalized())
}

/// Replaces each `tag(content)` of interest by `tag([content, offset])`, which sorts in the same way.
fn label(input: &[u8]) -> Result<Vec<u8>> {
    let (mut out, mut offsets) = (Vec::new(), Vec::new());
    walk::whole(input, usize::MAX, |step| match step {
        Step::Item(item) => {
            out.extend_from_slice(&input[item.start..][..item.head.size() + item.content.len()]);
            if is_labelled(item.head) {
                out.push(ARRAY | 2);
                offsets.push(item.start as u64);
            }
        }
        Step::Close(open) if is_labelled(open.head) => {
            head::write(&mut out, UNSIGNED, offsets.pop().unwrap_or_default());
        }
        Step::Close(open) => out.extend(open.head.is_indefinite().then_some(BREAK)),
    })?;
    Ok(out)
}

/// The labelled tags of an item, in the order in which they begin.
#[derive(Default)]
struct Links<'a> {
    /// The label, the number and the target of each.
    tags: Vec<(usize, u64, Option<Target<'a>>)>,
}

impl<'a> Links<'a> {
    fn of(labelled: &'a [u8]) -> Result<Self> {
        let (mut tags, mut open, mut latest) = (Vec::new(), Vec::new(), 0);
        let (mut strings, mut shared) = (Vec::<Vec<_>>::new(), vec![Vec::new()]);
        let mut records = BTreeMap::new();
        // The first item in the array at `at`, as a head and the place after it.
        let first = |at: usize| {
            let at = at + Head::read(labelled, at).ok()?.size();
            Some((Head::read(labelled, at).ok()?, at))
        };
        walk::whole(labelled, usize::MAX, |step| match step {
            Step::Item(item) if is_labelled(item.head) => {
                let (number, this) = (item.head.argument, Target::Tag(tags.len()));
                let content = first(item.start + item.head.size());
                let index = content.filter(|(head, _)| head.major() == UNSIGNED);
                let look_up = |tables: &[Vec<Target<'a>>]| {
                    tables.last()?.get(usize::try_from(index?.0.argument).ok()?).copied()
                };
                let target = match number {
                    STRING_REFERENCE => look_up(&strings),
                    SHARED_REFERENCE => look_up(&shared),
                    _ => records.get(&number).copied(),
                };
                match (number, shared.last_mut(), content.and_then(|(_, at)| first(at))) {
                    (SHAREABLE, Some(table), _) => table.push(this),
                    (INLINE_RECORD, _, Some((id, _))) => drop(records.insert(id.argument, this)),
                    _ => {}
                }
                open.push(tags.len());
                tags.push((0, number, target));
            }
            Step::Item(item) => match (item.head.major(), item.head.argument) {
                (TAG, STRING_NAMESPACE) => strings.push(Vec::new()),
                (TAG, SHARED_NAMESPACE) => shared.push(Vec::new()),
                (UNSIGNED, value) => latest = value as usize,
                _ => {
                    if let Some(table) = strings.last_mut().filter(|it| is_counted(item, it.len()))
                    {
                        table.push(Target::String(item));
                    }
                }
            },
            Step::Close(closed) if is_labelled(closed.head) => {
                open.pop().into_iter().for_each(|index| tags[index].0 = latest);
            }
            Step::Close(closed) => match (closed.head.major(), closed.head.argument) {
                (TAG, STRING_NAMESPACE) => drop(strings.pop()),
                (TAG, SHARED_NAMESPACE) => drop(shared.pop()),
                _ => {}
            },
        })?;
        Ok(Self { tags })
    }

    /// Each reference that has a target. A target that is a tag is given by its label.
    fn resolved(&self) -> impl Iterator<Item = (usize, u64, Target<'a>)> {
        self.tags.iter().filter_map(|&(label, number, target)| match target? {
            Target::Tag(index) => Some((label, number, Target::Tag(self.tags[index].0))),
            string => Some((label, number, string)),
        })
    }
}

/// Whether `item` gets the number `index` in its namespace: it must be a whole string that is no
/// shorter than a reference to it.
fn is_counted(item: Item<'_>, index: usize) -> bool {
    let is_chunk = item.parent.is_some_and(|parent| walk::is_string(parent.head));
    !is_chunk && item.content.len() >= 2 + Head::new(UNSIGNED, index as u64).size()
}
