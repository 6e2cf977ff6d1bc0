//! The encoder's steps for `canonicalize`, which copies most of its input and rewrites the rest.

use alloc::vec::Vec;

use crate::error::Result;
use crate::ser::Serializer;
use crate::wire::profile::Profile;

impl Serializer {
    #[inline]
    pub(crate) fn output(&mut self) -> &mut Vec<u8> {
        &mut self.out.bytes
    }

    /// Appends text, normalized if `profile` asks for that.
    pub(crate) fn write_text_as(&mut self, text: &str, profile: Profile) -> Result<()> {
        self.profile = profile;
        self.write_text(text)
    }

    /// The stack of the places where the entries of all open maps start.
    #[inline]
    pub(crate) fn entry_starts(&mut self) -> &mut Vec<u64> {
        self.out.sorter.starts()
    }

    /// Sorts the entries from `base` on that stack, which reach to the end of the output, and drops them.
    pub(crate) fn sort_entries(&mut self, base: usize) -> Result<()> {
        self.out.sorter.sort_map(base, &mut self.out.bytes)
    }
}
