//! Reading an item from serde's buffer with the decoder itself, so that it behaves as it does outside the buffer.

use alloc::vec::Vec;

use serde::de::{Deserialize, DeserializeSeed, Deserializer};

use crate::bridge::foreign;
use crate::bridge::recording::Recording;
use crate::bridge::transient::{Loans, Transient};
use crate::de::{self, Lenient, Mode, Strict};
use crate::error::{LenientError, Result};
use crate::options::Options;
use crate::wire::nesting;
use crate::wire::profile::Profile;

/// Encodes the item in `buffer` again, and gives it to `seed` through a new decoder.
///
/// A lenient one converts between types unless it `is_exact`. A map or a set around the buffer does not learn of that.
pub(crate) fn read<'de, S: DeserializeSeed<'de>, D: Deserializer<'de>>(
    seed: S,
    buffer: D,
    is_exact: bool,
) -> Result<S::Value, D::Error> {
    let copy = Encoded::of(buffer)?;
    let read = match foreign::is::<D::Error, LenientError>() {
        true => copy.read::<Lenient, S>(seed, is_exact),
        false => copy.read::<Strict, S>(seed, is_exact),
    };
    read.map_err(|error| de::pass_on(error.without_offset()))
}

/// The encoding of a buffered item. It takes far less memory than the buffer, which is not kept while it is read.
struct Encoded<'de> {
    bytes: Vec<u8>,
    loans: Loans<'de>,
    has_links: bool,
    /// What the item shows of the options of its decoder.
    options: Options,
}

impl<'de> Encoded<'de> {
    fn of<D: Deserializer<'de>>(buffer: D) -> Result<Self, D::Error> {
        let item = Recording::deserialize(buffer)?;
        item.require_own_keys()?;
        let (bytes, loans) = item.to_bytes_with_loans();
        Ok(Self { bytes, loans, has_links: item.has_link(), options: item.options() })
    }

    fn read<M: Mode, S: DeserializeSeed<'de>>(&self, seed: S, is_exact: bool) -> Result<S::Value> {
        let mut deserializer = match de::Deserializer::<M>::in_buffer(&self.bytes, false) {
            Some(deserializer) => deserializer,
            None => de::Deserializer::with_options(&self.bytes, self.guess_options(M::IS_LENIENT)?),
        };
        deserializer.has_links |= self.has_links;
        deserializer.is_exact = is_exact;
        deserializer.copied_whole(Transient::new(seed, &self.loans))
    }

    /// Without `std`, the options of the decoder are not known. That decoder has made the conversions of its profile
    /// and CDE adds none, so CDE serves every lenient read.
    fn guess_options(&self, is_lenient: bool) -> Result<Options> {
        let options = self.options;
        // A new decoder has a new limit, so all that is embedded is held to this one beforehand.
        nesting::check(&self.bytes, options.max_depth + 1)?;
        let is_dcbor = !is_lenient && options.cursor(&self.bytes).skip_last().is_ok();
        Ok(options.profile(if is_dcbor { Profile::Dcbor } else { Profile::Cde }))
    }
}
