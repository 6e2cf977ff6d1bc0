//! The map of a [`Value`], and its entries.

// It is a sorted vector, because a tree's nodes would take hundreds of bytes for a map that takes three
// on the wire.

use alloc::vec::{self, Vec};
use core::{fmt, iter, slice};

pub use super::entry::{Entry, OccupiedEntry, VacantEntry};
use super::{Value, ValueIndex};
use crate::wire::{nfc, unchecked};

/// The entries of a [`Value::Map`], in the order of their encoded keys.
///
/// Look-up takes logarithmic time. Insertion moves the later entries, so build a large map with
/// `collect` or `extend`, where the last entry for a key wins.
///
/// A map that was read with `cde` or `lenient` can have text keys that are not in NFC. So in every method,
/// text stands for the key that is spelled exactly like it. If there is none, it stands for its normal form.
///
/// ```
/// let mut map = dcbor::Map::new();
/// map.insert("b", 1);
/// map.insert(10, 2);
/// assert_eq!(map.get("b").and_then(dcbor::Value::as_u64), Some(1));
/// assert_eq!(dcbor::Value::Map(map).to_string(), r#"{10: 2, "b": 1}"#);
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Map {
    /// Strictly ascending by key.
    pub(super) entries: Vec<(Value, Value)>,
}

impl Map {
    /// An empty map.
    pub const fn new() -> Self {
        Self { entries: Vec::new() }
    }

    /// Makes a map of `entries` in any order, or returns a key that is there twice.
    pub(super) fn from_unique(mut entries: Vec<(Value, Value)>) -> Result<Self, Value> {
        if !entries.is_sorted_by(|a, b| a.0 < b.0) {
            entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                return Err(pair[0].0.clone());
            }
        }
        Ok(Self { entries })
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn search(&self, key: &Value) -> Result<usize, usize> {
        self.entries.binary_search_by(|entry| entry.0.cmp(key))
    }

    /// Converts `key` to a value. Text keeps its spelling if the map has it, and is normalized otherwise.
    pub(super) fn resolve(&self, key: impl Into<Value>) -> Value {
        let exact = unchecked::as_text(&key, &mut [0; 4])
            .filter(|text| !nfc::is_nfc(text))
            .map(|text| Value::Text(text.into()));
        exact.filter(|exact| self.search(exact).is_ok()).unwrap_or_else(|| key.into())
    }

    /// Returns the value for `key`.
    pub fn get(&self, key: impl ValueIndex) -> Option<&Value> {
        self.search(&key.key_in(self)).ok().map(|index| &self.entries[index].1)
    }

    /// Returns a mutable reference to the value for `key`.
    pub fn get_mut(&mut self, key: impl ValueIndex) -> Option<&mut Value> {
        self.search(&key.key_in(self)).ok().map(|index| &mut self.entries[index].1)
    }

    /// Whether there is an entry for `key`.
    pub fn contains_key(&self, key: impl ValueIndex) -> bool {
        self.get(key).is_some()
    }

    /// Sets the value for `key`, and returns the previous value.
    pub fn insert(&mut self, key: impl Into<Value>, value: impl Into<Value>) -> Option<Value> {
        match self.entry(key) {
            Entry::Occupied(mut entry) => Some(entry.insert(value)),
            Entry::Vacant(entry) => {
                entry.insert(value);
                None
            }
        }
    }

    /// Returns the entry for `key`, which you can inspect, fill or change.
    ///
    /// ```
    /// let mut map = dcbor::Map::new();
    /// map.entry("a").or_insert(1);
    /// map.entry("a").and_modify(|count| *count = 2.into()).or_insert(1);
    /// assert_eq!(map.get("a"), Some(&2.into()));
    /// ```
    pub fn entry(&mut self, key: impl Into<Value>) -> Entry<'_> {
        let key = self.resolve(key);
        match self.search(&key) {
            Ok(index) => Entry::Occupied(OccupiedEntry { entries: &mut self.entries, index }),
            Err(index) => Entry::Vacant(VacantEntry { entries: &mut self.entries, index, key }),
        }
    }

    /// Keeps only the entries for which `keep` returns true.
    pub fn retain(&mut self, mut keep: impl FnMut(&Value, &mut Value) -> bool) {
        self.entries.retain_mut(|(key, value)| keep(key, value));
    }

    /// Removes the entry for `key`, and returns its value.
    pub fn remove(&mut self, key: impl ValueIndex) -> Option<Value> {
        self.search(&key.key_in(self)).ok().map(|index| self.entries.remove(index).1)
    }

    /// Iterates over the entries in the order of their keys.
    pub fn iter(&self) -> <&Self as IntoIterator>::IntoIter {
        self.into_iter()
    }

    /// Iterates over the entries in order, with mutable references to the values.
    pub fn iter_mut(&mut self) -> impl ExactSizeIterator<Item = (&Value, &mut Value)> {
        self.entries.iter_mut().map(|(key, value)| (&*key, value))
    }

    /// Iterates over the keys in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &Value> {
        self.iter().map(|(key, _)| key)
    }

    /// The values in the order of their keys.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &Value> {
        self.iter().map(|(_, value)| value)
    }

    /// The values in the order of their keys, as mutable references.
    pub fn values_mut(&mut self) -> impl ExactSizeIterator<Item = &mut Value> {
        self.iter_mut().map(|(_, value)| value)
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: Into<Value>, V: Into<Value>> Extend<(K, V)> for Map {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        let entries = entries.into_iter().map(|(key, value)| (self.resolve(key), value.into()));
        let mut entries = Vec::from_iter(entries);
        self.entries.append(&mut entries);
        self.entries.sort_by(|a, b| a.0.cmp(&b.0));
        self.entries.dedup_by(|later, kept| {
            let is_same_key = later.0 == kept.0;
            if is_same_key {
                core::mem::swap(later, kept);
            }
            is_same_key
        });
    }
}

impl<K: Into<Value>, V: Into<Value>> FromIterator<(K, V)> for Map {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl IntoIterator for Map {
    type Item = (Value, Value);
    type IntoIter = vec::IntoIter<(Value, Value)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<'a> IntoIterator for &'a Map {
    type Item = (&'a Value, &'a Value);
    type IntoIter =
        iter::Map<slice::Iter<'a, (Value, Value)>, fn(&'a (Value, Value)) -> Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.iter().map(|(key, value)| (key, value))
    }
}
