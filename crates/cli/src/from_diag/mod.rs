//! From diagnostic notation, which the crate `cbor2` parses.
//!
//! That parser limits its own depth. A look at the tokens keeps from it what takes it quadratic time,
//! and what it would drop, or turn into a placeholder tag, an infinity or one string, without a word.

mod strings;
mod tokens;

use cbor2::de::Error;
use dcbor::Options;
use dcbor::tokens::{Head, Tokens};

use self::strings::Strings;
use self::tokens::{Literal, Token};
use crate::failure::{self, Failure, Result};
use crate::text::Source;
use crate::{from_json, notation};

/// The prefixes of literals that the parser knows.
const PREFIXES: &[&str] =
    &["h", "b64", "dt", "DT", "ip", "IP", "b1", "t1", "ilbs", "ilts", "bytes", "same", "float"];

const MAX_DECIMAL_DIGITS: usize = 20_000;

const ELLIPSIS: &str = "an ellipsis stands for data that is missing";

/// The CBOR that `source` spells, as it is spelled.
pub(super) fn parse(source: Source<'_>, is_sequence: bool) -> Result<Vec<u8>> {
    let refuse = |fault: Option<(usize, &str)>| {
        fault.map_or(Ok(()), |(at, fault)| Err(invalid(source, at, fault)))
    };
    refuse(tokens::of(source.text).find_map(|token| Some((token.at, token_fault(token)?))))?;
    let parse = if is_sequence { cbor2::cdn_sequence_to_vec } else { cbor2::cdn_to_vec };
    let strings = Strings::of(source.text);
    let rewritten = strings.rewrite(source.text);
    let invalid = |source: Source<'_>, at: usize, fault: &str| {
        invalid(source, strings.original_offset(at), fault)
    };
    let spelled = parse(&rewritten).map_err(|error| match error {
        Error::Syntax(at) if at >= rewritten.len() => invalid(source, at, "the text ends early"),
        Error::Syntax(at) => invalid(source, at, "syntax error"),
        Error::Semantic(Some(at), message) => invalid(source, at, &notation::inert(&message)),
        Error::RecursionLimitExceeded => {
            Failure::Data("diagnostic notation nests beyond its depth limit of 255 levels".into())
        }
        _ => Failure::Data(format!(
            "invalid diagnostic notation: {}",
            notation::inert(&error.to_string())
        )),
    })?;
    refuse(tokens::literals(source.text).find_map(|it| Some((it.at, literal_fault(&it)?))))?;
    Ok(spelled)
}

fn invalid(source: Source<'_>, at: usize, fault: &str) -> Failure {
    source.fault(at, format_args!("invalid diagnostic notation: {fault}"))
}

fn rewritten(text: &str) -> String {
    Strings::of(text).rewrite(text)
}

fn token_fault(token: Token<'_>) -> Option<&'static str> {
    if token.text.starts_with("```") && token.text.contains('\n') {
        return Some("a Markdown fence would be read as one string");
    }
    if !token.is_word() {
        return None;
    }
    let (value, indicator) = token.text.split_once('_').unwrap_or((token.text, "i"));
    let number = value.trim_start_matches(['+', '-']);
    if token.text.contains("...") {
        Some(ELLIPSIS)
    } else if token.is_prefix() {
        (!PREFIXES.contains(&token.text)).then_some("unknown prefix of a literal")
    } else if !matches!(indicator, "i" | "0" | "1" | "2" | "3") && token.text != "_" {
        Some("what follows `_` is not an encoding indicator, and digits cannot be grouped")
    } else if number.bytes().all(|byte| byte.is_ascii_digit()) {
        (number.len() > MAX_DECIMAL_DIGITS)
            .then_some("integer is too long for decimal; write it in hex")
    } else {
        let is_decimal = number.starts_with(|it: char| it.is_ascii_digit() || it == '.')
            && number.parse::<f64>().is_ok();
        from_json::float(number).err().filter(|_| is_decimal)
    }
}

/// An argument can be computed, and can have comments, so the parser is asked what it makes of it.
fn literal_fault(&Literal { prefix, argument, .. }: &Literal<'_>) -> Option<&'static str> {
    let value = |prefix: &str| cbor2::cdn_to_vec(&rewritten(&[prefix, argument].concat())).ok();
    match prefix {
        "h" | "b1" | "t1" if argument.contains(['.', '<']) => {
            matches!(Tokens::new(&value(prefix)?).next()?.ok()?.head(), Head::Tag(_))
                .then_some(ELLIPSIS)
        }
        "b64" => {
            let text: String = cbor2::from_slice(&value("t1")?).ok()?;
            let code = text.lines().flat_map(|line| line.split('#').next());
            let digits = code
                .collect::<String>()
                .replace([' ', '='], "")
                .replace('-', "+")
                .replace('_', "/");
            let is_whole = data_encoding::BASE64_NOPAD.decode(digits.as_bytes()).is_ok();
            (!is_whole).then_some("base64 ends inside a byte")
        }
        _ => None,
    }
}

/// What is read as the notation defines it in text that parses, and yet may not be what was meant. Embedded
/// content is held to the profile of `options`, if there are any.
pub(super) fn warnings(
    source: Source<'_>,
    options: Option<Options>,
) -> impl Iterator<Item = String> {
    let embedded = tokens::literals(source.text).filter(|it| it.prefix.is_empty()).find_map(|it| {
        let content = cbor2::cdn_sequence_to_vec(&rewritten(&it.argument[2..it.argument.len() - 2])).ok()?;
        let fault = failure::describe(options?.sequence_from_slice::<serde::de::IgnoredAny>(&content).find_map(dcbor::Result::err)?, None);
        Some((it.at, format!("embedded content is kept as it is written, and does not follow the profile: {fault}")))
    });
    let is_digit = |it: char| it.is_ascii_digit();
    let comment = tokens::of(source.text).find(|it| {
        it.text.ends_with(is_digit)
            && it.after.strip_prefix('/').is_some_and(|it| it.starts_with(is_digit))
    });
    let comment =
        comment.map(|it| (it.at + it.text.len(), "a slash between digits begins a comment".into()));
    let doubt = "adjacent strings are read as separate items; write `+` to join them, or a comma to keep them apart";
    let adjacent = Strings::of(source.text).first_adjacent.map(|at| (at, doubt.into()));
    embedded
        .into_iter()
        .chain(comment)
        .chain(adjacent)
        .map(move |(at, doubt)| format!("{doubt} (first at {})", source.place(at)))
}
