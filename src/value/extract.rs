//! Taking a value apart without a copy.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Map, Value};
use crate::error::{Error, ErrorKind, escape};
use crate::wire::float;

macro_rules! into {
    ($($(#[$doc:meta])* $name:ident -> $type:ty: $variant:pat => $content:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// # Errors
        ///
        /// Returns the value itself if it is of another kind.
        pub fn $name(self) -> Result<$type, Self> {
            if let $variant = self { Ok($content) } else { Err(self) }
        }
    )*};
}

impl Value {
    into! {
        /// The bytes of a byte string.
        into_bytes -> Vec<u8>: Self::Bytes(bytes) => bytes;
        /// The text of a text string.
        ///
        /// ```
        /// use dcbor::dcbor;
        ///
        /// assert_eq!(dcbor!("a").into_text(), Ok("a".to_owned()));
        /// assert_eq!(dcbor!(1).into_text(), Err(dcbor!(1)));
        /// ```
        into_text -> String: Self::Text(text) => text;
        /// The elements of an array.
        into_array -> Vec<Self>: Self::Array(elements) => elements;
        /// The entries of a map.
        into_map -> Map: Self::Map(map) => map;
        /// The number and the content of a tag.
        into_tag -> (u64, Box<Self>): Self::Tag(number, content) => (number, content);
    }

    /// The float, or the double that is equal to an integer.
    fn exact_f64(&self) -> Option<f64> {
        if let Self::Float(value) = self {
            Some(*value)
        } else {
            float::of_integer(self.as_integer()?)
        }
    }

    fn does_not_fit(&self, type_name: &str) -> Error {
        let message =
            alloc::format!("the value {} does not fit `{type_name}`", escape::brief(self));
        Error::new(ErrorKind::TypeMismatch, message)
    }
}

macro_rules! try_from {
    ($($($type:ty),+: |$value:ident| $convert:expr;)*) => {$($(
        /// Succeeds only if the type holds the value exactly.
        impl TryFrom<Value> for $type {
            type Error = Error;

            fn try_from($value: Value) -> Result<Self, Error> {
                $convert.ok_or_else(|| $value.does_not_fit(stringify!($type)))
            }
        }
    )+)*};
}

try_from! {
    u8, u16, u32, u64, usize: |value| value.as_u128().and_then(|it| it.try_into().ok());
    i8, i16, i32, i64, isize: |value| value.as_i128().and_then(|it| it.try_into().ok());
    u128: |value| value.as_u128();
    i128: |value| value.as_i128();
    f32: |value| value.exact_f64().and_then(float::narrow);
    f64: |value| value.exact_f64();
    bool: |value| value.as_bool();
}

/// Succeeds only for a text string.
impl TryFrom<Value> for String {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self, Error> {
        value.into_text().map_err(|value| value.does_not_fit("String"))
    }
}
