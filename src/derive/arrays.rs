//! The fields of a struct or a variant as an array.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Deserializer, SeqAccess, Visitor};
use serde::ser;

/// Counts the fields that are written, given the name of each and whether it is. None may follow a gap.
#[inline]
pub fn array_len<E: ser::Error>(fields: &[(&str, bool)]) -> Result<usize, E> {
    let len = fields.iter().take_while(|(_, is_written)| *is_written).count();
    match fields[len..].iter().find(|(_, is_written)| *is_written) {
        None => Ok(len),
        Some((later, _)) => Err(gap(fields[len].0, later)),
    }
}

#[cold]
fn gap<E: ser::Error>(absent: &str, later: &str) -> E {
    E::custom(format_args!(
        "the optional field `{absent}` is `None`, so `{later}` would move into its place"
    ))
}

pub trait ReadArray<'de, const PART: usize>: Sized {
    const EXPECTING: &'static str;

    fn read<A: SeqAccess<'de>>(elements: A) -> Result<Self, A::Error>;
}

#[inline]
pub fn read_array<'de, T: ReadArray<'de, PART>, const PART: usize, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    deserializer.deserialize_seq(ArrayVisitor::<T, PART>(PhantomData))
}

struct ArrayVisitor<T, const PART: usize>(PhantomData<T>);

impl<'de, T: ReadArray<'de, PART>, const PART: usize> Visitor<'de> for ArrayVisitor<T, PART> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} as an array", T::EXPECTING)
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<T, A::Error> {
        T::read(elements)
    }
}
