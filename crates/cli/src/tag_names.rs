//! The comments that say what well-known tags mean.

use time::format_description::well_known::Rfc3339;
use time::{Duration, OffsetDateTime, UtcOffset};

use dcbor::tokens::{Head, Token};

/// No text of the data gets into it, as that could end the comment.
pub(crate) fn comment(tag: u64, content: Token<'_>) -> Option<String> {
    let name = name(tag)?;
    Some(date(tag, content).map_or(name.into(), |date| format!("{name}: {date}")))
}

/// The time in UTC, if the content is one in the years 0 to 9999.
fn date(tag: u64, content: Token<'_>) -> Option<String> {
    let since_epoch = |span: Duration| OffsetDateTime::UNIX_EPOCH.checked_add(span);
    let time = match (tag, content.head()) {
        (0, Head::Text(_)) => {
            OffsetDateTime::parse(str::from_utf8(content.content()).ok()?, &Rfc3339).ok()?
        }
        (1, Head::Unsigned(seconds)) => since_epoch(Duration::seconds(seconds.try_into().ok()?))?,
        (1, Head::Negative(seconds)) => {
            since_epoch(Duration::seconds(-1 - i64::try_from(seconds).ok()?))?
        }
        (1, Head::Float(seconds)) => {
            // A double of this size has no more than microseconds.
            let micros = Some((seconds * 1e6).round()).filter(|it| it.is_finite())?;
            since_epoch(Duration::microseconds(micros as i64))?
        }
        _ => return None,
    };
    time.checked_to_offset(UtcOffset::UTC)?.format(&Rfc3339).ok()
}

/// What the tag is for, by IANA's registry of CBOR tags.
fn name(tag: u64) -> Option<&'static str> {
    Some(match tag {
        0 => "date and time",
        1 => "epoch time",
        2 | 3 => "bignum",
        4 => "decimal fraction",
        5 => "bigfloat",
        16 => "COSE_Encrypt0",
        17 => "COSE_Mac0",
        18 => "COSE_Sign1",
        21 => "to be shown as base64url",
        22 => "to be shown as base64",
        23 => "to be shown as base16",
        24 => "embedded CBOR",
        30 => "rational number",
        32 => "URI",
        33 => "base64url",
        34 => "base64",
        35 => "regular expression",
        36 => "MIME message",
        37 => "UUID",
        38 => "language-tagged string",
        42 => "IPLD content identifier",
        52 => "IPv4",
        54 => "IPv6",
        61 => "CBOR Web Token",
        63 => "embedded CBOR sequence",
        64..=75 | 77..=87 => "typed array",
        96 => "COSE_Encrypt",
        97 => "COSE_Mac",
        98 => "COSE_Sign",
        100 => "days since 1970",
        107 => "SUIT envelope",
        111 => "object identifier",
        200 => "Gordian Envelope",
        201 => "enclosed dCBOR",
        258 => "set",
        1001 => "extended time",
        1002 => "duration",
        1004 => "date",
        55799 => "self-described CBOR",
        _ => return None,
    })
}
