//! The byte that the table has for each character of the basic plane. The build script reads this file too.

/// The bits that rank a character's combining class among those in use.
pub(crate) const RANK: u8 = 0x3f;
/// The character composes with some that have `SECOND`.
pub(crate) const FIRST: u8 = 0x40;
/// The character is no combining mark, and is normal unless it follows one that has `FIRST`.
pub(crate) const SECOND: u8 = 0x80;
/// The table cannot tell whether the character is normal where it stands.
pub(crate) const DOUBTFUL: u8 = 0xff;
