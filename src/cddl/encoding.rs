//! The controls of RFC 9741 for text that spells a byte string or an integer.

use std::sync::LazyLock;

use data_encoding as base;

use crate::wire::head::{self, BYTES};
use crate::wire::integer::Integer;
use crate::wire::profile::Profile;

static SLOPPY_URL: LazyLock<base::Encoding> = LazyLock::new(|| sloppy(&base::BASE64URL_NOPAD));
static SLOPPY_CLASSIC: LazyLock<base::Encoding> = LazyLock::new(|| sloppy(&base::BASE64));

#[derive(Debug)]
pub(crate) enum Encoding {
    PowerOfTwo(base::Encoding),
    Base45,
    Decimal,
}

impl Encoding {
    pub(super) fn named(control: &str) -> Option<Self> {
        Some(Self::PowerOfTwo(match control {
            "b64u" => base::BASE64URL_NOPAD,
            "b64u-sloppy" => SLOPPY_URL.clone(),
            "b64c" => base::BASE64,
            "b64c-sloppy" => SLOPPY_CLASSIC.clone(),
            "b32" => base::BASE32_NOPAD,
            "h32" => base::BASE32HEX_NOPAD,
            "hex" => base::HEXLOWER_PERMISSIVE,
            "hexlc" => base::HEXLOWER,
            "hexuc" => base::HEXUPPER,
            "b45" => return Some(Self::Base45),
            "base10" => return Some(Self::Decimal),
            _ => return None,
        }))
    }

    /// The item that `text` spells, in CBOR.
    pub(crate) fn decode(&self, text: &str) -> Option<Vec<u8>> {
        let byte_string = |content: Vec<u8>| head::string(BYTES, &content);
        match self {
            // The library would read on after padding.
            Self::PowerOfTwo(_) if text.trim_end_matches('=').contains('=') => None,
            Self::PowerOfTwo(encoding) => encoding.decode(text.as_bytes()).ok().map(byte_string),
            Self::Base45 => base45(text).map(byte_string),
            Self::Decimal => {
                let value = text.parse::<i128>().ok().filter(|value| value.to_string() == text)?;
                let mut item = Vec::new();
                Integer::from(value).write(&mut item, Profile::Cde);
                Some(item)
            }
        }
    }
}

/// RFC 9285: three digits for two bytes, from the least on, and two for a last byte.
fn base45(text: &str) -> Option<Vec<u8>> {
    const DIGITS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";
    let mut bytes = Vec::new();
    for group in text.as_bytes().chunks(3) {
        let value = group
            .iter()
            .try_rfold(0, |sum, &digit| Some(45 * sum + DIGITS.find(char::from(digit))?))?;
        match group.len() {
            3 => bytes.extend(u16::try_from(value).ok()?.to_be_bytes()),
            2 => bytes.push(u8::try_from(value).ok()?),
            _ => return None,
        }
    }
    Some(bytes)
}

/// Returns an encoding that differs from `strict` in allowing anything in the spare bits of its last digit.
fn sloppy(strict: &base::Encoding) -> base::Encoding {
    let mut specification = strict.specification();
    specification.check_trailing_bits = false;
    specification.encoding().unwrap_or_else(|_| strict.clone())
}
