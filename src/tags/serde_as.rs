//! The wrappers as adapters of `serde_with`. The field has the type, so the wrapper's makes no difference.

use core::fmt::Display;
use core::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_with::de::DeserializeAsWrap;
use serde_with::ser::SerializeAsWrap;
use serde_with::{DeserializeAs, SerializeAs};

use super::{BigInt, Date, DateTime, Decimal, Links};
use crate::adapters::serde_as::{around_one, leaves};
use crate::timestamp::{FromTimestamp, ToTimestamp};

around_one!(Links);
leaves!(BigInt, Decimal: |value| value; [Display] [FromStr + Display]);
leaves!(Date: |value| value; [Display] [FromStr]);
leaves!(DateTime: |time| time; [ToTimestamp] [FromTimestamp]);
