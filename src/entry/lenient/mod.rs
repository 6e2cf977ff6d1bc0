//! Reading CBOR from other encoders, which need not be deterministic.
//!
//! ```
//! #[derive(Debug, PartialEq, serde::Deserialize)]
//! struct Point {
//!     y: f64,
//!     x: u64,
//!     note: Option<String>,
//! }
//!
//! // 55799({_ "y": 2_0, "note": undefined, "x": 1700000000000.0})
//! let bytes = b"\xd9\xd9\xf7\xbf\x61y\x18\x02\x64note\xf7\x61x\xfb\x42\x78\xbc\xfe\x56\x80\0\0\xff";
//! let point: Point = dcbor::lenient::from_slice(bytes)?;
//! assert_eq!(point, Point { y: 2.0, x: 1_700_000_000_000, note: None });
//! assert!(dcbor::from_slice::<Point>(bytes).is_err());
//! # Ok::<(), dcbor::Error>(())
//! ```
//!
//! Many different inputs give the same value here. So verify a signature on the bytes that you received,
//! and never on a new encoding of the value.
//!
//! # What is accepted
//!
//! - Any well-formed CBOR: indefinite lengths, strings in chunks, long heads, keys in any order, small
//!   bignums, integers down to -2^64, and any NaN.
//! - The self-describe tag 55799 in front of an item. It is skipped, unless the type or a variant of an untagged
//!   enum asks for that very tag. So a [`Value`](crate::Value) does not have it, although the strict decoder would
//!   keep it.
//! - A float with an integer value for an integer type, and an integer for a float type.
//! - `undefined` for `None`, and an empty array for `()`, as cbor4ii and minicbor-serde write it.
//! - The elements of a [`set`](crate::set) in any order.
//! - An unknown key of any type in a struct, unless that has `deny_unknown_fields`. A key that is not text never
//!   selects a named field.
//!
//! Text is not normalized, and byte strings are never changed. `&str` and `&[u8]` borrow from the input,
//! unless the string came in chunks.
//!
//! # What is rejected
//!
//! - A repeated key, also if it is spelled in two ways, and also inside a field that your type ignores.
//!   Under dCBOR, the keys `1` and `1.0` count as the same, and so do `null` and `undefined`.
//! - A repeated element of a [`set`](crate::set).
//! - Two keys or set elements that become equal when they are converted for your type. Under CDE, `1` and
//!   `1.0` are different elements for a `Value`, and the same element for a `u8`.
//! - Text that is not UTF-8.
//! - A value that does not fit its type exactly, such as the double `0.1` for an `f32`.
//! - An [`embedded`](crate::embedded) item that does not follow its profile, because writing it again
//!   would change the byte string. A field with `#[dcbor(embedded)]` names no profile, and is read leniently
//!   unless it comes in chunks, in a key, in a set or in serde's buffer.
//!
//! Errors have the offset and the path in your input.
//!
//! # Types without a schema
//!
//! A [`Value`](crate::Value) and an untagged enum see numbers as dCBOR writes them, so `2.0` is the
//! integer 2, and they see `undefined` as null. With [`cde::lenient`](crate::cde::lenient), floats
//! stay floats, and `undefined` becomes `None` only if the item cannot be read with it as a value.
//!
//! A [`RawValue`](crate::RawValue) always holds deterministic bytes. An owned one gets the converted item,
//! and a borrowed one is an error unless the item was deterministic as it was sent. It is also an error if the
//! item is valid in neither profile.
//!
//! A `Value` and a `RawValue` sort each map. It is an error if that would change what a string reference or a
//! shared value refers to.
//!
//! # Without an allocator
//!
//! The functions for slices work without the feature `alloc`, and whatever they accept gives the same value as with it.
//! These items take memory to read, and are refused with [`NeedsAlloc`](crate::ErrorKind::NeedsAlloc):
//!
//! - A string in chunks, if your type reads it or if it is in a key or a bignum.
//! - A map or a set of more than 256 keys or elements, unless those are deterministic and sorted.
//! - Two keys or set elements that could be told apart only by sorting a map inside them.
//! - A key or a set element that your type converts to another item, such as `1.0` for a `u8` under CDE.
//! - A [`RawValue`](crate::RawValue) that is not deterministic as it was sent.
//!
//! # Inside serde's buffer
//!
//! Serde's derive copies the data for `flatten` and for untagged and internally tagged enums before their types see it.
//! [Our derive](crate::manual::derive) does not. The copy has three effects:
//!
//! - An [`Original`](crate::Original) cannot be read, because the copy does not have the bytes that were sent.
//! - A key that is not text is an error in a struct with named fields.
//! - A map or a set does not learn what a type has made of its keys behind the buffer. So it misses a collision that
//!   only such a type causes, as with the keys `[1, 2]` and `[2, 1]` in a flattened `BTreeMap<Set<_>, _>`. This
//!   concerns a key or a set element that holds a set, a float, a time, a 128-bit integer, or a field with
//!   `buffered` or `#[dcbor(embedded)]`.
//!
//! To lift the limits on keys, put [`buffered`](crate::buffered) on the field that holds the struct, the map or the set.
//! That does not help if the keys are themselves flattened structs or such enums.

pub(super) mod functions;

pub use self::functions::{
    Decoder, SliceSequence, from_slice, sequence_from_slice, take_from_slice,
};
#[cfg(feature = "std")]
pub use self::functions::{ReaderSequence, from_reader, sequence_from_reader, take_from_reader};
