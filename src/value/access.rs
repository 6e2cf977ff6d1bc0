//! Asking a value what it holds.

use alloc::vec::Vec;

use super::{Map, Value};
use crate::wire::integer::{self, Integer};

macro_rules! is {
    ($($name:ident: $variant:pat, $what:literal;)*) => {$(
        #[doc = concat!("Whether this is ", $what, ".")]
        pub fn $name(&self) -> bool {
            matches!(self, $variant)
        }
    )*};
}

impl Value {
    is! {
        is_null: Self::Null, "null";
        is_bool: Self::Bool(_), "`false` or `true`";
        is_float: Self::Float(_), "a float. Under dCBOR, a float such as `2.0` becomes an integer";
        is_bytes: Self::Bytes(_), "a byte string";
        is_text: Self::Text(_), "a text string";
        is_array: Self::Array(_), "an array";
        is_map: Self::Map(_), "a map";
        is_tag: Self::Tag(..), "a tag";
        is_simple: Self::Simple(_), "a simple value other than `false`, `true` and null";
    }

    /// Whether this is an integer, or a bignum of up to 128 bits.
    pub fn is_integer(&self) -> bool {
        self.as_integer().is_some()
    }

    /// Takes the value out, and leaves null.
    pub fn take(&mut self) -> Self {
        core::mem::take(self)
    }

    /// Returns the value of a boolean.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    pub(super) fn as_integer(&self) -> Option<Integer> {
        match self {
            Self::Integer(value) => Some((*value).into()),
            Self::Tag(tag, digits) if integer::is_bignum(*tag) => {
                Integer::of_bignum(*tag, digits.as_bytes()?)
            }
            _ => None,
        }
    }

    /// Returns the value of an integer, if it fits the type.
    pub fn as_u64(&self) -> Option<u64> {
        self.as_u128()?.try_into().ok()
    }

    /// Returns the value of an integer, if it fits the type.
    pub fn as_i64(&self) -> Option<i64> {
        self.as_i128()?.try_into().ok()
    }

    /// Returns the value of an integer or a bignum, if it fits the type.
    pub fn as_u128(&self) -> Option<u128> {
        self.as_integer()?.to_u128()
    }

    /// Returns the value of an integer or a bignum, if it fits the type.
    pub fn as_i128(&self) -> Option<i128> {
        self.as_integer()?.to_i128()
    }

    /// Returns the value of a float. For an integer it returns the nearest double, because dCBOR writes
    /// `2.0` as `2`.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Self::Float(value) => Some(*value),
            _ => self.as_i128().map(|it| it as f64).or_else(|| self.as_u128().map(|it| it as f64)),
        }
    }

    /// Returns the content of a text string.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Returns the content of a byte string.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    /// Returns the elements of an array.
    pub fn as_array(&self) -> Option<&Vec<Self>> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    /// Returns a mutable reference to the elements of an array.
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Self>> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    /// Returns the entries of a map.
    #[doc(alias = "as_object")]
    pub fn as_map(&self) -> Option<&Map> {
        if let Self::Map(map) = self { Some(map) } else { None }
    }

    /// Returns a mutable reference to the entries of a map.
    pub fn as_map_mut(&mut self) -> Option<&mut Map> {
        if let Self::Map(map) = self { Some(map) } else { None }
    }

    /// Returns the number and the content of a tag.
    pub fn as_tag(&self) -> Option<(u64, &Self)> {
        if let Self::Tag(number, content) = self { Some((*number, content)) } else { None }
    }
}
