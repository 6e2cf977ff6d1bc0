//! `#[serde(with = "dcbor::buffered")]` makes a field behave inside serde's buffer as it does outside.
//!
//! Serde copies data into a buffer for `flatten` and for untagged and internally tagged enums. That
//! buffer has no 128-bit integers, rounds floats, and asks types such as `IpAddr` for their readable
//! form. With this attribute the field has the bytes of a plain one, and is read just as strictly. Other
//! formats see no difference.
//!
//! ```
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! #[serde(tag = "type")]
//! enum Event {
//!     Login {
//!         #[serde(with = "dcbor::buffered")]
//!         from: std::net::Ipv4Addr,
//!     },
//! }
//!
//! let event = Event::Login { from: [192, 0, 2, 1].into() };
//! let bytes = dcbor::to_vec(&event)?;
//! assert_eq!(dcbor::diag::compact(&bytes)?, r#"{"from": [192, 0, 2, 1], "type": "Login"}"#);
//! assert_eq!(dcbor::from_slice::<Event>(&bytes)?, event);
//! # Ok::<(), dcbor::Error>(())
//! ```
//!
//! The field is decoded a second time, so it cannot borrow. Serde's buffer does not keep the
//! [`Options`]. So the field has the default depth limit, it is read as dCBOR whenever it is valid
//! dCBOR, and an embedded item in it is read with `opaque_bignums`. A lenient read also takes
//! the field for CDE if a byte string in it holds an item that only CDE allows. So a `#[dcbor(embedded)]`
//! field in it can be rejected for the wrong guess. A type of [`embedded`](crate::embedded) names its
//! profile, and needs no guess.

use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, Visitor};
use serde::{Serialize, Serializer};

use super::snapshot::Snapshot;
use crate::bridge::foreign;
use crate::bridge::marker::{Marked, Marker};
use crate::bridge::recording::Recording;
use crate::canonicalize::common_form;
use crate::de::{self, Lenient, Mode, Strict};
use crate::error::{LenientError, Result};
use crate::options::Options;
use crate::wire::head::BYTES;
use crate::wire::nesting;
use crate::wire::profile::Profile;
use crate::wire::walk::{self, Item, Step};

/// Serializes `value` as it would be outside a buffer.
///
/// # Errors
///
/// Fails if `value` cannot be serialized.
pub fn serialize<T: Serialize + ?Sized, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // A buffer gives itself away by claiming to be human-readable.
    match (foreign::is_ours::<S::Error>(), serializer.is_human_readable()) {
        (true, true) => {
            Snapshot::of(value).map_err(serde::ser::Error::custom)?.serialize(serializer)
        }
        (true, false) if foreign::is_unannounced_set::<T>() => {
            Marked(Marker::SET, value).serialize(serializer)
        }
        _ => value.serialize(serializer),
    }
}

/// Deserializes a `T` as it would be outside a buffer.
///
/// # Errors
///
/// Fails if the item does not fit `T`.
pub fn deserialize<'de, T: DeserializeOwned, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    if foreign::is_ours::<D::Error>() {
        deserializer.deserialize_newtype_struct(Marker::Direct.name(), Unbuffer(PhantomData))
    } else {
        T::deserialize(deserializer)
    }
}

struct Unbuffer<T>(PhantomData<T>);

impl<'de, T: DeserializeOwned> Visitor<'de> for Unbuffer<T> {
    type Value = T;

    expecting!("any CBOR item");

    fn visit_some<D: Deserializer<'de>>(self, direct: D) -> Result<T, D::Error> {
        T::deserialize(direct)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, buffer: D) -> Result<T, D::Error> {
        let item = Recording::deserialize(buffer)?;
        item.require_own_keys()?;
        let (bytes, options) = (item.to_bytes(), item.options());
        // A new deserializer has a new limit, so all that is embedded is held to this one beforehand.
        nesting::check(&bytes, options.max_depth + 1)
            .and_then(|()| {
                if foreign::is::<D::Error, LenientError>() {
                    let options = options.profile(lenient_profile(&bytes, options));
                    decode::<Lenient, T>(&bytes, options, item.has_link())
                } else {
                    let options = options.profile(options.profile_of(&bytes));
                    decode::<Strict, T>(&bytes, options, item.has_link())
                }
            })
            .map_err(|error| error.without_offset().passed_on())
    }
}

/// Guesses the profile of an `item` from a lenient read, whose keys may be in any order.
///
/// The decoder has made the conversions of the true profile already, and CDE adds none. So the guess matters only to
/// a field with `#[dcbor(embedded)]`. One guess serves the whole item, because two keys that follow different profiles
/// could otherwise be read as the same value.
fn lenient_profile(item: &[u8], options: Options) -> Profile {
    if embedded_profile(item, options) != Some(Profile::Dcbor) {
        return Profile::Cde;
    }
    let sorted = common_form(&options.profile(Profile::Cde).cursor(item));
    sorted.map_or(Profile::Cde, |sorted| options.profile_of(&sorted))
}

/// Returns CDE if a byte string at any depth holds an item that only CDE allows, and `None` if none holds an item.
fn embedded_profile(item: &[u8], options: Options) -> Option<Profile> {
    let mut found = None;
    let walked = walk::whole(item, usize::MAX, |step| {
        let Step::Item(Item { head, content, .. }) = step else { return };
        // Most byte strings hold no item, and the checker would build an error for each of those.
        let holds_item = || walk::definite_end(content, 0) == Some(content.len());
        if head.major() != BYTES || found == Some(Profile::Cde) || !holds_item() {
            return;
        }
        if options.profile_of(content) == Profile::Dcbor {
            found = embedded_profile(content, options).or(Some(Profile::Dcbor));
        } else if options.profile(Profile::Cde).cursor(content).skip_last().is_ok() {
            found = Some(Profile::Cde);
        }
    });
    walked.ok().and(found)
}

fn decode<M: Mode, T: DeserializeOwned>(
    bytes: &[u8],
    options: Options,
    has_links: bool,
) -> Result<T> {
    let mut deserializer = de::Deserializer::<M>::with_options(bytes, options);
    deserializer.has_links = has_links;
    deserializer.is_input_original = !foreign::is::<M::Error, LenientError>();
    deserializer.whole()
}
