//! Which keys of a map a flattened type may refuse, if it has `deny_unknown_fields`.
//!
//! A key is unknown only if no field takes it. So a type that is read in front of other fields does not refuse a key
//! itself. It passes over the entry as [`Unwanted`], and the struct around it refuses what is left in the end.

use serde::Deserialize;
use serde::de::{IgnoredAny, MapAccess};

use super::keys::Unknown;
use crate::bridge::foreign;

/// How a type shares its map with other fields. If it is flattened more than once, the greatest of these applies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Share {
    /// The type is not flattened.
    Whole = 0,
    /// All other fields have taken their entries.
    Last = 1,
    /// Other fields may still take entries.
    Early = 2,
    /// Serde would show the type only its own keys, so it never refuses another.
    OwnKeys = 3,
}

impl Share {
    /// Returns the share of the type that reads `entries`. A view tells that by its size hint.
    #[inline(always)]
    pub(super) fn of<'de, A: MapAccess<'de>>(entries: &A) -> Self {
        match if foreign::is_view::<A>() { entries.size_hint() } else { None } {
            None | Some(0) => Self::Whole,
            Some(1) => Self::Last,
            Some(2) => Self::Early,
            Some(_) => Self::OwnKeys,
        }
    }

    /// Returns what happens at once to a key of which the type says that it is `unknown`.
    #[inline(always)]
    pub(super) fn at_once(self, unknown: &Unknown) -> &Unknown {
        match self {
            Self::Whole => unknown,
            Self::Last if unknown.is_refused() => unknown,
            _ => &Unknown::Any,
        }
    }

    /// Passes over the value of an entry whose key is `unknown`.
    #[inline(always)]
    pub(super) fn pass_over<'de, A: MapAccess<'de>>(
        self,
        entries: &mut A,
        unknown: &Unknown,
    ) -> Result<(), A::Error> {
        match self == Self::Early && unknown.is_refused() {
            true => entries.next_value().map(|Unwanted(_)| ()),
            false => entries.next_value().map(|IgnoredAny| ()),
        }
    }
}

/// A value that is passed over, and is an error unless another field takes its entry.
#[derive(Deserialize)]
#[serde(transparent)]
pub(super) struct Unwanted(IgnoredAny);
