//! The wrappers as adapters of `serde_with`. The field has the type, so the wrapper's makes no difference.

use core::fmt::Display;
use core::str::FromStr;
#[cfg(feature = "std")]
use std::time::SystemTime;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_with::de::DeserializeAsWrap;
use serde_with::ser::SerializeAsWrap;
use serde_with::{DeserializeAs, SerializeAs};

#[cfg(feature = "std")]
use super::DateTime;
use super::{BigInt, Date, Decimal, Links};
use crate::adapters::serde_as::{around_one, leaves};

around_one!(Links);
leaves!(BigInt, Decimal: |value| value; [Display] [FromStr + Display]);
leaves!(Date: |value| value; [Display] [FromStr]);
#[cfg(feature = "std")]
leaves!(DateTime: |time| time.clone(); [Clone + TryInto<SystemTime>] [TryFrom<SystemTime>]);
