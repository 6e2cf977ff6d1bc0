//! The numbers of serde_json, which its feature `arbitrary_precision` hands over as text.

use serde::de::{Error, Unexpected, Visitor};

/// What serde_json makes of a number without that feature.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Unsigned(u64),
    Negative(i64),
    Float(f64),
}

impl Number {
    pub(crate) fn parse<E: Error>(digits: &str) -> Result<Self, E> {
        match (digits.parse(), digits.parse(), digits.parse::<f64>()) {
            (Ok(value), ..) => Ok(Self::Unsigned(value)),
            (_, Ok(value @ ..0), _) => Ok(Self::Negative(value)),
            (.., Ok(value)) if value.is_finite() => Ok(Self::Float(value)),
            _ => {
                Err(E::invalid_value(Unexpected::Str(digits), &"a JSON number that a float holds"))
            }
        }
    }

    pub(crate) fn visit<'de, V: Visitor<'de>, E: Error>(self, visitor: V) -> Result<V::Value, E> {
        match self {
            Self::Unsigned(value) => visitor.visit_u64(value),
            Self::Negative(value) => visitor.visit_i64(value),
            Self::Float(value) => visitor.visit_f64(value),
        }
    }
}
