//! A slow and plain reading of the drafts, which shares no code with the crate.
//!
//! It has an encoder and a lenient parser, and no checker: bytes are valid if they are the
//! encoding of what they parse to.

#![allow(dead_code, reason = "each test file uses its own share")]

pub mod float;
pub mod generate;

use dcbor::Profile;
use serde::{Serialize, Serializer};
use unicode_normalization::UnicodeNormalization;

use self::float::{DOUBLE, Float, HALF, SINGLE};

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// Within [-2^64, 2^64-1].
    Integer(i128),
    Float(Float),
    Bytes(Vec<u8>),
    Text(String),
    Array(Vec<Item>),
    Map(Vec<(Item, Item)>),
    Tag(u64, Box<Item>),
    Simple(u8),
}

pub fn head(major: u8, argument: u64) -> Vec<u8> {
    let (info, size) = match argument {
        0..24 => (argument as u8, 0),
        24..0x100 => (24, 1),
        0x100..0x1_0000 => (25, 2),
        0x1_0000..0x1_0000_0000 => (26, 4),
        _ => (27, 8),
    };
    [&[major << 5 | info], &argument.to_be_bytes()[8 - size..]].concat()
}

fn string(major: u8, content: &[u8]) -> Vec<u8> {
    [&head(major, content.len() as u64), content].concat()
}

fn bignum(tag: u64, digits: &[u8], profile: Profile) -> Vec<u8> {
    let digits: Vec<u8> = digits.iter().copied().skip_while(|&digit| digit == 0).collect();
    if digits.len() <= 8 {
        let argument = digits.iter().fold(0, |sum, &digit| sum * 256 + u64::from(digit));
        if tag == 2 || profile == Profile::Cde || argument < 1 << 63 {
            return head(tag as u8 - 2, argument);
        }
    }
    [head(6, tag), string(2, &digits)].concat()
}

impl Item {
    /// The one encoding, if the profile has one.
    pub fn encode(&self, profile: Profile) -> Option<Vec<u8>> {
        let is_dcbor = profile == Profile::Dcbor;
        Some(match self {
            Self::Integer(value @ 0..) => bignum(2, &value.to_be_bytes(), profile),
            Self::Integer(value) => bignum(3, &(-1 - value).to_be_bytes(), profile),
            Self::Float(value) => {
                let mut bytes = Vec::new();
                value.encode(profile, &mut bytes);
                bytes
            }
            Self::Bytes(bytes) => string(2, bytes),
            Self::Text(text) if is_dcbor => string(3, text.nfc().collect::<String>().as_bytes()),
            Self::Text(text) => string(3, text.as_bytes()),
            Self::Array(items) => {
                let encoded: Option<Vec<_>> = items.iter().map(|it| it.encode(profile)).collect();
                [head(4, items.len() as u64), encoded?.concat()].concat()
            }
            Self::Map(entries) => {
                let mut sorted = std::collections::BTreeMap::new();
                for (key, value) in entries {
                    sorted.insert(key.encode(profile)?, value.encode(profile)?);
                }
                let zeros = [[0xf9, 0x00, 0x00], [0xf9, 0x80, 0x00]];
                if sorted.len() < entries.len() || zeros.iter().all(|z| sorted.contains_key(&z[..]))
                {
                    return None;
                }
                let content = sorted.into_iter().flat_map(|(key, value)| [key, value].concat());
                head(5, entries.len() as u64).into_iter().chain(content).collect()
            }
            Self::Tag(tag @ (2 | 3), content) => match &**content {
                Self::Bytes(digits) => bignum(*tag, digits, profile),
                _ => return None,
            },
            Self::Tag(201, content) => [head(6, 201), content.encode(Profile::Dcbor)?].concat(),
            Self::Tag(tag, content) => [head(6, *tag), content.encode(profile)?].concat(),
            Self::Simple(number @ 20..=22) => head(7, (*number).into()),
            Self::Simple(_) if is_dcbor => return None,
            Self::Simple(number) => head(7, (*number).into()),
        })
    }

    /// The item that `bytes` are, in any well-formed spelling with valid UTF-8.
    pub fn parse(mut bytes: &[u8]) -> Option<Self> {
        Self::take(&mut bytes).filter(|_| bytes.is_empty())
    }

    fn take(rest: &mut &[u8]) -> Option<Self> {
        let initial = *rest.split_off_first()?;
        let (major, info) = (initial >> 5, initial & 31);
        let argument = match info {
            0..24 => Some(info.into()),
            24..28 => {
                let bytes = rest.split_off(..1 << (info - 24))?;
                Some(bytes.iter().fold(0, |sum, &byte| sum * 256 + u64::from(byte)))
            }
            31 => None,
            _ => return None,
        };
        Some(match (major, info) {
            (0, _) => Self::Integer(argument?.into()),
            (1, _) => Self::Integer(-1 - i128::from(argument?)),
            (2 | 3, 31) => {
                let mut content = Vec::new();
                while *rest.first()? != 0xff {
                    match (rest[0] >> 5 == major && rest[0] != initial)
                        .then(|| Self::take(rest))??
                    {
                        Self::Text(text) => content.extend(text.bytes()),
                        Self::Bytes(bytes) => content.extend(bytes),
                        _ => return None,
                    }
                }
                rest.split_off_first();
                Self::string(major, content)?
            }
            (2 | 3, _) => Self::string(major, rest.split_off(..argument? as usize)?.to_vec())?,
            (4, _) => Self::Array(Self::take_many(rest, argument)?),
            (5, _) => {
                let items = Self::take_many(rest, argument.map(|len| len.saturating_mul(2)))?;
                let (pairs, []) = items.as_chunks() else { return None };
                Self::Map(pairs.iter().cloned().map(|[key, value]| (key, value)).collect())
            }
            (6, _) => Self::Tag(argument?, Box::new(Self::take(rest)?)),
            (_, 25) => Self::Float(HALF.value(argument?)),
            (_, 26) => Self::Float(SINGLE.value(argument?)),
            (_, 27) => Self::Float(DOUBLE.value(argument?)),
            (_, 24) if argument? < 32 => return None,
            _ => Self::Simple(argument? as u8),
        })
    }

    fn take_many(rest: &mut &[u8], len: Option<u64>) -> Option<Vec<Self>> {
        let mut items = Vec::new();
        while len.map_or(rest.first() != Some(&0xff), |len| (items.len() as u64) < len) {
            items.push(Self::take(rest)?);
        }
        if len.is_none() {
            rest.split_off_first();
        }
        Some(items)
    }

    fn string(major: u8, content: Vec<u8>) -> Option<Self> {
        if major == 2 {
            Some(Self::Bytes(content))
        } else {
            String::from_utf8(content).ok().map(Self::Text)
        }
    }
}

pub fn canonicalize(bytes: &[u8], profile: Profile) -> Option<Vec<u8>> {
    Item::parse(bytes)?.encode(profile)
}

pub fn is_valid(bytes: &[u8], profile: Profile) -> bool {
    canonicalize(bytes, profile).is_some_and(|canonical| canonical == bytes)
}

/// Hands the item to a serializer as it stands: unsorted, unreduced and not normalized.
impl Serialize for Item {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Integer(value) => match i64::try_from(*value) {
                Ok(value) => serializer.serialize_i64(value),
                Err(_) => serializer.serialize_i128(*value),
            },
            Self::Float(value) => serializer.serialize_f64(value.to_f64()),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Array(items) => items.serialize(serializer),
            Self::Map(entries) => serializer.collect_map(entries.iter().map(|(k, v)| (k, v))),
            Self::Tag(tag, content) => dcbor::AnyTagged(*tag, content).serialize(serializer),
            Self::Simple(number @ (20 | 21)) => serializer.serialize_bool(*number == 21),
            Self::Simple(22) => serializer.serialize_none(),
            Self::Simple(number) => dcbor::Value::Simple(*number).serialize(serializer),
        }
    }
}
