//! From diagnostic notation, which the crate `cbor2` parses.
//!
//! That parser limits its own depth. A look at the tokens beforehand keeps from it what it would
//! turn into a placeholder tag, an infinity or one string without a word, and what takes it quadratic time.

use cbor2::de::Error;

use super::failure::{Failure, Result};
use super::text::Source;
use crate::error::escape;
use crate::wire::marks;

/// The prefixes of literals that the parser knows.
const PREFIXES: &[&str] =
    &["h", "b64", "dt", "DT", "ip", "IP", "b1", "t1", "ilbs", "ilts", "bytes", "same", "float"];

const MAX_DECIMAL_DIGITS: usize = 20_000;

/// The CBOR that `source` spells, as it is spelled.
pub(super) fn parse(source: Source<'_>, is_sequence: bool) -> Result<Vec<u8>> {
    screen(source.text).map_err(|(at, fault)| invalid(source, at, fault))?;
    let parse = if is_sequence { cbor2::cdn_sequence_to_vec } else { cbor2::cdn_to_vec };
    parse(source.text).map_err(|error| match error {
        Error::Syntax(at) if at >= source.text.len() => invalid(source, at, "the text ends early"),
        Error::Syntax(at) => invalid(source, at, "syntax error"),
        Error::Semantic(Some(at), message) => invalid(source, at, &escape::inert(&message)),
        Error::RecursionLimitExceeded => {
            Failure::Data("diagnostic notation nests beyond its depth limit of 255 levels".into())
        }
        _ => Failure::Data(format!(
            "invalid diagnostic notation: {}",
            escape::inert(&error.to_string())
        )),
    })
}

fn invalid(source: Source<'_>, at: usize, fault: &str) -> Failure {
    source.fault(at, format_args!("invalid diagnostic notation: {fault}"))
}

fn screen(text: &str) -> std::result::Result<(), (usize, &'static str)> {
    let mut rest = text;
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_len(rest));
        if let Some(fault) = fault(token, after) {
            return Err((text.len() - rest.len(), fault));
        }
        rest = after;
    }
    Ok(())
}

fn fault(token: &str, after: &str) -> Option<&'static str> {
    if token.starts_with("```") && token.contains('\n') {
        return Some("a Markdown fence would be read as one string");
    }
    if !token.starts_with(is_in_word) {
        return None;
    }
    let is_prefix = token.starts_with(char::is_alphabetic)
        && (after.starts_with(['\'', '`']) || after.starts_with("<<"));
    let number = token.trim_start_matches(['+', '-']).split('_').next()?;
    if token.contains("...")
        || (is_prefix && token == "h" && after[..token_len(after)].contains("..."))
    {
        Some("an ellipsis leaves data out")
    } else if is_prefix {
        (!PREFIXES.contains(&token)).then_some("unknown prefix of a literal")
    } else if number.bytes().all(|byte| byte.is_ascii_digit()) {
        (number.len() > MAX_DECIMAL_DIGITS)
            .then_some("integer is too long for decimal; write it in hex")
    } else {
        let is_too_large = number != "Infinity" && number.parse().is_ok_and(f64::is_infinite);
        is_too_large.then_some("number is too large for a float")
    }
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || "+-._".contains(character)
}

/// The length of the string, comment, word or other character with which `text` begins.
fn token_len(text: &str) -> usize {
    let until = |from: usize, end: &str| text[from..].find(end).map(|at| from + at + end.len());
    let len = match text.as_bytes() {
        [quote @ (b'"' | b'\''), content @ ..] => {
            let mut is_escaped = false;
            let is_end = |byte: &u8| {
                let is_end = !is_escaped && byte == quote;
                is_escaped = !is_escaped && *byte == b'\\';
                is_end
            };
            content.iter().position(is_end).map(|len| len + 2)
        }
        [b'`', ..] => text.find(|it| it != '`').and_then(|ticks| until(ticks, &text[..ticks])),
        [b'#', ..] | [b'/', b'/', ..] => until(1, "\n"),
        [b'/', b'*', ..] => until(2, "*/"),
        [b'/', ..] => until(1, "/"),
        _ => text.find(|it| !is_in_word(it)).map(|len| marks::next_boundary(text, len.max(1))),
    };
    len.unwrap_or(text.len())
}
