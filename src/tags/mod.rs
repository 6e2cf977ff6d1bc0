//! Wrapper types for the standard tags: times, dates, big integers, decimals and links.
//!
//! This module needs the feature `tags`. Each wrapper works through standard traits such as `Display` and
//! `FromStr`, so it works with the types of other crates. The docs of each wrapper name some of them.
//!
//! ```
//! use dcbor::Timestamp;
//! use dcbor::tags::{DateTime, Decimal};
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Payment {
//!     at: DateTime<Timestamp>,
//!     sum: Decimal<String>,
//! }
//!
//! let at = DateTime(Timestamp::new(1_363_896_240, 0).unwrap());
//! let payment = Payment { at, sum: Decimal("273.1500".into()) };
//! let shown = dcbor::to_value(&payment)?.to_string();
//! assert_eq!(shown, r#"{"at": 0("2013-03-21T20:04:00Z"), "sum": 4([-2, 27315])}"#);
//! # Ok::<(), dcbor::Error>(())
//! ```
//!
//! Equal values get equal bytes, and content that the tag does not allow is an error in both directions.
//! Without these wrappers, a type writes its own form. The decimals 1.5 and 1.50 then get different
//! bytes, and so does one instant in two time zones.
//!
//! Reading accepts every content that the tag allows, such as a time with an offset or a mantissa with
//! trailing zeros. Inside a key or an element of a [`set`](crate::set) it accepts only the written form, because
//! two spellings would become one key. [`from_slice_exact`](crate::from_slice_exact) requires that form everywhere.
//!
//! JSON and other formats see plain text, except for [`Links`], which changes nothing there. With the
//! feature `serde_with`, each wrapper is also an adapter: `#[serde_as(as = "Vec<Decimal<_>>")]`.

mod calendar;
mod date_time;
mod links;
mod numbers;
#[cfg(feature = "serde_with")]
mod serde_as;

pub use self::calendar::Date;
pub use self::date_time::DateTime;
pub use self::links::Links;
pub use self::numbers::{BigInt, Decimal};

use alloc::string::String;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::adapters::tag::Tagged;
use crate::bridge::foreign::{reads_cbor, writes_cbor};
use crate::error::escape;

fn serialize_text<const N: u64, S: Serializer>(
    text: &str,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match writes_cbor(&serializer) {
        true => Tagged::<N, _>(text).serialize(serializer),
        false => serializer.serialize_str(text),
    }
}

/// Text that has tag `N` in CBOR.
struct Text<const N: u64>(String);

impl<'de, const N: u64> Deserialize<'de> for Text<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match reads_cbor(&deserializer) {
            true => Tagged::<N, String>::deserialize(deserializer).map(|text| Self(text.0)),
            false => String::deserialize(deserializer).map(Self),
        }
    }
}

fn refusal<E: de::Error>(text: &str, expected: &str) -> E {
    E::invalid_value(de::Unexpected::Str(&escape::brief(text)), &expected)
}

fn cannot_write<E: serde::ser::Error>(text: &str, expected: &str) -> E {
    E::custom(format_args!("{:?} is not {expected}", escape::brief(text)))
}
