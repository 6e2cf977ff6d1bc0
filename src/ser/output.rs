//! What the encoder writes to: a vector that grows, or a slice that does not.
//!
//! An output knows how to store bytes and how to put entries in order. The rules of the encoding are not here.

#![allow(
    private_interfaces,
    reason = "this trait is public only as a bound, and has no public name"
)]

use core::fmt::Debug;

use crate::error::Result;
use crate::wire::float;
use crate::wire::head::{Head, UNSIGNED};
pub(super) use crate::wire::order::Collection;
use crate::wire::profile::Profile;

/// A method that fails for lack of room leaves the output in a state that is only good for dropping.
pub trait Output: Debug {
    /// The order of the entries of one open map or set.
    type Batch: Clone + Debug;
    /// The order of the fields of one open struct.
    type Fields: Debug;

    /// Returns all that has been written.
    fn bytes(&self) -> &[u8];

    fn bytes_mut(&mut self) -> &mut [u8];

    #[inline]
    fn len(&self) -> usize {
        self.bytes().len()
    }

    fn truncate(&mut self, len: usize);

    /// Appends `len` bytes of any value, and returns them.
    fn grow(&mut self, len: usize) -> Result<&mut [u8]>;

    // These methods append. Their bodies are the plain way, which the slice uses. The vector replaces each by a fast
    // path, and `encodes` in `tests/common/mod.rs` requires the same bytes from both outputs.

    fn extend(&mut self, bytes: &[u8]) -> Result<()> {
        self.grow(bytes.len()).map(|place| place.copy_from_slice(bytes))
    }

    fn push(&mut self, byte: u8) -> Result<()> {
        self.extend(&[byte])
    }

    fn put(&mut self, head: Head) -> Result<()> {
        self.replace_head(self.len(), 0, head)
    }

    /// Appends the shortest head for `argument`.
    fn head(&mut self, major: u8, argument: u64) -> Result<()> {
        self.put(Head::new(major, argument))
    }

    fn small_integer(&mut self, value: u8) -> Result<()> {
        self.head(UNSIGNED, value.into())
    }

    fn double(&mut self, value: f64, profile: Profile) -> Result<()> {
        self.put(float::encode(value, profile))
    }

    fn single(&mut self, value: f32, profile: Profile) -> Result<()> {
        self.double(float::widen(value), profile)
    }

    /// Appends `text` as it is, if the output has a fast path for it. If it has done so, it returns whether the text is
    /// ASCII.
    fn short_text(&mut self, _text: &str) -> Option<bool> {
        None
    }

    /// Appends `name` if it is ASCII and the output has a fast path for it, and returns whether it has.
    fn constant_text(&mut self, _name: &'static str) -> bool {
        false
    }

    /// Puts `new` in place of the `old_size` bytes at `start`, and moves what follows.
    fn replace_head(&mut self, start: usize, old_size: usize, new: Head) -> Result<()> {
        let (old_len, new_size) = (self.len(), new.size());
        self.grow(new_size.saturating_sub(old_size))?;
        let bytes = self.bytes_mut();
        bytes.copy_within(start + old_size..old_len, start + new_size);
        bytes[start..].iter_mut().zip(new.bytes()).for_each(|(place, byte)| *place = byte);
        self.truncate(old_len - old_size + new_size);
        Ok(())
    }

    // These methods sort. It is an error if a map or a set has a key twice.

    /// Begins a map or a set whose first entry will start at `start`.
    fn open_entries(&self, collection: Collection, start: usize) -> Self::Batch;

    /// Notes that an entry starts at `start`, where the one before it ends. This may move the earlier entries.
    fn add_entry(&mut self, batch: &mut Self::Batch, start: usize) -> Result<()>;

    /// Puts the entries in order. They reach to the end of the output.
    fn close_entries(&mut self, batch: Self::Batch) -> Result<()>;

    /// Sorts the elements from `start` on if it has a faster way for them, and tells whether it has.
    fn sort_numbers(&mut self, _collection: Collection, _start: usize) -> Result<bool> {
        Ok(false)
    }

    /// Begins a struct whose first field will start at the end of the output.
    fn open_fields(&self) -> Self::Fields;

    /// Notes that the field `name` begins at the end of the output.
    fn add_field(&mut self, fields: &mut Self::Fields, name: &'static str) -> Result<()>;

    /// Notes that the field `name` is left out.
    fn skip_field(&mut self, _fields: &mut Self::Fields, _name: &'static str) {}

    /// Puts the fields in order. They reach to the end of the output.
    fn close_fields(&mut self, fields: Self::Fields) -> Result<()>;
}
