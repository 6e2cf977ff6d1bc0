//! A tree for data whose shape is not known in advance.

mod access;
mod convert;
mod de;
mod encoding;
mod entry;
mod extract;
mod index;
pub mod literal;
pub mod map;
mod ser;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;

pub use self::index::ValueIndex;
pub use self::map::Map;
use crate::error::Result;
use crate::options::Options;

/// The value that `value` encodes to.
pub(crate) fn to_value<T: Serialize + ?Sized>(value: &T, options: Options) -> Result<Value> {
    crate::de::decode(&crate::ser::encode(value, options)?, options)
}

/// Any CBOR item.
///
/// `From`, [`dcbor!`](crate::dcbor) and [`to_value`](crate::to_value) reduce floats and normalize text.
/// If you construct a variant directly, it holds exactly what you give it. So a value that was read as
/// CDE is written back unchanged as CDE. The dCBOR encoder reduces and normalizes it when it is
/// written.
///
/// `Eq`, `Ord` and `Hash` compare the encoded bytes without reducing them. So `NaN` equals itself, and
/// `Float(2.0)` is not `Integer(2)`. `Display` is diagnostic notation, indented with `{:#}`.
///
/// ```
/// use dcbor::{Value, dcbor};
///
/// let mut order: Value = dcbor::from_slice(b"\xa1\x65items\x82\x01\x02")?;
/// assert_eq!(order["items"][1].as_u64(), Some(2));
/// assert!(order["missing"].is_null());
///
/// order[-1] = Value::from(2.0);
/// assert_eq!(order, dcbor!({"items": [1, 2], -1: 2}));
/// assert_eq!(order.to_string(), r#"{-1: 2, "items": [1, 2]}"#);
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// `null`.
    #[default]
    Null,
    /// `false` or `true`.
    Bool(bool),
    /// An integer, or a bignum in this range. Beyond it, a bignum is tag 2 or 3.
    Integer(i128),
    /// A float of any width.
    Float(f64),
    /// A byte string.
    Bytes(Vec<u8>),
    /// A text string.
    Text(String),
    /// An array.
    Array(Vec<Value>),
    /// A map.
    Map(Map),
    /// A tag number and its content.
    Tag(u64, Box<Value>),
    /// Any other simple value, such as 23 for `undefined`. Only CDE can encode one.
    Simple(u8),
}
