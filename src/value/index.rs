//! Looking into arrays and maps.

use alloc::borrow::Cow;
use alloc::string::String;
use core::ops::{Index, IndexMut};

use self::sealed::Key;
use super::{Map, Value};

/// What a [`Value`] or a [`Map`] can be indexed with: text, an integer, or a `Value`.
///
/// An integer is a position in an array and a key in a map. Text finds the key that is spelled
/// exactly like it, or else its normal form (NFC). This trait is sealed.
pub trait ValueIndex: Key {}

impl<T: Key + ?Sized> ValueIndex for T {}

mod sealed {
    use super::{Cow, Map, Value};

    pub trait Key {
        /// Returns the key that this index stands for in `map`.
        fn key_in(&self, map: &Map) -> Cow<'_, Value>;
    }
}

macro_rules! impl_key {
    ($($type:ty),*) => {$(
        impl Key for $type {
            fn key_in(&self, map: &Map) -> Cow<'_, Value> {
                Cow::Owned(map.resolve(alloc::borrow::ToOwned::to_owned(self)))
            }
        }
    )*};
}

impl_key!(str, String, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

impl Key for Value {
    fn key_in(&self, _: &Map) -> Cow<'_, Value> {
        Cow::Borrowed(self)
    }
}

impl<T: Key + ?Sized> Key for &T {
    fn key_in(&self, map: &Map) -> Cow<'_, Value> {
        (**self).key_in(map)
    }
}

fn position(index: &impl Key) -> Option<usize> {
    index.key_in(&Map::new()).as_u64()?.try_into().ok()
}

impl Value {
    /// Returns the element of an array or the value in a map, if there is one.
    pub fn get(&self, index: impl ValueIndex) -> Option<&Self> {
        match self {
            Self::Array(items) => items.get(position(&index)?),
            Self::Map(map) => map.get(index),
            _ => None,
        }
    }

    /// Returns a mutable reference to the element of an array or the value in a map, if there is one.
    pub fn get_mut(&mut self, index: impl ValueIndex) -> Option<&mut Self> {
        match self {
            Self::Array(items) => items.get_mut(position(&index)?),
            Self::Map(map) => map.get_mut(index),
            _ => None,
        }
    }
}

/// Gives null where [`Value::get`] gives `None`.
impl<I: ValueIndex> Index<I> for Value {
    type Output = Self;

    fn index(&self, index: I) -> &Self {
        static NULL: Value = Value::Null;
        self.get(index).unwrap_or(&NULL)
    }
}

/// Inserts a key that is missing, and treats null as an empty map.
///
/// # Panics
///
/// If the value is neither of these nor an array that has the position.
impl<I: ValueIndex> IndexMut<I> for Value {
    fn index_mut(&mut self, index: I) -> &mut Self {
        if self.is_null() {
            *self = Self::Map(Map::new());
        }
        match self {
            Self::Map(map) => {
                let key = index.key_in(map).into_owned();
                map.entry(key).or_default()
            }
            _ => self
                .get_mut(&index)
                .unwrap_or_else(|| panic!("no element {}", index.key_in(&Map::new()))),
        }
    }
}
