//! How the tables of `data.rs` pack their numbers. The build script reads this file too.

/// There are at most this many combining classes in use, so a `u64` has a bit for each.
pub(crate) const RANK_COUNT: usize = 1 << RANK_BITS;

/// An entry of `RANKS` has a character, the number of marks that follow it, and a rank. The last two have this width.
pub(crate) const RANK_BITS: u32 = 6;

/// The low bits of an entry of `RUNS`, which hold an index. The others hold a character.
pub(crate) const INDEX_BITS: u32 = 12;

/// Where an entry of `TAILS` has the plane of the first part. The bits below hold the second part, or zero.
pub(crate) const PLANE_SHIFT: u32 = 24;

/// The bit of an entry of `TAILS` which says that NFC puts the two parts together again.
pub(crate) const COMPOSES: u32 = 1 << 31;

/// These are in no table, as arithmetic composes and decomposes them.
pub(crate) const HANGUL_SYLLABLES: core::ops::Range<u32> = 0xac00..0xd7a4;
