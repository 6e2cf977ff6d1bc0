//! Finding the keys of one map in another, with little memory for each key.

/// The keys of a map that have no partner yet.
pub(super) struct Unpaired {
    /// All keys, one after the other.
    bytes: Vec<u8>,
    /// Where each key starts, and where the last one ends.
    bounds: Vec<usize>,
    /// The indices of the keys, by key and then by index.
    sorted: Vec<usize>,
    is_taken: Vec<bool>,
}

impl Unpaired {
    pub(super) fn new(keys: impl ExactSizeIterator<Item = Vec<u8>>) -> Self {
        let (count, mut bytes) = (keys.len(), Vec::new());
        let ends = keys.map(|key| {
            bytes.extend(key);
            bytes.len()
        });
        let bounds = [0].into_iter().chain(ends).collect();
        let mut keys = Self { bytes, bounds, sorted: Vec::new(), is_taken: vec![false; count] };
        let mut sorted: Vec<usize> = (0..count).collect();
        sorted.sort_unstable_by_key(|&index| (keys.key(index), index));
        keys.sorted = sorted;
        keys
    }

    fn key(&self, index: usize) -> &[u8] {
        &self.bytes[self.bounds[index]..self.bounds[index + 1]]
    }

    /// The index of the first such key that is left. So a key that repeats is paired in turn.
    pub(super) fn take(&mut self, key: &[u8]) -> Option<usize> {
        let is_before = |&index: &usize| (self.key(index), !self.is_taken[index]) < (key, true);
        let index = *self.sorted.get(self.sorted.partition_point(is_before))?;
        (self.key(index) == key).then(|| self.is_taken[index] = true).map(|()| index)
    }

    pub(super) fn into_rest(self) -> Vec<usize> {
        (0..self.is_taken.len()).filter(|&index| !self.is_taken[index]).collect()
    }
}
