//! Conversions into `Value`, which reduce and normalize as the dCBOR encoder does.

use alloc::string::String;
use alloc::vec::Vec;

use serde_bytes::{ByteBuf, Bytes};

use super::{Map, Value};
use crate::wire::integer::Integer;
use crate::wire::profile::Profile;
use crate::wire::{float, nfc, unchecked};

macro_rules! impl_from {
    ($(|$value:ident: $type:ty| $body:expr;)*) => {$(
        impl From<$type> for Value {
            fn from($value: $type) -> Self {
                $body
            }
        }
    )*};
}

/// Defines `From`, and `==` with what it gives. Text also equals a value that is spelled exactly like it.
macro_rules! impl_from_and_eq {
    ($(|$value:ident: $($type:ty),+| $body:expr;)*) => {$($(
        impl_from!(|$value: $type| $body;);

        impl PartialEq<$type> for Value {
            fn eq(&self, other: &$type) -> bool {
                unchecked::as_text(other, &mut [0; 4]).is_some_and(|text| self.as_str() == Some(text))
                    || self.cmp(&Self::from(<$type>::clone(other))).is_eq()
            }
        }
    )+)*};
}

impl_from! {
    |_unit: ()| Self::Null;
    |bytes: ByteBuf| Self::Bytes(bytes.into_vec());
    |bytes: &Bytes| Self::Bytes(bytes.to_vec());
    |map: Map| Self::Map(map);
}

impl_from_and_eq! {
    |value: bool| Self::Bool(value);
    |value: u8, u16, u32, u64, i8, i16, i32, i64| Self::Integer(value.into());
    |value: i128| Self::Integer(value);
    |value: usize, isize| Self::Integer(value as i128);
    |value: u128| value.try_into().map_or_else(|_| Self::bignum(value.into()), Self::Integer);
    |value: f32| float::widen(value).into();
    |value: f64| reduced(value);
    |text: &str, char| String::from(text).into();
    |text: String| Self::Text(if nfc::is_nfc(&text) { text } else { nfc::normalized(&text) });
}

fn reduced(value: f64) -> Value {
    let head = float::encode(value, Profile::Dcbor);
    let integer = if head.is_float() { None } else { Integer::of_head(head).to_i128() };
    integer.map_or_else(|| Value::Float(float::decode(head)), Value::Integer)
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, T::into)
    }
}

/// An array, as in serde also for a `Vec<u8>`. A [`ByteBuf`] becomes a byte string.
impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Array(items.into_iter().map(T::into).collect())
    }
}
