//! From JSON, with nothing lost.
//!
//! `serde_json` checks the syntax and reads the strings. It would round large integers, so the
//! tokens are turned into CBOR here, of indefinite length, and `canonicalize` does the rest.

use num_bigint::BigUint;
use serde::de::IgnoredAny;

use super::failure::{self, Failure, Result};
use super::text::Source;
use crate::options::Options;
use crate::wire::float;
use crate::wire::head::{
    self, ARRAY, BREAK, DOUBLE, FALSE, Head, INDEFINITE, MAP, NULL, TEXT, TRUE,
};
use crate::wire::integer::{Integer, NEGATIVE_BIGNUM, POSITIVE_BIGNUM, write_bignum};
use crate::wire::profile::Profile;

pub(super) fn check_syntax(text: &str) -> serde_json::Result<IgnoredAny> {
    serde_json::from_str(text)
}

/// The CBOR that has the floats, the text and the order of `source`. If it `reduces`, a float with a whole value
/// becomes an integer.
pub(super) fn spell(source: Source<'_>, options: Options, reduces: bool) -> Result<Vec<u8>> {
    check_syntax(source.text).map_err(|error| syntax_fault(source, 0, &error))?;
    Ok(translate(source, options, reduces, usize::MAX)?.0)
}

pub(super) fn encode(source: Source<'_>, options: Options, reduces: bool) -> Result<Vec<u8>> {
    options.canonicalize(&spell(source, options, reduces)?).or_else(|error| {
        let (_, at) = translate(source, options, reduces, error.offset().unwrap_or(0))?;
        let (place, advice) = (source.place(at), failure::advice(error.kind()));
        Err(Failure::Data(format!("{} at {place}{advice}", error.without_offset())))
    })
}

/// `error` arose in the text from `start` on.
fn syntax_fault(source: Source<'_>, start: usize, error: &serde_json::Error) -> Failure {
    let lines = source.text[start..].split_inclusive('\n').take(error.line().saturating_sub(1));
    let at = start + lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let advice =
        if cause == "trailing characters" { "; for one value per line, use --seq" } else { "" };
    Failure::Data(format!("invalid JSON: {cause} at {}{advice}", source.place(at)))
}

/// Translates valid JSON up to the token whose CBOR holds the byte `until`, and tells where that
/// token is.
fn translate(
    source: Source<'_>,
    options: Options,
    reduces: bool,
    until: usize,
) -> Result<(Vec<u8>, usize)> {
    let (mut out, mut at) = (Vec::new(), 0);
    while let Some(&first) = source.text.as_bytes().get(at) {
        let rest = &source.text[at..];
        let mut len = 1;
        match first {
            b'[' => out.push(ARRAY | INDEFINITE),
            b'{' => out.push(MAP | INDEFINITE),
            b']' | b'}' => out.push(BREAK),
            b'"' => {
                let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
                let string =
                    strings.next().transpose().map_err(|it| syntax_fault(source, at, &it))?;
                head::write_string(&mut out, TEXT, string.unwrap_or_default().as_bytes());
                len = strings.byte_offset();
            }
            b'-' | b'0'..=b'9' | b'a'..=b'z' => {
                len = rest.find([',', ']', '}', ' ', '\t', '\n', '\r']).unwrap_or(rest.len());
                scalar(&rest[..len], options, reduces, &mut out)
                    .ok_or_else(|| source.fault(at, "number is too large for a float"))?;
            }
            _ => {}
        }
        if out.len() > until {
            break;
        }
        at += len;
    }
    Ok((out, at))
}

fn scalar(token: &str, options: Options, reduces: bool, out: &mut Vec<u8>) -> Option<()> {
    match token {
        "null" => out.push(NULL),
        "true" => out.push(TRUE),
        "false" => out.push(FALSE),
        _ if token == "-0" || token.contains(['.', 'e', 'E']) => {
            let value = token.parse().ok().filter(|value: &f64| value.is_finite())?;
            let double = Head { initial: DOUBLE, argument: value.to_bits() };
            if reduces { float::encode(value, Profile::Dcbor) } else { double }.write(out);
        }
        _ => match (token.parse::<i128>(), token.strip_prefix('-')) {
            (Ok(value), _) => Integer::from(value).write(out, options.profile),
            (_, None) => write_bignum(out, POSITIVE_BIGNUM, &natural(token)?.to_bytes_be()),
            (_, Some(digits)) => {
                write_bignum(out, NEGATIVE_BIGNUM, &(natural(digits)? - 1u8).to_bytes_be())
            }
        },
    }
    Some(())
}

/// Parses by halves, as one pass over very many digits takes quadratic time.
fn natural(digits: &str) -> Option<BigUint> {
    if digits.len() <= 10_000 {
        return digits.parse().ok();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(natural(high)? * BigUint::from(10u8).pow(low.len().try_into().ok()?) + natural(low)?)
}
