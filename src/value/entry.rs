//! One place in a `Map`.

use alloc::vec::Vec;

use super::Value;

/// The place for one key in a map. [`Map::entry`](super::Map::entry) returns it.
#[derive(Debug)]
pub enum Entry<'a> {
    /// The map does not have the key.
    Vacant(VacantEntry<'a>),
    /// The map has the key.
    Occupied(OccupiedEntry<'a>),
}

/// The place for a key that a map does not have.
#[derive(Debug)]
pub struct VacantEntry<'a> {
    pub(super) entries: &'a mut Vec<(Value, Value)>,
    pub(super) index: usize,
    pub(super) key: Value,
}

/// An entry that a map has.
#[derive(Debug)]
pub struct OccupiedEntry<'a> {
    pub(super) entries: &'a mut Vec<(Value, Value)>,
    pub(super) index: usize,
}

impl<'a> Entry<'a> {
    /// The key.
    pub fn key(&self) -> &Value {
        match self {
            Self::Vacant(entry) => &entry.key,
            Self::Occupied(entry) => &entry.entries[entry.index].0,
        }
    }

    /// The value, after inserting `default` if the key is missing.
    pub fn or_insert(self, default: impl Into<Value>) -> &'a mut Value {
        self.or_insert_with(|| default.into())
    }

    /// The value, after inserting the result of `default` if the key is missing.
    pub fn or_insert_with(self, default: impl FnOnce() -> Value) -> &'a mut Value {
        match self {
            Self::Vacant(entry) => entry.insert(default()),
            Self::Occupied(entry) => entry.into_mut(),
        }
    }

    /// The value, after inserting null if the key is missing.
    pub fn or_default(self) -> &'a mut Value {
        self.or_insert(Value::Null)
    }

    /// Calls `change` with the value, if there is one.
    pub fn and_modify(mut self, change: impl FnOnce(&mut Value)) -> Self {
        if let Self::Occupied(entry) = &mut self {
            change(entry.get_mut());
        }
        self
    }
}

impl<'a> VacantEntry<'a> {
    /// Inserts `value`, and returns a reference to it.
    pub fn insert(self, value: impl Into<Value>) -> &'a mut Value {
        self.entries.insert(self.index, (self.key, value.into()));
        &mut self.entries[self.index].1
    }
}

impl<'a> OccupiedEntry<'a> {
    /// The value.
    pub fn get(&self) -> &Value {
        &self.entries[self.index].1
    }

    /// The value, as a mutable reference.
    pub fn get_mut(&mut self) -> &mut Value {
        &mut self.entries[self.index].1
    }

    /// The value, as a mutable reference that lives as long as the borrow of the map.
    pub fn into_mut(self) -> &'a mut Value {
        &mut self.entries[self.index].1
    }

    /// Replaces the value, and returns the old one.
    pub fn insert(&mut self, value: impl Into<Value>) -> Value {
        core::mem::replace(self.get_mut(), value.into())
    }

    /// Removes the entry, and returns its value.
    pub fn remove(self) -> Value {
        self.entries.remove(self.index).1
    }
}
