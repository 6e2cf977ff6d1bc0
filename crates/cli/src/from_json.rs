//! From JSON, with nothing lost.
//!
//! `serde_json` checks the syntax and reads the strings. It would round large integers, so the
//! tokens are turned into CBOR here, of indefinite length, and `canonicalize` does the rest.

use dcbor::bytes::Bytes;
use dcbor::{Options, cde};
use num_bigint::{BigInt, Sign};
use serde::Serialize;
use serde::de::IgnoredAny;

use crate::failure::{self, Failure, Result};
use crate::text::Source;
use crate::walk::{BREAK, INDEFINITE_ARRAY, INDEFINITE_MAP};

/// The heads of the tags 2 and 3.
const BIGNUMS: [u8; 2] = [0xc2, 0xc3];

pub(crate) fn check_syntax(text: &str) -> serde_json::Result<IgnoredAny> {
    serde_json::from_str(text)
}

pub(crate) fn encode(source: Source<'_>, options: Options) -> Result<Vec<u8>> {
    check_syntax(source.text).map_err(|error| syntax_fault(source, 0, &error))?;
    options.canonicalize(&translate(source, usize::MAX)?.0).or_else(|error| {
        let (_, at) = translate(source, error.offset().unwrap_or(0))?;
        let (place, advice) = (source.place(at), failure::advice(error.kind()));
        Err(Failure::Data(format!("{} at {place}{advice}", failure::describe(error, None))))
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
fn translate(source: Source<'_>, until: usize) -> Result<(Vec<u8>, usize)> {
    let (mut out, mut at) = (Vec::new(), 0);
    while let Some(&first) = source.text.as_bytes().get(at) {
        let rest = &source.text[at..];
        let mut len = 1;
        match first {
            b'[' => out.push(INDEFINITE_ARRAY),
            b'{' => out.push(INDEFINITE_MAP),
            b']' | b'}' => out.push(BREAK),
            b'"' => {
                let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
                let string =
                    strings.next().transpose().map_err(|it| syntax_fault(source, at, &it))?;
                append(&mut out, string);
                len = strings.byte_offset();
            }
            b'-' | b'0'..=b'9' | b'a'..=b'z' => {
                len = rest.find([',', ']', '}', ' ', '\t', '\n', '\r']).unwrap_or(rest.len());
                scalar(&rest[..len], &mut out).map_err(|cause| source.fault(at, cause))?;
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

fn append(out: &mut Vec<u8>, scalar: impl Serialize) {
    cde::append_to_vec(out, &scalar).expect("CDE has an encoding for every scalar");
}

fn scalar(token: &str, out: &mut Vec<u8>) -> std::result::Result<(), &'static str> {
    match (token, token.parse::<i128>()) {
        ("null", _) => append(out, ()),
        ("true" | "false", _) => append(out, token == "true"),
        _ if token == "-0" || token.contains(['.', 'e', 'E']) => append(out, float(token)?),
        (_, Ok(integer)) => append(out, integer),
        _ => {
            let integer: BigInt = token.parse().or(Err("number is malformed"))?;
            let is_negative = integer.sign() == Sign::Minus;
            out.push(BIGNUMS[usize::from(is_negative)]);
            append(out, Bytes::new(&(integer + u8::from(is_negative)).magnitude().to_bytes_be()));
        }
    }
    Ok(())
}

/// Returns the double that is nearest to a decimal `number`, unless that is an infinity or has lost all its digits.
pub(crate) fn float(number: &str) -> std::result::Result<f64, &'static str> {
    let is_zero = || {
        number
            .bytes()
            .take_while(|byte| !b"eE".contains(byte))
            .all(|byte| !matches!(byte, b'1'..=b'9'))
    };
    match number.parse::<f64>().or(Err("number is malformed"))? {
        value if value.is_infinite() => Err("number is too large for a float"),
        0.0 if !is_zero() => Err("number is too small for a float"),
        value => Ok(value),
    }
}
