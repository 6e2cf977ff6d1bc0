//! From ABNF (RFC 5234 and RFC 7405) to a regular expression. A grammar in which a rule contains
//! itself has none, and is refused.

use std::collections::HashMap;

use super::MAX_PATTERN_NESTING;
use super::regexp::literal;
use crate::cddl::parse::scanner::Scanner;

type Result<T> = core::result::Result<T, String>;

/// How long the expressions of all rules may be together.
const MAX_LENGTH: usize = 1 << 20;

/// What the numbers of a grammar stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Scalar,
    Byte,
}

/// Translates an element that is followed by lines of rules (RFC 9165 section 3).
pub(super) fn translate(text: &str, unit: Unit) -> Result<String> {
    let (element, rules) = text.split_once('\n').unwrap_or((text, ""));
    let mut grammar = Grammar { rules: rules_of(rules)?, unit, depth: 0, length: 0 };
    let pattern = grammar.whole(element)?;
    Ok(if unit == Unit::Byte { format!("(?-u:{pattern})") } else { pattern })
}

fn name<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.take_while(|it| it.is_ascii_alphanumeric() || it == '-')
}

/// The text of each rule, by its name in lower case.
fn rules_of(text: &str) -> Result<HashMap<String, String>> {
    let (mut rules, mut latest) = (HashMap::<String, String>::new(), String::new());
    for line in text.lines() {
        let mut scanner = Scanner { rest: line };
        scanner.skip_space();
        if scanner.rest.is_empty() {
            continue;
        }
        // No element has a name and `=` in a row, so indentation need not tell where a rule begins.
        let name = name(&mut scanner).to_ascii_lowercase();
        scanner.skip_space();
        let (joint, body) = match rules.contains_key(&name) {
            true if scanner.eat("=/") => ("/", scanner.rest),
            false if !name.is_empty() && scanner.eat("=") => ("", scanner.rest),
            _ if latest.is_empty() || scanner.rest.starts_with('=') => {
                return Err(format!("this line of ABNF is no new rule: {}", line.trim()));
            }
            _ => ("", line),
        };
        if body.len() < line.len() {
            latest = name;
        }
        rules.entry(latest.clone()).or_default().extend([joint, body, "\n"]);
    }
    Ok(rules)
}

struct Grammar {
    rules: HashMap<String, String>,
    unit: Unit,
    depth: usize,
    length: usize,
}

impl Grammar {
    fn whole(&mut self, text: &str) -> Result<String> {
        self.length += text.len();
        let mut scanner = Scanner { rest: text };
        let pattern = self.alternatives(&mut scanner)?;
        if scanner.rest.is_empty() { Ok(pattern) } else { Err(malformed(scanner)) }
    }

    fn alternatives(&mut self, scanner: &mut Scanner<'_>) -> Result<String> {
        if self.depth > MAX_PATTERN_NESTING || self.length > MAX_LENGTH {
            return Err("ABNF that contains itself, or is this large, is not supported".into());
        }
        self.depth += 1;
        let mut out = self.repetition(scanner)?;
        while !scanner.rest.is_empty() && !scanner.rest.starts_with([')', ']']) {
            if scanner.eat("/") {
                out.push('|');
            }
            out += &self.repetition(scanner)?;
        }
        self.depth -= 1;
        Ok(out)
    }

    fn repetition(&mut self, scanner: &mut Scanner<'_>) -> Result<String> {
        scanner.skip_space();
        let min = scanner.digits(10);
        let max = scanner.eat("*").then(|| scanner.digits(10));
        let element = self.element(scanner)?;
        scanner.skip_space();
        Ok(match max {
            None if min.is_empty() => format!("(?:{element})"),
            _ => format!("(?:{element}){{0{min},{}}}", max.unwrap_or(min)),
        })
    }

    fn element(&mut self, scanner: &mut Scanner<'_>) -> Result<String> {
        let start = *scanner;
        let radix = [("%x", 16), ("%d", 10), ("%b", 2)].into_iter().find(|it| scanner.eat(it.0));
        let pattern = if let Some((_, radix)) = radix {
            self.numbers(scanner, radix)
        } else if scanner.eat("(") {
            Some(self.alternatives(scanner)?).filter(|_| scanner.eat(")"))
        } else if scanner.eat("[") {
            Some(format!("(?:{})?", self.alternatives(scanner)?)).filter(|_| scanner.eat("]"))
        } else if scanner.eat("%s\"") {
            quoted(scanner, |it| literal(it.into()))
        } else if scanner.eat("\"") || scanner.eat("%i\"") {
            let cases = |it: char| [it.to_ascii_lowercase(), it.to_ascii_uppercase()];
            quoted(scanner, |it| format!("[{}]", cases(it).map(|it| literal(it.into())).concat()))
        } else if scanner.rest.starts_with(|it: char| it.is_ascii_alphabetic()) {
            let name = name(scanner);
            let rule = self.rules.get(&name.to_ascii_lowercase()).cloned();
            Some(self.whole(&rule.ok_or_else(|| format!("{name} is not defined in this ABNF"))?)?)
        } else {
            None
        };
        pattern.ok_or_else(|| malformed(start))
    }

    /// A range, or values one after the other.
    fn numbers(&self, scanner: &mut Scanner<'_>, radix: u32) -> Option<String> {
        let number =
            |scanner: &mut Scanner<'_>| u32::from_str_radix(scanner.digits(radix), radix).ok();
        let mut low = number(scanner)?;
        if scanner.eat("-") {
            return number(scanner).filter(|&high| low <= high).map(|high| self.range(low, high));
        }
        let mut out = self.range(low, low);
        while scanner.eat(".") {
            low = number(scanner)?;
            out += &self.range(low, low);
        }
        Some(out)
    }

    /// The class of those numbers from `low` to `high` that are scalars, or bytes.
    fn range(&self, low: u32, high: u32) -> String {
        let (parts, spell): (&[_], fn(u32) -> String) = match self.unit {
            Unit::Scalar => (&[(0, 0xd7ff), (0xe000, char::MAX as u32)], literal),
            Unit::Byte => (&[(0, 0xff)], |byte| format!(r"\x{byte:02x}")),
        };
        let parts =
            parts.iter().map(|part| (low.max(part.0), high.min(part.1))).filter(|it| it.0 <= it.1);
        let items: Vec<_> =
            parts.map(|(low, high)| format!("{}-{}", spell(low), spell(high))).collect();
        if items.is_empty() { "[a&&b]".into() } else { format!("[{}]", items.concat()) }
    }
}

fn quoted(scanner: &mut Scanner<'_>, spell: impl Fn(char) -> String) -> Option<String> {
    let text = scanner.take_while(|it| matches!(it, ' ' | '!' | '#'..='~'));
    scanner.eat("\"").then(|| text.chars().map(spell).collect())
}

fn malformed(scanner: Scanner<'_>) -> String {
    format!("this is no element of ABNF: {}", scanner.rest.lines().next().unwrap_or("the end"))
}
