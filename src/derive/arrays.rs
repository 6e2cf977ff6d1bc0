//! The fields of a struct or a variant as an array.

use core::marker::PhantomData;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{Deserializer, IgnoredAny, SeqAccess, Visitor};
use serde::ser;

/// Counts the elements that are written, given the name of each field and how many it has. None may follow a gap.
#[inline]
pub fn array_len<E: ser::Error>(fields: &[(&str, usize)]) -> Result<usize, E> {
    let gap_at = fields.iter().take_while(|(_, count)| *count > 0).count();
    match fields[gap_at..].iter().find(|(_, count)| *count > 0) {
        None => Ok(fields.iter().map(|(_, count)| count).sum()),
        Some((later, _)) => Err(gap(fields[gap_at].0, later)),
    }
}

/// Returns a deserializer of the elements that are left, for `#[dcbor(rest)]`.
#[inline]
pub fn further_elements<'de, A: SeqAccess<'de>>(
    elements: &mut A,
) -> impl Deserializer<'de, Error = A::Error> {
    SeqAccessDeserializer::new(elements)
}

/// Checks the elements that are left, and drops them.
#[inline]
pub fn ignore_rest<'de, A: SeqAccess<'de>>(elements: &mut A) -> Result<(), A::Error> {
    while elements.next_element::<IgnoredAny>()?.is_some() {}
    Ok(())
}

#[cold]
fn gap<E: ser::Error>(absent: &str, later: &str) -> E {
    E::custom(format_args!(
        "the optional field `{absent}` is `None`, so `{later}` would move into its place"
    ))
}

/// A struct or a variant that is read from a sequence. That is an array, or else the passes over a map.
pub trait ReadSeq<'de, const PART: usize>: Sized {
    const EXPECTING: &'static str;

    fn read<A: SeqAccess<'de>>(elements: A) -> Result<Self, A::Error>;
}

#[inline]
pub fn read_array<'de, T: ReadSeq<'de, PART>, const PART: usize, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    deserializer.deserialize_seq(SeqVisitor::<T, PART>(PhantomData))
}

pub(super) struct SeqVisitor<T, const PART: usize>(pub(super) PhantomData<T>);

impl<'de, T: ReadSeq<'de, PART>, const PART: usize> Visitor<'de> for SeqVisitor<T, PART> {
    type Value = T;

    expecting!(T::EXPECTING);

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<T, A::Error> {
        T::read(elements)
    }
}
