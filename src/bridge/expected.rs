//! How a derived type tells the decoder which key it expects next.

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, Visitor};
use serde::forward_to_deserialize_any;

use super::key::Key;
use crate::error::{Error, Result};

/// A seed in place of that for a key. It yields `Some` if the decoder has done what is asked.
#[derive(Clone, Copy)]
pub(crate) enum Expected {
    /// The type is going to ask for all its keys in their order. The decoder `may_pass` over unknown entries.
    Start { may_pass: bool },
    /// Move past this key, and past the unknown entries in front of it. A label must fit an `i32`.
    Key(Key<'static>),
    /// Move past the unknown entries that are left. `Some` means that every key of the type has been looked for.
    End,
    /// Look ahead for this key, and show its value next. The entry still comes in its turn.
    Ahead(&'static str),
}

/// The result of an [`Expected`].
pub(crate) struct Done;

/// A seed can tell a deserializer nothing but the method that it calls, with a name and a length. [`Asking`] turns each
/// of these calls back into the value.
impl<'de> DeserializeSeed<'de> for Expected {
    type Value = Done;

    #[cfg_attr(for_speed, inline(always))]
    fn deserialize<D: Deserializer<'de>>(self, asking: D) -> Result<Done, D::Error> {
        match self {
            Self::Start { may_pass } => {
                asking.deserialize_tuple_struct("", may_pass.into(), IgnoredAny)
            }
            Self::Ahead(name) => asking.deserialize_newtype_struct(name, IgnoredAny),
            Self::Key(Key::Name(name)) => asking.deserialize_unit_struct(name, IgnoredAny),
            Self::Key(Key::Label(label)) => asking.deserialize_tuple(label as usize, IgnoredAny),
            Self::End => asking.deserialize_any(IgnoredAny),
        }
        .map(|_| Done)
    }
}

impl Expected {
    /// Returns what `seed` is, which must be an `Expected`, and also its result.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn of<'de, S: DeserializeSeed<'de>>(seed: S) -> (Self, Option<S::Value>) {
        let mut expected = Self::End;
        let result = seed.deserialize(Asking(&mut expected)).ok();
        (expected, result)
    }
}

struct Asking<'a>(&'a mut Expected);

macro_rules! answers {
    ($($method:ident($($argument:tt: $type:ty),*) => $answer:expr;)*) => {$(
        #[cfg_attr(for_speed, inline(always))]
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value> {
            *self.0 = $answer;
            visitor.visit_unit()
        }
    )*};
}

impl<'de> Deserializer<'de> for Asking<'_> {
    type Error = Error;

    answers! {
        deserialize_tuple_struct(_: &str, len: usize) => Expected::Start { may_pass: len > 0 };
        deserialize_newtype_struct(name: &'static str) => Expected::Ahead(name);
        deserialize_unit_struct(name: &'static str) => Expected::Key(Key::Name(name));
        deserialize_tuple(label: usize) => Expected::Key(Key::Label(label as isize as i64));
        deserialize_any() => Expected::End;
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        seq map struct enum identifier ignored_any
    }
}
