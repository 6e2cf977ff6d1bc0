//! Numbers and strings. After a failure the scanner is where the fault is.

use data_encoding::{BASE64_NOPAD, HEXLOWER_PERMISSIVE};

use super::scanner::Scanner;
use crate::cddl::constant::{Constant, Number};
use crate::wire::head::{BYTES, TEXT};

type Result<T> = core::result::Result<T, &'static str>;

/// The literal that comes next, if one does.
pub(super) fn constant(scanner: &mut Scanner<'_>) -> Result<Option<Constant>> {
    let start = *scanner;
    let constant = if scanner.rest.starts_with(|it| matches!(it, '-' | '0'..='9')) {
        number(scanner).map(Constant::Number)
    } else if scanner.eat("\"") {
        Ok(Constant::String(TEXT, string(scanner, start, '"')?.into()))
    } else if scanner.eat("'") {
        Ok(Constant::String(BYTES, string(scanner, start, '\'')?.into()))
    } else if scanner.eat("h'") {
        let digits = without_space(&string(scanner, start, '\'')?);
        let bytes = HEXLOWER_PERMISSIVE.decode(digits.as_bytes());
        bytes.map(|it| Constant::String(BYTES, it)).or(Err("this is not pairs of hex digits"))
    } else if scanner.eat("b64'") {
        let digits =
            without_space(&string(scanner, start, '\'')?).replace('-', "+").replace('_', "/");
        let bytes = BASE64_NOPAD.decode(digits.trim_end_matches('=').as_bytes());
        bytes.map(|it| Constant::String(BYTES, it)).or(Err("this is not base64"))
    } else {
        return Ok(None);
    };
    constant.map(Some).inspect_err(|_| *scanner = start)
}

/// The radix and the digits of a whole number, unless it has none or a needless zero.
fn whole<'a>(scanner: &mut Scanner<'a>) -> Option<(u32, &'a str)> {
    let prefixed = [("0x", 16), ("0b", 2)].into_iter().find(|(prefix, _)| scanner.eat(prefix));
    let radix = prefixed.map_or(10, |(_, radix)| radix);
    let digits = scanner.digits(radix);
    let is_padded = radix == 10 && digits.len() > 1 && digits.starts_with('0');
    (!digits.is_empty() && !is_padded).then_some((radix, digits))
}

/// Passes a number without a sign, or else nothing.
pub(super) fn unsigned(scanner: &mut Scanner<'_>) -> Option<u64> {
    let mut ahead = *scanner;
    let (radix, digits) = whole(&mut ahead)?;
    u64::from_str_radix(digits, radix).ok().inspect(|_| *scanner = ahead)
}

/// Passes `mark` and the digits after it, or else nothing.
fn part<'a>(scanner: &mut Scanner<'a>, mark: &str, radix: u32) -> Option<&'a str> {
    let mut ahead = *scanner;
    let start = ahead.eat(mark).then_some(ahead.rest)?;
    let _has_sign = mark != "." && (ahead.eat("+") || ahead.eat("-"));
    (!ahead.digits(radix).is_empty()).then(|| {
        *scanner = ahead;
        &start[..start.len() - ahead.rest.len()]
    })
}

fn number(scanner: &mut Scanner<'_>) -> Result<Number> {
    const MALFORMED: &str = "this number is not well-formed";
    let (text, sign) = (scanner.rest, if scanner.eat("-") { -1 } else { 1 });
    if scanner
        .rest
        .strip_prefix("0o")
        .is_some_and(|digits| digits.starts_with(|it: char| it.is_ascii_digit()))
    {
        return Err("CDDL has no octal numbers: write this one in decimal, or with `0x` or `0b`");
    }
    let (radix, digits) = whole(scanner).ok_or(MALFORMED)?;
    let fraction = part(scanner, ".", radix);
    let number = match (radix, fraction, part(scanner, if radix == 16 { "p" } else { "e" }, 10)) {
        (_, None, None) => {
            i128::from_str_radix(digits, radix).ok().map(|it| Number::Integer(sign * it))
        }
        (10, ..) => text[..text.len() - scanner.rest.len()].parse().ok().map(Number::Float),
        (16, _, Some(exponent)) => hex_float(digits, fraction.unwrap_or_default(), exponent)
            .map(|it| Number::Float(sign as f64 * it)),
        _ => return Err(MALFORMED),
    };
    number.and_then(Number::spellable).ok_or("this number has too many bits")
}

fn hex_float(whole: &str, fraction: &str, exponent: &str) -> Option<f64> {
    let mantissa = u128::from_str_radix(&[whole, fraction].concat(), 16).ok()?;
    let shift = i32::from(exponent.parse::<i16>().ok()?)
        - 4 * i32::from(i16::try_from(fraction.len()).ok()?);
    // In two steps, as the power of two may be beyond a double when the product is not.
    Some(mantissa as f64 * 2f64.powi(shift / 2) * 2f64.powi(shift - shift / 2))
}

/// What stands before the `quote` that closes the literal at `start`.
fn string<'a>(scanner: &mut Scanner<'a>, start: Scanner<'a>, quote: char) -> Result<String> {
    let mut content = String::new();
    loop {
        let before = *scanner;
        let character = match scanner.character() {
            Some(character) if character == quote => return Ok(content),
            Some('\\') => escape(scanner, quote).ok_or(("this is not an escape of CDDL", before)),
            Some('\r' | '\n') if quote == '"' => {
                Err(("this text is not closed on its line", start))
            }
            Some(character @ ('\r' | '\n' | '\t')) => Ok(character),
            Some(character) if character.is_control() => {
                Err(("a control character needs an escape", before))
            }
            character => character.ok_or(("this string is not closed", start)),
        };
        content.push(character.inspect_err(|fault| *scanner = fault.1).map_err(|fault| fault.0)?);
    }
}

fn escape(scanner: &mut Scanner<'_>, quote: char) -> Option<char> {
    Some(match scanner.character()? {
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' if scanner.eat("{") => {
            let scalar = u32::from_str_radix(scanner.digits(16), 16).ok()?;
            char::from_u32(scalar).filter(|_| scanner.eat("}"))?
        }
        'u' => {
            let first = unit(scanner)?;
            let is_pair = (0xd800..0xdc00).contains(&first) && scanner.eat("\\u");
            let second = if is_pair { Some(unit(scanner)?) } else { None };
            char::decode_utf16([first].into_iter().chain(second)).next()?.ok()?
        }
        character if character == quote || matches!(character, '"' | '/' | '\\') => character,
        _ => return None,
    })
}

/// Four hex digits.
fn unit(scanner: &mut Scanner<'_>) -> Option<u16> {
    (0..4).try_fold(0, |unit, _| Some(unit << 4 | scanner.character()?.to_digit(16)? as u16))
}

fn without_space(text: &str) -> String {
    let mut scanner = Scanner { rest: text };
    let next = || {
        scanner.skip_space();
        scanner.character()
    };
    core::iter::from_fn(next).collect()
}
